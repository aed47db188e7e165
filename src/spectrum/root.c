/* Each round finds the top mode, and then solves λ = 4 as if that mode stayed the top one. For a
   symmetric problem this is Newton's method. Rounds are rough while the unknown still moves. */
#include "spectrum/root.h"

enum { MAX_ROUNDS = 50 };
static const double MOVING = 1e-2;      /* a change of the unknown that calls for a rough round */
static const double LONGEST_LEAP = 100; /* of the step in one round, where viscosity lengthens it */
static const double DIFFERENCE = 1e-3;  /* of the step, to see how M depends on it */

bool root_needs_iteration(const top_mode *t)
{
    return t->traits.damped || problem_limit_has_viscosity(t->problem) ||
           (t->problem->mesh && t->problem->mesh->slip);
}

static mode_growth growth_at(const top_mode *t, const eigen_slopes *slopes, double dt)
{
    return (mode_growth){.dt = dt,
                         .quadratic =
                             scheme_stiffness_factor(&t->problem->scheme) * slopes->elastic,
                         .linear = slopes->viscous + slopes->elastic_slip / (2 * dt),
                         .constant = slopes->viscous_slip};
}

double root_guess(top_mode *t)
{
    eigen_slopes slopes = {0};
    t->dt = 0;
    top_mode_guess(t, &slopes.elastic, &slopes.viscous);
    const mode_growth growth = growth_at(t, &slopes, 1);
    return scheme_critical_step(&growth);
}

/* M is taken to go as 1/(1 + share·(t/dt − 1)), and is tried at a slightly shorter step t. */
static double measure_viscous_share(top_mode *t)
{
    if (!problem_limit_has_viscosity(t->problem))
        return 0;
    const double dt = t->dt;
    t->dt = dt * (1 - DIFFERENCE);
    const double response = top_mode_response(t);
    t->dt = dt;
    return fmin(1, (1 - 1 / response) / DIFFERENCE);
}

static double next_step(top_mode *t, root *r)
{
    const double dt = r->value;
    mode_growth growth = growth_at(t, &r->slopes, dt);
    growth.viscous_share = measure_viscous_share(t);
    r->power = 2 * (growth.quadratic * dt + growth.linear) * dt / t->pair.re - growth.viscous_share;
    const double step = scheme_critical_step(&growth);
    return growth.viscous_share > 0 ? fmin(step, LONGEST_LEAP * dt) : step;
}

/* 0 if the damping alone is unstable. */
static double next_factor(const top_mode *t, const root *r)
{
    const eigen_slopes *slopes = &r->slopes;
    const double elastic = t->alpha * slopes->elastic + slopes->elastic_slip;
    const double spare = 4 - t->beta * slopes->viscous - slopes->viscous_slip;
    return fmax(0, r->value * spare / elastic);
}

static ibstab_status take_round(top_mode *t, root *r, mode_search search, ibstab_error *error)
{
    const double viscous_limit = SCHEME_BELOW_VISCOUS_LIMIT * problem_viscous_limit(t->problem);
    if (r->fixed_dt == 0)
        r->value = fmin(r->value, viscous_limit);
    t->dt = r->fixed_dt > 0 ? r->fixed_dt : r->value;
    const double alpha = scheme_stiffness_factor(&t->problem->scheme) * square(t->dt);
    TRY(top_mode_solve(t, r->fixed_dt > 0 ? r->value * alpha : alpha, 2 * t->dt, search, &r->slopes,
                       error));
    r->value = r->fixed_dt > 0 ? next_factor(t, r) : next_step(t, r);
    r->is_viscous_limit = r->fixed_dt == 0 && r->value >= viscous_limit;
    if (r->is_viscous_limit)
        r->value = viscous_limit;
    if (r->fixed_dt == 0 && !(r->value < 1e150))
        return NO_LIMIT(error,
                        "viscosity outweighs the forces at every step, so no step is critical");
    return IBSTAB_OK;
}

/* After a change of δ, Newton's method leaves an error of less than δ², and any other about δ. */
ibstab_status root_find(top_mode *t, root *r, mode_search search, ibstab_error *error)
{
    if (!root_needs_iteration(t)) {
        TRY(take_round(t, r, search, error));
        r->error = r->slopes.error / 2;
        return IBSTAB_OK;
    }
    const double tolerance = fmax(policy_tolerance(&search), t->problem->structure.outside.noise);
    const double settled = t->traits.symmetric ? sqrt(tolerance) / 4 : tolerance / 2;
    double change = search.noise_share;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const bool is_rough = change > MOVING && round < MAX_ROUNDS / 2 && tolerance < MOVING;
        const double previous = r->value;
        TRY(take_round(t, r,
                       is_rough ? policy_rough(search, change, round == 0)
                                : policy_final(search, change),
                       error));
        change = fmin(1, fabs(r->value / previous - 1));
        r->error = r->is_viscous_limit
                       ? 0
                       : r->slopes.error / fmin(2, fmax(r->power, DIFFERENCE)) + square(change);
        if (!is_positive(r->value) || (!is_rough && change <= settled))
            return IBSTAB_OK;
    }
    return FAIL(error, IBSTAB_NOT_CONVERGED,
                "the search for the critical step did not converge, so there is no answer");
}
