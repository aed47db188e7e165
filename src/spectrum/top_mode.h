/* The top eigenpair of M·(αK + βD), which starts from the previous one. */
#ifndef SPECTRUM_TOP_MODE_H
#define SPECTRUM_TOP_MODE_H

#include "base/random.h"
#include "spectrum/arnoldi.h"
#include "spectrum/mobility.h"
#include "spectrum/policy.h"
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
    double dt;           /* the step at which M is taken, for a scheme with viscosity in it */
    double viscous_time; /* if not 0, M is that of mobility_estimate for this time instead */
    double work;         /* f̄·Mf for the latest mode's force f */
    eigenpair pair;
    vec *stretch, *speed, *force, *image, *slip;
    random_stream stream;
    long products;    /* with M, so far */
    int max_products; /* in one solve */
    mode_progress progress;
} top_mode;

/* The eigenvalue's real part is α·elastic + β·viscous, plus the two parts from a mesh's slip. */
typedef struct {
    double elastic, viscous;
    double elastic_slip, viscous_slip; /* the first grows with the step, and the second does not */
    double imaginary;                  /* over the real part */
    double residual;                   /* |Ax − λx|/|λx| */
    double error;                      /* an estimate for λ, relative */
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

/* For the latest mode's force f, the work f̄·Mf with the mobility as it is now, over that when the
   mode was found. To first order, a change of M multiplies the eigenvalue by this. */
double top_mode_response(top_mode *t);

/* y = M·(αK + βD)x, for a search of another kind. The context is the top_mode. */
void top_mode_apply(void *context, const vec *x, vec *y);
arnoldi_problem top_mode_arnoldi_job(top_mode *t, double residual, int basis);

/* A rough size of MK and of MD, from one product each with noise. */
void top_mode_guess(top_mode *t, double *elastic, double *viscous);

/* x = (1 − share)·x + share·noise, for a unit x of `count` vectors and noise of about unit length
 */
void top_mode_mix_in_noise(top_mode *t, double share, vec *x, int count);

#endif
