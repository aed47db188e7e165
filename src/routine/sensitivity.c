/* Two interpreters are taken through the same moments of the run.

   At each, three calls across one step show how far the results are from a straight line. Then one
   interpreter takes two steps of the deck's length, and the other one step that is twice as long. A
   routine that adds dt times a rate to its table ends in the same place either way, as does one
   that looks only at the time. One that counts its calls, or divides the time by dt, does not. */
#include <string.h>

#include "routine/parts.h"

enum { MOMENTS = 16, FEWEST_BENT_MOMENTS = 3 };

/* These are shares of the whole change that a result makes during the run. A sine wave is this far
   from its chords at about fifteen steps in a period. */
static const double STEP_DEPENDENCE = 0.05;
static const double BEND = 0.01;
static const double ROUND_OFF = 1e-9; /* of the result's size */

static const double GOLDEN = 0.6180339887; /* which no period falls in with */

/* One column of a table, or a force; of which there are several copies. */
typedef enum { AT_START, BEFORE, BETWEEN, LATEST, OF_LONG_STEP, COPIES } copy_kind;

typedef struct {
    routine_kind routine;
    int column;
    size_t count;
    double *copy[COPIES];
    double size, change, dependence, bend[MOMENTS];
} series;

typedef struct {
    pool memory;
    problem problem[2];
    routines *session[2];
    double *rest; /* a fluid at rest */
    series series[TABLES * TABLE_MAX_VALUES + 2];
    int count;
} examiner;

static void add_series(examiner *x, routine_kind routine, int column, size_t count)
{
    series *s = &x->series[x->count++];
    *s = (series){.routine = routine, .column = column, .count = count};
    for (copy_kind copy = 0; copy < COPIES; copy++)
        s->copy[copy] = POOL_ARRAY(&x->memory, double, count);
}

