/* IB2d's two laws by which points slip through the fluid, at a velocity S·F. F is the force of
   the latest evaluation, without its weight. */
#ifndef STRUCTURE_SLIP_H
#define STRUCTURE_SLIP_H

#include "structure/forces.h"

/* Porous: S = κ·nnᵀ/|X′|, with the normals at the positions x. The Python version keeps only the
   diagonal. Adds factor·S·F to `sum`. */
void slip_add_porous(const structure *s, const forces *f, const vec *x, double factor, vec *sum);

/* X′ at a row of the porous table, from five rows that are the weight ds apart. */
vec slip_tangent(const structure *s, int row, const vec *x);

/* Poroelastic: S = 1/μc, and F is that of springs and, in MATLAB, non-invariant beams. Adds
   factor·S·F to `sum`. */
void slip_add_poroelastic(const structure *s, const forces *f, double viscosity, double factor,
                          vec *sum);

#endif
