/* `target` and `membrane`: the critical step of a sheet, and the largest K for a given step. */
#include <stdio.h>

#include "cli/predict/commands.h"
#include "cli/predict/verdict.h"
#include "cli/sheet_options.h"
#include "planar/planar.h"

static const char *const term_names[] = {"tether", "tension", "bending", "damping"};

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    if (!settings_has(s, OPT_K) && !settings_has(s, OPT_DT))
        return INVALID(error, "give -K for the critical step, or --dt for the largest K");
    if (settings_given(s, OPT_CHECK) && !settings_has(s, OPT_DT))
        return INVALID(error, "--check needs the step to check; give --dt");
    return sheet_validate_settings(s, error);
}

/* The paper defines C for one term alone, in 3D, on the collocated grid. */
static bool paper_defines_c(const sheet *problem, sheet_term term)
{
    sheet rest = *problem;
    rest.stiffness[term] = 0;
    return problem->dim == 3 && problem->grid == IBSTAB_COLLOCATED && !sheet_has_force(&rest);
}

static void write_cause(output *out, const planar_limit *limit, int dim)
{
    double share[TERM_COUNT + 1] = {[TERM_COUNT] = limit->damping_share};
    char terms[120] = "";
    int used = 0;
    int largest = TERM_COUNT;
    for (int k = 0; k <= TERM_COUNT; k++) {
        if (k < TERM_COUNT)
            share[k] = limit->share[k];
        if (share[k] > share[largest])
            largest = k;
        if (share[k] >= 0.005)
            used += snprintf(terms + used, sizeof terms - (size_t)used, "%s%s (%.0f %%)",
                             used ? ", " : "", term_names[k], 100 * share[k]);
    }
    output_text(out, "limiting_term", term_names[largest]);
    if (dim == 3)
        output_line(out, "Set by %s, at the wavenumber (%d, %d)", terms, limit->xi[0],
                    limit->xi[1]);
    else
        output_line(out, "Set by %s, at the wavenumber %d", terms, limit->xi[0]);
}

static void write_mode(output *out, const sheet *problem, sheet_term term,
                       const planar_limit *limit)
{
    output_number(out, "xi1", limit->xi[0]);
    output_number(out, "xi2", limit->xi[1]);
    sheet_output_shift(out, problem->dim, limit->shift);
    if (paper_defines_c(problem, term))
        output_number(out, "C_max", limit->c[term]);
    write_cause(out, limit, problem->dim);
    output_line(out, "Scales as h^%.3g K^%.3g near h = %.6g, %s", planar_mesh_exponent(limit),
                planar_stiffness_exponent(limit, term) + 0.0, problem->length / problem->cells,
                problem->any_shift ? "and holds for every shift" : "at the given shift");
    if (problem->band_limited)
        output_line(out, "This is the band-limited approximation, which can overstate the step");
}

/* K_max, or NaN if the other terms are unstable at dt by themselves. */
static ibstab_status largest_k(const settings *s, const sheet *problem, double *k_max,
                               ibstab_error *error)
{
    sheet rest = *problem;
    rest.stiffness[TERM_TETHER] = settings_real(s, OPT_TETHER);
    rest.stiffness[TERM_TENSION] = 0;
    TRY(planar_stiffness_room(&rest, (sheet_term)s->command->variant, settings_real(s, OPT_DT),
                              k_max, error));
    if (*k_max < 0)
        *k_max = (double)NAN;
    return IBSTAB_OK;
}

static void write_largest_k(output *out, double k_max, double dt)
{
    output_number(out, "K_max", k_max);
    if (isnan(k_max))
        output_line(out, "No K is stable at dt = %g: the other terms already exceed the limit", dt);
    else
        output_line(out, "Largest K            %s  (for dt = %g)", output_figure(k_max).text, dt);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    const sheet_term term = (sheet_term)s->command->variant;
    const double dt = settings_real(s, OPT_DT);
    const bool inverse = !settings_has(s, OPT_K);
    sheet problem;
    TRY(sheet_from_settings(s, &problem, error));
    double k_max = (double)NAN;
    if (dt > 0)
        TRY(largest_k(s, &problem, &k_max, error));
    const bool at_k_max = inverse && !isnan(k_max);
    if (at_k_max)
        problem.stiffness[term] += k_max;
    planar_limit limit;
    TRY(planar_critical_step(&problem, &limit, error));

    if (inverse) {
        output_number(out, "K", at_k_max ? k_max : 0);
        write_largest_k(out, k_max, dt);
    }
    TRY(verdict_write(out, s, limit.dt, at_k_max ? 0 : dt, "Your step", error));
    if (!inverse && dt > 0)
        write_largest_k(out, k_max, dt);
    write_mode(out, &problem, term, &limit);
    return output_row(out, error);
}

static const char *const columns[] = {SHIFT_COLUMNS, VERDICT_COLUMNS, "K_max",         "xi1",
                                      "xi2",         "C_max",         "limiting_term", NULL};

#define SHEET_QUESTION                                                                             \
    .options = {SHEET_OPTIONS, VERDICT_OPTIONS, WITH(BAND_LIMITED)}, .required = {WITH(N)},        \
    .columns = columns, .has_report = true, .validate = validate, .answer = answer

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
