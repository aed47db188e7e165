/* Other positions for a deck's points. */
#ifndef DECK_POSITIONS_H
#define DECK_POSITIONS_H

#include "deck/deck.h"

/* Moves the points, part after part, to those of a frame or a .vertex file. */
ibstab_status positions_apply(deck *d, const char *path, ibstab_error *error);

#endif
