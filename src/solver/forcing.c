/* The first part of a step: the half step's positions, and every force that acts there. */
#include <string.h>

#include "solver/parts.h"
#include "structure/slip.h"
#include "structure/wrap.h"

static size_t node_bytes(const solver *s)
{
    return (size_t)s->structure->nodes * sizeof(vec);
}

/* Xⁿ⁺½ = Xⁿ + a·dt·Uⁿ + ½dt·(the previous force's poroelastic slip). Companions never skip it. */
static void take_half_step(solver *s, double dt)
{
    solver_advance(s, s->half, s->displacement, (0.5 + s->problem->scheme.a_excess) * dt,
                   s->velocity);
    if (s->structure->poroelastic.count > 0)
        solver_advance(s, s->half, s->half, dt / 2, s->poroelastic_slip);
    if (s->steps_from_rest < s->options.skipped_half_steps)
        memcpy(s->half, s->displacement, (size_t)s->structure->points * sizeof(vec));
}

/* IB2d damps with the displacement since the previous half step, the others with Uⁿ. */
static const vec *damped_velocity(solver *s, double dt)
{
    const structure *body = s->structure;
    if (!structure_follows_ib2d(body))
        return s->velocity;
    for (int i = 0; i < body->points; i++) {
        const vec moved = vec_sub(s->position[i], s->half_position[i]);
        s->spare[i] = vec_scale(1 / dt, wrap_separation(body, ELEMENT_DAMPED_SPRING, moved).d);
    }
    return s->spare;
}

static void full_force(solver *s, double dt)
{
    const solver_hooks *hooks = &s->options.hooks;
    solver_locate_points(s, s->half);
    coupling_place(s->coupling, s->position);
    const vec *extra = hooks->point_force
                           ? hooks->point_force(hooks->context, s->position, s->half_position)
                           : NULL;
    forces_evaluate(s->forces, s->position, damped_velocity(s, dt), extra, s->force);
    memcpy(s->half_position, s->position, node_bytes(s));
}

static void linear_force(solver *s)
{
    forces_linear(s->forces, s->half, s->velocity, s->force);
    if (!s->options.unforced)
        solver_advance(s, s->force, s->force, 1, s->initial_force);
}

/* The porous normals are those at Xⁿ. */
static void find_slip(solver *s)
{
    const bool full = s->options.physics == PHYSICS_FULL;
    vec *const slips[] = {s->porous_slip, s->poroelastic_slip};
    for (size_t i = 0; i < COUNT_OF(slips); i++)
        if (full || s->options.unforced)
            memset(slips[i], 0, node_bytes(s));
        else
            memcpy(slips[i], s->initial_slip[i], node_bytes(s));
    if (full)
        solver_locate_points(s, s->displacement);
    slip_add_porous(s->structure, s->forces, full ? s->position : s->structure->position, 1,
                    s->porous_slip);
    slip_add_poroelastic(s->structure, s->forces, s->problem->viscosity, 1, s->poroelastic_slip);
}

/* f += the user's force − B·uⁿ */
static void add_fluid_forces(solver *s)
{
    const solver_hooks *hooks = &s->options.hooks;
    const double *given = hooks->fluid_force ? hooks->fluid_force(hooks->context, s->fluid) : NULL;
    const double *drag = s->problem->drag;
    const size_t size = grid_field_size(&s->problem->grid);
    s->is_forced_everywhere = given || drag;
    if (s->is_forced_everywhere)
        coupling_clear_untouched(s->coupling, s->density);
    for (size_t i = 0; given && i < size; i++)
        s->density[i] += given[i];
    for (size_t i = 0; drag && i < size; i++)
        s->density[i] -= drag[i] * s->fluid[i];
}

void solver_find_forces(solver *s, double dt)
{
    take_half_step(s, dt);
    if (s->options.physics == PHYSICS_FULL)
        full_force(s, dt);
    else
        linear_force(s);
    if (structure_slips(s->structure))
        find_slip(s);
    coupling_spread(s->coupling, s->force, s->density);
    add_fluid_forces(s);
}
