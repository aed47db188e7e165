/* The parts of a body, and its coupling to the fluid. */
#include <string.h>

#include "fem/parts.h"
#include "grid/coupling.h"

static const double BYTES_PER_KERNEL = COUPLING_BYTES_PER_POINT / 2.0;

fem_body *fem_create(problem *p, pool *memory)
{
    fem_body *body = POOL_ARRAY(memory, fem_body, 1);
    if (body)
        *body = (fem_body){.problem = p, .rules.memory = memory};
    return body;
}

sampling_plan fem_coupling_plan(const fem_body *body, const fem_transfer *transfer)
{
    return (sampling_plan){.family = transfer->family,
                           .per_axis = transfer->per_axis,
                           .per_length =
                               transfer->point_density / grid_least_width(&body->problem->grid)};
}

static bool has_one_set_of_points(const fem_coupling *c)
{
    const fem_transfer *a = &c->interpolation;
    const fem_transfer *b = &c->spreading;
    const bool is_same_rule =
        a->family == RULE_NODAL ||
        (a->per_axis == b->per_axis && (a->per_axis > 0 || a->point_density == b->point_density));
    return !c->uses_jumps && a->kernel == b->kernel && a->family == b->family && is_same_rule;
}

ibstab_status fem_add_part(fem_body *body, const fem_mesh *m, const fem_coupling *c,
                           ibstab_error *error)
{
    structure *s = &body->problem->structure;
    fem_part *part = POOL_ARRAY(body->rules.memory, fem_part, 1);
    vec *field = POOL_ARRAY(body->rules.memory, vec, (size_t)m->nodes);
    if (!part || !field)
        return NO_MEMORY(error);
    *part = (fem_part){
        .mesh = m, .coupling = *c, .first = s->points, .field = field, .next = body->newest};
    body->newest = part;
    if (c->corrects_velocity)
        part->coupling.interpolation.kernel = IBSTAB_KERNEL_BSPLINE2;
    for (int i = 0; i < m->nodes; i++)
        TRY(structure_add_point(s, m->position[i], error));
    TRY(sampling_make(&part->interpolation, m, &body->rules,
                      fem_coupling_plan(body, &c->interpolation), BYTES_PER_KERNEL, error));
    if (has_one_set_of_points(c))
        part->spreading = part->interpolation;
    else if (!c->uses_jumps)
        TRY(sampling_make(&part->spreading, m, &body->rules, fem_coupling_plan(body, &c->spreading),
                          BYTES_PER_KERNEL, error));
    for (int is_lumped = 0; is_lumped < 2; is_lumped++)
        if (c->lumps_force == is_lumped || c->lumps_velocity == is_lumped)
            TRY(mass_make(&part->mass[is_lumped], m, &body->rules, is_lumped, error));
    return c->uses_jumps ? jumps_make(body, part, error) : IBSTAB_OK;
}

ibstab_status fem_add_direct_points(fem_body *body, sampling_plan plan, const direct_points **added,
                                    ibstab_error *error)
{
    fem_part *part = body->newest;
    structure *s = &body->problem->structure;
    direct_points *points = POOL_ARRAY(body->rules.memory, direct_points, 1);
    if (!points)
        return NO_MEMORY(error);
    *points = (direct_points){.first = s->points, .next = part->direct};
    *added = part->direct = points;
    TRY(sampling_make(&points->sampling, part->mesh, &body->rules, plan, BYTES_PER_KERNEL, error));
    for (int q = 0; q < points->sampling.points; q++)
        TRY(structure_add_point(s, (vec){{0}}, error));
    sampling_evaluate(&points->sampling, part->mesh->position, s->position + points->first);
    return IBSTAB_OK;
}

static bool lumps_force(const fem_body *body, const fem_part *part)
{
    return body->matches_masses ? part->coupling.lumps_velocity : part->coupling.lumps_force;
}

/* force = W·Q·M_f⁻¹·load */
static void spread_part(const fem_body *body, const fem_part *part, const vec *load, vec *force)
{
    vec *at_points = force + part->first_spreading;
    memcpy(part->field, load + part->first, (size_t)part->mesh->nodes * sizeof(vec));
    mass_solve(&part->mass[lumps_force(body, part)], part->field);
    sampling_evaluate(&part->spreading, part->field, at_points);
    for (int q = 0; q < part->spreading.points; q++)
        at_points[q] = vec_scale(part->spreading.weight[q], at_points[q]);
    for (const direct_points *d = part->direct; d; d = d->next)
        memcpy(force + d->first_kernel, load + d->first, (size_t)d->sampling.points * sizeof(vec));
}

static void to_points(void *context, const vec *load, vec *force)
{
    const fem_body *body = context;
    for (const fem_part *part = body->newest; part; part = part->next) {
        if (part->first_spreading != part->first_interpolating)
            memset(force + part->first_interpolating, 0,
                   (size_t)part->interpolation.points * sizeof(vec));
        if (part->jumps)
            jumps_spread(part, load, force + part->first_spreading);
        else
            spread_part(body, part, load, force);
    }
}

