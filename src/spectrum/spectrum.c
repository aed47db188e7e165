#include "spectrum/spectrum.h"

#include <string.h>

#include "spectrum/crop.h"

enum { MAX_ROUNDS = 50 };
static const double ROUGH_TOLERANCE = 1e-2;

/* A quick answer refines the last mode, and can be late to notice a rival that has just overtaken
   it. So the search is thorough again once any point has moved this far. */
static const double QUICK_CELLS = 0.5;

/* The estimate of the crop's error is driven below the first of these while the box is small, and
   always below the second, which leaves a factor of two to the promised 0.1 %. */
static const double SMALL_BOX_ERROR = 2e-5;
static const double LARGE_BOX_ERROR = 5e-4;
static const size_t SMALL_BOX_CELLS = 100000;

ibstab_status spectrum_prepare(spectrum *s, const problem *p, double tolerance, int threads,
                               ibstab_error *error)
{
    *s = (spectrum){.threads = threads, .tolerance = tolerance};
    grid box;
    TRY(crop_first(p, &box, error));
    TRY(top_mode_prepare(&s->top, p, grid_threads(&box, threads), error));
    s->solved_at = POOL_ARRAY(&s->top.memory, vec, (size_t)p->structure.nodes);
    s->mode = POOL_ARRAY(&s->top.memory, vec, (size_t)p->structure.nodes);
    return s->top.memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void spectrum_release(spectrum *s)
{
    top_mode_release(&s->top);
}

/* A symmetric problem's eigenvalue is far more accurate than its residual. */
static double final_tolerance(const spectrum *s)
{
    if (s->tolerance > 0)
        return s->tolerance;
    if (s->quick)
        return s->top.traits.symmetric ? 1e-3 : 1e-4;
    return s->top.traits.symmetric ? 1e-5 : 1e-7;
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
static ibstab_status find_root(spectrum *s, root *r, double novelty, ibstab_error *error)
{
    const structure_traits *traits = &s->top.traits;
    const double tolerance = final_tolerance(s);
    const double settled = traits->symmetric ? sqrt(tolerance) / 4 : tolerance;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const double dt = r->fixed_dt > 0 ? r->fixed_dt : r->value;
        const double alpha = dt * dt * (r->fixed_dt > 0 ? r->value : 1);
        const bool rough = traits->damped && novelty > ROUGH_TOLERANCE && round < MAX_ROUNDS / 2;
        TRY(top_mode_solve(&s->top, alpha, 2 * dt,
                           rough ? fmax(ROUGH_TOLERANCE, tolerance) : tolerance, novelty,
                           &r->slopes, error));
        const double previous = r->value;
        r->value = solve_on_plane(r);
        const double change = fabs(r->value / previous - 1);
        if (!traits->damped || !is_positive(r->value) || (!rough && change <= settled))
            return IBSTAB_OK;
        novelty = fmin(1, change);
    }
    return FAIL(error, IBSTAB_NOT_CONVERGED,
                "the damped limit did not converge, so there is no answer");
}

static ibstab_status find_step(spectrum *s, double novelty, ibstab_error *error)
{
    root r = {.value = s->limit.dt};
    if (novelty == 1) {
        top_mode_guess(&s->top, &r.slopes.elastic, &r.slopes.viscous);
        r.value = solve_on_plane(&r);
        if (isinf(r.value))
            return INVALID(
                error, "no elastic force acts on a point that can move, so no step is unstable");
    }
    if (!(r.value > 1e-150 && r.value < 1e150))
        return INVALID(error,
                       "stiffness over density is too extreme to work with; change the units");
    TRY(find_root(s, &r, novelty, error));
    s->limit.dt = r.value;
    s->limit.residual = r.slopes.residual;
    s->limit.imaginary = r.slopes.imaginary;
    return IBSTAB_OK;
}

/* Only one box is in memory at a time. */
static ibstab_status use_box(spectrum *s, const grid *box, ibstab_error *error)
{
    mobility_release(&s->top.mobility);
    return mobility_prepare(&s->top.mobility, s->top.problem, box, s->threads, error);
}

/* To first order, the larger box that is now in use changes λ as it changes the mode's Rayleigh
   quotient. No part of the error falls off more slowly than 1/volume, so that extrapolates to the
   whole domain. */
static double estimate_crop_error(spectrum *s)
{
    const grid *larger = &s->top.mobility.box;
    const double change = fabs(top_mode_quotient(&s->top) / s->top.pair.re - 1);
    const double shrinkage =
        (double)grid_cell_count(&s->limit.box) / (double)grid_cell_count(larger);
    const double error_of_lambda =
        crop_is_whole(s->top.problem, larger) ? change : change / (1 - shrinkage);
    /* λ goes as dt² undamped, and at least as dt. */
    return error_of_lambda / (s->top.traits.damped ? 1 : 2);
}

static ibstab_status solve_in_new_box(spectrum *s, ibstab_error *error)
{
    const problem *p = s->top.problem;
    grid box;
    TRY(crop_first(p, &box, error));
    TRY(use_box(s, &box, error));
    for (double novelty = 1;; novelty = fmin(0.1, 10 * s->limit.crop_error)) {
        TRY(find_step(s, novelty, error));
        s->limit.box = box;
        s->limit.crop_error = 0;
        if (crop_is_whole(p, &box))
            return IBSTAB_OK;
        if (!crop_larger(p, &s->limit.box, &box))
            return INVALID(error, "the error of cropping cannot be bounded within %d cells an axis",
                           GRID_MAX_CELLS);
        TRY(use_box(s, &box, error));
        s->limit.crop_error = estimate_crop_error(s);
        const bool small = grid_cell_count(&box) <= SMALL_BOX_CELLS;
        if (s->limit.crop_error <= (small ? SMALL_BOX_ERROR : LARGE_BOX_ERROR))
            return use_box(s, &s->limit.box, error);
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

ibstab_status spectrum_solve(spectrum *s, ibstab_error *error)
{
    const problem *p = s->top.problem;
    const size_t bytes = (size_t)p->structure.nodes * sizeof(vec);
    const bool same_box = s->solved && crop_still_fits(p, &s->limit.box);
    const double moved = same_box ? cells_moved(s) : HUGE_VAL;
    s->quick = moved < QUICK_CELLS;
    s->solved = false;
    s->top.products = 0;
    TRY(problem_check(p, error));
    s->top.traits = laws_traits(&p->structure);
    forces_linearise(s->top.forces);
    if (same_box) {
        memcpy(s->top.pair.real_part, s->mode, bytes);
        coupling_place(s->top.mobility.coupling, p->structure.position);
        TRY(find_step(s, fmin(0.9, fmax(0.01, moved)), error));
    } else {
        TRY(solve_in_new_box(s, error));
    }
    memcpy(s->mode, s->top.pair.real_part, bytes);
    if (!s->quick)
        memcpy(s->solved_at, p->structure.position, bytes);
    s->limit.products = s->top.products;
    s->solved = true;
    return IBSTAB_OK;
}

ibstab_status spectrum_stiffness_scale(spectrum *s, double dt, double *scale, ibstab_error *error)
{
    root r = {.fixed_dt = dt, .value = square(s->limit.dt / dt)};
    if (s->top.traits.damped)
        TRY(find_root(s, &r, fmin(1, fabs(s->limit.dt / dt - 1)), error));
    *scale = r.value;
    return IBSTAB_OK;
}

/* X¹ − X⁰ = ½dt²·M·F, with the viscosity that acts within the step */
ibstab_status spectrum_first_step_cells(spectrum *s, double dt, double *cells, ibstab_error *error)
{
    const problem *p = s->top.problem;
    mobility_apply(&s->top.mobility, forces_linearise(s->top.forces), dt, s->top.image);
    *cells = 0;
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
