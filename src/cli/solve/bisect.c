/* `bisect`, and the paper's experiments that are sweeps of it. */
#include "solver/bisect.h"

#include "cli/solve/commands.h"
#include "cli/solve/subject.h"

static ibstab_status measure(const settings *s, subject *loaded, bracket *mean, ibstab_error *error)
{
    const int trials = settings_int(s, OPT_TRIALS);
    *mean = (bracket){0};
    for (int i = 0; i < trials; i++, loaded->options.seed++) {
        bracket found;
        TRY(bisect(loaded->problem, &loaded->options, settings_real(s, OPT_TOLERANCE), &found,
                   error));
        mean->stable += found.stable / trials;
        mean->unstable += found.unstable / trials;
        mean->steps += found.steps;
    }
    return IBSTAB_OK;
}

static ibstab_status write_result(output *out, const subject *loaded, const bracket *found,
                                  ibstab_error *error)
{
    const double measured = (found->stable + found->unstable) / 2;
    const double difference = fabs(measured / loaded->predicted - 1);
    output_number(out, "h", loaded->problem->grid.width[0]);
    output_number(out, "dt_measured", measured);
    output_number(out, "dt_stable", found->stable);
    output_number(out, "dt_unstable", found->unstable);
    output_number(out, "dt_predicted", loaded->predicted);
    output_number(out, "relative_error", difference);
    output_number(out, "steps", (double)found->steps);
    output_line(out, "Measured critical step   %s", output_figure(measured).text);
    output_line(out, "Predicted                %s  (they differ by %.2g)",
                output_figure(loaded->predicted).text, difference);
    output_line(out, "Stable at %.10g and unstable at %.10g, after %ld steps in all", found->stable,
                found->unstable, found->steps);
    return output_row(out, error);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    subject loaded;
    bracket found;
    ibstab_status status = subject_load(s, true, out, &loaded, error);
    if (status == IBSTAB_OK)
        status = measure(s, &loaded, &found, error);
    if (status == IBSTAB_OK)
        status = write_result(out, &loaded, &found, error);
    subject_release(&loaded);
    return status;
}

#define BISECT_OPTIONS WITH(TOLERANCE), WITH(TRIALS)
#define BISECT_COLUMNS                                                                             \
    "h", "dt_measured", "dt_stable", "dt_unstable", "dt_predicted", "relative_error", "steps"

static const char *const table_columns[] = {SHIFT_COLUMNS, BISECT_COLUMNS, NULL};
static const char *const sheet_columns[] = {SHIFT_COLUMNS, BISECT_COLUMNS, SCHEME_COLUMNS, NULL};

/* The paper's tables are for its own scheme. */
#define BISECT_TABLE(term)                                                                         \
    .options = {SIMULATED_SHEET, BISECT_OPTIONS}, .columns = table_columns, .variant = (term),     \
    .validate = subject_validate_sheet, .answer = answer

#define BISECT_SHEET(term)                                                                         \
    .options = {SIMULATED_SHEET, BISECT_OPTIONS, SCHEME_OPTIONS}, .columns = sheet_columns,        \
    .variant = (term), .validate = subject_validate_sheet, .answer = answer

const command solve_bisect_target = {
    .name = "bisect target",
    .summary = "the measured critical step of a wall",
    .example = "-N 16 -P 2 -K 8e4",
    .required = {WITH(N), WITH(K)},
    .has_report = true,
    BISECT_SHEET(TERM_TETHER),
};

const command solve_bisect_membrane = {
    .name = "bisect membrane",
    .summary = "the measured critical step of a membrane",
    .example = "-N 16 -K 100 --grid staggered",
    .required = {WITH(N), WITH(K)},
    .has_report = true,
    BISECT_SHEET(TERM_TENSION),
};

const command solve_bisect_deck = {
    .name = "bisect deck",
    .summary = "the measured critical step of a deck",
    .example = "examples/ib2d-band --tolerance 1e-4",
    .options = {SIMULATED_DECK, BISECT_OPTIONS},
    .required = {WITH(PATH)},
    .defaults = {DECK_DEFAULTS, {OPT_MU, NULL}},
    .columns = (const char *const[]){DECK_COLUMNS, BISECT_COLUMNS, WHAT_IF_COLUMNS, SCHEME_COLUMNS,
                                     "periods", NULL},
    .has_report = true,
    .answer = answer,
};

const command solve_table_target_h = {
    .name = "table target-h",
    .summary = "a wall's critical step against h",
    .example = "-N 8,12 --physics linear",
    .defaults = {{OPT_PHYSICS, "linear,navier-stokes"},
                 {OPT_N, "8,12,16,24,32,48,64"},
                 {OPT_P, "2"},
                 {OPT_K, "8e4"},
                 {OPT_NOISE, "1"}},
    BISECT_TABLE(TERM_TETHER),
};

const command solve_table_target_p = {
    .name = "table target-p",
    .summary = "a wall's critical step against P",
    .example = "-N 8 -P 1:3 --physics linear",
    .defaults = {{OPT_PHYSICS, "linear,navier-stokes"},
                 {OPT_P, "1:10"},
                 {OPT_N, "16"},
                 {OPT_K, "8e4"},
                 {OPT_NOISE, "1"}},
    BISECT_TABLE(TERM_TETHER),
};

const command solve_table_membrane_h = {
    .name = "table membrane-h",
    .summary = "a membrane's critical step against h",
    .example = "-N 8 --tolerance 1e-2",
    .defaults = {{OPT_N, "8,12,16,24,32,48,64"},
                 {OPT_K, "100"},
                 {OPT_PHYSICS, "navier-stokes"},
                 {OPT_NOISE, "0.03"},
                 {OPT_TOLERANCE, "1e-4"}},
    BISECT_TABLE(TERM_TENSION),
};

const command solve_table_membrane_noise = {
    .name = "table membrane-noise",
    .summary = "a membrane's critical step against the noise",
    .example = "-N 8 --noise 0.03 --trials 1 --tolerance 1e-2",
    .defaults = {{OPT_PHYSICS, "navier-stokes,full"},
                 {OPT_NOISE, "0.03,0.1,0.3,1,3"},
                 {OPT_N, "32"},
                 {OPT_K, "100"},
                 {OPT_TOLERANCE, "1e-4"},
                 {OPT_TRIALS, "3"}},
    BISECT_TABLE(TERM_TENSION),
};

const command solve_table_ripple = {
    .name = "table ripple",
    .summary = "a rippled membrane's critical step against A",
    .example = "-N 8 --amplitude 0.01 --tolerance 1e-2",
    .defaults = {{OPT_AMPLITUDE, "0,0.0025,0.005,0.01,0.015,0.02"},
                 {OPT_N, "64"},
                 {OPT_P, "2"},
                 {OPT_K, "100"},
                 {OPT_PHYSICS, "full"},
                 {OPT_NOISE, "0"},
                 {OPT_SHIFT, "0,0,0"},
                 {OPT_TOLERANCE, "1e-4"}},
    BISECT_TABLE(TERM_TENSION),
};
