#include "spectrum/mobility.h"

#include "spectrum/arnoldi.h"

ibstab_status mobility_prepare(mobility *m, const problem *p, const grid *box, int threads,
                               ibstab_error *error)
{
    const structure *s = &p->structure;
    *m = (mobility){.problem = p, .box = *box};
    const double bytes = problem_structure_bytes(s->nodes, s->element_count, ARNOLDI_VECTORS);
    TRY(grid_admit(box, 2, bytes, error));
    m->field = POOL_ARRAY(&m->memory, double, grid_field_size(box));
    if (!m->field)
        return NO_MEMORY(error);
    TRY(coupling_create(box, s->points, grid_threads(box, threads), &m->coupling, error));
    TRY(stokes_create(box, grid_threads(box, threads), &m->stokes, error));
    coupling_place(m->coupling, s->position);
    return IBSTAB_OK;
}

void mobility_release(mobility *m)
{
    coupling_destroy(m->coupling);
    stokes_destroy(m->stokes);
    pool_release(&m->memory);
    *m = (mobility){0};
}

static void finish(const mobility *m, const vec *force, vec *acceleration)
{
    const structure *s = &m->problem->structure;
    coupling_interpolate(m->coupling, m->field, acceleration);
    structure_hold_anchors(s, acceleration);
    for (int i = s->points; i < s->nodes; i++)
        acceleration[i] = vec_scale(1 / (s->weight * s->mass[i]), force[i]);
}

void mobility_apply(mobility *m, const vec *force, double dt, vec *acceleration)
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
    finish(m, force, acceleration);
}
