#include "spectrum/mobility.h"

#include "grid/bounded_viscosity.h"
#include "spectrum/arnoldi.h"

static double structure_bytes(const mobility *m)
{
    const structure *s = &m->problem->structure;
    return problem_structure_bytes(s->nodes, s->element_count, ARNOLDI_VECTORS) +
           (m->problem->mesh ? (double)m->kernels * (COUPLING_BYTES_PER_POINT + sizeof(vec)) : 0);
}

static ibstab_status prepare_field(mobility *m, const grid *g, int fields, double **field,
                                   coupling **kernels, ibstab_error *error)
{
    TRY(grid_admit(g, fields, structure_bytes(m), error));
    *field = POOL_ARRAY(&m->memory, double, grid_field_size(g));
    TRY(*field ? coupling_create(g, m->kernels, m->threads, kernels, error) : NO_MEMORY(error));
    coupling_set_kernels(*kernels, m->problem->mesh ? m->problem->mesh->kernel : NULL);
    return IBSTAB_OK;
}

ibstab_status mobility_allow_viscosity(mobility *m, ibstab_error *error)
{
    if (m->stokes)
        return IBSTAB_OK;
    TRY(prepare_field(m, &m->box, m->bounded_field ? 3 : 2, &m->field, &m->coupling, error));
    coupling_place(m->coupling, m->position);
    return stokes_create(&m->box, m->threads, &m->stokes, error);
}

static ibstab_status prepare_sides(mobility *m, ibstab_error *error)
{
    const grid storage = bounded_storage(&m->box);
    const int work = problem_limit_has_viscosity(m->problem) ? BOUNDED_VISCOSITY_FIELDS : 0;
    TRY(prepare_field(m, &storage, 2 + work, &m->bounded_field, &m->bounded_coupling, error));
    m->viscous_work = POOL_ARRAY(&m->memory, double, work *grid_field_size(&storage));
    return m->viscous_work ? bounded_create(&m->box, &m->bounded, error) : NO_MEMORY(error);
}

ibstab_status mobility_prepare(mobility *m, const problem *p, const grid *box, const vec *position,
                               bool is_rough, int threads, ibstab_error *error)
{
    *m = (mobility){.problem = p,
                    .box = *box,
                    .position = p->mesh ? p->mesh->position : position,
                    .kernels = p->mesh ? p->mesh->points : p->structure.points,
                    .threads = grid_threads(box, threads)};
    if (p->mesh)
        m->at_kernels = POOL_ARRAY(&m->memory, vec, (size_t)m->kernels);
    if (m->memory.failed)
        return NO_MEMORY(error);
    if (grid_has_sides(box)) {
        TRY(prepare_sides(m, error));
    } else if (is_rough && !problem_limit_has_viscosity(p) && !(p->mesh && p->mesh->kernel)) {
        TRY(grid_admit(box, 0,
                       structure_bytes(m) + SPARSE_BYTES_PER_CELL * (double)grid_cell_count(box),
                       error));
        TRY(sparse_create(box, m->threads, &m->sparse, error));
    } else {
        return mobility_allow_viscosity(m, error);
    }
    return mobility_place(m, error);
}

ibstab_status mobility_place(mobility *m, ibstab_error *error)
{
    if (m->coupling)
        coupling_place(m->coupling, m->position);
    if (m->bounded_coupling)
        coupling_place(m->bounded_coupling, m->position);
    return m->sparse ? sparse_place(m->sparse, m->position, m->kernels, error) : IBSTAB_OK;
}

void mobility_release(mobility *m)
{
    coupling_destroy(m->coupling);
    coupling_destroy(m->bounded_coupling);
    stokes_destroy(m->stokes);
    bounded_destroy(m->bounded);
    sparse_destroy(m->sparse);
    pool_release(&m->memory);
    *m = (mobility){0};
}

static void finish(const mobility *m, const vec *force, vec *acceleration)
{
    const structure *s = &m->problem->structure;
    structure_hold_anchors(s, acceleration);
    for (int i = s->points; i < s->nodes; i++)
        acceleration[i] = vec_scale(1 / (s->weight * s->mass[i]), force[i]);
}

