/* The top eigenvalue of M·K, for a symmetric K, to a few digits.

   ARPACK stops on the residual, and tests it only once its basis is full. In a crowd of
   eigenvalues the value is right long before the residual is small, and this stops then. */
#ifndef SPECTRUM_LANCZOS_H
#define SPECTRUM_LANCZOS_H

#include "spectrum/arnoldi.h"

enum { LANCZOS_MAX_STEPS = 160 };

typedef struct {
    void (*stiffness)(void *context, const vec *x, vec *force);
    void (*mobility)(void *context, const vec *force, vec *x);
    void *context;
    int nodes;
    double tolerance; /* relative, on the eigenvalue */
    double residual;  /* to reach as well, or 0 */
    bool refines;     /* the start is the mode but for a little, so do not wait for a rival */
} lanczos_problem;

/* Starts from pair->real_part, and replaces it with a unit vector. `estimate` receives the
   eigenvalue's relative error, which exceeds the tolerance if LANCZOS_MAX_STEPS were too few. */
ibstab_status lanczos_solve(const lanczos_problem *p, eigenpair *pair, double *estimate,
                            ibstab_error *error);

#endif
