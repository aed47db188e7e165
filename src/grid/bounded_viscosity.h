/* Implicit viscosity in a box with sides: u − ν·ΠΔu = g, for a projected field g.

   Beside a no-slip wall Π and Δ do not commute, so no transform solves this. Chebyshev's iteration
   does, and its result is linear in g, as a search for eigenvalues needs. */
#ifndef GRID_BOUNDED_VISCOSITY_H
#define GRID_BOUNDED_VISCOSITY_H

#include "grid/bounded.h"

enum { BOUNDED_VISCOSITY_FIELDS = 3 };

/* The iteration slows as ν grows, and this is the most that it takes on. */
double bounded_viscosity_limit(const grid *storage);

/* Replaces g with u. `work` has room for BOUNDED_VISCOSITY_FIELDS fields, and ν > 0. */
void bounded_viscosity_solve(bounded *b, const grid *storage, double nu, double *field,
                             double *work);

#endif
