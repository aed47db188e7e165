/* JΠJᵀ in a large periodic box, to about five digits.

   Πu = u + grad p. Only the pressure needs the whole box, and it is one field in single precision
   where stokes.h transforms two or three in double. */
#ifndef GRID_SPARSE_H
#define GRID_SPARSE_H

#include "grid/grid.h"

typedef struct sparse sparse;

enum { SPARSE_BYTES_PER_CELL = 6 }; /* besides what each point takes */

ibstab_status sparse_create(const grid *g, int threads, sparse **created, ibstab_error *error);
void sparse_destroy(sparse *s);

ibstab_status sparse_place(sparse *s, const vec *position, int points, ibstab_error *error);

/* velocity = factor·JΠJᵀ·force */
void sparse_apply(sparse *s, const vec *force, double factor, vec *velocity);

#endif
