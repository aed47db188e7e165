/* With (U, V) = uⁿ, the stage's velocity (u, v) and centred differences, IB2d's old form is

       2N₁ = U·u_x + V·u_y + (u²)_x + (uv)_y,
       2N₂ = U·v_x + V·v_y + (uv)_x + (v²)_y.

   The paper's form has (u, v) in place of (U, V). IB2d's new form expands the differences of
   products by the product rule, except that its first stage has 2v·v_x in place of 2v·v_y. */
#include "grid/advection_2d.h"

#include "base/simd.h"

typedef struct {
    const double *carrier[2], *here[2], *above[2], *below[2], *base[2]; /* rows of each component */
    double *out[2];
    double per_dx, per_dy; /* with the factor */
} neighbours;

typedef enum { PRODUCTS, EXPANDED_FIRST_STAGE, EXPANDED_SECOND_STAGE } formula;

SPECIALISED void advect_products(const neighbours *n, int left, int i, int right)
{
    const double east = (n->carrier[0][i] + n->here[0][right]) * n->per_dx;
    const double west = (n->carrier[0][i] + n->here[0][left]) * n->per_dx;
    const double north = (n->carrier[1][i] + n->above[1][i]) * n->per_dy;
    const double south = (n->carrier[1][i] + n->below[1][i]) * n->per_dy;
    const double first = (east * n->here[0][right] - west * n->here[0][left]) +
                         (north * n->above[0][i] - south * n->below[0][i]);
    const double second = (east * n->here[1][right] - west * n->here[1][left]) +
                          (north * n->above[1][i] - south * n->below[1][i]);
    n->out[0][i] = n->base[0][i] + first;
    n->out[1][i] = n->base[1][i] + second;
}

SPECIALISED void advect(const neighbours *n, int left, int i, int right, const formula which)
{
    if (which == PRODUCTS) {
        advect_products(n, left, i, right);
        return;
    }
    const double u = n->here[0][i];
    const double v = n->here[1][i];
    const double u_x = (n->here[0][right] - n->here[0][left]) * n->per_dx;
    const double v_x = (n->here[1][right] - n->here[1][left]) * n->per_dx;
    const double u_y = (n->above[0][i] - n->below[0][i]) * n->per_dy;
    const double v_y = (n->above[1][i] - n->below[1][i]) * n->per_dy;
    const double first = (n->carrier[0][i] + 2 * u) * u_x + (n->carrier[1][i] + v) * u_y + u * v_y;
    const double second = (n->carrier[0][i] + u) * v_x + n->carrier[1][i] * v_y +
                          v * (u_x + 2 * (which == EXPANDED_FIRST_STAGE ? v_x : v_y));
    n->out[0][i] = n->base[0][i] + first;
    n->out[1][i] = n->base[1][i] + second;
}

/* The long loop starts on a multiple of four, so that most of its loads are aligned. */
SPECIALISED void advect_row(neighbours n, int count, const formula which)
{
    const int start = min_int(4, count - 1);
    advect(&n, count - 1, 0, 1, which);
    for (int i = 1; i < start; i++)
        advect(&n, i - 1, i, i + 1, which);
    INDEPENDENT_ITERATIONS
    for (int i = start; i < count - 1; i++)
        advect(&n, i - 1, i, i + 1, which);
    advect(&n, count - 2, count - 1, 0, which);
}

WIDE_VECTORS static void set_row(const neighbours *n, int count, formula which)
{
    if (which == PRODUCTS)
        advect_row(*n, count, PRODUCTS);
    else if (which == EXPANDED_FIRST_STAGE)
        advect_row(*n, count, EXPANDED_FIRST_STAGE);
    else
        advect_row(*n, count, EXPANDED_SECOND_STAGE);
}

void advection_2d_row(const grid *g, const advection_job *job, int row, const double *const base[2],
                      double *const out[2])
{
    const int rows = grid_slabs(g);
    const double *carrier = job->form == ADVECTION_SKEW_SYMMETRIC ? job->velocity : job->start;
    neighbours n = {.per_dx = job->factor / (4 * g->width[0]),
                    .per_dy = job->factor / (4 * g->width[1])};
    for (int a = 0; a < 2; a++) {
        n.carrier[a] = carrier + grid_slab_offset(g, a, row);
        n.here[a] = job->velocity + grid_slab_offset(g, a, row);
        n.above[a] = job->velocity + grid_slab_offset(g, a, wrap_once(row + 1, rows));
        n.below[a] = job->velocity + grid_slab_offset(g, a, wrap_once(row - 1, rows));
        n.base[a] = base[a];
        n.out[a] = out[a];
    }
    const formula expanded =
        job->start == job->velocity ? EXPANDED_FIRST_STAGE : EXPANDED_SECOND_STAGE;
    set_row(&n, g->cells[0], job->form == ADVECTION_IB2D_NEW ? expanded : PRODUCTS);
}
