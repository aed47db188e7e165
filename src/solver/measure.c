/* What can be read off a solver's state. */
#include "solver/parts.h"

const vec *solver_displacement(const solver *s)
{
    return s->displacement;
}

const vec *solver_node_velocity(const solver *s)
{
    return s->velocity;
}

double solver_cells_per_step(const solver *s, double dt)
{
    int fastest = 0;
    double most = 0;
    for (int i = 0; i < s->structure->nodes; i++) {
        const double speed_squared = vec_dot(s->velocity[i], s->velocity[i]);
        if (!isfinite(speed_squared))
            return HUGE_VAL;
        if (speed_squared > most) {
            most = speed_squared;
            fastest = i;
        }
    }
    return dt * grid_length_in_cells(&s->problem->grid, s->velocity[fastest]);
}

double solver_kinetic_energy(const solver *s)
{
    const grid *g = &s->problem->grid;
    const double volume = grid_cell_volume(g) * (double)grid_cell_count(g);
    return 0.5 * s->problem->density * volume * stokes_measure(s->stokes, s->spectrum).square;
}

double solver_mean_wavenumber_squared(const solver *s)
{
    const stokes_means means = stokes_measure(s->stokes, s->spectrum);
    return means.square > 0 ? means.gradient_square / means.square : 0;
}

double solver_leapfrog_energy(solver *s, double dt)
{
    const structure *body = s->structure;
    double energy = solver_kinetic_energy(s);
    for (int i = body->points; i < body->nodes; i++)
        energy += 0.5 * body->weight * body->mass[i] * vec_dot(s->velocity[i], s->velocity[i]);
    forces_linear(s->forces, s->displacement, NULL, s->force);
    energy -= vecs_dot(s->displacement, s->force, body->nodes) / 2;
    for (int i = 0; i < body->nodes; i++)
        s->spare[i] = vec_scale(dt / 2, s->velocity[i]);
    forces_linear(s->forces, s->spare, s->velocity, s->force);
    return energy + vecs_dot(s->spare, s->force, body->nodes) / 2;
}
