#include "spectrum/mobility.h"

#include "spectrum/arnoldi.h"

static ibstab_status prepare_field(mobility *m, const grid *g, int fields, double **field,
                                   coupling **kernels, ibstab_error *error)
{
    const structure *s = &m->problem->structure;
    TRY(grid_admit(g, fields, problem_structure_bytes(s->nodes, s->element_count, ARNOLDI_VECTORS),
                   error));
    *field = POOL_ARRAY(&m->memory, double, grid_field_size(g));
    return *field ? coupling_create(g, s->points, m->threads, kernels, error) : NO_MEMORY(error);
}

ibstab_status mobility_allow_viscosity(mobility *m, ibstab_error *error)
{
    if (m->stokes)
        return IBSTAB_OK;
    TRY(prepare_field(m, &m->box, m->bounded_field ? 3 : 2, &m->field, &m->coupling, error));
    coupling_place(m->coupling, m->position);
    return stokes_create(&m->box, m->threads, &m->stokes, error);
}

ibstab_status mobility_prepare(mobility *m, const problem *p, const grid *box, const vec *position,
                               bool is_rough, int threads, ibstab_error *error)
{
    *m = (mobility){
        .problem = p, .box = *box, .position = position, .threads = grid_threads(box, threads)};
    if (!grid_has_sides(box) && !is_rough)
        return mobility_allow_viscosity(m, error);
    if (grid_has_sides(box)) {
        const grid storage = bounded_storage(box);
        TRY(prepare_field(m, &storage, 2, &m->bounded_field, &m->bounded_coupling, error));
        TRY(bounded_create(box, &m->bounded, error));
    } else {
        const double cells = (double)grid_cell_count(box);
        const double bytes = problem_structure_bytes(p->structure.nodes, p->structure.element_count,
                                                     ARNOLDI_VECTORS);
        TRY(grid_admit(box, 0, bytes + SPARSE_BYTES_PER_CELL * cells, error));
        TRY(sparse_create(box, m->threads, &m->sparse, error));
    }
    return mobility_place(m, error);
}

ibstab_status mobility_place(mobility *m, ibstab_error *error)
{
    if (m->coupling)
        coupling_place(m->coupling, m->position);
    if (m->bounded_coupling)
        coupling_place(m->bounded_coupling, m->position);
    return m->sparse ? sparse_place(m->sparse, m->position, m->problem->structure.points, error)
                     : IBSTAB_OK;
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

static void apply_bounded(mobility *m, const vec *force, vec *acceleration)
{
    coupling_spread(m->bounded_coupling, force, m->bounded_field);
    coupling_clear_untouched(m->bounded_coupling, m->bounded_field);
    bounded_project(m->bounded, m->bounded_field);
    coupling_interpolate(m->bounded_coupling, m->bounded_field, acceleration);
    for (int i = 0; i < m->problem->structure.points; i++)
        acceleration[i] = vec_scale(1 / m->problem->density, acceleration[i]);
}

static void apply_periodic(mobility *m, const vec *force, double dt, vec *acceleration)
{
    const problem *p = m->problem;
    const bool *slabs = coupling_slabs(m->coupling);
    coupling_spread(m->coupling, force, m->field);
    stokes_solve(m->stokes,
                 &(stokes_problem){.force = m->field,
                                   .forced = slabs,
                                   .gain = 1 / p->density,
                                   .implicit_viscosity = p->viscosity * dt / (2 * p->density),
                                   .velocity = m->field,
                                   .wanted = slabs});
    coupling_interpolate(m->coupling, m->field, acceleration);
}

void mobility_apply(mobility *m, const vec *force, double dt, vec *acceleration)
{
    if (m->sparse && dt == 0)
        sparse_apply(m->sparse, force, 1 / (m->problem->density * grid_cell_volume(&m->box)),
                     acceleration);
    else if (m->bounded && dt == 0)
        apply_bounded(m, force, acceleration);
    else
        apply_periodic(m, force, dt, acceleration);
    finish(m, force, acceleration);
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
