/* A wave e^{iθ·j} in a uniform flow is multiplied in each step by

       g = [1 − ν − ic·(1 − ic/2)/(1 + ν)]/(1 + ν),

   where c = dt·Σ Uₐ·sin θₐ/hₐ and ν = (2μ·dt/ρ)·Σ sin²(θₐ/2)/hₐ². For a given ν, c is largest when
   all θₐ are equal and the flow is along the cell's densest diagonal. */
#include "spectrum/estimates.h"

enum { ANGLES = 32, BISECTIONS = 20, MAX_DOUBLINGS = 200 };

/* c and ν of each wave, for dt = 1 */
typedef struct {
    double c[ANGLES], nu[ANGLES];
    double duration, steps;
} waves;

static bool grows_too_much(const waves *w, double dt)
{
    const double steps = w->duration > 0 ? fmax(1, w->duration / dt) : w->steps;
    const double allowed = exp(2 * log(ESTIMATE_GAIN) / steps);
    for (int i = 0; i < ANGLES; i++) {
        const double c = dt * w->c[i];
        const double nu = dt * w->nu[i];
        const double re = (1 - nu - c * c / (2 * (1 + nu))) / (1 + nu);
        if (square(re) + square(c / square(1 + nu)) > allowed)
            return true;
    }
    return false;
}

double estimate_advection(const problem *p, double speed, double duration, double steps)
{
    double density = 0; /* Σ 1/h² */
    for (int axis = 0; axis < p->grid.dim; axis++)
        density += 1 / square(p->grid.width[axis]);
    waves w = {.duration = duration, .steps = steps};
    for (int i = 0; i < ANGLES; i++) {
        const double theta = M_PI_2 * square((i + 1.0) / ANGLES); /* long waves grow first */
        w.c[i] = speed * sqrt(density) * sin(theta);
        w.nu[i] = 2 * p->viscosity / p->density * density * square(sin(theta / 2));
    }
    double low = 0;
    double high = 1e-3 / w.c[ANGLES - 1];
    for (int i = 0; !grows_too_much(&w, high); i++) {
        if (i == MAX_DOUBLINGS || !isfinite(high))
            return HUGE_VAL;
        low = high;
        high *= 2;
    }
    for (int i = 0; i < BISECTIONS; i++)
        *(grows_too_much(&w, (low + high) / 2) ? &high : &low) = (low + high) / 2;
    return (low + high) / 2;
}
