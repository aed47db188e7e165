/* Big bodies, and bodies far apart, on one thread. */
#include "base/fft.h"
#include "bench/bench.h"
#include "support/shapes.h"

enum { SIDE = 240 };

typedef struct {
    problem problem;
    spectrum_options options;
    spectrum_limit limit;
} question;

static void ask(void *context)
{
    question *q = context;
    spectrum theory;
    q->options.threads = 1;
    MUST(spectrum_prepare(&theory, &q->problem, q->options, error));
    MUST(spectrum_solve(&theory, error));
    q->limit = theory.limit;
    spectrum_release(&theory);
}

static void transform(void *plan)
{
    fftw_execute(plan);
}

static void big_shell(void)
{
    question shell = {.problem = shape_spheres(116000, 96, 1)};
    bench_show("GB for a shell of 116,000 targets", bench_peak_bytes((job){ask, &shell}) / 1e9);
    double *field = fftw_alloc_real((size_t)SIDE * SIDE * SIDE);
    fftw_complex *waves = fftw_alloc_complex((size_t)SIDE * SIDE * (SIDE / 2 + 1));
    fftw_plan plan = fftw_plan_dft_r2c_3d(SIDE, SIDE, SIDE, field, waves, FFTW_MEASURE);
    for (size_t i = 0; i < (size_t)SIDE * SIDE * SIDE; i++)
        field[i] = (double)(i % 7);
    bench_at_most("the shell / one real transform of 240^3",
                  bench_ratio((job){ask, &shell}, (job){transform, plan}, 3), 150);
    bench_show("its products with M", (double)shell.limit.products);
    question close = {.problem = shell.problem, .options.accuracy.step_error = 1e-4};
    ask(&close);
    bench_at_most("its step's excess over that with the tolerance 1e-4",
                  shell.limit.dt / close.limit.dt - 1, 1e-3);
    shell.options.accuracy = policy_for_tolerance(1e-2);
    bench_show("with the tolerance 1e-2 / one transform",
               bench_ratio((job){ask, &shell}, (job){transform, plan}, 1));
    fftw_destroy_plan(plan);
    fftw_free(field);
    fftw_free(waves);
    structure_release(&shell.problem.structure);
}

int main(void)
{
    bench_header();
    question one = {.problem = shape_spheres(1300, 10, 1)};
    question two = {.problem = shape_spheres(1300, 10, 2)};
    bench_at_most("memory for two bodies 600 cells apart / for one",
                  bench_peak_bytes((job){ask, &two}) / bench_peak_bytes((job){ask, &one}), 2.5);
    bench_at_most("time for them / for one", bench_ratio((job){ask, &two}, (job){ask, &one}, 5), 3);
    big_shell();
    return bench_status();
}
