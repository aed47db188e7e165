/* The eigenvalue with the largest real part of an operator on the nodes, by ARPACK. */
#ifndef SPECTRUM_ARNOLDI_H
#define SPECTRUM_ARNOLDI_H

#include "base/error.h"
#include "base/vec.h"

enum { ARNOLDI_BASIS = 20, ARNOLDI_VECTORS = ARNOLDI_BASIS + 12 };

typedef struct {
    void (*apply)(void *context, const vec *x, vec *y);
    void *context;
    int nodes, dim;
    double tolerance; /* on |Ax − λx|/|λx| */
    int basis;        /* Krylov vectors to begin with, at most ARNOLDI_BASIS */
    int max_products;
    bool is_foreign;     /* `apply` runs code that may itself call the library */
    bool most_imaginary; /* look for the largest imaginary part instead */
} arnoldi_problem;

typedef struct {
    double re, im;
    vec *real_part; /* in: where to start; out: the eigenvector */
    vec *imaginary_part;
} eigenpair;

/* A small basis tests for convergence sooner, but stalls in a cluster of eigenvalues. So the
   basis doubles whenever progress is slow, while memory allows. */
ibstab_status arnoldi_solve(const arnoldi_problem *p, eigenpair *pair, ibstab_error *error);

#endif
