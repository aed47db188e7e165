#include "spectrum/top_mode.h"

#include <string.h>

#include "spectrum/lanczos.h"

enum { MAX_PRODUCTS = 20000 };

/* ARPACK's own estimate of the residual may be off by this factor before we distrust it. */
static const double RESIDUAL_SLACK = 10;

/* At a residual below this, a symmetric problem's eigenvalue has twice as many right digits. */
static const double ISOLATING_RESIDUAL = 2e-5;

ibstab_status top_mode_prepare(top_mode *t, const problem *p, int threads, ibstab_error *error)
{
    *t = (top_mode){.problem = p, .max_products = MAX_PRODUCTS};
    vec **arrays[] = {&t->pair.real_part,
                      &t->pair.imaginary_part,
                      &t->stretch,
                      &t->speed,
                      &t->force,
                      &t->image,
                      &t->slip};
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
    if (t->viscous_time > 0)
        mobility_estimate(&t->mobility, force, t->viscous_time, x);
    else
        mobility_apply(&t->mobility, force, t->dt, x);
    t->products++;
    if (t->progress.report)
        t->progress.report(t->progress.context, t->products);
}

/* It leaves t->force = (αK + βD)x. */
void top_mode_apply(void *context, const vec *x, vec *y)
{
    top_mode *t = context;
    apply_stiffness(t, x, t->force);
    apply_mobility(t, t->force, y);
}

static bool has_slipping_mesh(const top_mode *t)
{
    return t->problem->mesh && t->problem->mesh->slip && t->beta > 0 && t->viscous_time == 0;
}

/* A mesh that slips at S·F has the eigenvalue −1 where K·(αM + 4(α/dt)·S) + D·(βM + 4S) has the
   eigenvalue 4. That operator acts on a force. It leaves M·F in t->image and S·F in t->slip. */
static void apply_with_slip(void *context, const vec *force, vec *result)
{
    top_mode *t = context;
    const mesh_coupling *mesh = t->problem->mesh;
    apply_mobility(t, force, t->image);
    mesh->slip(mesh->context, force, t->slip);
    for (int i = 0; i < t->problem->structure.nodes; i++) {
        t->stretch[i] = vec_scale(-t->alpha, vec_step(t->image[i], 8 / t->beta, t->slip[i]));
        t->speed[i] = vec_step(vec_scale(-t->beta, t->image[i]), -4, t->slip[i]);
    }
    forces_linear(t->forces, t->stretch, t->speed, result);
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
        top_mode_apply(t, t->image, t->pair.imaginary_part);
        const double largest = largest_entry((double *)t->pair.imaginary_part,
                                             (size_t)t->problem->structure.nodes * MAX_DIM);
        *(damping ? viscous : elastic) = largest * sqrt(t->problem->structure.nodes);
    }
}

/* |Ax − re·x + im·other|² */
static double squared_misfit(const top_mode *t, const vec *image, const vec *x, double im,
                             const vec *other)
{
    double sum = 0;
    for (int i = 0; i < t->problem->structure.nodes; i++) {
        const vec r = vec_step(vec_step(image[i], -t->pair.re, x[i]), im, other[i]);
        sum += vec_dot(r, r);
    }
    return sum;
}

/* Measures the residual afresh, and sets t->work. */
static double verify(top_mode *t)
{
    const eigenpair *pair = &t->pair;
    const vec *const part[] = {pair->real_part, pair->imaginary_part};
    const bool slips = has_slipping_mesh(t);
    double misfit = 0;
    t->work = 0;
    for (int k = pair->im != 0; k >= 0; k--) {
        vec *image = slips ? t->force : t->image;
        (slips ? apply_with_slip : top_mode_apply)(t, part[k], image);
        misfit += squared_misfit(t, image, part[k], k ? -pair->im : pair->im, part[!k]);
        t->work += inner(t, t->force, t->image);
    }
    return sqrt(misfit / (inner(t, part[0], part[0]) + inner(t, part[1], part[1]))) /
           hypot(pair->re, pair->im);
}

/* Where K, D and M are symmetric, y = (αK + βD)x is the left eigenvector, and the quotient y·Ax/y·x
   has twice as many right digits as the residual. Call this just after `verify`. */
static double rayleigh_quotient(const top_mode *t)
{
    const double energy = inner(t, t->force, t->pair.real_part);
    return energy > 0 ? t->work / energy : t->pair.re;
}

/* x·(αK + βD)y */
static double work_against(top_mode *t, const vec *x, double alpha, double beta, const vec *y)
{
    top_mode_stiffness(t, alpha, beta, y, t->force);
    return inner(t, t->force, x);
}

/* Splits λ in the ratio of the mode's work against αK and against βD. That gives the derivatives
   exactly if both are symmetric, and otherwise well enough to iterate with. */
static void split(top_mode *t, eigen_slopes *slopes)
{
    const vec *x = t->pair.real_part;
    double viscous_share = 0;
    if (t->traits.damped && t->beta > 0) {
        const double whole = inner(t, t->force, x);
        viscous_share = fmin(1, fmax(0, work_against(t, x, 0, t->beta, x) / whole));
    }
    slopes->elastic = t->alpha > 0 ? (1 - viscous_share) * t->pair.re / t->alpha : 0;
    slopes->viscous = t->beta > 0 ? viscous_share * t->pair.re / t->beta : 0;
}

