/* The kinds of Lagrange element, here called cells, and their shape functions. A parent cell is the
   cube from −1 to 1, or the simplex with its corners at 0 and 1. Nodes are in the order of Exodus.
 */
#ifndef FEM_CELL_H
#define FEM_CELL_H

#include "base/vec.h"

typedef enum {
    CELL_EDGE2,
    CELL_EDGE3,
    CELL_TRI3,
    CELL_TRI6,
    CELL_QUAD4,
    CELL_QUAD9,
    CELL_TET4,
    CELL_TET10,
    CELL_HEX8,
    CELL_HEX27,
    CELL_KINDS
} cell_kind;

enum { CELL_MAX_NODES = 27 };

typedef struct {
    const char *name;
    int dim, order, nodes;
    int vertices; /* the first nodes */
    bool is_simplex;
    const vec *node; /* where each is in the parent cell */
} cell_type;

extern const cell_type cell_types[CELL_KINDS];

/* Each node's shape function at a point of the parent cell, and its gradient there. */
void cell_shapes(const cell_type *type, vec point, double *value, vec *gradient);

/* A node's weight in the nodal rule, by which a mass matrix is lumped. */
double cell_nodal_weight(const cell_type *type, int node);

static inline int cell_sides(const cell_type *type)
{
    return type->is_simplex ? type->dim + 1 : 2 * type->dim;
}

bool cell_side_has_node(const cell_type *type, int side, int node);

/* A point of a side's own parent cell, as a point of the whole. */
vec cell_side_point(const cell_type *type, int side, vec point);

/* The outward normal, times the side's area over that of its own parent cell. */
vec cell_side_normal(const cell_type *type, int side);

/* True if two vertices are the ends of an edge. */
bool cell_has_edge(const cell_type *type, int a, int b);

#endif
