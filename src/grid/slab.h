/* The transform of one real slab to its rows of N1/2 + 1 waves, and back, both unnormalised. */
#ifndef GRID_SLAB_H
#define GRID_SLAB_H

#include "base/fft.h"
#include "grid/grid.h"

typedef struct {
    int rows, length;
    fftw_plan forward, backward;
    double complex *forward_twiddle, *backward_twiddle;
} slab_transform;

/* Call it within fft_begin_planning. Look at memory->failed afterwards, and release `t` in either
 * case. */
void slab_prepare(slab_transform *t, const grid *g, pool *memory);
void slab_release(slab_transform *t);

/* All arrays start on a cache line, and `scratch` has the size of a slab. Only the backward
   transform destroys its input. */
void slab_forward(const slab_transform *t, const double *slab, double complex *waves,
                  double *scratch);
void slab_backward(const slab_transform *t, double complex *waves, double *slab, double *scratch);

#endif
