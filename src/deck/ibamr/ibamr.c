/* From an IBAMR deck to a problem for each level that has a structure. */
#include "deck/formats.h"
#include "deck/ibamr/bodies.h"
#include "deck/ibamr/elements.h"
#include "deck/ibamr/input.h"
#include "deck/ibamr/method.h"
#include "deck/ibamr/rigid.h"
#include "deck/ibamr/scheme.h"
#include "deck/ibamr/sides.h"
#include "deck/ibamr/source.h"
#include "deck/notes.h"
#include "deck/positions.h"
#include "deck/what_if.h"
#include "grid/coupling.h"
#include "structure/laws.h"

typedef struct {
    const entry *root, *fluid;
    ibamr_method method;
    ibamr_domain domain;
    ibamr_bodies bodies;
    problem common; /* what all levels share */
} application;

static ibstab_status check_sides(deck *d, const application *app, ibstab_error *error)
{
    for (int i = 0; i < d->parts; i++)
        TRY(ibamr_check_sides(d, app->fluid, &app->domain, &d->part[i], error));
    return IBSTAB_OK;
}

/* A level on which no force acts has no limit, and is dropped. */
static ibstab_status read_level(deck *d, const application *app, int number, ibstab_error *error)
{
    const ibamr_body *end = app->bodies.body + app->bodies.count;
    const int first_part = d->parts;
    deck_level *level = &d->level[d->levels++];
    *level = (deck_level){number, app->common};
    for (const ibamr_body *body = app->bodies.body; body < end; body++)
        if (body->level == number)
            TRY(ibamr_read_vertices(d, body, error));
    if (d->parts > first_part)
        TRY(ibamr_level_grid(&app->domain, number, &level->problem.grid, error));
    const deck_part *part = &d->part[first_part];
    for (const ibamr_body *body = app->bodies.body; body < end; body++)
        if (body->level == number)
            TRY(ibamr_read_elements(d, body, part++, error));
    const bool is_kept = structure_has_force(&level->problem.structure);
    for (part = &d->part[first_part]; part < d->part + d->parts; part++)
        d->frame[d->frame_parts++] = (frame_part){number, part->count, is_kept ? part : NULL};
    if (is_kept)
        return IBSTAB_OK;
    structure_release(&level->problem.structure);
    d->levels--;
    d->parts = first_part;
    return IBSTAB_OK;
}

/* Cycles damp with a later velocity, and more than two approach the implicit rule. */
static void note_assumptions(deck *d)
{
    bool has_springs = false;
    bool is_damped = false;
    for (int i = 0; i < d->levels; i++) {
        const structure *body = &d->level[i].problem.structure;
        is_damped |= laws_traits(body).damped;
        for (int j = 0; j < body->element_count; j++)
            has_springs |= body->elements[j].kind == ELEMENT_SPRING;
    }
    if (has_springs) {
        ibamr_scan_source(d, d->input);
        ibamr_scan_source(d, d->part[0].file);
    }
    if (d->simulator.cycles > (is_damped ? 1 : 2))
        d->simulator.lower_bound = "several cycles";
    if (d->simulator.lower_bound)
        deck_warn(d, "%s: with %s, the critical step is only a lower bound", d->input,
                  d->simulator.lower_bound);
    if (!deck_finest(d)->mesh)
        deck_note(&d->assumptions, "The application's code may replace force laws unseen");
    if (d->levels > 1)
        deck_note(&d->assumptions, "Structures on different levels are judged level by level");
}

/* The width is that of the finest level with a force, and the others follow it. */
static ibstab_status refine(deck *d, double width, ibstab_error *error)
{
    const double refinement = d->level[d->levels - 1].problem.grid.width[0] / width;
    for (int i = 0; i < d->levels; i++) {
        grid *g = &d->level[i].problem.grid;
        const grid before = *g;
        TRY(what_if_refine(d, refinement, 1, COUPLING_REACH, g, error));
        for (int axis = 0; axis < g->dim; axis++)
            g->origin.at[axis] += grid_low_side(g) * (before.width[axis] - g->width[axis]);
    }
    return IBSTAB_OK;
}

static ibstab_status read_settings(deck *d, const deck_options *options, application *app,
                                   ibstab_error *error)
{
    TRY(ibamr_read_domain(app->root, &app->domain, error));
    if (app->method.kind == METHOD_POINTS)
        TRY(ibamr_list_bodies(d, app->root, &app->domain, &app->bodies, error));
    problem *common = &app->common;
    *common = (problem){.may_crop = true, .structure = structure_empty(app->domain.dim)};
    TRY(ibamr_read_scheme(d, app->root, &app->method, options, common, &app->fluid, error));
    TRY(ibamr_read_sides(d, app->root, &app->domain, &common->grid, error));
    return database_reals(database_block(app->root, "PenaltyIBMethod"),
                          "gravitational_acceleration", app->domain.dim,
                          common->structure.gravity.at, error);
}

static ibstab_status read_points(deck *d, const deck_options *options, application *app,
                                 ibstab_error *error)
{
    d->frame = POOL_ARRAY(&d->memory, frame_part, (size_t)app->bodies.count);
    if (!d->frame)
        return NO_MEMORY(error);
    for (int number = 0; number < app->domain.levels; number++)
        TRY(read_level(d, app, number, error));
    if (d->levels == 0)
        return INVALID(
            error, "%s: no elastic force at all: no spring, beam, target or mass has any stiffness",
            d->input);
    if (options->mesh_width > 0)
        TRY(refine(d, options->mesh_width, error));
    TRY(check_sides(d, app, error));
    note_assumptions(d);
    if (!options->positions)
        return IBSTAB_OK;
    TRY(positions_apply(d, options->positions, error));
    d->doubts.text[DOUBT_TRACTION] = NULL;
    return check_sides(d, app, error);
}

/* A body lives on the finest level. */
static ibstab_status read_elements(deck *d, const deck_options *options, const application *app,
                                   ibstab_error *error)
{
    deck_level *level = &d->level[d->levels++];
    *level = (deck_level){app->domain.levels - 1, app->common};
    TRY(ibamr_level_grid(&app->domain, level->number, &level->problem.grid, error));
    if (options->mesh_width > 0)
        TRY(refine(d, options->mesh_width, error));
    TRY(ibamr_read_body(d, app->root, options, error));
    note_assumptions(d);
    return check_sides(d, app, error);
}

static ibstab_status read_deck(deck *d, char *text, const deck_options *options,
                               ibstab_error *error)
{
    application app = {0};
    TRY(ibamr_parse(d, text, &app.root, error));
    if (options->parts)
        TRY(ibamr_parse_more(d, options->parts, app.root, error));
    TRY(ibamr_find_method(app.root, &app.method, error));
    if (app.method.kind == METHOD_RIGID)
        return ibamr_explain_rigid(d, app.root, &app.method, options->speed, error);
    if (app.method.kind == METHOD_ELEMENTS && !database_block(app.root, "IBStab"))
        return ibamr_ask_for_parts(d, app.root, &app.method, error);
    TRY(read_settings(d, options, &app, error));
    return app.method.kind == METHOD_ELEMENTS ? read_elements(d, options, &app, error)
                                              : read_points(d, options, &app, error);
}

const deck_format ibamr_format = {"ibamr", "IBAMR", read_deck};