/* U = M_u⁻¹·QᵀW·values */
static void project(const fem_part *part, const vec *values, vec *velocity)
{
    vec *nodal = memset(velocity + part->first, 0, (size_t)part->mesh->nodes * sizeof(vec));
    sampling_integrate(&part->interpolation, values, nodal);
    mass_solve(&part->mass[part->coupling.lumps_velocity], nodal);
    for (const direct_points *d = part->direct; d; d = d->next)
        sampling_evaluate(&d->sampling, nodal, velocity + d->first);
}

static void to_nodes(void *context, const vec *at_points, vec *at_nodes)
{
    const fem_body *body = context;
    for (const fem_part *part = body->newest; part; part = part->next)
        project(part, at_points + part->first_interpolating, at_nodes);
}

static void slip(void *context, const vec *load, vec *velocity)
{
    const fem_body *body = context;
    memset(velocity, 0, (size_t)body->problem->structure.nodes * sizeof(vec));
    for (const fem_part *part = body->newest; part; part = part->next)
        if (part->coupling.corrects_velocity)
            project(part, jumps_slip(part, load), velocity);
}

void fem_match_mass_matrices(void *context, bool on)
{
    fem_body *body = context;
    body->matches_masses = on;
    body->coupling.is_symmetric = true;
    for (const fem_part *part = body->newest; part; part = part->next)
        body->coupling.is_symmetric &= has_one_set_of_points(&part->coupling) && !part->direct &&
                                       lumps_force(body, part) == part->coupling.lumps_velocity;
}

/* The coupling's points, as they are counted and then, once there are arrays, listed. */
typedef struct {
    size_t count;
    vec *position;
    unsigned char *kernel;
    ibstab_kernel widest;
    bool has_two_kernels;
} point_list;

static int reserve(point_list *list, int points, ibstab_kernel kernel)
{
    const size_t first = list->count;
    list->has_two_kernels |= first > 0 && kernel != list->widest;
    list->widest =
        first == 0 || kernel_width(kernel) > kernel_width(list->widest) ? kernel : list->widest;
    if (list->kernel)
        memset(list->kernel + first, (int)kernel, (size_t)points);
    list->count += (size_t)points;
    return (int)fmin((double)first, SAMPLING_MAX_POINTS);
}

static int list_sampling(point_list *list, const sampling *s, ibstab_kernel kernel)
{
    const int first = reserve(list, s->points, kernel);
    if (list->position)
        sampling_evaluate(s, s->mesh->position, list->position + first);
    return first;
}

static void list_points(const fem_body *body, point_list *list)
{
    list->count = 0;
    for (fem_part *part = body->newest; part; part = part->next) {
        const fem_coupling *c = &part->coupling;
        part->first_spreading = part->first_interpolating =
            list_sampling(list, &part->interpolation, c->interpolation.kernel);
        if (part->jumps)
            part->first_spreading =
                reserve(list, jumps_points(part->jumps), IBSTAB_KERNEL_BSPLINE2);
        else if (!has_one_set_of_points(c))
            part->first_spreading = list_sampling(list, &part->spreading, c->spreading.kernel);
        if (part->jumps && list->position)
            jumps_place(part->jumps, list->position + part->first_spreading);
        for (direct_points *d = part->direct; d && !part->jumps; d = d->next)
            d->first_kernel = list_sampling(list, &d->sampling, c->spreading.kernel);
    }
}

ibstab_status fem_finish(fem_body *body, ibstab_error *error)
{
    problem *p = body->problem;
    point_list list = {0};
    list_points(body, &list);
    if (list.count > SAMPLING_MAX_POINTS)
        return INVALID(error, "a body may have at most %d coupling points", SAMPLING_MAX_POINTS);
    TRY(memory_admit((double)list.count * BYTES_PER_KERNEL, "the coupling points", error));
    list.position = POOL_ARRAY(body->rules.memory, vec, list.count);
    list.kernel = POOL_ARRAY(body->rules.memory, unsigned char, list.count);
    if (!list.position || !list.kernel)
        return NO_MEMORY(error);
    list_points(body, &list);
    body->coupling = (mesh_coupling){.points = (int)list.count,
                                     .position = list.position,
                                     .kernel = list.has_two_kernels ? list.kernel : NULL,
                                     .to_points = to_points,
                                     .to_nodes = to_nodes,
                                     .context = body};
    for (const fem_part *part = body->newest; part; part = part->next) {
        TRY(kernel_check(part->coupling.interpolation.kernel, p->grid.layout, error));
        TRY(kernel_check(part->coupling.spreading.kernel, p->grid.layout, error));
        body->coupling.slip = part->coupling.corrects_velocity ? slip : body->coupling.slip;
    }
    fem_match_mass_matrices(body, false);
    p->mesh = &body->coupling;
    p->grid.kernel = list.widest;
    p->structure.outside.noise = 10 * MASS_TOLERANCE;
    return IBSTAB_OK;
}
