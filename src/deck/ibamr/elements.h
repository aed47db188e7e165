/* From an IBAMR deck with finite elements to a structure and its coupling. */
#ifndef DECK_IBAMR_ELEMENTS_H
#define DECK_IBAMR_ELEMENTS_H

#include "deck/ibamr/method.h"

/* The deck's one level has its grid and its fluid already. */
ibstab_status ibamr_read_body(deck *d, const entry *root, const deck_options *options,
                              ibstab_error *error);

/* For a deck without an IBStab block: fails, and leaves one to fill in as d->hint. */
ibstab_status ibamr_ask_for_parts(deck *d, const entry *root, const ibamr_method *method,
                                  ibstab_error *error);

#endif