/* The same for the four terms of a slipping mesh. Its mode then becomes the displacement. */
static void split_with_slip(top_mode *t, eigen_slopes *slopes)
{
    const int nodes = t->problem->structure.nodes;
    vec *x = t->pair.real_part;
    for (int i = 0; i < nodes; i++)
        x[i] = vec_step(t->image[i], 8 / t->beta, t->slip[i]);
    vecs_normalise(x, nodes);
    const double part[] = {fabs(work_against(t, x, t->alpha, 0, t->image)),
                           fabs(work_against(t, x, 0, t->beta, t->image)),
                           fabs(work_against(t, x, 8 * t->alpha / t->beta, 0, t->slip)),
                           fabs(work_against(t, x, 0, 4, t->slip))};
    const double scale = t->pair.re / (part[0] + part[1] + part[2] + part[3]);
    slopes->elastic = t->alpha > 0 ? scale * part[0] / t->alpha : 0;
    slopes->viscous = scale * part[1] / t->beta;
    slopes->elastic_slip = scale * part[2];
    slopes->viscous_slip = scale * part[3];
    memset(t->pair.imaginary_part, 0, (size_t)nodes * sizeof(vec));
    top_mode_apply(t, x, t->image);
    t->work = inner(t, t->force, t->image);
}

arnoldi_problem top_mode_arnoldi_job(top_mode *t, double residual, int basis)
{
    return (arnoldi_problem){.apply = top_mode_apply,
                             .context = t,
                             .nodes = t->problem->structure.nodes,
                             .dim = t->problem->structure.dim,
                             .tolerance = residual,
                             .basis = basis,
                             .max_products = t->max_products,
                             .is_foreign = t->problem->structure.outside.is_foreign};
}

static ibstab_status search_by_arnoldi(top_mode *t, mode_search search, eigen_slopes *slopes,
                                       ibstab_error *error)
{
    const double residual = fmax(search.residual, t->problem->structure.outside.noise);
    arnoldi_problem job = top_mode_arnoldi_job(t, residual, search.basis);
    job.apply = has_slipping_mesh(t) ? apply_with_slip : top_mode_apply;
    TRY(arnoldi_solve(&job, &t->pair, error));
    slopes->residual = verify(t);
    if (t->pair.re > 0 && !(slopes->residual <= RESIDUAL_SLACK * residual))
        return FAIL(error, IBSTAB_NOT_CONVERGED,
                    "the top eigenvalue has a residual of %.2g, so there is no answer",
                    slopes->residual);
    if (t->traits.symmetric)
        t->pair.re = rayleigh_quotient(t);
    /* A plan with a loose residual has not looked for rivals within that distance. */
    if (residual > ISOLATING_RESIDUAL)
        slopes->error = fmax(slopes->residual, residual);
    else
        slopes->error = t->traits.symmetric ? square(slopes->residual) : slopes->residual;
    return IBSTAB_OK;
}

/* The recurrence knows what the mode's quotient should be: its own value, times 1 + residual². An
   operator that has changed on the way, or that is not symmetric after all, gives another. */
static ibstab_status search_by_lanczos(top_mode *t, mode_search search, eigen_slopes *slopes,
                                       ibstab_error *error)
{
    const structure *s = &t->problem->structure;
    const lanczos_problem job = {.stiffness = apply_stiffness,
                                 .mobility = apply_mobility,
                                 .context = t,
                                 .nodes = s->nodes,
                                 .noise_variance = square(search.noise_share) / s->nodes / s->dim,
                                 .plan = search};
    lanczos_result found;
    TRY(lanczos_solve(&job, &t->pair, &found, error));
    if (isinf(found.error) && t->pair.re > 0)
        return search_by_arnoldi(t, search, slopes, error);
    slopes->residual = verify(t);
    slopes->error = found.error;
    const double quotient = rayleigh_quotient(t);
    const double misfit = fabs(quotient / (t->pair.re * (1 + square(found.residual))) - 1);
    if (t->pair.re > 0 && !(misfit <= search.value_error + RESIDUAL_SLACK * s->outside.noise))
        return FAIL(error, IBSTAB_NOT_CONVERGED,
                    "a final check differs from the top eigenvalue by %.2g of it, so there is no "
                    "answer; the forces may have changed during the search",
                    misfit);
    t->pair.re = fmin(quotient, t->pair.re * (1 + found.error));
    return IBSTAB_OK;
}

ibstab_status top_mode_solve(top_mode *t, double alpha, double beta, mode_search search,
                             eigen_slopes *slopes, ibstab_error *error)
{
    t->alpha = alpha;
    t->beta = beta;
    top_mode_mix_in_noise(t, search.noise_share, t->pair.real_part, t->problem->structure.nodes);
    *slopes = (eigen_slopes){0};
    TRY((search.method == METHOD_LANCZOS ? search_by_lanczos : search_by_arnoldi)(t, search, slopes,
                                                                                  error));
    if (!(t->pair.re > 0))
        return NO_LIMIT(error, "no force pulls the structure back, so no step is critical");
    slopes->imaginary = fabs(t->pair.im) / t->pair.re;
    (has_slipping_mesh(t) ? split_with_slip : split)(t, slopes);
    return IBSTAB_OK;
}

ibstab_status top_mode_solve_complex(top_mode *t, double residual, int products,
                                     ibstab_error *error)
{
    arnoldi_problem job = top_mode_arnoldi_job(t, residual, ARNOLDI_BASIS);
    job.most_imaginary = true;
    job.max_products = products;
    top_mode_mix_in_noise(t, 1, t->pair.real_part, job.nodes);
    return arnoldi_solve(&job, &t->pair, error);
}

double top_mode_response(top_mode *t)
{
    double work = 0;
    for (int k = t->pair.im != 0; k >= 0; k--) {
        top_mode_apply(t, k ? t->pair.imaginary_part : t->pair.real_part, t->image);
        work += inner(t, t->force, t->image);
    }
    return work / t->work;
}
