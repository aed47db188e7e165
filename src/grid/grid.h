/* The grid, and how a vector field on it is stored.

   A slab is the cells that share their last index: a plane in 3D, a row in 2D. A field holds the
   slabs of component 0, then those of component 1, and so on. Within a slab, x varies fastest. */
#ifndef GRID_GRID_H
#define GRID_GRID_H

#include "base/memory.h"
#include "base/vec.h"
#include "kernel/kernel.h"

enum { GRID_MAX_CELLS = 65536 }; /* along one axis */

/* A physical side gives each component's velocity, or else its traction. */
typedef struct {
    bool gives_velocity[MAX_DIM];
} side_kind;

typedef struct {
    int dim;
    int cells[MAX_DIM];
    double width[MAX_DIM];
    vec origin; /* where whole mesh widths are counted from */
    ibstab_grid layout;
    ibstab_kernel kernel;

    /* An axis is periodic unless it has sides. Only bounded.h heeds them. */
    bool has_sides[MAX_DIM];
    side_kind side[MAX_DIM][2];
} grid;

/* Indexed by ibstab_grid, and ended by NULL. */
extern const char *const grid_layout_names[];

static inline bool grid_has_sides(const grid *g)
{
    return g->has_sides[0] || g->has_sides[1] || g->has_sides[2];
}

/* Where the low side is, in cells from the origin. Collocated velocities lie at the cells' centres.
 */
static inline double grid_low_side(const grid *g)
{
    return g->layout == IBSTAB_COLLOCATED ? -0.5 : 0;
}

static inline int grid_slabs(const grid *g)
{
    return g->cells[g->dim - 1];
}

/* The rows in one slab. */
static inline int grid_rows(const grid *g)
{
    return g->dim == 3 ? g->cells[1] : 1;
}

static inline size_t grid_slab_size(const grid *g)
{
    return (size_t)g->cells[0] * (size_t)grid_rows(g);
}

/* Slabs start on cache lines, and an odd number of lines apart so that they spread over the
   cache's sets. */
static inline size_t grid_slab_stride(const grid *g)
{
    return ((grid_slab_size(g) + 7) / 8 | 1) * 8;
}

static inline size_t grid_slab_offset(const grid *g, int component, int slab)
{
    return ((size_t)component * (size_t)grid_slabs(g) + (size_t)slab) * grid_slab_stride(g);
}

/* The doubles in a field, padding included. The padding stays zero. */
static inline size_t grid_field_size(const grid *g)
{
    return grid_slab_offset(g, g->dim, 0);
}

static inline size_t grid_cell_count(const grid *g)
{
    return grid_slab_size(g) * (size_t)grid_slabs(g);
}

/* Where the value at `cell` is in a field. The cell's indices may lie outside the box. */
size_t grid_index(const grid *g, int component, const int cell[MAX_DIM]);

/* The indices of the n-th cell, with x varying fastest. */
void grid_cell(const grid *g, size_t n, int cell[MAX_DIM]);

/* Where a component's value at `cell` lies in space. */
vec grid_position(const grid *g, int component, const int cell[MAX_DIM]);

/* The same for the value at `offset` in the first component of a field. */
vec grid_position_at(const grid *g, size_t offset);

double grid_cell_volume(const grid *g);

static inline double grid_least_width(const grid *g)
{
    return fmin(fmin(g->width[0], g->width[1]), g->width[g->dim - 1]);
}

/* The length of a displacement, in mesh widths. */
double grid_length_in_cells(const grid *g, vec displacement);

/* The threads worth using on this grid, of `wanted`; 0 stands for all cores. */
int grid_threads(const grid *g, int wanted);

/* Refuses if `fields` fields and `other_bytes` cannot fit in memory. */
ibstab_status grid_admit(const grid *g, int fields, double other_bytes, ibstab_error *error);

/* "64 x 64 x 32" */
typedef struct {
    char text[48];
} grid_label;
grid_label grid_describe(const grid *g);

#endif
