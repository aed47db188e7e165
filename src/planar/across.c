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

across_wave across_wave_at(const sheet *s, const int *xi)
{
    const bool staggered = s->grid == IBSTAB_STAGGERED;
    across_wave wave = {{0}, 0, {0}};
    for (int axis = 0; axis < s->dim - 1; axis++) {
        wave.gradient[axis] = sin_pi_ratio((staggered ? 1L : 2L) * xi[axis], s->cells);
        wave.kappa_squared += square(wave.gradient[axis]);
    }
    if (wave.kappa_squared == 0)
        return wave;
    const double a = 2 * asinh(sqrt(wave.kappa_squared));
    for (int n = 0; n <= kernel_width(s->kernel); n++)
        wave.green[n] = staggered ? ring_green(a, s->cells, n) : skipping_green(a, s->cells, n);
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
        g.at[i][i] += lags->in_plane[0];
        g.at[i][normal] = g.at[normal][i] = -wave->gradient[i] * cross;
    }
    /* At κ = 0 the mean flow carries the normal component. The collocated grid's Nyquist mode
       would add to it, but there the in-plane entry is never the smaller one. */
    g.at[normal][normal] = wave->kappa_squared > 0
                               ? wave->kappa_squared * dot(lags->normal, wave->green, ACROSS_LAGS)
                               : 1.0 / s->cells;
    return g;
}
