#include "rehearsal/rehearsal.h"

#include "base/decimal.h"
#include "deck/notes.h"
#include "spectrum/estimates.h"

enum { DIGITS = 3, MAX_RUNS = 14 };
static const double MAX_STEPS = 1e9;
static const double FEWEST_STEPS = 50; /* of the first run, if nothing limits its step */

/* A step aims this far within the margin, so that a limit that dips a little costs no second run.
 */
static const double FIRST_AIM = 0.9;
static const double LATER_AIM = 0.95;

/* A run that keeps the margin is repeated if the step could be this many times longer. */
static const double WORTH_REPEATING = 1.4;

/* Failures are at the same time if within this share of it, and the step is not their cause once
   they span this factor in it. A steep motion that a shorter step does survive can span 8. */
static const double SAME_TIME = 0.1;
static const double HOPELESS_SPAN = 15;

/* The start survives from 1 to 3 times its estimate. It is tried downward from above that, until
   the skipped steps are over and what they stirred up has had time to show. */
static const double HIGHEST_START = 3.2;
static const double START_RUNG = 0.75;
static const double START_AFTERMATH = 1.25;
static const double START_EXTRA_STEPS = 30;

typedef struct {
    const rehearsal_options *options;
    attempt_plan plan;
    rehearsal *result;
    double start_bound; /* from the skipped half step */
    double failed_time; /* when the run at result->first_fault_dt did */
} search;

static ibstab_status admit(deck *d, const rehearsal_options *options, ibstab_error *error)
{
    if (!d->simulator.can_be_rehearsed)
        return INVALID(error,
                       "%s: only IB2d decks can be rehearsed; for the limit along this run, give "
                       "its frames to "
                       "'ibstab-predict deck --positions'",
                       d->input);
    if (d->unsupported_flags.count)
        return INVALID(error, "%s: a rehearsal cannot include %s", d->input,
                       deck_join(d, &d->unsupported_flags, ", "));
    if (deck_has_routines(d) && !options->runs_code)
        return INVALID(error,
                       "%s calls routines of its own, for %s; give --run-code if you trust them",
                       d->input, deck_join(d, &d->left_out, ", "));
    if (options->end_time == 0 && d->duration == 0)
        return INVALID(error, "%s has no positive Tfinal; give --end-time", d->input);
    return IBSTAB_OK;
}

/* Replaces the run to report. */
static ibstab_status try_step(search *s, const attempt_plan *plan, double dt, ibstab_error *error)
{
    if (!(plan->end_time / dt <= MAX_STEPS))
        return INVALID(
            error,
            "%s: a step of %.3g makes %.3g steps, and a run may have %g; give a shorter --end-time",
            plan->deck->input, dt, plan->end_time / dt, MAX_STEPS);
    attempt_release(&s->result->run);
    return attempt_make(plan, ++s->result->runs, dt, &s->result->run, error);
}

/* One step, for the limit with the routines' part in it. */
static ibstab_status find_first_limit(search *s, double *limit, ibstab_error *error)
{
    attempt_plan plan = s->plan;
    plan.end_time = plan.deck->dt;
    TRY(try_step(s, &plan, plan.deck->dt, error));
    const attempt *a = &s->result->run;
    *limit = a->moments ? a->history[0].critical.dt : HUGE_VAL;
    s->result->runs = 0;
    return IBSTAB_OK;
}

static ibstab_status estimate_start(const search *s, double *dt, ibstab_error *error)
{
    const deck *d = s->plan.deck;
    const spectrum_options rough = {.accuracy.step_error = 0.02, .threads = s->options->threads};
    problem elastic = d->level[0].problem;
    elastic.drag = NULL;
    spectrum theory;
    ibstab_status status = spectrum_prepare(&theory, &elastic, rough, error);
    if (status == IBSTAB_OK)
        status = spectrum_solve(&theory, error);
    if (status == IBSTAB_OK)
        status = estimate_stale_start(&theory,
                                      fmin(d->simulator.skipped_half_steps,
                                           1 + s->plan.end_time / theory.limit.dt * HIGHEST_START),
                                      dt, error);
    spectrum_release(&theory);
    *dt = status == IBSTAB_OK ? *dt : HUGE_VAL;
    return status == IBSTAB_NO_MEMORY ? status : IBSTAB_OK;
}

/* Short runs find a step that survives the skipped half steps. What grows there may grow from
   round-off, which differs in IB2d, so the margin applies to that step too. */
