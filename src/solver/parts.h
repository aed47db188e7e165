/* The inside of a solver, for the files that implement solver.h. */
#ifndef SOLVER_PARTS_H
#define SOLVER_PARTS_H

#include "grid/coupling.h"
#include "grid/stream.h"
#include "solver/solver.h"
#include "structure/forces.h"

struct solver {
    pool memory;
    const problem *problem;
    const structure *structure;
    solver_options options;
    int threads;
    long steps, steps_from_rest;
    stokes *stokes; /* one of these two solves for the fluid */
    stream_solver *stream;
    coupling *coupling;
    forces *forces;
    const vec *initial_force;
    double complex *spectrum; /* the fluid's state */
    double complex *spare_spectrum;
    size_t spectrum_size;
    double *fluid; /* its velocity; in the linear scheme only under the kernels */
    double *midway; /* uⁿ⁺½, which replaces uⁿ in `fluid` unless IB2d's advection needs both */
    double *density;           /* the force on it */
    bool is_forced_everywhere; /* and not only under the kernels */
    vec *displacement, *velocity;
    vec *half; /* the displacement at the latest half step */
    vec *force;
    vec *position, *spare;
    vec *half_position;    /* the positions of the latest force */
    vec *poroelastic_slip; /* the velocity of that slip, from the latest force */
    vec *porous_slip;
    vec *initial_slip[2]; /* both, from the initial force, for the schemes that linearise */
    vec *earlier[2];      /* the displacements and velocities at step n, for IBAMR's masses */
    vec *witness;
    size_t *witness_cell; /* where in a field each witness after the nodes is */
    int witness_cells;
};

void solver_solve_fluid(solver *s, const stokes_problem *stage);

/* Puts the nodes at rest, at their initial positions. */
void solver_reset_nodes(solver *s);

/* Adds the projection of `increment`, if any, and brings all of s->fluid up to date. */
void solver_synthesise(solver *s, const double *increment);

/* Sets up the witnesses. Look at s->memory.failed afterwards. */
void solver_choose_witnesses(solver *s);

/* Xⁿ⁺½, and all the forces there: on the nodes, as slip velocities, and on the fluid. */
void solver_find_forces(solver *s, double dt);

/* IBAMR's rule for masses. The first comes before a step, and the second then replaces what the
   step has done to the companions. */
void solver_remember_masses(solver *s);
void solver_redo_masses(solver *s, double dt);

/* result = a + factor·b, over the nodes */
void solver_advance(const solver *s, vec *result, const vec *a, double factor, const vec *b);

/* Sets s->position. */
void solver_locate_points(solver *s, const vec *displacement);

/* The points' velocities, from s->fluid. */
void solver_interpolate(const solver *s, vec *velocity);

#endif
