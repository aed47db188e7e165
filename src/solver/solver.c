/* The solver's life, and its steps. */
#include <string.h>

#include "solver/parts.h"

ibstab_status solver_admit(const grid *g, double nodes, double elements, ibstab_error *error)
{
    enum { FIELDS = 6, VECTORS = 20 }; /* one field and fourteen vectors are the bisection's */
    return grid_admit(g, FIELDS, problem_structure_bytes(nodes, elements, VECTORS), error);
}

static bool allocate(solver *s)
{
    const grid *g = &s->problem->grid;
    vec **node_arrays[] = {&s->displacement, &s->velocity, &s->half,
                           &s->force,        &s->position, &s->spare};
    for (size_t i = 0; i < COUNT_OF(node_arrays); i++)
        *node_arrays[i] = POOL_ARRAY(&s->memory, vec, (size_t)s->structure->nodes);
    s->spectrum = POOL_ARRAY(&s->memory, double complex, stokes_spectrum_size(g));
    s->spare_spectrum = POOL_ARRAY(&s->memory, double complex, stokes_spectrum_size(g));
    s->fluid = POOL_ARRAY(&s->memory, double, grid_field_size(g));
    s->density = POOL_ARRAY(&s->memory, double, grid_field_size(g));
    return !s->memory.failed;
}

ibstab_status solver_create(const problem *p, const solver_options *options, solver **created,
                            ibstab_error *error)
{
    *created = NULL;
    TRY(solver_admit(&p->grid, p->structure.nodes, p->structure.element_count, error));
    pool memory = {0};
    solver *s = *created = POOL_ARRAY(&memory, solver, 1);
    if (!s)
        return NO_MEMORY(error);
    *s = (solver){.memory = memory,
                  .problem = p,
                  .structure = &p->structure,
                  .options = *options,
                  .threads = grid_threads(&p->grid, options->threads)};
    if (!allocate(s))
        return NO_MEMORY(error);
    TRY(coupling_create(&p->grid, p->structure.points, s->threads, &s->coupling, error));
    TRY(forces_create(&p->structure, s->threads, &s->forces, error));
    TRY(stokes_create(&p->grid, s->threads, &s->stokes, error));
    s->initial_force = forces_linearise(s->forces);
    coupling_place(s->coupling, p->structure.position);
    return IBSTAB_OK;
}

void solver_destroy(solver *s)
{
    if (s) {
        stokes_destroy(s->stokes);
        coupling_destroy(s->coupling);
        forces_destroy(s->forces);
        pool_release(&s->memory);
    }
}

/* result = a + factor·b, over the nodes */
static void advance(const solver *s, vec *result, const vec *a, double factor, const vec *b)
{
#pragma omp parallel for num_threads(s->threads) schedule(static)
    for (int i = 0; i < s->structure->nodes; i++)
        result[i] = vec_step(a[i], factor, b[i]);
}

/* IB2d keeps its points inside the box. */
void solver_follow_points(solver *s, const vec *displacement)
{
    const structure *body = s->structure;
    advance(s, s->position, body->position, 1, displacement);
    for (int i = 0; structure_follows_ib2d(body) && i < body->points; i++)
        for (int axis = 0; axis < 2; axis++) {
            double *x = &s->position[i].at[axis];
            *x -= body->ib2d_box.at[axis] * floor(*x / body->ib2d_box.at[axis]);
        }
    coupling_place(s->coupling, s->position);
}

void solver_interpolate(const solver *s, vec *velocity)
{
    coupling_interpolate(s->coupling, s->fluid, velocity);
    structure_hold_anchors(s->structure, velocity);
}

/* IB2d damps with the displacement since the previous half step, the others with Uⁿ. */
static void nonlinear_force(solver *s, double dt)
{
    const bool by_displacement = structure_follows_ib2d(s->structure);
    for (int i = 0; by_displacement && i < s->structure->nodes; i++) {
        const vec moved = vec_sub(s->displacement[i], s->half[i]);
        s->spare[i] = vec_step(vec_scale(0.5, s->velocity[i]), 1 / dt, moved);
    }
    advance(s, s->half, s->displacement, dt / 2, s->velocity);
    solver_follow_points(s, s->half);
    forces_evaluate(s->forces, s->position, by_displacement ? s->spare : s->velocity, s->force);
}

