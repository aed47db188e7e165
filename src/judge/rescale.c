#include "judge/rescale.h"

#include <string.h>

enum { MAX_ROUNDS = 12 };
static const double ROUGH = 3e-3;       /* the tolerance on each trial's step */
static const double SETTLED = 1e-2;     /* a last step this short leaves an error of second order */
static const double LONGEST_LEAP = 1e3; /* of the factor, in one round */
static const double NOTHING = 1e-9;     /* a factor that is as good as 0 */

typedef struct {
    spectrum *theory;
    structure *body;
    const double *stiffness; /* as they were */
} trial;

static void scale(const trial *t, double factor)
{
    for (int i = 0; i < t->body->element_count; i++)
        t->body->elements[i].stiffness = factor * t->stiffness[i];
}

static ibstab_status limit_at(const trial *t, double factor, double *dt, ibstab_error *error)
{
    scale(t, factor);
    TRY(spectrum_solve(t->theory, error));
    *dt = t->theory->limit.dt;
    return IBSTAB_OK;
}

/* The secant method on logarithms. The limit goes as the factor to a power from −1, where slip
   sets it, through −½ for the forces, to 0 for drag. */
static ibstab_status find_factor(const trial *t, double dt, double *factor, ibstab_error *error)
{
    const double *share = t->theory->coupled.share;
    double limit = t->theory->limit.dt;
    double power = share[COUPLED_SLIP] + share[COUPLED_FORCES] / 2;
    *factor = 1;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const double leap = fmin(LONGEST_LEAP, fmax(1 / LONGEST_LEAP, pow(limit / dt, 1 / power)));
        *factor *= leap;
        if (fabs(limit / dt - 1) < SETTLED || *factor < NOTHING)
            break;
        const double before = limit;
        TRY(limit_at(t, *factor, &limit, error));
        power = fmax(NOTHING, log(before / limit) / log(leap));
    }
    *factor = *factor < NOTHING ? 0 : *factor;
    return IBSTAB_OK;
}

ibstab_status rescale_all(spectrum *theory, problem *p, double dt, double *factor,
                          ibstab_error *error)
{
    structure *body = &p->structure;
    *factor = dt < theory->limit.dt ? HUGE_VAL : 0;
    if (isinf(theory->limit.elastic_dt))
        return IBSTAB_OK;
    pool memory = {0};
    double *stiffness = POOL_ARRAY(&memory, double, (size_t)body->element_count);
    if (!stiffness)
        return NO_MEMORY(error);
    for (int i = 0; i < body->element_count; i++)
        stiffness[i] = body->elements[i].stiffness;
    const trial t = {theory, body, stiffness};
    const spectrum_options options = theory->options;
    const spectrum_limit limit = theory->limit;
    theory->options.accuracy =
        (search_accuracy){.step_error = ROUGH, .assurance = ASSURANCE_ESTIMATE};
    const ibstab_status status = find_factor(&t, dt, factor, error);
    scale(&t, 1);
    forces_linearise(theory->top.forces);
    theory->options = options;
    theory->limit = limit;
    pool_release(&memory);
    return status;
}
