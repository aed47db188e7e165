#include <gsl/gsl_eigen.h>

#include "check.h"
#include "spectrum/blame.h"
#include "spectrum/crop.h"

static const double TIGHT = 1e-9;

/* Assembles M·(dt²·scale·K + 2dt·D) column by column, and gives it to a dense solver. */
static double dense_eigenvalue(spectrum *s, double dt, double scale)
{
    enum { MOST = 32 };
    const structure *body = &s->top.problem->structure;
    const size_t n = (size_t)body->nodes * MAX_DIM;
    gsl_matrix *matrix = gsl_matrix_alloc(n, n);
    for (size_t j = 0; j < n; j++) {
        vec dx[MOST] = {0};
        vec v[MOST] = {0};
        vec force[MOST];
        vec image[MOST] = {0};
        dx[j / MAX_DIM].at[j % MAX_DIM] = -dt * dt * scale;
        v[j / MAX_DIM].at[j % MAX_DIM] = -2 * dt;
        forces_linear(s->top.forces, dx, v, force);
        mobility_apply(&s->top.mobility, force, 0, image);
        for (size_t i = 0; i < n; i++)
            gsl_matrix_set(matrix, i, j,
                           (int)(i % MAX_DIM) < body->dim ? image[i / MAX_DIM].at[i % MAX_DIM] : 0);
    }
    gsl_vector_complex *values = gsl_vector_complex_alloc(n);
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc(n);
    gsl_eigen_nonsymm(matrix, values, workspace);
    const gsl_vector_view real = gsl_vector_complex_real(values);
    const double top = gsl_vector_max(&real.vector);
    gsl_eigen_nonsymm_free(workspace);
    gsl_vector_complex_free(values);
    gsl_matrix_free(matrix);
    return top;
}

static void solve(spectrum *s, const problem *p, double tolerance)
{
    MUST(spectrum_prepare(s, p, (spectrum_options){.accuracy.residual = tolerance, .threads = 1},
                          error));
    MUST(spectrum_solve(s, error));
}

Test(spectrum, the_step_and_the_stiffness_scale_match_a_dense_solver)
{
    random_stream stream = {1};
    for (int n = 0; n < 20; n++) {
        problem p = shape_random(&stream);
        spectrum s;
        double scale = 0;
        solve(&s, &p, 0);
        CLOSE(dense_eigenvalue(&s, s.limit.dt, 1), 4, 1e-6);
        MUST(spectrum_stiffness_scale(&s, 0.6 * s.limit.dt, &scale, error));
        CLOSE(dense_eigenvalue(&s, 0.6 * s.limit.dt, scale), 4, 1e-6);
        spectrum_release(&s);
        structure_release(&p.structure);
    }
}

/* A ring of IB2d's damped springs has a tight cluster of complex eigenvalues at the top. */
Test(spectrum, a_complex_cluster_converges_and_is_reported)
{
    problem p = shape_band(16, 32);
    for (int i = 0; i < 32; i++) {
        p.structure.elements[i].kind = ELEMENT_DAMPED_SPRING;
        p.structure.elements[i].damping = 0.05;
    }
    spectrum s;
    solve(&s, &p, 0);
    CLOSE(dense_eigenvalue(&s, s.limit.dt, 1), 4, 1e-6);
    cr_assert_gt(s.limit.imaginary, 1e-3);
    spectrum_release(&s);
    structure_release(&p.structure);
}

static void rescale(problem *p, double stiffness, double density, double length)
{
    structure *s = &p->structure;
    const double mass = density * pow(length, s->dim);
    p->density *= density;
    for (int axis = 0; axis < s->dim; axis++)
        p->grid.width[axis] *= length;
    for (int i = 0; i < s->nodes; i++) {
        s->position[i] = vec_scale(length, s->position[i]);
        s->mass[i] *= mass;
    }
    for (element *e = s->elements; e < s->elements + s->element_count; e++) {
        e->stiffness *= stiffness;
        e->damping *= sqrt(stiffness * mass);
        if (e->kind == ELEMENT_SPRING)
            e->rest_length *= length;
    }
}

