/* Skew-symmetric advection, N(u) = ½(u·D)u + ½D·(uu), which conserves energy. */
#ifndef GRID_ADVECTION_H
#define GRID_ADVECTION_H

#include "grid/grid.h"

/* Sets `out` to factor·N(u) for one slab of one component. */
void advection_slab(const grid *g, const double *u, int component, int slab, double factor,
                    double *out);

#endif
