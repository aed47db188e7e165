/* One run at one time step, and the verdict on it. docs/theory.md has the reasoning. */
#ifndef SOLVER_TRIAL_H
#define SOLVER_TRIAL_H

#include <stdint.h>

#include "solver/oscillation.h"
#include "solver/solver.h"

typedef struct {
    solver_options solver;
    double noise; /* deviation of the initial velocity; it matters only if not linear */
    uint64_t seed;
} trial_options;

typedef struct {
    pool memory;
    const problem *problem;
    trial_options options;
    solver *solver;
    oscillation oscillation;
    bool energy_decides; /* E < 0 is a proof here, so nothing less counts as one */
    bool differenced;    /* since smooth growth has masked a trial */
    random_stream stream;
    double *grown; /* the oscillation that last grew, scaled to |U| = 1 */
    bool has_grown;
} trial_rig;

/* Release the rig whether or not this succeeds. */
ibstab_status trial_prepare(trial_rig *rig, const problem *p, const trial_options *options,
                            ibstab_error *error);
void trial_release(trial_rig *rig);

typedef enum { FROM_LAST_GROWN, FROM_NOISE } trial_start;

/* Runs long enough to tell, if dt is a relative `resolution` or more from the critical step. */
bool trial_is_unstable(trial_rig *rig, double dt, double resolution, trial_start start);

#endif
