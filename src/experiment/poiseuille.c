#include "experiment/poiseuille.h"

#include "structure/flat.h"

/* The paper gives neither. These values reproduce its velocity errors. */
static const double VISCOSITY = 0.01;
static const double DRIVE = 0.01;

/* u = f·z(1 − z)/2μ */
static double exact_flow(void *context, int component, vec position)
{
    (void)context;
    return component == 0 ? DRIVE * position.at[2] * (1 - position.at[2]) / (2 * VISCOSITY) : 0;
}

static void include_error(error_norms *norms, double size, double count)
{
    norms->l1 += size / count;
    norms->l2 = sqrt(square(norms->l2) + square(size) / count);
    norms->max = fmax(norms->max, size);
}

static void measure(solver *s, const problem *p, poiseuille_result *result)
{
    const grid *g = &p->grid;
    const double *u = solver_fluid_velocity(s);
    for (size_t n = 0; n < grid_cell_count(g); n++) {
        int cell[MAX_DIM];
        grid_cell(g, n, cell);
        vec miss;
        for (int a = 0; a < MAX_DIM; a++)
            miss.at[a] = u[grid_index(g, a, cell)] - exact_flow(NULL, a, grid_position(g, a, cell));
        include_error(&result->velocity, vec_length(miss), (double)grid_cell_count(g));
    }
    for (int i = 0; i < p->structure.points; i++)
        include_error(&result->displacement, vec_length(solver_displacement(s)[i]),
                      p->structure.points);
}

static ibstab_status simulate(const problem *p, const poiseuille_options *options,
                              poiseuille_result *result, ibstab_error *error)
{
    const solver_options how = {
        .body_force = {{DRIVE}}, .threads = options->threads, .progress = options->progress};
    solver *s = NULL;
    const ibstab_status status = solver_create(p, &how, &s, error);
    if (status == IBSTAB_OK) {
        solver_add_velocity(s, exact_flow, NULL);
        for (long left = lround(options->end_time / result->dt); left > 0; left--)
            solver_step(s, result->dt);
        measure(s, p, result);
    }
    solver_destroy(s);
    return status;
}

ibstab_status poiseuille_run(const poiseuille_options *options, poiseuille_result *result,
                             ibstab_error *error)
{
    const double refinement = options->cells / 16.0;
    *result = (poiseuille_result){.dt = 1 / (400 * refinement), .stiffness = 8e4 * refinement};
    const sheet wall = {.dim = 3,
                        .cells = options->cells,
                        .points_per_cell = 2,
                        .length = 1,
                        .density = 1,
                        .stiffness = {result->stiffness}};
    problem p;
    ibstab_status status = flat_build(&wall, &(flat_shape){options->cells_along, 1, 0}, &p, error);
    p.viscosity = VISCOSITY;
    if (status == IBSTAB_OK)
        status = simulate(&p, options, result, error);
    structure_release(&p.structure);
    return status;
}
