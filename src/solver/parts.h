/* The inside of a solver, for the files that implement solver.h. */
#ifndef SOLVER_PARTS_H
#define SOLVER_PARTS_H

#include "grid/coupling.h"
#include "grid/stokes.h"
#include "solver/solver.h"
#include "structure/forces.h"

struct solver {
    pool memory;
    const problem *problem;
    const structure *structure;
    solver_options options;
    int threads;
    long steps;
    stokes *stokes;
    coupling *coupling;
    forces *forces;
    const vec *initial_force;
    double complex *spectrum; /* the fluid's state */
    double complex *spare_spectrum;
    double *fluid;   /* its velocity; in the linear scheme only under the kernels */
    double *density; /* the force on it */
    vec *displacement, *velocity;
    vec *half; /* the displacement at the latest half step */
    vec *force;
    vec *position, *spare;
};

/* Sets s->position, and centres the kernels there. */
void solver_follow_points(solver *s, const vec *displacement);

/* The points' velocities, from s->fluid. */
void solver_interpolate(const solver *s, vec *velocity);

#endif
