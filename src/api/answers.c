/* Asking a structure's handle for its critical step, and about that answer. */
#include "api/handle.h"
#include "spectrum/blame.h"
#include "spectrum/estimates.h"
#include "spectrum/negative.h"

/* A complex pair counts if it grows at this share of the critical step. */
static const double USUAL_SAFETY = 0.8;

static double mode_energy(spectrum *theory)
{
    top_mode *t = &theory->top;
    top_mode_stiffness(t, t->alpha, t->beta, theory->mode, t->force);
    return vecs_dot(t->force, theory->mode, t->problem->structure.nodes);
}

/* The stiffer side of a kink is between the mean of both sides and the bound that was used. */
static double error_from_kinks(ibstab_structure *handle)
{
    callbacks *c = &handle->callbacks;
    if (!c->has_kinks)
        return 0;
    const double bound = mode_energy(&handle->spectrum);
    c->has_kinks = false;
    const double mean = mode_energy(&handle->spectrum);
    c->has_kinks = true;
    return mean > 0 ? fmax(0, sqrt(bound / mean) - 1) : 1;
}

static ibstab_status search(ibstab_structure *handle, double *kink_error, ibstab_error *error)
{
    problem_set_coincidence(&handle->problem);
    TRY(callbacks_attach(&handle->callbacks, &handle->problem, error));
    if (!handle->prepared)
        TRY(spectrum_prepare(
            &handle->spectrum, &handle->problem,
            (spectrum_options){.accuracy.residual = handle->tolerance, .threads = handle->threads},
            error));
    const ibstab_status status = spectrum_solve(&handle->spectrum, error);
    *kink_error = status == IBSTAB_OK ? error_from_kinks(handle) : 0;
    TRY(callbacks_status(&handle->callbacks, error));
    return status;
}

static ibstab_status end_question(ibstab_structure *handle, ibstab_status status,
                                  ibstab_error *error)
{
    handle->is_busy = false;
    if (status != IBSTAB_OK)
        handle_forget(handle);
    if (!handle->is_doomed)
        return status;
    ibstab_structure_destroy(handle);
    return FAIL(error, IBSTAB_CALLBACK_FAILED, "a callback has destroyed the handle");
}

ibstab_status ibstab_structure_solve(ibstab_structure *handle, double *dt, double *relative_error,
                                     ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    REQUIRE(dt);
    handle->is_busy = true;
    double kink_error = 0;
    TRY(end_question(handle, search(handle, &kink_error, error), error));
    handle->prepared = handle->answered = true;
    const spectrum_limit *limit = &handle->spectrum.limit;
    *dt = limit->dt;
    if (relative_error)
        *relative_error =
            spectrum_error(limit) + kink_error + handle->problem.structure.outside.noise;
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_critical_step(ibstab_structure *handle, double *dt,
                                             ibstab_error *error)
{
    const ibstab_status status = ibstab_structure_solve(handle, dt, NULL, error);
    if (status != IBSTAB_NO_LIMIT)
        return status;
    if (error)
        error->status = IBSTAB_INVALID;
    return IBSTAB_INVALID;
}

ibstab_status ibstab_structure_explain(ibstab_structure *handle, double *residual, int *point,
                                       double *mode, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    if (!handle->answered)
        return INVALID(error, "there is no answer to explain; call ibstab_structure_solve first");
    const structure *s = &handle->problem.structure;
    if (residual)
        *residual = handle->spectrum.limit.residual;
    if (point) {
        handle->is_busy = true;
        *point = blame_find(&handle->spectrum).point;
        TRY(end_question(handle, callbacks_status(&handle->callbacks, error), error));
    }
    for (int i = 0; mode && i < s->dim * s->points; i++)
        mode[i] = handle->spectrum.mode[i / s->dim].at[i % s->dim];
    return IBSTAB_OK;
}

static ibstab_status find_doubts(ibstab_structure *handle, int *doubts, ibstab_error *error)
{
    spectrum *theory = &handle->spectrum;
    negative_mode pushing = {0};
    double rate = 0;
    ibstab_status status = negative_mode_find(theory, &pushing, error);
    if (status == IBSTAB_OK)
        status = estimate_flutter(theory, USUAL_SAFETY * theory->limit.dt, &rate, error);
    TRY(callbacks_status(&handle->callbacks, error));
    *doubts = (pushing.ratio >= NEGATIVE_DOUBTFUL_RATIO ? IBSTAB_DOUBT_NEGATIVE : 0) |
              (rate * ESTIMATE_STEPS > log(ESTIMATE_GAIN) ? IBSTAB_DOUBT_COMPLEX : 0) |
              (handle->callbacks.has_kinks ? IBSTAB_DOUBT_KINK : 0) |
              (scheme_force_lag(&handle->problem.scheme) > 0 ? IBSTAB_DOUBT_START : 0);
    return status;
}

ibstab_status ibstab_structure_doubts(ibstab_structure *handle, int *doubts, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    REQUIRE(doubts);
    if (!handle->answered)
        return INVALID(error, "there is no answer to doubt; call ibstab_structure_solve first");
    handle->is_busy = true;
    return end_question(handle, find_doubts(handle, doubts, error), error);
}
