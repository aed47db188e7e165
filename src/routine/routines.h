/* A deck's own routines, called as IB2d calls them. This is all that other folders see of them. */
#ifndef ROUTINE_ROUTINES_H
#define ROUTINE_ROUTINES_H

#include "deck/deck.h"
#include "solver/solver.h"

typedef struct routines routines;

typedef struct {
    const char *interpreter;    /* NULL for python3 or octave */
    bool (*is_cancelled)(void); /* optional; it ends a wait for a routine */
} routine_options;

/* Starts an interpreter for one run of fixed steps. The routines rewrite the elements of `p`, which
   is the deck's problem or a copy of it. Destroy the result whether or not this succeeds. */
ibstab_status routines_create(deck *d, problem *p, double dt, const routine_options *options,
                              routines **created, ibstab_error *error);
void routines_destroy(routines *r);

/* What the solver is to call. */
solver_hooks routines_hooks(routines *r);

/* What the latest update did to the elements. */
typedef struct {
    bool rewired;      /* it tied one to other points */
    double stiffening; /* the largest factor on a stiffness */
    double jump;       /* the farthest that a target or a rest length moved, in cells */
    routine_kind jump_routine;
} routine_changes;

/* Before each step: brings the elements up to that time. Unless the step `is_last`, the next one's
   routines then work while the solver does. */
routine_changes routines_update(routines *r, double time, bool is_last, const vec *position);

/* Fails if a routine has failed so far. */
ibstab_status routines_status(const routines *r, ibstab_error *error);

/* The time that has been spent waiting for them. */
double routines_seconds(const routines *r);

/* How the routines' results depend on the step. ROUTINES stands for none of them. */
typedef struct {
    routine_kind counts_steps; /* it gives another result at the same time if the step changes */
    routine_kind too_fast;     /* it changes too fast for the step to follow */
    double following_dt;       /* about the longest step that does follow it */
} routine_sensitivity;

/* Calls the routines alone, with the structure and the fluid at rest, at some times up to
 * `end_time`. */
ibstab_status routines_examine(deck *d, double dt, double end_time, const routine_options *options,
                               routine_sensitivity *found, ibstab_error *error);

/* A routine's name, which is also its file's. */
const char *routines_name(routine_kind kind);

/* The force that routines put on the points, linearised by the latest probe; absent if there is
 * none. */
outside_force routines_outside_force(routines *r);

/* Between routines_update and the step: linearises the routines' forces about this state, until
   routines_end_probe. `fluid` may be NULL for rest. Returns the field of drag, the deck's own
   included, or NULL. A copy of the interpreter answers, so that a routine that keeps state never
   sees these calls. */
const double *routines_probe(routines *r, const vec *position, const vec *velocity,
                             const double *fluid);
void routines_end_probe(routines *r);

#endif
