/* The usual time-stepping schemes, by three weights a, b and θ:

       F = −K·(Xⁿ + a·dt·Uⁿ) − D·Uⁿ
       ρ(uⁿ⁺¹ − uⁿ)/dt = μΔ(θ·uⁿ⁺¹ + (1 − θ)·uⁿ) + Π·spread·F
       Xⁿ⁺¹ = Xⁿ + dt·(b·Uⁿ⁺¹ + (1 − b)·Uⁿ)

   Such a scheme has the eigenvalue −1 when λ_max(M·((2a + 2b − 1)·dt²K + 2dt·D)) = 4, where the
   mobility M has ρ − (θ − ½)·dt·μΔ in place of the density. */
#ifndef BASE_SCHEME_H
#define BASE_SCHEME_H

#include <stdbool.h>

#include "base/error.h"

/* Each weight is stored as its excess over ½, so that all zero is the paper's midpoint scheme. */
typedef struct {
    double a_excess, b_excess, theta_excess;
} time_scheme;

#define SCHEME_OF(a, b, theta)                                                                     \
    {                                                                                              \
        (a) - 0.5, (b)-0.5, (theta)-0.5                                                            \
    }

typedef enum { SCHEME_MIDPOINT, SCHEME_FIRST_ORDER, NAMED_SCHEMES } named_scheme;
extern const char *const scheme_names[NAMED_SCHEMES + 1]; /* ended by NULL */
extern const time_scheme named_schemes[NAMED_SCHEMES];

/* What a user asks for. A negative value leaves that part of a scheme as it is. */
typedef struct {
    int name; /* a named_scheme, which the three weights then override */
    double a, b, theta;
} scheme_choice;

static inline bool scheme_is_chosen(const scheme_choice *choice)
{
    return choice->name >= 0 || choice->a >= 0 || choice->b >= 0 || choice->theta >= 0;
}

time_scheme scheme_apply_choice(time_scheme scheme, const scheme_choice *choice);

/* Fails unless each weight is from 0 to 1. */
ibstab_status scheme_from_weights(double a, double b, double theta, time_scheme *scheme,
                                  ibstab_error *error);

bool scheme_is_midpoint(const time_scheme *s);

/* The half steps by which the force is late, which is 2(1 − a − b); or 0 if it is not. A late force
   feeds every oscillation, so the eigenvalue −1 is then not what limits the step. */
double scheme_force_lag(const time_scheme *s);

/* The factor on dt²K in the criterion. A late force keeps that of the midpoint scheme. */
double scheme_stiffness_factor(const time_scheme *s);

/* The θ − ½ in the criterion. For a late force, viscosity may only shorten the step. */
double scheme_viscous_excess(const time_scheme *s);

/* Fails, asking for --mu, if the scheme's limit depends on the viscosity. */
ibstab_status scheme_refuse_without_viscosity(const time_scheme *s, ibstab_error *error);

/* The longest step for which explicit viscosity is stable by itself, where `fastest_decay` is the
   most that (μk² + linear drag)/ρ is on the grid. It is infinite unless θ < ½. */
double scheme_viscous_limit(const time_scheme *s, double fastest_decay);

/* One of scheme_names, or NULL. */
const char *scheme_name(const time_scheme *s);

/* "the midpoint scheme", or "the scheme with a = 0, b = 1 and theta = 0.5" */
typedef struct {
    char text[96];
} scheme_label;
scheme_label scheme_describe(const time_scheme *s);

/* The searches for the critical step stay this far below the limit of explicit viscosity. */
static const double SCHEME_BELOW_VISCOUS_LIMIT = 1 - 1e-7;

/* A mode's eigenvalue, as a function of the step t, near the step `dt` at which it was found:

       λ(t) = (quadratic·t² + 2·linear·t + constant)/(1 + viscous_share·(t/dt − 1)).

   The denominator is exact for a mode with one wavenumber. */
typedef struct {
    double dt;
    double quadratic, linear, constant;
    double viscous_share; /* −d ln M/d ln dt */
} mode_growth;

/* The step at which λ = 4; infinite if there is none, and 0 if λ is beyond 4 at every step. */
double scheme_critical_step(const mode_growth *m);

#endif
