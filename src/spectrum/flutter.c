/* A mode of M·(dt²K + 2dt·D) with the eigenvalue a + b, of which b is the damping's part, is
   multiplied in each step by a root z of

       [(1 + ν)z − 1 + ν + (a + b)/2]·(z − 1) + a·(z + 1)/2 = 0,     ν = μ·dt·k²/2ρ.

   If a is complex, one root lies outside the unit circle unless ν or b holds it in. */
#include <complex.h>
#include <string.h>

#include "spectrum/estimates.h"

static const double RESIDUAL = 0.02;
static const double TOP_RESIDUAL = 1e-3;
static const double NEAR_CRITICAL = 0.5;
enum { PRODUCTS = 60 };

typedef struct {
    pool memory;
    top_mode *top;
    int nodes;
    vec *force[2], *work[2]; /* real and imaginary parts */
} workspace;

/* ā·b */
static double complex inner(const workspace *w, vec *const a[2], vec *const b[2])
{
    const double re = vecs_dot(a[0], b[0], w->nodes) + vecs_dot(a[1], b[1], w->nodes);
    const double im = vecs_dot(a[0], b[1], w->nodes) - vecs_dot(a[1], b[0], w->nodes);
    return re + im * (double complex)I;
}

/* f̄·M·g, where f is the mode's force and g is (αK + βD)x */
static double complex response(workspace *w, double alpha, double beta, double viscous_time)
{
    top_mode *t = w->top;
    const vec *const x[2] = {t->pair.real_part, t->pair.imaginary_part};
    for (int part = 0; part < 2; part++) {
        top_mode_stiffness(t, alpha, beta, x[part], t->force);
        mobility_estimate(&t->mobility, t->force, viscous_time, w->work[part]);
    }
    return inner(w, w->force, w->work);
}

static double larger_root(double complex a, double complex b, double nu)
{
    const double complex c = 1 - nu - (a + b) / 2;
    const double complex linear = a / 2 - (1 + nu) - c;
    const double complex root = csqrt(linear * linear - 4 * (1 + nu) * (c + a / 2));
    return fmax(cabs(-linear + root), cabs(-linear - root)) / (2 * (1 + nu));
}

/* A real pair is the critical step's business, and one that pushes away is buckling. The mode's
   k² is what viscosity makes of it over one radian of its own oscillation. */
static double growth_rate(workspace *w, double dt, double residual)
{
    top_mode *t = w->top;
    const double complex value = t->pair.re + t->pair.im * (double complex)I;
    if (t->pair.re <= 0 || fabs(t->pair.im) <= residual * cabs(value) / 4)
        return 0;
    top_mode_stiffness(t, t->alpha, t->beta, t->pair.real_part, w->force[0]);
    top_mode_stiffness(t, t->alpha, t->beta, t->pair.imaginary_part, w->force[1]);
    const double complex whole = response(w, t->alpha, t->beta, 0);
    const double complex b = t->traits.damped ? value * response(w, 0, t->beta, 0) / whole : 0;
    const double steps = 2 / sqrt(cabs(value));
    const double nu =
        (creal(whole) / creal(response(w, t->alpha, t->beta, steps * dt)) - 1) / steps;
    const double rate = log(larger_root(value - b, b, fmax(nu, 0)));
    return isfinite(rate) ? rate : 0;
}

/* The likeliest pairs are the one with the largest imaginary part, and one at the top, which can
   leave the unit circle a little before the critical step. */
static ibstab_status search(workspace *w, const spectrum *s, double dt, double *rate,
                            ibstab_error *error)
{
    top_mode *t = w->top;
    t->dt = 0;
    t->alpha = dt * dt;
    t->beta = 2 * dt;
    if (s->limit.imaginary > 0 && dt > NEAR_CRITICAL * s->limit.dt) {
        const mode_search roughly = policy_estimate(false, 2 * TOP_RESIDUAL);
        memcpy(t->pair.real_part, s->mode, (size_t)w->nodes * sizeof(vec));
        TRY(top_mode_solve(t, t->alpha, t->beta, roughly, &(eigen_slopes){0}, error));
        *rate = growth_rate(w, dt, TOP_RESIDUAL);
    }
    const ibstab_status status = top_mode_solve_complex(t, RESIDUAL, PRODUCTS, error);
    if (status == IBSTAB_OK)
        *rate = fmax(*rate, growth_rate(w, dt, RESIDUAL));
    return status == IBSTAB_NOT_CONVERGED ? IBSTAB_OK : status;
}

ibstab_status estimate_flutter(spectrum *s, double dt, double *rate, ibstab_error *error)
{
    *rate = 0;
    if (s->top.traits.symmetric)
        return IBSTAB_OK;
    TRY(mobility_allow_viscosity(&s->top.mobility, error));
    workspace w = {.top = &s->top, .nodes = s->top.problem->structure.nodes};
    for (int part = 0; part < 2; part++) {
        w.force[part] = POOL_ARRAY(&w.memory, vec, (size_t)w.nodes);
        w.work[part] = POOL_ARRAY(&w.memory, vec, (size_t)w.nodes);
    }
    const ibstab_status status =
        w.memory.failed ? NO_MEMORY(error) : search(&w, s, dt, rate, error);
    pool_release(&w.memory);
    return status;
}
