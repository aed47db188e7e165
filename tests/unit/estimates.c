/* Each estimate against the solver, doing the thing that it is an estimate for. */
#include "spectrum/estimates.h"

#include "check.h"
#include "solver/solver.h"

static solver *start(const problem *p, solver_options options)
{
    solver *s = NULL;
    MUST(solver_create(p, &options, &s, error));
    return s;
}

/* The gain in the velocity's norm from step `first` to step `last`. */
static double gain_of(solver *s, double dt, int first, int last)
{
    double before = 0;
    for (int step = 0; step < last; step++) {
        before = step == first ? solver_kinetic_energy(s) : before;
        solver_step(s, dt);
    }
    const double gain = sqrt(solver_kinetic_energy(s) / before);
    solver_destroy(s);
    return gain;
}

Test(estimates, a_run_without_half_steps_grows_above_its_estimate_and_not_below)
{
    enum { STEPS = 400 };
    sheet flat = shape_sheet(2, 16, 2, TERM_TETHER, 1e4);
    problem p = shape_flat(&flat);
    p.viscosity = 0.05;
    spectrum theory;
    double dt = 0;
    double whole_run = 0;
    MUST(spectrum_prepare(&theory, &p, (spectrum_options){.threads = 1}, error));
    MUST(spectrum_solve(&theory, error));
    MUST(estimate_stale_start(&theory, STEPS, &dt, error));
    MUST(estimate_stale_run(&theory, 1, STEPS * dt, &whole_run, error));
    CLOSE(whole_run, dt, 0.03);
    cr_assert_lt(dt, 0.5 * theory.limit.dt);
    for (int above = 0; above < 2; above++) {
        solver *s =
            start(&p, (solver_options){.physics = PHYSICS_FULL, .skipped_half_steps = STEPS});
        solver_add_noise(s, 1e-20, &(random_stream){1});
        const double gain = gain_of(s, (above ? 3.5 : 1) * dt, 0, STEPS);
        cr_assert(above ? gain > 1e3 : gain < ESTIMATE_GAIN, "%g", gain);
    }
    spectrum_release(&theory);
    structure_release(&p.structure);
}

static double diagonal_flow(void *speed, int component, vec position)
{
    (void)component, (void)position;
    return *(double *)speed * M_SQRT1_2;
}

Test(estimates, a_ripple_on_a_uniform_flow_gains_what_the_advective_estimate_allows)
{
    enum { STEPS = 300 };
    problem p = shape_band(32, 4);
    for (int i = 0; i < p.structure.element_count; i++)
        p.structure.elements[i].stiffness = 0;
    double speed = 3;
    double inviscid = 0;
    for (int viscous = 0; viscous < 2; viscous++) {
        p.viscosity = viscous ? 0.01 : 0;
        const double dt = estimate_advection(&p, speed, 0, STEPS);
        cr_assert_gt(dt, 1.5 * inviscid);
        inviscid = dt;
        for (int above = 0; above < 2; above++) {
            solver *s = start(&p, (solver_options){.physics = PHYSICS_NAVIER_STOKES});
            solver_add_velocity(s, diagonal_flow, &speed);
            solver_add_noise(s, 1e-6, &(random_stream){1});
            for (int step = 0; step < STEPS; step++)
                solver_step(s, (above ? 2 : 1) * dt);
            const double ripple = fabs(solver_fastest_flow(s).speed - speed);
            cr_assert(above ? !(ripple < 1e-3) : ripple < 1e-4, "%g", ripple);
            solver_destroy(s);
        }
    }
    structure_release(&p.structure);
}

/* Against a point that holds still, ω²Y² + W² gains 1 + (ω·dt)⁴/4 in every step. */
Test(estimates, ibamrs_masses_grow_at_their_rate)
{
    const double omega = 5;
    const double dt = 0.1;
    problem p = shape_band(8, 4);
    p.structure.anchored[0] = true;
    MUST(structure_add_mass(
        &p.structure, (element){ELEMENT_MASS, {0}, .stiffness = 2 * omega * omega}, 2, error));
    for (int i = 0; i < 4; i++)
        p.structure.elements[i].stiffness = 0;
    solver *s = start(&p, (solver_options){.ibamr_masses = true});
    solver_add_noise(s, 1, &(random_stream){1});
    const double first = square(vec_length(solver_node_velocity(s)[4]));
    for (int step = 0; step < 200; step++)
        solver_step(s, dt);
    CLOSE(square(omega * vec_length(solver_displacement(s)[4])) +
              square(vec_length(solver_node_velocity(s)[4])),
          first * pow(1 + pow(omega * dt, 4) / 4, 200), 1e-10);
    solver_destroy(s);
    structure_release(&p.structure);
}

Test(estimates, a_linear_drag_slows_a_uniform_flow_by_the_trapezoidal_rule)
{
    problem p = shape_band(8, 4);
    for (int i = 0; i < p.structure.element_count; i++)
        p.structure.elements[i].stiffness = 0;
    p.linear_drag = 4 * p.density;
    solver *s = start(&p, (solver_options){.physics = PHYSICS_FULL});
    solver_add_velocity(s, diagonal_flow, &(double){0.01});
    CLOSE(gain_of(s, 0.1, 0, 5), pow(0.8 / 1.2, 5), 1e-12);
    structure_release(&p.structure);
}
