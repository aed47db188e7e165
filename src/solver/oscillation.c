#include "solver/oscillation.h"

#include <string.h>

enum { LATEST = OSCILLATION_ORDER, PREVIOUS };

void oscillation_allocate(oscillation *o, int nodes, pool *memory)
{
    *o = (oscillation){.nodes = nodes};
    for (int k = 0; k <= PREVIOUS; k++)
        o->stage[k] = POOL_ARRAY(memory, vec, (size_t)nodes);
}

void oscillation_push(oscillation *o, const vec *velocity)
{
    /* Each stage's new value is built in the array that the stage before has just given up. */
    vec *incoming = o->stage[PREVIOUS];
    memcpy(incoming, velocity, (size_t)o->nodes * sizeof *velocity);
    for (int k = 0; k <= LATEST; k++) {
        vec *old = o->stage[k];
        o->stage[k] = incoming;
        for (int i = 0; k < LATEST && i < o->nodes; i++)
            old[i] = vec_scale(0.5, vec_sub(incoming[i], old[i]));
        incoming = old;
    }
    o->stage[PREVIOUS] = incoming;
    o->samples++;
}

bool oscillation_is_ready(const oscillation *o)
{
    return o->samples > PREVIOUS;
}

double oscillation_size(const oscillation *o)
{
    return sqrt(vecs_dot(o->stage[LATEST], o->stage[LATEST], o->nodes));
}

oscillation_fit oscillation_fit_step(const oscillation *o)
{
    const vec *before = o->stage[PREVIOUS];
    const vec *after = o->stage[LATEST];
    const double norm = vecs_dot(before, before, o->nodes);
    const double factor = -vecs_dot(after, before, o->nodes) / norm;
    double misfit = 0;
    for (int i = 0; i < o->nodes; i++) {
        const vec r = vec_step(after[i], factor, before[i]);
        misfit += vec_dot(r, r);
    }
    return (oscillation_fit){factor - 1, sqrt(misfit / norm)};
}
