/* M, the nodes' acceleration per nodal force: JΠJᵀ/(ρ·cell volume) for the points, with the
   kernels fixed, and 1/m for the companions. */
#ifndef SPECTRUM_MOBILITY_H
#define SPECTRUM_MOBILITY_H

#include "grid/coupling.h"
#include "grid/stokes.h"
#include "structure/problem.h"

typedef struct {
    pool memory;
    const problem *problem;
    grid box; /* the problem's grid, or a cropped one */
    coupling *coupling;
    stokes *stokes;
    double *field;
} mobility;

/* Places the kernels at the problem's points. Release it whether or not this succeeds. */
ibstab_status mobility_prepare(mobility *m, const problem *p, const grid *box, int threads,
                               ibstab_error *error);
void mobility_release(mobility *m);

/* With dt > 0, viscosity acts as in the first step of that length from rest. */
void mobility_apply(mobility *m, const vec *force, double dt, vec *acceleration);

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
