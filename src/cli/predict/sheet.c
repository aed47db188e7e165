/* `target` and `membrane`: the critical step of a sheet, and the largest K for a given step. */
#include <stdio.h>

#include "cli/deck_options.h"
#include "cli/predict/commands.h"
#include "cli/predict/sheet_report.h"
#include "cli/sheet_options.h"
#include "judge/doubts.h"
#include "planar/planar.h"
#include "spectrum/estimates.h"

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    if (!settings_has(s, OPT_K) && !settings_has(s, OPT_DT))
        return INVALID(error, "give -K for the critical step, or --dt for the largest K");
    if (settings_given(s, OPT_CHECK) && !settings_has(s, OPT_DT))
        return INVALID(error, "--check needs the step to check; give --dt");
    return sheet_validate_settings(s, error);
}

/* The paper defines C for one term alone, in 3D, on the collocated grid, without viscosity. */
static bool paper_defines_c(const sheet *flat, sheet_term term)
{
    sheet rest = *flat;
    rest.stiffness[term] = 0;
    return flat->dim == 3 && flat->grid == IBSTAB_COLLOCATED && flat->scheme.theta_excess == 0 &&
           !sheet_has_force(&rest);
}

/* NaN if the other terms are unstable at dt by themselves. */
static ibstab_status find_largest_k(const settings *s, const sheet_answer *a, double dt,
                                    double *k_max, ibstab_error *error)
{
    sheet rest = a->sheet;
    rest.stiffness[TERM_TETHER] = settings_real(s, OPT_TETHER);
    rest.stiffness[TERM_TENSION] = 0;
    TRY(planar_stiffness_room(&rest, a->term, dt, k_max, error));
    if (*k_max < 0)
        *k_max = (double)NAN;
    return IBSTAB_OK;
}

static ibstab_status judge(const settings *s, sheet_answer *a, ibstab_error *error)
{
    const double safety = settings_real(s, OPT_SAFETY);
    TRY(sheet_from_settings(s, &a->sheet, error));
    if (a->dt > 0)
        TRY(find_largest_k(s, a, a->dt, &a->k_max, error));
    if (a->asks_for_k && isnan(a->k_max) && !sheet_has_force(&a->sheet))
        return INVALID(error,
                       "--dt: explicit viscosity is unstable at %g by itself, so no K is stable",
                       a->dt);
    if (sheet_is_at_largest_k(a))
        a->sheet.stiffness[a->term] += a->k_max;
    TRY(planar_critical_step(&a->sheet, &a->limit, error));
    TRY(planar_late_force_step(&a->sheet, ESTIMATE_GAIN, ESTIMATE_STEPS * a->limit.dt,
                               &a->late_step, error));
    const double critical = a->limit.dt;
    a->suggested = safety * fmin(critical, a->late_step);
    if (!isnormal(a->suggested))
        return INVALID(error, "--safety: %g times the critical step vanishes; give more", safety);
    if (a->dt > 0 && !(a->dt / critical > 1e-300 && a->dt / critical < 1e300))
        return INVALID(error, "--dt: %g is too far from the critical step, %g, to compare the two",
                       a->dt, critical);
    a->verdict = a->dt >= critical && !sheet_is_at_largest_k(a) ? VERDICT_UNSTABLE
                 : a->dt >= a->late_step                        ? VERDICT_DOUBTFUL
                                                                : VERDICT_STABLE;
    return IBSTAB_OK;
}

static void offer(sheet_answer *a, const char *opening, const char *name, double value, double dt,
                  pool *memory)
{
    action *added = &a->actions.item[a->actions.count++];
    const char *typed = action_number(value, memory);
    *added = (action){.text = pool_format(memory, "%s %s = %s.", opening, name, typed), .dt = dt};
    added->settles[DOUBT_START] = a->dt >= a->late_step;
    action_add_edit(added, (edit){.kind = EDIT_SET, .name = name, .value = typed});
}

