/* The eigenvalue is convex in the weights of the terms, and the slopes of the worst mode give a
   plane that touches it from below. Solving on that plane and searching again is Newton's method,
   and reaches the limit from above. Without damping the first round is exact.

   Dimensional factors are long doubles, whose range no product of valid inputs can leave. */
#include "planar/planar.h"

#include <float.h>

#include "planar/worst.h"

enum { MAX_ROUNDS = 60 };
static const long double CONVERGED = 1e-11L;

/* The force law per ρh^{2k+1}. */
typedef struct {
    long double stiffness[TERM_COUNT], damping;
} scaled_law;

static long double unit_of(const sheet *s, int term)
{
    return s->density * powl((long double)s->length / s->cells, 2 * term + 1);
}

static scaled_law scale_law(const sheet *s)
{
    scaled_law law = {.damping = s->damping / unit_of(s, TERM_TETHER)};
    for (int k = 0; k < TERM_COUNT; k++)
        law.stiffness[k] = s->stiffness[k] / unit_of(s, k);
    return law;
}

/* The worst mode of dt²K + 2dt·D. Damping has the shape of a tether. */
static ibstab_status worst_at(const sheet *s, const scaled_law *law, long double dt,
                              worst_mode *mode, ibstab_error *error)
{
    long double part[TERM_COUNT];
    long double total = 0;
    for (int k = 0; k < TERM_COUNT; k++) {
        part[k] = dt * law->stiffness[k] + (k == TERM_TETHER ? 2 * law->damping : 0);
        total += part[k];
    }
    double weight[TERM_COUNT];
    for (int k = 0; k < TERM_COUNT; k++)
        weight[k] = (double)(part[k] / total);
    return worst_mode_find(s, weight, mode, error);
}

static long double elastic_part(const scaled_law *law, const double *slope)
{
    long double sum = 0;
    for (int k = 0; k < TERM_COUNT; k++)
        sum += law->stiffness[k] * slope[k];
    return sum;
}

/* The positive root of k·dt² + 2d·dt = 4. */
static long double step_on_plane(const scaled_law *law, const double *slope)
{
    const long double d = law->damping * slope[TERM_TETHER];
    return 4 / (d + sqrtl(d * d + 4 * elastic_part(law, slope)));
}

static ibstab_status narrow(long double value, const char *what, double *result,
                            ibstab_error *error)
{
    if (!(value >= DBL_MIN && value <= DBL_MAX))
        return INVALID(error,
                       "%s, %.1Le, is outside the range of a double; change the units of K, "
                       "rho or L",
                       what, value);
    *result = (double)value;
    return IBSTAB_OK;
}

static void describe(const sheet *s, const scaled_law *law, const worst_mode *mode, long double dt,
                     planar_limit *limit)
{
    *limit = (planar_limit){.xi = {mode->xi[0], mode->xi[1]}};
    for (int axis = 0; axis < s->dim; axis++)
        limit->shift[axis] = mode->shift[axis];
    for (sheet_term k = 0; k < TERM_COUNT; k++) {
        limit->share[k] = (double)(dt * dt * law->stiffness[k] * mode->slope[k] / 4);
        limit->c[k] = planar_paper_c(s, k, mode->slope[k]);
    }
    limit->damping_share = (double)(dt * law->damping * mode->slope[TERM_TETHER] / 2);
}

ibstab_status planar_critical_step(const sheet *s, planar_limit *limit, ibstab_error *error)
{
    TRY(sheet_validate(s, error));
    if (!sheet_has_force(s))
        return INVALID(error, "the sheet has no stiffness and no damping, so no step is unstable");
    const scaled_law law = scale_law(s);
    const double typical_slope[TERM_COUNT] = {0.375, 0.25, 0.5};
    long double dt = step_on_plane(&law, typical_slope);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        worst_mode mode;
        TRY(worst_at(s, &law, dt, &mode, error));
        const long double previous = dt;
        dt = step_on_plane(&law, mode.slope);
        if (s->damping == 0 || (round > 0 && dt > previous * (1 - CONVERGED))) {
            describe(s, &law, &mode, dt, limit);
            return narrow(dt, "the critical step", &limit->dt, error);
        }
    }
    return FAIL(error, IBSTAB_NOT_CONVERGED, "the critical step did not converge");
}

ibstab_status planar_stiffness_room(const sheet *s, sheet_term term, double dt, double *room,
                                    ibstab_error *error)
{
    TRY(sheet_validate(s, error));
    if (!is_positive(dt))
        return INVALID(error, "dt must be positive and finite");
    const long double step = dt;
    const scaled_law given = scale_law(s);
    long double added = 16 / (step * step);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        scaled_law law = given;
        law.stiffness[term] += added;
        worst_mode mode;
        TRY(worst_at(s, &law, step, &mode, error));
        const long double spare = 4 - step * step * elastic_part(&given, mode.slope) -
                                  2 * step * given.damping * mode.slope[TERM_TETHER];
        if (spare <= 0) {
            *room = -1;
            return IBSTAB_OK;
        }
        const long double previous = added;
        added = spare / (step * step * fmax(mode.slope[term], DBL_EPSILON));
        if (!sheet_has_force(s) || (round > 0 && added > previous * (1 - CONVERGED)))
            return narrow(added * unit_of(s, (int)term), "the largest K", room, error);
    }
    return FAIL(error, IBSTAB_NOT_CONVERGED, "the largest K did not converge");
}

/* Term k's part of the limit goes as dt²·stiffness/h^{2k+1}, and damping's as dt/h. */
double planar_mesh_exponent(const planar_limit *limit)
{
    double sum = limit->damping_share;
    for (int k = 0; k < TERM_COUNT; k++)
        sum += (2 * k + 1) * limit->share[k];
    return sum / (2 - limit->damping_share);
}

double planar_stiffness_exponent(const planar_limit *limit, sheet_term term)
{
    return -limit->share[term] / (2 - limit->damping_share);
}

double planar_paper_c(const sheet *s, sheet_term term, double eigenvalue)
{
    return eigenvalue / pow(2 * s->points_per_cell, 2 * term);
}
