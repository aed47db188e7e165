/* Which method an IBAMR deck runs, and whether the analysis covers it. */
#ifndef DECK_IBAMR_METHOD_H
#define DECK_IBAMR_METHOD_H

#include "deck/ibamr/database.h"

#define NOT_COVERED "this analysis does not cover "

/* Fails, naming the deepest reason, if the deck's blocks belong to another method. */
ibstab_status ibamr_check_method(const entry *root, ibstab_error *error);

/* The block of the method's own settings, or NULL. */
const entry *ibamr_method_block(const entry *root);

ibstab_status ibamr_read_kernel(const entry *root, ibstab_kernel *kernel, ibstab_error *error);

#endif
