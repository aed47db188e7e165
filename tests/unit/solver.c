#include "check.h"
#include "experiment/poiseuille.h"
#include "solver/bisect.h"

static solver *start(const problem *p, solver_options options)
{
    solver *s = NULL;
    MUST(solver_create(p, &options, &s, error));
    return s;
}

static double mean_velocity(solver *s, const grid *g, int component)
{
    const double *u = solver_fluid_velocity(s);
    double sum = 0;
    for (size_t i = grid_slab_offset(g, component, 0); i < grid_slab_offset(g, component + 1, 0);
         i++)
        sum += u[i];
    return sum / (double)grid_cell_count(g);
}

Test(solver, only_the_body_force_changes_the_momentum)
{
    for (int n = 0; n < 6; n++) {
        problem p = shape_band(16, 40);
        p.grid.layout = (ibstab_grid)(n % 2);
        p.density = 2;
        solver *s = start(&p, (solver_options){(physics)(n / 2), .body_force = {{0, 3}}});
        solver_add_noise(s, 1, &(random_stream){1});
        const double before[] = {mean_velocity(s, &p.grid, 0), mean_velocity(s, &p.grid, 1)};
        for (int step = 0; step < 20; step++)
            solver_step(s, 1e-3);
        WITHIN(mean_velocity(s, &p.grid, 0), before[0], 1e-13);
        WITHIN(mean_velocity(s, &p.grid, 1), before[1] + 0.02 * 3 / 2, 1e-13);
        solver_destroy(s);
        structure_release(&p.structure);
    }
}

Test(solver, the_leapfrog_energy_is_conserved_without_losses_and_falls_with_them)
{
    random_stream stream = {2};
    for (int n = 0; n < 16; n++) {
        problem p = shape_random(&stream);
        p.viscosity = n % 2 ? 0.1 : 0;
        const bool lossy = p.viscosity > 0 || laws_traits(&p.structure).damped;
        const double dt = 0.9 * predict_limit(&p, 0).dt;
        solver *s = start(&p, (solver_options){.unforced = true});
        solver_add_noise(s, 1, &stream);
        for (int step = 0; step < 10; step++) {
            const double before = solver_leapfrog_energy(s, dt);
            solver_step(s, dt);
            if (lossy)
                cr_assert_lt(solver_leapfrog_energy(s, dt), before);
            else
                CLOSE(solver_leapfrog_energy(s, dt), before, 1e-12);
        }
        solver_destroy(s);
        structure_release(&p.structure);
    }
}

/* A shear wave on a uniform stream. In continuous time it drifts and decays by the grid's symbols.
 */
static double drifting_wave(void *context, int component, vec position)
{
    const double time = *(double *)context;
    const double h = 1.0 / 16;
    const double decay = 0.01 * square(2 * sin(M_PI * h) / h);
    return component == 0
               ? 1
               : exp(-decay * time) * sin(2 * M_PI * position.at[0] - time * sin(2 * M_PI * h) / h);
}

static double drift_error(const problem *p, physics chosen, int steps)
{
    double time = 0;
    solver *s = start(p, (solver_options){.physics = chosen});
    solver_add_velocity(s, drifting_wave, &time);
    time = 0.2;
    for (int step = 0; step < steps; step++)
        solver_step(s, time / steps);
    double worst = 0;
    for (int cell[MAX_DIM] = {0}; cell[0] < 16; cell[0]++)
        worst = fmax(worst, fabs(solver_fluid_velocity(s)[grid_index(&p->grid, 1, cell)] -
                                 drifting_wave(&time, 1, grid_position(&p->grid, 1, cell))));
    solver_destroy(s);
    return worst;
}

Test(solver, it_converges_at_second_order_to_a_known_flow)
{
    problem p = shape_band(16, 3);
    p.structure.element_count = 0;
    for (int n = 0; n < 4; n++) {
        const physics chosen = n < 2 ? PHYSICS_NAVIER_STOKES : PHYSICS_FULL;
        p.grid.layout = (ibstab_grid)(n % 2);
        WITHIN(log2(drift_error(&p, chosen, 40) / drift_error(&p, chosen, 80)), 2, 0.02);
    }
    structure_release(&p.structure);
}

