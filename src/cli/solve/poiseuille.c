/* `table poiseuille`: the paper's two convergence tables. */
#include "experiment/poiseuille.h"

#include "cli/solve/commands.h"
#include "cli/solve/subject.h"

enum { MAX_CELLS = 2048, PAPER_END_TIME = 40 };

/* Hua and Peskin's tables 2 and 3 as printed. Its three norms of the displacement are equal. */
static const struct {
    int cells;
    error_norms velocity;
    double displacement;
} printed[] = {
    {16, {2.14e-2, 2.17e-2, 2.22e-2}, 1.25e-6},  {32, {1.11e-2, 1.12e-2, 1.13e-2}, 6.26e-7},
    {64, {5.66e-3, 5.68e-3, 5.68e-3}, 3.13e-7},  {128, {2.86e-3, 2.86e-3, 2.85e-3}, 1.56e-7},
    {256, {1.43e-3, 1.43e-3, 1.08e-3}, 7.83e-8},
};

static const char *const columns[] = {"K",           "dt",      "u_l1",  "u_l2",       "u_max",
                                      "d_l1",        "d_l2",    "d_max", "u_l1_paper", "u_l2_paper",
                                      "u_max_paper", "d_paper", NULL};

static void write_norms(output *out, const char *l1, const char *l2, const char *max,
                        error_norms norms)
{
    output_number(out, l1, norms.l1);
    output_number(out, l2, norms.l2);
    output_number(out, max, norms.max);
}

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    if (settings_int(s, OPT_N) > MAX_CELLS)
        return INVALID(error, "-N: this flow takes 1000 N steps; give at most %d", MAX_CELLS);
    return sheet_validate_settings(s, error);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    const poiseuille_options options = {settings_int(s, OPT_N), POISEUILLE_THIN_BOX,
                                        settings_real(s, OPT_END_TIME),
                                        settings_int(s, OPT_THREADS), subject_progress(out)};
    poiseuille_result result;
    TRY(poiseuille_run(&options, &result, error));
    output_number(out, "K", result.stiffness);
    output_number(out, "dt", result.dt);
    write_norms(out, "u_l1", "u_l2", "u_max", result.velocity);
    write_norms(out, "d_l1", "d_l2", "d_max", result.displacement);
    for (size_t i = 0; i < COUNT_OF(printed); i++)
        if (printed[i].cells == options.cells && options.end_time == PAPER_END_TIME) {
            write_norms(out, "u_l1_paper", "u_l2_paper", "u_max_paper", printed[i].velocity);
            output_number(out, "d_paper", printed[i].displacement);
        }
    return output_row(out, error);
}

const command solve_table_poiseuille = {
    .name = "table poiseuille",
    .summary = "the convergence of a flow past a wall",
    .example = "-N 16",
    .options = {WITH(N), WITH(END_TIME), WITH(THREADS)},
    .defaults = {{OPT_N, "16:x2:256"}, {OPT_END_TIME, "40"}},
    .columns = columns,
    .validate = validate,
    .answer = answer,
};
