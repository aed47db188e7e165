/* Points are sorted into strips along y, each wider than a kernel. Threads spread the even strips
   and then the odd ones, so they never meet, and every sum has the same order. */
#include "grid/coupling.h"

#include <string.h>

#include "base/simd.h"

enum { MAX_STRIPS = 64 };

/* A kernel at each placement. One that is narrower than the grid's is padded with zeros. */
typedef struct {
    ibstab_kernel part[2];
    double reach[2]; /* from a point back to where its first node can be */
    bool has_jump;   /* a point on the edge between two cells then belongs to the upper one */
} kernel_shape;

struct coupling {
    pool memory;
    grid grid;
    int points, threads;
    int width;      /* the kernel's */
    int placements; /* 1, or 2 if staggered: nodes on whole mesh widths, then on half ones */
    kernel_shape shape[KERNEL_COUNT];
    const unsigned char *kernel; /* of each point, or NULL */
    int *first;                  /* [point][placement][axis]: the first node under the kernel */
    double *weight;              /* [point][placement][axis][width] */
    bool *slabs;
    int strips;
    int *strip_of_row;
    int strip_start[MAX_STRIPS + 1];
    int *order; /* the points, strip by strip */
};

static kernel_shape shape_of(ibstab_kernel kernel)
{
    kernel_shape shape = {0};
    for (int placement = 0; placement < 2; placement++) {
        shape.part[placement] = kernel_part(kernel, placement == 0);
        shape.reach[placement] = 0.5 * (placement + kernel_width(shape.part[placement]));
        shape.has_jump |= kernel_width(shape.part[placement]) == 1;
    }
    return shape;
}

ibstab_status coupling_create(const grid *g, int points, int threads, coupling **created,
                              ibstab_error *error)
{
    pool memory = {0};
    coupling *c = *created = POOL_ARRAY(&memory, coupling, 1);
    if (!c)
        return NO_MEMORY(error);
    *c = (coupling){.memory = memory, .grid = *g, .points = points, .threads = threads};

    c->width = kernel_width(g->kernel);
    c->placements = g->layout == IBSTAB_STAGGERED ? 2 : 1;
    for (int kernel = 0; kernel < KERNEL_COUNT; kernel++)
        c->shape[kernel] = shape_of((ibstab_kernel)kernel);
    const size_t stencils = (size_t)points * (size_t)(c->placements * g->dim);
    c->first = POOL_ARRAY(&c->memory, int, stencils);
    c->weight = POOL_ARRAY(&c->memory, double, stencils *(size_t)c->width);
    c->slabs = POOL_ARRAY(&c->memory, bool, (size_t)grid_slabs(g));
    c->order = POOL_ARRAY(&c->memory, int, (size_t)points);
    c->strip_of_row = POOL_ARRAY(&c->memory, int, (size_t)g->cells[1]);
    if (c->memory.failed)
        return NO_MEMORY(error);
    const int fitting = min_int(MAX_STRIPS, g->cells[1] / (c->width + 1));
    c->strips = fitting >= 4 ? fitting / 4 * 4 : 1; /* two colours, each shared evenly by two */
    for (int row = 0; row < g->cells[1]; row++)
        c->strip_of_row[row] = row * c->strips / g->cells[1];
    return IBSTAB_OK;
}

void coupling_destroy(coupling *c)
{
    if (c)
        pool_release(&c->memory);
}

void coupling_set_kernels(coupling *c, const unsigned char *kernel)
{
    c->kernel = kernel;
}

const bool *coupling_slabs(const coupling *c)
{
    return c->slabs;
}

SPECIALISED size_t stencil_of(const coupling *c, int point, int placement, int axis)
{
    return ((size_t)point * (size_t)c->placements + (size_t)placement) * (size_t)c->grid.dim +
           (size_t)axis;
}

WIDE_VECTORS static void place_point(coupling *c, int point, const vec *position)
{
    const grid *g = &c->grid;
    const kernel_shape *shape = &c->shape[c->kernel ? c->kernel[point] : g->kernel];
    for (int axis = 0; axis < g->dim; axis++) {
        double x = (position->at[axis] - g->origin.at[axis]) / g->width[axis];
        if (!(fabs(x) <= COUPLING_REACH))
            x = 0;
        for (int placement = 0; placement < c->placements; placement++) {
            const size_t stencil = stencil_of(c, point, placement, axis);
            const double edge = x - shape->reach[placement];
            const int first = (int)(shape->has_jump ? floor(edge) + 1 : ceil(edge));
            const bool inside = first >= 0 && first < g->cells[axis];
            c->first[stencil] = inside ? first : wrap_index(first, g->cells[axis]);
            kernel_weights(shape->part[placement], first - edge,
                           c->weight + stencil * (size_t)c->width);
        }
    }
}

