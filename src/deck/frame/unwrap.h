/* Undoes IBAMR's wrapping of a frame into the periodic box, since its forces use plain differences.
 */
#ifndef DECK_FRAME_UNWRAP_H
#define DECK_FRAME_UNWRAP_H

#include "structure/problem.h"

/* Moves each point by whole periods, so that every element keeps as nearly as it can the shape
   that it has at `original`. */
ibstab_status unwrap_points(problem *p, const vec *original, ibstab_error *error);

#endif
