#include "spectrum/spectrum.h"

#include <string.h>

#include "spectrum/crop.h"

enum { MAX_ROUNDS = 50 };

/* Newton's method for a damped limit makes do with this while the step still moves by as much. */
static const double ROUGH_TOLERANCE = 1e-2;

/* Default residuals. A symmetric problem's eigenvalue is far more accurate than its residual. */
static const double SYMMETRIC_RESIDUAL = 1e-5;
static const double UNSYMMETRIC_RESIDUAL = 1e-7;
static const double COUPLED_RESIDUAL = 1e-5;
static const double REPEATED_RESIDUAL = 1e-3;

/* The default where more digits are not worth the wait: for a later answer, in a large box, and for
   bodies far apart, whose eigenvalues tie if they are alike. */
static const double STEP_TOLERANCE = 1e-3;
static const size_t LARGE_BOX_CELLS = 2000000;

/* Single precision serves a large box, for any tolerance on the step from this one up. */
static const double SINGLE_PRECISION_TOLERANCE = 1e-4;

/* A last mode that outweighs the noise hides a rival that has overtaken it. So a thorough search
   gives it only this many times the amplitude that the noise gives to any mode. */
static const double LAST_MODE_AMPLITUDE = 2;
static const double FOLLOWING_NOISE_SHARE = 0.5;

/* A residual as loose as this asks only to refine the last mode, until a point has moved so far. */
static const double REFINING_RESIDUAL = 1e-3;
static const double REFINING_CELLS = 0.5;
static const double LEAST_NOISE_SHARE = 0.01;

/* The estimate of the crop's error is driven below the first of these while the box is small, and
   always below the second, which leaves a factor of two to the promised 0.1 %. */
static const double SMALL_BOX_ERROR = 2e-5;
static const double LARGE_BOX_ERROR = 5e-4;
static const size_t SMALL_BOX_CELLS = 100000;
static const double NOISE_PER_CROP_ERROR = 10; /* in the start of the search in a larger box */

ibstab_status spectrum_prepare(spectrum *s, const problem *p, spectrum_options options,
                               ibstab_error *error)
{
    *s = (spectrum){.options = options};
    grid box;
    TRY(packing_find(&s->packing, p, !options.keeps_together, error));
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

static double thorough_noise_share(const spectrum *s)
{
    const structure *body = &s->top.problem->structure;
    if (!s->solved)
        return 1;
    if (s->options.follows)
        return FOLLOWING_NOISE_SHARE;
    return 1 / (1 + LAST_MODE_AMPLITUDE / sqrt((double)body->nodes * body->dim));
}

/* `moved` is in cells. λ goes as dt² undamped, and at least as dt. */
static mode_search plan_search(const spectrum *s, const grid *box, double moved)
{
    const spectrum_options *options = &s->options;
    const double power = s->top.traits.damped ? 1 : 2;
    mode_search search = {.residual = options->residual, .noise_share = thorough_noise_share(s)};
    if (options->residual >= REFINING_RESIDUAL && moved < REFINING_CELLS) {
        search.refines = true;
        search.noise_share = fmax(LEAST_NOISE_SHARE, moved);
    } else if (options->residual > 0) {
        return search;
    } else if (options->step_tolerance > 0) {
        search.value = power * options->step_tolerance;
    } else if (grid_cell_count(box) > LARGE_BOX_CELLS || s->solved || s->packing.groups > 1) {
        search.value = power * STEP_TOLERANCE;
        search.residual = grid_cell_count(box) > LARGE_BOX_CELLS ? 0 : REPEATED_RESIDUAL;
    } else {
        search.residual = s->top.traits.symmetric ? SYMMETRIC_RESIDUAL : UNSYMMETRIC_RESIDUAL;
    }
    return search;
}

/* The unknown is the step or, if fixed_dt is given, the factor on the stiffness. */
typedef struct {
    double fixed_dt;
    double value;
    eigen_slopes slopes;
} root;

/* The root of λ = 4 with the slopes held fixed; for a factor, 0 if there is none. */
static double solve_on_plane(const root *r)
{
    const double k = r->slopes.elastic;
    const double d = r->slopes.viscous;
    if (r->fixed_dt > 0)
        return fmax(0, (4 - 2 * r->fixed_dt * d) / (square(r->fixed_dt) * k));
    return 4 / (d + sqrt(d * d + 4 * k));
}

/* Without damping the mode does not depend on the unknown, and one solve is enough. With it, this
   is Newton's method, with rough solves while the unknown still moves. */
static ibstab_status find_root(spectrum *s, root *r, mode_search search, ibstab_error *error)
{
    const structure_traits *traits = &s->top.traits;
    const double tolerance = fmax(search.value > 0 ? search.value : search.residual,
                                  s->top.problem->structure.outside.noise);
    const double settled = traits->symmetric ? sqrt(tolerance) / 4 : tolerance;
    const double first_share = search.noise_share;
    double change = search.noise_share;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const double dt = r->fixed_dt > 0 ? r->fixed_dt : r->value;
        const double alpha = dt * dt * (r->fixed_dt > 0 ? r->value : 1);
        const bool rough = traits->damped && change > ROUGH_TOLERANCE && round < MAX_ROUNDS / 2 &&
                           tolerance < ROUGH_TOLERANCE;
        const mode_search roughly = {.residual = search.value > 0 ? 0 : ROUGH_TOLERANCE,
                                     .value = search.value > 0 ? ROUGH_TOLERANCE : 0,
                                     .noise_share = change,
                                     .refines = round > 0};
        search.noise_share = search.value > 0 ? first_share : change;
        TRY(top_mode_solve(&s->top, alpha, 2 * dt, rough ? roughly : search, &r->slopes, error));
        const double previous = r->value;
        r->value = solve_on_plane(r);
        change = fmin(1, fabs(r->value / previous - 1));
        if (!traits->damped || !is_positive(r->value) || (!rough && change <= settled))
            return IBSTAB_OK;
    }
    return FAIL(error, IBSTAB_NOT_CONVERGED,
                "the damped limit did not converge, so there is no answer");
}

