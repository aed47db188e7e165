/* Elements at a periodic boundary: the shortest way across it, or else what IB2d does there. */
#ifndef STRUCTURE_WRAP_H
#define STRUCTURE_WRAP_H

#include "base/simd.h"
#include "structure/structure.h"

/* IB2d keeps its points inside the box. */
static inline vec ib2d_into_box(const structure *s, vec x)
{
    for (int axis = 0; axis < 2 && structure_follows_ib2d(s); axis++) {
        const double length = s->ib2d.box.at[axis];
        if (x.at[axis] < 0 || x.at[axis] >= length)
            x.at[axis] -= length * floor(x.at[axis] / length);
    }
    return x;
}

SPECIALISED vec wrap_shortest_way(const structure *s, vec d)
{
    for (int axis = 0; axis < MAX_DIM; axis++)
        if (s->period.at[axis] > 0)
            d.at[axis] = remainder(d.at[axis], s->period.at[axis]);
    return d;
}

/* A difference of positions, and its derivative by the true difference along each axis. */
typedef struct {
    vec d, slope;
} separation;

/* IB2d turns a difference d beyond half the box into sign(d)·(L − |d|), which is minus the minimum
   image. For a damped spring it tests y against Lx too. */
SPECIALISED separation wrap_separation(const structure *s, element_kind kind, vec d)
{
    separation apart = {wrap_shortest_way(s, d), {{1, 1, 1}}};
    for (int axis = 0; axis < 2 && structure_follows_ib2d(s); axis++) {
        const int tested = kind == ELEMENT_DAMPED_SPRING ? 0 : axis;
        if (fabs(d.at[axis]) > s->ib2d.box.at[tested] / 2) {
            apart.d.at[axis] = copysign(1, d.at[axis]) * s->ib2d.box.at[axis] - d.at[axis];
            apart.slope.at[axis] = -1;
        }
    }
    return apart;
}

/* IB2d moves a beam's distant end, the first (0) or the last (2), by one box. */
SPECIALISED vec wrap_beam_arm(const structure *s, vec arm, int end)
{
    for (int axis = 0; axis < 2 && structure_follows_ib2d(s); axis++)
        if (fabs(arm.at[axis]) > s->ib2d.beam_reach[end / 2])
            arm.at[axis] -= copysign(s->ib2d.box.at[axis], arm.at[axis]);
    return wrap_shortest_way(s, arm);
}

#endif
