/* A vector field in single precision on the nodes under the points' kernels, and nowhere else. A
   large body's fits in the cache, where its box does not. */
#ifndef GRID_BAND_H
#define GRID_BAND_H

#include "base/memory.h"
#include "grid/coupling.h"

/* Nodes first…end − 1 of one row. They may pass the row's end, and then stand for those at its
 * start. */
typedef struct {
    int row, first, end;
    size_t offset; /* in each component's values */
} band_run;

typedef struct {
    pool memory;
    grid grid;
    int points, threads;
    int width, span;  /* of a kernel, and of the cube that holds all of a point's */
    band_run *runs;   /* malloc'ed; row after row, slab after slab */
    size_t *row_runs; /* the first run of each row of each slab, and then their number */
    size_t nodes;
    float *spare_row; /* all zero between uses */
    float *value[MAX_DIM];

    /* For each point, in the order of the rows. */
    int *point;
    unsigned *row_start;  /* [span][span]: the offset of each row of its cube */
    unsigned char *shift; /* [axis]: 1 if that axis's own component starts one node in */
    float *weight;        /* [axis][on its own axis][width] */
} band;

/* Release the band whether or not this succeeds. */
ibstab_status band_prepare(band *b, const grid *g, const vec *position, int points, int threads,
                           ibstab_error *error);
void band_release(band *b);

/* Spreading leaves a node that two runs hold with a part of its value in each. This gives both the
 * sum. */
void band_merge_wrapped(const band *b);

/* The field becomes factor·Jᵀ·force, and the velocities factor·J·field. */
void band_spread(const band *b, const vec *force, double factor);
void band_interpolate(const band *b, double factor, vec *velocity);

#endif
