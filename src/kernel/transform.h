/* The kernel's Fourier transform, φ̂(s) = ∫φ(r)·cos(sr) dr, so that Φ(q) = φ̂(2πq/N)/N. */
#ifndef KERNEL_TRANSFORM_H
#define KERNEL_TRANSFORM_H

#include "kernel/kernel.h"

/* Panels are a quarter of a mesh width long, so none contains a joint of the kernel. */
enum { TRANSFORM_ORDER = 32, TRANSFORM_MAX_PANELS = 2 * KERNEL_MAX_WIDTH };

/* φ on [0, width/2], prepared once for any number of s. */
typedef struct {
    int panels;
    double node[TRANSFORM_ORDER];                           /* Gauss nodes in [−1, 1] */
    double sample[TRANSFORM_MAX_PANELS][TRANSFORM_ORDER];   /* φ times the Gauss weight */
    double legendre[TRANSFORM_MAX_PANELS][TRANSFORM_ORDER]; /* φ's Legendre coefficients */
    double squared_integral;                                /* ∫φ² dr */
    double error;                                           /* estimate for φ̂, at any s */
} kernel_transform;

void transform_prepare(kernel_transform *transform, ibstab_kernel kernel);

/* φ̂(s), at a cost that does not grow with s. */
double transform_at(const kernel_transform *transform, double s);

/* Φ(q) on a grid of N cells. Its error estimate is transform->error / N. */
double transform_coefficient(const kernel_transform *transform, int cells, double q);

/* R(N): the share of ΣΦ² that lies in |q| ≤ N/2. */
double transform_band_ratio(const kernel_transform *transform, int cells);

#endif
