/* A .vertex file and those beside it, with IBAMR's conventions, in an unbounded fluid. */
#include <string.h>

#include "deck/formats.h"
#include "deck/ibamr/files.h"
#include "deck/notes.h"

static const double VISCOSITY = 0.01; /* the solver's default; the limit does not depend on it */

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
    if (!stem)
        return NO_MEMORY(error);
    const ibamr_body body = {stem, .scale = 1, .masses_act = true};
    problem *p = &d->level[d->levels++].problem;
    *p = (problem){.grid.width = {h, h, h},
                   .may_crop = true,
                   .density = 1,
                   .viscosity = VISCOSITY,
                   .structure = structure_empty(0)};
    deck_override_fluid(options, p);
    p->structure.weight = options->weight > 0 ? options->weight : 1;
    TRY(ibamr_refuse_rods(d, stem, NULL, error));
    TRY(ibamr_read_vertices(d, &body, error));
    p->grid.dim = p->structure.dim;
    TRY(ibamr_read_elements(d, &body, d->part, error));
    if (!structure_has_force(&p->structure))
        return INVALID(error,
                       "%s: no elastic force at all: no .spring, .beam, .target or .mass file "
                       "beside it has any stiffness",
                       d->input);
    deck_note(&d->assumptions,
              options->weight > 0
                  ? "The fluid is unbounded, and indices count from 0"
                  : "The fluid is unbounded, indices count from 0, and forces have no weight ds");
    if (p->structure.nodes > p->structure.points)
        deck_note(&d->assumptions,
                  "Masses are advanced by leapfrog, as in IB2d and not as in IBAMR");
    return IBSTAB_OK;
}

const deck_format bare_format = {"bare", NULL, read_deck};
