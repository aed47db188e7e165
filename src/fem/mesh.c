#include "fem/mesh.h"

#include <stdlib.h>
#include <string.h>

/* Two places are the same if they are within this share of the shortest edge. */
static const double COINCIDENT = 1e-5;

tensor mesh_jacobian(const fem_mesh *m, const mesh_cell *c, const vec *gradient,
                     configuration which)
{
    const cell_type *type = &cell_types[c->kind];
    const vec *x = which == AT_REFERENCE ? m->reference : m->position;
    const int *node = which == AT_REFERENCE ? c->reference_node : c->node;
    tensor tangents = {0}; /* as rows */
    for (int a = 1; a < type->nodes; a++)
        tensor_add_outer(&tangents, gradient[a], vec_sub(x[node[a]], x[node[0]]));
    if (m->dim == 2)
        tangents.row[2] = TENSOR_IDENTITY.row[2];
    if (type->dim < m->dim)
        tangents.row[type->dim] = vec_unit(vec_cross(tangents.row[(type->dim + 1) % MAX_DIM],
                                                     tangents.row[(type->dim + 2) % MAX_DIM]));
    return tensor_transpose(tangents);
}

static double edge_length(const fem_mesh *m, const mesh_cell *c, int a, int b)
{
    const cell_type *type = &cell_types[c->kind];
    const vec from = m->position[c->node[a]];
    const vec to = m->position[c->node[b]];
    const vec middle = vec_scale(0.5, vec_add(type->node[a], type->node[b]));
    for (int k = type->vertices; type->dim == 3 && k < type->nodes; k++)
        if (vec_length(vec_sub(type->node[k], middle)) == 0)
            return vec_length(vec_sub(from, m->position[c->node[k]])) +
                   vec_length(vec_sub(to, m->position[c->node[k]]));
    return vec_length(vec_sub(from, to));
}

double mesh_longest_edge(const fem_mesh *m, const mesh_cell *c)
{
    const cell_type *type = &cell_types[c->kind];
    double longest = 0;
    for (int a = 0; a < type->vertices; a++)
        for (int b = 0; b < a; b++)
            if (cell_has_edge(type, a, b))
                longest = fmax(longest, edge_length(m, c, a, b));
    return longest;
}

/* Something to sort: a node by its distance along a line, or a side by its vertices. */
typedef struct {
    double along;
    int vertex[MAX_DIM];
    int index;
} sorted_item;

static int compare_items(const void *first, const void *second)
{
    const sorted_item *a = first;
    const sorted_item *b = second;
    return a->along != b->along ? (a->along > b->along) - (a->along < b->along)
                                : memcmp(a->vertex, b->vertex, sizeof a->vertex);
}

/* Sets same[i] to the node that stands for node i. No row of a regular mesh is square to the line.
 */
static bool find_joined_nodes(const fem_mesh *m, double reach, sorted_item *order, int *same)
{
    static const vec LINE = {{0.6180339887, 0.4142135624, 0.3183098862}};
    for (int i = 0; i < m->nodes; i++) {
        order[i] = (sorted_item){.along = vec_dot(LINE, m->position[i]), .index = i};
        same[i] = i;
    }
    qsort(order, (size_t)m->nodes, sizeof *order, compare_items);
    bool any = false;
    for (int i = 0; i < m->nodes; i++)
        for (int j = i - 1;
             j >= 0 && i - j < CELL_MAX_NODES && order[i].along - order[j].along <= reach; j--) {
            const int a = order[i].index;
            const int b = order[j].index;
            if (vec_length(vec_sub(m->position[a], m->position[b])) <= reach &&
                vec_length(vec_sub(m->reference[a], m->reference[b])) > reach) {
                same[a] = same[b];
                any = true;
            }
        }
    return any;
}

/* A strip that is bent into a ring is periodic, though its file does not say so. */
static ibstab_status join_nodes(fem_mesh *m, double reach, pool *memory, pool *scratch,
                                ibstab_error *error)
{
    sorted_item *order = POOL_ARRAY(scratch, sorted_item, (size_t)m->nodes);
    int *same = POOL_ARRAY(scratch, int, (size_t)m->nodes);
    if (!order || !same)
        return NO_MEMORY(error);
    if (!find_joined_nodes(m, reach, order, same))
        return IBSTAB_OK;
    const int most = mesh_type(m)->dim == 3 ? CELL_MAX_NODES : cell_types[CELL_QUAD9].nodes;
    int *joined = POOL_ARRAY(memory, int, (size_t)m->cells *most);
    for (mesh_cell *c = m->cell; joined && c < m->cell + m->cells; c++, joined += most) {
        for (int a = 0; a < cell_types[c->kind].nodes; a++)
            joined[a] = same[c->reference_node[a]];
        c->node = joined;
    }
    return memory->failed ? NO_MEMORY(error) : IBSTAB_OK;
}

