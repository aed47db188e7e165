/* A mesh in its reference configuration X, and at its present positions x. */
#ifndef FEM_MESH_H
#define FEM_MESH_H

#include "base/memory.h"
#include "fem/cell.h"
#include "fem/tensor.h"

enum { MESH_MAX_NODES = 10000000, MESH_MAX_CELLS = 20000000, MESH_MAX_BLOCKS = 4096 };

typedef struct {
    cell_kind kind;
    int block;                 /* its place among the mesh's blocks */
    const int *reference_node; /* for X */
    const int *node;     /* for every field; these differ only where a mesh closes on itself */
    unsigned free_sides; /* a bit for each side of a volume's cell that has no neighbour */
} mesh_cell;

typedef struct {
    int dim; /* of space */
    int nodes, cells;
    vec *reference, *position;
    mesh_cell *cell;
    bool is_deformed; /* x is not just X moved */
    bool is_mirrored; /* det ∂x/∂X is negative throughout */
} fem_mesh;

/* Once the nodes, and each cell's kind, block and reference nodes, are there. Joins nodes that the
   present positions have brought together, finds the free sides, and refuses an inverted cell. */
ibstab_status mesh_finish(fem_mesh *m, pool *memory, ibstab_error *error);

/* All cells have the dimension and the order of this one. */
static inline const cell_type *mesh_type(const fem_mesh *m)
{
    return &cell_types[m->cell[0].kind];
}

/* False for a curve in 2D or a surface in 3D. */
static inline bool mesh_is_volume(const fem_mesh *m)
{
    return mesh_type(m)->dim == m->dim;
}

typedef enum { AT_REFERENCE, AT_PRESENT } configuration;

/* The derivative of X or x by the parent's coordinates, from the shape functions' gradients. For a
   curve or a surface, the column of the missing coordinate is its unit normal. */
tensor mesh_jacobian(const fem_mesh *m, const mesh_cell *c, const vec *gradient,
                     configuration which);

/* At the present positions. In 3D, a quadratic edge is measured through its middle node. */
double mesh_longest_edge(const fem_mesh *m, const mesh_cell *c);

#endif
