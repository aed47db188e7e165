/* Steps beyond which something grows without being strictly unstable. Each is the step at which a
   disturbance gains ESTIMATE_GAIN within a given time. docs/theory.md derives them. */
#ifndef SPECTRUM_ESTIMATES_H
#define SPECTRUM_ESTIMATES_H

#include "spectrum/spectrum.h"

static const double ESTIMATE_GAIN = 10;

/* The run that an estimate must last, if nothing says when it ends. */
static const double ESTIMATE_STEPS = 10000;

/* These three may be asked after spectrum_solve, and overwrite s->top's mode. */

/* For a scheme that takes the force at Xⁿ, not Xⁿ⁺½, during its first `steps` steps. */
ibstab_status estimate_stale_start(spectrum *s, double steps, double *dt, ibstab_error *error);

/* For one that does so throughout. The force is `lag` half steps old. */
ibstab_status estimate_stale_run(spectrum *s, double lag, double duration, double *dt,
                                 ibstab_error *error);

/* The fastest growth that a complex pair of eigenvalues was found to have at dt, as the logarithm
   of its gain in a step. It is negative or 0 if there is none. */
ibstab_status estimate_flutter(spectrum *s, double dt, double *rate, ibstab_error *error);

/* For centred advection in two stages, by a uniform flow of this speed in its worst direction.
   The time is `duration` or, if that is 0, `steps` steps. */
double estimate_advection(const problem *p, double speed, double duration, double steps);

#endif
