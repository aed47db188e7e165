/* With (U, V) = uⁿ, the stage's velocity (u, v) and centred differences,

       2N₁ = U·u_x + V·u_y + 2u·u_x + (u_y·v + u·v_y),
       2N₂ = U·v_x + V·v_y + 2v·v_y + (u_x·v + u·v_x),

   except that the first stage has 2v·v_x in place of 2v·v_y. */
#include "grid/ib2d_advection.h"

#include "base/simd.h"

typedef struct {
    const double *start[2], *here[2], *above[2], *below[2]; /* rows of each component */
    double per_dx, per_dy;                                  /* with the factor */
} neighbours;

typedef enum { ALONG_X, ALONG_Y_FIRST_STAGE, ALONG_Y_SECOND_STAGE } term;

SPECIALISED double advect(const neighbours *n, int left, int i, int right, const term which)
{
    const double u = n->here[0][i];
    const double v = n->here[1][i];
    const double u_x = (n->here[0][right] - n->here[0][left]) * n->per_dx;
    const double v_x = (n->here[1][right] - n->here[1][left]) * n->per_dx;
    const double u_y = (n->above[0][i] - n->below[0][i]) * n->per_dy;
    const double v_y = (n->above[1][i] - n->below[1][i]) * n->per_dy;
    if (which == ALONG_X)
        return (n->start[0][i] + 2 * u) * u_x + (n->start[1][i] + v) * u_y + u * v_y;
    return (n->start[0][i] + u) * v_x + n->start[1][i] * v_y +
           v * (u_x + 2 * (which == ALONG_Y_FIRST_STAGE ? v_x : v_y));
}

SPECIALISED void advect_row(neighbours n, int count, double *restrict out, const term which)
{
    out[0] = advect(&n, count - 1, 0, 1, which);
    INDEPENDENT_ITERATIONS
    for (int i = 1; i < count - 1; i++)
        out[i] = advect(&n, i - 1, i, i + 1, which);
    out[count - 1] = advect(&n, count - 2, count - 1, 0, which);
}

WIDE_VECTORS static void set_row(const neighbours *n, int count, term which, double *out)
{
    if (which == ALONG_X)
        advect_row(*n, count, out, ALONG_X);
    else if (which == ALONG_Y_FIRST_STAGE)
        advect_row(*n, count, out, ALONG_Y_FIRST_STAGE);
    else
        advect_row(*n, count, out, ALONG_Y_SECOND_STAGE);
}

void ib2d_advection_row(const grid *g, const double *start, const double *stage, int component,
                        int row, double factor, double *out)
{
    const int last = grid_slabs(g) - 1;
    neighbours n = {.per_dx = factor / (4 * g->width[0]), .per_dy = factor / (4 * g->width[1])};
    for (int a = 0; a < 2; a++) {
        n.start[a] = start + grid_slab_offset(g, a, row);
        n.here[a] = stage + grid_slab_offset(g, a, row);
        n.above[a] = stage + grid_slab_offset(g, a, row == last ? 0 : row + 1);
        n.below[a] = stage + grid_slab_offset(g, a, row == 0 ? last : row - 1);
    }
    const term along_y = start == stage ? ALONG_Y_FIRST_STAGE : ALONG_Y_SECOND_STAGE;
    set_row(&n, g->cells[0], component == 0 ? ALONG_X : along_y, out);
}
