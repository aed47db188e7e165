#include "planar/alias.h"

#include "base/fft.h"
#include "kernel/transform.h"

static double complex turns(double count)
{
    return cexp(2 * M_PI * (double complex)I * remainder(count, 1));
}

/* a has period 1/P in ε: this is Pε brought into [0, 1). */
static double offset_in_points(const sheet *s, double shift)
{
    const double offset = fmod(shift, 1) * s->points_per_cell;
    return offset - floor(offset);
}

/* φ((j + offset)/P) vanishes for |j| beyond this. */
static int reach(const sheet *s)
{
    return kernel_width(s->kernel) * s->points_per_cell / 2 + 1;
}

/* Only the q = m + lNP with |q| ≤ N/2 remain. */
static double complex band_limited_sum(const sheet *s, const kernel_transform *transform, long m,
                                       double offset)
{
    const int points = s->cells * s->points_per_cell;
    double complex sum = 0;
    for (long q = wrap_index(m, points); 2 * q >= -s->cells; q -= points) {
        const long l = (q - m) / points;
        if (2 * q <= s->cells)
            sum +=
                transform_coefficient(transform, s->cells, (double)q) * turns((double)l * offset);
    }
    return sum;
}

/* By Poisson summation, a(m, ε) = 1/(NP)·Σⱼ φ(j/P + ε)·e^{−2πim(j/P + ε)/N}. */
double complex alias_sum(const sheet *s, long m, double shift)
{
    const int points = s->cells * s->points_per_cell;
    const double offset = offset_in_points(s, shift);
    if (s->band_limited) {
        kernel_transform transform;
        transform_prepare(&transform, s->kernel);
        return band_limited_sum(s, &transform, m, offset);
    }
    double complex sum = 0;
    for (int j = -reach(s); j <= reach(s); j++)
        sum += kernel_value(s->kernel, (j + offset) / s->points_per_cell) *
               turns(-(double)wrap_index(m * j, points) / points);
    return sum * turns(-(double)m * offset / points) / points;
}

/* The sum over j is a discrete Fourier transform of length NP. */
static ibstab_status exact_table(const sheet *s, double offset, double complex *table,
                                 ibstab_error *error)
{
    const int points = s->cells * s->points_per_cell;
    TRY(fft_begin_planning((size_t)points, error));
    fftw_plan plan = fftw_plan_dft_1d(points, table, table, FFTW_FORWARD, FFTW_ESTIMATE);
    ibstab_fftw_unlock();
    for (int m = 0; m < points; m++)
        table[m] = 0;
    for (int j = -reach(s); j <= reach(s); j++)
        table[wrap_index(j, points)] += kernel_value(s->kernel, (j + offset) / s->points_per_cell);
    fftw_execute(plan);
    fft_destroy(plan);
    for (int m = 0; m < points; m++)
        table[m] *= turns(-m * offset / points) / points;
    return IBSTAB_OK;
}

ibstab_status alias_table(const sheet *s, double shift, double complex *table, ibstab_error *error)
{
    const double offset = offset_in_points(s, shift);
    if (!s->band_limited)
        return exact_table(s, offset, table, error);
    kernel_transform transform;
    transform_prepare(&transform, s->kernel);
    for (int m = 0; m < s->cells * s->points_per_cell; m++)
        table[m] = band_limited_sum(s, &transform, m, offset);
    return IBSTAB_OK;
}
