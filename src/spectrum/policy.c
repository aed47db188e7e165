#include "spectrum/policy.h"

#include "base/numeric.h"
#include "spectrum/arnoldi.h"

/* Noise gives a mode less than the share w of its usual weight with a chance of 0.8·√w. */
static const double LEAST_WEIGHT[] = {
    [ASSURANCE_USUAL] = 1e-4, [ASSURANCE_BOUND] = 1e-10, [ASSURANCE_ESTIMATE] = 1e-1};

/* Arnoldi has no such bound. A rival that is ahead by δ leaves a residual of δ times its amplitude
   in the mode, so the residual is driven this far below the error that the eigenvalue may have. */
static const double RESIDUAL_PER_ERROR[] = {
    [ASSURANCE_USUAL] = 0.5, [ASSURANCE_BOUND] = 1e-3, [ASSURANCE_ESTIMATE] = 0.5};

/* By default a small problem is solved to these residuals. A symmetric problem's eigenvalue is far
   more accurate than its residual. */
static const double SYMMETRIC_RESIDUAL = 1e-5;
static const double UNSYMMETRIC_RESIDUAL = 1e-7;
static const double COUPLED_RESIDUAL = 1e-5;
static const double FINEST_RESIDUAL = 1e-9;

/* More digits than these are not worth the wait in a large box, for a later answer, or for bodies
   far apart, whose eigenvalues tie if they are alike. */
static const double USUAL_STEP_ERROR = 1e-3;
static const double LOOSE_RESIDUAL = 1e-3;
static const size_t LARGE_BOX_CELLS = 2000000;
static const int MANY_KERNELS = 200000; /* which cost about as much as those cells */

/* A large box is solved in single precision for any error of the step from the first of these up.
   It cannot reach a residual below the second. */
static const double SINGLE_PRECISION_ERROR = 1e-4;
static const double SINGLE_PRECISION_RESIDUAL = 1e-5;

/* A last mode that outweighs the noise hides a rival that has overtaken it. So a thorough search
   gives it only this many times the amplitude that the noise gives to any mode. */
static const double LAST_MODE_AMPLITUDE = 2;
static const double HALF_NOISE = 0.5;

/* A loose residual asks only to refine the last mode, until a point has moved this many cells. A
   rival has been seen to gain up to the second figure on the step for each cell. */
static const double REFINING_CELLS = 0.5;
static const double DRIFT_PER_CELL = 1e-2;
static const double LEAST_NOISE_SHARE = 0.01;

static const double ROUGH_ERROR = 1e-2;

/* A start that is mostly the mode needs about this many products, for a loose residual and for a
   fine one. ARPACK fills its basis before it tests, so a larger basis would waste the rest. */
enum { LOOSE_BASIS = 6, FINE_BASIS = 10 };

/* The estimate of the crop's error is driven below the first of these while the box is small, and
   always below the second, which leaves a factor of two to the promised 0.1 %. */
static const double SMALL_BOX_ERROR = 2e-5;
static const double LARGE_BOX_ERROR = 5e-4;
static const size_t SMALL_BOX_CELLS = 100000;

/* In a cropped box, a stated error is shared between the search, the crop and the packing. */
static const double SEARCH_SHARE = 0.5;
static const double CROP_SHARE = 0.4;
static const double PACKING_SHARE = 0.1;

static bool is_large(const search_situation *known)
{
    return known->box_cells > LARGE_BOX_CELLS || known->kernels > MANY_KERNELS;
}

static mode_search with_basis(mode_search plan)
{
    const int small = plan.residual >= LOOSE_RESIDUAL ? LOOSE_BASIS : FINE_BASIS;
    plan.basis = plan.noise_share >= HALF_NOISE ? ARNOLDI_BASIS : small;
    plan.crowded_residual = fmax(plan.crowded_residual, plan.residual);
    return plan;
}

static mode_search by_value(bool is_symmetric, double value_error, assurance level)
{
    return (mode_search){.method = is_symmetric ? METHOD_LANCZOS : METHOD_ARNOLDI,
                         .value_error = value_error,
                         .least_weight = LEAST_WEIGHT[level],
                         .residual =
                             fmax(FINEST_RESIDUAL, RESIDUAL_PER_ERROR[level] * value_error)};
}

static mode_search by_residual(double residual)
{
    return (mode_search){.least_weight = LEAST_WEIGHT[ASSURANCE_USUAL], .residual = residual};
}

