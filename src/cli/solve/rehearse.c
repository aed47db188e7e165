/* `rehearse deck`: a step that finishes the user's whole run. */
#include "cli/deck_options.h"
#include "cli/interrupt.h"
#include "cli/plot.h"
#include "cli/solve/commands.h"
#include "cli/solve/history.h"
#include "cli/solve/rehearse_progress.h"
#include "cli/solve/rehearse_report.h"
#include "cli/solve/subject.h"
#include "cli/whole_file.h"
#include "judge/doubts.h"

static void write_columns(deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    output_number(out, "mu", d->level[0].problem.viscosity);
    output_number(out, "dt", a->dt);
    output_number(out, "end_time", r->end_time);
    output_text(out, "half_step", d->simulator.skipped_half_steps > 0 ? "skipped" : "taken");
    output_number(out, "dt_suggested", r->suggested);
    output_flag(out, "finished", a->end == ATTEMPT_FINISHED);
    output_number(out, "dt_critical_min", a->lowest.critical.dt);
    output_number(out, "time_of_min", isfinite(a->lowest.critical.dt) ? a->lowest.time : HUGE_VAL);
    output_text(out, "limited_by",
                isfinite(attempt_least_limit(a)) ? limit_names[r->limited_by] : NULL);
    output_number(out, "courant_max", a->courant);
    output_number(out, "target_lag_cells", a->lag);
    output_number(out, "failed_at", a->end == ATTEMPT_BLEW_UP ? a->time : HUGE_VAL);
    output_number(out, "steps", (double)a->steps);
    static const char *const faults[] = {
        [FAULT_JUMP] = "jump", [FAULT_WRAP] = "wrap", [FAULT_UNRESOLVED] = "unresolved"};
    output_text(out, "fault", faults[r->fault]);
    output_number(out, "runs", r->runs);
    output_number(out, "dt_deck", d->dt);
    output_text(out, "ib2d_advection",
                deck_advection_names[d->simulator.advection == ADVECTION_IB2D_NEW]);
    output_text(out, "doubts", doubts_list(d, &r->doubts));
    output_actions(out, &r->actions, &d->memory);
}

static ibstab_status present(const settings *s, deck *d, const rehearsal *r, output *out,
                             ibstab_error *error)
{
    console_clear_progress(out->console);
    if (settings_has(s, OPT_HISTORY))
        TRY(history_write(settings_text(s, OPT_HISTORY), d, &r->run, error));
    deck_print_warnings(d, out);
    write_columns(d, r, out);
    rehearse_report(s, d, r, out);
    out->found_unstable |=
        settings_has(s, OPT_DT) ? r->run.end != ATTEMPT_FINISHED : isinf(r->suggested);
    return output_row(out, error);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    rehearse_progress progress = {.console = out->console};
    const rehearsal_options options = {
        .dt = settings_real(s, OPT_DT),
        .end_time = settings_real(s, OPT_DECK_END_TIME),
        .safety = settings_real(s, OPT_SAFETY),
        .runs_code = settings_given(s, OPT_RUN_CODE),
        .code = {settings_text(s, OPT_INTERPRETER), interrupt_is_pending},
        .threads = settings_int(s, OPT_THREADS),
        .progress = {rehearse_show_progress, &progress},
    };
    deck d;
    rehearsal r = {0};
    ibstab_status status = deck_from_settings(s, out, &d, error);
    output_text(out, "left_out", NULL);
    interrupt_defer(true);
    if (status == IBSTAB_OK)
        status = rehearsal_make(&d, &options, &r, error);
    if (status == IBSTAB_OK)
        status = present(s, &d, &r, out, error);
    interrupt_defer(false);
    rehearsal_release(&r);
    deck_release(&d);
    return status;
}

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    TRY(subject_validate_code(s, error));
    if (settings_has(s, OPT_DT) && !is_workable(settings_real(s, OPT_DT)))
        return INVALID(error, "--dt: give a step from 1e-30 to 1e30");
    TRY(settings_refuse_sweep(s, OPT_HISTORY, error));
    if (!settings_has(s, OPT_HISTORY))
        return IBSTAB_OK;
    TRY(plot_check(settings_text(s, OPT_HISTORY), error));
    return whole_file_check(settings_text(s, OPT_HISTORY), error);
}

const command solve_rehearse_deck = {
    .name = "rehearse deck",
    .summary = "a step that finishes an IB2d deck's whole run",
    .example = "examples/ib2d-band --end-time 0.2",
    .options = {DECK_OPTIONS, CODE_OPTIONS, WITH(MU), WITH(DT), WITH(DECK_END_TIME), WITH(SAFETY),
                WITH(CHECK), WITH(HISTORY), WITH(VERBOSE), WITH(THREADS)},
    .required = {WITH(PATH)},
    .defaults = {DECK_DEFAULTS, {OPT_MU, NULL}},
    .columns = (const char *const[]){"dt_suggested", "finished", "dt_critical_min", "time_of_min",
                                     "limited_by", "courant_max", "target_lag_cells", "failed_at",
                                     "steps", "fault", "runs", DECK_COLUMNS, WHAT_IF_COLUMNS,
                                     "dt_deck", "ib2d_advection", "doubts", "actions", NULL},
    .has_report = true,
    .validate = validate,
    .answer = answer,
};
