/* The sum across the sheet: the small matrix G = N·Σ V·b·P̂·b̄ over the normal wavenumber.

   V = 1/(1 + ν·k²) is the viscosity's part, with ν = (θ − ½)·dt·μ/ρh², and is 1 for the midpoint
   scheme. */
#ifndef PLANAR_ACROSS_H
#define PLANAR_ACROSS_H

#include "planar/symmetric.h"
#include "sheet/sheet.h"

enum { ACROSS_LAGS = KERNEL_MAX_WIDTH + 1 };

/* What G needs of the normal shift: correlations of the kernel's samples, by lag. The in-plane
   components share one set of samples, and the normal component has another. */
typedef struct {
    double in_plane[ACROSS_LAGS], normal[ACROSS_LAGS], cross[ACROSS_LAGS];
} across_correlations;

/* What G needs of the in-plane wavenumber. */
typedef struct {
    double gradient[MAX_DIM - 1]; /* the symbol g of the in-plane gradient */
    double kappa_squared;         /* |g|² */
    double green[ACROSS_LAGS];    /* H(n) = (1/N)·Σ V·e^{iθn}/(|g|² + g₃(θ)²) */
    double viscous[ACROSS_LAGS];  /* (1/N)·Σ V·e^{iθn} */
    double mean;                  /* V/N at θ = 0 */
} across_wave;

/* In 3D on the collocated grid the polarisation across the wave vector escapes the projection,
   and all components share their shift. G then acts as the number in_plane·viscous. */
bool across_is_scalar(const sheet *s);

across_correlations across_correlate(const sheet *s, double shift);
across_wave across_wave_at(const sheet *s, double nu, const int *xi);

/* The same without H, which a G that acts as a number does not need. */
across_wave across_viscous_wave_at(const sheet *s, double nu, const int *xi);
symmetric across_matrix(const sheet *s, const across_correlations *lags, const across_wave *wave);

#endif
