#include "planar/across.h"

#include <stdlib.h>

bool across_is_scalar(const sheet *s)
{
    return s->dim == 3 && s->grid == IBSTAB_COLLOCATED;
}

/* Samples φ at the nodes around `shift`, and returns the first node's distance from it. */
static double sample(ibstab_kernel kernel, double shift, double *weight)
{
    const double edge = fmod(shift, 1) - 0.5 * kernel_width(kernel);
    kernel_weights(kernel, ceil(edge) - edge, weight);
    return ceil(edge) - edge - 0.5 * kernel_width(kernel);
}

across_correlations across_correlate(const sheet *s, double shift)
{
    const bool staggered = s->grid == IBSTAB_STAGGERED;
    double in_plane[KERNEL_MAX_WIDTH] = {0};
    double normal[KERNEL_MAX_WIDTH] = {0};
    const double apart =
        sample(kernel_part(s->kernel, false), fmod(shift, 1) - (staggered ? 0.5 : 0), in_plane) -
        sample(kernel_part(s->kernel, true), shift, normal);
    across_correlations lags = {{0}, {0}, {0}};
    for (int j = 0; j < kernel_width(s->kernel); j++)
        for (int k = 0; k < kernel_width(s->kernel); k++) {
            lags.in_plane[abs(j - k)] += in_plane[j] * in_plane[k];
            lags.normal[abs(j - k)] += normal[j] * normal[k];
            /* g₃ = sin(θ/2) turns H into (H(d − ½) − H(d + ½))/2i at the distance d. On the
               collocated grid the cross term is odd in θ, and sums to zero. */
            if (staggered) {
                const int below = j - k - (apart < 0);
                lags.cross[abs(below)] += 0.5 * in_plane[j] * normal[k];
                lags.cross[abs(below + 1)] -= 0.5 * in_plane[j] * normal[k];
            }
        }
    return lags;
}

/* (1/N)·Σ e^{iθn}/(κ² + sin²(θ/2)) = 2(e^{−an} + e^{−a(N − n)})/((1 − e^{−aN})·sinh a),
   where sinh(a/2) = κ and 0 ≤ n ≤ N. */
static double ring_green(double a, int cells, int n)
{
    return 2 * (exp(-a * n) + exp(-a * (cells - n))) / (-expm1(-a * cells) * sinh(a));
}

/* With g₃ = sin θ the difference skips a node. An even ring then falls into two, and an odd one
   is walked in another order. */
static double skipping_green(double a, int cells, int n)
{
    if (cells % 2 == 0)
        return n % 2 ? 0 : ring_green(a, cells / 2, n / 2);
    return ring_green(a, cells, n % 2 ? (n + cells) / 2 : n / 2);
}

/* V = 1/(diagonal − 2ν·cos θ), where the diagonal is 1 + ν·(in-plane k² + 2). */
static double viscous_diagonal(const sheet *s, double nu, const int *xi)
{
    double k_squared = 2;
    for (int axis = 0; nu != 0 && axis < s->dim - 1; axis++)
        k_squared += 4 * square(sin_pi_ratio(xi[axis], s->cells));
    return 1 + nu * k_squared;
}

/* Both sums, term by term. The terms at θ and −θ are equal. */
static void sum_directly(const sheet *s, double nu, double diagonal, across_wave *wave)
{
    const int width = kernel_width(s->kernel);
    for (int n = 0; n <= width; n++)
        wave->viscous[n] = wave->green[n] = 0;
    for (int m = 0; 2 * m <= s->cells; m++) {
        const double half = square(sin(M_PI * m / s->cells)); /* sin²(θ/2) */
        const double g3 = s->grid == IBSTAB_STAGGERED ? half : 4 * half * (1 - half);
        const double copies = m == 0 || 2 * m == s->cells ? 1 : 2;
        const double v = copies / s->cells / (diagonal - 2 * nu + 4 * nu * half);
        const double h = wave->kappa_squared > 0 ? v / (wave->kappa_squared + g3) : 0;
        double before = 1 - 2 * half;
        double cosine = 1;
        for (int n = 0; n <= width; n++) {
            wave->viscous[n] += v * cosine;
            wave->green[n] += h * cosine;
            const double next = 2 * (1 - 2 * half) * cosine - before;
            before = cosine;
            cosine = next;
        }
    }
}

