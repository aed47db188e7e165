#include "grid/bounded.h"

#include <string.h>

#include "base/fft.h"
#include "base/memory.h"

/* The value at a stored index along one axis is sign × that at `source`. */
typedef struct {
    int source;
    double sign;
    bool is_zero; /* it lies on a side that gives its velocity */
} image;

typedef struct {
    int cells, ghosts, stored;
    size_t field_stride, pressure_stride;
    image *velocity[MAX_DIM];
    image *pressure;    /* its sources count from the first cell of the box */
    double *eigenvalue; /* of −div grad, by wavenumber */
} axis_tables;

struct bounded {
    pool memory;
    grid storage;
    axis_tables axis[MAX_DIM]; /* in 2D the third has one cell */
    double *pressure;
    double normalisation;
    fftw_plan forward, backward;
};

static int ghosts_of(const grid *box, int axis)
{
    return box->has_sides[axis] ? kernel_width(box->kernel) / 2 + 2 : 0;
}

grid bounded_storage(const grid *box)
{
    grid storage = *box;
    for (int axis = 0; axis < box->dim; axis++) {
        storage.cells[axis] += 2 * ghosts_of(box, axis);
        storage.origin.at[axis] -= ghosts_of(box, axis) * box->width[axis];
        storage.has_sides[axis] = false;
    }
    return storage;
}

/* Index i of values on the faces 0…n, or at the centres 0…n − 1. */
static image reflect(int i, int n, bool on_faces, const bool is_odd[2])
{
    const int last = on_faces ? n : n - 1;
    image found = {i, 1, false};
    while (found.source < 0 || found.source > last) {
        const bool high = found.source > last;
        found.source = (high ? 2 * n : 0) - !on_faces - found.source;
        found.sign *= is_odd[high] ? -1 : 1;
    }
    if (on_faces && (found.source == 0 || found.source == n))
        found.is_zero = is_odd[found.source == n];
    return found;
}

static void fill_images(const grid *box, int axis, const axis_tables *t)
{
    const side_kind *side = box->side[axis];
    for (int i = 0; i < t->stored; i++) {
        t->pressure[i] = (image){i, 1, false};
        for (int c = 0; c < box->dim; c++)
            t->velocity[c][i] = t->pressure[i];
        if (!box->has_sides[axis])
            continue;
        const bool is_open[] = {!side[0].gives_velocity[axis], !side[1].gives_velocity[axis]};
        t->pressure[i] = reflect(i - t->ghosts, t->cells, false, is_open);
        for (int c = 0; c < box->dim; c++) {
            const bool is_given[] = {side[0].gives_velocity[c], side[1].gives_velocity[c]};
            t->velocity[c][i] = reflect(i - t->ghosts, t->cells,
                                        c == axis && box->layout == IBSTAB_STAGGERED, is_given);
            t->velocity[c][i].source += t->ghosts;
        }
    }
}

/* Wave k has the angle θ = π·(k + open sides/2)/n in a cell, or 2πk/n along a period. */
static void choose_transform(bounded *b, const grid *box, int axis, fftw_r2r_kind *forward,
                             fftw_r2r_kind *backward)
{
    static const fftw_r2r_kind kinds[][2] = {{FFTW_REDFT10, FFTW_REDFT01},
                                             {FFTW_RODFT11, FFTW_RODFT11},
                                             {FFTW_REDFT11, FFTW_REDFT11},
                                             {FFTW_RODFT10, FFTW_RODFT01},
                                             {FFTW_R2HC, FFTW_HC2R}};
    const axis_tables *t = &b->axis[axis];
    const bool has_sides = box->has_sides[axis];
    const int low = !box->side[axis][0].gives_velocity[axis];
    const int high = !box->side[axis][1].gives_velocity[axis];
    *forward = kinds[has_sides ? low + 2 * high : 4][0];
    *backward = kinds[has_sides ? low + 2 * high : 4][1];
    b->normalisation *= has_sides ? 2 * t->cells : t->cells;
    for (int k = 0; k < t->cells; k++) {
        const long quarters = has_sides ? 2L * k + low + high : 4L * k; /* θ in units of π/2n */
        const double symbol = box->layout == IBSTAB_STAGGERED
                                  ? 2 * sin_pi_ratio(quarters, 4 * t->cells)
                                  : sin_pi_ratio(quarters, 2 * t->cells);
        t->eigenvalue[k] = square(symbol / box->width[axis]);
    }
}

