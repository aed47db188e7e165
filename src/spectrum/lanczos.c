/* K·M is self-adjoint in the inner product f·Mg of forces. With wⱼ = M·vⱼ,

       βⱼ₊₁·vⱼ₊₁ = K·wⱼ − αⱼ·vⱼ − βⱼ·vⱼ₋₁,

   and the mode is Σ yⱼ·wⱼ, where y is the top eigenvector of the tridiagonal matrix of α and β.
   Orthogonality is lost only once a value has converged, so it is not restored. */
#include "spectrum/lanczos.h"

#include <string.h>

#include "base/memory.h"

/* Noise gives a mode at least this share of its expected weight, but for one time in 25. */
static const double UNLUCKY_WEIGHT = 1.0 / 400;

/* A rival that is ahead by the tolerance, and as unlucky, would leave a larger residual. */
static const double ISOLATED_RESIDUAL = 0.02;

/* In a crowd the error falls as 1/steps², so it is about the gain since this share of the steps. */
static const double EARLIER_SHARE = 0.7;

enum { FEWEST_REFINING_STEPS = 3, BISECTIONS = 48 };

typedef struct {
    pool memory;
    int steps;
    double alpha[LANCZOS_MAX_STEPS], beta[LANCZOS_MAX_STEPS + 1];
    double top[LANCZOS_MAX_STEPS + 1]; /* the eigenvalue after each number of steps */
    double y[LANCZOS_MAX_STEPS];
    vec *w[LANCZOS_MAX_STEPS + 1];
    vec *previous, *current, *next; /* vⱼ₋₁, vⱼ and vⱼ₊₁ */
} recurrence;

/* Factors shift − T from the last row up. All pivots are positive if the shift is above the top. */
static bool is_above_top(const recurrence *r, double shift, double *pivot)
{
    for (int j = r->steps - 1; j >= 0; j--) {
        const double coupling = j + 1 < r->steps ? r->beta[j + 1] : 0;
        pivot[j] = shift - r->alpha[j] - (coupling > 0 ? coupling * (coupling / pivot[j + 1]) : 0);
        if (!(pivot[j] > 0))
            return false;
    }
    return true;
}

static void solve_tridiagonal(recurrence *r)
{
    const int last = r->steps - 1;
    double pivot[LANCZOS_MAX_STEPS] = {0};
    double low = last ? fmax(r->top[last], r->alpha[last]) : r->alpha[0];
    double high = low + (last ? r->beta[last] : 0) + 1e-12 * fabs(low) + 1e-300;
    for (int i = 0; i < BISECTIONS && high - low > 1e-13 * fabs(high); i++) {
        const double middle = (low + high) / 2;
        *(is_above_top(r, middle, pivot) ? &high : &low) = middle;
    }
    is_above_top(r, high, pivot);
    r->top[r->steps] = high;
    r->y[0] = 1;
    for (int j = 1; j <= last; j++)
        r->y[j] = r->y[j - 1] * r->beta[j] / pivot[j];
    const double length = sqrt(dot(r->y, r->y, (size_t)r->steps));
    for (int j = 0; j <= last; j++)
        r->y[j] /= length;
}

/* A lone rival that is ahead by δ gains e^{4k√δ}/4 in weight in k steps. It has to outweigh the
   n/k² modes of the crowd that those steps cannot tell from the top. */
static double unseen_lead(const lanczos_problem *p, int steps)
{
    const double crowd = fmax(1, (double)p->nodes * MAX_DIM / square(steps));
    return square(log(crowd / UNLUCKY_WEIGHT) / (4 * steps));
}

