/* The mobility in boxes with sides, in large ones, and with bodies far apart. */
#include <gsl/gsl_linalg.h>

#include "check.h"
#include "spectrum/crop.h"

enum { POINTS = 3, MOST_CELLS = 6 };

/* One axis of the assembled operator: where a node's value comes from, by plain reflections. */
static int source_of(const grid *g, int component, int axis, int i, double *sign)
{
    const int n = g->cells[axis];
    const int shift = g->layout == IBSTAB_STAGGERED && axis == component ? 0 : 1;
    if (!g->has_sides[axis])
        return wrap_index(i, n);
    if (2 * i + shift >= 0 && 2 * i + shift <= 2 * n) {
        const bool on_side = shift == 0 && (i == 0 || i == n);
        *sign *= on_side && g->side[axis][i == n].gives_velocity[component] ? 0 : 1;
        return i;
    }
    *sign *= g->side[axis][i > 0].gives_velocity[component] ? -1 : 1;
    return source_of(g, component, axis, (i > 0 ? 2 * n : 0) - shift - i, sign);
}

static size_t unknowns(const grid *g)
{
    return (size_t)g->dim * (size_t)pow(MOST_CELLS + 1, g->dim);
}

static void add_node(const grid *g, int component, const int cell[MAX_DIM], double weight,
                     double *row)
{
    size_t index = (size_t)component;
    for (int axis = 0; axis < min_int(g->dim, MAX_DIM); axis++)
        index =
            index * (MOST_CELLS + 1) + (size_t)source_of(g, component, axis, cell[axis], &weight);
    row[index] += weight;
}

static void interpolation_row(const grid *g, vec x, int component, double *row)
{
    enum { REACH = 5, SPAN = MOST_CELLS + 2 * REACH };
    for (int n = 0; n < (int)pow(SPAN, g->dim); n++) {
        const int cell[MAX_DIM] = {n % SPAN - REACH, n / SPAN % SPAN - REACH,
                                   n / SPAN / SPAN - REACH};
        const vec apart = vec_sub(grid_position(g, component, cell), x);
        double weight = 1;
        for (int axis = 0; axis < g->dim; axis++)
            weight *= kernel_value(kernel_part(g->kernel, axis == component),
                                   apart.at[axis] / g->width[axis]);
        add_node(g, component, cell, weight, row);
    }
}

static void divergence_row(const grid *g, size_t n, double *row)
{
    const int back = g->layout == IBSTAB_COLLOCATED;
    for (int c = 0; c < g->dim; c++) {
        int cell[MAX_DIM];
        grid_cell(g, n, cell);
        cell[c]++;
        add_node(g, c, cell, 1 / g->width[c], row);
        cell[c] -= 1 + back;
        add_node(g, c, cell, -1 / g->width[c], row);
    }
}

/* A face on a side has half a cell, so the same pressure pushes it twice as hard. */
static double inverse_volume(const grid *g, size_t index)
{
    const size_t each = unknowns(g) / (size_t)g->dim;
    const int component = (int)(index / each);
    const int i =
        (int)(index / (size_t)pow(MOST_CELLS + 1, g->dim - 1 - component) % (MOST_CELLS + 1));
    return g->layout == IBSTAB_STAGGERED && g->has_sides[component] &&
                   (i == 0 || i == g->cells[component])
               ? 2
               : 1;
}

/* u −= W·Dᵀ·(D·W·Dᵀ)⁻¹·D·u, with a trace of the identity for the pressures that do nothing */
static void project_densely(const grid *g, double *u)
{
    const size_t cells = grid_cell_count(g);
    const size_t size = unknowns(g);
    gsl_matrix *divergence = gsl_matrix_calloc(cells, size);
    gsl_matrix *gradient = gsl_matrix_calloc(cells, size);
    gsl_matrix *laplacian = gsl_matrix_alloc(cells, cells);
    gsl_vector *pressure = gsl_vector_alloc(cells);
    for (size_t i = 0; i < cells; i++) {
        divergence_row(g, i, gsl_matrix_ptr(divergence, i, 0));
        for (size_t k = 0; k < size; k++)
            gsl_matrix_set(gradient, i, k, gsl_matrix_get(divergence, i, k) * inverse_volume(g, k));
        gsl_vector_set(pressure, i, dot(gsl_matrix_ptr(divergence, i, 0), u, size));
    }
    for (size_t i = 0; i < cells; i++)
        for (size_t j = 0; j < cells; j++)
            gsl_matrix_set(
                laplacian, i, j,
                dot(gsl_matrix_ptr(divergence, i, 0), gsl_matrix_ptr(gradient, j, 0), size) +
                    1e-10 * (i == j));
    gsl_linalg_cholesky_decomp1(laplacian);
    gsl_linalg_cholesky_svx(laplacian, pressure);
    for (size_t i = 0; i < cells; i++)
        for (size_t k = 0; k < size; k++)
            u[k] -= gsl_matrix_get(gradient, i, k) * gsl_vector_get(pressure, i);
    gsl_matrix_free(divergence);
    gsl_matrix_free(gradient);
    gsl_matrix_free(laplacian);
    gsl_vector_free(pressure);
}

