/* The library with a force law of the caller's, and asked again. */
#include <pthread.h>

#include "check.h"
#include <ibstab/ibstab.h>

enum { POINTS = 24 };
static const double H = 1.0 / 32;
static const double REST = 0.02;

typedef struct {
    double stiffness;
    double skew; /* makes the law unsymmetric */
    bool single; /* rounds the forces to single precision */
    int calls, failing_call;
    double poison;
    ibstab_structure *other; /* that the callback asks about */
    bool from_thread;
    ibstab_status other_status;
} law;

static void ring(double shift, double *x)
{
    for (int i = 0; i < POINTS; i++) {
        x[2 * i] = shift + 0.11 * cos(2 * M_PI * i / POINTS);
        x[2 * i + 1] = shift + 0.08 * sin(2 * M_PI * i / POINTS);
    }
}

static void *ask_other(void *context)
{
    law *l = context;
    l->other_status = ibstab_structure_solve(l->other, &(double){0}, NULL, NULL);
    return NULL;
}

static int ring_force(void *context, const double *x, double *f)
{
    law *l = context;
    for (int i = 0, j = 1; i < POINTS; i++, j = (j + 1) % POINTS) {
        const double d[] = {x[2 * j] - x[2 * i], x[2 * j + 1] - x[2 * i + 1]};
        for (int a = 0; a < 2; a++) {
            const double pull = l->stiffness * (1 - REST / hypot(d[0], d[1])) * d[a];
            f[2 * i + a] += (l->single ? (float)pull : pull) * (1 + l->skew);
            f[2 * j + a] -= l->single ? (float)pull : pull;
        }
    }
    if (++l->calls != l->failing_call)
        return 0;
    pthread_t thread;
    if (l->other && l->from_thread)
        return pthread_create(&thread, NULL, ask_other, l) || pthread_join(thread, NULL);
    if (l->other)
        ask_other(l);
    f[7] += l->poison;
    return !l->other && l->poison == 0 ? 42 : 0;
}

static int drag(void *damping, const double *x, const double *v, double *product)
{
    (void)x;
    for (int i = 0; i < 2 * POINTS; i++)
        product[i] = -*(double *)damping * v[i];
    return 0;
}

static ibstab_structure *make_ring(double shift, double springs, double targets, double damping)
{
    double x[2 * POINTS];
    ring(shift, x);
    ibstab_structure *s = NULL;
    MUST(ibstab_structure_create(2, POINTS, x, H, 1, &s, error));
    MUST(ibstab_structure_set_mesh(s, NULL, NULL, (const int[]){32, 32}, error));
    for (int i = 0; i < POINTS && springs > 0; i++)
        MUST(ibstab_structure_add_springs(s, 1, (const int[]){i, (i + 1) % POINTS}, &springs, &REST,
                                          error));
    for (int i = 0; i < POINTS && targets > 0; i++)
        MUST(ibstab_structure_add_targets(s, 1, &i, &targets, &damping, error));
    return s;
}

static double step_of(ibstab_structure *s)
{
    double dt = 0;
    MUST(ibstab_structure_solve(s, &dt, NULL, error));
    return dt;
}

static double last_step_of(ibstab_structure *s)
{
    const double dt = step_of(s);
    ibstab_structure_destroy(s);
    return dt;
}

