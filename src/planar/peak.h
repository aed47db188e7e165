/* The largest value of a smooth function on a lattice of wavenumbers, without visiting them all. */
#ifndef PLANAR_PEAK_H
#define PLANAR_PEAK_H

#include "base/error.h"

typedef double peak_function(const void *context, const int xi[2]);

typedef struct {
    int xi[2];
    double value;
} peak;

/* Searches 0 ≤ xi[i] ≤ last[i]. Sixteen intervals on an axis must resolve the function's shape,
   as they do for the cosine polynomials of degree 7 or less that a sheet gives. */
ibstab_status peak_find(peak_function *function, const void *context, const int last[2],
                        peak *found, ibstab_error *error);

#endif
