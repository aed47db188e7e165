#include "judge/limits.h"
#include "spectrum/estimates.h"

const char *const limit_names[LIMIT_KINDS] = {
    [LIMIT_FORCES] = "forces",       [LIMIT_SLIP] = "slip",   [LIMIT_DRAG] = "drag",
    [LIMIT_DIFFUSION] = "diffusion", [LIMIT_START] = "start", [LIMIT_MASSES] = "masses",
    [LIMIT_ADVECTION] = "advection", [LIMIT_CODE] = "code",   [LIMIT_VISCOSITY] = "viscosity",
};

/* A step gains √(1 + (ω·dt)⁴/4), with ω² = k/m, so n of them gain exp(n·(ω·dt)⁴/8). */
double limit_of_growing_masses(const deck *d, double steps, const element **lightest)
{
    double fastest = 0; /* ω² */
    for (int level = 0; level < d->levels; level++) {
        const structure *s = &d->level[level].problem.structure;
        for (const element *e = s->elements; e < s->elements + s->element_count; e++)
            if (e->kind == ELEMENT_MASS && e->stiffness / s->mass[e->node[1]] > fastest) {
                fastest = e->stiffness / s->mass[e->node[1]];
                *lightest = e;
            }
    }
    const double allowed = 8 * log(ESTIMATE_GAIN);
    return d->duration > 0 ? cbrt(allowed / d->duration / fastest) / cbrt(fastest)
                           : pow(allowed / steps, 0.25) / sqrt(fastest);
}

double limit_of_travel(const deck *d)
{
    return d->simulator.cfl * grid_least_width(&deck_finest(d)->grid);
}
