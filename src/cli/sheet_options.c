#include "cli/sheet_options.h"

ibstab_status sheet_require_plain_kernel(const settings *s, ibstab_error *error)
{
    const ibstab_kernel kernel = (ibstab_kernel)settings_int(s, OPT_KERNEL);
    if (kernel_is_composite(kernel))
        return INVALID(error, "--kernel: %s is a pair of B-splines, and this needs a single kernel",
                       kernel_names[kernel]);
    return IBSTAB_OK;
}

ibstab_status sheet_validate_function(const settings *s, ibstab_error *error)
{
    TRY(sheet_require_plain_kernel(s, error));
    return sheet_validate_settings(s, error);
}

ibstab_status sheet_from_settings(const settings *s, sheet *result, ibstab_error *error)
{
    const scheme_choice choice = settings_scheme(s);
    *result = (sheet){
        .dim = settings_int(s, OPT_DIM),
        .cells = settings_int(s, OPT_N),
        .points_per_cell = settings_int(s, OPT_P),
        .length = settings_real(s, OPT_L),
        .density = settings_real(s, OPT_RHO),
        .viscosity = settings_real(s, OPT_MU),
        .scheme = scheme_apply_choice(named_schemes[SCHEME_MIDPOINT], &choice),
        .kernel = (ibstab_kernel)settings_int(s, OPT_KERNEL),
        .grid = (ibstab_grid)settings_int(s, OPT_GRID),
        .stiffness = {settings_real(s, OPT_TETHER), 0, settings_real(s, OPT_BENDING)},
        .damping = settings_real(s, OPT_DAMPING),
        .any_shift = !settings_has(s, OPT_SHIFT),
        .band_limited = settings_given(s, OPT_BAND_LIMITED),
    };
    result->stiffness[s->command->variant] += settings_real(s, OPT_K);
    TRY(kernel_check(result->kernel, result->grid, error));
    if (!settings_has(s, OPT_MU) && !result->band_limited)
        TRY(scheme_refuse_without_viscosity(&result->scheme, error));
    if (result->band_limited)
        TRY(sheet_require_plain_kernel(s, error));
    if (result->cells < kernel_width(result->kernel))
        return INVALID(error, "-N: %d is below the width of the kernel %s; give %d or more",
                       result->cells, kernel_names[result->kernel], kernel_width(result->kernel));
    if (!isfinite(result->stiffness[TERM_TETHER]))
        return INVALID(error, "-K and --tether: their sum overflows; change the units");
    if (settings_has(s, OPT_K) && !sheet_has_force(result))
        return INVALID(error, "-K: 0 leaves the sheet without any force; give a K above 0");
    return settings_vector(s, OPT_SHIFT, result->dim, result->shift, error);
}

ibstab_status sheet_validate_settings(const settings *s, ibstab_error *error)
{
    sheet unused;
    return sheet_from_settings(s, &unused, error);
}

void sheet_output_shift(output *out, int dim, const double *shift)
{
    static const char *const columns[] = {SHIFT_COLUMNS};
    for (int axis = 0; axis < min_int(dim, MAX_DIM); axis++)
        output_number(out, columns[axis], shift[axis]);
}
