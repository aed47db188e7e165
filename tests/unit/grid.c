#include "check.h"
#include "grid/advection.h"
#include "grid/coupling.h"
#include "grid/stream.h"

enum { POINTS = 20, CASES = 36 };

/* Both dimensions and layouts, every kernel, and sizes that are odd, even and below the kernel's.
 */
static grid some_grid(int n, random_stream *stream)
{
    grid g = {2 + n % 2, .layout = (ibstab_grid)(n / 2 % 2), .kernel = (ibstab_kernel)(n / 4)};
    for (int axis = 0; axis < g.dim; axis++) {
        g.cells[axis] = 2 + random_below(stream, axis == 1 ? 30 : 12);
        g.width[axis] = 0.1 + 0.1 * random_uniform(stream);
    }
    return g;
}

static double *random_field(const grid *g, random_stream *stream, pool *memory)
{
    double *u = POOL_ARRAY(memory, double, grid_field_size(g));
    for (int component = 0; component < g->dim; component++)
        for (int slab = 0; slab < grid_slabs(g); slab++)
            for (size_t i = 0; i < grid_slab_size(g); i++)
                u[grid_slab_offset(g, component, slab) + i] = random_normal(stream);
    return u;
}

static double beside(const grid *g, const double *u, int component, size_t n, int axis, int step)
{
    int cell[MAX_DIM];
    grid_cell(g, n, cell);
    cell[axis] += step;
    return u[grid_index(g, component, cell)];
}

static double divergence(const grid *g, const double *u, size_t n)
{
    const int back = g->layout == IBSTAB_STAGGERED ? 0 : -1;
    double sum = 0;
    for (int a = 0; a < g->dim; a++)
        sum += (beside(g, u, a, n, a, 1) - beside(g, u, a, n, a, back)) / g->width[a];
    return sum;
}

static double laplacian(const grid *g, const double *u, int component, size_t n)
{
    double sum = 0;
    for (int a = 0; a < g->dim; a++)
        for (int step = -1; step <= 1; step++)
            sum += (step ? 1 : -2) * beside(g, u, component, n, a, step) / square(g->width[a]);
    return sum;
}

static double *solved(const grid *g, stokes_problem job, pool *memory)
{
    stokes *s = NULL;
    MUST(stokes_create(g, 1, &s, error));
    job.velocity = POOL_ARRAY(memory, double, grid_field_size(g));
    stokes_solve(s, &job);
    stokes_destroy(s);
    return job.velocity;
}

Test(grid, spreading_is_the_adjoint_of_interpolation)
{
    random_stream stream = {1};
    for (int n = 0; n < CASES; n++) {
        pool memory = {0};
        const grid g = some_grid(n, &stream);
        vec position[POINTS];
        vec force[POINTS];
        vec velocity[POINTS] = {0};
        for (int i = 0; i < POINTS; i++) {
            position[i] = random_vec(&stream, g.dim);
            force[i] = random_vec(&stream, g.dim);
        }
        const double *u = random_field(&g, &stream, &memory);
        double *f = POOL_ARRAY(&memory, double, grid_field_size(&g));
        coupling *c = NULL;
        MUST(coupling_create(&g, POINTS, 1, &c, error));
        coupling_place(c, position);
        coupling_spread(c, force, f);
        coupling_interpolate(c, u, velocity);
        WITHIN(dot(f, u, grid_field_size(&g)) * grid_cell_volume(&g),
               vecs_dot(force, velocity, POINTS), 1e-12);
        coupling_destroy(c);
        pool_release(&memory);
    }
}

Test(grid, the_projection_is_orthogonal_and_leaves_no_divergence)
{
    random_stream stream = {2};
    for (int n = 0; n < CASES; n++) {
        pool memory = {0};
        const grid g = some_grid(n, &stream);
        const double *f = random_field(&g, &stream, &memory);
        const double *u = solved(&g, (stokes_problem){.force = f, .gain = 1}, &memory);
        for (size_t cell = 0; cell < grid_cell_count(&g); cell++)
            WITHIN(divergence(&g, u, cell), 0, 1e-12);
        const size_t size = grid_field_size(&g);
        CLOSE(dot(u, f, size), dot(u, u, size), 1e-12);
        cr_assert_gt(dot(u, u, size), 0.1 * dot(f, f, size));
        pool_release(&memory);
    }
}