/* The last placement starts at the same node as the first, or at the one before. */
static int lowest_node(const coupling *c, int point, int axis)
{
    return c->first[stencil_of(c, point, c->placements - 1, axis)];
}

static void mark_slabs(coupling *c)
{
    const int slabs = grid_slabs(&c->grid);
    memset(c->slabs, 0, (size_t)slabs);
    int previous = -1;
    for (int point = 0; point < c->points; point++) {
        const int lowest = lowest_node(c, point, c->grid.dim - 1);
        for (int k = 0; lowest != previous && k < c->width + c->placements - 1; k++)
            c->slabs[(lowest + k) % slabs] = true;
        previous = lowest;
    }
}

static void sort_into_strips(coupling *c)
{
    int next[MAX_STRIPS] = {0};
    for (int point = 0; point < c->points; point++)
        next[c->strip_of_row[lowest_node(c, point, 1)]]++;
    for (int strip = 0; strip < c->strips; strip++) {
        c->strip_start[strip + 1] = c->strip_start[strip] + next[strip];
        next[strip] = c->strip_start[strip];
    }
    for (int point = 0; point < c->points; point++)
        c->order[next[c->strip_of_row[lowest_node(c, point, 1)]]++] = point;
}

void coupling_place(coupling *c, const vec *position)
{
#pragma omp parallel for num_threads(c->threads) schedule(static)
    for (int point = 0; point < c->points; point++)
        place_point(c, point, &position[point]);
    mark_slabs(c);
    sort_into_strips(c);
}

/* The nodes under one point's kernel, as offsets into a component, and their weights. */
typedef struct {
    size_t node[MAX_DIM][KERNEL_MAX_WIDTH];
    const double *weight[MAX_DIM];
    int layers;   /* along z; 2D has one, of weight 1 */
    bool is_quad; /* a row is one vector: four nodes, away from the periodic boundary */
} footprint;

SPECIALISED void find_footprint(const coupling *c, int point, int component, footprint *f,
                                const int dim, const int width)
{
    static const double one = 1;
    const grid *g = &c->grid;
    f->layers = dim == 3 ? width : 1;
    f->node[2][0] = 0;
    f->weight[2] = &one;
    for (int axis = 0; axis < dim; axis++) {
        const size_t stencil = stencil_of(c, point, c->placements == 2 && axis != component, axis);
        const size_t stride = axis == 0         ? 1
                              : axis == dim - 1 ? grid_slab_stride(g)
                                                : (size_t)g->cells[0];
        f->weight[axis] = c->weight + stencil * (size_t)width;
        for (int k = 0, node = c->first[stencil]; k < width; k++) {
            f->node[axis][k] = (size_t)node * stride;
            node = node + 1 < g->cells[axis] ? node + 1 : 0;
        }
    }
    f->is_quad = width == 4 && f->node[0][0] + 4 <= (size_t)g->cells[0];
}

SPECIALISED void spread_quads(const footprint *f, double value, double *restrict field)
{
    const quad along = value * *(const quad *)f->weight[0];
    quad row[4];
    for (int j = 0; j < 4; j++)
        row[j] = f->weight[1][j] * along;
    for (int k = 0; k < f->layers; k++) {
        const double weight = f->weight[2][k];
        double *layer = field + f->node[0][0] + f->node[2][k];
        for (int j = 0; j < 4; j++)
            *(quad *)(layer + f->node[1][j]) += weight * row[j];
    }
}

