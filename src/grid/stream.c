/* A difference reaches one cell ahead and b cells behind, where b is 1 on the collocated grid and 0
   on the staggered one. With the span s = 1 + b,

       u = (ψ(j + 1) − ψ(j − b))/(s·h₂),        v = (ψ(i − b) − ψ(i + 1))/(s·h₁),

   and Πf = curl·(curlᵀ·curl)⁻¹·curlᵀf. */
#include "grid/stream.h"

#include <omp.h>
#include <string.h>

#include "base/simd.h"
#include "grid/slab.h"
#include "grid/smoothing.h"

enum { BLOCK = SMOOTHING_COLUMNS, KEPT_ROWS = 3 };

typedef struct {
    double *kept[KEPT_ROWS][2]; /* the latest rows of both components of f, or of ψ */
    double *row, *packed, *waves;
} scratch;

struct stream_solver {
    pool memory;
    grid grid;
    int threads;
    int behind;    /* b */
    int zigzag;    /* the column of that wave if it has no ψ, or else 0 */
    size_t stride; /* between the rows of a state, in doubles */
    double *work;  /* has the shape of a state */
    double *zeros; /* one row */
    double *sign;  /* (−1)ⁱ */
    /* For each column of a state, which is the real or the imaginary part of a wave: */
    double *k2;            /* its part of −Δ */
    double *d2;            /* its part of curlᵀ·curl; 1 if it has no ψ */
    double *per_height2;   /* 1/(s·h₂)²; 0 if it has no ψ */
    double *poisson_decay; /* the r of smoothing.h */
    double *copies;        /* 2 if it also stands for its mirror image, else 1; 0 if padding */
    scratch *scratch;      /* for each thread */
    slab_transform transform;
};

static size_t column_count(const grid *g)
{
    return (2 * fourier_modes(g) + BLOCK - 1) / BLOCK * BLOCK;
}

/* An odd number of cache lines, so that the rows spread over the cache's sets. */
static size_t row_stride(const grid *g)
{
    return column_count(g) + 8;
}

size_t stream_state_size(const grid *g)
{
    return row_stride(g) / 2 * (size_t)grid_slabs(g);
}

static bool allocate(stream_solver *s)
{
    const size_t width = (size_t)s->grid.cells[0];
    double **rows[] = {&s->zeros,       &s->sign,   &s->k2,           &s->d2,
                       &s->per_height2, &s->copies, &s->poisson_decay};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        *rows[i] = POOL_ARRAY(&s->memory, double, s->stride);
    s->work = POOL_ARRAY(&s->memory, double, 2 * stream_state_size(&s->grid));
    s->scratch = POOL_ARRAY(&s->memory, scratch, (size_t)s->threads);
    for (int thread = 0; s->scratch && thread < s->threads; thread++) {
        scratch *own = &s->scratch[thread];
        for (int i = 0; i < 2 * KEPT_ROWS; i++)
            own->kept[i / 2][i % 2] = POOL_ARRAY(&s->memory, double, width);
        own->row = POOL_ARRAY(&s->memory, double, width);
        own->packed = POOL_ARRAY(&s->memory, double, width);
        own->waves = POOL_ARRAY(&s->memory, double, s->stride);
    }
    return !s->memory.failed;
}

static void fill_symbols(stream_solver *s)
{
    const grid *g = &s->grid;
    const int n = g->cells[0];
    const int span = 1 + s->behind;
    for (int column = 0; column < (int)column_count(g); column++) {
        const int xi = column / 2;
        const double d = 2 * sin_pi_ratio((long)span * xi, n) / (span * g->width[0]);
        const bool has_stream = d != 0 && 2 * xi <= n;
        s->k2[column] = square(2 * sin_pi_ratio(xi, n) / g->width[0]);
        s->d2[column] = has_stream ? square(d) : 1;
        s->per_height2[column] = has_stream ? 1 / square(span * g->width[1]) : 0;
        s->poisson_decay[column] = smoothing_decay(s->d2[column], s->per_height2[column]);
        s->copies[column] = 2 * xi > n ? 0 : 2 * xi % n == 0 ? 1 : 2;
    }
    for (int i = 0; i < n; i++)
        s->sign[i] = i % 2 ? -1 : 1;
}

