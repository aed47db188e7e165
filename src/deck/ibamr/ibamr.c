/* From an IBAMR deck to a problem for each level that has a structure. */
#include "deck/formats.h"
#include "deck/ibamr/bodies.h"
#include "deck/ibamr/input.h"
#include "deck/ibamr/scheme.h"
#include "deck/notes.h"

static const double NEAR_WALL_CELLS = 8;

static ibstab_status check_walls(deck *d, const ibamr_domain *domain, const deck_part *part,
                                 ibstab_error *error)
{
    const problem *p = &d->level[part->level].problem;
    double nearest = HUGE_VAL;
    for (int i = 0; i < part->count; i++) {
        nearest = fmin(
            nearest, ibamr_wall_distance(domain, &p->grid, p->structure.position[part->first + i]));
        if (nearest < -1e-6)
            return INVALID(
                error,
                "%s:%d: vertex %d lies outside the domain, along an axis that is not periodic",
                part->file, i + 2, i);
    }
    if (nearest < NEAR_WALL_CELLS)
        deck_warn(d, "%s comes within %.2g cells of a wall, and walls are ignored", part->file,
                  fmax(nearest, 0));
    if (isfinite(nearest))
        deck_note(&d->assumptions, "Walls are ignored");
    return IBSTAB_OK;
}

/* A level on which no force acts has no limit, and is dropped. */
static ibstab_status read_level(deck *d, const ibamr_domain *domain, const ibamr_bodies *bodies,
                                int number, const problem *common, ibstab_error *error)
{
    const int first_part = d->parts;
    deck_level *level = &d->level[d->levels++];
    *level = (deck_level){number, *common};
    for (int i = 0; i < bodies->count; i++)
        if (bodies->body[i].level == number)
            TRY(ibamr_read_vertices(d, &bodies->body[i], error));
    if (d->parts > first_part)
        TRY(ibamr_level_grid(domain, number, &level->problem.grid, error));
    const deck_part *part = &d->part[first_part];
    for (int i = 0; i < bodies->count; i++)
        if (bodies->body[i].level == number) {
            TRY(check_walls(d, domain, part, error));
            TRY(ibamr_read_elements(d, &bodies->body[i], part++, error));
        }
    if (!structure_has_force(&level->problem.structure)) {
        structure_release(&level->problem.structure);
        d->levels--;
        d->parts = first_part;
    }
    return IBSTAB_OK;
}

static ibstab_status read_deck(deck *d, char *text, const deck_options *options,
                               ibstab_error *error)
{
    const entry *root = NULL;
    ibamr_domain domain;
    ibamr_bodies bodies;
    TRY(ibamr_parse(d, text, &root, error));
    TRY(ibamr_check_scheme(root, error));
    TRY(ibamr_read_domain(root, &domain, error));
    problem common = {.may_crop = true, .structure = structure_empty(domain.dim)};
    TRY(ibamr_read_scheme(root, &common, &d->dt, error));
    deck_override_fluid(options, &common);
    TRY(database_reals(database_block(root, "PenaltyIBMethod"), "gravitational_acceleration",
                       domain.dim, common.structure.gravity.at, error));
    TRY(ibamr_list_bodies(d, root, &domain, &bodies, error));
    for (int number = 0; number < domain.levels; number++)
        TRY(read_level(d, &domain, &bodies, number, &common, error));
    if (d->levels == 0)
        return INVALID(
            error, "%s: no elastic force at all: no spring, beam, target or mass has any stiffness",
            d->input);
    deck_note(&d->assumptions, "The application's code may replace force laws unseen");
    if (d->levels > 1)
        deck_note(&d->assumptions, "Structures on different levels are judged level by level");
    return IBSTAB_OK;
}

const deck_format ibamr_format = {"ibamr", "IBAMR", read_deck};
