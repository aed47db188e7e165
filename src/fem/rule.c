#include "fem/rule.h"

#include <gsl/gsl_integration.h>

typedef struct {
    double point[RULE_MAX_PER_AXIS], weight[RULE_MAX_PER_AXIS];
} line_rule;

/* From −1 to 1 on a cube. On a simplex from 0 to 1, with the weight function (1 − x)^power. */
static bool make_line_rule(rule_key key, int power, line_rule *line)
{
    const bool is_simplex = cell_types[key.kind].is_simplex;
    const int n = key.per_axis;
    gsl_integration_fixed_workspace *gauss = gsl_integration_fixed_alloc(
        gsl_integration_fixed_jacobi, (size_t)n, is_simplex ? 0 : -1, 1, is_simplex ? power : 0, 0);
    if (!gauss)
        return false;
    for (int i = 0; i < n; i++) {
        line->point[i] =
            key.family == RULE_GRID ? (2.0 * i + 1) / n - 1 : gsl_integration_fixed_nodes(gauss)[i];
        line->weight[i] =
            key.family == RULE_GRID ? 2.0 / n : gsl_integration_fixed_weights(gauss)[i];
    }
    gsl_integration_fixed_free(gauss);
    return true;
}

/* A simplex's coordinate is the cube's, times what the earlier ones have left. */
static vec product_point(const rule *r, const line_rule *lines, int dim, int index, double *weight)
{
    const cell_type *type = &cell_types[r->key.kind];
    vec point = {{0}};
    double left = 1;
    *weight = 1;
    for (int axis = 0; axis < dim; axis++, index /= r->key.per_axis) {
        point.at[axis] = left * lines[axis].point[index % r->key.per_axis];
        *weight *= lines[axis].weight[index % r->key.per_axis];
        left -= type->is_simplex ? point.at[axis] : 0;
    }
    return r->key.side == RULE_WHOLE_CELL ? point : cell_side_point(type, r->key.side, point);
}

static bool fill(rule *r, pool *memory)
{
    const cell_type *type = &cell_types[r->key.kind];
    const bool is_nodal = r->key.family == RULE_NODAL;
    const int dim = min_int(type->dim - (r->key.side != RULE_WHOLE_CELL), MAX_DIM);
    line_rule lines[MAX_DIM] = {0};
    r->nodes = type->nodes;
    r->points = is_nodal ? type->nodes : 1;
    for (int axis = 0; axis < dim && !is_nodal; axis++) {
        r->points *= r->key.per_axis;
        if (!make_line_rule(r->key, dim - 1 - axis, &lines[axis]))
            return false;
    }
    r->weight = POOL_ARRAY(memory, double, (size_t)r->points);
    r->shape = POOL_ARRAY(memory, double, (size_t)(r->points * r->nodes));
    r->gradient = POOL_ARRAY(memory, vec, (size_t)(r->points * r->nodes));
    for (int q = 0; q < r->points && !memory->failed; q++) {
        const vec point = is_nodal ? type->node[q] : product_point(r, lines, dim, q, &r->weight[q]);
        if (is_nodal)
            r->weight[q] = cell_nodal_weight(type, q);
        cell_shapes(type, point, r->shape + q * r->nodes, r->gradient + q * r->nodes);
    }
    return !memory->failed;
}

const rule *rule_find(rule_set *rules, rule_key key)
{
    for (const rule *r = rules->newest; r; r = r->older)
        if (r->key.kind == key.kind && r->key.family == key.family &&
            r->key.per_axis == key.per_axis && r->key.side == key.side)
            return r;
    rule *made = POOL_ARRAY(rules->memory, rule, 1);
    if (!made)
        return NULL;
    *made = (rule){.key = key, .older = rules->newest};
    return fill(made, rules->memory) ? rules->newest = made : NULL;
}
