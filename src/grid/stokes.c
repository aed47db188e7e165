#include "grid/stokes.h"

#include <float.h>
#include <string.h>

#include "base/simd.h"
#include "grid/advection.h"

/* By wavenumber along one axis: the symbol d of the difference in the divergence, whose scale
   does not matter, and this axis's part of k². */
typedef struct {
    double *re, *im, *k2;
} symbols;

struct stokes {
    pool memory;
    grid grid;
    fourier *fourier;
    symbols axis[MAX_DIM];
    double complex *zeros; /* one mode's lines of a fluid at rest */
};

static void fill_symbols(const grid *g, int axis, const symbols *table)
{
    const int n = g->cells[axis];
    const double scale = g->width[0] / g->width[axis];
    for (int xi = 0; xi < n; xi++) {
        const double half_sine = sin_pi_ratio(xi, n);
        /* e^{iθ} − 1 when staggered, i·sin θ when collocated */
        table->re[xi] = g->layout == IBSTAB_STAGGERED ? -2 * scale * square(half_sine) : 0;
        table->im[xi] = scale * sin_pi_ratio(2L * xi, n);
        table->k2[xi] = square(2 * half_sine / g->width[axis]);
    }
}

ibstab_status stokes_create(const grid *g, int threads, stokes **created, ibstab_error *error)
{
    pool memory = {0};
    stokes *s = *created = POOL_ARRAY(&memory, stokes, 1);
    if (!s)
        return NO_MEMORY(error);
    *s = (stokes){.memory = memory, .grid = *g};
    s->zeros = POOL_ARRAY(&s->memory, double complex, (size_t)g->dim *(size_t)grid_slabs(g));
    for (int axis = 0; axis < g->dim; axis++) {
        const size_t n = (size_t)g->cells[axis];
        double *table = POOL_ARRAY(&s->memory, double, 3 * n);
        if (!table || !s->zeros)
            return NO_MEMORY(error);
        s->axis[axis] = (symbols){table, table + n, table + 2 * n};
        fill_symbols(g, axis, &s->axis[axis]);
    }
    return fourier_create(g, threads, &s->fourier, error);
}

void stokes_destroy(stokes *s)
{
    if (s) {
        fourier_destroy(s->fourier);
        pool_release(&s->memory);
    }
}

/* The symbols of the axes within a slab, which are constant along a line. */
typedef struct {
    double re[MAX_DIM - 1], im[MAX_DIM - 1];
    double d2, k2;
} line_symbols;

static line_symbols symbols_of_line(const stokes *s, size_t mode)
{
    const unsigned half = (unsigned)s->grid.cells[0] / 2 + 1;
    const unsigned xi[2] = {(unsigned)mode % half, (unsigned)mode / half};
    line_symbols line = {.d2 = DBL_MIN}; /* where d = 0, the projection then subtracts 0/DBL_MIN */
    for (int axis = 0; axis < (s->grid.dim == 3 ? 2 : 1); axis++) {
        line.re[axis] = s->axis[axis].re[xi[axis]];
        line.im[axis] = s->axis[axis].im[xi[axis]];
        line.d2 += square(line.re[axis]) + square(line.im[axis]);
        line.k2 += s->axis[axis].k2[xi[axis]];
    }
    return line;
}

typedef struct {
    const stokes *stokes;
    const stokes_problem *problem;
} solve;

/* Complex arithmetic spelled out, which the compiler can vectorise. */
typedef struct {
    double re, im;
} pair;

SPECIALISED pair blend(double keep, const double *before, double gain, const double *force,
                       size_t i)
{
    return (pair){keep * before[2 * i] + gain * force[2 * i],
                  keep * before[2 * i + 1] + gain * force[2 * i + 1]};
}

/* sum + d·v */
SPECIALISED pair add_product(pair sum, pair d, pair v)
{
    return (pair){sum.re + d.re * v.re - d.im * v.im, sum.im + d.re * v.im + d.im * v.re};
}

/* Stores v − d̄·p. */
SPECIALISED void store_projected(double *out, size_t i, pair v, pair d, pair p)
{
    out[2 * i] = v.re - d.re * p.re - d.im * p.im;
    out[2 * i + 1] = v.im - d.re * p.im + d.im * p.re;
}

