/* `table channels`: C(t) over the last part of the run, and the final vorticity. */
#include "experiment/channels.h"

#include <string.h>

#include "cli/solve/commands.h"
#include "cli/solve/subject.h"
#include "cli/whole_file.h"

static const double WATCHED_SHARE = 0.02; /* of the run; t₀ is where it starts */
enum { ROWS = 500, MAX_STEPS = 1000000000, STEPS_BETWEEN_LOOKS = 20 };

typedef struct {
    const grid *grid;
    const double *velocity;
    int every;
} snapshot;

static void write_vorticity(FILE *file, const void *context)
{
    const snapshot *flow = context;
    const grid *g = flow->grid;
    fputs("x,y,vorticity\n", file);
    for (int j = 0; j < g->cells[1]; j += flow->every)
        for (int i = 0; i < g->cells[0]; i += flow->every)
            fprintf(file, "%.6g,%.6g,%.4g\n", i * g->width[0], j * g->width[1],
                    channels_vorticity(g, flow->velocity, i, j));
}

static ibstab_status write_row(solver *flow, const grid *g, const double *reference, double time,
                               output *out, ibstab_error *error)
{
    double correlation[CHANNELS];
    channels_correlate(g, solver_fluid_velocity(flow), reference, correlation);
    output_number(out, "time", time);
    output_number(out, "kinetic_energy", solver_kinetic_energy(flow));
    output_number(out, "C_wide", correlation[CHANNEL_WIDE]);
    output_number(out, "C_narrow", correlation[CHANNEL_NARROW]);
    output_number(out, "steps", (double)solver_steps_taken(flow));
    return output_row(out, error);
}

/* Takes `count` steps of --dt, or as many shorter ones as --courant needs for the same time. */
static ibstab_status advance(const settings *s, solver *flow, long count, ibstab_error *error)
{
    while (count > 0) {
        const long batch = count < STEPS_BETWEEN_LOOKS ? count : STEPS_BETWEEN_LOOKS;
        const double duration = (double)batch * settings_real(s, OPT_DT);
        double steps = (double)batch;
        if (settings_has(s, OPT_COURANT))
            steps = fmax(steps, ceil(duration * solver_fastest_flow(flow).rate /
                                     settings_real(s, OPT_COURANT)));
        const double dt = steps > (double)batch ? duration / steps : settings_real(s, OPT_DT);
        for (long step = 0; step < (long)fmin(steps, MAX_STEPS); step++) {
            solver_step(flow, dt);
            if (steps > 1e3 * (double)batch || solver_cells_per_step(flow, dt) > 1e3)
                return FAIL(error, IBSTAB_NOT_CONVERGED,
                            "the run blew up at step %ld; advection needs a shorter --dt on this "
                            "grid, or a lower --courant",
                            solver_steps_taken(flow));
        }
        count -= batch;
    }
    return IBSTAB_OK;
}

static ibstab_status march(const settings *s, solver *flow, const grid *g, double *reference,
                           output *out, ibstab_error *error)
{
    const double dt = settings_real(s, OPT_DT);
    const long steps = (long)ceil(settings_real(s, OPT_END_TIME) / dt - 1e-6);
    const long first = steps - (long)(WATCHED_SHARE * (double)steps);
    const long every = (steps - first) / ROWS > 0 ? (steps - first) / ROWS : 1;
    TRY(advance(s, flow, first, error));
    memcpy(reference, solver_fluid_velocity(flow), grid_field_size(g) * sizeof *reference);
    TRY(write_row(flow, g, reference, (double)first * dt, out, error));
    for (long step = first; step < steps;) {
        const long count = every < steps - step ? every : steps - step;
        TRY(advance(s, flow, count, error));
        step += count;
        TRY(write_row(flow, g, reference, (double)step * dt, out, error));
    }
    const char *path = settings_text(s, OPT_VORTICITY);
    const snapshot last = {g, solver_fluid_velocity(flow), settings_int(s, OPT_VORTICITY_EVERY)};
    return path ? whole_file_write(path, write_vorticity, &last, error) : IBSTAB_OK;
}

static ibstab_status simulate(const settings *s, const problem *p, output *out, ibstab_error *error)
{
    const solver_options options = {PHYSICS_NAVIER_STOKES, channels_body_force,
                                    .threads = settings_int(s, OPT_THREADS),
                                    .progress = subject_progress(out)};
    pool memory = {0};
    double *reference = POOL_ARRAY(&memory, double, grid_field_size(&p->grid));
    solver *flow = NULL;
    ibstab_status status = reference ? solver_create(p, &options, &flow, error) : NO_MEMORY(error);
    if (status == IBSTAB_OK)
        status = march(s, flow, &p->grid, reference, out, error);
    solver_destroy(flow);
    pool_release(&memory);
    return status;
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    problem p;
    double stiffness = 0;
    const double critical_dt = settings_real(s, OPT_DT) / settings_real(s, OPT_SAFETY);
    ibstab_status status = channels_build(settings_int(s, OPT_N), critical_dt,
                                          settings_int(s, OPT_THREADS), &p, &stiffness, error);
    output_number(out, "K", stiffness);
    if (status == IBSTAB_OK)
        status = simulate(s, &p, out, error);
    structure_release(&p.structure);
    return status;
}

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    const double steps = settings_real(s, OPT_END_TIME) / settings_real(s, OPT_DT);
    if (steps < 1 || steps > MAX_STEPS)
        return INVALID(error, "--end-time over --dt makes %.3g steps; it must be from 1 to %d",
                       steps, MAX_STEPS);
    TRY(settings_refuse_sweep(s, OPT_VORTICITY, error));
    if (settings_has(s, OPT_VORTICITY))
        TRY(whole_file_check(settings_text(s, OPT_VORTICITY), error));
    return sheet_validate_settings(s, error);
}

const command solve_table_channels = {
    .name = "table channels",
    .summary = "C(t) of the flow in two sinusoidal channels",
    .example = "-N 32 --dt 1e-3 --end-time 1 --vorticity vorticity.csv",
    .options = {WITH(N), WITH(DT), WITH(END_TIME), WITH(SAFETY), WITH(THREADS), WITH(VORTICITY),
                WITH(VORTICITY_EVERY), WITH(COURANT)},
    .defaults = {{OPT_N, "192"}, {OPT_DT, "1.6e-4"}, {OPT_END_TIME, "100"}},
    .columns = (const char *const[]){"K", "time", "kinetic_energy", "C_wide", "C_narrow", "courant",
                                     "steps", NULL},
    .validate = validate,
    .answer = answer,
};
