/* The critical step, measured by simulating alone. */
#ifndef SOLVER_BISECT_H
#define SOLVER_BISECT_H

#include "solver/trial.h"

typedef struct {
    double stable, unstable;
    long steps; /* in all trials */
} bracket;

/* Finds a bracket between 1e-60 and 1e60, and narrows it to a relative `tolerance`. */
ibstab_status bisect(const problem *p, const trial_options *options, double tolerance,
                     bracket *result, ibstab_error *error);

#endif