static problem random_box(random_stream *stream, int dim)
{
    problem p = {.grid.dim = dim, .density = 2, .structure = structure_empty(dim)};
    grid *g = &p.grid;
    g->kernel = (ibstab_kernel)random_below(stream, KERNEL_COUNT);
    g->layout = (ibstab_grid)(random_below(stream, 2) || kernel_is_composite(g->kernel));
    for (int axis = 0; axis < dim; axis++) {
        g->cells[axis] = 3 + random_below(stream, MOST_CELLS - 2);
        g->width[axis] = 0.5 + random_uniform(stream);
        g->has_sides[axis] = axis == 1 || random_below(stream, 4) > 0;
        for (int k = 0; k < 2 * dim; k++)
            g->side[axis][k % 2].gives_velocity[k / 2] = random_below(stream, 2);
    }
    for (int i = 0; i < POINTS; i++) {
        vec x = {{0}};
        for (int axis = 0; axis < dim; axis++)
            x.at[axis] =
                (grid_low_side(g) + random_uniform(stream) * g->cells[axis]) * g->width[axis];
        MUST(structure_add_point(&p.structure, x, error));
    }
    return p;
}

static void compare_with_assembled(const problem *p, const vec *force, const vec *got)
{
    const grid *g = &p->grid;
    const size_t size = unknowns(g);
    pool memory = {0};
    double *rows = POOL_ARRAY(&memory, double, (size_t)(POINTS * g->dim) * size);
    double *u = POOL_ARRAY(&memory, double, size);
    for (int r = 0; r < POINTS * g->dim; r++) {
        interpolation_row(g, p->structure.position[r / g->dim], r % g->dim, rows + r * size);
        for (size_t k = 0; k < size; k++)
            u[k] += rows[r * size + k] * force[r / g->dim].at[r % g->dim] /
                    (p->density * grid_cell_volume(g));
    }
    project_densely(g, u);
    for (int r = 0; r < POINTS * g->dim; r++)
        WITHIN(got[r / g->dim].at[r % g->dim], dot(rows + r * size, u, size), 1e-8);
    pool_release(&memory);
}

Test(boxes, any_sides_match_the_assembled_operator)
{
    random_stream stream = {1};
    for (int n = 0; n < 120; n++) {
        problem p = random_box(&stream, n % 4 ? 2 : 3);
        vec force[POINTS];
        vec got[POINTS] = {0};
        for (int i = 0; i < POINTS; i++)
            force[i] = random_vec(&stream, p.grid.dim);
        mobility m;
        MUST(mobility_prepare(&m, &p, &p.grid, p.structure.position, false, 1, error));
        mobility_apply(&m, force, 0, got);
        compare_with_assembled(&p, force, got);
        mobility_release(&m);
        structure_release(&p.structure);
    }
}

Test(boxes, single_precision_matches_double_and_follows_a_move)
{
    enum { MOST = 32 };
    random_stream stream = {2};
    for (int n = 0; n < 40; n++) {
        problem p = shape_random(&stream);
        for (int axis = 0; n % 2 && axis < p.grid.dim; axis++)
            p.grid.cells[axis] *= 3;
        vec force[MOST];
        vec got[2][MOST] = {0};
        for (int i = 0; i < p.structure.nodes; i++)
            force[i] = vec_scale(1e60, random_vec(&stream, p.grid.dim));
        mobility m[2];
        for (int rough = 0; rough < 2; rough++) {
            MUST(mobility_prepare(&m[rough], &p, &p.grid, p.structure.position, rough, 1, error));
            mobility_apply(&m[rough], force, 0, got[rough]);
        }
        for (int i = 0; i < p.structure.points; i++)
            p.structure.position[i].at[0] -= 0.4;
        for (int rough = 0; rough < 2; rough++) {
            MUST(mobility_place(&m[rough], error));
            mobility_apply(&m[rough], force, 0, got[rough]);
            mobility_release(&m[rough]);
        }
        const double size = largest_entry((double *)got[0], (size_t)p.structure.points * MAX_DIM);
        for (int i = 0; i < p.structure.points; i++)
            WITHIN(vec_length(vec_sub(got[0][i], got[1][i])) / size, 0, 1e-5);
        structure_release(&p.structure);
    }
}

Test(boxes, a_crop_keeps_only_the_near_sides)
{
    for (int near = 0; near < 4; near++) {
        problem p = shape_band(512, 40);
        p.grid.layout = IBSTAB_STAGGERED;
        p.grid.has_sides[0] = p.grid.has_sides[1] = true;
        p.grid.side[0][1] = p.grid.side[1][0] = (side_kind){{true, true}};
        for (vec *x = p.structure.position; x < p.structure.position + p.structure.points; x++) {
            *x = vec_step((vec){{0.5, 0.5}}, 0.02, vec_sub(*x, (vec){{0.5, 0.5}}));
            x->at[near / 2] += near % 2 ? 0.488 : -0.488;
        }
        const double whole = predict_limit(&p, 1e-4).dt;
        p.may_crop = true;
        const spectrum_limit cropped = predict_limit(&p, 1e-4);
        CLOSE(cropped.dt, whole, 2e-4);
        cr_assert(cropped.box.has_sides[near / 2] && !cropped.box.has_sides[1 - near / 2]);
        cr_assert_lt(grid_cell_count(&cropped.box), grid_cell_count(&p.grid) / 4);
        structure_release(&p.structure);
    }
}

Test(boxes, bodies_far_apart_are_judged_in_one_small_box)
{
    problem both = shape_spheres(60, 2, 2);
    problem second = shape_spheres(60, 2, 1);
    for (int i = 0; i < 60; i++) {
        both.structure.elements[60 + i].stiffness = second.structure.elements[i].stiffness = 2;
        second.structure.position[i] = both.structure.position[60 + i];
    }
    const spectrum_limit packed = predict_limit(&both, 1e-4);
    const spectrum_limit alone = predict_limit(&second, 1e-4);
    CLOSE(packed.dt, alone.dt, 5e-4);
    cr_assert(packed.groups == 2 && grid_cell_count(&packed.box) < 5 * grid_cell_count(&alone.box));
    structure_release(&both.structure);
    structure_release(&second.structure);
}
