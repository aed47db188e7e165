/* The solve of stokes.h in 2D, at about a third of the cost, through a stream function.

   A projected field is the curl of one function ψ, so only ψ is transformed, and only along its
   rows. Across the rows each wave then needs two tridiagonal solves: Poisson's for ψ, and one for
   the viscosity. The state holds the transformed rows of ψ.

   Waves that the difference along x does not see have no ψ. They are the mean of a row, and on the
   collocated grid its zigzag. Their place in the state holds their u and v instead. */
#ifndef GRID_STREAM_H
#define GRID_STREAM_H

#include "grid/stokes.h"

typedef struct stream_solver stream_solver;

ibstab_status stream_create(const grid *g, int threads, stream_solver **created,
                            ibstab_error *error);
void stream_destroy(stream_solver *s);

/* `before` and `after` are states of this solver. All of the velocity is written. */
void stream_solve(stream_solver *s, const stokes_problem *problem);

/* The complex numbers in a state. */
size_t stream_state_size(const grid *g);

stokes_means stream_measure(const stream_solver *s, const double complex *state);

#endif
