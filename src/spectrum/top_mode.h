/* The top eigenpair of M·(αK + βD), which starts from the previous one. */
#ifndef SPECTRUM_TOP_MODE_H
#define SPECTRUM_TOP_MODE_H

#include "base/random.h"
#include "spectrum/arnoldi.h"
#include "spectrum/mobility.h"
#include "structure/forces.h"
#include "structure/laws.h"

/* Optional. It is called after every product with M, with their number so far. */
typedef struct {
    void (*report)(void *context, long products);
    void *context;
} mode_progress;

typedef struct {
    pool memory;
    const problem *problem;
    mobility mobility; /* prepared and replaced by the owner */
    forces *forces;
    structure_traits traits;
    double alpha, beta;
    double viscous_time; /* 0, or that of mobility_apply, for an M with viscosity */
    eigenpair pair;
    vec *stretch, *speed, *force, *image;
    random_stream stream;
    long products;    /* with M, so far */
    int max_products; /* in one solve */
    mode_progress progress;
} top_mode;

/* When a search ends, and where it starts. At least one of the two tolerances is not 0. */
typedef struct {
    double residual; /* bounds |Ax − λx|/|λx| */
    double value;    /* bounds the relative error of λ, which is far cheaper */
    /* From 0 to 1. The start is this much noise, and the rest is the previous mode. The noise lets
       another mode take the lead. */
    double noise_share;
    bool refines; /* the operator has hardly changed, so no rival need be waited for */
} mode_search;

typedef struct {
    double elastic, viscous; /* the real part is α·elastic + β·viscous */
    double imaginary;        /* over the real part */
    double residual;         /* |Ax − λx|/|λx| */
    double error;            /* an estimate for λ, relative */
} eigen_slopes;

/* Release it whether or not this succeeds. */
ibstab_status top_mode_prepare(top_mode *t, const problem *p, int threads, ibstab_error *error);
void top_mode_release(top_mode *t);

/* Finds t->pair. Fails with IBSTAB_NO_LIMIT if no eigenvalue is positive. */
ibstab_status top_mode_solve(top_mode *t, double alpha, double beta, mode_search search,
                             eigen_slopes *slopes, ibstab_error *error);

/* Finds the pair with the largest imaginary part instead, at the latest α and β. Fails with
   IBSTAB_NOT_CONVERGED if none stands out within so many products. */
ibstab_status top_mode_solve_complex(top_mode *t, double residual, int products,
                                     ibstab_error *error);

/* force = (αK + βD)x */
void top_mode_stiffness(top_mode *t, double alpha, double beta, const vec *x, vec *force);

/* For the latest mode x and y = (αK + βD)x, the Rayleigh quotient y·My/y·x. */
double top_mode_quotient(top_mode *t);

/* A rough size of MK and of MD, from one product each with noise. */
void top_mode_guess(top_mode *t, double *elastic, double *viscous);

/* x = (1 − share)·x + share·noise, for a unit x of `count` vectors and noise of about unit length
 */
void top_mode_mix_in_noise(top_mode *t, double share, vec *x, int count);

#endif
