/* The eigenvalue is convex in the weights of the terms, and the slopes of the worst mode give a
   plane that touches it from below. Solving on that plane and searching again is Newton's method,
   and reaches the limit from above. Without damping the first round is exact.

   Time is counted in a unit that is a power of two near the answer, so that no product of valid
   inputs leaves the range of a double. */
#include "planar/planar.h"

#include <float.h>
#include <limits.h>

#include "planar/worst.h"

enum { MAX_ROUNDS = 100 };
static const double CONVERGED = 1e-11;
static const double CONVERGED_WITH_VISCOSITY = 1e-9; /* of a change; the error is far less */
static const double LONGEST_LEAP = 100; /* of the step in one round, where viscosity lengthens it */
static const double MOST_VISCOSITY = 1e60;

/* fraction·2^exponent */
typedef struct {
    double fraction;
    int exponent;
} wide_number;

static wide_number widen(double value)
{
    wide_number wide;
    wide.fraction = frexp(value, &wide.exponent);
    return wide;
}

/* ρ·h^power */
static wide_number inertia_of(const sheet *s, int power)
{
    const wide_number density = widen(s->density);
    const wide_number length = widen(s->length);
    return (wide_number){density.fraction * pow(length.fraction / s->cells, power),
                         density.exponent + power * length.exponent};
}

/* value·2^exponent/(ρ·h^power) */
static wide_number per_inertia(const sheet *s, double value, int power, int exponent)
{
    const wide_number inertia = inertia_of(s, power);
    wide_number result = widen(widen(value).fraction / inertia.fraction);
    result.exponent += widen(value).exponent - inertia.exponent + exponent;
    return result;
}

static double narrow(wide_number wide)
{
    return ldexp(wide.fraction, wide.exponent);
}

static ibstab_status narrow_result(wide_number wide, const char *what, double *result,
                                   ibstab_error *error)
{
    *result = narrow(wide);
    if (isnormal(*result))
        return IBSTAB_OK;
    return INVALID(
        error,
        "%s, about 1e%+.0f, is outside the range of a double; change the units of K, rho or L",
        what, log10(wide.fraction) + wide.exponent * log10(2));
}

/* The force law, in units of the density, the mesh width and the time 2^time_exponent. The
   stiffnesses include the scheme's factor. */
typedef struct {
    int time_exponent;
    double stiffness[TERM_COUNT], damping;
    double viscosity; /* ν over the step */
} scaled_law;

static scaled_law scale_law(const sheet *s, int time_exponent)
{
    const double excess = scheme_viscous_excess(&s->scheme);
    scaled_law law = {.time_exponent = time_exponent,
                      .damping = narrow(per_inertia(s, s->damping, 1, time_exponent)),
                      .viscosity = narrow(per_inertia(s, excess * s->viscosity, 2, time_exponent))};
    for (int k = 0; k < TERM_COUNT; k++)
        law.stiffness[k] = scheme_stiffness_factor(&s->scheme) *
                           narrow(per_inertia(s, s->stiffness[k], 2 * k + 1, 2 * time_exponent));
    return law;
}

/* The time in which the strongest term acts. */
static int natural_time_exponent(const sheet *s)
{
    int exponent = s->damping > 0 ? -per_inertia(s, s->damping, 1, 0).exponent : INT_MAX;
    for (int k = 0; k < TERM_COUNT; k++)
        if (s->stiffness[k] > 0)
            exponent =
                min_int(exponent, -per_inertia(s, s->stiffness[k], 2 * k + 1, 0).exponent / 2);
    return exponent;
}

static ibstab_status check_viscosity(double nu, ibstab_error *error)
{
    if (fabs(nu) <= MOST_VISCOSITY)
        return IBSTAB_OK;
    return INVALID(error,
                   "mu is too large beside the sheet's forces to work with; check the units");
}

/* The step at which 1 + ν·k² reaches 0. An odd grid has no wave that alternates from cell to cell.
 */
