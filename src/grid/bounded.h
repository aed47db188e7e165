/* The projection Π in a box with physical sides, as IBAMR has it.

   Beyond a side, a component is its own mirror image: odd where the velocity is given, and even
   where the traction is. Spreading folds those ghosts back. The pressure is even where the normal
   velocity is given and otherwise odd, so cosine and sine transforms solve for it. A face on an
   open side has half a cell of fluid, but gets no more force for that, which makes Π slightly
   unsymmetric. */
#ifndef GRID_BOUNDED_H
#define GRID_BOUNDED_H

#include "grid/grid.h"

typedef struct bounded bounded;

/* The periodic grid on which fields are stored: the box, and room for ghosts beyond each side. */
grid bounded_storage(const grid *box);

ibstab_status bounded_create(const grid *box, bounded **created, ibstab_error *error);
void bounded_destroy(bounded *b);

/* Takes a whole field of spread forces, and leaves its projection, ghosts included. */
void bounded_project(bounded *b, double *field);

/* The same for a field whose ghosts are to be ignored, and not folded back. */
void bounded_project_interior(bounded *b, double *field);

#endif
