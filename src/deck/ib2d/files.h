/* IB2d's structure files. */
#ifndef DECK_IB2D_FILES_H
#define DECK_IB2D_FILES_H

#include "deck/ib2d/input.h"

/* Reads the files that the input switches on into the deck's one level, and sets d->index_base.
   `index_base` is −1 to detect it. */
ibstab_status ib2d_read_files(ib2d_input *input, const char *stem, int index_base,
                              ibstab_error *error);

#endif
