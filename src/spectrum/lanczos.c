/* K·M is self-adjoint in the inner product f·Mg of forces. With wⱼ = M·vⱼ,

       βⱼ₊₁·vⱼ₊₁ = K·wⱼ − αⱼ·vⱼ − βⱼ·vⱼ₋₁,

   and the mode is Σ yⱼ·wⱼ, where y is the top eigenvector of the tridiagonal matrix of α and β.
   Orthogonality is lost only once a value has converged, so it is not restored. */
#include "spectrum/lanczos.h"

#include <string.h>

#include "base/memory.h"

/* Each step keeps a vector. More than the first number of steps are taken only in this much room.
 */
enum { USUAL_STEPS = 160, LANCZOS_MAX_STEPS = 480 };
static const double MOST_BYTES = 5e8;

/* In a crowd the error falls as 1/steps², so it is about the gain since this share of the steps. */
static const double EARLIER_SHARE = 0.7;

enum { FEWEST_REFINING_STEPS = 3, BISECTIONS = 48, ERROR_HALVINGS = 40 };

typedef struct {
    pool memory;
    int steps;
    double mobility; /* the largest |wⱼ|², which is at most the norm of M */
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

/* The recurrence's polynomials pⱼ are orthonormal for the start's weights on the eigenvalues. So
   the weight on any eigenvalue x is at most 1/Σ pⱼ(x)², and that falls as x rises above the top.

   Noise of the variance σ² gives a mode with the force f the weight (λ·σ·|f|/β₀)² on average, and
   |f|² is at least one over the norm of M. A rival that is ahead by `lead` is ruled out once it
   could have only the plan's least share of that. */
static bool rules_out_rival(const lanczos_problem *p, const recurrence *r, double lead)
{
    const double top = r->top[r->steps];
    const double x = top + lead * fabs(top);
    const double usual = p->noise_variance * square(top / r->beta[0]) / r->mobility;
    const double needed = 1 / (p->plan.least_weight * usual);
    double before = 0;
    double value = 1;
    double sum = 1;
    for (int j = 0; j < r->steps && sum < needed; j++) {
        if (r->beta[j + 1] == 0)
            return true;
        const double next = ((x - r->alpha[j]) * value - r->beta[j] * before) / r->beta[j + 1];
        before = value;
        value = next;
        sum += square(value);
    }
    return sum >= needed;
}

static double residual_of(const recurrence *r)
{
    return r->beta[r->steps] * fabs(r->y[r->steps - 1] / r->top[r->steps]);
}

/* A search that only refines trusts that the last mode is still the top one. */
static double refining_error(const recurrence *r)
{
    if (r->steps < FEWEST_REFINING_STEPS)
        return r->beta[r->steps] == 0 ? 0 : HUGE_VAL;
    return fabs(1 - r->top[(int)(EARLIER_SHARE * r->steps)] / r->top[r->steps]);
}

static bool has_converged(const lanczos_problem *p, const recurrence *r)
{
    if (p->plan.mode_residual > 0 && residual_of(r) > p->plan.mode_residual)
        return false;
    return policy_only_refines(&p->plan) ? refining_error(r) <= p->plan.value_error
                                         : rules_out_rival(p, r, p->plan.value_error);
}

static double final_error(const lanczos_problem *p, const recurrence *r)
{
    if (!has_converged(p, r))
        return HUGE_VAL;
    if (policy_only_refines(&p->plan))
        return refining_error(r);
    double lead = p->plan.value_error;
    for (int i = 0; i < ERROR_HALVINGS && rules_out_rival(p, r, lead * M_SQRT1_2); i++)
        lead *= M_SQRT1_2;
    return lead;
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
    if (!exhausted)
        r->mobility = fmax(r->mobility, vecs_dot(w, w, p->nodes));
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
                             lanczos_result *result, ibstab_error *error)
{
    p->stiffness(p->context, pair->real_part, r->next);
    TRY(extend(p, r, error));
    if (r->beta[0] == 0)
        return NO_LIMIT(error,
                        "no elastic force acts on a point that can move, so no step is unstable");
    const double most =
        fmin(LANCZOS_MAX_STEPS, fmax(USUAL_STEPS, MOST_BYTES / sizeof(vec) / p->nodes));
    do
        TRY(take_step(p, r, error));
    while (!has_converged(p, r) && r->beta[r->steps] > 0 && r->steps + 1 <= most);
    *result = (lanczos_result){final_error(p, r), residual_of(r)};
    pair->re = r->top[r->steps];
    pair->im = 0;
    assemble_mode(p, r, pair->real_part);
    memset(pair->imaginary_part, 0, (size_t)p->nodes * sizeof(vec));
    return IBSTAB_OK;
}

ibstab_status lanczos_solve(const lanczos_problem *p, eigenpair *pair, lanczos_result *result,
                            ibstab_error *error)
{
    recurrence r = {0};
    r.previous = POOL_ARRAY(&r.memory, vec, (size_t)p->nodes);
    r.current = POOL_ARRAY(&r.memory, vec, (size_t)p->nodes);
    r.next = POOL_ARRAY(&r.memory, vec, (size_t)p->nodes);
    const ibstab_status status =
        r.memory.failed ? NO_MEMORY(error) : iterate(p, &r, pair, result, error);
    pool_release(&r.memory);
    return status;
}
