/* A stated error is a bound on the unsafe side. */
#include "check.h"

static spectrum_limit within(const problem *p, double tolerance)
{
    spectrum s;
    MUST(spectrum_prepare(
        &s, p, (spectrum_options){.accuracy = policy_for_tolerance(tolerance), .threads = 1},
        error));
    MUST(spectrum_solve(&s, error));
    const spectrum_limit limit = s.limit;
    spectrum_release(&s);
    return limit;
}

/* Light masses of one frequency make a cluster of equal eigenvalues. One is a little stiffer. */
static void add_cluster(problem *p, random_stream *stream)
{
    structure *s = &p->structure;
    const double stiffness = 1e-6 * square(4 / predict_limit(p, 1e-2).dt);
    const int odd_one = random_below(stream, s->points);
    for (int i = 0; i < s->points; i++) {
        const double excess = i == odd_one ? 0.1 * random_uniform(stream) : 0;
        MUST(structure_add_mass(
            s, (element){ELEMENT_MASS, {i}, .stiffness = stiffness * (1 + excess)}, 1e-6, error));
    }
}

static problem random_ring(random_stream *stream, bool has_cluster)
{
    problem p = shape_band(8, 8 + random_below(stream, 24));
    for (int i = 0; i < p.structure.points; i++) {
        p.structure.elements[i].stiffness *= 1 + 0.2 * random_uniform(stream);
        p.structure.position[i] = vec_step(p.structure.position[i], 0.02, random_vec(stream, 2));
    }
    if (has_cluster)
        add_cluster(&p, stream);
    return p;
}

Test(trust, no_step_of_three_thousand_is_longer_than_its_tolerance_allows)
{
    random_stream stream = {1};
    for (int n = 0; n < 3000; n++) {
        problem p = n % 10 ? random_ring(&stream, n % 2) : shape_random(&stream);
        const double tolerance = n % 3 ? 1e-2 : 1e-3;
        const double excess = within(&p, tolerance).dt / predict_limit(&p, 1e-9).dt - 1;
        cr_assert_leq(excess, tolerance, "structure %d is %g too long", n, excess);
        structure_release(&p.structure);
    }
}

Test(trust, a_step_within_the_error_makes_the_search_go_on)
{
    problem p = shape_band(64, 400);
    const double exact = predict_limit(&p, 1e-9).dt;
    spectrum s;
    MUST(spectrum_prepare(
        &s, &p, (spectrum_options){.accuracy = policy_for_tolerance(0.1), .threads = 1}, error));
    MUST(spectrum_solve(&s, error));
    const double between = (s.limit.dt + exact) / 2;
    cr_assert_gt(between, exact * (1 + 1e-5));
    MUST(spectrum_sharpen(&s, between, error));
    cr_assert_lt(s.limit.dt, between);
    spectrum_release(&s);
    structure_release(&p.structure);
}

/* Targets that also pull sideways. */
static void add_circulation(void *context, const vec *dx, const vec *v, vec *force)
{
    (void)v;
    for (int i = 0; i < ((const structure *)context)->points; i++)
        force[i] = vec_add(force[i],
                           (vec){{9 * dx[i].at[1] - dx[i].at[0], -9 * dx[i].at[0] - dx[i].at[1]}});
}

Test(trust, a_complex_top_eigenvalue_does_not_grow_the_box)
{
    problem p = shape_band(16, 12);
    p.structure.element_count = 0;
    p.structure.outside = (outside_force){.add = add_circulation, .context = &p.structure};
    p.grid.cells[0] = p.grid.cells[1] = 1 << 20;
    p.may_crop = true;
    const spectrum_limit limit = within(&p, 0);
    cr_assert_gt(limit.imaginary, 1e-3);
    cr_assert_lt(grid_cell_count(&limit.box), 1000000);
    structure_release(&p.structure);
}
