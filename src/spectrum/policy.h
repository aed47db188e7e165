/* How hard to search. A caller states the accuracy that it needs, and this file alone turns that
   into a method, a start and a stopping rule. */
#ifndef SPECTRUM_POLICY_H
#define SPECTRUM_POLICY_H

#include <stdbool.h>
#include <stddef.h>

/* A search starts from noise, which can by chance hold very little of the top mode. Another mode is
   then taken for the top one, and the step comes out too long. */
typedef enum {
    ASSURANCE_USUAL,    /* that is rare */
    ASSURANCE_BOUND,    /* it is ruled out: the step is not too long by more than its error */
    ASSURANCE_ESTIMATE, /* it matters little, since the same question will soon be asked again */
} assurance;

/* What a caller needs. All zero asks for as many digits as are cheap. */
typedef struct {
    double step_error; /* the relative error that the step may have; or 0 */
    double residual;   /* in its place, the residual that the mode must reach; or 0 */
    assurance assurance;
} search_accuracy;

/* A user's tolerance is a bound. 0 stands for the default. */
static inline search_accuracy policy_for_tolerance(double tolerance)
{
    return (search_accuracy){.step_error = tolerance,
                             .assurance = tolerance > 0 ? ASSURANCE_BOUND : ASSURANCE_USUAL};
}

/* What is known of the problem. */
typedef struct {
    bool is_symmetric;
    double power;    /* the eigenvalue grows at least as this power of the step */
    double unknowns; /* the coordinates of all nodes */
    size_t box_cells;
    int kernels; /* the points at which forces are spread */
    bool is_cropped, has_far_bodies, has_drag;
    double cells_moved; /* since the last full search; infinite if the forces have changed too */
    bool has_last_mode;
} search_situation;

typedef enum { METHOD_ARNOLDI, METHOD_LANCZOS } search_method;

typedef struct {
    search_method method; /* Arnoldi takes over if Lanczos runs out of steps */
    double noise_share;   /* of the start, from 0 to 1; the rest is the last mode */

    /* Lanczos stops when the eigenvalue is within `value_error`, and the residual within
       `mode_residual` unless that is 0. It waits for any rival that has at least `least_weight` of
       the weight that noise usually gives a mode; if that is 0, it only refines the last mode. */
    double value_error, mode_residual, least_weight;

    /* Arnoldi stops at `residual`. Among many nearly equal eigenvalues the search with slip or drag
       may settle for `crowded_residual`. */
    double residual, crowded_residual;
    int basis;
} mode_search;

mode_search policy_plan(const search_accuracy *need, const search_situation *known);

/* For a search that follows one with the same plan, after the operator has changed by this share.
 */
mode_search policy_refine(mode_search plan, double change);

/* For the early rounds of an iteration, whose answer still moves by `change`. */
mode_search policy_rough(mode_search plan, double change, bool is_first);

/* For the later rounds, each of which could be the last. */
mode_search policy_final(mode_search plan, double change);

/* For the eigenproblem with slip or drag, which follows the elastic one. */
mode_search policy_coupled(mode_search plan, const search_accuracy *need);

/* For an eigenvalue that only enters an estimate. */
mode_search policy_estimate(bool is_symmetric, double value_error);

/* The relative error of the eigenvalue that the plan aims at. */
double policy_tolerance(const mode_search *plan);

static inline bool policy_only_refines(const mode_search *plan)
{
    return plan->least_weight == 0;
}

/* The relative error of the step that cropping to a box may cost. */
double policy_crop_error(const search_accuracy *need, size_t box_cells);

/* The same for moving distant bodies into one box. */
double policy_packing_error(const search_accuracy *need);

/* How much a mode other than the last may have gained while a search only refined that one. */
double policy_drift_error(const mode_search *plan, double cells_moved);

bool policy_allows_single_precision(const search_accuracy *need, const search_situation *known);

#endif
