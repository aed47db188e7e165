/* Solves −div grad p = r in a periodic box, in single precision, with the grid's own differences.
 */
#ifndef GRID_POISSON_H
#define GRID_POISSON_H

#include "grid/grid.h"

typedef struct poisson poisson;

ibstab_status poisson_create(const grid *g, int threads, poisson **created, ibstab_error *error);
void poisson_destroy(poisson *p);

/* One row of r before the solve, and of p after it. Lengths are in units of the last mesh width. */
float *poisson_row(const poisson *p, int slab, int row);

/* `in_use` has a flag for each row of each slab. The first call zeroes those rows. In the second,
   the others count as zero, and get no solution. */
void poisson_clear(poisson *p, const bool *in_use);
void poisson_solve(poisson *p, const bool *in_use);

#endif
