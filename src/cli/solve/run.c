/* `run`: one simulation's history. */
#include <limits.h>
#include <stdio.h>

#include "cli/pictures.h"
#include "cli/solve/commands.h"
#include "cli/solve/subject.h"
#include "cli/whole_file.h"
#include "rehearsal/run.h"

/* A run has blown up when its points cross this many cells in a step, or this many times what
   they crossed at the start. A linear run stays meaningful for longer. */
static const double BLOWN_UP_LINEAR = 1e6;
static const double BLOWN_UP_NONLINEAR = 1e3;

typedef struct {
    deck_run run;
    double initial_energy;
    const char *vtk_prefix;
} history;

static ibstab_status write_pictures(const history *h, long step, ibstab_error *error)
{
    const structure *body = &h->run.problem.structure;
    const point_picture points = {body->points, body->position, solver_displacement(h->run.solver),
                                  "velocity", solver_node_velocity(h->run.solver)};
    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s-points.%06ld.vtk", h->vtk_prefix, step);
    TRY(picture_points_vtk(path, &points, error));
    snprintf(path, sizeof path, "%s-velocity.%06ld.vtk", h->vtk_prefix, step);
    return picture_velocity_vtk(path, &h->run.problem.grid, solver_fluid_velocity(h->run.solver),
                                error);
}

static ibstab_status write_row(const history *h, long step, output *out, ibstab_error *error)
{
    const double energy = solver_kinetic_energy(h->run.solver);
    if (h->vtk_prefix && isfinite(energy))
        TRY(write_pictures(h, step, error));
    output_number(out, "step", (double)step);
    output_number(out, "time", (double)step * h->run.dt);
    output_number(out, "kinetic_energy", energy);
    output_number(out, "norm_ratio", sqrt(energy / h->initial_energy));
    return output_row(out, error);
}

static ibstab_status march(const settings *s, history *h, double wild, output *out,
                           ibstab_error *error)
{
    const long steps = settings_int(s, OPT_STEPS);
    const long every = settings_int(s, OPT_EVERY);
    wild *= fmax(1, solver_cells_per_step(h->run.solver, h->run.dt));
    TRY(write_row(h, 0, out, error));
    for (long step = 1; step <= steps; step++) {
        TRY(run_update(&h->run, step == steps, error));
        TRY(run_advance(&h->run, error));
        const bool blown_up = solver_cells_per_step(h->run.solver, h->run.dt) >= wild;
        if (blown_up || step % every == 0 || step == steps)
            TRY(write_row(h, step, out, error));
        if (blown_up) {
            console_say(out->console, "the run with dt = %g blew up at step %ld, and was stopped",
                        h->run.dt, step);
            out->found_unstable = true;
            break;
        }
    }
    return IBSTAB_OK;
}

/* The half step is taken unless the option says otherwise. */
static run_options options_for(const settings *s, const subject *loaded)
{
    run_options options = {.solver = loaded->options.solver,
                           .runs_code = settings_given(s, OPT_RUN_CODE),
                           .code.interpreter = settings_text(s, OPT_INTERPRETER)};
    if (subject_follows_ib2d(s) && loaded->problem->grid.layout == IBSTAB_COLLOCATED)
        options.solver.advection = loaded->deck.simulator.advection;
    if (settings_has(s, OPT_HALF_STEP))
        options.solver.skipped_half_steps = (long)loaded->deck.simulator.skipped_half_steps;
    return options;
}

