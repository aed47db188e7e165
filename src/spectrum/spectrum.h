/* The stability limit of any structure: λ_max(M·(dt²K + 2dt·D)) = 4. */
#ifndef SPECTRUM_SPECTRUM_H
#define SPECTRUM_SPECTRUM_H

#include "spectrum/top_mode.h"

typedef struct {
    double dt;
    double residual;   /* of the eigenpair, relative */
    double imaginary;  /* the eigenvalue's imaginary part over its real part */
    double crop_error; /* estimated relative error of dt from cropping */
    grid box;
    long products; /* with M, for this answer */
} spectrum_limit;

typedef struct {
    top_mode top;
    int threads;
    double tolerance;
    bool solved;
    bool quick; /* the latest answer only refined the one before */
    spectrum_limit limit;
    vec *solved_at; /* the points' positions at the latest answer that was not quick */
    vec *mode;      /* the shape that grows first */
} spectrum;

/* The problem must outlive the spectrum. Its points may move between answers, but nothing else
   may change. `tolerance` bounds the residual; 0 leaves the choice to us. `threads` is
   0 for all cores. Release the spectrum whether or not this succeeds. */
ibstab_status spectrum_prepare(spectrum *s, const problem *p, double tolerance, int threads,
                               ibstab_error *error);
void spectrum_release(spectrum *s);

/* Fills in s->limit and s->mode, starting from the previous mode if there is one. */
ibstab_status spectrum_solve(spectrum *s, ibstab_error *error);

/* The rest may be asked after spectrum_solve. */

/* The factor on all stiffnesses at which dt is critical; 0 if damping alone is unstable there,
   and infinite if there is no stiffness to scale. */
ibstab_status spectrum_stiffness_scale(spectrum *s, double dt, double *scale, ibstab_error *error);

/* How many cells the initial forces throw the farthest point in one step from rest. */
ibstab_status spectrum_first_step_cells(spectrum *s, double dt, double *cells, ibstab_error *error);

#endif
