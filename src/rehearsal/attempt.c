#include "rehearsal/attempt.h"

#include <stdlib.h>

#include "judge/concentration.h"
#include "rehearsal/watch.h"
#include "spectrum/estimates.h"
#include "structure/wrap.h"

/* A product with M costs under half a step, so a step for each keeps the readings to a third of
   the run. A probe forks the interpreter, which costs far more. */
enum { FEWEST_READINGS = 10, MAX_READINGS = 400, MAX_PROBED_READINGS = 40, SHORTEST_GAP = 8 };

/* A stiffness that has grown by this factor gets a reading at once. */
static const double STIFFENED = 1.2;

/* The fastest flow fills a small part of the box, and a wave crosses that in about so many steps.
 */
static const double ADVECTED_STEPS = 20;

typedef struct {
    const attempt_plan *plan;
    attempt *attempt;
    deck_run run;
    gauge gauge;
    watch watch;
    long next_reading;
    double stiffening;
    double speed, courant, lag; /* the worst since the last reading */
} stage;

/* The estimate is for a flow along a cell's diagonal, so it gets the one with this Courant number.
 */
static ibstab_status record(stage *s, reading critical, ibstab_error *error)
{
    attempt *a = s->attempt;
    moment now = {.time = s->run.time,
                  .critical = critical,
                  .advection = HUGE_VAL,
                  .courant = s->courant,
                  .lag = s->lag};
    const double *h = s->run.problem.grid.width;
    const double diagonal_speed = s->courant / s->run.dt / hypot(1 / h[0], 1 / h[1]);
    if (s->speed > 0)
        now.advection =
            fmin(estimate_advection(&s->run.problem, diagonal_speed, 0, ADVECTED_STEPS),
                 concentration_limit_in_flow(s->plan->deck, critical.concentration, s->speed));
    s->speed = s->courant = s->lag = 0;
    if (now.critical.dt < a->lowest.critical.dt)
        a->lowest = now;
    if (critical.concentration < a->of_concentration.critical.concentration)
        a->of_concentration = now;
    if (now.advection < a->fastest.advection)
        a->fastest = now;
    moment *larger = array_reserve(a->history, &a->capacity, a->moments + 1, sizeof now);
    if (!larger)
        return NO_MEMORY(error);
    a->history = larger;
    a->history[a->moments++] = now;
    return IBSTAB_OK;
}

static bool is_probed(const stage *s)
{
    const bool *calls = s->plan->deck->ib2d.calls;
    return s->run.routines &&
           (calls[ROUTINE_MUSCLES] || calls[ROUTINE_POINT_FORCE] || calls[ROUTINE_FLUID_FORCE]);
}

static ibstab_status take_reading(stage *s, ibstab_error *error)
{
    solver *flow = s->run.solver;
    reading critical;
    TRY(gauge_read(&s->gauge, solver_position(flow), solver_node_velocity(flow),
                   solver_fluid_velocity(flow), &critical, error));
    const double steps = s->plan->end_time / s->run.dt;
    const double even_gap = steps / (is_probed(s) ? MAX_PROBED_READINGS : MAX_READINGS);
    s->next_reading =
        s->run.steps + (long)fmax(fmax(even_gap, SHORTEST_GAP),
                                  fmin((double)s->gauge.products, steps / FEWEST_READINGS));
    s->stiffening = 1;
    return record(s, critical, error);
}

static ibstab_status before_step(stage *s, ibstab_error *error)
{
    const bool is_last = !(s->run.time + s->run.dt < s->plan->end_time);
    TRY(run_update(&s->run, is_last, error));
    if (s->run.changes.jump > s->attempt->jump.jump) {
        s->attempt->jump = s->run.changes;
        s->attempt->jump_time = s->run.time;
    }
    const bool is_sudden = s->run.changes.stiffening >= STIFFENED;
    s->stiffening *= s->run.changes.stiffening;
    const bool is_due =
        s->run.steps >= s->next_reading || is_sudden ||
        (s->stiffening >= STIFFENED && s->run.steps + s->gauge.products / 2 >= s->next_reading);
    return s->plan->follows_limits && (is_due || is_last) ? take_reading(s, error) : IBSTAB_OK;
}

