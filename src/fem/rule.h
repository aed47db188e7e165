/* Quadrature rules on a parent cell or on one of its sides, with the shape functions at their
   points. */
#ifndef FEM_RULE_H
#define FEM_RULE_H

#include "base/memory.h"
#include "fem/cell.h"

typedef enum {
    RULE_GAUSS, /* on a simplex, the product rule of a cube that is collapsed onto it */
    RULE_GRID,  /* evenly spaced; for cubes only */
    RULE_NODAL
} rule_family;

enum { RULE_WHOLE_CELL = -1, RULE_MAX_PER_AXIS = 44 };

typedef struct {
    cell_kind kind;
    rule_family family;
    int per_axis; /* points; not for the nodal rule */
    int side;     /* or RULE_WHOLE_CELL */
} rule_key;

typedef struct rule {
    rule_key key;
    int points, nodes;
    double *weight;
    double *shape; /* [point][node] */
    vec *gradient; /* [point][node], by the parent's coordinates */
    const struct rule *older;
} rule;

/* The rules that have been made so far. Start `newest` as NULL. */
typedef struct {
    pool *memory;
    const rule *newest;
} rule_set;

/* NULL if memory has run out. */
const rule *rule_find(rule_set *rules, rule_key key);

/* The points on each axis of a Gauss rule that is exact up to this degree. */
static inline int rule_points_for_order(int order)
{
    return order / 2 + 1;
}

#endif
