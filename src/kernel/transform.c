#include "kernel/transform.h"

#include <float.h>
#include <gsl/gsl_integration.h>

#include "base/numeric.h"

static const double HALF_PANEL = 0.125;

/* The Gauss rule resolves cos(ωx) on [−1, 1] up to this ω. */
static const double RESOLVED_FREQUENCY = 12;

static double panel_centre(int panel)
{
    return (2 * panel + 1) * HALF_PANEL;
}

/* cₙ += (n + ½)·sample·Pₙ(x), where (n + 1)Pₙ₊₁ = (2n + 1)x·Pₙ − n·Pₙ₋₁ */
static void add_to_legendre(double *coefficient, double x, double sample)
{
    double previous = 0;
    double current = 1;
    for (int n = 0; n < TRANSFORM_ORDER; n++) {
        coefficient[n] += (n + 0.5) * sample * current;
        const double next = ((2 * n + 1) * x * current - n * previous) / (n + 1);
        previous = current;
        current = next;
    }
}

void transform_prepare(kernel_transform *transform, ibstab_kernel kernel)
{
    *transform = (kernel_transform){.panels = 2 * kernel_width(kernel), .error = 4 * DBL_EPSILON};
    /* GSL has this order in a static table, so the call allocates nothing and cannot raise. */
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(TRANSFORM_ORDER);
    for (int panel = 0; panel < transform->panels; panel++) {
        double *legendre = transform->legendre[panel];
        for (size_t i = 0; i < TRANSFORM_ORDER; i++) {
            double weight = 0;
            gsl_integration_glfixed_point(-1, 1, i, &transform->node[i], &weight, rule);
            const double x = transform->node[i];
            const double value = kernel_value(kernel, panel_centre(panel) + HALF_PANEL * x);
            transform->sample[panel][i] = weight * value;
            transform->squared_integral += 2 * HALF_PANEL * weight * value * value;
            add_to_legendre(legendre, x, weight * value);
        }
        /* The series decays geometrically, so its last terms bound what it leaves out. */
        transform->error +=
            4 * HALF_PANEL *
            (fabs(legendre[TRANSFORM_ORDER - 2]) + fabs(legendre[TRANSFORM_ORDER - 1]));
    }
    gsl_integration_glfixed_table_free(rule);
}

/* ∫f(x)·e^{iωx} dx over [−1, 1] is Σ f[n]·(re[n] + i·im[n]). */
typedef struct {
    double re[TRANSFORM_ORDER], im[TRANSFORM_ORDER];
} wave_rule;

/* For Gauss samples: e^{iωx} at the nodes. */
static wave_rule gauss_rule(const double *node, double omega)
{
    wave_rule rule;
    for (int i = 0; i < TRANSFORM_ORDER; i++) {
        rule.re[i] = cos(omega * node[i]);
        rule.im[i] = sin(omega * node[i]);
    }
    return rule;
}

/* For Legendre coefficients: ∫Pₙ(x)·e^{iωx} dx = 2iⁿ·jₙ(ω), with jₙ₊₁ = (2n + 1)/ω·jₙ − jₙ₋₁.
   The recurrence loses digits only for n > ω, where the coefficients are negligible. */
static wave_rule filon_rule(double omega)
{
    wave_rule rule = {{0}, {0}};
    double previous = cos(omega) / omega;
    double current = sin(omega) / omega;
    for (int n = 0; n < TRANSFORM_ORDER; n++) {
        (n % 2 ? rule.im : rule.re)[n] = (n % 4 < 2 ? 2 : -2) * current;
        const double next = (2 * n + 1) / omega * current - previous;
        previous = current;
        current = next;
    }
    return rule;
}

double transform_at(const kernel_transform *transform, double s)
{
    s = fabs(s);
    const double omega = s * HALF_PANEL;
    const bool resolved = omega <= RESOLVED_FREQUENCY;
    const wave_rule rule = resolved ? gauss_rule(transform->node, omega) : filon_rule(omega);
    double sum = 0;
    for (int panel = 0; panel < transform->panels; panel++) {
        const double *f = resolved ? transform->sample[panel] : transform->legendre[panel];
        const double phase = s * panel_centre(panel);
        sum += cos(phase) * dot(f, rule.re, TRANSFORM_ORDER) -
               sin(phase) * dot(f, rule.im, TRANSFORM_ORDER);
    }
    return 2 * HALF_PANEL * sum;
}

double transform_coefficient(const kernel_transform *transform, int cells, double q)
{
    return transform_at(transform, 2 * M_PI * q / cells) / cells;
}

/* By Parseval, the sum of Φ² over all q is ∫φ²/N. */
double transform_band_ratio(const kernel_transform *transform, int cells)
{
    double in_band = 0;
    for (int q = cells / 2; q >= 0; q--)
        in_band += (q ? 2 : 1) * square(transform_coefficient(transform, cells, q));
    return in_band * cells / transform->squared_integral;
}
