/* The stability limit of a sheet: the criterion of base/scheme.h, by Fourier analysis. */
#ifndef PLANAR_PLANAR_H
#define PLANAR_PLANAR_H

#include "sheet/sheet.h"

typedef struct {
    double dt;
    int xi[2];                /* the wavenumber that goes unstable first */
    double shift[MAX_DIM];    /* the given shift, or the least stable one */
    double share[TERM_COUNT]; /* each term's part in the limit; with damping_share they sum to 1 */
    double damping_share;
    double viscous_share;  /* −d ln M/d ln μ */
    bool is_viscous_limit; /* explicit viscosity fails before the forces do */
    double c[TERM_COUNT];  /* C at that wavenumber, as if the term acted alone */
} planar_limit;

ibstab_status planar_critical_step(const sheet *s, planar_limit *limit, ibstab_error *error);

/* How much of `term` can be added to the sheet before dt is critical. Negative if the sheet is
   unstable at dt as it is. */
ibstab_status planar_stiffness_room(const sheet *s, sheet_term term, double dt, double *room,
                                    ibstab_error *error);

/* For a scheme whose force is late: the step at which a disturbance gains the factor `gain` within
   `duration`. It is infinite for any other scheme. */
ibstab_status planar_late_force_step(const sheet *s, double gain, double duration, double *dt,
                                     ibstab_error *error);

/* The local exponents in dt ∝ hᵃ, at a fixed P, and dt ∝ stiffnessᵇ. */
double planar_mesh_exponent(const planar_limit *limit);
double planar_stiffness_exponent(const planar_limit *limit, sheet_term term);

/* The paper's C for an eigenvalue of mode.h: it leaves 4P² out of the Laplacian. */
double planar_paper_c(const sheet *s, sheet_term term, double eigenvalue);

#endif
