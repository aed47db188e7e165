/* The top eigenvalue of M·K, for a symmetric K, to a few digits.

   ARPACK stops on the residual, and tests it only once its basis is full. In a crowd of
   eigenvalues the value is right long before the residual is small, and this stops then. */
#ifndef SPECTRUM_LANCZOS_H
#define SPECTRUM_LANCZOS_H

#include "spectrum/arnoldi.h"
#include "spectrum/policy.h"

typedef struct {
    void (*stiffness)(void *context, const vec *x, vec *force);
    void (*mobility)(void *context, const vec *force, vec *x);
    void *context;
    int nodes;
    double noise_variance; /* of each coordinate of the start */
    mode_search plan;
} lanczos_problem;

typedef struct {
    double error;    /* of the eigenvalue, relative; beyond the plan's if the steps ran out */
    double residual; /* in the norm of the method, relative */
} lanczos_result;

/* Starts from pair->real_part, and replaces it with a unit vector. */
ibstab_status lanczos_solve(const lanczos_problem *p, eigenpair *pair, lanczos_result *result,
                            ibstab_error *error);

#endif
