/* Between points and the grid: interpolation J, with the weights Πφ, and spreading Jᵀ/volume. */
#ifndef GRID_COUPLING_H
#define GRID_COUPLING_H

#include "grid/grid.h"

/* A point must lie within this many cells of the origin. */
enum { COUPLING_REACH = 1000000000 };

typedef struct coupling coupling;

ibstab_status coupling_create(const grid *g, int points, int threads, coupling **created,
                              ibstab_error *error);
void coupling_destroy(coupling *c);

/* Gives each point an ibstab_kernel of its own, none of them wider than the grid's. The array must
   outlive the coupling, and NULL stands for the grid's kernel. */
void coupling_set_kernels(coupling *c, const unsigned char *kernel);

/* Centres the kernels on the points. A point out of reach, as in a run that has blown up, is put
   at the origin. */
void coupling_place(coupling *c, const vec *position);

/* Which slabs the kernels touch. Nothing else of a field is read or written. */
const bool *coupling_slabs(const coupling *c);

/* Overwrites the touched slabs with the force density. */
void coupling_spread(const coupling *c, const vec *force, double *field);

/* Zeroes the other slabs, so that the whole field is that density. */
void coupling_clear_untouched(const coupling *c, double *field);

/* One component's kernel along one axis. Along its own axis it starts at the same node as along
   another component's, or at the one after. */
typedef struct {
    int first;            /* node, within the box */
    const double *weight; /* as many as the kernel is wide */
} coupling_stencil;
coupling_stencil coupling_stencil_of(const coupling *c, int point, int component, int axis);

void coupling_interpolate(const coupling *c, const double *field, vec *velocity);

/* About how much memory a point takes. */
enum { COUPLING_BYTES_PER_POINT = 2 * MAX_DIM * (KERNEL_MAX_WIDTH + 1) * 8 };

#endif
