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

static operand operand_at(const grid *g, const double *u, int component, int slab, int ahead,
                          int behind)
{
    int offset[MAX_DIM + 1] = {0}; /* the last entry takes "no axis" */
    offset[ahead]++;
    offset[behind]--;
    const int shifted = wrap_index(slab + offset[g->dim - 1], grid_slabs(g));
    return (operand){u + grid_slab_offset(g, component, shifted), offset[0],
                     g->dim == 3 ? offset[1] : 0};
}

SPECIALISED int wrap_once(int i, int n)
{
    return i < 0 ? i + n : i >= n ? i - n : i;
}

SPECIALISED double flux_difference(const double *const at[OPERANDS], size_t i)
{
    return (at[CARRIER_AHEAD][i] + at[CARRIER_AHEAD_BESIDE][i]) * at[CARRIED_AHEAD][i] -
           (at[CARRIER][i] + at[CARRIER_BESIDE][i]) * at[CARRIED_BEHIND][i];
}

/* Adds `count` cells, `stride` apart, from (x, y) on. Only the first may be at a wrap. */
SPECIALISED void add_run(const grid *g, const operand *in, int x, int y, size_t count,
                         const size_t stride, double factor, double *restrict out)
{
    const size_t nx = (size_t)g->cells[0];
    const double *at[OPERANDS];
    for (int k = 0; k < OPERANDS; k++)
        at[k] = in[k].slab + nx * (size_t)wrap_once(y + in[k].dy, grid_rows(g)) +
                wrap_once(x + in[k].dx, g->cells[0]);
    out += nx * (size_t)y + (size_t)x;
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        out[i * stride] += factor * flux_difference(at, i * stride);
}

/* Rows y … y + rows − 1, among which no operand wraps along y. */
SPECIALISED void add_rows(const grid *g, const operand *in, int y, int rows, bool along_x,
                          double factor, double *out)
{
    const int nx = g->cells[0];
    if (!along_x) {
        add_run(g, in, 0, y, (size_t)nx * (size_t)rows, 1, factor, out);
        return;
    }
    add_run(g, in, 0, y, (size_t)rows, (size_t)nx, factor, out);
    if (nx > 1)
        add_run(g, in, nx - 1, y, (size_t)rows, (size_t)nx, factor, out);
    for (int row = y; nx > 2 && row < y + rows; row++)
        add_run(g, in, 1, row, (size_t)nx - 2, 1, factor, out);
}

WIDE_VECTORS static void add_term(const grid *g, const operand *in, bool along_x, double factor,
                                  double *out)
{
    const int rows = grid_rows(g);
    add_rows(g, in, 0, 1, along_x, factor, out);
    if (rows > 2)
        add_rows(g, in, 1, rows - 2, along_x, factor, out);
    if (rows > 1)
        add_rows(g, in, rows - 1, 1, along_x, factor, out);
}

void advection_add(const grid *g, const double *u, int component, int slab, double factor,
                   double *out)
{
    const int none = MAX_DIM;
    for (int b = 0; b < g->dim; b++) {
        const int c = g->layout == IBSTAB_STAGGERED ? component : b;
        const operand in[OPERANDS] = {
            [CARRIER_AHEAD] = operand_at(g, u, b, slab, b, none),
            [CARRIER_AHEAD_BESIDE] = operand_at(g, u, b, slab, b, c),
            [CARRIED_AHEAD] = operand_at(g, u, component, slab, b, none),
            [CARRIER] = operand_at(g, u, b, slab, none, none),
            [CARRIER_BESIDE] = operand_at(g, u, b, slab, none, c),
            [CARRIED_BEHIND] = operand_at(g, u, component, slab, none, b),
        };
        add_term(g, in, b == 0 || c == 0, factor / (4 * g->width[b]), out);
    }
}
