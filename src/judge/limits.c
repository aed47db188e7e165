#include "judge/limits.h"

const char *const limit_names[LIMIT_KINDS] = {
    [LIMIT_FORCES] = "forces",       [LIMIT_SLIP] = "slip",   [LIMIT_DRAG] = "drag",
    [LIMIT_DIFFUSION] = "diffusion", [LIMIT_START] = "start", [LIMIT_MASSES] = "masses",
    [LIMIT_ADVECTION] = "advection", [LIMIT_CODE] = "code",
};

/* Forward Euler with upwinding needs dt·(2D/h² + |u|/h) ≤ 1: on each axis if it is split by axis,
   and otherwise for the sum over both. */
double limit_of_concentration(const deck *d, double speed)
{
    if (!d->ib2d.has_concentration)
        return HUGE_VAL;
    const double *h = d->level[0].problem.grid.width;
    const double density = d->ib2d.diffuses_by_axis ? 1 / square(fmin(h[0], h[1]))
                                                    : 1 / square(h[0]) + 1 / square(h[1]);
    return 1 / (2 * d->ib2d.diffusivity * density + speed * sqrt(density));
}
