#include "sheet/sheet.h"

static ibstab_status validate_mesh(const sheet *s, ibstab_error *error)
{
    if (s->dim != 2 && s->dim != 3)
        return INVALID(error, "the dimension is %d; it must be 2 or 3", s->dim);
    TRY(kernel_check(s->kernel, s->grid, error));
    if (s->cells < kernel_width(s->kernel) || s->cells > SHEET_MAX_CELLS)
        return INVALID(error, "N is %d; it must be from %d (the width of %s) to %d", s->cells,
                       kernel_width(s->kernel), kernel_names[s->kernel], SHEET_MAX_CELLS);
    if (s->points_per_cell < 1 || s->points_per_cell > SHEET_MAX_POINTS_PER_CELL)
        return INVALID(error, "P is %d; it must be from 1 to %d", s->points_per_cell,
                       SHEET_MAX_POINTS_PER_CELL);
    return IBSTAB_OK;
}

ibstab_status sheet_validate(const sheet *s, ibstab_error *error)
{
    TRY(validate_mesh(s, error));
    if (!is_positive(s->length) || !is_positive(s->density))
        return INVALID(error, "L and rho must be positive and finite");
    if (!is_non_negative(s->viscosity))
        return INVALID(error, "mu must be finite and 0 or more");
    if (s->band_limited && !scheme_is_midpoint(&s->scheme))
        return INVALID(error,
                       "the band-limited approximation is the paper's, for the midpoint scheme; it "
                       "has no analysis for %s",
                       scheme_describe(&s->scheme).text);
    for (int k = 0; k < TERM_COUNT; k++)
        if (!is_non_negative(s->stiffness[k]) || !is_non_negative(s->damping))
            return INVALID(error, "every stiffness and the damping must be finite and 0 or more");
    for (int axis = 0; axis < s->dim; axis++)
        if (!isfinite(s->shift[axis]))
            return INVALID(error, "the shift must be finite");
    return IBSTAB_OK;
}

bool sheet_has_force(const sheet *s)
{
    bool any = s->damping > 0;
    for (int k = 0; k < TERM_COUNT; k++)
        any |= s->stiffness[k] > 0;
    return any;
}
