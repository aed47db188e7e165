/* A .vertex file and those beside it, with IBAMR's conventions, in an unbounded or periodic fluid.
 */
#include <string.h>

#include "base/decimal.h"
#include "deck/formats.h"
#include "deck/ibamr/files.h"
#include "deck/market.h"
#include "deck/notes.h"
#include "deck/text.h"
#include "grid/coupling.h"

/* One number stands for every axis. */
static ibstab_status read_periods(const char *text, problem *p, ibstab_error *error)
{
    double cells[MAX_DIM + 1] = {0};
    int count = 0;
    for (const char *at = text; at && count <= MAX_DIM; count++) {
        const size_t length = decimal_scan(at, &cells[count]);
        const double n = cells[count];
        if (length == 0 || (at[length] && at[length] != ',') || n != floor(n) ||
            (n != 0 && (n < 2 || n > COUPLING_REACH)))
            return INVALID(error,
                           "--periods: '%.60s' is not a list of cell counts such as 64 or 64,0; "
                           "each must be 0, or from 2 to %d",
                           text, COUPLING_REACH);
        at = at[length] ? at + length + 1 : NULL;
    }
    if (count != 1 && count != p->grid.dim)
        return INVALID(error, "--periods: give one number, or %d for points in %dD", p->grid.dim,
                       p->grid.dim);
    for (int axis = 0; axis < p->grid.dim; axis++) {
        p->grid.cells[axis] = (int)cells[count == 1 ? 0 : axis];
        p->structure.period.at[axis] = p->grid.cells[axis] * p->grid.width[axis];
    }
    return IBSTAB_OK;
}

static void note_assumptions(deck *d, const deck_options *options, const structure *s)
{
    if (!options->periods)
        deck_note(&d->assumptions, "The fluid is unbounded");
    deck_note(&d->assumptions, options->weight > 0
                                   ? "Indices count from 0"
                                   : "Indices count from 0, and forces have no weight ds");
    if (s->nodes > s->points)
        deck_note(&d->assumptions,
                  "Masses are advanced by leapfrog, as in IB2d and not as in IBAMR");
}

/* NOLINTNEXTLINE(readability-non-const-parameter): deck_format fixes the signature. */
static ibstab_status read_deck(deck *d, char *text, const deck_options *options,
                               ibstab_error *error)
{
    (void)text;
    const double h = options->mesh_width;
    if (h < 0)
        return INVALID(error, "%s has no grid; give --mesh-width, or name the input file instead",
                       d->input);

    const char *stem =
        pool_format(&d->memory, "%.*s", (int)(strlen(d->input) - strlen(".vertex")), d->input);
    const char *matrix = stem ? pool_format(&d->memory, "%s.mtx", stem) : NULL;
    if (!matrix)
        return NO_MEMORY(error);
    const ibamr_body body = {stem, .scale = 1, .masses_act = true};
    problem *p = &d->level[d->levels++].problem;
    *p = (problem){.grid.width = {h, h, h},
                   .may_crop = true,
                   .density = 1,

                   .structure = structure_empty(0)};
    deck_override_fluid(options, p);
    d->lacks_viscosity = options->viscosity < 0;
    p->structure.weight = options->weight > 0 ? options->weight : 1;
    TRY(ibamr_refuse_rods(d, stem, NULL, error));
    TRY(ibamr_read_vertices(d, &body, error));
    p->grid.dim = p->structure.dim;
    TRY(ibamr_read_elements(d, &body, d->part, error));
    if (text_exists(matrix))
        TRY(market_read(d, matrix, &p->structure, error));
    if (options->periods)
        TRY(read_periods(options->periods, p, error));
    if (!structure_has_force(&p->structure))
        return INVALID(
            error,
            "%s: no elastic force at all: no .spring, .beam, .target, .mass or .mtx file "
            "beside it has any stiffness",
            d->input);
    note_assumptions(d, options, &p->structure);
    return IBSTAB_OK;
}

const deck_format bare_format = {"bare", NULL, read_deck};