/* Πv = v − d̄·(d·v)/|d|². In 2D, x is along the slab, z across it, and y is left out. */
SPECIALISED void update_lines(const solve *job, line_symbols line, const double *before,
                              double complex *const waves[MAX_DIM], const int dim)
{
    const size_t n = (size_t)grid_slabs(&job->stokes->grid);
    const symbols across = job->stokes->axis[dim - 1];
    const double gain = job->problem->gain / (double)grid_cell_count(&job->stokes->grid);
    const double explicit_part = job->problem->explicit_viscosity;
    const double implicit_part = job->problem->implicit_viscosity;
    const double explicit_one = 1 - job->problem->explicit_drag;
    const double implicit_one = 1 + job->problem->implicit_drag;
    const pair dx = {line.re[0], line.im[0]};
    const pair dy = {line.re[1], line.im[1]};
    double *x = (double *)waves[0];
    double *y = (double *)waves[1];
    double *z = (double *)waves[dim - 1];
    INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < n; i++) {
        const pair dz = {across.re[i], across.im[i]};
        const double k2 = line.k2 + across.k2[i];
        const double damp = 1 / (implicit_one + implicit_part * k2);
        const double keep = (explicit_one - explicit_part * k2) * damp;
        const pair vx = blend(keep, before, gain * damp, x, i);
        const pair vy = blend(keep, before + 2 * n, gain * damp, y, i);
        const pair vz = blend(keep, before + 2 * n * (size_t)(dim - 1), gain * damp, z, i);
        pair p = add_product(add_product((pair){0, 0}, dx, vx), dz, vz);
        if (dim == 3)
            p = add_product(p, dy, vy);
        const double inverse = 1 / (line.d2 + dz.re * dz.re + dz.im * dz.im);
        p = (pair){p.re * inverse, p.im * inverse};
        store_projected(x, i, vx, dx, p);
        if (dim == 3)
            store_projected(y, i, vy, dy, p);
        store_projected(z, i, vz, dz, p);
    }
}

WIDE_VECTORS static void update(const void *context, size_t mode,
                                double complex *const line[MAX_DIM])
{
    const solve *job = context;
    const grid *g = &job->stokes->grid;
    const stokes_problem *problem = job->problem;
    const size_t n = (size_t)grid_slabs(g);
    const size_t offset = mode * (size_t)g->dim * n;
    for (int component = 0; mode == 0 && component < g->dim; component++)
        line[component][0] += (double)grid_cell_count(g) * problem->uniform_force.at[component];
    const double complex *before = problem->before ? problem->before + offset : job->stokes->zeros;
    /* The next line's state is needed soon, and the transforms in between hide the wait. */
    const size_t length = (size_t)g->dim * n;
    for (size_t i = 0; problem->before && mode + 1 < fourier_modes(g) && i < length; i += 4)
        __builtin_prefetch(before + length + i);
    if (g->dim == 3)
        update_lines(job, symbols_of_line(job->stokes, mode), (const double *)before, line, 3);
    else
        update_lines(job, symbols_of_line(job->stokes, mode), (const double *)before, line, 2);
    for (int component = 0; problem->after && component < g->dim; component++)
        memcpy(problem->after + offset + (size_t)component * n, line[component], n * sizeof **line);
}

const double *stokes_source(const grid *g, const stokes_problem *problem, int component, int slab,
                            double *scratch)
{
    const double *force = stokes_force(g, problem, component, slab);
    if (!problem->advected)
        return force;
    advection_slab(g, problem->advected, component, slab, -problem->density, scratch);
    const size_t count = force ? grid_slab_size(g) : 0;
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        scratch[i] += force[i];
    return scratch;
}

static const double *source(const void *context, int component, int slab, double *scratch)
{
    const solve *job = context;
    return stokes_source(&job->stokes->grid, job->problem, component, slab, scratch);
}

void stokes_solve(stokes *s, const stokes_problem *problem)
{
    const solve job = {s, problem};
    fourier_run(s->fourier, &(fourier_pass){.context = &job,
                                            .source = source,
                                            .update = update,
                                            .result = problem->velocity,
                                            .wanted = problem->wanted});
}

/* Parseval's identity. A stored mode stands for its mirror image too, unless it is its own. */
stokes_means stokes_measure(const stokes *s, const double complex *spectrum)
{
    const grid *g = &s->grid;
    const size_t n = (size_t)grid_slabs(g);
    const double *across = s->axis[g->dim - 1].k2;
    const double *value = (const double *)spectrum;
    stokes_means means = {0, 0};
    for (size_t mode = 0; mode < fourier_modes(g); mode++) {
        double sum = 0;
        double weighted = 0;
        for (int component = 0; component < g->dim; component++, value += 2 * n)
#pragma omp simd reduction(+ : sum, weighted)
            for (size_t i = 0; i < n; i++) {
                const double power = square(value[2 * i]) + square(value[2 * i + 1]);
                sum += power;
                weighted += power * across[i];
            }
        const int xi = (int)(mode % (size_t)(g->cells[0] / 2 + 1));
        const double copies = 2 * xi % g->cells[0] == 0 ? 1 : 2;
        means.square += copies * sum;
        means.gradient_square += copies * (weighted + sum * symbols_of_line(s, mode).k2);
    }
    return means;
}
