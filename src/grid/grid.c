#include "grid/grid.h"

#include <omp.h>
#include <pthread.h>
#include <stdio.h>

const char *const grid_layout_names[] = {"collocated", "staggered", NULL};

size_t grid_index(const grid *g, int component, const int cell[MAX_DIM])
{
    const size_t row = g->dim == 3 ? (size_t)wrap_index(cell[1], g->cells[1]) : 0;
    return grid_slab_offset(g, component, wrap_index(cell[g->dim - 1], grid_slabs(g))) +
           row * (size_t)g->cells[0] + (size_t)wrap_index(cell[0], g->cells[0]);
}

void grid_cell(const grid *g, size_t n, int cell[MAX_DIM])
{
    for (int axis = 0; axis < MAX_DIM; axis++) {
        const size_t cells = axis < g->dim ? (size_t)g->cells[axis] : 1;
        cell[axis] = (int)(n % cells);
        n /= cells;
    }
}

vec grid_position(const grid *g, int component, const int cell[MAX_DIM])
{
    vec position = g->origin;
    for (int axis = 0; axis < min_int(g->dim, MAX_DIM); axis++) {
        const bool on_half = g->layout == IBSTAB_STAGGERED && axis != component;
        position.at[axis] += (cell[axis] + (on_half ? 0.5 : 0)) * g->width[axis];
    }
    return position;
}

vec grid_position_at(const grid *g, size_t offset)
{
    const size_t stride = grid_slab_stride(g);
    int cell[MAX_DIM] = {0};
    grid_cell(g, offset / stride * grid_slab_size(g) + offset % stride, cell);
    return grid_position(g, 0, cell);
}

double grid_cell_volume(const grid *g)
{
    return g->width[0] * g->width[1] * (g->dim == 3 ? g->width[2] : 1);
}

double grid_length_in_cells(const grid *g, vec displacement)
{
    for (int axis = 0; axis < g->dim; axis++)
        displacement.at[axis] /= g->width[axis];
    return hypot(hypot(displacement.at[0], displacement.at[1]), displacement.at[2]);
}

/* GNU OpenMP's threads do not survive a fork, and the child would wait for them for ever. */
static void use_one_thread(void)
{
    omp_set_max_active_levels(0);
}

static void watch_for_fork(void)
{
    pthread_atfork(NULL, NULL, use_one_thread);
}

int grid_threads(const grid *g, int wanted)
{
    enum { CELLS_PER_THREAD = 16384 }; /* below this, threads wait more than they work */
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    const double worthwhile = fmax(1, (double)grid_cell_count(g) / CELLS_PER_THREAD);
    const int threads = (int)fmin(worthwhile, wanted > 0 ? wanted : omp_get_max_threads());
    if (threads > 1)
        pthread_once(&once, watch_for_fork);
    return threads;
}

ibstab_status grid_admit(const grid *g, int fields, double other_bytes, ibstab_error *error)
{
    char what[80];
    snprintf(what, sizeof what, "a grid of %s cells", grid_describe(g).text);
    const double field_bytes = (double)grid_field_size(g) * sizeof(double);
    return memory_admit(fields * field_bytes + other_bytes, what, error);
}

grid_label grid_describe(const grid *g)
{
    grid_label label;
    const int used = snprintf(label.text, sizeof label.text, "%d x %d", g->cells[0], g->cells[1]);
    if (g->dim == 3)
        snprintf(label.text + used, sizeof label.text - (size_t)used, " x %d", g->cells[2]);
    return label;
}
