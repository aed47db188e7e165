/* The load on node i is  −∫ P·∇φᵢ dX + ∫ b·φᵢ dX + ∮ t·φᵢ dA,  where the tethers give b and t.

   If forces are split, t and the free sides' traction −P·N leave the load, and act directly. */
#include "fem/parts.h"

typedef enum {
    STRESS_INSIDE,   /* −∫ P·∇φᵢ dX */
    STRESS_ON_SIDES, /* +∮ P·N·φᵢ dA */
    STRESS_DIRECT,   /* −P·N·dA, at each point */
    STRESS_PLACES
} stress_place;

typedef struct {
    tensor parent_gradient; /* ∂ξ/∂X */
    tensor f;
} stress_point;

typedef struct {
    force_term term;
    const stress_law *law;
    double pressure;
    sampling sampling[STRESS_PLACES];
    stress_point *point[STRESS_PLACES];
    int first_direct;
} stress_term;

/* δP for the displacement dx, or else P itself. */
static tensor stress_at(const stress_term *t, const stress_point *point, const vec *gradient,
                        int nodes, const vec *dx)
{
    if (!dx)
        return t->law->stress(&point->f, t->pressure);
    tensor change = {0};
    for (int a = 0; a < nodes; a++)
        tensor_add_outer(&change, dx[a], gradient[a]);
    const tensor df = tensor_product(change, point->parent_gradient);
    return t->law->tangent(&point->f, &df, t->pressure);
}

static void add_patch(const stress_term *t, stress_place place, const patch *p, double modulus,
                      const vec *dx, vec *force)
{
    const sampling *s = &t->sampling[place];
    const int nodes = p->rule->nodes;
    vec moved[CELL_MAX_NODES];
    vec *load = force + t->term.first;
    for (int a = 0; dx && a < nodes; a++)
        moved[a] = dx[t->term.first + p->cell->node[a]];
    for (int q = 0; q < p->rule->points; q++) {
        const stress_point *point = &t->point[place][p->first + q];
        const vec *gradient = p->rule->gradient + q * nodes;
        const tensor stress = tensor_scale(-modulus * s->weight[p->first + q],
                                           stress_at(t, point, gradient, nodes, dx ? moved : NULL));
        if (place == STRESS_INSIDE) {
            const tensor by_parent =
                tensor_product(stress, tensor_transpose(point->parent_gradient));
            for (int a = 0; a < nodes; a++)
                load[p->cell->node[a]] =
                    vec_add(load[p->cell->node[a]], tensor_apply(by_parent, gradient[a]));
            continue;
        }
        const vec traction = tensor_apply(stress, sampling_normal(s, p, q, AT_REFERENCE));
        for (int a = 0; place == STRESS_ON_SIDES && a < nodes; a++)
            load[p->cell->node[a]] =
                vec_step(load[p->cell->node[a]], -p->rule->shape[q * nodes + a], traction);
        if (place == STRESS_DIRECT)
            force[t->first_direct + p->first + q] =
                vec_add(force[t->first_direct + p->first + q], traction);
    }
}

static void add_stress(void *context, double modulus, double damping, const vec *dx, const vec *v,
                       vec *force)
{
    (void)damping, (void)v;
    const stress_term *t = context;
    for (stress_place place = 0; place < STRESS_PLACES && modulus != 0; place++)
        for (int i = 0; i < t->sampling[place].patches; i++)
            add_patch(t, place, &t->sampling[place].patch[i], modulus, dx, force);
}

static void add_prestress(void *context, double modulus, vec *force)
{
    add_stress(context, modulus, 0, NULL, NULL, force);
}

static ibstab_status linearise(stress_term *t, stress_place place, pool *memory,
                               ibstab_error *error)
{
    const sampling *s = &t->sampling[place];
    stress_point *point = t->point[place] = POOL_ARRAY(memory, stress_point, (size_t)s->points);
    if (!point)
        return NO_MEMORY(error);
    for (const patch *p = s->patch; p < s->patch + s->patches; p++)
        for (int q = 0; q < p->rule->points; q++, point++) {
            point->parent_gradient = tensor_transpose(
                tensor_inverse_transpose(sampling_jacobian(s, p, q, AT_REFERENCE)));
            point->f =
                tensor_product(sampling_jacobian(s, p, q, AT_PRESENT), point->parent_gradient);
            const bool may_mirror = s->mesh->is_mirrored && !t->law->needs_positive_volume;
            if (!is_positive(tensor_determinant(point->f) * (may_mirror ? -1 : 1)))
                return INVALID(error,
                               "element %d is inverted or has collapsed, at this frame's positions",
                               (int)(p->cell - s->mesh->cell) + 1);
        }
    return IBSTAB_OK;
}

static sampling_plan force_plan(const fem_part *part, const fem_term *term)
{
    const int order = term->order ? term->order : 2 * mesh_type(part->mesh)->order + 1;
    return (sampling_plan){
        .family = RULE_GAUSS, .per_axis = rule_points_for_order(order), .blocks = term->blocks};
}

/* IBAMR takes Gauss points on the sides even where it couples the volume at its nodes. */
static sampling_plan split_plan(const fem_body *body, const fem_term *term)
{
    sampling_plan plan = fem_coupling_plan(body, &body->newest->coupling.spreading);
    plan.family = plan.family == RULE_NODAL ? RULE_GAUSS : plan.family;
    plan.on_free_sides = true;
    plan.blocks = term->blocks;
    return plan;
}

static bool has_constant_strain(const fem_mesh *m)
{
    for (int i = 0; i < m->cells; i++)
        if (m->cell[i].kind != CELL_TRI3 && m->cell[i].kind != CELL_TET4)
            return false;
    return true;
}

