/* The advection term N on the collocated grid in 2D, one row of both components at a time. */
#ifndef GRID_ADVECTION_2D_H
#define GRID_ADVECTION_2D_H

#include "grid/grid.h"

typedef enum {
    ADVECTION_SKEW_SYMMETRIC, /* the paper's, as in advection.h */
    ADVECTION_IB2D_OLD,       /* IB2d's until February 2024 */
    ADVECTION_IB2D_NEW        /* IB2d's since then */
} advection_form;

typedef struct {
    advection_form form;
    const double *velocity; /* the stage's field */
    const double *start;    /* uⁿ, which is the same field in the first stage */
    double factor;
} advection_job;

/* out = base + factor·N, where each of `base` and `out` is one row of both components. */
void advection_2d_row(const grid *g, const advection_job *job, int row, const double *const base[2],
                      double *const out[2]);

#endif