static ibstab_status find_actions(const settings *s, sheet_answer *a, pool *memory,
                                  ibstab_error *error)
{
    if (a->dt <= a->suggested)
        return IBSTAB_OK;
    const double shorter = action_round(a->suggested);
    double k = (double)NAN;
    if (!sheet_is_at_largest_k(a))
        offer(a, "Set", "dt", shorter, shorter, memory);
    if (isinf(a->late_step))
        TRY(find_largest_k(s, a, a->dt / settings_real(s, OPT_SAFETY), &k, error));
    if (k > 0)
        offer(a, a->asks_for_k ? "For a margin, set" : "Keep your step, and set", "K",
              action_round(k), a->dt, memory);
    return memory->failed ? NO_MEMORY(error) : IBSTAB_OK;
}

static void write_columns(const sheet_answer *a, output *out)
{
    const planar_limit *limit = &a->limit;
    const column_sink row = deck_columns(out);
    if (a->asks_for_k)
        output_number(out, "K", sheet_is_at_largest_k(a) ? a->k_max : 0);
    if (a->dt > 0 && !sheet_is_at_largest_k(a)) {
        output_flag(out, "stable", a->verdict != VERDICT_UNSTABLE);
        output_number(out, "dt_ratio", a->dt / limit->dt);
    }
    output_number(out, "dt_critical", limit->dt);
    output_number(out, "dt_suggested", a->suggested);
    output_number(out, "K_max", a->k_max);
    output_number(out, "xi1", limit->xi[0]);
    output_number(out, "xi2", limit->xi[1]);
    sheet_output_shift(out, a->sheet.dim, limit->shift);
    if (paper_defines_c(&a->sheet, a->term))
        output_number(out, "C_max", limit->c[a->term]);
    output_text(out, "limiting_term", sheet_limiting_term(limit));
    columns_of_scheme(&a->sheet.scheme, &row);
    output_number(out, "dt_start", a->late_step);
    output_text(out, "verdict", verdict_names[a->verdict]);
    output_text(out, "doubts", a->dt >= a->late_step ? doubt_names[DOUBT_START] : "");
}

static ibstab_status present(const settings *s, sheet_answer *a, pool *memory, output *out,
                             ibstab_error *error)
{
    if (output_shows(out, "actions"))
        TRY(find_actions(s, a, memory, error));
    write_columns(a, out);
    output_actions(out, &a->actions, memory);
    sheet_report(s, a, out);
    out->found_unstable |= a->verdict == VERDICT_UNSTABLE;
    return memory->failed ? NO_MEMORY(error) : output_row(out, error);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    sheet_answer a = {.term = (sheet_term)s->command->variant,
                      .dt = settings_real(s, OPT_DT),
                      .asks_for_k = !settings_has(s, OPT_K),
                      .k_max = (double)NAN};
    TRY(judge(s, &a, error));
    pool memory = {0};
    const ibstab_status status = present(s, &a, &memory, out, error);
    pool_release(&memory);
    return status;
}

static const char *const columns[] = {SHIFT_COLUMNS, "dt_critical",   "dt_suggested", "stable",
                                      "dt_ratio",    "K_max",         "xi1",          "xi2",
                                      "C_max",       "limiting_term", SCHEME_COLUMNS, "mu",
                                      "dt_start",    "verdict",       "doubts",       "actions",
                                      NULL};

#define SHEET_QUESTION                                                                             \
    .options = {SHEET_OPTIONS, VERDICT_OPTIONS, WITH(BAND_LIMITED), SCHEME_OPTIONS, WITH(MU)},     \
    .required = {WITH(N)}, .defaults = {{OPT_MU, NULL}}, .columns = columns, .has_report = true,   \
    .validate = validate, .answer = answer

const command predict_target = {
    .name = "target",
    .summary = "the critical step of a wall of target points",
    .example = "-N 32 -P 2 -K 8e4",
    .variant = TERM_TETHER,
    SHEET_QUESTION,
};

const command predict_membrane = {
    .name = "membrane",
    .summary = "the critical step of an elastic membrane",
    .example = "-N 64 -P 2 -K 100 --dt 5e-4",
    .variant = TERM_TENSION,
    SHEET_QUESTION,
};
