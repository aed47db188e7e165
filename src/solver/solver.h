/* The paper's immersed boundary scheme, in 2D and 3D, and the linear form of the others in
   base/scheme.h. A step allocates nothing. */
#ifndef SOLVER_SOLVER_H
#define SOLVER_SOLVER_H

#include <complex.h>

#include "base/random.h"
#include "grid/advection_2d.h"
#include "structure/problem.h"

typedef enum {
    PHYSICS_LINEAR,        /* Stokes flow, fixed kernels, linearised forces */
    PHYSICS_NAVIER_STOKES, /* with advection */
    PHYSICS_FULL           /* kernels also follow the points, and forces are not linearised */
} physics;

/* Optional. It is called after every step, with the number taken so far. */
typedef struct {
    void (*report)(void *context, double dt, long steps);
    void *context;
} solver_progress;

/* What a user's code adds to each step of the full scheme, in this order. Any function may be NULL.
   The two that give forces return NULL for none. */
typedef struct {
    /* The force on each node, without its weight, from this half step's positions and the last's.
     */
    const vec *(*point_force)(void *context, const vec *x, const vec *previous);
    /* A field of force density, from uⁿ. */
    const double *(*fluid_force)(void *context, const double *velocity);
    /* Learns Xⁿ⁺¹, while the step's second stage is still to be done. */
    void (*moved)(void *context, const vec *x);
    void *context;
} solver_hooks;

typedef struct {
    physics physics;
    vec body_force; /* per unit volume */
    bool unforced; /* leave out what does not depend on the state: prestress, gravity, body force */
    int threads;   /* 0 for all cores */
    solver_progress progress;
    bool ibamr_masses; /* IBAMR's rule for the companions, in place of IB2d's leapfrog */
    /* These three need the full scheme. */
    advection_form advection;
    long skipped_half_steps; /* this many steps from rest take Xⁿ⁺½ = Xⁿ */
    solver_hooks hooks;
} solver_options;

typedef struct solver solver;

/* Refuses a problem of this size if it cannot fit in memory, bisection included. */
ibstab_status solver_admit(const grid *g, double nodes, double elements, ibstab_error *error);

/* Starts at rest. The problem must outlive the solver. Destroy it whether or not this succeeds. */
ibstab_status solver_create(const problem *p, const solver_options *options, solver **created,
                            ibstab_error *error);
void solver_destroy(solver *s);

void solver_step(solver *s, double dt);

/* Call after an element has been tied to other nodes. */
void solver_rewire(solver *s);

/* For an unforced linear run: a step S, and then half its difference from the state before. A mode
   that S multiplies by z is multiplied by (z − 1)/2, so one that flips sign grows if and only if it
   did, and smooth growth up to z = 3 dies. */
void solver_step_differenced(solver *s, double dt);

/* Since it was created. */
long solver_steps_taken(const solver *s);

/* Back to rest, at the initial positions. */
void solver_reset(solver *s);

/* Adds the divergence-free part of a velocity field. */
typedef double velocity_function(void *context, int component, vec position);
void solver_add_velocity(solver *s, velocity_function *function, void *context);

/* The same for Gaussian noise, which the companions get too. */
void solver_add_noise(solver *s, double deviation, random_stream *stream);

/* The velocities of fluid and companions, and any slip, as one vector of solver_motion_size
 * doubles. */
size_t solver_motion_size(const solver *s);
void solver_accumulate_motion(const solver *s, double factor, double *motion);
void solver_add_motion(solver *s, double factor, const double *motion);

/* Of each node. */
const vec *solver_displacement(const solver *s);
const vec *solver_node_velocity(const solver *s);

/* In the full scheme: where each node is, inside the box if IB2d would keep it there. */
const vec *solver_position(const solver *s);

/* The same at the latest half step, where the forces acted. */
const vec *solver_force_position(const solver *s);

/* The velocities in which an instability shows: the nodes', and then, since drag and explicit
   viscosity can be unstable far from the structure, the fluid's at some cells. Valid until the next
   step. */
int solver_witness_count(const solver *s);
const vec *solver_witnesses(solver *s);

/* The fluid's fastest cell. It needs a scheme with advection. */
typedef struct {
    double speed;
    double rate; /* the most that Σ|uₐ|/hₐ is anywhere, so that dt·rate is the Courant number */
} solver_flow;
solver_flow solver_fastest_flow(const solver *s);
vec solver_fastest_place(const solver *s);

/* How far the fastest node goes in a step, in mesh widths; infinite if any speed is not finite. */
double solver_cells_per_step(const solver *s, double dt);

/* The whole field, valid until the next call on the solver. */
const double *solver_fluid_velocity(solver *s);

/* ½ρ·Σ|u|²·cell volume */
double solver_kinetic_energy(const solver *s);

/* The mean of k² over the fluid's energy. */
double solver_mean_wavenumber_squared(const solver *s);

/* E = ½ρ‖u‖² + ½mW² + ½XᵀKX − ⅛Uᵀ(dt²K + 2dt·D)U. For symmetric, non-negative K and D, an unforced
   linear step never increases it, so a negative value proves that the run will grow. */
double solver_leapfrog_energy(solver *s, double dt);

#endif