static ibstab_status find_step(spectrum *s, mode_search search, ibstab_error *error)
{
    root r = {.value = s->limit.elastic_dt};
    if (!is_positive(r.value)) {
        top_mode_guess(&s->top, &r.slopes.elastic, &r.slopes.viscous);
        r.value = solve_on_plane(&r);
        if (isinf(r.value))
            return NO_LIMIT(
                error, "no elastic force acts on a point that can move, so no step is unstable");
    }
    if (!(r.value > 1e-150 && r.value < 1e150))
        return INVALID(error,
                       "stiffness over density is too extreme to work with; change the units");
    TRY(find_root(s, &r, search, error));
    s->limit.dt = s->limit.elastic_dt = r.value;
    s->limit.term = COUPLED_FORCES;
    s->limit.residual = r.slopes.residual;
    s->limit.imaginary = r.slopes.imaginary;
    const bool is_squared = s->top.traits.symmetric && search.value == 0;
    s->limit.error =
        (is_squared ? square(r.slopes.error) : r.slopes.error) / (s->top.traits.damped ? 1 : 2);
    return IBSTAB_OK;
}

static bool allows_single_precision(const spectrum *s, const grid *box)
{
    const double tolerance = s->options.step_tolerance;
    return grid_cell_count(box) > LARGE_BOX_CELLS && !s->top.problem->drag &&
           s->options.residual == 0 && (tolerance == 0 || tolerance >= SINGLE_PRECISION_TOLERANCE);
}

/* Only one box is in memory at a time. */
static ibstab_status use_box(spectrum *s, const grid *box, ibstab_error *error)
{
    const problem *p = s->top.problem;
    mobility_release(&s->top.mobility);
    return mobility_prepare(&s->top.mobility, p, box, packing_positions(&s->packing, p, box),
                            allows_single_precision(s, box), s->options.threads, error);
}

/* To first order, the larger box that is now in use changes λ as it changes the mode's Rayleigh
   quotient. No part of the error falls off more slowly than 1/volume, so that extrapolates to the
   whole domain. `share` is the smaller box's part of its volume. */
