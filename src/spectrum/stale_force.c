/* A force that is half a step old is the midpoint force plus the anti-damping ½dt·K. A mode then
   gains G in the time 2·ln G/σ where

       dt·λ_max(JΠ(σρ − μΔ)⁻¹·spread·K) = 2.

   That operator is M·K/σ, with the viscosity that mobility_estimate has for a step of 2/σ. */
#include "spectrum/estimates.h"

/* The mode is sought ever more closely, and each time it gives a better step. */
static const double TOLERANCES[] = {0.1, 0.02, 4e-3};
static const double SETTLED = 0.05; /* the step's error is of second order in its last change */
enum { MAX_ROUNDS = 8, SECANT_STEPS = 3 };

/* dt²·λ_max(MK), with the viscosity of t->viscous_time */
static ibstab_status top_value(top_mode *t, double dt, int round, double *value,
                               ibstab_error *error)
{
    const mode_search search =
        policy_estimate(t->traits.symmetric, TOLERANCES[min_int(round, COUNT_OF(TOLERANCES) - 1)]);
    eigen_slopes slopes;
    TRY(top_mode_solve(t, dt * dt, 0, search, &slopes, error));
    *value = t->pair.re;
    return IBSTAB_OK;
}

/* The factor on dt, and with it on the viscous time, that multiplies dt²λ by `wanted` while the
   mode is held fixed. dt²λ goes as a power of dt between 1 and 2. */
static double stretch_for(top_mode *t, double wanted)
{
    const double time = t->viscous_time;
    double power = 2;
    for (int i = 0; i < SECANT_STEPS && wanted != 1; i++) {
        const double stretch = pow(wanted, 1 / power);
        t->viscous_time = stretch * time;
        power = fmin(2, fmax(1, 2 + log(top_mode_response(t)) / log(stretch)));
    }
    return pow(wanted, 1 / power);
}

/* With σ = 2·ln G/(n·dt), the condition reads dt²λ = 4·ln G/n. */
ibstab_status estimate_stale_start(spectrum *s, double steps, double *dt, ibstab_error *error)
{
    TRY(mobility_allow_viscosity(&s->top.mobility, error));
    const double allowed = 4 * log(ESTIMATE_GAIN) / steps;
    *dt = s->limit.elastic_dt * sqrt(allowed / 4); /* without viscosity */
    for (int round = 0; round < MAX_ROUNDS; round++) {
        double value = 0;
        s->top.viscous_time = steps * *dt / log(ESTIMATE_GAIN);
        TRY(top_value(&s->top, *dt, round, &value, error));
        const double stretch = stretch_for(&s->top, allowed / value);
        *dt *= stretch;
        if (round + 1 >= (int)COUNT_OF(TOLERANCES) && fabs(stretch - 1) < SETTLED)
            break;
    }
    s->top.viscous_time = 0;
    return IBSTAB_OK;
}

ibstab_status estimate_stale_run(spectrum *s, double lag, double duration, double *dt,
                                 ibstab_error *error)
{
    TRY(mobility_allow_viscosity(&s->top.mobility, error));
    const double sigma = 2 * log(ESTIMATE_GAIN) / duration;
    const double scale = s->limit.elastic_dt;
    double value = 0;
    s->top.viscous_time = 2 / sigma;
    TRY(top_value(&s->top, scale, MAX_ROUNDS, &value, error));
    s->top.viscous_time = 0;
    *dt = 2 * sigma * square(scale) / (lag * value);
    return IBSTAB_OK;
}
