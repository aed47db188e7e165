/* The paper's two sinusoidal channels in [0, 2π] × [0, 2], driven from rest by a body force. */
#ifndef EXPERIMENT_CHANNELS_H
#define EXPERIMENT_CHANNELS_H

#include "solver/solver.h"

typedef enum { CHANNEL_WIDE, CHANNEL_NARROW, CHANNELS } channel;

extern const vec channels_body_force;

/* Builds the walls on N × N cells, with the K at which `critical_dt` is the critical step.
   Release p->structure afterwards, whether or not this succeeds. */
ibstab_status channels_build(int cells, double critical_dt, int threads, problem *p,
                             double *stiffness, ibstab_error *error);

/* The paper's C(t): the cosine of the angle between two velocity fields within each channel. */
void channels_correlate(const grid *g, const double *u, const double *reference,
                        double correlation[CHANNELS]);

/* ∂v/∂x − ∂u/∂y at a node, by centred differences. */
double channels_vorticity(const grid *g, const double *u, int i, int j);

#endif