static double estimate_crop_error(spectrum *s, double share)
{
    const double change = fabs(top_mode_quotient(&s->top) / s->top.pair.re - 1);
    const bool is_whole = crop_is_whole(s->top.problem, &s->packing, &s->top.mobility.box);
    /* λ goes as dt² undamped, and at least as dt. */
    return (is_whole ? change : change / (1 - share)) / (s->top.traits.damped ? 1 : 2);
}

static double allowed_crop_error(const spectrum *s, const grid *larger)
{
    const double tolerance = s->options.step_tolerance;
    const double usual =
        grid_cell_count(larger) <= SMALL_BOX_CELLS ? SMALL_BOX_ERROR : LARGE_BOX_ERROR;
    return tolerance > 0 ? tolerance / 2 : usual;
}

static ibstab_status solve_in_new_box(spectrum *s, ibstab_error *error)
{
    const problem *p = s->top.problem;
    grid box;
    TRY(crop_first(p, &s->packing, &box, error));
    TRY(use_box(s, &box, error));
    s->limit.groups = s->packing.groups;
    mode_search search = s->search = plan_search(s, &box, HUGE_VAL);
    for (;;) {
        s->limit.box = box;
        TRY(find_step(s, search, error));
        s->limit.crop_error = 0;
        if (crop_is_whole(p, &s->packing, &box))
            return IBSTAB_OK;
        const double share = crop_larger(p, &s->packing, &s->limit.box, &box);
        if (share >= 1)
            return INVALID(error, "the error of cropping cannot be bounded within %d cells an axis",
                           GRID_MAX_CELLS);
        TRY(use_box(s, &box, error));
        s->limit.crop_error = estimate_crop_error(s, share);
        if (s->limit.crop_error <= allowed_crop_error(s, &box))
            return use_box(s, &s->limit.box, error);
        if (s->top.mobility.sparse && search.value == 0)
            s->search = plan_search(s, &box, HUGE_VAL);
        search = s->search;
        search.refines = true;
        search.noise_share = NOISE_PER_CROP_ERROR * fmin(ROUGH_TOLERANCE, s->limit.crop_error);
    }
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
        TRY(packing_find(&s->packing, p, !s->options.keeps_together, error));
    const bool fits =
        moved == 0 || (s->limit.groups == 1 && crop_still_fits(p, &s->packing, &s->limit.box));
    if (!s->solved || !fits ||
        (s->top.mobility.sparse && !allows_single_precision(s, &s->limit.box)))
        return solve_in_new_box(s, error);
    TRY(mobility_place(&s->top.mobility, error));
    s->search = plan_search(s, &s->limit.box, s->is_changed ? HUGE_VAL : moved);
    if (s->options.follows && s->coupled.solved && problem_has_slip_or_drag(p))
        return IBSTAB_OK;
    return find_step(s, s->search, error);
}

/* Where drag sets the limit the points hardly move, so the elastic mode is kept to show. */
static ibstab_status solve_coupled(spectrum *s, ibstab_error *error)
{
    coupled *c = &s->coupled;
    mode_search search = s->search;
    search.residual = search.value > 0 ? search.value / 2 : fmax(search.residual, COUPLED_RESIDUAL);
    search.noise_share = fmin(search.noise_share, FOLLOWING_NOISE_SHARE);
    TRY(coupled_solve(c, &s->top, s->limit.elastic_dt, search, error));
    s->limit.dt = c->dt;
    s->limit.error = s->limit.residual = c->residual;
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
    s->top.traits.symmetric &= !crop_touches_open_side(p, &s->packing);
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
    if (!s->search.refines)
        memcpy(s->solved_at, body->position, (size_t)body->nodes * sizeof(vec));
    return IBSTAB_OK;
}

ibstab_status spectrum_stiffness_scale(spectrum *s, double dt, double *scale, ibstab_error *error)
{
    root r = {.fixed_dt = dt, .value = square(s->limit.dt / dt)};
    mode_search search = s->search;
    search.noise_share = fmin(1, fabs(s->limit.dt / dt - 1));
    search.refines = true;
    if (s->top.traits.damped)
        TRY(find_root(s, &r, search, error));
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
    mobility_apply(&s->top.mobility, force, dt, s->top.image);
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
