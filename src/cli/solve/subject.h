/* What `bisect` and `run` simulate: a sheet or a deck, and how. */
#ifndef CLI_SOLVE_SUBJECT_H
#define CLI_SOLVE_SUBJECT_H

#include "cli/deck_options.h"
#include "cli/sheet_options.h"
#include "solver/trial.h"

#define SIMULATION_OPTIONS                                                                         \
    WITH(PHYSICS), WITH(MU), WITH(NOISE), WITH(FORCE), WITH(SEED), WITH(THREADS)
#define SIMULATED_SHEET SHEET_OPTIONS, SIMULATION_OPTIONS, WITH(AMPLITUDE), WITH(ASPECT)
#define SIMULATED_DECK DECK_OPTIONS, SIMULATION_OPTIONS, SCHEME_OPTIONS, WITH(PERIODS)

#define CODE_OPTIONS WITH(RUN_CODE), WITH(INTERPRETER), WITH(HALF_STEP), WITH(IB2D_ADVECTION)

typedef struct {
    deck deck;        /* a sheet is its one level */
    problem *problem; /* the level to simulate */
    trial_options options;
    double predicted; /* the critical step, if asked for */
} subject;

/* For a command's `validate`: refuses a sheet that is malformed or cannot fit in memory. */
ibstab_status subject_validate_sheet(const settings *s, ibstab_error *error);

/* True if the options ask for IB2d's own scheme, which implies the full physics. */
bool subject_follows_ib2d(const settings *s);

/* For a command's `validate`: refuses --interpreter without --run-code. */
ibstab_status subject_validate_code(const settings *s, ibstab_error *error);

/* Builds the subject, and fills in the inputs that it settles. With `predict`, a sheet without
   --shift takes the least stable one. Release it whether or not this succeeds. */
ibstab_status subject_load(const settings *s, bool predict, output *out, subject *loaded,
                           ibstab_error *error);
void subject_release(subject *loaded);

/* Shows the count of steps on a terminal. */
solver_progress subject_progress(output *out);

#endif
