/* An IBAMR input file: `name = value, …` and `name { … }`. */
#ifndef DECK_IBAMR_INPUT_H
#define DECK_IBAMR_INPUT_H

#include "deck/ibamr/database.h"

enum { IBAMR_MAX_BLOCK_NESTING = 64 };

/* `text` is that of d->input. */
ibstab_status ibamr_parse(deck *d, const char *text, const entry **root, ibstab_error *error);

/* Reads another file as if it stood at the end of that one. */
ibstab_status ibamr_parse_more(deck *d, const char *path, const entry *root, ibstab_error *error);

#endif