Test(spectrum, the_step_scales_as_the_root_of_rho_h_to_the_dim_over_k)
{
    random_stream stream = {2};
    for (int n = 0; n < 12; n++) {
        problem p = shape_random(&stream);
        const double before = predict_limit(&p, TIGHT).dt;
        const vec power = vec_scale(5, random_vec(&stream, 3));
        rescale(&p, exp(power.at[0]), exp(power.at[1]), exp(power.at[2]));
        CLOSE(predict_limit(&p, TIGHT).dt,
              before * exp((power.at[1] + p.grid.dim * power.at[2] - power.at[0]) / 2), 1e-7);
        structure_release(&p.structure);
    }
}

static void swap_points(structure *s, int a, int b)
{
    const vec position = s->position[a];
    const bool anchored = s->anchored[a];
    s->position[a] = s->position[b];
    s->anchored[a] = s->anchored[b];
    s->position[b] = position;
    s->anchored[b] = anchored;
    for (element *e = s->elements; e < s->elements + s->element_count; e++)
        for (int *node = e->node; node < e->node + ELEMENT_MAX_NODES; node++)
            *node = *node == a || *node == b ? a + b - *node : *node;
}

Test(spectrum, renumbering_and_whole_cell_shifts_change_nothing)
{
    random_stream stream = {3};
    for (int n = 0; n < 12; n++) {
        problem p = shape_random(&stream);
        structure *s = &p.structure;
        const double before = predict_limit(&p, TIGHT).dt;
        for (int i = 1; i < s->points; i++)
            swap_points(s, i, random_below(&stream, i));
        CLOSE(predict_limit(&p, TIGHT).dt, before, 1e-8);
        for (int axis = 0; axis < s->dim; axis++) {
            const double shift = (random_below(&stream, 60) - 30) * p.grid.width[axis];
            for (int i = 0; i < s->nodes; i++)
                s->position[i].at[axis] += shift;
        }
        CLOSE(predict_limit(&p, TIGHT).dt, before, 1e-8);
        structure_release(s);
    }
}

/* A lone target pushes the whole fluid, so its far field is the worst for cropping. */
Test(spectrum, cropping_errs_by_what_it_says_and_below_a_thousandth)
{
    problem problems[] = {shape_band(512, 1), shape_ellipsoid(80, 1, 1)};
    problems[0].structure.elements[0] = (element){ELEMENT_TARGET, .stiffness = 1};
    for (problem *p = problems; p < problems + COUNT_OF(problems); p++) {
        p->may_crop = true;
        const spectrum_limit cropped = predict_limit(p, TIGHT);
        cr_assert_lt(grid_cell_count(&cropped.box), grid_cell_count(&p->grid));
        p->may_crop = false;
        const double actual = fabs(cropped.dt / predict_limit(p, TIGHT).dt - 1);
        WITHIN(actual, 0, 1e-3);
        CLOSE(cropped.crop_error, actual, 0.5);
        structure_release(&p->structure);
    }
}

Test(spectrum, asking_again_is_cheaper_and_follows_the_points)
{
    problem p = shape_band(32, 90);
    spectrum s;
    solve(&s, &p, 0);
    const long first = s.limit.products;
    long later = 0;
    for (int move = 0; move < 20; move++) {
        for (int i = 0; i < p.structure.points; i++)
            p.structure.position[i].at[1] *= 1.005;
        MUST(spectrum_solve(&s, error));
        later += s.limit.products;
        CLOSE(s.limit.dt, predict_limit(&p, TIGHT).dt, 1e-3);
    }
    cr_assert_lt(later, 20 * first);
    spectrum_release(&s);
    structure_release(&p.structure);
}

Test(spectrum, the_blame_falls_on_the_one_stiff_element)
{
    problem p = shape_band(32, 90);
    MUST(structure_add_element(&p.structure, (element){ELEMENT_TARGET, {37}, .stiffness = 1e5},
                               error));
    spectrum s;
    solve(&s, &p, 0);
    const blame cause = blame_find(&s);
    cr_assert(cause.element->kind == ELEMENT_TARGET && cause.point == 37);
    WITHIN(cause.share[ELEMENT_TARGET], 1, 0.01);
    spectrum_release(&s);
    structure_release(&p.structure);
}

Test(spectrum, an_unconverged_eigenvalue_is_no_answer)
{
    problem p = shape_band(64, 400);
    spectrum s;
    MUST(spectrum_prepare(&s, &p, (spectrum_options){.accuracy.residual = 1e-12, .threads = 1},
                          error));
    s.top.max_products = 1;
    FAILS(spectrum_solve(&s, error), IBSTAB_NOT_CONVERGED, "no answer");
    spectrum_release(&s);
    structure_release(&p.structure);
}
