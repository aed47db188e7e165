#include "fem/cell.h"

static const vec EDGE[] = {{{-1}}, {{1}}, {{0}}};
static const vec TRI[] = {{{0, 0}}, {{1, 0}}, {{0, 1}}, {{0.5, 0}}, {{0.5, 0.5}}, {{0, 0.5}}};
static const vec QUAD[] = {{{-1, -1}}, {{1, -1}}, {{1, 1}},  {{-1, 1}}, {{0, -1}},
                           {{1, 0}},   {{0, 1}},  {{-1, 0}}, {{0, 0}}};
static const vec TET[] = {{{0, 0, 0}},     {{1, 0, 0}},     {{0, 1, 0}},   {{0, 0, 1}},
                          {{0.5, 0, 0}},   {{0.5, 0.5, 0}}, {{0, 0.5, 0}}, {{0, 0, 0.5}},
                          {{0.5, 0, 0.5}}, {{0, 0.5, 0.5}}};
static const vec HEX[] = {
    {{-1, -1, -1}}, {{1, -1, -1}}, {{1, 1, -1}},  {{-1, 1, -1}}, {{-1, -1, 1}}, {{1, -1, 1}},
    {{1, 1, 1}},    {{-1, 1, 1}},  {{0, -1, -1}}, {{1, 0, -1}},  {{0, 1, -1}},  {{-1, 0, -1}},
    {{-1, -1, 0}},  {{1, -1, 0}},  {{1, 1, 0}},   {{-1, 1, 0}},  {{0, -1, 1}},  {{1, 0, 1}},
    {{0, 1, 1}},    {{-1, 0, 1}},  {{0, 0, 0}},   {{0, 0, -1}},  {{0, 0, 1}},   {{-1, 0, 0}},
    {{1, 0, 0}},    {{0, -1, 0}},  {{0, 1, 0}}};

const cell_type cell_types[CELL_KINDS] = {
    [CELL_EDGE2] = {"EDGE2", 1, 1, 2, 2, false, EDGE},
    [CELL_EDGE3] = {"EDGE3", 1, 2, 3, 2, false, EDGE},
    [CELL_TRI3] = {"TRI3", 2, 1, 3, 3, true, TRI},
    [CELL_TRI6] = {"TRI6", 2, 2, 6, 3, true, TRI},
    [CELL_QUAD4] = {"QUAD4", 2, 1, 4, 4, false, QUAD},
    [CELL_QUAD9] = {"QUAD9", 2, 2, 9, 4, false, QUAD},
    [CELL_TET4] = {"TET4", 3, 1, 4, 4, true, TET},
    [CELL_TET10] = {"TET10", 3, 2, 10, 4, true, TET},
    [CELL_HEX8] = {"HEX8", 3, 1, 8, 8, false, HEX},
    [CELL_HEX27] = {"HEX27", 3, 2, 27, 8, false, HEX},
};

/* A shape function is a product of polynomials, one in each of these coordinates: the cube's own,
   or a simplex's barycentric ones, of which the last is 1 − Σξ. */
static double coordinate(const cell_type *type, vec point, int i)
{
    return i < type->dim ? point.at[i] : 1 - point.at[0] - point.at[1] - point.at[2];
}

static vec coordinate_gradient(const cell_type *type, int i)
{
    vec gradient = {{0}};
    for (int axis = 0; axis < min_int(type->dim, MAX_DIM); axis++)
        gradient.at[axis] = i < type->dim ? axis == i : -1;
    return gradient;
}

typedef struct {
    double value, slope;
} factor;

/* The polynomial in x for a node whose own coordinate is `node`. */
static factor factor_at(const cell_type *type, double node, double x)
{
    if (type->is_simplex && node == 0)
        return (factor){1, 0};
    if (type->is_simplex && type->order == 1)
        return (factor){x, 1};
    if (type->is_simplex)
        return node == 1 ? (factor){x * (2 * x - 1), 4 * x - 1} : (factor){2 * x, 2};
    if (type->order == 1)
        return (factor){(1 + node * x) / 2, node / 2};
    return node == 0 ? (factor){1 - x * x, -2 * x} : (factor){x * (x + node) / 2, x + node / 2};
}

void cell_shapes(const cell_type *type, vec point, double *value, vec *gradient)
{
    for (int a = 0; a < type->nodes; a++) {
        value[a] = 1;
        gradient[a] = (vec){{0}};
        for (int i = 0; i < type->dim + type->is_simplex; i++) {
            const factor f =
                factor_at(type, coordinate(type, type->node[a], i), coordinate(type, point, i));
            gradient[a] = vec_step(vec_scale(f.value, gradient[a]), value[a] * f.slope,
                                   coordinate_gradient(type, i));
            value[a] *= f.value;
        }
    }
}

/* Simpson's rule along each axis of a quadratic cube. A quadratic simplex has libMesh's weights,
   which are positive where the exact ones are not. */
double cell_nodal_weight(const cell_type *type, int node)
{
    const bool is_vertex = node < type->vertices;
    if (type->is_simplex && type->dim == 2)
        return (type->order == 1 ? 1.0 / 3 : is_vertex ? 1.0 / 12 : 1.0 / 4) / 2;
    if (type->is_simplex)
        return (type->order == 1 ? 1.0 / 4 : is_vertex ? 1.0 / 32 : 7.0 / 48) / 6;
    double weight = 1;
    for (int axis = 0; type->order == 2 && axis < type->dim; axis++)
        weight *= type->node[node].at[axis] == 0 ? 4.0 / 3 : 1.0 / 3;
    return weight;
}

/* A cube's sides are the low and the high one of each axis. A simplex's side i is where its
   barycentric coordinate i is 0. */
bool cell_side_has_node(const cell_type *type, int side, int node)
{
    if (type->is_simplex)
        return coordinate(type, type->node[node], side) == 0;
    return type->node[node].at[side / 2] == (side % 2 ? 1 : -1);
}

vec cell_side_point(const cell_type *type, int side, vec point)
{
    const int fixed = type->is_simplex ? min_int(side, type->dim - 1) : side / 2;
    vec whole = {{0}};
    for (int axis = 0, next = 0; axis < min_int(type->dim, MAX_DIM); axis++)
        if (axis != fixed)
            whole.at[axis] = point.at[next++];
    if (!type->is_simplex)
        whole.at[fixed] = side % 2 ? 1 : -1;
    else if (side == type->dim)
        whole.at[fixed] = coordinate(type, whole, side);
    return whole;
}

vec cell_side_normal(const cell_type *type, int side)
{
    if (type->is_simplex)
        return vec_scale(-1, coordinate_gradient(type, side));
    return vec_scale(side % 2 ? 1 : -1, coordinate_gradient(type, side / 2));
}

bool cell_has_edge(const cell_type *type, int a, int b)
{
    const vec apart = vec_sub(type->node[a], type->node[b]);
    return type->is_simplex || vec_dot(apart, apart) == 4;
}
