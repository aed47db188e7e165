#include "deck/what_if.h"

#include <gsl/gsl_statistics_double.h>

#include "deck/notes.h"
#include "structure/laws.h"

/* The method wants points about half a cell apart. From about a whole cell, fluid passes between.
 */
static const double LEAKING_CELLS = 0.9;
enum { SAMPLES = 33 };

ibstab_status what_if_scale(deck *d, const double factor[DECK_SCALED_KINDS], ibstab_error *error)
{
    bool occurs[ELEMENT_KINDS] = {false};
    for (int level = 0; level < d->levels; level++) {
        const structure *s = &d->level[level].problem.structure;
        for (int i = 0; i < s->element_count; i++) {
            element *e = &s->elements[i];
            occurs[e->kind] = true;
            e->stiffness *= factor[e->kind] < 0 ? 1 : factor[e->kind];
        }
    }
    deck_notes kinds = {0};
    for (int kind = 0; kind < DECK_SCALED_KINDS; kind++) {
        deck_note(&kinds, occurs[kind] ? force_laws[kind].name : NULL);
        d->scale[kind] = factor[kind] < 0 ? 1 : factor[kind];
    }
    for (int kind = 0; kind < DECK_SCALED_KINDS; kind++)
        if (factor[kind] >= 0 && !occurs[kind])
            return INVALID(error, "--scale: %s has no %s; its kinds are: %s", d->input,
                           force_laws[kind].name, deck_join(d, &kinds, ", "));
    return IBSTAB_OK;
}

ibstab_status what_if_refine(deck *d, double refinement, int unit, int most_cells, grid *g,
                             ibstab_error *error)
{
    static const double AS_GOOD_AS_WHOLE = 1e-4;
    for (int axis = 0; axis < g->dim; axis++) {
        const double wanted = refinement * g->cells[axis];
        const double cells = unit * round(wanted / unit);
        if (!(cells >= 2 * unit && cells <= most_cells))
            return INVALID(
                error,
                "--mesh-width: that gives %s %.3g cells along an axis; it may have from %d to %d",
                d->input, wanted, 2 * unit, most_cells);
        const double width = g->width[axis] * g->cells[axis] / cells;
        if (fabs(cells / wanted - 1) > AS_GOOD_AS_WHOLE)
            deck_warn(d,
                      "%s: the domain takes %.0f cells of the width %.6g, the nearest to "
                      "--mesh-width that fits",
                      d->input, cells, width);
        g->cells[axis] = (int)cells;
        g->width[axis] = width;
    }
    return IBSTAB_OK;
}

/* The median, over some points, of the distance to the nearest other. */
static double typical_spacing(const structure *s)
{
    double nearest[SAMPLES];
    for (int sample = 0; sample < SAMPLES; sample++) {
        const vec x = s->position[(long)sample * s->points / SAMPLES];
        nearest[sample] = HUGE_VAL;
        for (int i = 0; i < s->points; i++) {
            const vec apart = vec_sub(s->position[i], x);
            const double squared = vec_dot(apart, apart);
            nearest[sample] = squared > 0 && squared < nearest[sample] ? squared : nearest[sample];
        }
    }
    return sqrt(gsl_stats_median(nearest, 1, SAMPLES));
}

void what_if_warn_of_leaks(deck *d)
{
    for (int level = 0; level < d->levels; level++) {
        const problem *p = &d->level[level].problem;
        const double cells = typical_spacing(&p->structure) / p->grid.width[0];
        if (isfinite(cells) && cells > LEAKING_CELLS)
            deck_warn(d,
                      "%s: at this mesh width the points are %.2g cells apart, so the structure "
                      "leaks; it needs them about half a cell apart",
                      d->input, cells);
    }
}
