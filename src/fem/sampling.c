#include "fem/sampling.h"

enum { MOST_GAUSS_POINTS = 22 }; /* on an axis */

static int points_per_axis(const fem_mesh *m, const mesh_cell *c, const sampling_plan *plan)
{
    if (plan->per_axis > 0 || plan->family == RULE_NODAL)
        return plan->per_axis;
    const double wanted = ceil(plan->per_length * mesh_longest_edge(m, c));
    const double n = wanted < 3 ? cell_types[c->kind].order + 1 : wanted;
    return (int)(plan->family == RULE_GRID ? fmin(n + 1, RULE_MAX_PER_AXIS)
                                           : fmin(n, MOST_GAUSS_POINTS));
}

/* Counts the patches and their points, and lists them if there is a list. */
static ibstab_status list_patches(sampling *s, rule_set *rules, const sampling_plan *plan,
                                  ibstab_error *error)
{
    s->patches = s->points = 0;
    for (const mesh_cell *c = s->mesh->cell; c < s->mesh->cell + s->mesh->cells; c++) {
        if ((plan->blocks && !plan->blocks[c->block]) || (plan->on_free_sides && !c->free_sides))
            continue;
        if (plan->family == RULE_GRID && cell_types[c->kind].is_simplex)
            return INVALID(error, "this analysis does not cover evenly spaced points (QGRID) on %s",
                           cell_types[c->kind].name);
        rule_key key = {c->kind, plan->family, points_per_axis(s->mesh, c, plan), RULE_WHOLE_CELL};
        for (int side = 0; side < (plan->on_free_sides ? cell_sides(&cell_types[c->kind]) : 1);
             side++) {
            if (plan->on_free_sides && !(c->free_sides >> side & 1))
                continue;
            key.side = plan->on_free_sides ? side : RULE_WHOLE_CELL;
            const rule *r = rule_find(rules, key);
            if (!r)
                return NO_MEMORY(error);
            if (s->patch)
                s->patch[s->patches] = (patch){c, r, s->points};
            s->patches++;
            s->points += r->points;
            if (s->points > SAMPLING_MAX_POINTS)
                return INVALID(error, "a mesh may have at most %d quadrature points",
                               SAMPLING_MAX_POINTS);
        }
    }
    return IBSTAB_OK;
}

/* Nanson's formula: a side's normal times its area is det J·J⁻ᵀ times the parent's. */
static vec side_area(const patch *p, tensor jacobian)
{
    const vec parent = cell_side_normal(&cell_types[p->cell->kind], p->rule->key.side);
    return vec_scale(fabs(tensor_determinant(jacobian)),
                     tensor_apply(tensor_inverse_transpose(jacobian), parent));
}

ibstab_status sampling_make(sampling *s, const fem_mesh *m, rule_set *rules, sampling_plan plan,
                            double bytes_per_point, ibstab_error *error)
{
    *s = (sampling){.mesh = m};
    TRY(list_patches(s, rules, &plan, error));
    TRY(memory_admit(s->points * (bytes_per_point + sizeof(double)), "the mesh's quadrature points",
                     error));
    s->patch = POOL_ARRAY(rules->memory, patch, (size_t)s->patches);
    s->weight = POOL_ARRAY(rules->memory, double, (size_t)s->points);
    if (!s->patch || !s->weight)
        return NO_MEMORY(error);
    TRY(list_patches(s, rules, &plan, error));
    for (const patch *p = s->patch; p < s->patch + s->patches; p++)
        for (int q = 0; q < p->rule->points; q++) {
            const tensor jacobian = sampling_jacobian(s, p, q, AT_REFERENCE);
            const double volume = tensor_determinant(jacobian);
            if (!is_positive(volume))
                return INVALID(error,
                               "element %d is inverted or has collapsed, in the reference mesh",
                               (int)(p->cell - m->cell) + 1);
            s->weight[p->first + q] =
                p->rule->weight[q] *
                (plan.on_free_sides ? vec_length(side_area(p, jacobian)) : volume);
        }
    return IBSTAB_OK;
}

void sampling_evaluate(const sampling *s, const vec *nodal, vec *values)
{
    for (const patch *p = s->patch; p < s->patch + s->patches; p++) {
        const int nodes = p->rule->nodes;
        vec local[CELL_MAX_NODES];
        for (int a = 0; a < nodes; a++)
            local[a] = nodal[p->cell->node[a]];
        for (int q = 0; q < p->rule->points; q++) {
            vec sum = {{0}};
            for (int a = 0; a < nodes; a++)
                sum = vec_step(sum, p->rule->shape[q * nodes + a], local[a]);
            values[p->first + q] = sum;
        }
    }
}

void sampling_integrate(const sampling *s, const vec *values, vec *nodal)
{
    for (const patch *p = s->patch; p < s->patch + s->patches; p++) {
        const int nodes = p->rule->nodes;
        for (int a = 0; a < nodes; a++) {
            vec sum = nodal[p->cell->node[a]];
            for (int q = 0; q < p->rule->points; q++)
                sum = vec_step(sum, s->weight[p->first + q] * p->rule->shape[q * nodes + a],
                               values[p->first + q]);
            nodal[p->cell->node[a]] = sum;
        }
    }
}

vec sampling_normal(const sampling *s, const patch *p, int q, configuration which)
{
    const tensor jacobian = sampling_jacobian(s, p, q, which);
    if (p->rule->key.side != RULE_WHOLE_CELL)
        return vec_unit(side_area(p, jacobian));
    return tensor_transpose(jacobian).row[mesh_type(s->mesh)->dim % MAX_DIM];
}