static ibstab_status take_step(stage *s, ibstab_error *error)
{
    TRY(before_step(s, error));
    TRY(run_advance(&s->run, error));
    watch *w = &s->watch;
    watch_step(w);
    attempt *a = s->attempt;
    a->courant = fmax(a->courant, w->courant);
    if (watch_has_blown_up(w)) {
        a->end = ATTEMPT_BLEW_UP;
        return IBSTAB_OK;
    }
    a->lag = fmax(a->lag, w->lag);
    s->speed = fmax(s->speed, w->speed);
    s->courant = fmax(s->courant, w->courant);
    s->lag = fmax(s->lag, w->lag);
    if (s->plan->progress.report)
        s->plan->progress.report(
            s->plan->progress.context,
            &(attempt_status){a->number, a->dt, s->run.time, s->plan->end_time,
                              s->run.routines ? routines_seconds(s->run.routines) : 0});
    return IBSTAB_OK;
}

/* Looks at the calm positions, and at where the next step took them. */
static place find_wrapped(stage *s)
{
    structure *body = &s->gauge.problem.structure;
    for (int half_steps = 0; half_steps <= 2; half_steps++) {
        for (int i = 0; i < body->points; i++)
            body->position[i] =
                ib2d_into_box(body, vec_step(s->watch.calm_position[i], half_steps * s->run.dt / 2,
                                             s->watch.calm_velocity[i]));
        const int wrapped = laws_traits(body).wrapped;
        if (wrapped >= 0)
            return (place){body->elements[wrapped].file, body->elements[wrapped].line};
    }
    return (place){0};
}

/* A routine that fails now has only met the wreck. */
static ibstab_status study_failure(stage *s, ibstab_error *error)
{
    const watch *w = &s->watch;
    onset *found = &s->attempt->onset;
    *found = (onset){.time = w->calm_time,
                     .place = w->trouble,
                     .speed = w->earlier_speed,
                     .critical.dt = HUGE_VAL};
    if (!s->plan->follows_limits)
        return IBSTAB_OK;
    if (run_update(&s->run, true, NULL) != IBSTAB_OK ||
        gauge_read(&s->gauge, w->calm_position, w->calm_velocity, NULL, &found->critical, NULL) !=
            IBSTAB_OK)
        found->critical = (reading){.dt = HUGE_VAL, .concentration = HUGE_VAL};
    found->wrapped = find_wrapped(s);
    return record(s, found->critical, error);
}

static bool is_cancelled(const stage *s)
{
    return s->plan->run.code.is_cancelled && s->plan->run.code.is_cancelled();
}

static ibstab_status perform(stage *s, ibstab_error *error)
{
    const attempt_plan *plan = s->plan;
    attempt *a = s->attempt;
    TRY(run_prepare(&s->run, plan->deck, &plan->deck->level[0].problem, a->dt, &plan->run, error));
    if (plan->follows_limits)
        TRY(gauge_prepare(&s->gauge, plan->deck, &s->run, plan->run.solver.threads, error));
    watch_prepare(&s->watch, &s->run);
    if (s->watch.memory.failed)
        return NO_MEMORY(error);
    while (s->run.time < plan->end_time && a->end == ATTEMPT_FINISHED && !is_cancelled(s)) {
        const ibstab_status status = take_step(s, error);
        if (status == IBSTAB_INVALID && watch_is_failing(&s->watch))
            a->end = ATTEMPT_BLEW_UP; /* and took the routine with it */
        else
            TRY(status);
    }
    if (a->end == ATTEMPT_BLEW_UP)
        return study_failure(s, error);
    if (a->moments > 0)
        TRY(record(s, a->history[a->moments - 1].critical, error));
    return IBSTAB_OK;
}

ibstab_status attempt_make(const attempt_plan *plan, int number, double dt, attempt *a,
                           ibstab_error *error)
{
    *a = (attempt){.number = number,
                   .dt = dt,
                   .of_concentration.critical.concentration = HUGE_VAL,
                   .lowest.critical.dt = HUGE_VAL,
                   .fastest.advection = HUGE_VAL};
    stage s = {.plan = plan, .attempt = a, .stiffening = 1};
    const ibstab_status status = perform(&s, error);
    a->time = s.run.time;
    a->steps = s.run.steps;
    if (is_cancelled(&s))
        a->end = ATTEMPT_CANCELLED;
    pool_release(&s.watch.memory);
    gauge_release(&s.gauge);
    run_release(&s.run);
    return a->end == ATTEMPT_CANCELLED ? IBSTAB_OK : status;
}

void attempt_release(attempt *a)
{
    free(a->history);
    *a = (attempt){0};
}
