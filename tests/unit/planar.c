#include "planar/planar.h"

#include "check.h"
#include "kernel/transform.h"
#include "planar/alias.h"
#include "structure/flat.h"
#include "support/oracle.h"

static double critical(const sheet *s)
{
    planar_limit limit;
    MUST(planar_critical_step(s, &limit, error));
    return limit.dt;
}

static sheet random_sheet(random_stream *stream, int most_cells)
{
    sheet s = {.dim = 2 + random_below(stream, 2)};
    s.cells = 8 + random_below(stream, most_cells - 7);
    s.points_per_cell = 1 + random_below(stream, 3);
    s.length = 0.5 + random_uniform(stream);
    s.density = 0.5 + random_uniform(stream);
    s.kernel = (ibstab_kernel)random_below(stream, KERNEL_COUNT);
    s.grid = (ibstab_grid)(random_below(stream, 2) || kernel_is_composite(s.kernel));
    const int terms = 1 + random_below(stream, 7);
    for (int k = 0; k < TERM_COUNT; k++)
        s.stiffness[k] = terms >> k & 1 ? 1e4 * random_uniform(stream) * pow(s.cells, -2 * k) : 0;
    s.damping = random_below(stream, 2) ? 30 * random_uniform(stream) : 0;
    for (int axis = 0; axis < s.dim; axis++)
        s.shift[axis] = random_uniform(stream);
    return s;
}

Test(planar, a_wall_has_the_papers_limit_for_every_p)
{
    for (int p = 1; p <= 5; p++) {
        sheet s = shape_sheet(3, 32, p, TERM_TETHER, 8e4);
        s.any_shift = true;
        CLOSE(8e4 * square(critical(&s)) * 32, 32.0 / 3, 1e-13);
    }
}

Test(planar, the_limit_matches_the_plain_sums)
{
    random_stream stream = {2};
    for (int i = 0; i < 150; i++) {
        const sheet s = random_sheet(&stream, i % 10 ? 24 : 100);
        CLOSE(oracle_eigenvalue(&s, critical(&s)), 4, 1e-10);
    }
}

Test(planar, the_limit_matches_the_sheet_as_an_ordinary_structure)
{
    random_stream stream = {3};
    for (int i = 0; i < 12; i++) {
        const sheet s = random_sheet(&stream, 8);
        problem p = shape_flat(&s);
        CLOSE(predict_limit(&p, 1e-8).dt, critical(&s), 1e-7);
        structure_release(&p.structure);
    }
}

Test(planar, no_shift_is_less_stable_than_the_least_stable)
{
    random_stream stream = {4};
    for (int i = 0; i < 16; i++) {
        sheet s = random_sheet(&stream, 20);
        planar_limit worst;
        s.any_shift = true;
        MUST(planar_critical_step(&s, &worst, error));
        s.any_shift = false;
        memcpy(s.shift, worst.shift, sizeof s.shift);
        CLOSE(oracle_eigenvalue(&s, worst.dt), 4, 1e-10);
        for (int j = 0; j < 30; j++) {
            memcpy(s.shift, random_vec(&stream, s.dim).at, sizeof s.shift);
            cr_assert_geq(critical(&s), worst.dt * (1 - 1e-10));
        }
    }
}

Test(planar, the_largest_stiffness_makes_the_step_critical)
{
    random_stream stream = {5};
    for (int i = 0; i < 30; i++) {
        sheet s = random_sheet(&stream, 30);
        const sheet_term term = (sheet_term)(i % 2);
        const double dt = 0.7 * critical(&s);
        double room = 0;
        MUST(planar_stiffness_room(&s, term, dt, &room, error));
        s.stiffness[term] += room;
        CLOSE(oracle_eigenvalue(&s, dt), 4, 1e-9);
    }
}

Test(planar, the_finite_sum_for_a_equals_the_papers_infinite_one)
{
    const sheet s = shape_sheet(3, 8, 2, TERM_TETHER, 1);
    kernel_transform transform;
    transform_prepare(&transform, s.kernel);
    double complex table[16];
    MUST(alias_table(&s, 0.3, table, error));
    for (int m = 0; m < 16; m++) {
        double complex sum = 0;
        for (int l = -400; l <= 400; l++)
            sum += transform_coefficient(&transform, 8, m + 16 * l) *
                   cexp(2 * M_PI * (double complex)I * 2 * l * 0.3);
        WITHIN(cabs(alias_sum(&s, m, 0.3) - sum), 0, 1e-9);
        WITHIN(cabs(table[m] - sum), 0, 1e-9);
    }
}
