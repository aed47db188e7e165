/* The force on every node: the sum over its elements, times its weight, and zero if anchored. */
#ifndef STRUCTURE_FORCES_H
#define STRUCTURE_FORCES_H

#include "structure/structure.h"

typedef struct forces forces;

/* The structure must outlive the result. Its points may move, but nothing may be added. */
ibstab_status forces_create(const structure *s, int threads, forces **created, ibstab_error *error);
void forces_destroy(forces *f);

/* The force at the positions x and the velocities v, which may be NULL for rest. */
void forces_evaluate(forces *f, const vec *x, const vec *v, vec *force);

/* Linearises about the structure's present positions, and returns the force there. */
const vec *forces_linearise(forces *f);

/* −K·dx − D·v, where K is minus the Jacobian, prestress included. v may be NULL. */
void forces_linear(forces *f, const vec *dx, const vec *v, vec *force);

/* The share of one element in dx·(K·dx + D·v). */
double forces_element_work(const forces *f, int index, const vec *dx, const vec *v);

/* About how much memory an element and a node take, here and in the structure. */
enum { FORCES_BYTES_PER_ELEMENT = 160, FORCES_BYTES_PER_NODE = 120 };

#endif