static double viscous_limit(const sheet *s, const scaled_law *law)
{
    const double k_squared = 4 * s->dim * square(s->cells % 2 ? cos(M_PI_2 / s->cells) : 1);
    return law->viscosity < 0 ? -1 / (law->viscosity * k_squared) : HUGE_VAL;
}

/* The worst mode of dt²K + 2dt·D. Damping has the shape of a tether. */
static ibstab_status worst_at(const sheet *s, const scaled_law *law, double dt, worst_mode *mode,
                              ibstab_error *error)
{
    double weight[TERM_COUNT];
    double total = 0;
    for (int k = 0; k < TERM_COUNT; k++) {
        weight[k] = dt * law->stiffness[k] + (k == TERM_TETHER ? 2 * law->damping : 0);
        total += weight[k];
    }
    for (int k = 0; k < TERM_COUNT; k++)
        weight[k] /= total;
    TRY(check_viscosity(dt * law->viscosity, error));
    return worst_mode_find(s, weight, dt * law->viscosity, mode, error);
}

static double elastic_part(const scaled_law *law, const double *slope)
{
    return dot(law->stiffness, slope, TERM_COUNT);
}

/* The step at which a mode that was found at dt has the eigenvalue 4. */
static double step_on_plane(const scaled_law *law, const worst_mode *mode, double dt)
{
    const double step =
        scheme_critical_step(&(mode_growth){.dt = dt,
                                            .quadratic = elastic_part(law, mode->slope),
                                            .linear = law->damping * mode->slope[TERM_TETHER],
                                            .viscous_share = mode->viscous_share});
    return law->viscosity > 0 ? fmin(step, LONGEST_LEAP * dt) : step;
}

static void describe(const sheet *s, const scaled_law *law, const worst_mode *mode, double dt,
                     planar_limit *limit)
{
    *limit = (planar_limit){.xi = {mode->xi[0], mode->xi[1]}, .viscous_share = mode->viscous_share};
    for (int axis = 0; axis < s->dim; axis++)
        limit->shift[axis] = mode->shift[axis];
    for (sheet_term k = 0; k < TERM_COUNT; k++) {
        limit->share[k] = dt * dt * law->stiffness[k] * mode->slope[k] / 4;
        limit->c[k] = planar_paper_c(s, k, mode->slope[k]);
    }
    limit->damping_share = dt * law->damping * mode->slope[TERM_TETHER] / 2;
}

static bool has_converged(const scaled_law *law, int round, double dt, double previous)
{
    if (law->viscosity != 0)
        return fabs(dt / previous - 1) < CONVERGED_WITH_VISCOSITY;
    return law->damping == 0 || (round > 0 && dt > previous * (1 - CONVERGED));
}

ibstab_status planar_critical_step(const sheet *s, planar_limit *limit, ibstab_error *error)
{
    TRY(sheet_validate(s, error));
    if (!sheet_has_force(s))
        return INVALID(error, "the sheet has no stiffness and no damping, so no step is unstable");
    const scaled_law law = scale_law(s, natural_time_exponent(s));
    TRY(check_viscosity(law.viscosity, error));
    const double longest = SCHEME_BELOW_VISCOUS_LIMIT * viscous_limit(s, &law);
    worst_mode mode = {.slope = {0.375, 0.25, 0.5}}; /* typical values */
    double dt = fmin(longest, step_on_plane(&law, &mode, 1));
    for (int round = 0; round < MAX_ROUNDS; round++) {
        TRY(worst_at(s, &law, dt, &mode, error));
        const double previous = dt;
        dt = fmin(longest, step_on_plane(&law, &mode, dt));
        if (!has_converged(&law, round, dt, previous))
            continue;
        describe(s, &law, &mode, dt, limit);
        if (dt == longest) {
            limit->is_viscous_limit = true;
            limit->xi[0] = s->cells / 2;
            limit->xi[1] = s->dim == 3 ? s->cells / 2 : 0;
            dt = viscous_limit(s, &law);
        }
        return narrow_result((wide_number){dt, law.time_exponent}, "the critical step", &limit->dt,
                             error);
    }
    return FAIL(error, IBSTAB_NOT_CONVERGED, "the critical step did not converge");
}

