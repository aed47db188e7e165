/* Each slab is transformed. Across the slabs, a wave then has (2 + κ²)·pⱼ − pⱼ₋₁ − pⱼ₊₁ = rⱼ, and
   with 2 + κ² = ρ + 1/ρ that is two running sums: fⱼ = rⱼ + ρ·fⱼ₋₁, and pⱼ = ρ·(fⱼ + pⱼ₊₁). They
   cost far less than a third transform. The collocated grid's difference skips a slab, so j goes in
   twos. */
#include "grid/poisson.h"

#include <omp.h>
#include <string.h>

#include "base/fft.h"
#include "base/memory.h"
#include "base/simd.h"

enum { BLOCK = 16, LANES = 2 * BLOCK }; /* neighbouring waves, and their real numbers */
enum { ROW, COLUMNS, PLANS };

typedef struct {
    float complex *slab;
    double (*line)[LANES];
} scratch;

struct poisson {
    pool memory;
    grid grid;
    int threads;
    size_t row_length, slab_stride; /* in complex numbers */
    float complex *slabs;
    bool *slab_in_use;
    scratch *scratch;          /* for each thread */
    int cycles, cycle;         /* that j makes through the slabs, and their length */
    int *walk;                 /* the slabs in that order */
    double *decay;             /* ρ, for each real number of a slab */
    double *closure;           /* 1/(1 − ρ^cycle), which sums the earlier laps; 0 where κ = 0 */
    fftwf_plan plan[PLANS][2]; /* forward and backward */
};

static int skip_of(const grid *g)
{
    return g->layout == IBSTAB_STAGGERED ? 1 : 2;
}

static double kappa_squared(const grid *g, int axis, size_t wave)
{
    return square(2 * sin_pi_ratio(skip_of(g) * (long)wave, g->cells[axis]) * g->width[g->dim - 1] /
                  g->width[axis]);
}

static void fill_tables(poisson *p)
{
    const grid *g = &p->grid;
    const size_t rows = (size_t)grid_rows(g);
    p->cycles = grid_slabs(g) % skip_of(g) ? 1 : skip_of(g);
    p->cycle = grid_slabs(g) / p->cycles;
    for (int j = 0; j < grid_slabs(g); j++)
        p->walk[j] = (j / p->cycle + j % p->cycle * skip_of(g)) % grid_slabs(g);
    for (size_t i = 0; i < 2 * rows * ((size_t)g->cells[0] / 2 + 1); i++) {
        const double sum = kappa_squared(g, 0, i / 2 / rows) +
                           (g->dim == 3 ? kappa_squared(g, 1, i / 2 % rows) : 0);
        const double rate = 2 * asinh(sqrt(sum) / 2);
        p->decay[i] = exp(-rate);
        p->closure[i] = sum > 0 ? -1 / expm1(-rate * p->cycle) : 0;
    }
}

/* FFTW's estimated plans are best out of place, and with the waves of a column in a row. */
static ibstab_status plan(poisson *p, ibstab_error *error)
{
    const unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    const int length = p->grid.cells[0];
    const int rows = grid_rows(&p->grid);
    const int apart = (int)p->row_length;
    float complex *own = p->scratch->slab;
    TRY(fft_begin_planning((size_t)max_int(length, rows), error));
    p->plan[ROW][0] = fftwf_plan_dft_r2c_1d(length, (float *)p->slabs, own, flags);
    p->plan[ROW][1] = fftwf_plan_dft_c2r_1d(length, own, (float *)p->slabs, flags);
    p->plan[COLUMNS][0] = fftwf_plan_many_dft(1, &rows, length / 2 + 1, own, NULL, apart, 1,
                                              p->slabs, NULL, 1, rows, FFTW_FORWARD, flags);
    p->plan[COLUMNS][1] = fftwf_plan_many_dft(1, &rows, length / 2 + 1, p->slabs, NULL, 1, rows,
                                              own, NULL, apart, 1, FFTW_BACKWARD, flags);
    ibstab_fftw_unlock();
    return IBSTAB_OK;
}

ibstab_status poisson_create(const grid *g, int threads, poisson **created, ibstab_error *error)
{
    pool memory = {0};
    poisson *p = *created = POOL_ARRAY(&memory, poisson, 1);
    if (!p)
        return NO_MEMORY(error);
    *p = (poisson){.memory = memory,
                   .grid = *g,
                   .threads = threads,
                   .row_length = (((size_t)g->cells[0] / 16 + 1) | 1) * 8};
    const size_t slabs = (size_t)grid_slabs(g);
    p->slab_stride = ((p->row_length * (size_t)grid_rows(g) + BLOCK - 1) / BLOCK | 1) * BLOCK;
    p->slabs = POOL_ARRAY(&p->memory, float complex, slabs * p->slab_stride);
    p->slab_in_use = POOL_ARRAY(&p->memory, bool, slabs);
    p->walk = POOL_ARRAY(&p->memory, int, slabs);
    p->decay = POOL_ARRAY(&p->memory, double, 2 * p->slab_stride);
    p->closure = POOL_ARRAY(&p->memory, double, 2 * p->slab_stride);
    p->scratch = POOL_ARRAY(&p->memory, scratch, (size_t)threads);
    for (int thread = 0; p->scratch && thread < threads; thread++)
        p->scratch[thread] = (scratch){POOL_ARRAY(&p->memory, float complex, p->slab_stride),
                                       pool_array(&p->memory, slabs, sizeof(double[LANES]))};
    if (p->memory.failed || !p->scratch)
        return NO_MEMORY(error);
    fill_tables(p);
    return plan(p, error);
}

