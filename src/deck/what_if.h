/* A deck with other stiffnesses, or on another mesh. */
#ifndef DECK_WHAT_IF_H
#define DECK_WHAT_IF_H

#include "deck/deck.h"

/* Multiplies each kind's stiffness by its factor, unless that is negative. */
ibstab_status what_if_scale(deck *d, const double factor[DECK_SCALED_KINDS], ibstab_error *error);

/* Makes the grid's cells `refinement` times as fine, in the same domain. The count along each axis
   stays a multiple of `unit`, with a warning if that changes the width. */
ibstab_status what_if_refine(deck *d, double refinement, int unit, int most_cells, grid *g,
                             ibstab_error *error);

void what_if_warn_of_leaks(deck *d);

#endif
