/* The derivatives of the forces that routines give. */
#include <string.h>

#include "routine/parts.h"

/* Differences are taken over this share of a cell. */
static const double NUDGE = 1e-6;
static const double NOISE = 1e-4; /* that this leaves in a product */

/* A drag is as good as linear, so a larger change of velocity keeps its rounding errors small. */
static const double FLUID_NUDGE = 1e-3;
static const double NO_DRAG = 1e-6; /* dt·B/ρ */

static void enter_copy(routines *r)
{
    interpreter_ask(&r->interpreter, REQUEST_FORK);
}

static void leave_copy(routines *r)
{
    interpreter_ask(&r->interpreter, REQUEST_LEAVE);
}

static void tensions_aside(routines *r, double longer)
{
    calls_measure_muscles(r, r->probe.position, r->probe.previous);
    for (muscle *m = r->muscles; m < r->muscles + r->muscle_count; m++)
        m->length += longer;
    enter_copy(r);
    calls_muscles(r, r->probe.position);
    leave_copy(r);
}

/* The routine sees only |dℓ/dt|, which a mode that flips its sign leaves constant. So the
   tension's dependence on the speed, however steep, cannot feed that mode. */
static void probe_muscles(routines *r)
{
    const double nudge = NUDGE * r->problem->grid.width[0];
    const muscle *end = r->muscles + r->muscle_count;
    tensions_aside(r, nudge);
    for (muscle *m = r->muscles; m < end; m++)
        m->stiffness = m->tension;
    tensions_aside(r, 0);
    for (muscle *m = r->muscles; m < end; m++)
        m->stiffness = (m->stiffness - m->tension) / nudge;
}

/* δF₀ = (T/ℓ)·δd + (∂T/∂ℓ − T/ℓ)·t·(t·δd), with t the direction */
static void add_muscle(const muscle *m, const vec *dx, vec *force)
{
    const vec change = vec_sub(dx[m->end[1]], dx[m->end[0]]);
    const double across = m->tension / m->length;
    const double along = (m->stiffness - across) * vec_dot(m->direction, change);
    const vec pull = vec_step(vec_scale(across, change), along, m->direction);
    force[m->end[0]] = vec_add(force[m->end[0]], pull);
    force[m->end[1]] = vec_sub(force[m->end[1]], pull);
}

static void point_force_aside(routines *r, const vec *x, const vec *previous, double factor,
                              vec *force)
{
    if (r->probe.keeps_state)
        enter_copy(r);
    calls_point_force(r, x, previous, factor, force);
    if (r->probe.keeps_state)
        leave_copy(r);
}

/* The velocity that a routine sees is (X − the previous X)/dt. */
static void add_point_force(routines *r, const vec *dx, const vec *v, vec *force)
{
    const int points = r->problem->structure.points;
    const size_t count = (size_t)points * MAX_DIM;
    const double size = largest_entry((const double *)dx, count) +
                        (v ? r->dt * largest_entry((const double *)v, count) : 0);
    if (size == 0)
        return;
    const double step = NUDGE * r->problem->grid.width[0] / size;
    for (int i = 0; i < points; i++) {
        r->probe.moved[i] = vec_step(r->probe.position[i], step, dx[i]);
        r->probe.moved_previous[i] =
            vec_step(r->probe.previous[i], step, v ? vec_step(dx[i], -r->dt, v[i]) : dx[i]);
        force[i] = vec_step(force[i], -1 / step, r->probe.force[i]);
    }
    point_force_aside(r, r->probe.moved, r->probe.moved_previous, 1 / step, force);
}

static void add_linearised(void *context, const vec *dx, const vec *v, vec *force)
{
    routines *r = context;
    for (const muscle *m = r->muscles; m < r->muscles + r->muscle_count; m++)
        add_muscle(m, dx, force);
    if (routines_calls(r, ROUTINE_POINT_FORCE))
        add_point_force(r, dx, v, force);
    if (r->interpreter.failure.status)
        force[0].at[0] = NAN;
}

/* One copy serves all the products, unless two equal calls to it give different forces. */
static void probe_point_force(routines *r)
{
    const int points = r->problem->structure.points;
    vec *again = memset(r->probe.moved, 0, (size_t)points * sizeof(vec));
    memset(r->probe.force, 0, (size_t)points * sizeof(vec));
    enter_copy(r);
    calls_point_force(r, r->probe.position, r->probe.previous, 1, r->probe.force);
    calls_point_force(r, r->probe.position, r->probe.previous, 1, again);
    r->probe.keeps_state = false;
    for (int i = 0; i < points; i++)
        r->probe.keeps_state |= vec_length(vec_sub(again[i], r->probe.force[i])) > 0;
    r->probe.is_forked = !r->probe.keeps_state;
    if (r->probe.keeps_state)
        leave_copy(r);
}

static void fluid_force_aside(routines *r, const double *fluid, double faster, double *force)
{
    const grid *g = &r->problem->grid;
    for (int row = 0; row < 2 * g->cells[1]; row++)
        for (size_t i = grid_slab_offset(g, 0, row), x = 0; x < grid_slab_size(g); i++, x++)
            force[i] = (fluid ? fluid[i] : 0) + faster;
    enter_copy(r);
    calls_fluid_force(r, force, force);
    leave_copy(r);
}

/* B = −∂f/∂u, from one uniform change of the velocity. What pushes the flow on sets no step. */
static const double *probe_drag(routines *r, const double *fluid)
{
    const problem *p = r->problem;
    const double faster = FLUID_NUDGE * p->grid.width[0] / r->dt;
    double *drag = r->probe.drag;
    fluid_force_aside(r, fluid, 0, r->probe.fluid);
    fluid_force_aside(r, fluid, faster, drag);
    bool any = false;
    for (size_t i = 0; i < grid_field_size(&p->grid); i++) {
        const double found = (r->probe.fluid[i] - drag[i]) / faster;
        const bool counts = found * r->dt > NO_DRAG * p->density;
        drag[i] = (counts ? found : 0) + (p->drag ? p->drag[i] : 0);
        any |= counts;
    }
    return any ? drag : p->drag;
}

outside_force routines_outside_force(routines *r)
{
    const bool is_opaque = routines_calls(r, ROUTINE_POINT_FORCE);
    if (!is_opaque && !routines_calls(r, ROUTINE_MUSCLES))
        return (outside_force){0};
    return (outside_force){.add = add_linearised,
                           .context = r,
                           .damped = is_opaque,
                           .symmetric = !is_opaque,
                           .noise = is_opaque ? NOISE : 0};
}

const double *routines_probe(routines *r, const vec *position, const vec *velocity,
                             const double *fluid)
{
    r->probe.position = position;
    for (int i = 0; i < r->problem->structure.points; i++)
        r->probe.previous[i] = vec_step(position[i], -r->dt, velocity[i]);
    const double *drag =
        routines_calls(r, ROUTINE_FLUID_FORCE) ? probe_drag(r, fluid) : r->problem->drag;
    if (routines_calls(r, ROUTINE_MUSCLES))
        probe_muscles(r);
    if (routines_calls(r, ROUTINE_POINT_FORCE))
        probe_point_force(r);
    return drag;
}

void routines_end_probe(routines *r)
{
    if (r->probe.is_forked)
        leave_copy(r);
    r->probe.is_forked = false;
}
