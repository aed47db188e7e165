#include "spectrum/top_mode.h"

enum { MAX_PRODUCTS = 20000 };

ibstab_status top_mode_prepare(top_mode *t, const problem *p, int threads, ibstab_error *error)
{
    *t = (top_mode){.problem = p, .max_products = MAX_PRODUCTS};
    vec **arrays[] = {
        &t->pair.real_part, &t->pair.imaginary_part, &t->stretch, &t->speed, &t->force, &t->image};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = POOL_ARRAY(&t->memory, vec, (size_t)p->structure.nodes);
    if (t->memory.failed)
        return NO_MEMORY(error);
    return forces_create(&p->structure, threads, &t->forces, error);
}

void top_mode_release(top_mode *t)
{
    mobility_release(&t->mobility);
    forces_destroy(t->forces);
    pool_release(&t->memory);
}

static double inner(const top_mode *t, const vec *a, const vec *b)
{
    return vecs_dot(a, b, t->problem->structure.nodes);
}

/* t->force = (αK + βD)x */
static void resist(top_mode *t, double alpha, double beta, const vec *x)
{
    for (int i = 0; i < t->problem->structure.nodes; i++) {
        t->stretch[i] = vec_scale(-alpha, x[i]);
        t->speed[i] = vec_scale(-beta, x[i]);
    }
    forces_linear(t->forces, t->stretch, t->speed, t->force);
}

static void apply(void *context, const vec *x, vec *y)
{
    top_mode *t = context;
    resist(t, t->alpha, t->beta, x);
    mobility_apply(&t->mobility, t->force, 0, y);
    t->products++;
}

/* x = (1 − share)·x + share·noise, for a unit x and noise of about unit length */
static void mix_in_noise(top_mode *t, double share, vec *x)
{
    const structure *s = &t->problem->structure;
    const double scale = share * sqrt(12.0 / s->dim / s->nodes);
    for (int i = 0; i < s->nodes; i++)
        for (int axis = 0; axis < s->dim; axis++) {
            const double kept = share < 1 ? (1 - share) * x[i].at[axis] : 0;
            x[i].at[axis] = kept + scale * (random_uniform(&t->stream) - 0.5);
        }
    structure_hold_anchors(s, x);
}

void top_mode_guess(top_mode *t, double *elastic, double *viscous)
{
    mix_in_noise(t, 1, t->pair.real_part);
    for (int damping = 0; damping < (t->traits.damped ? 2 : 1); damping++) {
        t->alpha = !damping;
        t->beta = damping;
        apply(t, t->pair.real_part, t->image);
        const double largest =
            largest_entry((double *)t->image, (size_t)t->problem->structure.nodes * MAX_DIM);
        *(damping ? viscous : elastic) = largest * sqrt(t->problem->structure.nodes);
    }
}

/* |Ax − re·x + im·other|², where t->image holds Ax */
static double squared_misfit(const top_mode *t, const vec *x, double im, const vec *other)
{
    double sum = 0;
    for (int i = 0; i < t->problem->structure.nodes; i++) {
        const vec r = vec_step(vec_step(t->image[i], -t->pair.re, x[i]), im, other[i]);
        sum += vec_dot(r, r);
    }
    return sum;
}

/* Measures the residual afresh. Where K and D are symmetric, y = (αK + βD)x is the left
   eigenvector, and the quotient y·Ax/y·x has twice as many right digits as ARPACK's value. */
static double verify(top_mode *t)
{
    eigenpair *pair = &t->pair;
    const vec *x = pair->real_part;
    const vec *other = pair->imaginary_part;
    double misfit = 0;
    if (pair->im != 0) {
        apply(t, other, t->image);
        misfit = squared_misfit(t, other, -pair->im, x);
    }
    apply(t, x, t->image);
    misfit += squared_misfit(t, x, pair->im, other);
    const double residual =
        sqrt(misfit / (inner(t, x, x) + inner(t, other, other))) / hypot(pair->re, pair->im);
    if (t->traits.symmetric && inner(t, t->force, x) > 0)
        pair->re = inner(t, t->force, t->image) / inner(t, t->force, x);
    return residual;
}

/* Splits λ in the ratio of the mode's work against αK and against βD. That gives the derivatives
   exactly if both are symmetric, and otherwise well enough to iterate with. */
static void split(top_mode *t, eigen_slopes *slopes)
{
    const vec *x = t->pair.real_part;
    double viscous_share = 0;
    if (t->traits.damped) {
        const double whole = inner(t, t->force, x);
        resist(t, 0, t->beta, x);
        viscous_share = fmin(1, fmax(0, inner(t, t->force, x) / whole));
    }
    slopes->elastic = t->alpha > 0 ? (1 - viscous_share) * t->pair.re / t->alpha : 0;
    slopes->viscous = viscous_share * t->pair.re / t->beta;
}

/* About the products that a start so near the mode will need, since none can be saved below it. */
static int first_basis(double novelty, double tolerance)
{
    if (novelty >= 0.5)
        return ARNOLDI_BASIS;
    return tolerance >= 1e-3 ? 6 : 10;
}

ibstab_status top_mode_solve(top_mode *t, double alpha, double beta, double tolerance,
                             double novelty, eigen_slopes *slopes, ibstab_error *error)
{
    const structure *s = &t->problem->structure;
    t->alpha = alpha;
    t->beta = beta;
    mix_in_noise(t, novelty, t->pair.real_part);
    const int basis = first_basis(novelty, tolerance);
    const arnoldi_problem job = {apply, t, s->nodes, s->dim, tolerance, basis, t->max_products};
    TRY(arnoldi_solve(&job, &t->pair, error));
    slopes->residual = verify(t);
    if (!(t->pair.re > 0))
        return INVALID(error, "no force pulls the structure back, so no step is critical");
    if (!(slopes->residual <= 10 * tolerance))
        return FAIL(error, IBSTAB_NOT_CONVERGED,
                    "the top eigenvalue has a residual of %.2g, so "
                    "there is no answer",
                    slopes->residual);
    slopes->imaginary = fabs(t->pair.im) / t->pair.re;
    split(t, slopes);
    return IBSTAB_OK;
}

double top_mode_quotient(top_mode *t)
{
    apply(t, t->pair.real_part, t->image);
    return inner(t, t->force, t->image) / inner(t, t->force, t->pair.real_part);
}