/* Over this time, viscosity and linear drag act implicitly. */
static double scheme_time(const problem *p, double dt)
{
    return scheme_viscous_excess(&p->scheme) * dt;
}

/* ρ + time·(drag − μΔ) = inertia·(1 − νΔ) */
static double inertia_of(const problem *p, double time)
{
    return p->density + time * p->linear_drag;
}

bool mobility_limits_viscosity(const mobility *m, double dt)
{
    const double time = scheme_time(m->problem, dt);
    return m->bounded && time * m->problem->viscosity / inertia_of(m->problem, time) >
                             bounded_viscosity_limit(&m->box);
}

static void apply_bounded(mobility *m, const vec *force, double time, vec *acceleration)
{
    const grid storage = bounded_storage(&m->box);
    const double inertia = inertia_of(m->problem, time);
    const double nu =
        fmin(time * m->problem->viscosity / inertia, bounded_viscosity_limit(&storage));
    coupling_spread(m->bounded_coupling, force, m->bounded_field);
    coupling_clear_untouched(m->bounded_coupling, m->bounded_field);
    bounded_project(m->bounded, m->bounded_field);
    if (nu > 0)
        bounded_viscosity_solve(m->bounded, &storage, nu, m->bounded_field, m->viscous_work);
    coupling_interpolate(m->bounded_coupling, m->bounded_field, acceleration);
    for (int i = 0; i < m->kernels; i++)
        acceleration[i] = vec_scale(1 / inertia, acceleration[i]);
}

static void apply_periodic(mobility *m, const vec *force, double time, vec *acceleration)
{
    const problem *p = m->problem;
    const bool *slabs = coupling_slabs(m->coupling);
    coupling_spread(m->coupling, force, m->field);
    stokes_solve(m->stokes,
                 &(stokes_problem){.force = m->field,
                                   .forced = slabs,
                                   .gain = 1 / p->density,
                                   .implicit_viscosity = p->viscosity * time / p->density,
                                   .implicit_drag = p->linear_drag * time / p->density,
                                   .velocity = m->field,
                                   .wanted = slabs});
    coupling_interpolate(m->coupling, m->field, acceleration);
}

static void apply(mobility *m, const vec *load, double time, bool is_exact, vec *acceleration)
{
    const mesh_coupling *mesh = m->problem->mesh;
    const vec *force = mesh ? m->at_kernels : load;
    vec *response = mesh ? m->at_kernels : acceleration;
    if (mesh)
        mesh->to_points(mesh->context, load, m->at_kernels);
    if (m->sparse && time == 0)
        sparse_apply(m->sparse, force, 1 / (m->problem->density * grid_cell_volume(&m->box)),
                     response);
    else if (m->bounded && (is_exact || time == 0))
        apply_bounded(m, force, time, response);
    else
        apply_periodic(m, force, time, response);
    if (mesh)
        mesh->to_nodes(mesh->context, response, acceleration);
    finish(m, load, acceleration);
}

void mobility_apply(mobility *m, const vec *force, double dt, vec *acceleration)
{
    const problem *p = m->problem;
    apply(m, force, problem_limit_has_viscosity(p) ? scheme_time(p, dt) : 0, true, acceleration);
}

void mobility_estimate(mobility *m, const vec *force, double time, vec *acceleration)
{
    apply(m, force, time / 2, false, acceleration);
}

void mobility_apply_with_cells(mobility *m, const vec *force, const fluid_cells *cells,
                               vec *acceleration)
{
    const size_t component = grid_slab_offset(&m->box, 1, 0);
    coupling_spread(m->coupling, force, m->field);
    coupling_clear_untouched(m->coupling, m->field);
    for (int a = 0; a < m->box.dim; a++)
        for (int i = 0; i < cells->count; i++)
            m->field[a * component + cells->cell[i]] += cells->value[i].at[a];
    stokes_solve(m->stokes, &(stokes_problem){.force = m->field,
                                              .gain = 1 / m->problem->density,
                                              .velocity = m->field});
    for (int a = 0; a < m->box.dim; a++)
        for (int i = 0; i < cells->count; i++)
            cells->value[i].at[a] = m->field[a * component + cells->cell[i]];
    coupling_interpolate(m->coupling, m->field, acceleration);
    finish(m, force, acceleration);
}