ibstab_status stream_create(const grid *g, int threads, stream_solver **created,
                            ibstab_error *error)
{
    pool memory = {0};
    stream_solver *s = *created = POOL_ARRAY(&memory, stream_solver, 1);
    if (!s)
        return NO_MEMORY(error);
    *s = (stream_solver){.memory = memory,
                         .grid = *g,
                         .threads = threads,
                         .behind = g->layout == IBSTAB_COLLOCATED,
                         .stride = row_stride(g)};
    s->zigzag = s->behind && g->cells[0] % 2 == 0 ? g->cells[0] : 0;
    if (!allocate(s))
        return NO_MEMORY(error);
    fill_symbols(s);
    TRY(fft_begin_planning((size_t)g->cells[0], error));
    slab_prepare(&s->transform, g, &s->memory);
    ibstab_fftw_unlock();
    return s->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void stream_destroy(stream_solver *s)
{
    if (s) {
        slab_release(&s->transform);
        pool_release(&s->memory);
    }
}

/* Stores Σf and Σ(−1)ⁱf as one component of the waves that have no ψ. */
SPECIALISED void store_sums(const stream_solver *s, const double *f, double *waves)
{
    const int n = s->grid.cells[0];
    quad sum[2] = {{0}};
    int i = 0;
    for (; i + 8 <= n; i += 8) {
        sum[0] += *(const quad *)(f + i);
        sum[1] += *(const quad *)(f + i + 4);
    }
    const quad all = sum[0] + sum[1];
    double parts[2] = {all[0] + all[2], all[1] + all[3]};
    for (; i < n; i++)
        parts[i % 2] += f[i];
    waves[s->zigzag] = parts[0] - parts[1];
    waves[0] = parts[0] + parts[1];
}

/* curlᵀf = (f₁(j − 1) − f₁(j + b))/(s·h₂) + (f₂(i + b) − f₂(i − 1))/(s·h₁) */
SPECIALISED void take_curl(const stream_solver *s, const double *below, const double *above,
                           const double *f2, double *restrict curl)
{
    const int last = s->grid.cells[0] - 1;
    const int b = s->behind;
    const double per_dx = 1 / ((1 + b) * s->grid.width[0]);
    const double per_dy = 1 / ((1 + b) * s->grid.width[1]);
#pragma omp simd
    for (int i = 1; i < last; i++)
        curl[i] = (below[i] - above[i]) * per_dy + (f2[i + b] - f2[i - 1]) * per_dx;
    curl[0] = (below[0] - above[0]) * per_dy + (f2[b] - f2[last]) * per_dx;
    curl[last] = (below[last] - above[last]) * per_dy + (f2[b ? 0 : last] - f2[last - 1]) * per_dx;
}

/* Points `f` at a row of both components of the force, which may be built in `room`. */
static void find_force(const stream_solver *s, const stokes_problem *problem, int row,
                       double *const room[2], const double *f[2])
{
    const grid *g = &s->grid;
    const bool advects_both = problem->advected && g->layout == IBSTAB_COLLOCATED;
    for (int a = 0; a < 2; a++) {
        f[a] = advects_both ? stokes_force(g, problem, a, row)
                            : stokes_source(g, problem, a, row, room[a]);
        f[a] = f[a] ? f[a] : s->zeros;
    }
    if (!advects_both)
        return;
    const advection_job job = {problem->advection, problem->advected, problem->start,
                               -problem->density};
    advection_2d_row(g, &job, row, f, room);
    f[0] = room[0];
    f[1] = room[1];
}

/* The first sweep: each of these rows of curlᵀf is transformed into s->work. */
WIDE_VECTORS static void take_rows(const stream_solver *s, const stokes_problem *problem, int begin,
                                   int end, const scratch *own)
{
    const grid *g = &s->grid;
    const double *f[KEPT_ROWS][2]; /* row j is kept at (j + 1) % KEPT_ROWS */
    for (int next = begin - 1; next < end + s->behind; next++) {
        const int place = (next + 1) % KEPT_ROWS;
        find_force(s, problem, wrap_once(next, g->cells[1]), own->kept[place], f[place]);
        const int j = next - s->behind;
        if (j < begin)
            continue;
        const double *const *here = f[(j + 1) % KEPT_ROWS];
        double *waves = s->work + j * s->stride;
        take_curl(s, f[j % KEPT_ROWS][0], f[place][0], here[1], own->row);
        slab_forward(&s->transform, own->row, (double complex *)waves, own->packed);
        for (int a = 0; a < 2; a++) {
            store_sums(s, here[a], waves + a);
            waves[a] += g->cells[0] * problem->uniform_force.at[a];
        }
    }
}

/* In a wave that has no ψ, the projection leaves u alone. Of v it keeps what the difference across
   the rows does not see: a constant on each set of rows that the difference links. */
static void project_column(const stream_solver *s, double *v)
{
    const int rows = s->grid.cells[1];
    const int sets = rows % 2 == 0 ? 1 + s->behind : 1;
    for (int first = 0; first < sets; first++) {
        double sum = 0;
        for (int j = first; j < rows; j += sets)
            sum += v[j * s->stride];
        for (int j = first; j < rows; j += sets)
            v[j * s->stride] = sum * sets / rows;
    }
}

/* Sets a block of s->work to (gain·work + (1 − explicit·k² − explicit drag)·before)/diagonal. */
SPECIALISED void add_state(const stream_solver *s, const stokes_problem *problem, size_t first,
                           const double diagonal[BLOCK])
{
    const int rows = s->grid.cells[1];
    double gain[BLOCK];
    double keep[BLOCK];
    double spread[BLOCK];
    for (size_t c = 0; c < BLOCK; c++) {
        const double lost = problem->explicit_drag + problem->explicit_viscosity * s->k2[first + c];
        gain[c] = problem->gain / (s->grid.cells[0] * s->d2[first + c] * diagonal[c]);
        keep[c] = (1 - lost) / diagonal[c];
        spread[c] = problem->explicit_viscosity / (square(s->grid.width[1]) * diagonal[c]);
    }
    const double *before = problem->before ? (const double *)problem->before + first : s->zeros;
    const size_t stride = problem->before ? s->stride : 0;
    for (int j = 0; j < rows; j++) {
        const double *here = before + j * stride;
        const double *below = before + wrap_once(j - 1, rows) * stride;
        const double *above = before + wrap_once(j + 1, rows) * stride;
        double *out = s->work + j * s->stride + first;
        for (size_t line = BLOCK; line < 2 * (size_t)BLOCK; line += 8) { /* the next block's */
            __builtin_prefetch(here + line);
            __builtin_prefetch(out + line);
        }
#pragma omp simd
        for (size_t c = 0; c < BLOCK; c++)
            out[c] = gain[c] * out[c] + keep[c] * here[c] +
                     spread[c] * ((above[c] - here[c]) + (below[c] - here[c]));
    }
}

/* The second sweep: the block of columns from `first` on is solved across the rows. */
WIDE_VECTORS static void solve_columns(const stream_solver *s, const stokes_problem *problem,
                                       size_t first, double *result)
{
    if (first == 0)
        project_column(s, s->work + 1);
    if (s->zigzag && (size_t)s->zigzag / BLOCK == first / BLOCK)
        project_column(s, s->work + s->zigzag + 1);
    smoothing across = {.rows = s->grid.cells[1], .span = 1 + s->behind, .stride = s->stride};
    memcpy(across.decay, s->poisson_decay + first, sizeof across.decay);
    smoothing_apply(&across, s->work + first, s->work + first);

    const double coupling = problem->implicit_viscosity / square(s->grid.width[1]);
    double diagonal[BLOCK];
    for (size_t c = 0; c < BLOCK; c += 2) {
        diagonal[c] = diagonal[c + 1] =
            1 + problem->implicit_drag + problem->implicit_viscosity * s->k2[first + c];
        across.decay[c] = across.decay[c + 1] = smoothing_decay(diagonal[c], coupling);
    }
    add_state(s, problem, first, diagonal);
    across.span = 1;
    smoothing_apply(&across, s->work + first, result + first);
}

static void recover_stream(const stream_solver *s, const double *waves, double *psi,
                           const scratch *own)
{
    memcpy(own->waves, waves, fourier_modes(&s->grid) * sizeof(double complex));
    own->waves[0] = own->waves[1] = own->waves[s->zigzag] = own->waves[s->zigzag + 1] = 0;
    slab_backward(&s->transform, (double complex *)own->waves, psi, own->packed);
}

/* Row j of the velocity, from ψ in the rows j − b, j and j + 1, and from the waves without one. */
SPECIALISED void set_velocity(const stream_solver *s, const double *const psi[3],
                              const double *waves, double *restrict u, double *restrict v)
{
    const int last = s->grid.cells[0] - 1;
    const int b = s->behind;
    const double per_dx = 1 / ((1 + b) * s->grid.width[0]);
    const double per_dy = 1 / ((1 + b) * s->grid.width[1]);
    const double mean[2] = {waves[0], waves[1]};
    const double zigzag[2] = {s->zigzag ? waves[s->zigzag] : 0,
                              s->zigzag ? waves[s->zigzag + 1] : 0};
    const double *sign = s->sign;
    const double *below = psi[0];
    const double *here = psi[1];
    const double *above = psi[2];
#pragma omp simd
    for (int i = 0; i <= last; i++)
        u[i] = (above[i] - below[i]) * per_dy + (mean[0] + zigzag[0] * sign[i]);
#pragma omp simd
    for (int i = 1; i < last; i++)
        v[i] = (here[i - b] - here[i + 1]) * per_dx + (mean[1] + zigzag[1] * sign[i]);
    v[0] = (here[b ? last : 0] - here[1]) * per_dx + (mean[1] + zigzag[1]);
    v[last] = (here[last - b] - here[0]) * per_dx + (mean[1] + zigzag[1] * sign[last]);
}

/* The third sweep: ψ is transformed back, and these rows of its curl are written. */
WIDE_VECTORS static void give_rows(const stream_solver *s, const double *state, double *velocity,
                                   int begin, int end, const scratch *own)
{
    const grid *g = &s->grid;
    for (int next = begin - s->behind; next <= end; next++) {
        double *above = own->kept[(next + 1) % KEPT_ROWS][0];
        recover_stream(s, state + wrap_once(next, g->cells[1]) * s->stride, above, own);
        const int j = next - 1;
        if (j < begin)
            continue;
        const double *const psi[3] = {own->kept[(j + 1 - s->behind) % KEPT_ROWS][0],
                                      own->kept[(j + 1) % KEPT_ROWS][0], above};
        set_velocity(s, psi, state + j * s->stride, velocity + grid_slab_offset(g, 0, j),
                     velocity + grid_slab_offset(g, 1, j));
    }
}

void stream_solve(stream_solver *s, const stokes_problem *problem)
{
    double *result = problem->after ? (double *)problem->after : s->work;
    const size_t columns = column_count(&s->grid);
#pragma omp parallel num_threads(s->threads)
    {
        const int thread = omp_get_thread_num();
        const int begin = s->grid.cells[1] * thread / omp_get_num_threads();
        const int end = s->grid.cells[1] * (thread + 1) / omp_get_num_threads();
        take_rows(s, problem, begin, end, &s->scratch[thread]);
#pragma omp barrier
#pragma omp for schedule(static)
        for (size_t first = 0; first < columns; first += BLOCK)
            solve_columns(s, problem, first, result);
        give_rows(s, result, problem->velocity, begin, end, &s->scratch[thread]);
    }
}

/* Parseval's identity along the rows, and differences across them. */
stokes_means stream_measure(const stream_solver *s, const double complex *state)
{
    const int rows = s->grid.cells[1];
    const size_t columns = column_count(&s->grid);
    const double per_dy2 = 1 / square(s->grid.width[1]);
    double sum = 0;
    double weighted = 0;
    for (int j = 0; j < rows; j++) {
        const int wanted[] = {j - s->behind, j + 1 - s->behind, j, j + 1, j + 2};
        const double *psi[COUNT_OF(wanted)];
        for (size_t k = 0; k < COUNT_OF(wanted); k++)
            psi[k] = (const double *)state + wrap_index(wanted[k], rows) * s->stride;
#pragma omp simd reduction(+ : sum, weighted)
        for (size_t c = 0; c < columns; c++) {
            const double rise = psi[3][c] - psi[0][c];
            const double next_rise = psi[4][c] - psi[1][c];
            const double power = s->per_height2[c] * square(rise) + s->d2[c] * square(psi[2][c]);
            const double across = s->per_height2[c] * square(next_rise - rise) +
                                  s->d2[c] * square(psi[3][c] - psi[2][c]);
            sum += s->copies[c] * power;
            weighted += s->copies[c] * (s->k2[c] * power + per_dy2 * across);
        }
    }
    return (stokes_means){sum / rows, weighted / rows};
}
