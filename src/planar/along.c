#include "planar/along.h"

#include <string.h>

#include <stdlib.h>

#include "planar/alias.h"

/* The kernel's samples, and one more at each end for every difference taken. */
enum { MAX_SAMPLES = KERNEL_MAX_WIDTH * SHEET_MAX_POINTS_PER_CELL + TERM_COUNT };

static double shift_of(const sheet *s, double shift, placement place)
{
    return fmod(shift, 1) - (place == ON_HALF && s->grid == IBSTAB_STAGGERED ? 0.5 : 0);
}

/* With f the k-th difference quotient of the samples φ(j/P + ε), the sum over p leaves only pairs
   of samples a whole number n of cells apart:  Aₖ = Σₙ e^{2πiξn/N}·(1/P)·Σⱼ fⱼ·fⱼ₊ₙₚ. */
static void correlate(const sheet *s, double shift, placement place, along_polynomial *polynomial)
{
    const int per_cell = s->points_per_cell;
    const ibstab_kernel kernel = kernel_part(s->kernel, place == ON_WHOLE);
    const double half_width = 0.5 * kernel_width(kernel);
    const double first = ceil((-half_width - shift) * per_cell);
    int count = kernel_width(kernel) * per_cell;
    double f[MAX_SAMPLES];
    memset(f, 0, (size_t)(count + TERM_COUNT) * sizeof *f); /* each difference adds a sample */
    for (int j = 0; j < count; j++)
        f[j] = (int)kernel == KERNEL_BOX ? 1 : kernel_value(kernel, (first + j) / per_cell + shift);

    for (int k = 0; k < TERM_COUNT; k++) {
        for (int n = 0; n < ALONG_LAGS; n++) {
            const int lag = n * per_cell;
            double sum = 0;
            for (int j = lag; j < count; j++)
                sum += f[j - lag] * f[j];
            polynomial->coefficient[n].sum[place][k] = (n ? 2 : 1) * sum / per_cell;
        }
        count++;
        for (int j = count - 1; j > 0; j--)
            f[j] = (f[j] - f[j - 1]) * per_cell;
        f[0] *= per_cell;
    }
}

void along_prepare(const sheet *s, double shift, along_polynomial *polynomial)
{
    for (placement place = 0; place < PLACEMENTS; place++)
        correlate(s, shift_of(s, shift, place), place, polynomial);
}

void along_evaluate(const sheet *s, const along_polynomial *polynomials, int count, int xi,
                    along_sums *sums)
{
    double cosine[ALONG_LAGS] = {1, cos(2 * M_PI * xi / s->cells)};
    for (int n = 2; n < ALONG_LAGS; n++)
        cosine[n] = 2 * cosine[1] * cosine[n - 1] - cosine[n - 2];
    for (int i = 0; i < count; i++)
        for (placement place = 0; place < PLACEMENTS; place++)
            for (int k = 0; k < TERM_COUNT; k++) {
                double sum = 0;
                for (int n = 0; n < ALONG_LAGS; n++)
                    sum += polynomials[i].coefficient[n].sum[place][k] * cosine[n];
                sums[i].sum[place][k] = sum > 0 ? sum : 0; /* a sum of squares, but for round-off */
            }
}

/* Adds the alias m, whose N²|a|² is `power`. */
static void add_alias(const sheet *s, int m, double power, double *sum)
{
    const int per_cell = s->points_per_cell;
    const double laplacian = square(2 * per_cell * sin_pi_ratio(m, s->cells * per_cell));
    for (int k = 0; k < TERM_COUNT; k++) {
        sum[k] += power;
        power *= laplacian;
    }
}

along_sums along_band_limited(const sheet *s, const kernel_transform *transform, int xi)
{
    const int nearest = min_int(xi, s->cells - xi);
    const double power = square(transform_at(transform, 2 * M_PI * nearest / s->cells));
    along_sums sums = {{{0}}};
    for (placement place = 0; place < PLACEMENTS; place++)
        add_alias(s, nearest, power, sums.sum[place]);
    return sums;
}

static ibstab_status exact_table(const sheet *s, double shift, double complex *a, along_sums *table,
                                 ibstab_error *error)
{
    for (int xi = 0; xi < s->cells; xi++)
        table[xi] = (along_sums){{{0}}};
    for (placement place = 0; place < PLACEMENTS; place++) {
        TRY(alias_table(s, shift_of(s, shift, place), a, error));
        for (int m = 0; m < s->cells * s->points_per_cell; m++)
            add_alias(s, m, square(s->cells * cabs(a[m])), table[m % s->cells].sum[place]);
    }
    return IBSTAB_OK;
}

ibstab_status along_table(const sheet *s, double shift, along_sums *table, ibstab_error *error)
{
    if (s->band_limited) {
        kernel_transform transform;
        transform_prepare(&transform, s->kernel);
        for (int xi = 0; xi < s->cells; xi++)
            table[xi] = along_band_limited(s, &transform, xi);
        return IBSTAB_OK;
    }
    double complex *a = calloc((size_t)s->cells * (size_t)s->points_per_cell, sizeof *a);
    if (!a)
        return NO_MEMORY(error);
    const ibstab_status status = exact_table(s, shift, a, table, error);
    free(a);
    return status;
}
