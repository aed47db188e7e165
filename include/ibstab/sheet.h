/* A flat periodic sheet in a periodic cube, as in Hua and Peskin's paper. See ibstab(3). */
#ifndef IBSTAB_SHEET_H
#define IBSTAB_SHEET_H

#include <ibstab/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ibstab_sheet ibstab_sheet;

/* The paper's N, P, L and rho. It starts with the ib4 kernel, the collocated grid, the least
   stable shift and no force. */
IBSTAB_API ibstab_status ibstab_sheet_create(int dim, int cells, int points_per_cell, double length,
                                             double density, ibstab_sheet **created,
                                             ibstab_error *error);
IBSTAB_API void ibstab_sheet_destroy(ibstab_sheet *handle);

/* A setter that fails changes nothing. */
IBSTAB_API ibstab_status ibstab_sheet_set_scheme(ibstab_sheet *handle, ibstab_kernel kernel,
                                                 ibstab_grid layout, ibstab_error *error);

/* The time stepping, as three weights from 0 to 1. The force is taken at X + predictor dt U; the
   new velocity has the share new_velocity in moving the points, and the share implicit_viscosity in
   the viscous term. All start as 1/2, for which the viscosity does not matter. */
IBSTAB_API ibstab_status ibstab_sheet_set_time_stepping(ibstab_sheet *handle, double predictor,
                                                        double new_velocity,
                                                        double implicit_viscosity, double viscosity,
                                                        ibstab_error *error);

/* F = -(tether - tension L + bending L^2)(X - X0) - damping U, with L the sheet's Laplacian. */
IBSTAB_API ibstab_status ibstab_sheet_set_force(ibstab_sheet *handle, double tether, double tension,
                                                double bending, double damping,
                                                ibstab_error *error);

/* `dim` offsets in mesh widths, the normal last; NULL for the least stable shift. */
IBSTAB_API ibstab_status ibstab_sheet_set_shift(ibstab_sheet *handle, const double *shift,
                                                ibstab_error *error);

IBSTAB_API ibstab_status ibstab_sheet_critical_step(const ibstab_sheet *handle, double *dt,
                                                    ibstab_error *error);

#ifdef __cplusplus
}
#endif

#endif