static ibstab_status make_stress(fem_body *body, const fem_term *term, force_term **made,
                                 ibstab_error *error)
{
    const fem_part *part = body->newest;
    const fem_mesh *m = part->mesh;
    stress_term *t = POOL_ARRAY(body->rules.memory, stress_term, 1);
    if (!t)
        return NO_MEMORY(error);
    const bool is_bulk = term->element.kind == ELEMENT_BULK;
    const bool has_pressure = !is_bulk && term->material == MATERIAL_NEO_HOOKEAN;
    *t = (stress_term){
        .term = {.add_linear = add_stress,
                 .add_load =
                     m->is_deformed || (has_pressure && term->pressure != 1) ? add_prestress : NULL,
                 .context = t,
                 .is_non_negative =
                     has_pressure
                         ? term->pressure == 0 || (!m->is_deformed && fabs(term->pressure) <= 1)
                         : !m->is_deformed},
        .law = is_bulk ? &materials[term->material].bulk : &materials[term->material].shear,
        .pressure = term->pressure};
    *made = &t->term;
    sampling_plan plan = force_plan(part, term);
    plan.per_axis = has_constant_strain(m) ? 1 : plan.per_axis;
    TRY(sampling_make(&t->sampling[STRESS_INSIDE], m, &body->rules, plan, sizeof(stress_point),
                      error));
    if (part->coupling.splits_forces) {
        const direct_points *direct = NULL;
        plan.on_free_sides = true;
        TRY(sampling_make(&t->sampling[STRESS_ON_SIDES], m, &body->rules, plan,
                          sizeof(stress_point), error));
        TRY(fem_add_direct_points(body, split_plan(body, term), &direct, error));
        t->sampling[STRESS_DIRECT] = direct->sampling;
        t->first_direct = direct->first;
    }
    for (stress_place place = 0; place < STRESS_PLACES; place++)
        TRY(linearise(t, place, body->rules.memory, error));
    return IBSTAB_OK;
}

/* The force density −κ·δx − η·U, or with U's normal part in place of U. */
typedef struct {
    force_term term;
    sampling sampling;
    const direct_points *direct; /* or NULL */
    vec *normal;                 /* at each point, or NULL */
    vec *nodal, *density;        /* scratch */
} tether_term;

static void add_tether(void *context, double stiffness, double damping, const vec *dx, const vec *v,
                       vec *force)
{
    const tether_term *t = context;
    const int first = t->term.first;
    if (stiffness == 0 && !v)
        return;
    for (int i = 0; i < t->term.count; i++)
        t->nodal[i] =
            vec_step(vec_scale(-stiffness, dx[first + i]), -damping, v ? v[first + i] : (vec){{0}});
    sampling_evaluate(&t->sampling, t->nodal, t->density);
    for (int q = 0; t->normal && q < t->sampling.points; q++)
        t->density[q] = vec_scale(vec_dot(t->density[q], t->normal[q]), t->normal[q]);
    if (!t->direct)
        sampling_integrate(&t->sampling, t->density, force + first);
    for (int q = 0; t->direct && q < t->sampling.points; q++)
        force[t->direct->first + q] =
            vec_step(force[t->direct->first + q], t->sampling.weight[q], t->density[q]);
}

static ibstab_status make_tether(fem_body *body, const fem_term *term, force_term **made,
                                 ibstab_error *error)
{
    const fem_part *part = body->newest;
    pool *memory = body->rules.memory;
    tether_term *t = POOL_ARRAY(memory, tether_term, 1);
    if (!t)
        return NO_MEMORY(error);
    t->term = (force_term){.add_linear = add_tether, .context = t, .is_non_negative = true};
    *made = &t->term;
    sampling_plan plan = force_plan(part, term);
    plan.on_free_sides = term->element.kind == ELEMENT_SURFACE && mesh_is_volume(part->mesh);
    if (part->coupling.uses_jumps || (plan.on_free_sides && part->coupling.splits_forces)) {
        TRY(fem_add_direct_points(body, plan.on_free_sides ? split_plan(body, term) : plan,
                                  &t->direct, error));
        t->sampling = t->direct->sampling;
    } else {
        TRY(sampling_make(&t->sampling, part->mesh, &body->rules, plan, sizeof(vec), error));
    }
    const sampling *s = &t->sampling;
    t->nodal = POOL_ARRAY(memory, vec, (size_t)part->mesh->nodes);
    t->density = POOL_ARRAY(memory, vec, (size_t)s->points);
    t->normal = term->is_normal ? POOL_ARRAY(memory, vec, (size_t)s->points) : NULL;
    for (const patch *p = s->patch; t->normal && p < s->patch + s->patches; p++)
        for (int q = 0; q < p->rule->points; q++)
            t->normal[p->first + q] = sampling_normal(s, p, q, AT_PRESENT);
    return memory->failed ? NO_MEMORY(error) : IBSTAB_OK;
}

ibstab_status fem_add_term(fem_body *body, const fem_term *term, ibstab_error *error)
{
    const fem_part *part = body->newest;
    const bool is_stress =
        term->element.kind == ELEMENT_SHEAR || term->element.kind == ELEMENT_BULK;
    force_term *made = NULL;
    TRY((is_stress ? make_stress : make_tether)(body, term, &made, error));
    made->part = term->name;
    made->first = part->first;
    made->count = part->mesh->nodes;
    made->is_symmetric = !part->direct;
    element e = term->element;
    e.term = made;
    return structure_add_element(&body->problem->structure, e, error);
}
