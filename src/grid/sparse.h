/* The projection Π in a large periodic box, to about five digits, and only near the points.

   Πu = u + grad p. Only the pressure needs the whole box, and it is one field in single precision
   where stokes.h transforms two or three in double. All else is done on runs of cells that cover
   the kernels and one cell more. */
#ifndef GRID_SPARSE_H
#define GRID_SPARSE_H

#include "grid/coupling.h"

typedef struct sparse sparse;

/* `field` starts as zero, and stays so away from the points. */
ibstab_status sparse_create(const grid *g, int threads, double *field, sparse **created,
                            ibstab_error *error);
void sparse_destroy(sparse *s);

/* Call after each coupling_place. */
ibstab_status sparse_cover(sparse *s, const coupling *c, int points, ibstab_error *error);

/* Zeroes the field. */
void sparse_clear(const sparse *s);

/* `size` is about that of the field's largest values, so that they fit in single precision. */
void sparse_project(sparse *s, double size);

#endif
