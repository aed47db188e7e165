/* The top eigenvalue of mobility times stiffness at one in-plane wavenumber, in units of the
   mesh width and the density:

       λ = λ_max(S^½·G·S^½),    S = Σₖ weight[k]·Sₖ,

   where the diagonal Sₖ holds, for each velocity component, the alias sums of (−Δ)ᵏ. */
#ifndef PLANAR_MODE_H
#define PLANAR_MODE_H

#include "planar/across.h"
#include "planar/along.h"

/* The diagonal of S, and of S^½. */
typedef struct {
    double value[MAX_DIM], root[MAX_DIM];
} mode_stiffness;

/* In 2D, `second` is not read. */
mode_stiffness mode_stiffness_of(const sheet *s, const double *weight, const along_sums *first,
                                 const along_sums *second);

/* The larger of λ and `floor`. */
double mode_eigenvalue_above(const mode_stiffness *stiffness, const symmetric *g, double floor);

/* Returns λ, and slope[k] = ∂λ/∂weight[k], so that λ = Σ weight[k]·slope[k]. */
double mode_slopes(const sheet *s, const double *weight, const along_sums *first,
                   const along_sums *second, const symmetric *g, double *slope);

/* The alias sums of Σ weight[k]·(−Δ)ᵏ, with −Δ = Δ₁ + Δ₂ multiplied out. */
static inline double mode_weighted_sum(const double *weight, const double *a, const double *b)
{
    return weight[TERM_TETHER] * a[0] * b[0] + weight[TERM_TENSION] * (a[1] * b[0] + a[0] * b[1]) +
           weight[TERM_BENDING] * (a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2]);
}

#endif
