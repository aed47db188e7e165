/* `table ratio` and `table wavenumbers`: the paper's section 2, recomputed. */
#include "cli/predict/commands.h"
#include "cli/sheet_options.h"
#include "kernel/transform.h"
#include "planar/planar.h"

/* Hua and Peskin's table 1 as printed, misprints included. */
static const struct {
    int cells, points_per_cell;
    double c_max;
    int xi1, xi2;
} printed[] = {
    {16, 1, 5.786e-2, 2, 3},    {32, 1, 5.939e-2, 5, 5},    {64, 1, 5.969e-2, 9, 10},
    {128, 1, 1.555e-2, 19, 20}, {16, 2, 1.555e-2, 2, 3},    {32, 2, 1.574e-2, 4, 5},
    {64, 2, 1.578e-2, 10, 11},  {128, 2, 1.578e-2, 19, 20}, {16, 3, 7.005e-3, 2, 3},
    {32, 3, 7.074e-3, 4, 5},    {64, 3, 7.084e-3, 10, 11},  {128, 3, 7.089e-3, 19, 20},
};

static ibstab_status answer_ratio(const settings *s, output *out, ibstab_error *error)
{
    kernel_transform transform;
    transform_prepare(&transform, (ibstab_kernel)settings_int(s, OPT_KERNEL));
    output_number(out, "R", transform_band_ratio(&transform, settings_int(s, OPT_N)));
    return output_row(out, error);
}

static void write_printed(output *out, const sheet *membrane)
{
    for (size_t i = 0; i < COUNT_OF(printed) && membrane->kernel == IBSTAB_KERNEL_IB4; i++)
        if (printed[i].cells == membrane->cells &&
            printed[i].points_per_cell == membrane->points_per_cell) {
            output_number(out, "C_max_paper", printed[i].c_max);
            output_number(out, "xi1_paper", printed[i].xi1);
            output_number(out, "xi2_paper", printed[i].xi2);
        }
}

static ibstab_status answer_wavenumbers(const settings *s, output *out, ibstab_error *error)
{
    sheet membrane;
    TRY(sheet_from_settings(s, &membrane, error));
    membrane.stiffness[TERM_TENSION] = 1;
    planar_limit limit;
    TRY(planar_critical_step(&membrane, &limit, error));
    output_number(out, "C_max_exact", limit.c[TERM_TENSION]);
    membrane.band_limited = true;
    TRY(planar_critical_step(&membrane, &limit, error));
    output_number(out, "C_max", limit.c[TERM_TENSION]);
    output_number(out, "xi1", limit.xi[0]);
    output_number(out, "xi2", limit.xi[1]);
    write_printed(out, &membrane);
    return output_row(out, error);
}

const command predict_table_ratio = {
    .name = "table ratio",
    .summary = "R(N), the share of the kernel that is band-limited",
    .example = "-N 4:16",
    .options = {WITH(N), WITH(KERNEL)},
    .defaults = {{OPT_N, "4:128"}},
    .columns = (const char *const[]){"R", NULL},
    .validate = sheet_validate_function,
    .answer = answer_ratio,
};

const command predict_table_wavenumbers = {
    .name = "table wavenumbers",
    .summary = "a membrane's largest C, beside the paper's",
    .example = "-N 64 -P 1:4",
    .options = {WITH(N), WITH(P), WITH(KERNEL)},
    .defaults = {{OPT_P, "1:3"}, {OPT_N, "16:x2:128"}},
    .columns = (const char *const[]){"C_max", "xi1", "xi2", "C_max_paper", "xi1_paper", "xi2_paper",
                                     "C_max_exact", NULL},
    .validate = sheet_validate_function,
    .answer = answer_wavenumbers,
};
