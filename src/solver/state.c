/* Setting, saving and restoring a solver's motion. */
#include <string.h>

#include "solver/parts.h"

void solver_reset_nodes(solver *s)
{
    const size_t bytes = (size_t)s->structure->nodes * sizeof(vec);
    memset(s->displacement, 0, bytes);
    memset(s->velocity, 0, bytes);
    memset(s->half, 0, bytes);
    memset(s->poroelastic_slip, 0, bytes);
    memcpy(s->position, s->structure->position, bytes);
    memcpy(s->half_position, s->structure->position, bytes);
    s->steps_from_rest = 0;
}

void solver_reset(solver *s)
{
    const grid *g = &s->problem->grid;
    memset(s->spectrum, 0, s->spectrum_size * sizeof *s->spectrum);
    memset(s->fluid, 0, grid_field_size(g) * sizeof *s->fluid);
    solver_reset_nodes(s);
    if (s->options.physics == PHYSICS_FULL)
        coupling_place(s->coupling, s->position);
}

void solver_synthesise(solver *s, const double *increment)
{
    solver_solve_fluid(s, &(stokes_problem){.force = increment,
                                            .gain = 1,
                                            .before = s->spectrum,
                                            .after = increment ? s->spectrum : NULL,
                                            .velocity = s->fluid});
}

void solver_add_velocity(solver *s, velocity_function *function, void *context)
{
    const grid *g = &s->problem->grid;
    for (int component = 0; component < g->dim; component++)
        for (size_t n = 0; n < grid_cell_count(g); n++) {
            int cell[MAX_DIM];
            grid_cell(g, n, cell);
            s->fluid[grid_index(g, component, cell)] =
                function(context, component, grid_position(g, component, cell));
        }
    solver_synthesise(s, s->fluid);
    solver_interpolate(s, s->velocity);
}

void solver_add_noise(solver *s, double deviation, random_stream *stream)
{
    const grid *g = &s->problem->grid;
    for (int component = 0; component < g->dim; component++) {
        for (int slab = 0; slab < grid_slabs(g); slab++)
            for (size_t i = 0; i < grid_slab_size(g); i++)
                s->fluid[grid_slab_offset(g, component, slab) + i] =
                    deviation * random_normal(stream);
        for (int i = s->structure->points; i < s->structure->nodes; i++)
            s->velocity[i].at[component] += deviation * random_normal(stream);
    }
    solver_synthesise(s, s->fluid);
    solver_interpolate(s, s->velocity);
}

static size_t fluid_motion_size(const solver *s)
{
    return 2 * s->spectrum_size;
}

static size_t companion_motion_size(const solver *s)
{
    return (size_t)(s->structure->nodes - s->structure->points) * MAX_DIM;
}

/* In the midpoint scheme, a mode that flips its sign has no displacement at whole steps, unless the
   points slip. */
static size_t slip_motion_size(const solver *s)
{
    const bool is_displaced = structure_slips(s->structure) || s->problem->scheme.b_excess != 0;
    return is_displaced ? (size_t)s->structure->nodes * MAX_DIM : 0;
}

size_t solver_motion_size(const solver *s)
{
    return fluid_motion_size(s) + companion_motion_size(s) + 2 * slip_motion_size(s);
}

static void add_scaled(double *restrict sum, double factor, const double *restrict term,
                       size_t count)
{
    for (size_t i = 0; i < count; i++)
        sum[i] += factor * term[i];
}

void solver_accumulate_motion(const solver *s, double factor, double *motion)
{
    add_scaled(motion, factor, (const double *)s->spectrum, fluid_motion_size(s));
    add_scaled(motion + fluid_motion_size(s), factor,
               (const double *)(s->velocity + s->structure->points), companion_motion_size(s));
    motion += fluid_motion_size(s) + companion_motion_size(s);
    add_scaled(motion, factor, (const double *)s->displacement, slip_motion_size(s));
    add_scaled(motion + slip_motion_size(s), factor, (const double *)s->poroelastic_slip,
               slip_motion_size(s));
}

void solver_add_motion(solver *s, double factor, const double *motion)
{
    add_scaled((double *)s->spectrum, factor, motion, fluid_motion_size(s));
    add_scaled((double *)(s->velocity + s->structure->points), factor,
               motion + fluid_motion_size(s), companion_motion_size(s));
    motion += fluid_motion_size(s) + companion_motion_size(s);
    add_scaled((double *)s->displacement, factor, motion, slip_motion_size(s));
    add_scaled((double *)s->poroelastic_slip, factor, motion + slip_motion_size(s),
               slip_motion_size(s));
    solver_synthesise(s, NULL);
    solver_interpolate(s, s->velocity);
}

const double *solver_fluid_velocity(solver *s)
{
    if (s->options.physics == PHYSICS_LINEAR)
        solver_synthesise(s, NULL);
    return s->fluid;
}
