/* The regularised delta functions φ. Each is even, analytic between multiples of ½, and has samples
   that sum to 1 at every offset. A composite kernel is a pair of them. */
#ifndef KERNEL_KERNEL_H
#define KERNEL_KERNEL_H

#include <stdbool.h>

#include "base/error.h"

enum {
    KERNEL_PLAIN_COUNT = IBSTAB_KERNEL_COMPOSITE23,
    KERNEL_COUNT = IBSTAB_KERNEL_COMPOSITE21 + 1,
    KERNEL_BOX = KERNEL_COUNT, /* the B-spline of width 1, which is only ever a part */
    KERNEL_MAX_WIDTH = 8
};

/* Indexed by ibstab_kernel, and ended by NULL. */
extern const char *const kernel_names[KERNEL_COUNT + 1];

static inline bool kernel_is_composite(ibstab_kernel kernel)
{
    return (int)kernel >= KERNEL_PLAIN_COUNT && (int)kernel < KERNEL_COUNT;
}

/* The plain kernel that acts along a velocity component's own axis, or along another. */
ibstab_kernel kernel_part(ibstab_kernel kernel, bool on_own_axis);

/* Fails unless both are among the library's constants, and go together. */
ibstab_status kernel_check(ibstab_kernel kernel, ibstab_grid layout, ibstab_error *error);

/* φ vanishes for |r| ≥ width/2. */
int kernel_width(ibstab_kernel kernel);

/* For a plain kernel: weight[j] = φ(t + j − width/2), for 0 ≤ t ≤ 1 and 0 ≤ j < width. */
void kernel_weights(ibstab_kernel kernel, double t, double *weight);

double kernel_value(ibstab_kernel kernel, double r);

#endif
