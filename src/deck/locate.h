/* From the path that a user gave to an input file and its format. */
#ifndef DECK_LOCATE_H
#define DECK_LOCATE_H

#include "deck/deck.h"

/* Sets d->input and d->folder. */
ibstab_status locate_input(deck *d, const char *path, ibstab_error *error);

/* By content, since IB2d and IBAMR both call their file input2d. NULL if it is neither. */
const deck_format *locate_format(const char *text);

#endif
