#include "spectrum/blame.h"

static int busiest_among(int first, int count, const vec *mode)
{
    int point = first;
    for (int i = first + 1; i < first + count; i++)
        if (vec_length(mode[i]) > vec_length(mode[point]))
            point = i;
    return point;
}

static int busiest_point(const structure *body, const element *e, const vec *mode)
{
    if (element_is_term(e))
        return busiest_among(e->term->first, e->term->count, mode);
    int point = e->node[0];
    for (int j = 1; j < force_laws[e->kind].nodes; j++)
        if (e->node[j] < body->points && vec_length(mode[e->node[j]]) > vec_length(mode[point]))
            point = e->node[j];
    return point;
}

blame blame_find(spectrum *s)
{
    const structure *body = &s->top.problem->structure;
    vec *speed = s->top.speed;
    for (int i = 0; i < body->nodes; i++)
        speed[i] = vec_scale(2 / s->limit.dt, s->mode[i]);

    blame result = {.outside_share = fabs(forces_outside_work(s->top.forces, s->mode, speed))};
    double most[ELEMENT_KINDS] = {0};
    int holder[ELEMENT_KINDS] = {0};
    for (int i = 0; i < body->element_count; i++) {
        const element_kind kind = body->elements[i].kind;
        const double work = forces_element_work(s->top.forces, i, s->mode, speed);
        result.share[kind] += work;
        if (fabs(work) > most[kind]) {
            most[kind] = fabs(work);
            holder[kind] = i;
        }
    }
    /* A kind whose Jacobian is not symmetric, or under compression, can do negative work. */
    double total = result.outside_share;
    element_kind leader = 0;
    for (element_kind kind = 0; kind < ELEMENT_KINDS; kind++) {
        total += result.share[kind] = fabs(result.share[kind]);
        if (result.share[kind] > result.share[leader])
            leader = kind;
    }
    for (element_kind kind = 0; total > 0 && kind < ELEMENT_KINDS; kind++)
        result.share[kind] /= total;
    result.outside_share = total > 0 ? result.outside_share / total : 0;
    result.element = most[leader] > 0 ? &body->elements[holder[leader]] : NULL;
    const bool by_element = result.element && result.share[leader] >= result.outside_share;
    result.point = by_element ? busiest_point(body, result.element, s->mode)
                              : busiest_among(0, body->points, s->mode);
    return result;
}
