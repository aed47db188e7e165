/* The options that describe a sheet, as both programs read them. */
#ifndef CLI_SHEET_OPTIONS_H
#define CLI_SHEET_OPTIONS_H

#include "cli/output.h"
#include "sheet/sheet.h"

#define SHEET_MESH_OPTIONS WITH(N), WITH(P), WITH(DIM), WITH(KERNEL), WITH(GRID), WITH(SHIFT)
#define SHEET_OPTIONS                                                                              \
    SHEET_MESH_OPTIONS, WITH(K), WITH(L), WITH(RHO), WITH(TETHER), WITH(BENDING), WITH(DAMPING)
#define SHIFT_COLUMNS "shift1", "shift2", "shift3"

/* K sets the term that is the command's variant. Without --shift, any_shift is set. */
ibstab_status sheet_from_settings(const settings *s, sheet *result, ibstab_error *error);

/* For a command's `validate`. */
ibstab_status sheet_validate_settings(const settings *s, ibstab_error *error);

/* The same for the paper's functions, which are those of one kernel. */
ibstab_status sheet_validate_function(const settings *s, ibstab_error *error);
ibstab_status sheet_require_plain_kernel(const settings *s, ibstab_error *error);

/* Fills in SHIFT_COLUMNS. */
void sheet_output_shift(output *out, int dim, const double *shift);

#endif