/* Xⁿ⁺½ = Xⁿ + ½dt·Uⁿ, and the force there, spread. */
static void spread_half_step_force(solver *s, double dt)
{
    if (s->options.physics == PHYSICS_FULL) {
        nonlinear_force(s, dt);
    } else {
        advance(s, s->half, s->displacement, dt / 2, s->velocity);
        forces_linear(s->forces, s->half, s->velocity, s->force);
        if (!s->options.unforced)
            advance(s, s->force, s->force, 1, s->initial_force);
    }
    coupling_spread(s->coupling, s->force, s->density);
}

/* result = Wⁿ + duration·(F/m + g), for the companions */
static void accelerate_companions(const solver *s, double duration, vec *result)
{
    const structure *body = s->structure;
    for (int i = body->points; i < body->nodes; i++) {
        result[i] =
            vec_step(s->velocity[i], duration / (body->weight * body->mass[i]), s->force[i]);
        if (!s->options.unforced)
            result[i] = vec_step(result[i], duration, body->gravity);
    }
}

/* ρ(uⁿ⁺¹ − uⁿ)/dt + ∇p = μΔ(uⁿ⁺¹ + uⁿ)/2 + f − ρN, with N from s->fluid unless linear */
static stokes_problem whole_step(const solver *s, double dt)
{
    const bool linear = s->options.physics == PHYSICS_LINEAR;
    const double viscous = s->problem->viscosity * dt / (2 * s->problem->density);
    return (stokes_problem){
        .force = s->density,
        .forced = coupling_slabs(s->coupling),
        .advected = linear ? NULL : s->fluid,
        .uniform_force = s->options.unforced ? (vec){{0}} : s->options.body_force,
        .density = s->problem->density,
        .gain = dt / s->problem->density,
        .explicit_viscosity = viscous,
        .implicit_viscosity = viscous,
        .before = s->spectrum,
        .after = s->spectrum,
        .velocity = s->fluid,
        .wanted = linear ? coupling_slabs(s->coupling) : NULL,
    };
}

/* ρ(uⁿ⁺½ − uⁿ)/(dt/2) + ∇p = μΔuⁿ⁺½ + f − ρN(uⁿ), and Xⁿ⁺¹ = Xⁿ + dt·Uⁿ⁺½ */
static void first_stage(solver *s, double dt)
{
    stokes_problem stage = whole_step(s, dt);
    stage.gain /= 2;
    stage.explicit_viscosity = 0;
    stage.after = NULL;
    stokes_solve(s->stokes, &stage);
    solver_interpolate(s, s->spare);
    accelerate_companions(s, dt / 2, s->spare);
    advance(s, s->displacement, s->displacement, dt, s->spare);
}

/* Without advection uⁿ⁺½ is the mean of uⁿ and uⁿ⁺¹, so the linear scheme needs no first stage. */
void solver_step(solver *s, double dt)
{
    spread_half_step_force(s, dt);
    if (s->options.physics != PHYSICS_LINEAR)
        first_stage(s, dt);
    const stokes_problem step = whole_step(s, dt);
    stokes_solve(s->stokes, &step);
    if (s->options.physics == PHYSICS_FULL)
        solver_follow_points(s, s->displacement);
    solver_interpolate(s, s->velocity);
    accelerate_companions(s, dt, s->velocity);
    if (s->options.physics == PHYSICS_LINEAR)
        advance(s, s->displacement, s->half, dt / 2, s->velocity);
    s->steps++;
    if (s->options.progress.report)
        s->options.progress.report(s->options.progress.context, dt, s->steps);
}

void solver_step_differenced(solver *s, double dt)
{
    const size_t waves = stokes_spectrum_size(&s->problem->grid);
    const size_t nodes = (size_t)s->structure->nodes;
    memcpy(s->spare_spectrum, s->spectrum, waves * sizeof *s->spectrum);
    memcpy(s->position, s->displacement, nodes * sizeof(vec));
    memcpy(s->spare, s->velocity, nodes * sizeof(vec));
    solver_step(s, dt);
    for (size_t i = 0; i < waves; i++)
        s->spectrum[i] = (s->spectrum[i] - s->spare_spectrum[i]) * 0.5;
    for (size_t i = 0; i < nodes; i++) {
        s->displacement[i] = vec_scale(0.5, vec_sub(s->displacement[i], s->position[i]));
        s->velocity[i] = vec_scale(0.5, vec_sub(s->velocity[i], s->spare[i]));
    }
}

long solver_steps_taken(const solver *s)
{
    return s->steps;
}