Test(grid, viscosity_inverts_the_finite_difference_laplacian)
{
    random_stream stream = {3};
    for (int n = 0; n < 8; n++) {
        pool memory = {0};
        const grid g = some_grid(n, &stream);
        const double *f = solved(
            &g, (stokes_problem){.force = random_field(&g, &stream, &memory), .gain = 1}, &memory);
        const double *u = solved(
            &g, (stokes_problem){.force = f, .gain = 1, .implicit_viscosity = 0.01}, &memory);
        for (size_t cell = 0; cell < grid_cell_count(&g); cell++)
            for (int a = 0; a < g.dim; a++)
                WITHIN(beside(&g, u, a, cell, 0, 0) - 0.01 * laplacian(&g, u, a, cell),
                       beside(&g, f, a, cell, 0, 0), 1e-12);
        pool_release(&memory);
    }
}

/* Two solves in a row, so that the second reads the state of the first. */
Test(grid, the_stream_function_gives_what_the_full_transform_does)
{
    random_stream noise = {5};
    for (int n = 0; n < 400; n += 2) {
        pool memory = {0};
        grid g = some_grid(n % 4, &noise);
        g.cells[0] *= 1 + n % 3;
        g.cells[1] *= n % 7 ? 1 : 20;
        const size_t size = grid_field_size(&g);
        stokes *slow = NULL;
        stream_solver *fast = NULL;
        MUST(stokes_create(&g, 1, &slow, error));
        MUST(stream_create(&g, 1 + n % 3, &fast, error));
        stokes_problem a = {.force = random_field(&g, &noise, &memory),
                            .advected = random_field(&g, &noise, &memory),
                            .uniform_force = {{0.3, -0.2}},
                            .density = 0.1,
                            .gain = 0.7,
                            .explicit_viscosity = 0.02,
                            .implicit_viscosity = n % 5 * 0.03,
                            .explicit_drag = 0.1,
                            .implicit_drag = 0.2};
        stokes_problem b = a;
        a.before = a.after = POOL_ARRAY(&memory, double complex, stokes_spectrum_size(&g));
        b.before = b.after = POOL_ARRAY(&memory, double complex, stream_state_size(&g));
        a.velocity = POOL_ARRAY(&memory, double, size);
        b.velocity = POOL_ARRAY(&memory, double, size);
        for (int solve = 0; solve < 2; solve++) {
            stokes_solve(slow, &a);
            stream_solve(fast, &b);
        }
        for (size_t i = 0; i < size; i++)
            WITHIN(b.velocity[i], a.velocity[i], 1e-11);
        const stokes_means wanted = stokes_measure(slow, a.after);
        CLOSE(stream_measure(fast, b.after).square, wanted.square, 1e-11);
        CLOSE(stream_measure(fast, b.after).gradient_square, wanted.gradient_square, 1e-11);
        stokes_destroy(slow);
        stream_destroy(fast);
        pool_release(&memory);
    }
}

Test(grid, advection_does_no_work)
{
    random_stream stream = {4};
    for (int n = 0; n < 12; n++) {
        pool memory = {0};
        const grid g = some_grid(n, &stream);
        const size_t size = grid_field_size(&g);
        const double *u = random_field(&g, &stream, &memory);
        double *advection = POOL_ARRAY(&memory, double, size);
        for (int a = 0; a < g.dim; a++)
            for (int slab = 0; slab < grid_slabs(&g); slab++)
                advection_slab(&g, u, a, slab, 1, advection + grid_slab_offset(&g, a, slab));
        cr_assert_gt(dot(advection, advection, size), 1);
        WITHIN(dot(advection, u, size), 0, 1e-10);
        pool_release(&memory);
    }
}
