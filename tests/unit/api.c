#include <ibstab/ibstab.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>

#include "check.h"
#include "support/oracle.h"
#include "support/scratch.h"

static ibstab_structure *one_point(void)
{
    ibstab_structure *s = NULL;
    MUST(ibstab_structure_create(2, 1, (const double[]){0.03, 0.07}, 0.1, 2, &s, error));
    return s;
}

static double step_of(ibstab_structure *s)
{
    double dt = 0;
    MUST(ibstab_structure_critical_step(s, &dt, error));
    return dt;
}

Test(api, a_sheet_matches_the_plain_sums)
{
    const sheet same = {3,
                        12,
                        2,
                        1.5,
                        3,
                        .kernel = IBSTAB_KERNEL_IB6,
                        IBSTAB_STAGGERED,
                        {100, 2, 0.01},
                        4,
                        .shift = {0.1, 0.2, 0.3}};
    ibstab_sheet *s = NULL;
    double dt = 0;
    MUST(ibstab_sheet_create(3, 12, 2, 1.5, 3, &s, error));
    REFUSES(ibstab_sheet_critical_step(s, &dt, error), "no stiffness and no damping");
    MUST(ibstab_sheet_set_scheme(s, same.kernel, same.grid, error));
    MUST(ibstab_sheet_set_force(s, 100, 2, 0.01, 4, error));
    MUST(ibstab_sheet_set_shift(s, same.shift, error));
    REFUSES(ibstab_sheet_set_force(s, -1, 0, 0, 0, error), "stiffness");
    REFUSES(ibstab_sheet_set_scheme(s, (ibstab_kernel)99, same.grid, error), "kernel");
    MUST(ibstab_sheet_critical_step(s, &dt, error));
    CLOSE(oracle_eigenvalue(&same, dt), 4, 1e-10);
    ibstab_sheet_destroy(s);
}

/* The projection passes half of a point's force in 2D, and Σφ² = (3/8)². */
Test(api, a_lone_target_has_the_mobility_of_its_kernel)
{
    const double m = square(3.0 / 8) / 2 / (2 * 0.1 * 0.1);
    ibstab_structure *s = one_point();
    MUST(ibstab_structure_add_targets(s, 1, (const int[]){0}, (const double[]){50},
                                      (const double[]){3}, error));
    const double dt = step_of(s);
    CLOSE(m * (dt * dt * 50 + 2 * dt * 3), 4, 1e-2);
    double residual = 1;
    double mode[2] = {0};
    int point = -1;
    MUST(ibstab_structure_explain(s, &residual, &point, mode, error));
    cr_assert(residual < 1e-5 && point == 0);
    CLOSE(hypot(mode[0], mode[1]), 1, 1e-12);
    ibstab_structure_destroy(s);
}

Test(api, a_mass_on_an_anchor_is_a_plain_oscillator)
{
    ibstab_structure *s = one_point();
    MUST(ibstab_structure_add_masses(s, 1, (const int[]){0}, (const double[]){50},
                                     (const double[]){2}, error));
    cr_assert_lt(step_of(s), 0.2);
    MUST(ibstab_structure_add_anchors(s, 1, (const int[]){0}, error));
    CLOSE(step_of(s), 2 / sqrt(50.0 / 2), 1e-9);
    ibstab_structure_destroy(s);
}

Test(api, a_call_that_fails_says_why_and_changes_nothing)
{
    ibstab_structure *s = NULL;
    const int twice[] = {0, 0};
    double dt = 0;
    REFUSES(ibstab_structure_create(4, 1, (const double[4]){0}, 1, 1, &s, error), "dim is 4");
    REFUSES(ibstab_structure_create(2, 2000000000, &dt, 1, 1, &s, error), "from 1 to");
    REFUSES(ibstab_structure_critical_step(s, &dt, error), "NULL");
    s = one_point();
    REFUSES(ibstab_structure_critical_step(s, &dt, error), "no elastic force");
    REFUSES(ibstab_structure_explain(s, &dt, NULL, NULL, error), "no answer");
    MUST(ibstab_structure_add_targets(s, 1, twice, (const double[]){50}, NULL, error));
    const double before = step_of(s);
    REFUSES(ibstab_structure_add_targets(s, 2, twice, (const double[]){1, -1}, NULL, error),
            "target 1");
    REFUSES(ibstab_structure_add_masses(s, 2, twice, (const double[]){1, 1}, (const double[]){1, 0},
                                        error),
            "mass 1");
    REFUSES(ibstab_structure_add_beams(s, 1, (const int[]){0, 0, 1}, &before, error), "point 1");
    REFUSES(ibstab_structure_move(s, (const double[]){1, (double)NAN}, error), "not finite");
    REFUSES(ibstab_structure_set_mesh(s, (const double[]){1, 0}, NULL, NULL, error), "axis 1");
    REFUSES(ibstab_structure_set_tolerance(s, 2, error), "tolerance");
    cr_assert_eq(ibstab_structure_set_threads(s, -1, NULL), IBSTAB_INVALID);
    CLOSE(step_of(s), before, 1e-9);
    ibstab_structure_destroy(s);
}