static ibstab_status prepare(examiner *x, deck *d, const routine_options *options,
                             ibstab_error *error)
{
    for (int i = 0; i < 2; i++) {
        x->problem[i] = d->level[0].problem;
        structure *body = &x->problem[i].structure;
        body->elements =
            pool_copy(&x->memory, body->elements, (size_t)body->element_count, sizeof(element));
        TRY(body->elements
                ? routines_create(d, &x->problem[i], d->dt, options, &x->session[i], error)
                : NO_MEMORY(error));
    }
    const routines *r = x->session[0];
    for (routine_kind t = 0; t < (routine_kind)TABLES; t++)
        for (int column = 0; routines_calls(r, t) && column < tables_values_in_row(t); column++)
            add_series(x, t, column, (size_t)r->table[t].count);
    if (routines_calls(r, ROUTINE_MUSCLES) || routines_calls(r, ROUTINE_POINT_FORCE))
        add_series(x, routines_calls(r, ROUTINE_MUSCLES) ? ROUTINE_MUSCLES : ROUTINE_POINT_FORCE, 0,
                   (size_t)r->problem->structure.nodes * MAX_DIM);
    if (routines_calls(r, ROUTINE_FLUID_FORCE)) {
        add_series(x, ROUTINE_FLUID_FORCE, 0, grid_field_size(&r->problem->grid));
        x->rest = POOL_ARRAY(&x->memory, double, grid_field_size(&r->problem->grid));
    }
    return x->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

/* Calls all of one interpreter's routines, and keeps their results unless `copy` is COPIES. */
static void call(examiner *x, int session, double dt, double time, copy_kind copy)
{
    routines *r = x->session[session];
    const vec *position = r->problem->structure.position;
    const solver_hooks hooks = routines_hooks(r);
    r->dt = dt;
    routines_update(r, time, true, position);
    const vec *on_points = hooks.point_force(r, position, position);
    const double *on_fluid = hooks.fluid_force(r, x->rest);
    for (series *s = x->series; copy < COPIES && s < x->series + x->count; s++) {
        if (s->routine >= (routine_kind)TABLES)
            memcpy(s->copy[copy],
                   s->routine == ROUTINE_FLUID_FORCE ? on_fluid : (const double *)on_points,
                   s->count * sizeof(double));
        for (size_t i = 0; s->routine < (routine_kind)TABLES && i < s->count; i++)
            s->copy[copy][i] = *tables_value(&r->table[s->routine].first[i], s->column);
    }
}

static void call_both(examiner *x, double dt, double time, copy_kind copy)
{
    call(x, 1, dt, time, COPIES);
    call(x, 0, dt, time, copy);
}

static void measure_bend(series *s, int moment)
{
    for (size_t i = 0; i < s->count; i++) {
        const double chord = (1 - GOLDEN) * s->copy[BEFORE][i] + GOLDEN * s->copy[LATEST][i];
        s->bend[moment] = fmax(s->bend[moment], fabs(s->copy[BETWEEN][i] - chord));
    }
}

static void measure_dependence(series *s)
{
    for (size_t i = 0; i < s->count; i++) {
        s->size = fmax(s->size, fabs(s->copy[LATEST][i]));
        s->change = fmax(s->change, fabs(s->copy[LATEST][i] - s->copy[AT_START][i]));
        s->dependence = fmax(s->dependence, fabs(s->copy[OF_LONG_STEP][i] - s->copy[LATEST][i]));
    }
}

/* Returns false once a routine has failed, as one may that expects every step in turn. */
static bool visit_moment(examiner *x, int moment, double time, double dt, double own_dt)
{
    call_both(x, own_dt, time - dt, BEFORE);
    call_both(x, own_dt, time - (1 - GOLDEN) * dt, BETWEEN);
    call_both(x, own_dt, time, LATEST);
    for (series *s = x->series; s < x->series + x->count; s++)
        measure_bend(s, moment);
    call(x, 0, own_dt, time + own_dt, COPIES);
    call(x, 0, own_dt, time + 2 * own_dt, LATEST);
    call(x, 1, 2 * own_dt, time + 2 * own_dt, OF_LONG_STEP);
    if (routines_status(x->session[0], NULL) != IBSTAB_OK ||
        routines_status(x->session[1], NULL) != IBSTAB_OK)
        return false;
    for (series *s = x->series; s < x->series + x->count; s++)
        measure_dependence(s);
    return true;
}

/* One or two bent moments may have met a switch from one phase to the next. The bend goes as dt².
 */
static void conclude(const series *s, double dt, routine_sensitivity *found)
{
    const double noise = ROUND_OFF * s->size;
    int bent = 0;
    double most = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        bent += s->bend[moment] > BEND * s->change + noise;
        most = fmax(most, s->bend[moment]);
    }
    if (s->dependence > STEP_DEPENDENCE * s->change + noise)
        found->counts_steps = s->routine;
    if (bent >= FEWEST_BENT_MOMENTS) {
        found->too_fast = s->routine;
        found->following_dt =
            fmin(found->following_dt, dt * sqrt(BEND * fmax(s->change, most) / most));
    }
}

ibstab_status routines_examine(deck *d, double dt, double end_time, const routine_options *options,
                               routine_sensitivity *found, ibstab_error *error)
{
    *found = (routine_sensitivity){ROUTINES, ROUTINES, HUGE_VAL};
    examiner x = {0};
    const ibstab_status status = prepare(&x, d, options, error);
    const double needed = dt + 4 * d->dt; /* for one moment */
    const int moments = (int)fmin(MOMENTS, end_time / needed);
    bool is_working = status == IBSTAB_OK;
    if (is_working)
        call_both(&x, d->dt, 0, AT_START);
    for (int i = 0; is_working && i < moments; i++) {
        const double span = end_time / moments;
        const double time = i * span + dt + fmod((i + 1) * GOLDEN, 1) * (span - needed);
        is_working = visit_moment(&x, i, 2 * d->dt * ceil(time / (2 * d->dt)), dt, d->dt);
    }
    for (int i = 0; i < x.count; i++)
        conclude(&x.series[i], dt, found);
    for (int i = 0; i < 2; i++)
        routines_destroy(x.session[i]);
    pool_release(&x.memory);
    return status;
}
