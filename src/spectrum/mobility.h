/* M, the nodes' acceleration per nodal force: JΠJᵀ/(ρ·cell volume) for the points, with the
   kernels fixed, and 1/m for the companions. A mesh has its own maps on either side of that. */
#ifndef SPECTRUM_MOBILITY_H
#define SPECTRUM_MOBILITY_H

#include "grid/bounded.h"
#include "grid/coupling.h"
#include "grid/sparse.h"
#include "grid/stokes.h"
#include "structure/problem.h"

typedef struct {
    pool memory;
    const problem *problem;
    grid box;            /* the problem's grid, or a cropped one */
    const vec *position; /* of the kernels in it */
    int kernels;
    vec *at_kernels; /* for a mesh: the forces there, and then the accelerations */
    int threads;

    /* The box as if periodic, which is all that there is unless one of the next two is in use. */
    coupling *coupling;
    stokes *stokes;
    double *field;

    sparse *sparse;   /* if five digits are enough, and the box has no sides */
    bounded *bounded; /* if it has, with the next three */
    coupling *bounded_coupling;
    double *bounded_field;
    double *viscous_work; /* if the scheme has viscosity in M */
} mobility;

/* `position` is that of the points, and must outlive it. Release it whether or not this succeeds.
 */
ibstab_status mobility_prepare(mobility *m, const problem *p, const grid *box, const vec *position,
                               bool is_rough, int threads, ibstab_error *error);
void mobility_release(mobility *m);

/* After the points have moved. */
ibstab_status mobility_place(mobility *m, ibstab_error *error);

/* The mobility in the criterion, for the problem's scheme at this step. */
void mobility_apply(mobility *m, const vec *force, double dt, vec *acceleration);

/* True if a box with sides could afford only a part of the scheme's viscosity at this step. The
   mobility is then too large, and the critical step too short. */
bool mobility_limits_viscosity(const mobility *m, double dt);

/* Call before mobility_estimate. */
ibstab_status mobility_allow_viscosity(mobility *m, ibstab_error *error);

/* The mobility with ρ − ½·time·μΔ in place of ρ, as in a first midpoint step of that length from
   rest. It takes the box as periodic, and so is an estimate where that has sides. */
void mobility_estimate(mobility *m, const vec *force, double time, vec *acceleration);

/* Forces and accelerations of the fluid itself, at some of its cells. */
typedef struct {
    int count;
    const size_t *cell; /* where each is in a field's first component */
    vec *value;         /* in: the force per volume; out: the acceleration */
} fluid_cells;

/* M without viscosity, for those cells too. The box must be the problem's whole grid. */
void mobility_apply_with_cells(mobility *m, const vec *force, const fluid_cells *cells,
                               vec *acceleration);

#endif
