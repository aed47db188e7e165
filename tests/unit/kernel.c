#include <gsl/gsl_integration.h>

#include "check.h"
#include "kernel/transform.h"

static double moment(ibstab_kernel kernel, double t, int power, int stride)
{
    double sum = 0;
    for (int j = -4; j <= 4; j += stride)
        sum += pow(t + j, power) * kernel_value(kernel, t + j);
    return sum;
}

static double sum_of_squares(ibstab_kernel kernel, double t)
{
    double weight[KERNEL_MAX_WIDTH] = {0};
    kernel_weights(kernel, t, weight);
    return dot(weight, weight, KERNEL_MAX_WIDTH);
}

Test(kernel, each_meets_its_defining_conditions)
{
    for (int i = 0; i <= 20; i++) {
        const double t = i / 20.0;
        for (ibstab_kernel k = 0; (int)k < KERNEL_PLAIN_COUNT; k++) {
            WITHIN(moment(k, t, 0, 1), 1, 1e-14);
            WITHIN(kernel_value(k, 3 * t), kernel_value(k, -3 * t), 1e-15);
            if (k != IBSTAB_KERNEL_COSINE)
                WITHIN(moment(k, t, 1, 1), 0, 1e-14);
        }
        WITHIN(sum_of_squares(IBSTAB_KERNEL_IB4, t), 3.0 / 8, 1e-15);
        WITHIN(sum_of_squares(IBSTAB_KERNEL_IB3, t), 0.5, 1e-15);
        WITHIN(sum_of_squares(IBSTAB_KERNEL_IB6, t), sum_of_squares(IBSTAB_KERNEL_IB6, 0), 1e-14);
        WITHIN(moment(IBSTAB_KERNEL_IB6, t, 0, 2), 0.5, 1e-14);
        WITHIN(moment(IBSTAB_KERNEL_IB6, t, 2, 1), 59.0 / 60 - sqrt(29) / 20, 1e-14);
        WITHIN(moment(IBSTAB_KERNEL_IB6, t, 3, 1), 0, 1e-13);
        WITHIN(sum_of_squares(IBSTAB_KERNEL_IB5, t), 0.39254792818444, 1e-13);
        WITHIN(moment(IBSTAB_KERNEL_IB5, t, 2, 1), (38 - sqrt(69)) / 60, 1e-14);
        WITHIN(moment(IBSTAB_KERNEL_IB5, t, 3, 1), 0, 1e-13);
        WITHIN(kernel_value(IBSTAB_KERNEL_IB4_W8, 4 * t),
               kernel_value(IBSTAB_KERNEL_IB4, 2 * t) / 2, 1e-15);
        WITHIN(kernel_value(IBSTAB_KERNEL_CUBIC, t), 1 - t / 2 - t * t + t * t * t / 2, 1e-15);
        WITHIN(moment(IBSTAB_KERNEL_CUBIC, t, 2, 1), 0, 1e-14);
    }
}

Test(kernel, a_b_spline_transforms_to_a_power_of_sinc)
{
    for (ibstab_kernel k = IBSTAB_KERNEL_BSPLINE2; k <= IBSTAB_KERNEL_BSPLINE6; k++) {
        kernel_transform transform;
        transform_prepare(&transform, k);
        for (int i = 0; i < 45; i++) {
            const double q = 0.3 * pow(1.41, i);
            const double x = M_PI * q / 16;
            WITHIN(transform_coefficient(&transform, 16, q), pow(sin(x) / x, kernel_width(k)) / 16,
                   1e-15);
        }
    }
}

typedef struct {
    ibstab_kernel kernel;
    double s;
} wave;

static double integrand(double r, void *context)
{
    const wave *w = context;
    return kernel_value(w->kernel, r) * cos(w->s * r);
}

Test(kernel, the_transform_matches_a_fine_composite_rule)
{
    enum { PANELS = 1200 };
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(20);
    for (ibstab_kernel k = 0; k <= IBSTAB_KERNEL_COSINE; k++) {
        kernel_transform transform;
        transform_prepare(&transform, k);
        WITHIN(transform.error, 0, 1e-13);
        for (int i = 0; i < 8; i++) {
            wave w = {k, 1.1 * pow(3, i)};
            double sum = 0;
            for (int p = 0; p < PANELS; p++)
                sum += 2 * gsl_integration_glfixed(&(gsl_function){integrand, &w}, 3.0 * p / PANELS,
                                                   3.0 * (p + 1) / PANELS, rule);
            WITHIN(transform_at(&transform, w.s), sum, 1e-13);
        }
    }
    gsl_integration_glfixed_table_free(rule);
}
