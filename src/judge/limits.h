/* The things that can limit a deck's step, and those of them that need no eigenvalue. */
#ifndef JUDGE_LIMITS_H
#define JUDGE_LIMITS_H

#include "deck/deck.h"
#include "spectrum/spectrum.h"

/* The first three are those of coupled_term. */
typedef enum {
    LIMIT_FORCES = COUPLED_FORCES,
    LIMIT_SLIP = COUPLED_SLIP,
    LIMIT_DRAG = COUPLED_DRAG,
    LIMIT_DIFFUSION,
    LIMIT_VISCOSITY, /* where the scheme takes it explicitly */
    LIMIT_START,     /* from here on they are estimates */
    LIMIT_MASSES,
    LIMIT_ADVECTION,
    LIMIT_CODE, /* a routine's force or drag, which only a rehearsal can see */
    LIMIT_KINDS
} limit_kind;

extern const char *const limit_names[LIMIT_KINDS];

/* The estimate for masses that grow at any step, over the deck's duration, or else over so many
   steps, and the mass that sets it. Infinite if there is none. */
double limit_of_growing_masses(const deck *d, double steps, const element **lightest);

/* How far the simulator lets the flow go in a step: cfl·h. */
double limit_of_travel(const deck *d);

#endif
