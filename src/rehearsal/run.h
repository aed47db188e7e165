/* One run of a deck in fixed steps, with its routines if that is asked for. The deck is left as it
 * was. */
#ifndef REHEARSAL_RUN_H
#define REHEARSAL_RUN_H

#include "routine/routines.h"

typedef struct {
    solver_options solver;
    bool runs_code;
    routine_options code;
} run_options;

typedef struct {
    pool memory;
    problem problem;    /* with elements of its own, which the routines rewrite */
    routines *routines; /* or NULL */
    solver *solver;
    double dt, time;
    long steps;
    routine_changes changes; /* of the latest update */
} deck_run;

/* `p` is one of the deck's problems. Release the run whether or not this succeeds. */
ibstab_status run_prepare(deck_run *run, deck *d, const problem *p, double dt,
                          const run_options *options, ibstab_error *error);
void run_release(deck_run *run);

/* A step is these two calls. The first brings the elements up to run->time. */
ibstab_status run_update(deck_run *run, bool is_last, ibstab_error *error);
ibstab_status run_advance(deck_run *run, ibstab_error *error);

#endif
