/* The stability limit of any structure: λ_max(M·(dt²K + 2dt·D)) = 4, or as scheme.h has it for
   another scheme, or coupled.h with slip and drag. */
#ifndef SPECTRUM_SPECTRUM_H
#define SPECTRUM_SPECTRUM_H

#include "spectrum/coupled.h"
#include "spectrum/packing.h"

typedef struct {
    double dt;
    double elastic_dt;     /* without slip and drag; infinite if there is no force */
    coupled_term term;     /* the one that matters most */
    double residual;       /* of the eigenpair, relative */
    double imaginary;      /* the eigenvalue's imaginary part over its real part */
    double error;          /* estimated relative error of dt from the search */
    double crop_error;     /* and from cropping, and from moving distant bodies */
    bool is_viscous_limit; /* explicit viscosity fails before the forces do */
    bool is_lower_bound;   /* the box's sides could take only a part of the scheme's viscosity */
    grid box;
    int groups;    /* of bodies far apart, which the box holds in a row */
    long products; /* with M, for this answer */
} spectrum_limit;

/* All zero is the default. */
typedef struct {
    search_accuracy accuracy; /* with slip or drag, a later estimate leaves elastic_dt as it was */
    bool keeps_together;      /* the box is to hold the points where they are */
    int threads;              /* 0 for all cores */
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
    double power;   /* the eigenvalue goes as this power of the step, near the limit */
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

static inline double spectrum_error(const spectrum_limit *limit)
{
    return limit->error + limit->crop_error;
}

/* While dt is within the limit's error, searches again more closely, as far as is affordable. */
ibstab_status spectrum_sharpen(spectrum *s, double dt, ibstab_error *error);

/* Without slip and drag: the factor on all stiffnesses at which dt is critical; 0 if damping alone
   is unstable there, and infinite if there is no stiffness to scale. */
ibstab_status spectrum_stiffness_scale(spectrum *s, double dt, double *scale, ibstab_error *error);

/* How many cells the initial forces throw the farthest point in one step from rest. */
ibstab_status spectrum_first_step_cells(spectrum *s, double dt, double *cells, ibstab_error *error);

#endif
