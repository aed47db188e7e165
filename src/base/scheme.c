#include "base/scheme.h"

#include <math.h>
#include <stdio.h>

/* Weights such as 1/3 and 2/3 add up to 1 only to within this. */
static const double ROUND_OFF = 1e-12;

const char *const scheme_names[NAMED_SCHEMES + 1] = {"midpoint", "first-order", NULL};
const time_scheme named_schemes[NAMED_SCHEMES] = {
    [SCHEME_MIDPOINT] = SCHEME_OF(0.5, 0.5, 0.5), [SCHEME_FIRST_ORDER] = SCHEME_OF(0, 1, 1)};

time_scheme scheme_apply_choice(time_scheme scheme, const scheme_choice *choice)
{
    if (choice->name >= 0)
        scheme = named_schemes[choice->name];
    scheme.a_excess = choice->a >= 0 ? choice->a - 0.5 : scheme.a_excess;
    scheme.b_excess = choice->b >= 0 ? choice->b - 0.5 : scheme.b_excess;
    scheme.theta_excess = choice->theta >= 0 ? choice->theta - 0.5 : scheme.theta_excess;
    return scheme;
}

ibstab_status scheme_from_weights(double a, double b, double theta, time_scheme *scheme,
                                  ibstab_error *error)
{
    if (!(a >= 0 && a <= 1 && b >= 0 && b <= 1 && theta >= 0 && theta <= 1))
        return INVALID(error, "the scheme's weights are %g, %g and %g; each must be from 0 to 1", a,
                       b, theta);
    *scheme = (time_scheme)SCHEME_OF(a, b, theta);
    return IBSTAB_OK;
}

bool scheme_is_midpoint(const time_scheme *s)
{
    return s->a_excess == 0 && s->b_excess == 0 && s->theta_excess == 0;
}

double scheme_force_lag(const time_scheme *s)
{
    const double lag = -2 * (s->a_excess + s->b_excess);
    return lag > ROUND_OFF ? lag : 0;
}

double scheme_stiffness_factor(const time_scheme *s)
{
    return 1 + 2 * fmax(0, s->a_excess + s->b_excess);
}

double scheme_viscous_excess(const time_scheme *s)
{
    return scheme_force_lag(s) > 0 ? fmin(0, s->theta_excess) : s->theta_excess;
}

ibstab_status scheme_refuse_without_viscosity(const time_scheme *s, ibstab_error *error)
{
    if (scheme_viscous_excess(s) == 0)
        return IBSTAB_OK;
    return INVALID(error, "the limit of %s depends on the viscosity; give --mu",
                   scheme_describe(s).text);
}

double scheme_viscous_limit(const time_scheme *s, double fastest_decay)
{
    return s->theta_excess < 0 && fastest_decay > 0 ? -1 / (s->theta_excess * fastest_decay)
                                                    : HUGE_VAL;
}

const char *scheme_name(const time_scheme *s)
{
    for (int i = 0; i < NAMED_SCHEMES; i++)
        if (s->a_excess == named_schemes[i].a_excess && s->b_excess == named_schemes[i].b_excess &&
            s->theta_excess == named_schemes[i].theta_excess)
            return scheme_names[i];
    return NULL;
}

scheme_label scheme_describe(const time_scheme *s)
{
    scheme_label label;
    if (scheme_name(s))
        snprintf(label.text, sizeof label.text, "the %s scheme", scheme_name(s));
    else
        snprintf(label.text, sizeof label.text,
                 "the scheme with a = %.4g, b = %.4g and theta = %.4g", s->a_excess + 0.5,
                 s->b_excess + 0.5, s->theta_excess + 0.5);
    return label;
}

/* The positive root of k·t² + 2d·t = c, in the form that does not cancel. */
double scheme_critical_step(const mode_growth *m)
{
    const double k = m->quadratic;
    const double d = m->linear - (m->viscous_share != 0 ? 2 * m->viscous_share / m->dt : 0);
    const double c = 4 * (1 - m->viscous_share) - m->constant;
    if (c < 0 || (c == 0 && d >= 0))
        return 0;
    const double root = sqrt(d * d + c * k);
    return d >= 0 ? c / (d + root) : k > 0 ? (root - d) / k : HUGE_VAL;
}