static bool allocate(bounded *b, const grid *box)
{
    size_t cells = 1;
    for (int axis = 0; axis < MAX_DIM; axis++) {
        axis_tables *t = &b->axis[axis];
        t->cells = axis < box->dim ? box->cells[axis] : 1;
        t->ghosts = ghosts_of(box, axis);
        t->stored = t->cells + 2 * t->ghosts;
        t->field_stride = axis == 0              ? 1
                          : axis == box->dim - 1 ? grid_slab_stride(&b->storage)
                                                 : (size_t)b->storage.cells[0];
        t->pressure_stride = cells;
        cells *= (size_t)t->cells;
        for (int c = 0; c < box->dim; c++)
            t->velocity[c] = POOL_ARRAY(&b->memory, image, (size_t)t->stored);
        t->pressure = POOL_ARRAY(&b->memory, image, (size_t)t->stored);
        t->eigenvalue = POOL_ARRAY(&b->memory, double, (size_t)t->cells);
    }
    b->pressure = POOL_ARRAY(&b->memory, double, cells);
    return !b->memory.failed;
}

ibstab_status bounded_create(const grid *box, bounded **created, ibstab_error *error)
{
    pool memory = {0};
    bounded *b = *created = POOL_ARRAY(&memory, bounded, 1);
    if (!b)
        return NO_MEMORY(error);
    *b = (bounded){.memory = memory, .storage = bounded_storage(box), .normalisation = 1};
    if (!allocate(b, box))
        return NO_MEMORY(error);
    int size[MAX_DIM] = {0}; /* FFTW lists the slowest axis first */
    fftw_r2r_kind forward[MAX_DIM];
    fftw_r2r_kind backward[MAX_DIM];
    for (int axis = 0; axis < MAX_DIM; axis++)
        fill_images(box, axis, &b->axis[axis]);
    for (int axis = 0, rank = box->dim - 1; axis < box->dim; axis++, rank--) {
        size[rank] = box->cells[axis];
        choose_transform(b, box, axis, &forward[rank], &backward[rank]);
    }
    TRY(fft_begin_planning((size_t)max_int(size[0], max_int(size[1], size[2])), error));
    b->forward = fftw_plan_r2r(box->dim, size, b->pressure, b->pressure, forward, FFTW_ESTIMATE);
    b->backward = fftw_plan_r2r(box->dim, size, b->pressure, b->pressure, backward, FFTW_ESTIMATE);
    ibstab_fftw_unlock();
    return IBSTAB_OK;
}

void bounded_destroy(bounded *b)
{
    if (b) {
        fft_destroy(b->forward);
        fft_destroy(b->backward);
        pool_release(&b->memory);
    }
}

typedef enum { ZERO_ON_SIDES, ADD_GHOSTS, FILL_GHOSTS } mirror_pass;

/* One pass over the planes across an axis that are ghosts or lie on a side. */
static void mirror(const bounded *b, int axis, const image *images, mirror_pass pass,
                   double *values)
{
    const axis_tables *t = &b->axis[axis];
    const axis_tables *inner = &b->axis[axis == 0 ? 1 : 0];
    const axis_tables *outer = &b->axis[axis == 2 ? 1 : 2];
    for (int i = 0; i < t->stored; i++) {
        const image m = images[i];
        if (pass == ZERO_ON_SIDES ? !m.is_zero : m.source == i)
            continue;
        for (int k = 0; k < outer->stored; k++)
            for (int j = 0; j < inner->stored; j++) {
                double *line = values + k * outer->field_stride + j * inner->field_stride;
                double *here = line + i * t->field_stride;
                double *source = line + m.source * t->field_stride;
                if (pass == ZERO_ON_SIDES)
                    *here = 0;
                else if (pass == ADD_GHOSTS)
                    *source += m.sign * *here;
                else
                    *here = m.sign * *source;
            }
    }
}

