/* Negative stiffnesses that the other elements do not outweigh, so that no step is stable. */
#ifndef STRUCTURE_REPULSION_H
#define STRUCTURE_REPULSION_H

#include "structure/structure.h"

/* Sets `culprit` to the negative element that pushes hardest along a direction in which the
   structure runs away; NULL if there is none. */
ibstab_status repulsion_find(const structure *s, const element **culprit, ibstab_error *error);

#endif
