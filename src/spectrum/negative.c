#include "spectrum/negative.h"

/* Springs whose sideways push is less than this share of their stiffness are not worth a search. */
static const double SLIGHT_COMPRESSION = 0.01;
static const double RESIDUAL = 0.05;
enum { BASIS = 12, PRODUCTS = 200 };

/* 4 − dt²MK has its top where MK has its bottom, and is not small there if that is 0. */
static void apply_reversed(void *context, const vec *x, vec *y)
{
    top_mode *t = context;
    top_mode_apply(t, x, y);
    for (int i = 0; i < t->problem->structure.nodes; i++)
        y[i] = vec_sub(vec_scale(4, x[i]), y[i]);
}

static const element *hardest_pushing(const top_mode *t)
{
    const structure *body = &t->problem->structure;
    const element *found = NULL;
    double least = 0;
    for (int i = 0; i < body->element_count; i++) {
        const element *e = &body->elements[i];
        const bool can_push =
            e->kind == ELEMENT_SPRING || e->kind == ELEMENT_DAMPED_SPRING || element_is_term(e);
        const double work =
            can_push ? forces_element_work(t->forces, i, t->pair.real_part, NULL) : 0;
        found = work < least ? e : found;
        least = fmin(least, work);
    }
    return found;
}

ibstab_status negative_mode_find(spectrum *s, negative_mode *found, ibstab_error *error)
{
    top_mode *t = &s->top;
    const structure *body = &t->problem->structure;
    *found = (negative_mode){0};

    if (isinf(s->limit.elastic_dt) ||
        (!t->traits.may_push && t->traits.compression < SLIGHT_COMPRESSION))
        return IBSTAB_OK;
    t->dt = SCHEME_BELOW_VISCOUS_LIMIT * s->limit.elastic_dt;
    t->alpha = scheme_stiffness_factor(&t->problem->scheme) * square(t->dt);
    t->beta = t->viscous_time = 0;
    arnoldi_problem job = top_mode_arnoldi_job(t, RESIDUAL, BASIS);
    job.apply = apply_reversed;
    job.max_products = PRODUCTS;
    top_mode_mix_in_noise(t, 1, t->pair.real_part, body->nodes);
    const ibstab_status status = arnoldi_solve(&job, &t->pair, error);
    if (status == IBSTAB_OK && t->pair.re > 4)
        *found = (negative_mode){t->pair.re / 4 - 1, hardest_pushing(t)};
    return status == IBSTAB_NOT_CONVERGED ? IBSTAB_OK : status;
}
