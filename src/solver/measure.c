/* What can be read off a solver's state. */
#include <string.h>

#include "base/simd.h"
#include "solver/parts.h"

enum { MOST_WITNESS_CELLS = 1024 };

/* Cells with at least half of the strongest drag or, for explicit viscosity, all cells; evenly
   thinned. */
void solver_choose_witnesses(solver *s)
{
    const double *drag = s->problem->drag;
    if (!drag && s->problem->scheme.theta_excess >= 0)
        return;
    const size_t component = grid_slab_offset(&s->problem->grid, 1, 0);
    const double strong = drag ? largest_entry(drag, component) / 2 : 0;
    size_t count = 0;
    for (size_t i = 0; i < component; i++)
        count += !drag || drag[i] > strong;
    const size_t stride = (count / MOST_WITNESS_CELLS + 1) | 1;
    s->witness = POOL_ARRAY(&s->memory, vec, (size_t)s->structure->nodes + MOST_WITNESS_CELLS);
    s->witness_cell = POOL_ARRAY(&s->memory, size_t, MOST_WITNESS_CELLS);
    for (size_t i = 0, seen = 0; s->witness_cell && i < component; i++)
        if ((!drag || drag[i] > strong) && seen++ % stride == 0)
            s->witness_cell[s->witness_cells++] = i;
}

int solver_witness_count(const solver *s)
{
    return s->structure->nodes + s->witness_cells;
}

const vec *solver_witnesses(solver *s)
{
    if (s->witness_cells == 0)
        return s->velocity;
    const grid *g = &s->problem->grid;
    memcpy(s->witness, s->velocity, (size_t)s->structure->nodes * sizeof(vec));
    for (int i = 0; i < s->witness_cells; i++)
        for (int a = 0; a < g->dim; a++)
            s->witness[s->structure->nodes + i].at[a] =
                s->fluid[grid_slab_offset(g, a, 0) + s->witness_cell[i]];
    return s->witness;
}

/* A sum that is not finite gives away any such value, which the maxima would pass over. */
WIDE_VECTORS static solver_flow scan_flow(const solver *s)
{
    const grid *g = &s->problem->grid;
    const size_t size = grid_slab_offset(g, 1, 0);
    const double *u = s->fluid;
    const double *v = u + size;
    const double *w = g->dim == 3 ? v + size : v;
    const double in_3d = g->dim == 3;
    const vec per_width = {{1 / g->width[0], 1 / g->width[1], g->dim == 3 ? 1 / g->width[2] : 0}};
    double squared = 0;
    double rate = 0;
    double sum = 0;
#pragma omp simd reduction(max : squared, rate) reduction(+ : sum)
    for (size_t i = 0; i < size; i++) {
        const double here = u[i] * u[i] + v[i] * v[i] + in_3d * w[i] * w[i];
        const double crossing = fabs(u[i]) * per_width.at[0] + fabs(v[i]) * per_width.at[1] +
                                fabs(w[i]) * per_width.at[2];
        squared = here > squared ? here : squared;
        rate = crossing > rate ? crossing : rate;
        sum += here;
    }
    return isfinite(sum) ? (solver_flow){sqrt(squared), rate} : (solver_flow){HUGE_VAL, HUGE_VAL};
}

/* A function with clones would be exported from the shared library, unless it is static. */
solver_flow solver_fastest_flow(const solver *s)
{
    return scan_flow(s);
}

vec solver_fastest_place(const solver *s)
{
    const grid *g = &s->problem->grid;
    vec place = g->origin;
    double most = 0;
    for (size_t n = 0; n < grid_cell_count(g); n++) {
        int cell[MAX_DIM];
        grid_cell(g, n, cell);
        double squared = 0;
        for (int a = 0; a < g->dim; a++)
            squared += square(s->fluid[grid_index(g, a, cell)]);
        if (squared > most) {
            most = squared;
            place = grid_position(g, 0, cell);
        }
    }
    return place;
}

const vec *solver_position(const solver *s)
{
    return s->position;
}

const vec *solver_force_position(const solver *s)
{
    return s->half_position;
}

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

static stokes_means measure_fluid(const solver *s)
{
    return s->stream ? stream_measure(s->stream, s->spectrum)
                     : stokes_measure(s->stokes, s->spectrum);
}

double solver_kinetic_energy(const solver *s)
{
    const grid *g = &s->problem->grid;
    const double volume = grid_cell_volume(g) * (double)grid_cell_count(g);
    return 0.5 * s->problem->density * volume * measure_fluid(s).square;
}

double solver_mean_wavenumber_squared(const solver *s)
{
    const stokes_means means = measure_fluid(s);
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
