/* The solver's life, and the stages of its step. */
#include <string.h>

#include "solver/parts.h"
#include "structure/slip.h"
#include "structure/wrap.h"

ibstab_status solver_admit(const grid *g, double nodes, double elements, ibstab_error *error)
{
    enum { FIELDS = 6, VECTORS = 26 }; /* one field and fourteen vectors are the bisection's */
    return grid_admit(g, FIELDS, problem_structure_bytes(nodes, elements, VECTORS), error);
}

/* The linear scheme stays with the full transform, which skips the rows that have no force. */
static bool uses_stream(const solver *s)
{
    return s->problem->grid.dim == 2 && s->options.physics != PHYSICS_LINEAR;
}

static bool allocate(solver *s)
{
    const grid *g = &s->problem->grid;
    vec **node_arrays[] = {&s->displacement,    &s->velocity,       &s->half,
                           &s->force,           &s->position,       &s->spare,
                           &s->half_position,   &s->porous_slip,    &s->poroelastic_slip,
                           &s->initial_slip[0], &s->initial_slip[1]};
    for (size_t i = 0; i < COUNT_OF(node_arrays); i++)
        *node_arrays[i] = POOL_ARRAY(&s->memory, vec, (size_t)s->structure->nodes);
    s->spectrum_size = uses_stream(s) ? stream_state_size(g) : stokes_spectrum_size(g);
    s->spectrum = POOL_ARRAY(&s->memory, double complex, s->spectrum_size);
    s->spare_spectrum = POOL_ARRAY(&s->memory, double complex, s->spectrum_size);
    s->fluid = POOL_ARRAY(&s->memory, double, grid_field_size(g));
    s->density = POOL_ARRAY(&s->memory, double, grid_field_size(g));
    s->midway = s->options.advection != ADVECTION_SKEW_SYMMETRIC
                    ? POOL_ARRAY(&s->memory, double, grid_field_size(g))
                    : s->fluid;
    for (int i = 0; s->options.ibamr_masses && i < 2; i++)
        s->earlier[i] = POOL_ARRAY(&s->memory, vec, (size_t)s->structure->nodes);
    solver_choose_witnesses(s);
    return !s->memory.failed;
}

static ibstab_status check_physics(const problem *p, physics chosen, ibstab_error *error)
{
    if (p->mesh)
        return INVALID(error, "the solver has no finite elements; ask ibstab-predict");
    if (chosen != PHYSICS_LINEAR && !scheme_is_midpoint(&p->scheme))
        return INVALID(error, "the solver has %s only with --physics linear",
                       scheme_describe(&p->scheme).text);
    if (chosen == PHYSICS_FULL && structure_has_terms(&p->structure))
        return INVALID(error, "a stiffness matrix holds only for small displacements, so it cannot "
                              "be simulated with --physics full");
    return IBSTAB_OK;
}

ibstab_status solver_create(const problem *p, const solver_options *options, solver **created,
                            ibstab_error *error)
{
    *created = NULL;
    TRY(check_physics(p, options->physics, error));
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
    TRY(uses_stream(s) ? stream_create(&p->grid, s->threads, &s->stream, error)
                       : stokes_create(&p->grid, s->threads, &s->stokes, error));
    s->initial_force = forces_linearise(s->forces);
    slip_add_porous(s->structure, s->forces, s->structure->position, 1, s->initial_slip[0]);
    slip_add_poroelastic(s->structure, s->forces, p->viscosity, 1, s->initial_slip[1]);
    solver_reset_nodes(s);
    coupling_place(s->coupling, p->structure.position);
    return IBSTAB_OK;
}

void solver_destroy(solver *s)
{
    if (s) {
        stokes_destroy(s->stokes);
        stream_destroy(s->stream);
        coupling_destroy(s->coupling);
        forces_destroy(s->forces);
        pool_release(&s->memory);
    }
}

void solver_rewire(solver *s)
{
    forces_rewire(s->forces);
}

void solver_solve_fluid(solver *s, const stokes_problem *stage)
{
    if (s->stream)
        stream_solve(s->stream, stage);
    else
        stokes_solve(s->stokes, stage);
}

void solver_advance(const solver *s, vec *result, const vec *a, double factor, const vec *b)
{
    if (s->threads == 1) { /* on a small grid, entering a parallel region would cost more */
        for (int i = 0; i < s->structure->nodes; i++)
            result[i] = vec_step(a[i], factor, b[i]);
        return;
    }
#pragma omp parallel for num_threads(s->threads) schedule(static)
    for (int i = 0; i < s->structure->nodes; i++)
        result[i] = vec_step(a[i], factor, b[i]);
}

void solver_locate_points(solver *s, const vec *displacement)
{
    const structure *body = s->structure;
    solver_advance(s, s->position, body->position, 1, displacement);
    for (int i = 0; structure_follows_ib2d(body) && i < body->points; i++)
        s->position[i] = ib2d_into_box(body, s->position[i]);
}

