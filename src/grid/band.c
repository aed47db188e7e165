#include "grid/band.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/simd.h"

typedef float four_floats
    __attribute__((vector_size(4 * sizeof(float)), aligned(sizeof(float)), may_alias));

static size_t all_rows(const grid *g)
{
    return (size_t)grid_rows(g) * (size_t)grid_slabs(g);
}

static int cube_rows(const band *b)
{
    return b->grid.dim == 3 ? b->span * b->span : b->span;
}

/* Another component's kernel starts first. */
static int corner(const coupling *c, int point, int axis)
{
    return coupling_stencil_of(c, point, axis == 0, axis).first;
}

/* Row n of the point's cube, among all rows. */
static size_t row_of(const band *b, const coupling *c, int point, int n)
{
    const grid *g = &b->grid;
    if (g->dim == 2)
        return (size_t)((corner(c, point, 1) + n) % g->cells[1]);
    return (size_t)((corner(c, point, 2) + n / b->span) % g->cells[2]) * (size_t)g->cells[1] +
           (size_t)((corner(c, point, 1) + n % b->span) % g->cells[1]);
}

/* A counting sort, with row_runs as its counters. */
static void sort_points(band *b, const coupling *c)
{
    for (int i = 0; i < b->points; i++)
        b->row_runs[row_of(b, c, i, 0) + 1]++;
    for (size_t row = 0; row < all_rows(&b->grid); row++)
        b->row_runs[row + 1] += b->row_runs[row];
    for (int i = 0; i < b->points; i++)
        b->point[b->row_runs[row_of(b, c, i, 0)]++] = i;
}

static bool list_runs(band *b, const bool *covered, int length)
{
    size_t count = 0;
    size_t capacity = 0;
    for (size_t row = 0; row < all_rows(&b->grid); row++, covered += length) {
        b->row_runs[row] = count;
        for (const bool *at = memchr(covered, true, (size_t)length); at; count++) {
            const bool *end = at;
            while (*end)
                end++;
            band_run *larger = array_reserve(b->runs, &capacity, count + 1, sizeof *larger);
            if (!larger)
                return false;
            b->runs = larger;
            b->runs[count] = (band_run){.row = (int)(row % (size_t)grid_rows(&b->grid)),
                                        .first = (int)(at - covered),
                                        .end = (int)(end - covered),
                                        .offset = b->nodes};
            b->nodes += (size_t)(end - at);
            at = memchr(end, true, (size_t)(covered + length - end));
        }
    }
    b->row_runs[all_rows(&b->grid)] = count;
    return b->nodes < UINT_MAX;
}

static bool find_runs(band *b, const coupling *c)
{
    const int length = b->grid.cells[0] + b->span; /* its last node is never covered */
    pool memory = {0};
    bool *covered = POOL_ARRAY(&memory, bool, all_rows(&b->grid) * (size_t)length);
    for (int i = 0; covered && i < b->points; i++)
        for (int n = 0; n < cube_rows(b); n++)
            memset(covered + row_of(b, c, b->point[i], n) * (size_t)length +
                       corner(c, b->point[i], 0),
                   true, (size_t)b->span);
    const bool fits = covered && list_runs(b, covered, length);
    pool_release(&memory);
    return fits;
}

static void describe_point(const band *b, const coupling *c, size_t i)
{
    const int point = b->point[i];
    const int x = corner(c, point, 0);
    for (int n = 0; n < cube_rows(b); n++) {
        const band_run *run = b->runs + b->row_runs[row_of(b, c, point, n)];
        while (run->end <= x)
            run++;
        b->row_start[i * (size_t)cube_rows(b) + (size_t)n] =
            (unsigned)(run->offset + (size_t)(x - run->first));
    }
    float *weight = b->weight + i * (size_t)(2 * b->grid.dim * b->width);
    for (int axis = 0; axis < b->grid.dim; axis++)
        for (int own = 0; own < 2; own++) {
            const coupling_stencil stencil =
                coupling_stencil_of(c, point, own ? axis : axis == 0, axis);
            b->shift[i * MAX_DIM + (size_t)axis] = stencil.first != corner(c, point, axis);
            for (int k = 0; k < b->width; k++)
                *weight++ = (float)stencil.weight[k];
        }
}

static bool build(band *b, const coupling *c)
{
    const size_t points = (size_t)b->points;
    b->row_runs = POOL_ARRAY(&b->memory, size_t, all_rows(&b->grid) + 1);
    b->spare_row = POOL_ARRAY(&b->memory, float, (size_t)b->grid.cells[0]);
    b->point = POOL_ARRAY(&b->memory, int, points);
    b->row_start = POOL_ARRAY(&b->memory, unsigned, (size_t)cube_rows(b) * points);
    b->shift = POOL_ARRAY(&b->memory, unsigned char, (size_t)MAX_DIM *points);
    b->weight = POOL_ARRAY(&b->memory, float, (size_t)(2 * b->grid.dim * b->width) * points);
    if (b->memory.failed)
        return false;
    sort_points(b, c);
    if (!find_runs(b, c))
        return false;
    for (size_t i = 0; i < points; i++)
        describe_point(b, c, i);
    for (int component = 0; component < b->grid.dim; component++)
        b->value[component] = POOL_ARRAY(&b->memory, float, b->nodes);
    return !b->memory.failed;
}