/* A side is known by its three lowest vertices. */
static sorted_item describe_side(const mesh_cell *c, int side, int index)
{
    const cell_type *type = &cell_types[c->kind];
    sorted_item item = {.vertex = {MESH_MAX_NODES, MESH_MAX_NODES, MESH_MAX_NODES}, .index = index};
    for (int a = 0; a < type->vertices; a++)
        for (int k = 0, node = c->node[a]; k < MAX_DIM && cell_side_has_node(type, side, a); k++) {
            const int higher = max_int(node, item.vertex[k]);
            item.vertex[k] = min_int(node, item.vertex[k]);
            node = higher;
        }
    return item;
}

static ibstab_status find_free_sides(fem_mesh *m, pool *scratch, ibstab_error *error)
{
    enum { MOST_SIDES = 2 * MAX_DIM };
    sorted_item *sides = POOL_ARRAY(scratch, sorted_item, (size_t)m->cells * MOST_SIDES);
    if (!sides)
        return NO_MEMORY(error);
    size_t count = 0;
    for (int i = 0; i < m->cells; i++)
        for (int side = 0; side < cell_sides(&cell_types[m->cell[i].kind]); side++)
            sides[count++] = describe_side(&m->cell[i], side, MOST_SIDES * i + side);
    qsort(sides, count, sizeof *sides, compare_items);
    for (size_t k = 0; k < count; k++)
        if ((k == 0 || compare_items(&sides[k - 1], &sides[k]) != 0) &&
            (k + 1 == count || compare_items(&sides[k], &sides[k + 1]) != 0))
            m->cell[sides[k].index / MOST_SIDES].free_sides |= 1U << sides[k].index % MOST_SIDES;
    return IBSTAB_OK;
}

/* Tries each cell between its centre and each vertex, about where the Gauss points are. A mapping
   may mirror the whole mesh, so the present Jacobians need only agree with the first. */
static ibstab_status check_cell(fem_mesh *m, int index, ibstab_error *error)
{
    const mesh_cell *c = &m->cell[index];
    const cell_type *type = &cell_types[c->kind];
    if (type->dim != mesh_type(m)->dim || type->order != mesh_type(m)->order)
        return INVALID(error,
                       "it mixes %s with %s, and a part must have one dimension and one order",
                       mesh_type(m)->name, type->name);
    const double centre = type->is_simplex ? 1.0 / (type->dim + 1) : 0;
    for (int a = 0; a < type->vertices; a++) {
        double shape[CELL_MAX_NODES];
        vec gradient[CELL_MAX_NODES];
        vec point = {{0}};
        for (int axis = 0; axis < min_int(type->dim, MAX_DIM); axis++)
            point.at[axis] = 0.6 * type->node[a].at[axis] + 0.4 * centre;
        cell_shapes(type, point, shape, gradient);
        const double reference = tensor_determinant(mesh_jacobian(m, c, gradient, AT_REFERENCE));
        const double present = tensor_determinant(mesh_jacobian(m, c, gradient, AT_PRESENT));
        m->is_mirrored |= index == 0 && a == 0 && present < 0;
        if (!is_positive(reference) || !is_positive(m->is_mirrored ? -present : present))
            return INVALID(error, "element %d is inverted or has collapsed, %s",
                           is_positive(reference) && index == 1 && m->is_mirrored ? 1 : index + 1,
                           is_positive(reference) ? "at this frame's positions"
                                                  : "in the reference mesh");
    }
    return IBSTAB_OK;
}

ibstab_status mesh_finish(fem_mesh *m, pool *memory, ibstab_error *error)
{
    double shortest = HUGE_VAL;
    for (int i = 0; i < m->cells; i++) {
        m->cell[i].node = m->cell[i].reference_node;
        TRY(check_cell(m, i, error));
        shortest = fmin(shortest, mesh_longest_edge(m, &m->cell[i]));
    }
    const double reach = COINCIDENT * shortest;
    const vec shift = vec_sub(m->position[0], m->reference[0]);
    for (int i = 0; i < m->nodes; i++)
        m->is_deformed |=
            vec_length(vec_sub(vec_sub(m->position[i], m->reference[i]), shift)) > reach;
    pool scratch = {0};
    ibstab_status status =
        m->is_deformed ? join_nodes(m, reach, memory, &scratch, error) : IBSTAB_OK;
    if (status == IBSTAB_OK && mesh_is_volume(m))
        status = find_free_sides(m, &scratch, error);
    pool_release(&scratch);
    return status;
}
