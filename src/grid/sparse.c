#include "grid/sparse.h"

#include <string.h>

#include "base/simd.h"
#include "grid/band.h"
#include "grid/poisson.h"

struct sparse {
    pool memory;
    grid grid;
    int threads;
    band band;
    poisson *poisson;
    bool *row_in_use; /* by the band, or beside it */
};

ibstab_status sparse_create(const grid *g, int threads, sparse **created, ibstab_error *error)
{
    pool memory = {0};
    sparse *s = *created = POOL_ARRAY(&memory, sparse, 1);
    if (!s)
        return NO_MEMORY(error);
    *s = (sparse){.memory = memory, .grid = *g, .threads = threads};
    s->row_in_use = POOL_ARRAY(&s->memory, bool, (size_t)grid_rows(g) * (size_t)grid_slabs(g));
    return s->row_in_use ? poisson_create(g, threads, &s->poisson, error) : NO_MEMORY(error);
}

void sparse_destroy(sparse *s)
{
    if (s) {
        band_release(&s->band);
        poisson_destroy(s->poisson);
        pool_release(&s->memory);
    }
}

ibstab_status sparse_place(sparse *s, const vec *position, int points, ibstab_error *error)
{
    const int rows = grid_rows(&s->grid);
    const int slabs = grid_slabs(&s->grid);
    band_release(&s->band);
    TRY(band_prepare(&s->band, &s->grid, position, points, s->threads, error));
    memset(s->row_in_use, 0, (size_t)rows * (size_t)slabs);
    const size_t *runs = s->band.row_runs;
    for (int slab = 0; slab < slabs; slab++)
        for (int row = 0; row < rows; row++, runs++)
            for (int step = -1; step <= 1 && runs[1] > runs[0]; step++) {
                s->row_in_use[(size_t)slab * rows + wrap_index(row + step, rows)] = true;
                s->row_in_use[(size_t)wrap_index(slab + step, slabs) * rows + row] = true;
            }
    return IBSTAB_OK;
}

/* A node's gradient is scale·(p ahead − p behind), and the divergence is minus its transpose. This
   is one of those two terms, for one slab's runs: the pressure `step` cells along the component. */
SPECIALISED void exchange(const sparse *s, int slab, int component, int step, float scale,
                          const bool is_gradient)
{
    const grid *g = &s->grid;
    const int rows = grid_rows(g);
    const int length = g->cells[0];
    const bool across = component == g->dim - 1;
    const int other_slab = wrap_index(slab + (across ? step : 0), grid_slabs(g));
    enum { ROWS_AHEAD = 4 };
    const ptrdiff_t row_stride =
        poisson_row(s->poisson, 0, rows > 1) - poisson_row(s->poisson, 0, 0);
    const band_run *end = s->band.runs + s->band.row_runs[(size_t)(slab + 1) * rows];
    for (const band_run *run = s->band.runs + s->band.row_runs[(size_t)slab * rows]; run < end;
         run++) {
        float *pressure =
            poisson_row(s->poisson, other_slab,
                        component == 1 && !across ? wrap_once(run->row + step, rows) : run->row);
        __builtin_prefetch(pressure + run->first + ROWS_AHEAD * row_stride);
        float *restrict u = s->band.value[component] + run->offset;
        int x = wrap_once(run->first + (component == 0 ? step : 0), length);
        for (int left = run->end - run->first, count = 0; left > 0;
             left -= count, u += count, x = 0) {
            count = min_int(left, length - x);
            for (int i = 0; i < count; i++)
                if (is_gradient)
                    u[i] += scale * pressure[x + i];
                else
                    pressure[x + i] -= scale * u[i];
        }
    }
}

WIDE_VECTORS static void exchange_slab(const sparse *s, int slab, int component, bool ahead,
                                       bool is_gradient)
{
    const grid *g = &s->grid;
    const bool staggered = g->layout == IBSTAB_STAGGERED;
    const float scale = (float)((ahead ? 1 : -1) * (staggered ? 1 : 0.5) * g->width[g->dim - 1] /
                                g->width[component]);
    const int step = ahead ? !staggered : -1;
    if (is_gradient)
        exchange(s, slab, component, step, scale, true);
    else
        exchange(s, slab, component, step, scale, false);
}

/* A thread writes to one slab of the pressure, so it takes the last component from those beside it.
 */
static void difference(const sparse *s, bool is_gradient)
{
    const grid *g = &s->grid;
    const int last = g->dim - 1;
#pragma omp parallel for num_threads(s->threads) schedule(static, 4)
    for (int slab = 0; slab < grid_slabs(g); slab++)
        for (int component = 0; component <= last; component++)
            for (int ahead = 0; ahead < 2; ahead++) {
                const int step = is_gradient || component < last ? 0
                                 : ahead                         ? g->layout == IBSTAB_COLLOCATED
                                                                 : -1;
                exchange_slab(s, wrap_index(slab - step, grid_slabs(g)), component, ahead,
                              is_gradient);
            }
}

/* The forces are scaled to 1, so that they fit in single precision. */
void sparse_apply(sparse *s, const vec *force, double factor, vec *velocity)
{
    const double largest = largest_entry((const double *)force, (size_t)s->band.points * MAX_DIM);
    const double size = isnormal(largest) ? largest : 1;
    band_spread(&s->band, force, 1 / size);
    poisson_clear(s->poisson, s->row_in_use);
    difference(s, false);
    band_merge_wrapped(&s->band);
    poisson_solve(s->poisson, s->row_in_use);
    difference(s, true);
    band_interpolate(&s->band, factor * size, velocity);
}
