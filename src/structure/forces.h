/* The force on every node: the sum over its elements, times its weight, and zero if anchored. */
#ifndef STRUCTURE_FORCES_H
#define STRUCTURE_FORCES_H

#include "structure/structure.h"

typedef struct forces forces;

/* The structure must outlive the result. Its points may move, but nothing may be added. */
ibstab_status forces_create(const structure *s, int threads, forces **created, ibstab_error *error);
void forces_destroy(forces *f);

/* The weight of each node's force, at the positions x. */
void forces_weights(const structure *s, const vec *x, double *weight);

/* Call after an element has been tied to other nodes. */
void forces_rewire(forces *f);

/* The elements' force at the positions x and the velocities v, with `extra` added before the
   weight. Both v and `extra` may be NULL. */
void forces_evaluate(forces *f, const vec *x, const vec *v, const vec *extra, vec *force);

/* Linearises about the structure's present positions, and returns the force there. */
const vec *forces_linearise(forces *f);

/* −K·dx − D·v, where K is minus the Jacobian, prestress included. v may be NULL. */
void forces_linear(forces *f, const vec *dx, const vec *v, vec *force);

/* A node's force in the latest of those three calls, without the weight: all of it, or that of the
   elements whose kind has its bit in `kinds`. */
vec forces_unweighted(const forces *f, int node);
vec forces_unweighted_of(const forces *f, int node, unsigned kinds);

/* The share of one element, or of the outside force, in dx·(K·dx + D·v). */
double forces_element_work(const forces *f, int index, const vec *dx, const vec *v);
double forces_outside_work(forces *f, const vec *dx, const vec *v);

/* About how much memory an element and a node take, here and in the structure. */
enum { FORCES_BYTES_PER_ELEMENT = 160, FORCES_BYTES_PER_NODE = 120 };

#endif
