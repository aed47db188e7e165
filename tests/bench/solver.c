/* A step of the solver against FFTW's own transforms, with measured plans. */
#include "base/fft.h"
#include "bench/bench.h"
#include "solver/bisect.h"
#include "support/shapes.h"

enum { CELLS = 64, ROUNDS = 60 };

/* Three fields go forward and come back: six real transforms. */
typedef struct {
    pool memory;
    fftw_plan forward[MAX_DIM], backward[MAX_DIM];
} floor_plans;

static floor_plans plan_floor(int threads)
{
    floor_plans f = {0};
    fftw_plan_with_nthreads(threads);
    for (int i = 0; i < MAX_DIM; i++) {
        double *field = POOL_ARRAY(&f.memory, double, (size_t)CELLS *CELLS *CELLS);
        double complex *waves =
            POOL_ARRAY(&f.memory, double complex, (size_t)CELLS *CELLS *(CELLS / 2 + 1));
        f.forward[i] = fftw_plan_dft_r2c_3d(CELLS, CELLS, CELLS, field, waves, FFTW_MEASURE);
        f.backward[i] = fftw_plan_dft_c2r_3d(CELLS, CELLS, CELLS, waves, field, FFTW_MEASURE);
    }
    fftw_plan_with_nthreads(1);
    return f;
}

static void run_floor(void *context)
{
    const floor_plans *f = context;
    for (int i = 0; i < 2 * MAX_DIM; i++)
        fftw_execute(i < MAX_DIM ? f->forward[i] : f->backward[i - MAX_DIM]);
}

static problem membrane(int cells)
{
    const sheet s = shape_sheet(3, cells, 2, TERM_TENSION, 100);
    return shape_flat(&s);
}

static void full_steps(void *context)
{
    const problem p = membrane(*(int *)context);
    solver *s = bench_solver(&p, PHYSICS_FULL, 1);
    bench_step(s);
    bench_step(s);
}

static void time_steps(physics chosen, floor_plans *floor)
{
    const bool full = chosen == PHYSICS_FULL;
    problem small = membrane(CELLS);
    problem large = membrane(2 * CELLS);
    const job one = {bench_step, bench_solver(&small, chosen, 1)};
    const job two = {bench_step, bench_solver(&small, chosen, 2)};
    const job big = {bench_step, bench_solver(&large, chosen, 1)};
    const double cost = bench_ratio(one, (job){run_floor, floor}, ROUNDS);
    bench_at_most(full ? "full step / twelve transforms" : "linear step / six transforms",
                  full ? cost / 2 : cost, full ? 2 : 1.5);
    bench_show("  speed-up on two threads", bench_ratio(one, two, ROUNDS));
    bench_at_most("  time per cell at N = 128 / at N = 64", bench_ratio(big, one, ROUNDS / 6) / 8,
                  1.5);
    solver_destroy(one.context);
    solver_destroy(two.context);
    solver_destroy(big.context);
    structure_release(&small.structure);
    structure_release(&large.structure);
}

static void run_plane_floor(void *context)
{
    const floor_plans *f = context;
    fftw_execute(f->forward[0]);
    fftw_execute(f->backward[0]);
}

/* A band with two points to a cell, against one transform forward and one back. */
static void time_plane_step(void)
{
    enum { SIDE = 512 };
    floor_plans f = {0};
    double *field = POOL_ARRAY(&f.memory, double, (size_t)SIDE *SIDE);
    double complex *waves = POOL_ARRAY(&f.memory, double complex, (size_t)SIDE *(SIDE / 2 + 1));
    f.forward[0] = fftw_plan_dft_r2c_2d(SIDE, SIDE, field, waves, FFTW_MEASURE);
    f.backward[0] = fftw_plan_dft_c2r_2d(SIDE, SIDE, waves, field, FFTW_MEASURE);
    fftw_forget_wisdom();
    problem band = shape_band(SIDE, 4 * SIDE);
    const job step = {bench_step, bench_solver(&band, PHYSICS_FULL, 1)};
    bench_at_most("full step on 512 x 512, in transforms",
                  2 * bench_ratio(step, (job){run_plane_floor, &f}, ROUNDS), 8);
    solver_destroy(step.context);
    structure_release(&band.structure);
}

int main(void)
{
    bench_header();
    int cells = CELLS;
    bench_at_most("doubles a cell, the whole process",
                  bench_peak_bytes((job){full_steps, &cells}) / 8 / pow(cells, 3), 25);
    time_plane_step();
    fftw_init_threads();
    floor_plans floor = plan_floor(1);
    floor_plans threaded_floor = plan_floor(2);
    fftw_forget_wisdom(); /* the solver must plan as it does for users */
    time_steps(PHYSICS_LINEAR, &floor);
    time_steps(PHYSICS_FULL, &floor);
    bench_show("speed-up of the transforms on FFTW's own two threads",
               bench_ratio((job){run_floor, &floor}, (job){run_floor, &threaded_floor}, ROUNDS));

    const sheet wall = shape_sheet(3, 32, 2, TERM_TETHER, 8e4);
    const problem p = shape_flat(&wall);
    bracket found;
    MUST(bisect(&p, &(trial_options){.seed = 1}, 1e-5, &found, error));
    bench_at_most("steps in the bisection of the wall at N = 32", (double)found.steps, 2500);
    return bench_status();
}
