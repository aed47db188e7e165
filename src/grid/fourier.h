/* A field goes to Fourier space, is changed there, and comes back, in three sweeps:

       1. each slab is transformed, real to complex;
       2. each line across the slabs is transformed, updated and transformed back, while it is in
          the cache;
       3. each slab is transformed back.

   Slabs that hold no force, or whose velocity nobody reads, skip their sweep. The forward sign is
   −, and nothing is normalised. Threads share out whole slabs and lines, and plans are estimated,
   so the result has the same bits on every run and with any number of threads. */
#ifndef GRID_FOURIER_H
#define GRID_FOURIER_H

#include <complex.h>

#include "grid/grid.h"

typedef struct fourier fourier;

typedef struct {
    const void *context;
    /* Returns a slab of the input, which it may build in `scratch`; NULL if it is all zero. */
    const double *(*source)(const void *context, int component, int slab, double *scratch);
    /* Changes each component's line in place. `mode` is ξ1 + (N1/2 + 1)·ξ2, or ξ1 in 2D. */
    void (*update)(const void *context, size_t mode, double complex *const line[MAX_DIM]);
    double *result;     /* a field; may be the one that `source` reads */
    const bool *wanted; /* which of its slabs to write, or NULL for all */
} fourier_pass;

/* The number of lines. */
static inline size_t fourier_modes(const grid *g)
{
    return (size_t)(g->cells[0] / 2 + 1) * (size_t)grid_rows(g);
}

ibstab_status fourier_create(const grid *g, int threads, fourier **created, ibstab_error *error);
void fourier_destroy(fourier *f);
void fourier_run(fourier *f, const fourier_pass *pass);

#endif
