/* IB2d's advection, on a collocated 2D grid. Both of its versions depart from the skew-symmetric
   form in the same ways, which cost it the second order and the conservation of energy. */
#ifndef GRID_IB2D_ADVECTION_H
#define GRID_IB2D_ADVECTION_H

#include "grid/grid.h"

/* Sets `out` to factor·N for one row of one component. `start` is uⁿ. `stage` is the same field in
   the first stage, and uⁿ⁺½ in the second. */
void ib2d_advection_row(const grid *g, const double *start, const double *stage, int component,
                        int row, double factor, double *out);

#endif