Test(callbacks, a_differenced_force_matches_the_exact_jacobian_far_from_the_origin_too)
{
    const double exact = last_step_of(make_ring(0.5, 100, 0, 0));
    const struct {
        double shift, within;
        bool single;
    } cases[] = {
        {0.5, 1e-7, false}, {1e3 + 0.5, 1e-6, false}, {1e7 + 0.5, 1e-4, false}, {0.5, 1e-4, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        law l = {.stiffness = 100, .single = cases[i].single};
        ibstab_structure *s = make_ring(cases[i].shift, 0, 0, 0);
        double dt = 0;
        double estimate = 0;
        MUST(ibstab_structure_set_force(s, ring_force, &l, error));
        MUST(ibstab_structure_solve(s, &dt, &estimate, error));
        CLOSE(dt, exact, cases[i].within);
        cr_assert(estimate > 0 && estimate < 1e-2);
        ibstab_structure_destroy(s);
    }
}

Test(callbacks, they_stand_beside_elements_and_may_damp)
{
    law l = {.stiffness = 60};
    double tether = 30;
    double damping = 0.2;
    ibstab_structure *s = make_ring(0.5, 40, 0, 0);
    const double alone = step_of(s);
    MUST(ibstab_structure_set_force(s, ring_force, &l, error));
    CLOSE(step_of(s), last_step_of(make_ring(0.5, 100, 0, 0)), 1e-6);
    MUST(ibstab_structure_set_jacobian(s, drag, &tether, error));
    MUST(ibstab_structure_set_damping(s, drag, &damping, error));
    CLOSE(step_of(s), last_step_of(make_ring(0.5, 40, tether, damping)), 2e-3);
    MUST(ibstab_structure_set_jacobian(s, NULL, NULL, error));
    MUST(ibstab_structure_set_damping(s, NULL, NULL, error));
    CLOSE(last_step_of(s), alone, 2e-3);
}

Test(callbacks, a_failure_or_a_nan_at_any_call_is_an_error_and_the_handle_lives_on)
{
    for (int call = 1; call < 40; call += 3) {
        law l = {.stiffness = 100, .failing_call = call, .poison = call % 2 ? (double)NAN : 0};
        ibstab_structure *s = make_ring(0.5, 0, 0, 0);
        MUST(ibstab_structure_set_force(s, ring_force, &l, error));
        FAILS(ibstab_structure_solve(s, &(double){0}, NULL, error), IBSTAB_CALLBACK_FAILED,
              call % 2 ? "point 3" : "code 42");
        cr_assert_eq(l.calls, call);
        cr_assert_gt(last_step_of(s), 0);
    }
    ibstab_structure *s = make_ring(0.5, 0, 0, 0);
    FAILS(ibstab_structure_solve(s, &(double){0}, NULL, error), IBSTAB_NO_LIMIT,
          "no elastic force");
    ibstab_structure_destroy(s);
}

Test(callbacks, one_that_calls_the_library_gets_an_answer_or_an_error)
{
    enum { BEFORE_ARPACK = 1, WITHIN_ARPACK = 30 };
    const struct {
        int call;
        bool own_handle, from_thread;
        ibstab_status status;
    } cases[] = {{BEFORE_ARPACK, false, false, IBSTAB_OK},
                 {BEFORE_ARPACK, true, false, IBSTAB_BUSY},
                 {WITHIN_ARPACK, false, false, IBSTAB_BUSY},
                 {WITHIN_ARPACK, false, true, IBSTAB_BUSY}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ibstab_structure *s = make_ring(0.5, 0, 0, 0);
        ibstab_structure *other = make_ring(0.5, 100, 0, 0);
        law l = {.stiffness = 100,
                 .skew = 0.1,
                 .failing_call = cases[i].call,
                 .other = cases[i].own_handle ? s : other,
                 .from_thread = cases[i].from_thread,
                 .other_status = IBSTAB_IO};
        MUST(ibstab_structure_set_force(s, ring_force, &l, error));
        cr_assert_gt(last_step_of(s), 0);
        cr_assert_eq(l.other_status, cases[i].status);
        ibstab_structure_destroy(other);
    }
}

Test(callbacks, values_change_between_questions)
{
    ibstab_structure *s = make_ring(0.5, 100, 10, 0);
    double values[POINTS];
    for (int i = 0; i < POINTS; i++)
        values[i] = 300;
    step_of(s);
    MUST(ibstab_structure_set_stiffness(s, POINTS, POINTS, values, error));
    const double stiffer = step_of(s);
    CLOSE(stiffer, last_step_of(make_ring(0.5, 100, 300, 0)), 2e-3);
    REFUSES(ibstab_structure_set_stiffness(s, POINTS + 1, POINTS, values, error), "has 48");
    REFUSES(ibstab_structure_set_rest_lengths(s, POINTS - 1, 2, values, error),
            "element 24 is not a spring");
    MUST(ibstab_structure_set_rest_lengths(s, 0, POINTS, (const double[POINTS]){0}, error));
    cr_assert_lt(last_step_of(s), 0.995 * stiffer);
}

Test(callbacks, a_spring_whose_ends_coincide_keeps_its_stiffness_in_any_units)
{
    for (int tiny = 0; tiny < 2; tiny++) {
        const double h = tiny ? 1e-20 : 1;
        double dt[2];
        for (int rested = 0; rested < 2; rested++) {
            ibstab_structure *s = NULL;
            MUST(ibstab_structure_create(2, 2, (const double[]){0.3 * h, 0, 0.3 * h, 1e-9 * h}, h,
                                         1, &s, error));
            MUST(ibstab_structure_add_springs(s, 1, (const int[]){0, 1}, &(double){1e4},
                                              &(double){rested * 1e-3 * h}, error));
            MUST(ibstab_structure_add_anchors(s, 1, (const int[]){1}, error));
            dt[rested] = last_step_of(s);
        }
        CLOSE(dt[1], dt[0], 1e-9);
    }
}

/* A ring that is held by one target sets the limit, until a separate fibre overtakes it. */
static ibstab_structure *with_fibre(double length, double stiffness, double *x)
{
    ring(0.3, x);
    memcpy(x + 2 * POINTS, (const double[]){0.7, 0.7, 0.7 + length, 0.7}, 4 * sizeof *x);
    ibstab_structure *s = NULL;
    MUST(ibstab_structure_create(2, POINTS + 2, x, H, 1, &s, error));
    MUST(ibstab_structure_add_targets(s, 1, (const int[]){0}, &(double){100}, NULL, error));
    MUST(ibstab_structure_add_springs(s, 1, (const int[]){POINTS, POINTS + 1}, &stiffness, NULL,
                                      error));
    return s;
}

Test(callbacks, asking_again_sees_a_rival_take_the_lead)
{
    double x[2 * POINTS + 4];
    const double held = last_step_of(with_fibre(H / 2, 0, x));
    const double stiffness = 1e5 * square(last_step_of(with_fibre(H / 2, 1e5, x)) / (1.01 * held));
    ibstab_structure *s = with_fibre(H / 2, stiffness, x);
    CLOSE(step_of(s), held, 1e-4);
    const double fresh = last_step_of(with_fibre(0.53 * H, stiffness, x));
    MUST(ibstab_structure_move(s, x, error));
    cr_assert_lt(fresh, 0.97 * held);
    CLOSE(last_step_of(s), fresh, 2e-3);
}
