#include "support/oracle.h"

#include <complex.h>
#include <gsl/gsl_eigen.h>

#include "base/memory.h"

typedef struct {
    const sheet *sheet;
    double dt;
    double complex *a[MAX_DIM][MAX_DIM]; /* [component][axis]; b along the normal */
    gsl_eigen_herm_workspace *workspace;
} oracle;

/* a(m, ε) = 1/(NP)·Σⱼ φ(j/P + ε)·exp(−2πi·m·(j/P + ε)/N), which is b for P = 1 */
static double complex coefficient(const sheet *s, bool on_own_axis, int points, int m, double shift)
{
    double complex sum = 0;
    for (int j = -6 * points; j <= 6 * points; j++) {
        const double r = (double)j / points + shift;
        sum += kernel_value(kernel_part(s->kernel, on_own_axis), r) *
               cexp(-2 * M_PI * (double complex)I * m * r / s->cells);
    }
    return sum / (s->cells * points);
}

/* Σ over the aliases m of |a|²·(dt²K(m) + 2dt·D) */
static double along(const oracle *o, int component, const int xi[MAX_DIM])
{
    const sheet *s = o->sheet;
    const int modes = s->cells * s->points_per_cell;
    double sum = 0;
    for (int m0 = xi[0]; m0 < modes; m0 += s->cells)
        for (int m1 = s->dim == 3 ? xi[1] : 0; m1 < (s->dim == 3 ? modes : 1); m1 += s->cells) {
            const double laplacian =
                square(2 * modes / s->length) *
                (square(sin(M_PI * m0 / modes)) + square(sin(M_PI * m1 / modes)));
            const double k =
                s->stiffness[TERM_TETHER] +
                laplacian * (s->stiffness[TERM_TENSION] + laplacian * s->stiffness[TERM_BENDING]);
            const double complex a =
                o->a[component][0][m0] * (s->dim == 3 ? o->a[component][1][m1] : 1);
            sum += creal(a * conj(a)) *
                   ((1 + 2 * (s->scheme.a_excess + s->scheme.b_excess)) * o->dt * o->dt * k +
                    2 * o->dt * s->damping);
        }
    return sum;
}

static double mode_eigenvalue(const oracle *o, int xi[MAX_DIM])
{
    const sheet *s = o->sheet;
    const int normal = s->dim - 1;
    double root[MAX_DIM] = {0};
    double complex matrix[MAX_DIM * MAX_DIM] = {0};
    for (int c = 0; c < s->dim; c++)
        root[c] = sqrt(along(o, c, xi));
    for (xi[normal] = 0; xi[normal] < s->cells; xi[normal]++) {
        double d[MAX_DIM] = {0};
        for (int c = 0; c < s->dim; c++)
            d[c] = sin_pi_ratio((s->grid == IBSTAB_STAGGERED ? 1L : 2L) * xi[c], s->cells);
        const double d2 = fmax(dot(d, d, MAX_DIM), 1e-300);
        double inertia = 1;
        for (int c = 0; c < s->dim; c++)
            inertia += s->scheme.theta_excess * o->dt * s->viscosity / s->density *
                       square(2 * s->cells / s->length * sin(M_PI * xi[c] / s->cells));
        for (int i = 0; i < s->dim; i++)
            for (int j = 0; j < s->dim; j++)
                matrix[i * s->dim + j] += root[i] * root[j] * ((i == j) - d[i] * d[j] / d2) *
                                          conj(o->a[i][normal][xi[normal]]) *
                                          o->a[j][normal][xi[normal]] / inertia;
    }
    double values[MAX_DIM] = {0};
    gsl_matrix_complex_view view =
        gsl_matrix_complex_view_array((double *)matrix, (size_t)s->dim, (size_t)s->dim);
    gsl_vector_view result = gsl_vector_view_array(values, (size_t)s->dim);
    gsl_eigen_herm(&view.matrix, &result.vector, o->workspace);
    return fmax(values[0], fmax(values[1], values[2]));
}

double oracle_eigenvalue(const sheet *s, double dt)
{
    pool memory = {0};
    oracle o = {s, dt, .workspace = gsl_eigen_herm_alloc((size_t)s->dim)};
    for (int c = 0; c < s->dim; c++)
        for (int axis = 0; axis < s->dim; axis++) {
            const int points = axis == s->dim - 1 ? 1 : s->points_per_cell;
            const double half = s->grid == IBSTAB_STAGGERED && axis != c ? 0.5 : 0;
            o.a[c][axis] = POOL_ARRAY(&memory, double complex, (size_t)(s->cells * points));
            for (int m = 0; m < s->cells * points; m++)
                o.a[c][axis][m] = coefficient(s, axis == c, points, m, s->shift[axis] - half);
        }
    double largest = 0;
    for (int n = 0; n < (s->dim == 3 ? s->cells * s->cells : s->cells); n++)
        largest = fmax(largest, mode_eigenvalue(&o, (int[MAX_DIM]){n % s->cells, n / s->cells}));
    gsl_eigen_herm_free(o.workspace);
    pool_release(&memory);
    return largest * pow(s->cells, 2 * s->dim) / (s->density * s->length);
}