void solver_interpolate(const solver *s, vec *velocity)
{
    coupling_interpolate(s->coupling, s->fluid, velocity);
    structure_hold_anchors(s->structure, velocity);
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

/* ρ(uⁿ⁺¹ − uⁿ)/dt + ∇p = (μΔ − λ)(θuⁿ⁺¹ + (1 − θ)uⁿ) + f − ρN, with N from s->midway unless the
   scheme is linear */
static stokes_problem whole_step(const solver *s, double dt)
{
    const bool linear = s->options.physics == PHYSICS_LINEAR;
    const double theta = 0.5 + s->problem->scheme.theta_excess;
    const double viscous = s->problem->viscosity * dt / s->problem->density;
    const double dragged = s->problem->linear_drag * dt / s->problem->density;
    return (stokes_problem){
        .force = s->density,
        .forced = s->is_forced_everywhere ? NULL : coupling_slabs(s->coupling),
        .advected = linear ? NULL : s->midway,
        .advection = s->options.advection,
        .start = s->fluid,
        .uniform_force = s->options.unforced ? (vec){{0}} : s->options.body_force,
        .density = s->problem->density,
        .gain = dt / s->problem->density,
        .explicit_viscosity = (1 - theta) * viscous,
        .implicit_viscosity = theta * viscous,
        .explicit_drag = (1 - theta) * dragged,
        .implicit_drag = theta * dragged,
        .before = s->spectrum,
        .after = s->spectrum,
        .velocity = s->fluid,
        .wanted = linear && !s->witness ? coupling_slabs(s->coupling) : NULL,
    };
}

/* ρ(uⁿ⁺½ − uⁿ)/(dt/2) + ∇p = μΔuⁿ⁺½ + f − ρN(uⁿ), and Xⁿ⁺¹ = Xⁿ + dt·Uⁿ⁺½ */
static void first_stage(solver *s, double dt)
{
    stokes_problem stage = whole_step(s, dt);
    stage.gain /= 2;
    stage.explicit_viscosity = stage.explicit_drag = 0;
    stage.after = NULL;
    stage.advected = s->fluid;
    stage.velocity = s->midway;
    solver_solve_fluid(s, &stage);
    coupling_interpolate(s->coupling, s->midway, s->spare);
    structure_hold_anchors(s->structure, s->spare);
    accelerate_companions(s, dt / 2, s->spare);
    solver_advance(s, s->displacement, s->displacement, dt, s->spare);
}

static void slip(solver *s, double dt)
{
    if (structure_slips(s->structure)) {
        solver_advance(s, s->displacement, s->displacement, dt, s->porous_slip);
        solver_advance(s, s->displacement, s->displacement, dt, s->poroelastic_slip);
    }
}

static void announce_points(solver *s)
{
    const solver_hooks *hooks = &s->options.hooks;
    solver_locate_points(s, s->displacement);
    if (hooks->moved)
        hooks->moved(hooks->context, s->position);
}

/* Without advection uⁿ⁺½ is the mean of uⁿ and uⁿ⁺¹, so the linear scheme needs no first stage. */
void solver_step(solver *s, double dt)
{
    const bool linear = s->options.physics == PHYSICS_LINEAR;
    const double b = 0.5 + s->problem->scheme.b_excess;
    if (s->options.ibamr_masses)
        solver_remember_masses(s);
    solver_find_forces(s, dt);
    if (linear)
        solver_advance(s, s->displacement, s->displacement, (1 - b) * dt, s->velocity);
    else
        first_stage(s, dt);
    slip(s, dt);
    if (s->options.physics == PHYSICS_FULL)
        announce_points(s);
    const stokes_problem step = whole_step(s, dt);
    solver_solve_fluid(s, &step);
    if (s->options.physics == PHYSICS_FULL)
        coupling_place(s->coupling, s->position);
    solver_interpolate(s, s->velocity);
    accelerate_companions(s, dt, s->velocity);
    if (linear)
        solver_advance(s, s->displacement, s->displacement, b * dt, s->velocity);
    if (s->options.ibamr_masses)
        solver_redo_masses(s, dt);
    s->steps++;
    s->steps_from_rest++;
    if (s->options.progress.report)
        s->options.progress.report(s->options.progress.context, dt, s->steps);
}

/* The linear scheme has no other use for the arrays that keep the earlier state here. */
void solver_step_differenced(solver *s, double dt)
{
    const size_t waves = s->spectrum_size;
    const size_t nodes = (size_t)s->structure->nodes;
    memcpy(s->spare_spectrum, s->spectrum, waves * sizeof *s->spectrum);
    memcpy(s->position, s->displacement, nodes * sizeof(vec));
    memcpy(s->spare, s->velocity, nodes * sizeof(vec));
    memcpy(s->half_position, s->poroelastic_slip, nodes * sizeof(vec));
    solver_step(s, dt);
    for (size_t i = 0; i < waves; i++)
        s->spectrum[i] = (s->spectrum[i] - s->spare_spectrum[i]) * 0.5;
    if (s->witness)
        solver_synthesise(s, NULL);
    for (size_t i = 0; i < nodes; i++) {
        s->poroelastic_slip[i] =
            vec_scale(0.5, vec_sub(s->poroelastic_slip[i], s->half_position[i]));
        s->displacement[i] = vec_scale(0.5, vec_sub(s->displacement[i], s->position[i]));
        s->velocity[i] = vec_scale(0.5, vec_sub(s->velocity[i], s->spare[i]));
    }
}

long solver_steps_taken(const solver *s)
{
    return s->steps;
}
