/* Periodic tridiagonal systems across the rows of a table, for several columns at once.

   With S the shift by `span` rows, the matrix c + w·(2 − S − S⁻¹) is c/(G·Gᵀ), where
   G = (1 − r)/(1 − r·S⁻¹) is a running mean that decays by r a row, and (1 − r)²/r = c/w. So a
   solve is one running mean down the rows, one up them, and a division by c. */
#ifndef GRID_SMOOTHING_H
#define GRID_SMOOTHING_H

#include <stddef.h>

enum { SMOOTHING_COLUMNS = 16 }; /* enough independent sums to keep the processor busy */

typedef struct {
    int rows, span;
    size_t stride; /* from one row to the next */
    double decay[SMOOTHING_COLUMNS];
} smoothing;

/* The r for a column whose matrix has these c > 0 and w ≥ 0. */
double smoothing_decay(double diagonal, double coupling);

/* Sets `result` to G·Gᵀ·table, and overwrites `table` on the way. The two may be the same. */
void smoothing_apply(const smoothing *s, double *table, double *result);

#endif