static mode_search choose_stopping_rule(const search_accuracy *need, const search_situation *known)
{
    if (need->step_error > 0) {
        const bool shares = known->is_cropped && need->assurance == ASSURANCE_BOUND;
        return by_value(known->is_symmetric,
                        known->power * need->step_error * (shares ? SEARCH_SHARE : 1),
                        need->assurance);
    }
    if (need->residual > 0 && (need->residual <= SYMMETRIC_RESIDUAL || !known->is_symmetric))
        return by_residual(need->residual);
    if (need->residual > 0) { /* a loose residual alone can stop in a cluster below the top */
        mode_search plan =
            by_value(true, known->power * fmax(need->residual, USUAL_STEP_ERROR), need->assurance);
        plan.residual = plan.mode_residual = need->residual;
        return plan;
    }
    if (!is_large(known) && !known->has_last_mode && !known->has_far_bodies)
        return by_residual(known->is_symmetric ? SYMMETRIC_RESIDUAL : UNSYMMETRIC_RESIDUAL);
    mode_search plan =
        by_value(known->is_symmetric, known->power * USUAL_STEP_ERROR, need->assurance);
    plan.mode_residual = is_large(known) ? 0 : LOOSE_RESIDUAL;
    return plan;
}

mode_search policy_plan(const search_accuracy *need, const search_situation *known)
{
    if (need->residual >= LOOSE_RESIDUAL && known->cells_moved < REFINING_CELLS)
        return policy_refine(by_residual(need->residual),
                             fmax(LEAST_NOISE_SHARE, known->cells_moved));
    mode_search plan = choose_stopping_rule(need, known);
    if (policy_allows_single_precision(need, known))
        plan.residual = fmax(plan.residual, SINGLE_PRECISION_RESIDUAL);
    if (!known->has_last_mode)
        plan.noise_share = 1;
    else if (need->assurance == ASSURANCE_ESTIMATE)
        plan.noise_share = HALF_NOISE;
    else
        plan.noise_share = 1 / (1 + LAST_MODE_AMPLITUDE / sqrt(known->unknowns));
    return with_basis(plan);
}

mode_search policy_refine(mode_search plan, double change)
{
    plan.least_weight = 0;
    plan.noise_share = fmin(1, change);
    return with_basis(plan);
}

mode_search policy_rough(mode_search plan, double change, bool is_first)
{
    if (policy_tolerance(&plan) >= ROUGH_ERROR)
        return plan;
    mode_search rough = plan.value_error > 0 ? by_value(plan.method == METHOD_LANCZOS, ROUGH_ERROR,
                                                        ASSURANCE_ESTIMATE)
                                             : by_residual(ROUGH_ERROR);
    rough.noise_share = change;
    return is_first ? with_basis(rough) : policy_refine(rough, change);
}

/* A fine residual shows a rival by itself, so only the other plans need their noise again. */
mode_search policy_final(mode_search plan, double change)
{
    plan.noise_share = plan.value_error > 0 ? plan.noise_share : change;
    return with_basis(plan);
}

mode_search policy_coupled(mode_search plan, const search_accuracy *need)
{
    const bool is_bound = need->assurance == ASSURANCE_BOUND;
    if (plan.value_error == 0)
        plan.residual = fmax(plan.residual, COUPLED_RESIDUAL);
    plan.crowded_residual = is_bound ? plan.residual : fmax(plan.residual, LOOSE_RESIDUAL);
    plan.noise_share = is_bound ? 1 : fmin(plan.noise_share, HALF_NOISE);
    plan.basis = policy_only_refines(&plan) ? FINE_BASIS : ARNOLDI_BASIS;
    return plan;
}

mode_search policy_estimate(bool is_symmetric, double value_error)
{
    mode_search plan = by_value(is_symmetric, value_error, ASSURANCE_ESTIMATE);
    plan.noise_share = HALF_NOISE;
    return with_basis(plan);
}

double policy_tolerance(const mode_search *plan)
{
    return plan->value_error > 0 ? plan->value_error : plan->residual;
}

double policy_crop_error(const search_accuracy *need, size_t box_cells)
{
    if (need->step_error > 0)
        return CROP_SHARE * need->step_error;
    return box_cells <= SMALL_BOX_CELLS ? SMALL_BOX_ERROR : LARGE_BOX_ERROR;
}

double policy_packing_error(const search_accuracy *need)
{
    return need->step_error > 0 ? PACKING_SHARE * need->step_error : LARGE_BOX_ERROR;
}

double policy_drift_error(const mode_search *plan, double cells_moved)
{
    return policy_only_refines(plan) ? DRIFT_PER_CELL * cells_moved : 0;
}

bool policy_allows_single_precision(const search_accuracy *need, const search_situation *known)
{
    return known->box_cells > LARGE_BOX_CELLS && !known->has_drag && need->residual == 0 &&
           (need->step_error == 0 || need->step_error >= SINGLE_PRECISION_ERROR);
}