static double energy_after(const problem *p, int steps, double time, int threads)
{
    solver *s = start(p, (solver_options){PHYSICS_FULL, .threads = threads});
    for (int step = 0; step < steps; step++)
        solver_step(s, time / steps);
    const double energy = solver_kinetic_energy(s);
    solver_destroy(s);
    return energy;
}

Test(solver, the_full_scheme_with_a_structure_is_of_second_order)
{
    problem p = shape_band(16, 60);
    const double middle = energy_after(&p, 80, 0.1, 1);
    WITHIN(log2((energy_after(&p, 40, 0.1, 1) - middle) / (middle - energy_after(&p, 160, 0.1, 1))),
           2, 0.1);
    structure_release(&p.structure);
}

Test(solver, threads_do_not_change_a_bit)
{
    problem p = shape_band(256, 3000);
    cr_assert_eq(energy_after(&p, 3, 1e-4, 1), energy_after(&p, 3, 1e-4, 3));
    structure_release(&p.structure);
}

static double measured(const problem *p, physics chosen, double tolerance)
{
    bracket found;
    MUST(bisect(p, &(trial_options){{.physics = chosen}, .seed = 1}, tolerance, &found, error));
    WITHIN(found.unstable / found.stable, 1, tolerance);
    return (found.stable + found.unstable) / 2;
}

Test(solver, bisection_finds_the_prediction_on_random_structures)
{
    random_stream stream = {3};
    for (int n = 0; n < 12; n++) {
        problem p = shape_random(&stream);
        CLOSE(measured(&p, PHYSICS_LINEAR, 1e-5), predict_limit(&p, 0).dt, 2e-5);
        structure_release(&p.structure);
    }
}

Test(solver, bisection_reaches_seven_digits_whatever_the_viscosity)
{
    const sheet s = shape_sheet(2, 16, 2, TERM_TENSION, 100);
    problem p = shape_flat(&s);
    const double predicted = predict_limit(&p, 1e-10).dt;
    for (int n = 0; n < 4; n++) {
        p.viscosity = pow(10, -n);
        CLOSE(measured(&p, PHYSICS_LINEAR, 1e-7), predicted, 1e-7);
    }
    CLOSE(measured(&p, PHYSICS_FULL, 1e-3), predicted, 2e-3);
    structure_release(&p.structure);
}

Test(solver, buckling_does_not_hide_the_limit)
{
    problem p = shape_band(16, 60);
    p.structure.elements[7].rest_length = 0.1; /* four times its length */
    CLOSE(measured(&p, PHYSICS_LINEAR, 1e-4), predict_limit(&p, 0).dt, 2e-4);
    structure_release(&p.structure);
}

Test(solver, without_a_force_there_is_no_bracket)
{
    problem p = shape_band(8, 3);
    p.structure.element_count = 0;
    p.viscosity = 0;
    bracket found;
    FAILS(bisect(&p, &(trial_options){.seed = 1}, 1e-3, &found, error), IBSTAB_NOT_CONVERGED,
          "no bracket");
    structure_release(&p.structure);
}

Test(solver, a_thin_box_gives_the_poiseuille_flow_of_the_cube)
{
    poiseuille_result thin;
    poiseuille_result cube;
    MUST(poiseuille_run(&(poiseuille_options){16, POISEUILLE_THIN_BOX, .end_time = 1}, &thin,
                        error));
    MUST(poiseuille_run(&(poiseuille_options){16, 16, .end_time = 1}, &cube, error));
    CLOSE(thin.velocity.l1, cube.velocity.l1, 1e-10);
    CLOSE(thin.velocity.max, cube.velocity.max, 1e-10);
    CLOSE(thin.displacement.l2, cube.displacement.l2, 1e-8);
}
