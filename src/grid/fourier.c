#include "grid/fourier.h"

#include <omp.h>
#include <string.h>

#include "grid/slab.h"

enum { BLOCK = 8 }; /* neighbouring lines that are handled together: two cache lines of a slab */

typedef struct {
    double *slab, *packed;
    double complex *space;          /* BLOCK lines, before and after their transforms */
    double complex *waves[MAX_DIM]; /* the same in between, for each component */
} scratch;

struct fourier {
    pool memory;
    grid grid;
    int threads;
    size_t blocks;
    size_t slab_stride, line_stride;
    double complex *slabs; /* the transform of every slab */
    bool *filled;          /* which of them hold input */
    scratch *scratch;      /* for each thread */
    slab_transform slab_transform;
    fftw_plan lines_forward, lines_backward;
};

static bool allocate(fourier *f)
{
    const grid *g = &f->grid;
    const size_t slabs = (size_t)g->dim * (size_t)grid_slabs(g);
    f->blocks = (fourier_modes(g) + BLOCK - 1) / BLOCK;
    f->slab_stride = (f->blocks | 1) * BLOCK;
    f->line_stride = (((size_t)grid_slabs(g) + 3) / 4 | 1) * 4;
    f->slabs = POOL_ARRAY(&f->memory, double complex, slabs * f->slab_stride);
    f->filled = POOL_ARRAY(&f->memory, bool, slabs);
    f->scratch = POOL_ARRAY(&f->memory, scratch, (size_t)f->threads);
    for (int thread = 0; f->scratch && thread < f->threads; thread++) {
        scratch *own = &f->scratch[thread];
        own->slab = POOL_ARRAY(&f->memory, double, grid_slab_size(g));
        own->packed = POOL_ARRAY(&f->memory, double, grid_slab_size(g));
        own->space = POOL_ARRAY(&f->memory, double complex, BLOCK * f->line_stride);
        for (int component = 0; component < g->dim; component++)
            own->waves[component] = POOL_ARRAY(&f->memory, double complex, BLOCK * f->line_stride);
    }
    return f->scratch && !f->memory.failed;
}

