/* The top eigenpair of a symmetric 3×3 matrix. A 2×2 one is padded with zeros. */
#ifndef PLANAR_SYMMETRIC_H
#define PLANAR_SYMMETRIC_H

#include <stdbool.h>

typedef struct {
    double at[3][3];
} symmetric;

/* The largest eigenvalue, and its unit eigenvector. */
double symmetric_top(symmetric matrix, double vector[3]);

/* True if every eigenvalue is below the bound; far cheaper than finding them. */
bool symmetric_is_below(const symmetric *matrix, double bound);

#endif