/* Beyond this ν, the closed forms lose too many digits. */
static const double LARGEST_CLOSED_NU = 1e4;

/* (1/N)·Σ V·e^{iθn} = (rⁿ + r^{N − n})/((1 − r^N)·w), with w² = diagonal² − 4ν² and
   r = 2ν/(diagonal + w). */
across_wave across_viscous_wave_at(const sheet *s, double nu, const int *xi)
{
    const bool staggered = s->grid == IBSTAB_STAGGERED;
    const double diagonal = viscous_diagonal(s, nu, xi);
    across_wave wave = {.viscous = {1}, .mean = 1 / (diagonal - 2 * nu) / s->cells};
    for (int axis = 0; axis < s->dim - 1; axis++) {
        wave.gradient[axis] = sin_pi_ratio((staggered ? 1L : 2L) * xi[axis], s->cells);
        wave.kappa_squared += square(wave.gradient[axis]);
    }
    if (nu > LARGEST_CLOSED_NU || !(diagonal > 2 * fabs(nu))) {
        sum_directly(s, nu, diagonal, &wave);
    } else if (nu != 0) {
        const double w = sqrt((diagonal - 2 * nu) * (diagonal + 2 * nu));
        const double r = 2 * nu / (diagonal + w);
        const double scale = 1 / ((1 - pow(r, s->cells)) * w);
        for (int n = 0; n <= kernel_width(s->kernel); n++)
            wave.viscous[n] = scale * (pow(r, n) + pow(r, s->cells - n));
    }
    return wave;
}

/* On the staggered grid k² = 4|g|², and V/|g|² = 1/|g|² − 4νV. */
across_wave across_wave_at(const sheet *s, double nu, const int *xi)
{
    const bool staggered = s->grid == IBSTAB_STAGGERED;
    across_wave wave = across_viscous_wave_at(s, nu, xi);
    if (wave.kappa_squared == 0 || nu > LARGEST_CLOSED_NU)
        return wave;
    if (nu != 0 && !staggered) {
        sum_directly(s, nu, viscous_diagonal(s, nu, xi), &wave);
        return wave;
    }
    const double a = 2 * asinh(sqrt(wave.kappa_squared));
    for (int n = 0; n <= kernel_width(s->kernel); n++)
        wave.green[n] = staggered ? ring_green(a, s->cells, n) - 4 * nu * wave.viscous[n]
                                  : skipping_green(a, s->cells, n);
    return wave;
}

/* P̂ = I − ggᵀ/|g|². The cross terms are imaginary; a factor i on the normal component makes G
   real and keeps its eigenvalues. */
symmetric across_matrix(const sheet *s, const across_correlations *lags, const across_wave *wave)
{
    const int normal = s->dim - 1;
    const double in_plane = dot(lags->in_plane, wave->green, ACROSS_LAGS);
    const double cross = dot(lags->cross, wave->green, ACROSS_LAGS);
    symmetric g = {{{0}}};
    for (int i = 0; i < normal; i++) {
        for (int j = 0; j < normal; j++)
            g.at[i][j] = -wave->gradient[i] * wave->gradient[j] * in_plane;
        g.at[i][i] += dot(lags->in_plane, wave->viscous, ACROSS_LAGS);
        g.at[i][normal] = g.at[normal][i] = -wave->gradient[i] * cross;
    }
    /* At κ = 0 the mean flow carries the normal component. The collocated grid's Nyquist mode
       would add to it, but there the in-plane entry is never the smaller one. */
    g.at[normal][normal] = wave->kappa_squared > 0
                               ? wave->kappa_squared * dot(lags->normal, wave->green, ACROSS_LAGS)
                               : wave->mean;
    return g;
}