static void mirror_all(const bounded *b, mirror_pass first, double *field)
{
    for (int c = 0; c < b->storage.dim; c++)
        for (int axis = 0; axis < b->storage.dim; axis++)
            for (mirror_pass pass = first; pass <= FILL_GHOSTS; pass++)
                mirror(b, axis, b->axis[axis].velocity[c], pass,
                       field + grid_slab_offset(&b->storage, c, 0));
}

static int beside(const axis_tables *t, int i, int step)
{
    return i + step < 0 ? t->stored - 1 : i + step == t->stored ? 0 : i + step;
}

/* Adds the difference of component c to the pressure's array or, with `gradient`, that of the
   pressure to the component. The staggered one goes ahead for the first and back for the second. */
static void difference_row(const bounded *b, int c, int y, int z, bool gradient, double *u)
{
    const bool staggered = b->storage.layout == IBSTAB_STAGGERED;
    const double scale = (staggered ? 1 : 0.5) / b->storage.width[c];
    const axis_tables *t = &b->axis[c];
    const int extra = gradient && staggered && c == 0 && t->ghosts; /* the face on the high side */
    for (int x = b->axis[0].ghosts; x < b->axis[0].ghosts + b->axis[0].cells + extra; x++) {
        const int at[MAX_DIM] = {x, y, z};
        size_t node = 0;
        size_t cell = 0;
        for (int a = 0; a < MAX_DIM; a++) {
            node += a == c ? 0 : at[a] * b->axis[a].field_stride;
            cell += a == c ? 0 : (at[a] - b->axis[a].ghosts) * b->axis[a].pressure_stride;
        }
        const int ahead = beside(t, at[c], !(staggered && gradient));
        const int behind = beside(t, at[c], -!(staggered && !gradient));
        const image p[] = {t->pressure[ahead], t->pressure[behind]};
        if (gradient)
            u[node + at[c] * t->field_stride] +=
                scale * (p[0].sign * b->pressure[cell + p[0].source * t->pressure_stride] -
                         p[1].sign * b->pressure[cell + p[1].source * t->pressure_stride]);
        else
            b->pressure[cell + (at[c] - t->ghosts) * t->pressure_stride] +=
                scale * (u[node + ahead * t->field_stride] - u[node + behind * t->field_stride]);
    }
}

static void difference(const bounded *b, bool gradient, double *field)
{
    const axis_tables *t = b->axis;
    for (int c = 0; c < b->storage.dim; c++) {
        const int extra = gradient && b->storage.layout == IBSTAB_STAGGERED && t[c].ghosts;
        for (int z = t[2].ghosts; z < t[2].ghosts + t[2].cells + (c == 2 && extra); z++)
            for (int y = t[1].ghosts; y < t[1].ghosts + t[1].cells + (c == 1 && extra); y++)
                difference_row(b, c, y, z, gradient, field + grid_slab_offset(&b->storage, c, 0));
    }
}

/* Πu = u + grad p, where −div grad p = div u */
static void project(bounded *b, double *field)
{
    const axis_tables *t = b->axis;
    memset(b->pressure, 0, t[2].pressure_stride * (size_t)t[2].cells * sizeof *b->pressure);
    difference(b, false, field);
    fftw_execute(b->forward);
    double *wave = b->pressure;
    for (int z = 0; z < t[2].cells; z++)
        for (int y = 0; y < t[1].cells; y++)
            for (int x = 0; x < t[0].cells; x++, wave++) {
                const double eigenvalue =
                    t[0].eigenvalue[x] + t[1].eigenvalue[y] + t[2].eigenvalue[z];
                *wave = eigenvalue > 0 ? *wave / (eigenvalue * b->normalisation) : 0;
            }
    fftw_execute(b->backward);
    difference(b, true, field);
    mirror_all(b, FILL_GHOSTS, field);
}

void bounded_project(bounded *b, double *field)
{
    mirror_all(b, ZERO_ON_SIDES, field);
    project(b, field);
}

void bounded_project_interior(bounded *b, double *field)
{
    mirror_all(b, FILL_GHOSTS, field);
    project(b, field);
}
