#include "spectrum/top_mode.h"

#include "spectrum/lanczos.h"

enum { MAX_PRODUCTS = 20000 };

/* A start that is mostly the mode needs about this many products, for a rough residual and for a
   fine one. ARPACK fills its basis before it tests, so a larger basis would waste the rest. */
enum { ROUGH_BASIS = 6, FINE_BASIS = 10 };
static const double ROUGH_RESIDUAL = 1e-3;
static const double MOSTLY_NOISE = 0.5;

/* ARPACK's own estimate of the residual may be off by this factor before we distrust it. */
static const double RESIDUAL_SLACK = 10;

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

void top_mode_stiffness(top_mode *t, double alpha, double beta, const vec *x, vec *force)
{
    const bool damped = t->traits.damped && beta != 0;
    for (int i = 0; i < t->problem->structure.nodes; i++) {
        t->stretch[i] = vec_scale(-alpha, x[i]);
        if (damped)
            t->speed[i] = vec_scale(-beta, x[i]);
    }
    forces_linear(t->forces, t->stretch, damped ? t->speed : NULL, force);
}

static void apply_stiffness(void *context, const vec *x, vec *force)
{
    top_mode *t = context;
    top_mode_stiffness(t, t->alpha, t->beta, x, force);
}

static void apply_mobility(void *context, const vec *force, vec *x)
{
    top_mode *t = context;
    mobility_apply(&t->mobility, force, t->viscous_time, x);
    t->products++;
    if (t->progress.report)
        t->progress.report(t->progress.context, t->products);
}

/* y = Ax, and t->force = (αK + βD)x */
static void apply(void *context, const vec *x, vec *y)
{
    top_mode *t = context;
    apply_stiffness(t, x, t->force);
    apply_mobility(t, t->force, y);
}

void top_mode_mix_in_noise(top_mode *t, double share, vec *x, int count)
{
    const structure *s = &t->problem->structure;
    const double uniform_variance = 1.0 / 12;
    const double scale = share / sqrt(uniform_variance * s->dim * count);
    for (int i = 0; i < count; i++)
        for (int axis = 0; axis < s->dim; axis++) {
            const double kept = share < 1 ? (1 - share) * x[i].at[axis] : 0;
            x[i].at[axis] = kept + scale * (random_uniform(&t->stream) - 0.5);
        }
    structure_hold_anchors(s, x);
}

void top_mode_guess(top_mode *t, double *elastic, double *viscous)
{
    top_mode_mix_in_noise(t, 1, t->image, t->problem->structure.nodes);
    for (int damping = 0; damping < (t->traits.damped ? 2 : 1); damping++) {
        t->alpha = !damping;
        t->beta = damping;
        apply(t, t->image, t->pair.imaginary_part);
        const double largest = largest_entry((double *)t->pair.imaginary_part,
                                             (size_t)t->problem->structure.nodes * MAX_DIM);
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
    if (t->traits.damped && t->beta > 0) {
        const double whole = inner(t, t->force, x);
        top_mode_stiffness(t, 0, t->beta, x, t->force);
        viscous_share = fmin(1, fmax(0, inner(t, t->force, x) / whole));
    }
    slopes->elastic = t->alpha > 0 ? (1 - viscous_share) * t->pair.re / t->alpha : 0;
    slopes->viscous = t->beta > 0 ? viscous_share * t->pair.re / t->beta : 0;
}

static arnoldi_problem arnoldi_job(top_mode *t, double residual, int basis)
{
    return (arnoldi_problem){.apply = apply,
                             .context = t,
                             .nodes = t->problem->structure.nodes,
                             .dim = t->problem->structure.dim,
                             .tolerance = residual,
                             .basis = basis,
                             .max_products = t->max_products,
                             .is_foreign = t->problem->structure.outside.is_foreign};
}

/* Without symmetry, the error of the value is as large as the residual. */
static ibstab_status search_by_residual(top_mode *t, mode_search search, eigen_slopes *slopes,
                                        ibstab_error *error)
{
    const double wanted = fmin(search.residual > 0 ? search.residual : HUGE_VAL,
                               search.value > 0 ? search.value / 2 : HUGE_VAL);
    const double residual = fmax(wanted, t->problem->structure.outside.noise);
    const int small_basis = residual >= ROUGH_RESIDUAL ? ROUGH_BASIS : FINE_BASIS;
    const arnoldi_problem job =
        arnoldi_job(t, residual, search.noise_share >= MOSTLY_NOISE ? ARNOLDI_BASIS : small_basis);
    TRY(arnoldi_solve(&job, &t->pair, error));
    slopes->error = slopes->residual = verify(t);
    if (t->pair.re > 0 && !(slopes->residual <= RESIDUAL_SLACK * residual))
        return FAIL(error, IBSTAB_NOT_CONVERGED,
                    "the top eigenvalue has a residual of %.2g, so there is no answer",
                    slopes->residual);
    return IBSTAB_OK;
}

static ibstab_status search_by_value(top_mode *t, mode_search search, eigen_slopes *slopes,
                                     ibstab_error *error)
{
    const lanczos_problem job = {.stiffness = apply_stiffness,
                                 .mobility = apply_mobility,
                                 .context = t,
                                 .nodes = t->problem->structure.nodes,
                                 .tolerance = search.value,
                                 .residual = search.residual,
                                 .refines = search.refines};
    TRY(lanczos_solve(&job, &t->pair, &slopes->error, error));
    if (!(slopes->error <= search.value))
        return search_by_residual(t, search, slopes, error);
    slopes->residual = verify(t);
    return IBSTAB_OK;
}

ibstab_status top_mode_solve(top_mode *t, double alpha, double beta, mode_search search,
                             eigen_slopes *slopes, ibstab_error *error)
{
    t->alpha = alpha;
    t->beta = beta;
    top_mode_mix_in_noise(t, search.noise_share, t->pair.real_part, t->problem->structure.nodes);
    const bool by_value = search.value > 0 && t->traits.symmetric;
    TRY((by_value ? search_by_value : search_by_residual)(t, search, slopes, error));
    if (!(t->pair.re > 0))
        return NO_LIMIT(error, "no force pulls the structure back, so no step is critical");
    slopes->imaginary = fabs(t->pair.im) / t->pair.re;
    split(t, slopes);
    return IBSTAB_OK;
}

ibstab_status top_mode_solve_complex(top_mode *t, double residual, int products,
                                     ibstab_error *error)
{
    arnoldi_problem job = arnoldi_job(t, residual, ARNOLDI_BASIS);
    job.most_imaginary = true;
    job.max_products = products;
    top_mode_mix_in_noise(t, 1, t->pair.real_part, job.nodes);
    return arnoldi_solve(&job, &t->pair, error);
}

double top_mode_quotient(top_mode *t)
{
    apply(t, t->pair.real_part, t->image);
    return inner(t, t->force, t->image) / inner(t, t->force, t->pair.real_part);
}