ibstab_status planar_stiffness_room(const sheet *s, sheet_term term, double dt, double *room,
                                    ibstab_error *error)
{
    TRY(sheet_validate(s, error));
    if (!is_positive(dt))
        return INVALID(error, "dt must be positive and finite");
    const double step = widen(dt).fraction;
    const scaled_law given = scale_law(s, widen(dt).exponent);
    *room = -1;
    if (isinf(largest_entry(given.stiffness, TERM_COUNT) * TERM_COUNT + 2 * given.damping) ||
        step >= viscous_limit(s, &given))
        return IBSTAB_OK;
    double added = 16 / (step * step);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        scaled_law law = given;
        law.stiffness[term] += added;
        worst_mode mode;
        TRY(worst_at(s, &law, step, &mode, error));
        const double spare = 4 - step * step * elastic_part(&given, mode.slope) -
                             2 * step * given.damping * mode.slope[TERM_TETHER];
        if (spare <= 0)
            return IBSTAB_OK;
        const double previous = added;
        const double least_slope = DBL_EPSILON / (1 + fabs(step * given.viscosity));
        added = spare / (step * step * fmax(mode.slope[term], least_slope));
        if (!sheet_has_force(s) || (round > 0 && added > previous * (1 - CONVERGED))) {
            wide_number k = inertia_of(s, 2 * (int)term + 1);
            k.fraction *= added / scheme_stiffness_factor(&s->scheme);
            k.exponent -= 2 * given.time_exponent;
            return narrow_result(k, "the largest K", room, error);
        }
    }
    return FAIL(error, IBSTAB_NOT_CONVERGED, "the largest K did not converge");
}

/* With σ = 2·ln gain/duration, the step has lag·dt·λ_max(JΠ(σρ − μΔ)⁻¹·spread·K) = 2. */
ibstab_status planar_late_force_step(const sheet *s, double gain, double duration, double *dt,
                                     ibstab_error *error)
{
    *dt = HUGE_VAL;
    const double lag = scheme_force_lag(&s->scheme);
    if (lag == 0 || largest_entry(s->stiffness, TERM_COUNT) == 0)
        return IBSTAB_OK;
    const wide_number time = widen(duration / (2 * log(gain))); /* 1/σ */
    scaled_law law = scale_law(s, time.exponent);
    law.damping = 0;
    law.viscosity = narrow(per_inertia(s, s->viscosity, 2, time.exponent));
    worst_mode mode;
    TRY(worst_at(s, &law, time.fraction, &mode, error));
    *dt = ldexp(2 / (lag * time.fraction * elastic_part(&law, mode.slope)), time.exponent);
    return IBSTAB_OK;
}

/* Term k's part of the eigenvalue goes as dt²·stiffness/h^{2k+1}, and damping's as dt/h. The whole
   goes as (dt/h²)^−viscous_share besides. */
static double step_exponent(const planar_limit *limit)
{
    return 2 - limit->damping_share - limit->viscous_share;
}

double planar_mesh_exponent(const planar_limit *limit)
{
    double sum = limit->damping_share - 2 * limit->viscous_share;
    for (int k = 0; k < TERM_COUNT; k++)
        sum += (2 * k + 1) * limit->share[k];
    return limit->is_viscous_limit ? 2 : sum / step_exponent(limit);
}

double planar_stiffness_exponent(const planar_limit *limit, sheet_term term)
{
    return limit->is_viscous_limit ? 0 : -limit->share[term] / step_exponent(limit);
}

double planar_paper_c(const sheet *s, sheet_term term, double eigenvalue)
{
    return eigenvalue / pow(2 * s->points_per_cell, 2 * term);
}
