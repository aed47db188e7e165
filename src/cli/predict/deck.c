/* `deck`: the critical step of a user's input files, and what sets it. */
#include "base/names.h"
#include "cli/deck_options.h"
#include "cli/pictures.h"
#include "cli/plot.h"
#include "cli/predict/commands.h"
#include "cli/predict/deck_report.h"
#include "cli/predict/mode_plot.h"
#include "cli/whole_file.h"
#include "judge/advice.h"

static ibstab_status write_mode(const char *path, deck *d, const finding *f, ibstab_error *error)
{
    const structure *body = &d->level[f->level].problem.structure;
    if (!f->mode)
        return INVALID(error, "--mode: %s has no elastic mode to show", d->input);
    if (plot_is_wanted(path))
        return mode_plot(path, d, f, error);
    const point_picture picture = {body->points, body->position, NULL, "mode", f->mode};
    return (names_end_with(path, ".vtk") ? picture_points_vtk : picture_points_csv)(path, &picture,
                                                                                    error);
}

static void show_progress(void *context, long products)
{
    console_progress(context, "searching for the mode: product %ld", products);
}

static bool shows_remedy(const output *out)
{
    static const char *const columns[] = {REMEDY_COLUMNS, "penalty_scale_max", "actions"};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (output_shows(out, columns[i]))
            return true;
    return false;
}

static ibstab_status report(const settings *s, deck *d, output *out, ibstab_error *error)
{
    const bool strict = settings_given(s, OPT_STRICT);
    if (!settings_has(s, OPT_DT) && d->dt == 0 && (strict || settings_given(s, OPT_CHECK)))
        return INVALID(error, "--check: %s has no time step; give --dt", d->input);
    const question q = {
        .dt = settings_real(s, OPT_DT),
        .safety = settings_real(s, OPT_SAFETY),
        .speed = settings_real(s, OPT_SPEED),
        .search = {.accuracy = policy_for_tolerance(settings_real(s, OPT_STEP_TOLERANCE)),
                   .threads = settings_int(s, OPT_THREADS),
                   .progress = {show_progress, out->console}},

        .wants_remedy = shows_remedy(out)};
    finding f;
    action_list actions = {0};
    TRY(finding_make(d, &q, &f, error));
    if (output_shows(out, "actions"))
        TRY(advice_make(d, &q, &f, &actions, error));
    if (settings_has(s, OPT_MODE))
        TRY(write_mode(settings_text(s, OPT_MODE), d, &f, error));
    console_clear_progress(out->console);
    deck_print_warnings(d, out);
    const column_sink row = deck_columns(out);
    columns_of_finding(d, &f, &row);
    output_actions(out, &actions, &d->memory);
    deck_report(s, d, &f, &actions, out);
    out->found_unstable |= f.verdict >= (strict ? VERDICT_DOUBTFUL : VERDICT_UNSTABLE);
    return d->memory.failed ? NO_MEMORY(error) : output_row(out, error);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    deck d;
    ibstab_status status = deck_from_settings(s, out, &d, error);
    if (status == IBSTAB_OK)
        status = report(s, &d, out, error);
    deck_release(&d);
    return status;
}

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    const char *path = settings_text(s, OPT_MODE);
    if (settings_has(s, OPT_DT) && !is_workable(settings_real(s, OPT_DT)))
        return INVALID(error, "--dt: give a step from 1e-30 to 1e30");
    if (!path)
        return IBSTAB_OK;
    if (!names_end_with(path, ".vtk") && !names_end_with(path, ".csv") && !plot_is_wanted(path))
        return INVALID(error, "--mode: '%s' must end in .png, .svg, .vtk or .csv", path);
    TRY(settings_refuse_sweep(s, OPT_MODE, error));
    TRY(plot_check(path, error));
    return whole_file_check(path, error);
}

const command predict_deck = {
    .name = "deck",
    .summary = "the critical step of IB2d, IBAMR or bare files",
    .example = "examples/ib2d-band",
    .options = {DECK_OPTIONS, VERDICT_OPTIONS, WITH(STRICT), WITH(HALF_STEP), WITH(SPEED),
                WITH(MODE), WITH(STEP_TOLERANCE), WITH(THREADS), WITH(MU), WITH(PERIODS),
                WITH(PARTS), WITH(FRAME), SCHEME_OPTIONS, TERM_SCALE_OPTIONS},
    .required = {WITH(PATH)},
    .defaults = {DECK_DEFAULTS, {OPT_MU, NULL}},
    .columns = (const char *const[]){FINDING_COLUMNS, "half_step", "tolerance", WHAT_IF_COLUMNS,
                                     LATER_FINDING_COLUMNS, NULL},
    .has_report = true,
    .validate = validate,
    .answer = answer,
};
