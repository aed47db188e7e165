#include "planar/mode.h"

mode_stiffness mode_stiffness_of(const sheet *s, const double *weight, const along_sums *first,
                                 const along_sums *second)
{
    static const double no_axis[TERM_COUNT] = {1, 0, 0};
    mode_stiffness stiffness = {{0}, {0}};
    for (int component = 0; component < s->dim; component++) {
        const double *a = first->sum[component == 0 ? ON_WHOLE : ON_HALF];
        const double *b = s->dim == 3 ? second->sum[component == 1 ? ON_WHOLE : ON_HALF] : no_axis;
        stiffness.value[component] = mode_weighted_sum(weight, a, b);
        stiffness.root[component] = sqrt(stiffness.value[component]);
    }
    return stiffness;
}

static symmetric sandwich(const mode_stiffness *stiffness, const symmetric *g)
{
    symmetric product;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            product.at[i][j] = stiffness->root[i] * g->at[i][j] * stiffness->root[j];
    return product;
}

double mode_eigenvalue_above(const mode_stiffness *stiffness, const symmetric *g, double floor)
{
    const symmetric product = sandwich(stiffness, g);
    double polarisation[3];
    if (symmetric_is_below(&product, floor * (1 + 1e-14)))
        return floor;
    return fmax(floor, symmetric_top(product, polarisation));
}

/* With y the unit eigenvector, ∂λ/∂weight[k] = λ·Σ y²·Sₖ/S. */
double mode_slopes(const sheet *s, const double *weight, const along_sums *first,
                   const along_sums *second, const symmetric *g, double *slope)
{
    const mode_stiffness whole = mode_stiffness_of(s, weight, first, second);
    double y[3];
    const double eigenvalue = symmetric_top(sandwich(&whole, g), y);
    for (int k = 0; k < TERM_COUNT; k++) {
        double only[TERM_COUNT] = {0};
        only[k] = 1;
        const mode_stiffness part = mode_stiffness_of(s, only, first, second);
        slope[k] = 0;
        for (int i = 0; i < s->dim; i++)
            if (whole.value[i] > 0)
                slope[k] += eigenvalue * square(y[i]) * part.value[i] / whole.value[i];
    }
    return eigenvalue;
}
