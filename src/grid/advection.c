/* On both grids the two halves combine into

       Nₐ = Σ_b [(u_b(i + e_b) + u_b(i + e_b − e_c))·uₐ(i + e_b)
                 − (u_b(i) + u_b(i − e_c))·uₐ(i − e_b)] / 4h_b,

   where the carrier u_b is averaged along c = b if collocated, and along c = a if staggered. */
#include "grid/advection.h"

#include "base/simd.h"

enum {
    CARRIER_AHEAD,
    CARRIER_AHEAD_BESIDE,
    CARRIED_AHEAD,
    CARRIER,
    CARRIER_BESIDE,
    CARRIED_BEHIND,
    OPERANDS
};

/* A slab of one component, read at an offset of at most one cell along x and along its rows. */
typedef struct {
    const double *slab;
    int dx, dy;
} operand;

SPECIALISED operand operand_at(const grid *g, const double *u, int component, int slab, int ahead,
                               int behind)
{
    int offset[MAX_DIM + 1] = {0}; /* the last entry takes "no axis" */
    offset[ahead]++;
    offset[behind]--;
    const int shifted = wrap_once(slab + offset[g->dim - 1], grid_slabs(g));
    return (operand){u + grid_slab_offset(g, component, shifted), offset[0],
                     g->dim == 3 ? offset[1] : 0};
}

SPECIALISED double flux_difference(const double *const at[OPERANDS], size_t i)
{
    return (at[CARRIER_AHEAD][i] + at[CARRIER_AHEAD_BESIDE][i]) * at[CARRIED_AHEAD][i] -
           (at[CARRIER][i] + at[CARRIER_BESIDE][i]) * at[CARRIED_BEHIND][i];
}

typedef struct {
    operand in[MAX_DIM][OPERANDS];
    double factor[MAX_DIM];
} terms;

/* Sets `count` cells, `stride` apart, from (x, y) on, with the wraps that hold at the first. */
SPECIALISED void set_run(const grid *g, const terms *t, int x, int y, size_t count,
                         const size_t stride, double *restrict out, const int dim)
{
    const size_t nx = (size_t)g->cells[0];
    const double *at[MAX_DIM][OPERANDS];
    for (int b = 0; b < dim; b++)
        for (int k = 0; k < OPERANDS; k++)
            at[b][k] = t->in[b][k].slab + nx * (size_t)wrap_once(y + t->in[b][k].dy, grid_rows(g)) +
                       wrap_once(x + t->in[b][k].dx, g->cells[0]);
    out += nx * (size_t)y + (size_t)x;
#pragma omp simd
    for (size_t i = 0; i < count * stride; i += stride) {
        const double in_plane =
            t->factor[0] * flux_difference(at[0], i) + t->factor[1] * flux_difference(at[1], i);
        out[i] = dim == 3 ? in_plane + t->factor[2] * flux_difference(at[2], i) : in_plane;
    }
}

/* Rows y … y + rows − 1, among which no operand wraps along y. One long run covers them all, and
   the two columns where it has missed the wrap along x are then done again. */
SPECIALISED void set_rows(const grid *g, const terms *t, int y, int rows, double *out,
                          const int dim)
{
    const int nx = g->cells[0];
    const int start = nx > 9 ? 8 : 1; /* a cache line in, so that few loads straddle two */
    if (nx > 2) {
        set_run(g, t, 1, y, (size_t)start - 1, 1, out, dim);
        set_run(g, t, start, y, (size_t)nx * (size_t)rows - 1 - (size_t)start, 1, out, dim);
    }
    set_run(g, t, 0, y, (size_t)rows, (size_t)nx, out, dim);
    set_run(g, t, nx - 1, y, (size_t)rows, (size_t)nx, out, dim);
}

WIDE_VECTORS static void set_slab(const grid *g, const terms *t, double *out)
{
    const int rows = grid_rows(g);
    const int edges[] = {0, 1, max_int(1, rows - 1), rows};
    if (g->dim == 2)
        set_rows(g, t, 0, 1, out, 2);
    for (int part = 0; g->dim == 3 && part < 3; part++)
        if (edges[part] < edges[part + 1])
            set_rows(g, t, edges[part], edges[part + 1] - edges[part], out, 3);
}

void advection_slab(const grid *g, const double *u, int component, int slab, double factor,
                    double *out)
{
    const int none = MAX_DIM;
    terms t = {0};
    for (int b = 0; b < g->dim; b++) {
        const int c = g->layout == IBSTAB_STAGGERED ? component : b;
        t.in[b][CARRIER_AHEAD] = operand_at(g, u, b, slab, b, none);
        t.in[b][CARRIER_AHEAD_BESIDE] = operand_at(g, u, b, slab, b, c);
        t.in[b][CARRIED_AHEAD] = operand_at(g, u, component, slab, b, none);
        t.in[b][CARRIER] = operand_at(g, u, b, slab, none, none);
        t.in[b][CARRIER_BESIDE] = operand_at(g, u, b, slab, none, c);
        t.in[b][CARRIED_BEHIND] = operand_at(g, u, component, slab, none, b);
        t.factor[b] = factor / (4 * g->width[b]);
    }
    set_slab(g, &t, out);
}