static double error_estimate(const lanczos_problem *p, const recurrence *r)
{
    const double top = r->top[r->steps];
    const double residual = r->beta[r->steps] * fabs(r->y[r->steps - 1] / top);
    if (residual <= ISOLATED_RESIDUAL * p->tolerance)
        return residual;
    if (r->steps < FEWEST_REFINING_STEPS || (p->residual > 0 && residual > p->residual))
        return HUGE_VAL;
    const double gain = fabs(1 - r->top[(int)(EARLIER_SHARE * r->steps)] / top);
    return p->refines ? gain : fmax(gain, unseen_lead(p, r->steps));
}

/* Takes r->next into the basis, at the cost of one product with M. */
static ibstab_status extend(const lanczos_problem *p, recurrence *r, ibstab_error *error)
{
    vec *w = r->w[r->steps] = POOL_ARRAY(&r->memory, vec, (size_t)p->nodes);
    if (!w)
        return NO_MEMORY(error);
    p->mobility(p->context, r->next, w);
    const double squared = vecs_dot(r->next, w, p->nodes);
    if (!isfinite(squared))
        return INVALID(error,
                       "stiffness over density is beyond the range of a double; change the units");
    const bool exhausted = squared <= (r->steps ? 1e-20 * square(r->top[r->steps]) : 0);
    r->beta[r->steps] = exhausted ? 0 : sqrt(squared);
    vec *spare = r->previous;
    r->previous = r->current;
    r->current = r->next;
    r->next = spare;
    for (int i = 0; !exhausted && i < p->nodes; i++) {
        r->current[i] = vec_scale(1 / r->beta[r->steps], r->current[i]);
        w[i] = vec_scale(1 / r->beta[r->steps], w[i]);
    }
    return IBSTAB_OK;
}

static ibstab_status take_step(const lanczos_problem *p, recurrence *r, ibstab_error *error)
{
    const int j = r->steps++;
    p->stiffness(p->context, r->w[j], r->next);
    r->alpha[j] = vecs_dot(r->next, r->w[j], p->nodes);
    for (int i = 0; i < p->nodes; i++)
        r->next[i] = vec_step(vec_step(r->next[i], -r->alpha[j], r->current[i]), -r->beta[j],
                              r->previous[i]);
    solve_tridiagonal(r);
    return extend(p, r, error);
}

static void assemble_mode(const lanczos_problem *p, const recurrence *r, vec *mode)
{
    memset(mode, 0, (size_t)p->nodes * sizeof *mode);
    for (int j = 0; j < r->steps; j++)
        for (int i = 0; i < p->nodes; i++)
            mode[i] = vec_step(mode[i], r->y[j], r->w[j][i]);
    vecs_normalise(mode, p->nodes);
}

static ibstab_status iterate(const lanczos_problem *p, recurrence *r, eigenpair *pair,
                             double *estimate, ibstab_error *error)
{
    p->stiffness(p->context, pair->real_part, r->next);
    TRY(extend(p, r, error));
    if (r->beta[0] == 0)
        return NO_LIMIT(error,
                        "no elastic force acts on a point that can move, so no step is unstable");
    do {
        TRY(take_step(p, r, error));
        *estimate = error_estimate(p, r);
    } while (!(*estimate <= p->tolerance) && r->steps < LANCZOS_MAX_STEPS);
    pair->re = r->top[r->steps];
    pair->im = 0;
    assemble_mode(p, r, pair->real_part);
    memset(pair->imaginary_part, 0, (size_t)p->nodes * sizeof(vec));
    return IBSTAB_OK;
}

ibstab_status lanczos_solve(const lanczos_problem *p, eigenpair *pair, double *estimate,
                            ibstab_error *error)
{
    recurrence r = {0};
    r.previous = POOL_ARRAY(&r.memory, vec, (size_t)p->nodes);
    r.current = POOL_ARRAY(&r.memory, vec, (size_t)p->nodes);
    r.next = POOL_ARRAY(&r.memory, vec, (size_t)p->nodes);
    const ibstab_status status =
        r.memory.failed ? NO_MEMORY(error) : iterate(p, &r, pair, estimate, error);
    pool_release(&r.memory);
    return status;
}