static void *ask_about_band(void *result)
{
    enum { POINTS = 50 };
    problem p = shape_band(24, POINTS);
    double xy[2 * POINTS];
    for (int i = 0; i < 2 * POINTS; i++)
        xy[i] = p.structure.position[i / 2].at[i % 2];
    ibstab_structure *s = NULL;
    MUST(ibstab_structure_create(2, POINTS, xy, 1.0 / 24, 1, &s, error));
    MUST(ibstab_structure_set_mesh(s, NULL, NULL, (const int[]){24, 24}, error));
    for (const element *e = p.structure.elements; e < p.structure.elements + POINTS; e++)
        MUST(ibstab_structure_add_springs(s, 1, e->node, &e->stiffness, NULL, error));
    *(double *)result = step_of(s) / predict_limit(&p, 0).dt;
    ibstab_structure_destroy(s);
    structure_release(&p.structure);
    return NULL;
}

Test(api, threads_may_use_separate_handles)
{
    enum { THREADS = 8 };
    pthread_t thread[THREADS];
    double ratio[THREADS];
    for (int i = 0; i < THREADS; i++)
        cr_assert_eq(pthread_create(&thread[i], NULL, ask_about_band, &ratio[i]), 0);
    for (int i = 0; i < THREADS; i++) {
        pthread_join(thread[i], NULL);
        CLOSE(ratio[i], 1, 1e-14);
    }
}

/* The locale is built by tests/meson.build. */
Test(api, a_decimal_comma_changes_neither_results_nor_messages)
{
    double ratio = 0;
    if (!setlocale(LC_NUMERIC, "comma") && !getenv("IBSTAB_TEST_ALL"))
        cr_skip_test("the package locales is needed");
    cr_assert_str_eq(localeconv()->decimal_point, ",");
    ask_about_band(&ratio);
    CLOSE(ratio, 1, 1e-14);
    ibstab_structure *s = one_point();
    REFUSES(ibstab_structure_set_tolerance(s, 0.5, error), "is 0.5;");
    ibstab_structure_destroy(s);
    setlocale(LC_NUMERIC, "C");
}

Test(api, a_deck_is_read_and_reported_under_a_decimal_comma_too)
{
    const char bundle[] = "\n--- a.vertex\n1\n0.03 0.07\n--- a.target\n1\n0 50.5\n";
    const scratch_path folder = scratch_enter();
    scratch_write(bundle, strlen(bundle));
    ibstab_structure *same = one_point();
    MUST(ibstab_structure_add_targets(same, 1, (const int[]){0}, (const double[]){50.5}, NULL,
                                      error));
    cr_assert(setlocale(LC_NUMERIC, "comma") || !getenv("IBSTAB_TEST_ALL"));
    ibstab_deck *d = NULL;
    double number = 0;
    const char *text = NULL;
    MUST(ibstab_deck_create("a.vertex", &d, error));
    REFUSES(ibstab_deck_judge(d, error), "has no grid");
    REFUSES(ibstab_deck_get(d, "dt_critical", &number, NULL, error), "no report");
    REFUSES(ibstab_deck_set_number(d, "rho", -1, error), "rho is -1");
    REFUSES(ibstab_deck_set_text(d, "kernel", "ib44", error), "ib4");
    MUST(ibstab_deck_set_number(d, "mesh_width", 0.1, error));
    MUST(ibstab_deck_set_number(d, "rho", 2, error));
    MUST(ibstab_deck_set_number(d, "dt", 1, error));
    MUST(ibstab_deck_judge(d, error));
    MUST(ibstab_deck_get(d, "dt_critical", &number, &text, error));
    CLOSE(number, step_of(same), 1e-12);
    MUST(ibstab_deck_get(d, "verdict", &number, &text, error));
    cr_assert(isnan(number) && strcmp(text, "unstable") == 0);
    setlocale(LC_NUMERIC, "C");
    ibstab_deck_destroy(d);
    ibstab_structure_destroy(same);
    scratch_remove(&folder);
}
