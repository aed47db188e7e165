/* The part of the nodes' velocity that flips sign at every step: a repeated half difference in
   time, which passes that part whole and weakens a frequency ω by sin(ω·dt/2) each time. */
#ifndef SOLVER_OSCILLATION_H
#define SOLVER_OSCILLATION_H

#include "base/memory.h"
#include "base/vec.h"

enum { OSCILLATION_ORDER = 12 };

typedef struct {
    int nodes;
    int samples;
    vec *stage[OSCILLATION_ORDER + 2]; /* the latest k-th difference; the last is the one before */
} oscillation;

/* Look at memory->failed afterwards. */
void oscillation_allocate(oscillation *o, int nodes, pool *memory);

void oscillation_push(oscillation *o, const vec *velocity);

/* True once there have been samples enough for what follows. */
bool oscillation_is_ready(const oscillation *o);

double oscillation_size(const oscillation *o);

/* The latest step as w′ = −(1 + rate)·w + r, with the residual |r|/|w| as small as can be. */
typedef struct {
    double rate, residual;
} oscillation_fit;
oscillation_fit oscillation_fit_step(const oscillation *o);

#endif
