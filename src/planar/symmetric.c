#include "planar/symmetric.h"

#include <float.h>

#include "base/numeric.h"

static void rotate_pair(double *x, double *y, double c, double s)
{
    const double old_x = *x;
    *x = c * old_x - s * *y;
    *y = s * old_x + c * *y;
}

/* One Jacobi rotation, which zeroes entry (p, q). Returns false if that is zero already. */
static bool annihilate(double a[3][3], double basis[3][3], int p, int q)
{
    if (fabs(a[p][q]) <= DBL_EPSILON * (fabs(a[p][p]) + fabs(a[q][q])))
        return false;
    const double tau = (a[q][q] - a[p][p]) / (2 * a[p][q]);
    const double t = copysign(1, tau) / (fabs(tau) + sqrt(1 + tau * tau));
    const double c = 1 / sqrt(1 + t * t);
    const int other = 3 - p - q;
    a[p][p] -= t * a[p][q];
    a[q][q] += t * a[p][q];
    a[p][q] = a[q][p] = 0;
    rotate_pair(&a[other][p], &a[other][q], c, t * c);
    a[p][other] = a[other][p];
    a[q][other] = a[other][q];
    for (int i = 0; i < 3; i++)
        rotate_pair(&basis[p][i], &basis[q][i], c, t * c);
    return true;
}

/* Jacobi's method: unlike the cubic formula, it stays exact when eigenvalues coincide. */
double symmetric_top(symmetric matrix, double vector[3])
{
    enum { MAX_SWEEPS = 16 };
    double basis[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    bool rotated = true;
    for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
        rotated = false;
        for (int p = 0; p < 3; p++)
            rotated |= annihilate(matrix.at, basis, p, (p + 1) % 3);
    }
    int top = 0;
    for (int i = 1; i < 3; i++)
        if (matrix.at[i][i] > matrix.at[top][top])
            top = i;
    for (int i = 0; i < 3; i++)
        vector[i] = basis[top][i];
    return matrix.at[top][top];
}

/* bound·I − A is positive definite if elimination meets only positive pivots. */
bool symmetric_is_below(const symmetric *matrix, double bound)
{
    const double(*a)[3] = matrix->at;
    const double pivot = bound - a[0][0];
    const double yy = pivot * (bound - a[1][1]) - square(a[0][1]);
    const double zz = pivot * (bound - a[2][2]) - square(a[0][2]);
    const double yz = pivot * a[1][2] + a[0][1] * a[0][2];
    return pivot > 0 && yy > 0 && yy * zz > yz * yz;
}
