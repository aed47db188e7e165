/* The top eigenpair of M·(αK + βD), which starts from the previous one. */
#ifndef SPECTRUM_TOP_MODE_H
#define SPECTRUM_TOP_MODE_H

#include "base/random.h"
#include "spectrum/arnoldi.h"
#include "spectrum/mobility.h"
#include "structure/forces.h"
#include "structure/laws.h"

typedef struct {
    pool memory;
    const problem *problem;
    mobility mobility; /* prepared and replaced by the owner */
    forces *forces;
    structure_traits traits;
    double alpha, beta;
    eigenpair pair;
    vec *stretch, *speed, *force, *image;
    random_stream stream;
    long products;    /* with M, so far */
    int max_products; /* in one solve */
} top_mode;

typedef struct {
    double elastic, viscous; /* the real part is α·elastic + β·viscous */
    double imaginary;        /* over the real part */
    double residual;         /* |Ax − λx|/|λx| */
} eigen_slopes;

/* Release it whether or not this succeeds. */
ibstab_status top_mode_prepare(top_mode *t, const problem *p, int threads, ibstab_error *error);
void top_mode_release(top_mode *t);

/* `novelty`, from 0 to 1, is how much the operator may differ from that of the previous solve.
   That much noise joins the start, so that another mode can take the lead. */
ibstab_status top_mode_solve(top_mode *t, double alpha, double beta, double tolerance,
                             double novelty, eigen_slopes *slopes, ibstab_error *error);

/* For the latest mode x and y = (αK + βD)x, the Rayleigh quotient y·My/y·x. */
double top_mode_quotient(top_mode *t);

/* A rough size of MK and of MD, from one product each with noise. */
void top_mode_guess(top_mode *t, double *elastic, double *viscous);

#endif
