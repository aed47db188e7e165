/* The stability limit of any structure: λ_max(M·(dt²K + 2dt·D)) = 4, or with slip and drag as
   coupled.h has it. */
#ifndef SPECTRUM_SPECTRUM_H
#define SPECTRUM_SPECTRUM_H

#include "spectrum/coupled.h"
#include "spectrum/packing.h"

typedef struct {
    double dt;
    double elastic_dt; /* without slip and drag; infinite if there is no force */
    coupled_term term; /* the one that matters most */
    double residual;   /* of the eigenpair, relative */
    double imaginary;  /* the eigenvalue's imaginary part over its real part */
    double error;      /* estimated relative error of dt from the search */
    double crop_error; /* and from cropping */
    grid box;
    int groups;    /* of bodies far apart, which the box holds in a row */
    long products; /* with M, for this answer */
} spectrum_limit;

/* All zero is the default. */
typedef struct {
    double residual;       /* to reach */
    double step_tolerance; /* if there is no residual: the relative error that dt may have */
    bool follows;          /* later answers skip elastic_dt, and lean on the last mode */
    bool keeps_together;   /* the box is to hold the points where they are */
    int threads;           /* 0 for all cores */
    mode_progress progress;
} spectrum_options;

typedef struct {
    top_mode top;
    coupled coupled;
    packing packing;
    spectrum_options options;
    bool solved;
    bool is_changed; /* set this after a change to the elements, so that no search just refines */
    mode_search search; /* that of the latest answer */
    spectrum_limit limit;
    vec *solved_at; /* the points' positions at the latest answer that did not just refine */
    vec *mode;      /* the shape that grows first */
} spectrum;

/* The problem must outlive the spectrum. Between answers its points may move, and its elements'
   values and its drag may change. Release the spectrum whether or not this succeeds. */
ibstab_status spectrum_prepare(spectrum *s, const problem *p, spectrum_options options,
                               ibstab_error *error);
void spectrum_release(spectrum *s);

/* Fills in s->limit and s->mode, starting from the previous mode if there is one. */
ibstab_status spectrum_solve(spectrum *s, ibstab_error *error);

/* The rest may be asked after spectrum_solve. */

/* Without slip and drag: the factor on all stiffnesses at which dt is critical; 0 if damping alone
   is unstable there, and infinite if there is no stiffness to scale. */
ibstab_status spectrum_stiffness_scale(spectrum *s, double dt, double *scale, ibstab_error *error);

/* How many cells the initial forces throw the farthest point in one step from rest. */
ibstab_status spectrum_first_step_cells(spectrum *s, double dt, double *cells, ibstab_error *error);

#endif
