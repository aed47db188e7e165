#include "spectrum/spectrum.h"

#include <string.h>

#include "spectrum/crop.h"
#include "spectrum/root.h"

/* Each larger box has about twice the margin, so more than these mean that it does not help. */
enum { MAX_BOXES = 10 };
static const double NOISE_PER_CROP_ERROR = 10; /* in the start of the search in a larger box */
static const double MOST_NOISE_IN_LARGER_BOX = 0.1;

/* A step near the limit is resolved to this, in a box of up to about so many cells. */
static const double FINEST_STEP_ERROR = 1e-7;
static const double AFFORDABLE_CELLS = 8e6;

/* Viscosity can make the eigenvalue nearly independent of the step. Errors assume at least this. */
static const double LEAST_POWER = 0.01;

static ibstab_status find_groups(spectrum *s, const problem *p, ibstab_error *error)
{
    const bool may_move = !s->options.keeps_together && !p->mesh && !problem_limit_has_viscosity(p);
    return packing_find(&s->packing, p, may_move ? policy_packing_error(&s->options.accuracy) : 0,
                        error);
}

ibstab_status spectrum_prepare(spectrum *s, const problem *p, spectrum_options options,
                               ibstab_error *error)
{
    *s = (spectrum){.options = options, .power = 1};
    grid box;
    TRY(find_groups(s, p, error));
    TRY(crop_first(p, &s->packing, &box, error));
    TRY(top_mode_prepare(&s->top, p, grid_threads(&box, options.threads), error));
    s->top.progress = options.progress;
    s->solved_at = POOL_ARRAY(&s->top.memory, vec, (size_t)p->structure.nodes);
    s->mode = POOL_ARRAY(&s->top.memory, vec, (size_t)p->structure.nodes);
    return s->top.memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void spectrum_release(spectrum *s)
{
    packing_release(&s->packing);
    coupled_release(&s->coupled);
    top_mode_release(&s->top);
}

static search_situation situation(const spectrum *s, const grid *box, double cells_moved)
{
    const problem *p = s->top.problem;
    return (search_situation){.is_symmetric = s->top.traits.symmetric,
                              .power = root_needs_iteration(&s->top) ? fmin(1, s->power) : 2,
                              .unknowns = (double)p->structure.nodes * p->structure.dim,
                              .box_cells = grid_cell_count(box),
                              .kernels = p->mesh ? p->mesh->points : p->structure.points,
                              .is_cropped = !crop_is_whole(p, &s->packing, box),
                              .has_far_bodies = s->packing.groups > 1,
                              .has_drag = p->drag,
                              .cells_moved = cells_moved,
                              .has_last_mode = s->solved};
}

static mode_search plan_search(const spectrum *s, const grid *box, double cells_moved)
{
    const search_situation known = situation(s, box, cells_moved);
    return policy_plan(&s->options.accuracy, &known);
}

static bool allows_single_precision(const spectrum *s, const grid *box)
{
    const search_situation known = situation(s, box, HUGE_VAL);
    return policy_allows_single_precision(&s->options.accuracy, &known);
}

static ibstab_status find_step(spectrum *s, mode_search search, ibstab_error *error)
{
    root r = {.value =
                  is_positive(s->limit.elastic_dt) ? s->limit.elastic_dt : root_guess(&s->top)};
    if (isinf(r.value))
        return NO_LIMIT(error,
                        "no elastic force acts on a point that can move, so no step is unstable");
    if (!(r.value > 1e-150 && r.value < 1e150))
        return INVALID(error,
                       "stiffness over density is too extreme to work with; change the units");
    TRY(root_find(&s->top, &r, search, error));
    if (r.value == 0)
        return INVALID(
            error,
            "no step is stable, since the damping acts on the slip of the mesh; lower the damping");
    s->limit.dt = s->limit.elastic_dt =
        r.is_viscous_limit ? problem_viscous_limit(s->top.problem) : r.value;
    s->limit.term = COUPLED_FORCES;
    s->limit.residual = r.slopes.residual;
    s->limit.imaginary = r.slopes.imaginary;
    s->limit.error = r.error;
    s->limit.is_viscous_limit = r.is_viscous_limit;
    s->limit.is_lower_bound = mobility_limits_viscosity(&s->top.mobility, r.value);
    s->power = fmin(2, fmax(LEAST_POWER, r.power));
    return IBSTAB_OK;
}

/* Only one box is in memory at a time. */
static ibstab_status use_box(spectrum *s, const grid *box, ibstab_error *error)
{
    const problem *p = s->top.problem;
    mobility_release(&s->top.mobility);
    return mobility_prepare(&s->top.mobility, p, box, packing_positions(&s->packing, p, box),
                            allows_single_precision(s, box), s->options.threads, error);
}

/* To first order, the larger box that is now in use changes λ as it changes the work of the mode's
   force. No part of the error falls off more slowly than 1/volume, so that extrapolates to the
   whole domain. `share` is the smaller box's part of its volume. */
static double estimate_crop_error(spectrum *s, double share)
{
    if (s->limit.is_viscous_limit)
        return 0;
    const double change = fabs(top_mode_response(&s->top) - 1);
    const bool is_whole = crop_is_whole(s->top.problem, &s->packing, &s->top.mobility.box);
    return (is_whole ? change : change / (1 - share)) / s->power;
}

/* Sets the crop's error, and leaves the larger box in use. */
static ibstab_status try_larger_box(spectrum *s, grid *larger, ibstab_error *error)
{
    const double share = crop_larger(s->top.problem, &s->packing, &s->limit.box, larger);
    if (share >= 1)
        return INVALID(error, "the error of cropping cannot be bounded within %d cells an axis",
                       GRID_MAX_CELLS);
    TRY(use_box(s, larger, error));
    s->limit.crop_error = estimate_crop_error(s, share);
    return IBSTAB_OK;
}

/* A bound must hold in the box that gives the answer, so it is never only refined there. */
static mode_search plan_in_larger_box(spectrum *s, const grid *box)
{
    s->search = plan_search(s, box, HUGE_VAL);
    if (s->options.accuracy.assurance == ASSURANCE_BOUND)
        return s->search;
    return policy_refine(
        s->search, fmin(MOST_NOISE_IN_LARGER_BOX, NOISE_PER_CROP_ERROR * s->limit.crop_error));
}

static ibstab_status solve_in_new_box(spectrum *s, ibstab_error *error)
{
    const problem *p = s->top.problem;
    grid box;
    TRY(crop_first(p, &s->packing, &box, error));
    TRY(use_box(s, &box, error));
    s->limit.groups = s->packing.groups;
    mode_search search = s->search = plan_search(s, &box, HUGE_VAL);
    double rival_error = 0; /* that the latest full search left, if it was by Lanczos */
    for (int boxes = 0; boxes < MAX_BOXES; boxes++) {
        s->limit.box = box;
        TRY(find_step(s, search, error));
        if (!policy_only_refines(&search))
            rival_error = s->limit.error;
        s->limit.error = fmax(s->limit.error, search.method == METHOD_LANCZOS ? rival_error : 0);
        s->limit.crop_error = 0;
        if (crop_is_whole(p, &s->packing, &box))
            return IBSTAB_OK;
        TRY(try_larger_box(s, &box, error));
        if (s->limit.crop_error <= policy_crop_error(&s->options.accuracy, grid_cell_count(&box))) {
            s->limit.crop_error += s->packing.error;
            return use_box(s, &s->limit.box, error);
        }
        search = plan_in_larger_box(s, &box);
    }
    return FAIL(
        error, IBSTAB_NOT_CONVERGED,
        "the step keeps changing as the box around the structure grows, so there is no answer; "
        "give the domain's periods");
}

static double cells_moved(const spectrum *s)
{
    const problem *p = s->top.problem;
    double farthest = 0;
    for (int i = 0; i < p->structure.points; i++)
        farthest = fmax(farthest, grid_length_in_cells(&p->grid, vec_sub(p->structure.position[i],
                                                                         s->solved_at[i])));
    return farthest;
}

static ibstab_status solve_elastic(spectrum *s, ibstab_error *error)
{
    const problem *p = s->top.problem;
    if (s->solved)
        memcpy(s->top.pair.real_part, s->mode, (size_t)p->structure.nodes * sizeof(vec));
    const double moved = s->solved ? cells_moved(s) : HUGE_VAL;
    if (moved > 0 && p->may_crop)
        TRY(find_groups(s, p, error));
    const bool fits =
        moved == 0 || (s->limit.groups == 1 && crop_still_fits(p, &s->packing, &s->limit.box));
    if (!s->solved || !fits ||
        (s->top.mobility.sparse && !allows_single_precision(s, &s->limit.box)))
        return solve_in_new_box(s, error);
    TRY(mobility_place(&s->top.mobility, error));
    s->search = plan_search(s, &s->limit.box, s->is_changed ? HUGE_VAL : moved);
    if (s->options.accuracy.assurance == ASSURANCE_ESTIMATE && s->coupled.solved &&
        problem_has_slip_or_drag(p))
        return IBSTAB_OK;
    TRY(find_step(s, s->search, error));
    s->limit.error += policy_drift_error(&s->search, moved);
    return IBSTAB_OK;
}

/* Where drag sets the limit the points hardly move, so the elastic mode is kept to show. */
static ibstab_status solve_coupled(spectrum *s, ibstab_error *error)
{
    coupled *c = &s->coupled;
    const mode_search search = policy_coupled(s->search, &s->options.accuracy);
    TRY(coupled_solve(c, &s->top, s->limit.elastic_dt, search, error));
    s->limit.dt = c->dt;
    s->limit.residual = c->residual;
    s->limit.error = c->error;
    s->limit.imaginary = fabs(c->pair.im) / c->pair.re;
    s->limit.term = COUPLED_FORCES;
    for (coupled_term term = 0; term < COUPLED_TERMS; term++)
        if (c->share[term] > c->share[s->limit.term])
            s->limit.term = term;
    if (s->limit.term != COUPLED_DRAG) {
        const int nodes = s->top.problem->structure.nodes;
        memcpy(s->top.pair.real_part, c->pair.real_part, (size_t)nodes * sizeof(vec));
        vecs_normalise(s->top.pair.real_part, nodes);
    }
    return IBSTAB_OK;
}

static ibstab_status solve_all(spectrum *s, ibstab_error *error)
{
    const problem *p = s->top.problem;
    TRY(problem_check(p, error));
    s->top.traits = laws_traits(&p->structure);
    s->top.traits.symmetric &=
        !crop_touches_open_side(p, &s->packing) && (!p->mesh || p->mesh->is_symmetric);
    forces_linearise(s->top.forces);
    const ibstab_status status = solve_elastic(s, error);
    if (status == IBSTAB_NO_LIMIT && p->drag)
        s->limit.elastic_dt = HUGE_VAL;
    else
        TRY(status);
    return problem_has_slip_or_drag(p) ? solve_coupled(s, error) : IBSTAB_OK;
}

ibstab_status spectrum_solve(spectrum *s, ibstab_error *error)
{
    const structure *body = &s->top.problem->structure;
    s->top.products = 0;
    s->top.viscous_time = 0;
    if (!s->solved)
        s->limit.elastic_dt = HUGE_VAL;
    const ibstab_status status = solve_all(s, error);
    s->limit.products = s->top.products;
    s->solved = status == IBSTAB_OK;
    s->is_changed = false;
    TRY(status);
    memcpy(s->mode, s->top.pair.real_part, (size_t)body->nodes * sizeof(vec));
    if (!policy_only_refines(&s->search))
        memcpy(s->solved_at, body->position, (size_t)body->nodes * sizeof(vec));
    return IBSTAB_OK;
}

/* The crop's error falls no faster than the box grows, which says how fine a search can be. */
static double sharper_error(const spectrum *s, double distance)
{
    const spectrum_limit *limit = &s->limit;
    const double affordable =
        limit->crop_error * (double)grid_cell_count(&limit->box) / AFFORDABLE_CELLS;
    return fmax(fmax(FINEST_STEP_ERROR, 3 * affordable),
                fmax(distance / 2, spectrum_error(limit) / 100));
}

ibstab_status spectrum_sharpen(spectrum *s, double dt, ibstab_error *error)
{
    const search_accuracy asked = s->options.accuracy;
    ibstab_status status = IBSTAB_OK;
    for (double last = HUGE_VAL; status == IBSTAB_OK;) {
        const double distance = fabs(dt / s->limit.dt - 1);
        const double wanted = sharper_error(s, distance);
        if (distance > spectrum_error(&s->limit) ||
            wanted > fmin(last, spectrum_error(&s->limit)) / 2)
            break;
        s->options.accuracy =
            (search_accuracy){.step_error = last = wanted, .assurance = ASSURANCE_BOUND};
        s->solved = false;
        status = find_groups(s, s->top.problem, error);
        if (status == IBSTAB_OK)
            status = spectrum_solve(s, error);
    }
    s->options.accuracy = asked;
    return status;
}

ibstab_status spectrum_stiffness_scale(spectrum *s, double dt, double *scale, ibstab_error *error)
{
    root r = {.fixed_dt = dt, .value = square(s->limit.dt / dt)};
    const double change = fabs(s->limit.dt / dt - 1);
    if (dt >= SCHEME_BELOW_VISCOUS_LIMIT * problem_viscous_limit(s->top.problem))
        r.value = 0;
    else if (root_needs_iteration(&s->top))
        TRY(root_find(&s->top, &r, policy_refine(s->search, change), error));
    *scale = r.value;
    return IBSTAB_OK;
}

/* X¹ − X⁰ = ½dt²·M·F, with the viscosity that acts within the step */
ibstab_status spectrum_first_step_cells(spectrum *s, double dt, double *cells, ibstab_error *error)
{
    const problem *p = s->top.problem;
    const vec *force = forces_linearise(s->top.forces);
    *cells = 0;
    if (largest_entry((const double *)force, (size_t)p->structure.nodes * MAX_DIM) == 0)
        return IBSTAB_OK;
    TRY(mobility_allow_viscosity(&s->top.mobility, error));
    mobility_estimate(&s->top.mobility, force, dt * (1 + 2 * p->scheme.theta_excess), s->top.image);
    for (int i = 0; i < p->structure.points; i++) {
        const double moved =
            grid_length_in_cells(&p->grid, vec_scale(dt * dt / 2, s->top.image[i]));
        if (!isfinite(moved))
            return INVALID(error,
                           "the first step is beyond the range of a double; change the units");
        *cells = fmax(*cells, moved);
    }
    return IBSTAB_OK;
}