static fftw_plan plan_lines(const fourier *f, double complex *in, double complex *out, int sign)
{
    const int length = grid_slabs(&f->grid);
    const int apart = (int)f->line_stride;
    return fftw_plan_many_dft(1, &length, BLOCK, in, NULL, 1, apart, out, NULL, 1, apart, sign,
                              FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
}

static ibstab_status plan(fourier *f, ibstab_error *error)
{
    const grid *g = &f->grid;
    TRY(fft_begin_planning((size_t)max_int(g->cells[0], max_int(g->cells[1], grid_slabs(g))),
                           error));
    slab_prepare(&f->slab_transform, g, &f->memory);
    const scratch *any = f->scratch;
    f->lines_forward = plan_lines(f, any->space, any->waves[0], FFTW_FORWARD);
    f->lines_backward = plan_lines(f, any->waves[0], any->space, FFTW_BACKWARD);
    ibstab_fftw_unlock();
    return f->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

ibstab_status fourier_create(const grid *g, int threads, fourier **created, ibstab_error *error)
{
    pool memory = {0};
    fourier *f = *created = POOL_ARRAY(&memory, fourier, 1);
    if (!f)
        return NO_MEMORY(error);
    *f = (fourier){.memory = memory, .grid = *g, .threads = threads};
    return allocate(f) ? plan(f, error) : NO_MEMORY(error);
}

void fourier_destroy(fourier *f)
{
    if (!f)
        return;
    slab_release(&f->slab_transform);
    fft_destroy(f->lines_forward);
    fft_destroy(f->lines_backward);
    pool_release(&f->memory);
}

static size_t slab_number(const fourier *f, int component, int slab)
{
    return (size_t)component * (size_t)grid_slabs(&f->grid) + (size_t)slab;
}

static void take_slab(fourier *f, const fourier_pass *pass, int component, int slab,
                      const scratch *own)
{
    const double *input = pass->source(pass->context, component, slab, own->slab);
    const size_t number = slab_number(f, component, slab);
    f->filled[number] = input;
    if (input)
        slab_forward(&f->slab_transform, input, f->slabs + number * f->slab_stride, own->packed);
}

static void give_slab(fourier *f, const fourier_pass *pass, int component, int slab,
                      const scratch *own)
{
    if (!pass->wanted || pass->wanted[slab])
        slab_backward(&f->slab_transform,
                      f->slabs + slab_number(f, component, slab) * f->slab_stride,
                      pass->result + grid_slab_offset(&f->grid, component, slab), own->packed);
}

static void gather(const fourier *f, size_t block, int component, double complex *space)
{
    const int slabs = grid_slabs(&f->grid);
    const size_t first = slab_number(f, component, 0);
    if (memchr(f->filled + first, 0, (size_t)slabs))
        memset(space, 0, BLOCK * f->line_stride * sizeof *space);
    for (int slab = 0; slab < slabs; slab++) {
        const double complex *from = f->slabs + (first + slab) * f->slab_stride + block * BLOCK;
        if (!f->filled[first + slab])
            continue;
        __builtin_prefetch(from + BLOCK);
        __builtin_prefetch(from + BLOCK + BLOCK / 2);
        for (size_t i = 0; i < BLOCK; i++)
            memcpy(&space[i * f->line_stride + slab], &from[i], sizeof *from);
    }
}

static void scatter(fourier *f, size_t block, int component, const double complex *space,
                    const bool *wanted)
{
    const int slabs = grid_slabs(&f->grid);
    const size_t first = slab_number(f, component, 0);
    for (int slab = 0; slab < slabs; slab++) {
        double complex *to = f->slabs + (first + slab) * f->slab_stride + block * BLOCK;
        if (wanted && !wanted[slab])
            continue;
        for (size_t i = 0; i < BLOCK; i++)
            memcpy(&to[i], &space[i * f->line_stride + slab], sizeof *to);
    }
}

static void update_block(fourier *f, const fourier_pass *pass, size_t block, scratch *own)
{
    const int dim = f->grid.dim;
    for (int component = 0; component < dim; component++) {
        gather(f, block, component, own->space);
        fftw_execute_dft(f->lines_forward, own->space, own->waves[component]);
    }
    for (size_t i = 0; i < BLOCK; i++) {
        double complex *line[MAX_DIM] = {NULL};
        const bool is_padding = block * BLOCK + i >= fourier_modes(&f->grid);
        for (int component = 0; component < dim; component++) {
            line[component] = own->waves[component] + i * f->line_stride;
            if (is_padding)
                memset(line[component], 0, f->line_stride * sizeof **line);
        }
        if (!is_padding)
            pass->update(pass->context, block * BLOCK + i, line);
    }
    for (int component = 0; component < dim; component++) {
        fftw_execute_dft(f->lines_backward, own->waves[component], own->space);
        scatter(f, block, component, own->space, pass->wanted);
    }
}

/* A structure fills only a run of slabs, which small chunks share out evenly. If all slabs are in
   use, one chunk for each thread keeps a slab's neighbours in that thread's cache. */
static int slabs_per_chunk(const fourier *f, const fourier_pass *pass)
{
    if (!pass->wanted)
        return (grid_slabs(&f->grid) + f->threads - 1) / f->threads;
    return f->grid.dim == 3 ? 1 : 8;
}

void fourier_run(fourier *f, const fourier_pass *pass)
{
    const grid *g = &f->grid;
    const int slabs = grid_slabs(g);
#pragma omp parallel num_threads(f->threads)
    {
        scratch *own = &f->scratch[omp_get_thread_num()];
#pragma omp for schedule(static, slabs_per_chunk(f, pass))
        for (int slab = 0; slab < slabs; slab++)
            for (int component = 0; component < g->dim; component++)
                take_slab(f, pass, component, slab, own);
#pragma omp for schedule(static)
        for (size_t block = 0; block < f->blocks; block++)
            update_block(f, pass, block, own);
#pragma omp for schedule(static, slabs_per_chunk(f, pass)) nowait
        for (int slab = 0; slab < slabs; slab++)
            for (int component = 0; component < g->dim; component++)
                give_slab(f, pass, component, slab, own);
    }
}
