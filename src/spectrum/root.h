/* The step, or the factor on all stiffnesses, at which the top eigenvalue is 4. */
#ifndef SPECTRUM_ROOT_H
#define SPECTRUM_ROOT_H

#include "spectrum/top_mode.h"

typedef struct {
    double fixed_dt;       /* if this is given, the unknown is the factor and not the step */
    double value;          /* of the unknown: first a guess, and then the answer */
    double error;          /* relative */
    double power;          /* d ln λ/d ln dt there */
    bool is_viscous_limit; /* explicit viscosity fails before the forces do */
    eigen_slopes slopes;
} root;

/* True if the mode depends on the unknown, so that one search is not enough. */
bool root_needs_iteration(const top_mode *t);

/* A first guess at the step; infinite if no force acts. */
double root_guess(top_mode *t);

ibstab_status root_find(top_mode *t, root *r, mode_search search, ibstab_error *error);

#endif