SPECIALISED double interpolate_quads(const footprint *f, const double *field)
{
    quad row[4] = {{0}};
    for (int k = 0; k < f->layers; k++) {
        const double *layer = field + f->node[0][0] + f->node[2][k];
        for (int j = 0; j < 4; j++)
            row[j] += f->weight[2][k] * *(const quad *)(layer + f->node[1][j]);
    }
    const double *y = f->weight[1];
    const quad sum = ((y[0] * row[0] + y[1] * row[1]) + (y[2] * row[2] + y[3] * row[3])) *
                     *(const quad *)f->weight[0];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

SPECIALISED void spread_nodes(const footprint *f, double value, double *restrict field,
                              const int width)
{
    for (int k = 0; k < f->layers; k++)
        for (int j = 0; j < width; j++) {
            const double share = value * f->weight[2][k] * f->weight[1][j];
            for (int i = 0; i < width; i++)
                field[f->node[2][k] + f->node[1][j] + f->node[0][i]] += share * f->weight[0][i];
        }
}

SPECIALISED double interpolate_nodes(const footprint *f, const double *field, const int width)
{
    double sum = 0;
    for (int k = 0; k < f->layers; k++)
        for (int j = 0; j < width; j++) {
            double row = 0;
            for (int i = 0; i < width; i++)
                row += f->weight[0][i] * field[f->node[2][k] + f->node[1][j] + f->node[0][i]];
            sum += f->weight[2][k] * f->weight[1][j] * row;
        }
    return sum;
}

/* Spreading sets `force` and `density`; interpolation sets `field` and `velocity`. */
typedef struct {
    const vec *force;
    double *density;
    const double *field;
    vec *velocity;
} transfer;

/* A strip's points lie far apart in these arrays, so the processor cannot foresee them. */
enum { PREFETCH_AHEAD = 6, WEIGHTS_IN_CACHE_LINE = 8 };
SPECIALISED void prefetch_kernel(const coupling *c, int point, const int dim, const int width)
{
    const size_t stencil = stencil_of(c, point, 0, 0);
    __builtin_prefetch(c->first + stencil);
    for (int k = 0; k < c->placements * dim * width; k += WEIGHTS_IN_CACHE_LINE)
        __builtin_prefetch(c->weight + stencil * (size_t)width + k);
}

SPECIALISED void transfer_points(const coupling *c, const transfer *t, int begin, int end,
                                 const int dim, const int width)
{
    const size_t component_size = grid_slab_offset(&c->grid, 1, 0);
    const double per_volume = 1 / grid_cell_volume(&c->grid);
    for (int i = begin; i < end; i++) {
        const int point = c->order[i];
        footprint f;
        prefetch_kernel(c, c->order[min_int(i + PREFETCH_AHEAD, c->points - 1)], dim, width);
        for (int component = 0; component < dim; component++) {
            const size_t offset = (size_t)component * component_size;
            if (component == 0 || c->placements == 2)
                find_footprint(c, point, component, &f, dim, width);
            if (t->force && f.is_quad)
                spread_quads(&f, per_volume * t->force[point].at[component], t->density + offset);
            else if (t->force)
                spread_nodes(&f, per_volume * t->force[point].at[component], t->density + offset,
                             width);
            else
                t->velocity[point].at[component] =
                    f.is_quad ? interpolate_quads(&f, t->field + offset)
                              : interpolate_nodes(&f, t->field + offset, width);
        }
    }
}

WIDE_VECTORS static void transfer_range(const coupling *c, const transfer *t, int begin, int end)
{
    if (c->grid.dim == 3 && c->width == 4)
        transfer_points(c, t, begin, end, 3, 4);
    else if (c->grid.dim == 3)
        transfer_points(c, t, begin, end, 3, c->width);
    else if (c->width == 4)
        transfer_points(c, t, begin, end, 2, 4);
    else
        transfer_points(c, t, begin, end, 2, c->width);
}

void coupling_spread(const coupling *c, const vec *force, double *field)
{
    const grid *g = &c->grid;
    const transfer job = {.force = force, .density = field};
#pragma omp parallel num_threads(c->threads)
    {
#pragma omp for schedule(static, 1)
        for (int slab = 0; slab < grid_slabs(g); slab++)
            for (int component = 0; c->slabs[slab] && component < g->dim; component++)
                memset(field + grid_slab_offset(g, component, slab), 0,
                       grid_slab_size(g) * sizeof *field);
        for (int colour = 0; colour < 2; colour++) {
#pragma omp for schedule(static)
            for (int strip = colour; strip < c->strips; strip += 2)
                transfer_range(c, &job, c->strip_start[strip], c->strip_start[strip + 1]);
        }
    }
}

coupling_stencil coupling_stencil_of(const coupling *c, int point, int component, int axis)
{
    const size_t stencil = stencil_of(c, point, c->placements == 2 && axis != component, axis);
    return (coupling_stencil){c->first[stencil], c->weight + stencil * (size_t)c->width};
}

void coupling_clear_untouched(const coupling *c, double *field)
{
    const grid *g = &c->grid;
    for (int slab = 0; slab < grid_slabs(g); slab++)
        for (int component = 0; !c->slabs[slab] && component < g->dim; component++)
            memset(field + grid_slab_offset(g, component, slab), 0,
                   grid_slab_size(g) * sizeof *field);
}

void coupling_interpolate(const coupling *c, const double *field, vec *velocity)
{
    enum { POINTS_PER_CHUNK = 256 };
    const transfer job = {.field = field, .velocity = velocity};
#pragma omp parallel for num_threads(c->threads) schedule(static)
    for (int begin = 0; begin < c->points; begin += POINTS_PER_CHUNK)
        transfer_range(c, &job, begin, min_int(begin + POINTS_PER_CHUNK, c->points));
}
