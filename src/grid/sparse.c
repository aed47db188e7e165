#include "grid/sparse.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/simd.h"
#include "grid/poisson.h"

/* Cells first…end − 1 of a row. One at either end of the row is a run of its own, so that every
   cell of a run has its neighbours at the same offsets. */
typedef struct {
    int slab, row, first, end;
} run;

struct sparse {
    pool memory;
    grid grid;
    int threads;
    double *field;
    poisson *poisson;
    bool *slab_in_use;
    run *runs; /* malloc'ed */
    size_t run_count, capacity;
};

ibstab_status sparse_create(const grid *g, int threads, double *field, sparse **created,
                            ibstab_error *error)
{
    pool memory = {0};
    sparse *s = *created = POOL_ARRAY(&memory, sparse, 1);
    if (!s)
        return NO_MEMORY(error);
    *s = (sparse){.memory = memory, .grid = *g, .threads = threads};
    s->field = field;
    s->slab_in_use = POOL_ARRAY(&s->memory, bool, (size_t)grid_slabs(g));
    return s->slab_in_use ? poisson_create(g, threads, &s->poisson, error) : NO_MEMORY(error);
}

void sparse_destroy(sparse *s)
{
    if (s) {
        poisson_destroy(s->poisson);
        free(s->runs);
        pool_release(&s->memory);
    }
}

static int next_index(int i, int n)
{
    return i + 1 == n ? 0 : i + 1;
}

/* The staggered divergence reaches one cell back from a face, and the collocated one both ways. */
static void mark_point(const grid *g, const coupling *c, int point, bool *covered)
{
    int first[MAX_DIM] = {0};
    int count = 0;
    coupling_cover(c, point, first, &count);
    count += g->layout == IBSTAB_STAGGERED ? 1 : 2;
    const int x = wrap_index(first[0] - 1, g->cells[0]);
    const int straight = min_int(count, g->cells[0] - x);
    const int first_row = g->dim == 3 ? wrap_index(first[1] - 1, g->cells[1]) : 0;
    int slab = wrap_index(first[g->dim - 1] - 1, grid_slabs(g));
    for (int k = 0; k < count; k++, slab = next_index(slab, grid_slabs(g)))
        for (int j = 0, row = first_row; j < (g->dim == 3 ? count : 1);
             j++, row = next_index(row, grid_rows(g))) {
            bool *line = covered + slab * grid_slab_size(g) + (size_t)row * g->cells[0];
            memset(line + x, true, (size_t)straight);
            if (straight < count)
                memset(line, true, (size_t)min_int(count - straight, g->cells[0]));
        }
}

static bool list_runs(sparse *s, int slab, int row, const bool *line)
{
    const int n = s->grid.cells[0];
    for (const bool *at = memchr(line, true, (size_t)n); at;
         at = memchr(at, true, (size_t)(line + n - at))) {
        run found = {
            .slab = slab, .row = row, .first = (int)(at - line), .end = (int)(at - line) + 1};
        while (found.first > 0 && found.end < n - 1 && line[found.end])
            found.end++;
        run *larger = array_reserve(s->runs, &s->capacity, s->run_count + 1, sizeof found);
        if (!larger)
            return false;
        s->runs = larger;
        s->runs[s->run_count++] = found;
        s->slab_in_use[slab] = true;
        at = line + found.end;
    }
    return true;
}

ibstab_status sparse_cover(sparse *s, const coupling *c, int points, ibstab_error *error)
{
    const grid *g = &s->grid;
    sparse_clear(s);
    s->run_count = 0;
    memset(s->slab_in_use, 0, (size_t)grid_slabs(g));
    pool memory = {0};
    bool *covered = POOL_ARRAY(&memory, bool, grid_cell_count(g));
    bool fits = covered;
    for (int point = 0; fits && point < points; point++)
        mark_point(g, c, point, covered);
    for (int slab = 0; fits && slab < grid_slabs(g); slab++)
        for (int row = 0; fits && row < grid_rows(g); row++)
            fits = list_runs(s, slab, row,
                             covered + slab * grid_slab_size(g) + (size_t)row * g->cells[0]);
    pool_release(&memory);
    return fits ? IBSTAB_OK : NO_MEMORY(error);
}