static ibstab_status simulate(const settings *s, subject *loaded, output *out, ibstab_error *error)
{
    const double dt = settings_has(s, OPT_DT) ? settings_real(s, OPT_DT) : loaded->deck.dt;
    if (dt == 0)
        return INVALID(error, "%s has no time step; give --dt", loaded->deck.input);
    output_number(out, "dt", dt);

    const run_options options = options_for(s, loaded);
    history h = {.vtk_prefix = settings_text(s, OPT_VTK)};
    ibstab_status status = run_prepare(&h.run, &loaded->deck, loaded->problem, dt, &options, error);
    if (status == IBSTAB_OK) {
        solver_add_noise(h.run.solver, loaded->options.noise,
                         &(random_stream){loaded->options.seed});
        h.initial_energy = solver_kinetic_energy(h.run.solver);
        const bool linear = options.solver.physics == PHYSICS_LINEAR;
        status = march(s, &h, linear ? BLOWN_UP_LINEAR : BLOWN_UP_NONLINEAR, out, error);
    }
    run_release(&h.run);
    return status;
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    subject loaded;
    ibstab_status status = subject_load(s, false, out, &loaded, error);
    if (status == IBSTAB_OK)
        status = simulate(s, &loaded, out, error);
    subject_release(&loaded);
    return status;
}

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    TRY(subject_validate_code(s, error));
    if (subject_follows_ib2d(s) && settings_given(s, OPT_PHYSICS) &&
        settings_int(s, OPT_PHYSICS) != PHYSICS_FULL)
        return INVALID(error, "--run-code, --half-step and --ib2d-advection need --physics full");
    TRY(settings_refuse_sweep(s, OPT_VTK, error));
    if (settings_has(s, OPT_VTK))
        TRY(whole_file_check(settings_text(s, OPT_VTK), error));
    return settings_has(s, OPT_PATH) ? IBSTAB_OK : subject_validate_sheet(s, error);
}

#define RUN_OPTIONS WITH(DT), WITH(STEPS), WITH(EVERY), WITH(VTK), WITH(CHECK)
#define RUN_COLUMNS "step", "time", "kinetic_energy", "norm_ratio"

static const char *const sheet_columns[] = {SHIFT_COLUMNS, RUN_COLUMNS, SCHEME_COLUMNS, NULL};

#define RUN_SHEET(term)                                                                            \
    .options = {SIMULATED_SHEET, RUN_OPTIONS, SCHEME_OPTIONS}, .columns = sheet_columns,           \
    .variant = (term), .validate = validate, .answer = answer

const command solve_run_target = {
    .name = "run target",
    .summary = "the history of one run with a wall",
    .example = "-N 16 -K 8e4 --dt 2e-3 --steps 100 --every 10",
    .required = {WITH(N), WITH(K), WITH(DT)},
    RUN_SHEET(TERM_TETHER),
};

const command solve_run_membrane = {
    .name = "run membrane",
    .summary = "the history of one run with a membrane",
    .example = "-N 16 -K 100 --dt 4e-3 --amplitude 0.01 --physics full",
    .required = {WITH(N), WITH(K), WITH(DT)},
    RUN_SHEET(TERM_TENSION),
};

const command solve_run_deck = {
    .name = "run deck",
    .summary = "the history of one run of a deck",
    .example = "examples/ib2d-band --physics full --every 10",
    .options = {SIMULATED_DECK, RUN_OPTIONS, CODE_OPTIONS},
    .required = {WITH(PATH)},
    .defaults = {DECK_DEFAULTS, {OPT_MU, NULL}},
    .columns = (const char *const[]){DECK_COLUMNS, RUN_COLUMNS, "half_step", WHAT_IF_COLUMNS,
                                     SCHEME_COLUMNS, "periods", "ib2d_advection", NULL},
    .validate = validate,
    .answer = answer,
};

const command solve_table_norms = {
    .name = "table norms",
    .summary = "the norm below, just above and far above the limit",
    .example = "--steps 10",
    .defaults = {{OPT_DT, "2.0410e-3,2.1430e-3,2.5410e-3"},
                 {OPT_N, "32"},
                 {OPT_P, "2"},
                 {OPT_K, "8e4"},
                 {OPT_STEPS, "200"}},
    .options = {SIMULATED_SHEET, RUN_OPTIONS},
    .columns = (const char *const[]){SHIFT_COLUMNS, RUN_COLUMNS, NULL},
    .variant = TERM_TETHER,
    .validate = validate,
    .answer = answer,
};