static ibstab_status bound_by_start(search *s, double wanted, ibstab_error *error)
{
    const double skipped = s->plan.deck->simulator.skipped_half_steps;
    double estimate = HUGE_VAL;
    if (skipped > 0)
        TRY(estimate_start(s, &estimate, error));
    const double unbound = wanted / s->options->safety;
    attempt_plan plan = s->plan;
    plan.follows_limits = false;
    double dt = fmin(unbound, HIGHEST_START * estimate);
    while (dt > estimate) {
        plan.end_time =
            fmin(s->plan.end_time, dt * (START_AFTERMATH * skipped + START_EXTRA_STEPS));
        TRY(try_step(s, &plan, dt, error));
        if (s->result->run.end != ATTEMPT_BLEW_UP)
            break;
        dt *= START_RUNG;
    }
    s->start_bound = dt < unbound ? s->options->safety * dt : HUGE_VAL;
    return IBSTAB_OK;
}

static fault_kind diagnose(const attempt *a)
{
    if (a->jump.jump > REHEARSAL_JUMP_CELLS && a->jump_time >= (1 - SAME_TIME) * a->onset.time)
        return FAULT_JUMP;
    return a->onset.wrapped.path ? FAULT_WRAP : FAULT_UNRESOLVED;
}

/* The step to try after a run that blew up, or 0 if none will help. */
static double after_failure(search *s)
{
    rehearsal *r = s->result;
    const attempt *a = &r->run;
    const double allowed = LATER_AIM * s->options->safety * a->onset.critical.dt;
    const double slack = SAME_TIME * a->time + 2 * r->first_fault_dt;
    r->failed_dt = a->dt;
    if (allowed < a->dt || fabs(a->time - s->failed_time) > slack) {
        r->first_fault_dt = a->dt;
        s->failed_time = a->time;
    }
    /* Halving allows for a limit that goes on falling after the failure. */
    const bool has_stopped_falling =
        a->onset.critical.dt < a->dt && a->onset.critical.dt > a->lowest.critical.dt;
    if (r->first_fault_dt < HOPELESS_SPAN * a->dt)
        return has_stopped_falling ? allowed : fmin(a->dt / 2, allowed);
    r->fault = diagnose(a);
    return 0;
}

static bool keeps_margin(const search *s, const attempt *a)
{
    return a->end == ATTEMPT_FINISHED && a->dt <= s->options->safety * attempt_least_limit(a);
}

/* Readings from a run with too long a step can be too low. So a run that has kept the margin by
   far is tried again, once, with a longer step. */
static ibstab_status try_longer(search *s, double ceiling, ibstab_error *error)
{
    rehearsal *r = s->result;
    const double allowed = LATER_AIM * s->options->safety * attempt_least_limit(&r->run);
    const double dt = fmin(fmin(allowed, s->start_bound), START_RUNG * fmin(ceiling, r->failed_dt));
    if (!isfinite(ceiling) || dt < WORTH_REPEATING * r->run.dt)
        return IBSTAB_OK;
    attempt kept = r->run;
    r->run = (attempt){0};
    const ibstab_status status = try_step(s, &s->plan, decimal_round_down(dt, DIGITS), error);
    if (status == IBSTAB_OK && keeps_margin(s, &r->run)) {
        attempt_release(&kept);
    } else {
        r->failed_dt = r->run.end == ATTEMPT_BLEW_UP ? r->run.dt : r->failed_dt;
        attempt_release(&r->run);
        r->run = kept;
    }
    return status;
}

static ibstab_status find_step(search *s, ibstab_error *error)
{
    const attempt *a = &s->result->run;
    double limit = HUGE_VAL;
    TRY(find_first_limit(s, &limit, error));
    double dt =
        isfinite(limit) ? FIRST_AIM * s->options->safety * limit : s->plan.end_time / FEWEST_STEPS;
    if (a->end != ATTEMPT_CANCELLED)
        TRY(bound_by_start(s, dt, error));
    dt = fmin(dt, s->start_bound);
    double previous = HUGE_VAL;
    for (int run = 0; run < MAX_RUNS && dt > 0 && a->end != ATTEMPT_CANCELLED; run++) {
        TRY(try_step(s, &s->plan, decimal_round_down(dt, DIGITS), error));
        if (keeps_margin(s, a))
            return try_longer(s, previous, error);
        previous = a->dt;
        dt = a->end == ATTEMPT_BLEW_UP ? after_failure(s)
                                       : LATER_AIM * s->options->safety * attempt_least_limit(a);
    }
    return IBSTAB_OK;
}

/* The concentration is not simulated, but beyond its limit it certainly blows up. */
static ibstab_status judge_step(search *s, ibstab_error *error)
{
    attempt *a = &s->result->run;
    TRY(try_step(s, &s->plan, s->options->dt, error));
    if (a->end == ATTEMPT_FINISHED && a->dt >= a->of_concentration.critical.concentration) {
        a->end = ATTEMPT_BLEW_UP;
        a->time = a->of_concentration.time;
        s->result->is_concentration = true;
    }
    return IBSTAB_OK;
}