static double *field_at(const sparse *s, int component, run r)
{
    return s->field + grid_slab_offset(&s->grid, component, r.slab) +
           (size_t)r.row * s->grid.cells[0] + r.first;
}

static float *pressure_at(const sparse *s, run r)
{
    return poisson_row(s->poisson, r.slab, r.row) + r.first;
}

void sparse_clear(const sparse *s)
{
#pragma omp parallel for num_threads(s->threads) schedule(static)
    for (size_t i = 0; i < s->run_count; i++)
        for (int c = 0; c < s->grid.dim; c++)
            memset(field_at(s, c, s->runs[i]), 0,
                   (size_t)(s->runs[i].end - s->runs[i].first) * sizeof(double));
}

/* The same run, one cell on along an axis, one back, or where it is. */
SPECIALISED run shifted(const grid *g, run r, int axis, int step)
{
    int *index = axis == 0 ? &r.first : axis == g->dim - 1 ? &r.slab : &r.row;
    *index += step;
    *index += *index < 0 ? g->cells[axis] : *index == g->cells[axis] ? -g->cells[axis] : 0;
    return r;
}

/* Runs are too short for the processor to see them coming. */
SPECIALISED void prefetch_run(const sparse *s, size_t current)
{
    enum { RUNS_AHEAD = 4, DOUBLES_PER_LINE = 8 };
    if (current + RUNS_AHEAD >= s->run_count)
        return;
    const run r = s->runs[current + RUNS_AHEAD];
    for (int i = 0; i < r.end - r.first + DOUBLES_PER_LINE; i += DOUBLES_PER_LINE) {
        for (int c = 0; c < s->grid.dim; c++)
            __builtin_prefetch(field_at(s, c, r) + i);
        __builtin_prefetch(field_at(s, s->grid.dim - 1, shifted(&s->grid, r, s->grid.dim - 1, 1)) +
                           i);
        __builtin_prefetch(pressure_at(s, r) + i);
    }
}

static double difference_scale(const grid *g, int axis)
{
    return (g->layout == IBSTAB_STAGGERED ? 1 : 0.5) * g->width[0] / g->width[axis];
}

WIDE_VECTORS static void add_divergence(const sparse *s, run r, double factor)
{
    const grid *g = &s->grid;
    float *sum = pressure_at(s, r);
    for (int c = 0; c < g->dim; c++) {
        const double *ahead = field_at(s, c, shifted(g, r, c, 1));
        const double *behind =
            field_at(s, c, shifted(g, r, c, g->layout == IBSTAB_STAGGERED ? 0 : -1));
        const double scale = factor * difference_scale(g, c);
        for (int i = 0; i < r.end - r.first; i++)
            sum[i] += (float)(scale * (ahead[i] - behind[i]));
    }
}

/* At a run's outer cells this reads slabs that have no solution, but no kernel reads those cells.
 */
WIDE_VECTORS static void add_gradient(const sparse *s, run r, double factor)
{
    const grid *g = &s->grid;
    for (int c = 0; c < g->dim; c++) {
        double *u = field_at(s, c, r);
        const float *ahead =
            pressure_at(s, shifted(g, r, c, g->layout == IBSTAB_STAGGERED ? 0 : 1));
        const float *behind = pressure_at(s, shifted(g, r, c, -1));
        const double scale = factor * difference_scale(g, c);
        for (int i = 0; i < r.end - r.first; i++)
            u[i] += scale * (ahead[i] - behind[i]);
    }
}

void sparse_project(sparse *s, double size)
{
    poisson_clear(s->poisson, s->slab_in_use);
#pragma omp parallel for num_threads(s->threads) schedule(static)
    for (size_t i = 0; i < s->run_count; i++) {
        prefetch_run(s, i);
        add_divergence(s, s->runs[i], 1 / size);
    }
    poisson_solve(s->poisson, s->slab_in_use);
#pragma omp parallel for num_threads(s->threads) schedule(static)
    for (size_t i = 0; i < s->run_count; i++) {
        prefetch_run(s, i);
        add_gradient(s, s->runs[i], size);
    }
}