void poisson_destroy(poisson *p)
{
    if (!p)
        return;
    ibstab_fftw_lock();
    for (int i = 0; i < 2 * PLANS && p->plan[i / 2][i % 2]; i++)
        fftwf_destroy_plan(p->plan[i / 2][i % 2]);
    ibstab_fftw_unlock();
    pool_release(&p->memory);
}

float *poisson_row(const poisson *p, int slab, int row)
{
    return (float *)(p->slabs + slab * p->slab_stride + row * p->row_length);
}

void poisson_clear(poisson *p, const bool *in_use)
{
    const int rows = grid_rows(&p->grid);
#pragma omp parallel for num_threads(p->threads) schedule(static, 1)
    for (int slab = 0; slab < grid_slabs(&p->grid); slab++) {
        p->slab_in_use[slab] = memchr(in_use + (size_t)slab * rows, true, (size_t)rows);
        for (int row = 0; row < rows; row++)
            if (in_use[(size_t)slab * rows + row])
                memset(poisson_row(p, slab, row), 0, p->row_length * sizeof *p->slabs);
    }
}

static void transform_slab(const poisson *p, int slab, const bool *in_use, bool back)
{
    float complex *own = p->scratch[omp_get_thread_num()].slab;
    float complex *waves = p->slabs + slab * p->slab_stride;
    const int rows = grid_rows(&p->grid);
    if (back)
        fftwf_execute_dft(p->plan[COLUMNS][1], waves, own);
    for (int row = 0; row < rows; row++) {
        const bool is_used = in_use[(size_t)slab * rows + row];
        if (is_used && back)
            fftwf_execute_dft_c2r(p->plan[ROW][1], own + row * p->row_length,
                                  poisson_row(p, slab, row));
        else if (is_used)
            fftwf_execute_dft_r2c(p->plan[ROW][0], poisson_row(p, slab, row),
                                  own + row * p->row_length);
        else if (!back)
            memset(own + row * p->row_length, 0, p->row_length * sizeof *own);
    }
    if (!back)
        fftwf_execute_dft(p->plan[COLUMNS][0], own, waves);
}

/* sum = line + ρ·sum round the cycle, in one direction. A first lap finds where to start. */
SPECIALISED void run_round(double (*line)[LANES], int length, const double *decay,
                           const double *closure, const bool back)
{
    double sum[LANES] = {0};
    for (int lap = 0; lap < 2; lap++) {
        for (int i = 0; i < LANES; i++)
            sum[i] *= closure[i];
        for (int step = 0; step < length; step++) {
            double *here = line[back ? length - 1 - step : step];
#pragma omp simd
            for (int i = 0; i < LANES; i++)
                sum[i] = here[i] + decay[i] * sum[i];
            if (lap == 1)
                memcpy(here, sum, sizeof sum);
        }
    }
}

/* Where κ = 0 both sums start from nothing, and the first may have any constant added to it. The
   one that makes its mean zero lets the second close. */
static void level_lane(double (*line)[LANES], int length, int lane)
{
    double mean = 0;
    for (int j = 0; j < length; j++)
        mean += line[j][lane] / length;
    for (int j = 0; j < length; j++)
        line[j][lane] -= mean;
}

/* `first` counts a slab's real numbers. */
WIDE_VECTORS static void solve_block(const poisson *p, size_t first, const int *walk,
                                     double (*line)[LANES])
{
    const double *decay = p->decay + first;
    const double scale = square(skip_of(&p->grid)) / (double)grid_slab_size(&p->grid);
    for (int j = 0; j < p->cycle; j++) {
        const float *from = poisson_row(p, walk[j], 0) + first;
        __builtin_prefetch(from + LANES);
        __builtin_prefetch(from + LANES + LANES / 2);
        if (!p->slab_in_use[walk[j]])
            memset(line[j], 0, sizeof line[j]);
        else
            for (int i = 0; i < LANES; i++)
                line[j][i] = from[i];
    }
    run_round(line, p->cycle, decay, p->closure + first, false);
    for (int i = 0; i < LANES; i++)
        if (decay[i] == 1)
            level_lane(line, p->cycle, i);
    run_round(line, p->cycle, decay, p->closure + first, true);
    for (int j = 0; j < p->cycle; j++) {
        float *to = poisson_row(p, walk[j], 0) + first;
        if (p->slab_in_use[walk[j]])
            for (int i = 0; i < LANES; i++)
                to[i] = (float)(scale * decay[i] * line[j][i]);
    }
}

void poisson_solve(poisson *p, const bool *in_use)
{
    const int slabs = grid_slabs(&p->grid);
    const size_t numbers = 2 * (size_t)grid_rows(&p->grid) * ((size_t)p->grid.cells[0] / 2 + 1);
#pragma omp parallel num_threads(p->threads)
    {
#pragma omp for schedule(static, 1)
        for (int slab = 0; slab < slabs; slab++)
            if (p->slab_in_use[slab])
                transform_slab(p, slab, in_use, false);
#pragma omp for schedule(static)
        for (size_t first = 0; first < numbers; first += LANES)
            for (int j = 0; j < slabs; j += p->cycle)
                solve_block(p, first, p->walk + j, p->scratch[omp_get_thread_num()].line);
#pragma omp for schedule(static, 1)
        for (int slab = 0; slab < slabs; slab++)
            if (p->slab_in_use[slab])
                transform_slab(p, slab, in_use, true);
    }
}
