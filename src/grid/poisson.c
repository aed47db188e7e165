/* As in fourier.c, slabs are transformed, and then blocks of the lines across them. */
#include "grid/poisson.h"

#include <omp.h>
#include <string.h>

#include "base/fft.h"
#include "base/memory.h"
#include "base/simd.h"

enum { BLOCK = 16 }; /* neighbouring lines: two cache lines of a slab */

/* Every transform is out of place, for which FFTW's estimated plans are far better. */
enum { ROWS, COLUMNS, LINES, PLANS };

struct poisson {
    pool memory;
    grid grid;
    int threads;
    size_t row_length, slab_stride; /* in complex numbers */
    float complex *slabs;
    float complex **lines; /* for each thread: a slab, or a block before and after its transform */
    float *within,
        *across; /* the eigenvalue's parts, by mode within a slab and by wave across them */
    fftwf_plan plan[PLANS][2]; /* forward and backward */
};

/* The factor N also normalises the transforms. */
static float eigenvalue(const grid *g, int axis, size_t wave)
{
    const double symbol = g->layout == IBSTAB_STAGGERED
                              ? 2 * sin_pi_ratio((long)wave, g->cells[axis])
                              : sin_pi_ratio(2 * (long)wave, g->cells[axis]);
    return (float)(square(symbol * g->width[0] / g->width[axis]) * (double)grid_cell_count(g));
}

/* `count` lines lie side by side in space, and one after another as waves, where FFTW is fastest.
 */
static fftwf_plan plan_transposing(int length, int count, bool back, float complex *space,
                                   float complex *waves)
{
    const unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    if (back)
        return fftwf_plan_many_dft(1, &length, count, waves, NULL, 1, length, space, NULL, count, 1,
                                   FFTW_BACKWARD, flags);
    return fftwf_plan_many_dft(1, &length, count, space, NULL, count, 1, waves, NULL, 1, length,
                               FFTW_FORWARD, flags);
}

static ibstab_status plan(poisson *p, ibstab_error *error)
{
    const grid *g = &p->grid;
    const int length = grid_slabs(g);
    float complex *block = p->lines[0];
    float complex *waves = block + (size_t)BLOCK * length;
    TRY(fft_begin_planning((size_t)max_int(g->cells[0], max_int(g->cells[1], length)), error));
    const int rows = grid_rows(g);
    const int apart = (int)p->row_length;
    const unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    p->plan[ROWS][0] = fftwf_plan_many_dft_r2c(1, g->cells, rows, (float *)p->slabs, NULL, 1,
                                               2 * apart, block, NULL, 1, apart, flags);
    p->plan[ROWS][1] = fftwf_plan_many_dft_c2r(1, g->cells, rows, block, NULL, 1, apart,
                                               (float *)p->slabs, NULL, 1, 2 * apart, flags);
    for (int back = 0; back < 2; back++) {

        p->plan[COLUMNS][back] = plan_transposing(rows, apart, back, block, p->slabs);
        p->plan[LINES][back] = plan_transposing(length, BLOCK, back, block, waves);
    }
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
                   .row_length = (((size_t)g->cells[0] / 8 + 1) | 1) * 4};
    const size_t slabs = (size_t)grid_slabs(g);
    const size_t modes = p->row_length * (size_t)grid_rows(g);
    p->slab_stride = ((modes + BLOCK - 1) / BLOCK | 1) * BLOCK;
    p->slabs = POOL_ARRAY(&p->memory, float complex, slabs * p->slab_stride);
    p->within = POOL_ARRAY(&p->memory, float, p->slab_stride);
    p->across = POOL_ARRAY(&p->memory, float, slabs);
    p->lines = POOL_ARRAY(&p->memory, float complex *, (size_t)threads);
    for (int thread = 0; p->lines && thread < threads; thread++)
        p->lines[thread] =
            POOL_ARRAY(&p->memory, float complex, 2 * BLOCK * slabs + p->slab_stride);
    if (p->memory.failed || !p->lines)
        return NO_MEMORY(error);
    for (size_t mode = 0; mode < modes; mode++)
        p->within[mode] = eigenvalue(g, 0, mode / (size_t)grid_rows(g)) +
                          (g->dim == 3 ? eigenvalue(g, 1, mode % (size_t)grid_rows(g)) : 0);
    for (size_t wave = 0; wave < slabs; wave++)
        p->across[wave] = eigenvalue(g, g->dim - 1, wave);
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
#pragma omp parallel for num_threads(p->threads) schedule(static, 1)
    for (int slab = 0; slab < grid_slabs(&p->grid); slab++)
        if (in_use[slab])
            memset(poisson_row(p, slab, 0), 0, p->slab_stride * sizeof *p->slabs);
}

WIDE_VECTORS static void divide(const float *within, const float *across, int length,
                                float *restrict waves)
{
    for (int i = 0; i < BLOCK; i++, waves += 2 * length)
#pragma omp simd
        for (int wave = 0; wave < length; wave++) {
            const float sum = within[i] + across[wave];
            const float factor = (float)(sum > 0) / (sum + (float)(sum == 0));
            waves[2 * wave] *= factor;
            waves[2 * wave + 1] *= factor;
        }
}

static void solve_block(const poisson *p, size_t first, const bool *in_use, float complex *block)
{
    const int length = grid_slabs(&p->grid);
    float complex *waves = block + (size_t)BLOCK * length;
    for (int slab = 0; slab < length; slab++) {
        const float complex *from = p->slabs + slab * p->slab_stride + first;
        __builtin_prefetch(from + BLOCK);
        __builtin_prefetch(from + BLOCK + BLOCK / 2);
        if (in_use[slab])
            memcpy(block + slab * BLOCK, from, BLOCK * sizeof *block);
        else
            memset(block + slab * BLOCK, 0, BLOCK * sizeof *block);
    }
    fftwf_execute_dft(p->plan[LINES][0], block, waves);
    divide(p->within + first, p->across, length, (float *)waves);
    fftwf_execute_dft(p->plan[LINES][1], waves, block);
    for (int slab = 0; slab < length; slab++)
        if (in_use[slab])
            memcpy(p->slabs + slab * p->slab_stride + first, block + slab * BLOCK,
                   BLOCK * sizeof *block);
}

static void transform_slab(const poisson *p, int slab, bool back)
{
    float complex *own = p->lines[omp_get_thread_num()];
    float complex *waves = p->slabs + slab * p->slab_stride;
    if (back) {
        fftwf_execute_dft(p->plan[COLUMNS][1], waves, own);
        fftwf_execute_dft_c2r(p->plan[ROWS][1], own, (float *)waves);
    } else {
        memset(own, 0, p->slab_stride * sizeof *own); /* for the rows' padding */
        fftwf_execute_dft_r2c(p->plan[ROWS][0], (float *)waves, own);
        fftwf_execute_dft(p->plan[COLUMNS][0], own, waves);
    }
}

void poisson_solve(poisson *p, const bool *in_use)
{
    const int slabs = grid_slabs(&p->grid);
#pragma omp parallel num_threads(p->threads)
    {
#pragma omp for schedule(static, 1)
        for (int slab = 0; slab < slabs; slab++)
            if (in_use[slab])
                transform_slab(p, slab, false);
#pragma omp for schedule(static)
        for (size_t first = 0; first < p->slab_stride; first += BLOCK)
            solve_block(p, first, in_use, p->lines[omp_get_thread_num()]);
#pragma omp for schedule(static, 1)
        for (int slab = 0; slab < slabs; slab++)
            if (in_use[slab])
                transform_slab(p, slab, true);
    }
}
