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

void mobility_apply(mobility *m, const vec *force, double dt, vec *acceleration)
{
    const problem *p = m->problem;
    const structure *s = &p->structure;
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
    structure_hold_anchors(s, acceleration);
    for (int i = s->points; i < s->nodes; i++)
        acceleration[i] = vec_scale(1 / (s->weight * s->mass[i]), force[i]);
}