static limit_kind find_limiter(const search *s)
{
    const attempt *a = &s->result->run;
    const double started =
        a->dt * (START_AFTERMATH * s->plan.deck->simulator.skipped_half_steps + START_EXTRA_STEPS);
    const bool failed_at_start =
        a->end == ATTEMPT_BLEW_UP && s->plan.deck->simulator.skipped_half_steps > 0 &&
        a->time <= started && a->history && a->dt < a->history[0].critical.dt;
    if (failed_at_start || s->start_bound < s->options->safety * attempt_least_limit(a))
        return s->result->fault ? a->lowest.critical.kind : LIMIT_START;
    const bool is_beyond = a->end == ATTEMPT_BLEW_UP && a->dt >= a->lowest.critical.dt;
    const double share = a->lowest.critical.kind == LIMIT_DIFFUSION
                             ? 0.5
                             : 1; /* the advective limit then includes that one */
    return a->fastest.advection < share * a->lowest.critical.dt && !is_beyond
               ? LIMIT_ADVECTION
               : a->lowest.critical.kind;
}

/* Sets *finished to dt if a run with another IB2d finishes at it, with the margin if the plan
   follows the limits. Such a run does not count, and one that fails for any reason just proves
   nothing. */
static void try_other_ib2d(const search *s, const attempt_plan *plan, double dt, double *finished)
{
    attempt a;
    const bool is_done = attempt_make(plan, s->result->runs + 1, dt, &a, NULL) == IBSTAB_OK;
    *finished = is_done && keeps_margin(s, &a) ? dt : 0;
    attempt_release(&a);
}

static ibstab_status ask_what_if(const search *s, ibstab_error *error)
{
    rehearsal *r = s->result;
    const attempt *a = &r->run;
    const double failed = r->fault                    ? r->first_fault_dt
                          : a->end == ATTEMPT_BLEW_UP ? a->dt
                                                      : r->failed_dt;
    const bool is_explained = r->is_concentration || r->limited_by == LIMIT_START ||
                              (!r->fault && failed >= (a->history ? a->history[0].critical.dt : 0));
    if (s->plan.run.solver.advection == ADVECTION_IB2D_NEW && isfinite(failed) && !is_explained) {
        attempt_plan old = s->plan;
        old.run.solver.advection = ADVECTION_IB2D_OLD;
        old.follows_limits = false;
        try_other_ib2d(s, &old, failed, &r->old_advection_dt);
    }
    if (r->limited_by == LIMIT_START) {
        attempt_plan repaired = s->plan;
        repaired.run.solver.skipped_half_steps = 0;
        const double hoped = a->end == ATTEMPT_BLEW_UP
                                 ? a->dt
                                 : FIRST_AIM * s->options->safety * attempt_least_limit(a);
        if (isfinite(hoped) && hoped >= a->dt)
            try_other_ib2d(s, &repaired, decimal_round_down(hoped, DIGITS), &r->repaired_dt);
    }
    if (a->end != ATTEMPT_FINISHED || a->dt == s->plan.deck->dt || !deck_has_routines(s->plan.deck))
        return IBSTAB_OK;
    const ibstab_status status = routines_examine(s->plan.deck, a->dt, r->end_time,
                                                  &s->options->code, &r->sensitivity, error);
    return status == IBSTAB_NO_MEMORY ? status : IBSTAB_OK;
}

ibstab_status rehearsal_make(deck *d, const rehearsal_options *options, rehearsal *r,
                             ibstab_error *error)
{
    *r = (rehearsal){.suggested = HUGE_VAL,
                     .failed_dt = HUGE_VAL,
                     .sensitivity = {ROUTINES, ROUTINES, HUGE_VAL},
                     .end_time = options->end_time > 0 ? options->end_time : d->duration};
    TRY(admit(d, options, error));
    const solver_options scheme = {.physics = PHYSICS_FULL,
                                   .threads = options->threads,
                                   .advection = d->simulator.advection,
                                   .skipped_half_steps = (long)d->simulator.skipped_half_steps};
    search s = {.options = options,
                .plan = {.deck = d,
                         .run = {scheme, options->runs_code, options->code},
                         .end_time = r->end_time,
                         .follows_limits = true,
                         .progress = options->progress},
                .result = r,
                .start_bound = HUGE_VAL,
                .failed_time = -HUGE_VAL};
    TRY((options->dt > 0 ? judge_step : find_step)(&s, error));
    if (keeps_margin(&s, &r->run))
        r->suggested = r->run.dt;
    r->limited_by = find_limiter(&s);
    if (r->run.end != ATTEMPT_CANCELLED)
        TRY(ask_what_if(&s, error));
    rehearsal_conclude(d, options, r);
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void rehearsal_release(rehearsal *r)
{
    attempt_release(&r->run);
}
