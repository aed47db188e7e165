#include "rehearsal/watch.h"

#include <string.h>

/* A resolved run changes a point's move by a small part of a cell from step to step. */
static const double CALM_JOLT = 0.05;
static const double WILD_JOLT = 2;
static const double CALM_COURANT = 1.5;
static const double WILD_COURANT = 10;
static const double MARK_GAP = 1.1; /* between the times at which the speed is kept */

void watch_prepare(watch *w, const deck_run *run)
{
    const structure *body = &run->problem.structure;
    *w = (watch){.run = run, .is_calm = true};
    w->tethers = POOL_ARRAY(&w->memory, int, (size_t)body->element_count);
    w->velocity = POOL_ARRAY(&w->memory, vec, (size_t)body->nodes);
    w->calm_velocity = POOL_ARRAY(&w->memory, vec, (size_t)body->nodes);
    w->calm_position = pool_copy(&w->memory, body->position, (size_t)body->nodes, sizeof(vec));
    for (int i = 0; w->tethers && i < body->element_count; i++)
        if (body->elements[i].kind == ELEMENT_TARGET || body->elements[i].kind == ELEMENT_MASS)
            w->tethers[w->tether_count++] = i;
}

static vec per_width(const watch *w)
{
    return (vec){{1 / w->run->problem.grid.width[0], 1 / w->run->problem.grid.width[1]}};
}

/* At the half step, where the tether pulled, and by the shortest way round the box. */
static double measure_lag(const watch *w)
{
    const structure *body = &w->run->problem.structure;
    const vec *x = solver_force_position(w->run->solver);
    const vec scale = per_width(w);
    double most = 0;
    for (int i = 0; i < w->tether_count; i++) {
        const element *e = &body->elements[w->tethers[i]];
        vec d = vec_sub(e->kind == ELEMENT_TARGET ? e->rest : x[e->node[1]], x[e->node[0]]);
        for (int axis = 0; axis < 2; axis++)
            if (fabs(d.at[axis]) > body->ib2d.box.at[axis] / 2)
                d.at[axis] = remainder(d.at[axis], body->ib2d.box.at[axis]);
        d = vec_times(d, scale);
        most = e->stiffness != 0 && vec_dot(d, d) > most ? vec_dot(d, d) : most;
    }
    return sqrt(most);
}

static double measure_jolt(watch *w)
{
    const vec *velocity = solver_node_velocity(w->run->solver);
    const vec scale = per_width(w);
    double most = 0;
    for (int i = 0; i < w->run->problem.structure.nodes; i++) {
        const vec change = vec_times(vec_sub(velocity[i], w->velocity[i]), scale);
        most = vec_dot(change, change) > most ? vec_dot(change, change) : most;
        w->velocity[i] = velocity[i];
    }
    return w->run->dt * sqrt(most);
}

static void mark_speed(watch *w)
{
    if (w->calm_time < MARK_GAP * w->marked_time)
        return;
    w->earlier_speed = w->marked_time > 0 ? w->marked_speed : w->speed;
    w->marked_time = w->calm_time;
    w->marked_speed = w->speed;
}

void watch_step(watch *w)
{
    const deck_run *run = w->run;
    const solver_flow flow = solver_fastest_flow(run->solver);
    const bool was_calm = w->is_calm;
    w->speed = flow.speed;
    w->courant = run->dt * flow.rate;
    w->jolt = measure_jolt(w);
    w->lag = measure_lag(w);
    w->is_calm = w->courant < CALM_COURANT && w->jolt < CALM_JOLT;
    if (w->is_calm) {
        const size_t bytes = (size_t)run->problem.structure.nodes * sizeof(vec);
        memcpy(w->calm_position, solver_position(run->solver), bytes);
        memcpy(w->calm_velocity, w->velocity, bytes);
        w->calm_time = run->time;
        mark_speed(w);
    } else if (was_calm) {
        w->trouble = solver_fastest_place(run->solver);
    }
}

bool watch_is_failing(const watch *w)
{
    return w->courant > WILD_COURANT / 3 || w->jolt > WILD_JOLT / 3;
}

bool watch_has_blown_up(const watch *w)
{
    return !(w->courant < WILD_COURANT && w->jolt < WILD_JOLT);
}
