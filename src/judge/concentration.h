/* The limit of a concentration that is advanced by forward Euler, with diffusion, upwinding, and an
   uptake at the structure's points. */
#ifndef JUDGE_CONCENTRATION_H
#define JUDGE_CONCENTRATION_H

#include "deck/deck.h"

typedef struct {
    double dt;        /* infinite if there is none */
    const char *what; /* "diffusion" or "source", whichever matters more */
    place where;
} concentration_limit;

/* In a fluid at rest, with the points at these positions. */
ibstab_status concentration_find_limit(const deck *d, const vec *position,
                                       concentration_limit *limit, ibstab_error *error);

/* The same in a flow of this speed, from the limit `at_rest`. */
double concentration_limit_in_flow(const deck *d, double at_rest, double speed);

#endif
