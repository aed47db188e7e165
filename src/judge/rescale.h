/* The limit with some of the stiffnesses scaled, and the factor that makes a step critical. */
#ifndef JUDGE_RESCALE_H
#define JUDGE_RESCALE_H

#include "spectrum/spectrum.h"

/* `theory` has been solved for `p`, whose stiffnesses these change and then restore. */

/* The factor on all stiffnesses at which dt is critical: 0 if it is beyond the limit without any,
   and infinite if there are none. */
ibstab_status rescale_all(spectrum *theory, problem *p, double dt, double *factor,
                          ibstab_error *error);

#endif
