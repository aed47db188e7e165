/* The speed that a structure builds up when it is let go with its forces out of balance. */
#ifndef JUDGE_INITIAL_SPEED_H
#define JUDGE_INITIAL_SPEED_H

#include "structure/problem.h"

/* The peak of any component, which is what IBAMR tests, in a short run of the solver, in a periodic
   box, with steps of at most `dt` in which the flow goes at most `travel`. It is 0 if the box is
   too large to afford a run. */
ibstab_status initial_speed(const problem *p, double dt, double travel, double duration,
                            int threads, double *speed, ibstab_error *error);

#endif