ibstab_status band_prepare(band *b, const grid *g, const vec *position, int points, int threads,
                           ibstab_error *error)
{
    const int width = kernel_width(g->kernel);
    *b = (band){.grid = *g,
                .points = points,
                .threads = threads,
                .width = width,
                .span = width + (g->layout == IBSTAB_STAGGERED)};
    coupling *c = NULL;
    ibstab_status status = coupling_create(g, points, threads, &c, error);
    if (status == IBSTAB_OK) {
        coupling_place(c, position);
        status = build(b, c) ? IBSTAB_OK : NO_MEMORY(error);
    }
    coupling_destroy(c);
    return status;
}

void band_release(band *b)
{
    free(b->runs);
    pool_release(&b->memory);
    *b = (band){0};
}

static void merge_row(const band *b, const band_run *first, const band_run *end, float *values)
{
    enum { ADD, TAKE, CLEAR };
    const int length = b->grid.cells[0];
    for (int pass = ADD; pass <= CLEAR; pass++)
        for (const band_run *run = first; run < end; run++)
            for (int i = 0, x = run->first; i < run->end - run->first;
                 i++, x = x + 1 == length ? 0 : x + 1)
                if (pass == TAKE)
                    values[run->offset + i] = b->spare_row[x];
                else
                    b->spare_row[x] = pass == ADD ? b->spare_row[x] + values[run->offset + i] : 0;
}

void band_merge_wrapped(const band *b)
{
    for (const size_t *runs = b->row_runs; runs < b->row_runs + all_rows(&b->grid); runs++) {
        const band_run *first = b->runs + runs[0];
        const band_run *end = b->runs + runs[1];
        for (int component = 0; first < end && end[-1].end - b->grid.cells[0] > first->first &&
                                component < b->grid.dim;
             component++)
            merge_row(b, first, end, b->value[component]);
    }
}

/* Spreads `amount`, or else returns the interpolated value. */
SPECIALISED float transfer(const band *b, size_t i, int component, float amount, const bool spreads,
                           const int dim, const int width)
{
    const float *weight = b->weight + i * (size_t)(2 * dim * width);
    const float *along_x = weight + (component == 0) * width;
    const float *along_y = weight + (2 + (component == 1)) * width;
    const int shift = b->shift[i * MAX_DIM + (size_t)component];
    const unsigned *start = b->row_start + i * (size_t)cube_rows(b) +
                            (component == 0   ? 0
                             : component == 1 ? shift
                                              : shift * b->span);
    float *values = b->value[component] + (component == 0 ? shift : 0);
    four_floats sum = {0};
    for (int k = 0; k < (dim == 3 ? width : 1); k++, start += b->span) {
        const float along_z = dim == 3 ? weight[(4 + (component == 2)) * width + k] : 1;
        four_floats layer = {0};
        for (int j = 0; j < width; j++) {
            float *row = values + start[j];
            if (width == 4 && spreads)
                *(four_floats *)row +=
                    amount * along_z * along_y[j] * *(const four_floats *)along_x;
            else if (width == 4)
                layer += along_y[j] * *(const four_floats *)row;
            for (int n = 0; width != 4 && n < width; n++)
                if (spreads)
                    row[n] += amount * along_z * along_y[j] * along_x[n];
                else
                    layer[0] += along_y[j] * along_x[n] * row[n];
        }
        sum += along_z * layer;
    }
    if (width == 4)
        sum *= *(const four_floats *)along_x;
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

/* Each component has a thread to itself. */
WIDE_VECTORS static void spread_component(const band *b, int component, const vec *force,
                                          double factor)
{
    memset(b->value[component], 0, b->nodes * sizeof(float));
    for (size_t i = 0; i < (size_t)b->points; i++) {
        const float amount = (float)(factor * force[b->point[i]].at[component]);
        if (b->grid.dim == 3 && b->width == 4)
            transfer(b, i, component, amount, true, 3, 4);
        else
            transfer(b, i, component, amount, true, b->grid.dim, b->width);
    }
}

void band_spread(const band *b, const vec *force, double factor)
{
#pragma omp parallel for num_threads(b->threads) schedule(static)
    for (int component = 0; component < b->grid.dim; component++)
        spread_component(b, component, force, factor);
}

void band_interpolate(const band *b, double factor, vec *velocity)
{
#pragma omp parallel for num_threads(b->threads) schedule(static)
    for (size_t i = 0; i < (size_t)b->points; i++)
        for (int c = 0; c < b->grid.dim; c++)
            velocity[b->point[i]].at[c] =
                factor * (b->grid.dim == 3 && b->width == 4
                              ? transfer(b, i, c, 0, false, 3, 4)
                              : transfer(b, i, c, 0, false, b->grid.dim, b->width));
}
