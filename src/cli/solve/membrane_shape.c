/* `table membrane-shape`: the rippled membrane at the start and at the end of a run. */
#include "cli/solve/commands.h"
#include "cli/solve/subject.h"

enum { MOST_SAMPLES = 64 }; /* along each axis of the sheet */

static ibstab_status write_shape(const settings *s, const solver *flow, double time, output *out,
                                 ibstab_error *error)
{
    const int side = settings_int(s, OPT_N) * settings_int(s, OPT_P);
    const int every = (side + MOST_SAMPLES - 1) / MOST_SAMPLES;
    output_number(out, "time", time);
    for (int j = 0; j < side; j += every)
        for (int i = 0; i < side; i += every) {
            output_number(out, "theta1", (double)i / side);
            output_number(out, "theta2", (double)j / side);
            output_number(out, "height", solver_position(flow)[j * side + i].at[2]);
            TRY(output_row(out, error));
        }
    return IBSTAB_OK;
}

static ibstab_status march(const settings *s, solver *flow, output *out, ibstab_error *error)
{
    const double dt = settings_real(s, OPT_DT);
    const int steps = settings_int(s, OPT_STEPS);
    TRY(write_shape(s, flow, 0, out, error));
    for (int step = 1; step <= steps; step++) {
        solver_step(flow, dt);
        if (solver_cells_per_step(flow, dt) > 1e3)
            return FAIL(error, IBSTAB_NOT_CONVERGED,
                        "the run blew up at step %d; give a shorter --dt", step);
    }
    return write_shape(s, flow, steps * dt, out, error);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    subject loaded;
    solver *flow = NULL;
    ibstab_status status = subject_load(s, false, out, &loaded, error);
    if (status == IBSTAB_OK)
        status = solver_create(loaded.problem, &loaded.options.solver, &flow, error);
    if (status == IBSTAB_OK)
        status = march(s, flow, out, error);
    solver_destroy(flow);
    subject_release(&loaded);
    return status;
}

const command solve_table_membrane_shape = {
    .name = "table membrane-shape",
    .summary = "a rippled membrane's height before and after a run",
    .example = "-N 8 --steps 3",
    .options = {WITH(N), WITH(P), WITH(K), WITH(MU), WITH(AMPLITUDE), WITH(DT), WITH(STEPS),
                WITH(THREADS)},
    .defaults = {{OPT_N, "64"},
                 {OPT_P, "2"},
                 {OPT_K, "100"},
                 {OPT_AMPLITUDE, "0.01"},
                 {OPT_DT, "1e-4"},
                 {OPT_STEPS, "159"},
                 {OPT_PHYSICS, "full"},
                 {OPT_NOISE, "0"}},
    .columns = (const char *const[]){SHIFT_COLUMNS, "physics", "noise", "time", "theta1", "theta2",
                                     "height", NULL},
    .variant = TERM_TENSION,
    .validate = subject_validate_sheet,
    .answer = answer,
};
