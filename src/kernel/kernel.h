/* The regularised delta functions φ. Each is even, non-negative, analytic between multiples of ½,
   and has samples that sum to 1 at every offset. */
#ifndef KERNEL_KERNEL_H
#define KERNEL_KERNEL_H

#include <ibstab/common.h>

enum { KERNEL_COUNT = IBSTAB_KERNEL_BSPLINE6 + 1, KERNEL_MAX_WIDTH = 6 };

/* Indexed by ibstab_kernel, and ended by NULL. */
extern const char *const kernel_names[KERNEL_COUNT + 1];

/* φ vanishes for |r| ≥ width/2. */
int kernel_width(ibstab_kernel kernel);

/* weight[j] = φ(t + j − width/2), for 0 ≤ t ≤ 1 and 0 ≤ j < width. */
void kernel_weights(ibstab_kernel kernel, double t, double *weight);

double kernel_value(ibstab_kernel kernel, double r);

#endif
