/* Which method an IBAMR deck runs, and whether the analysis covers it. */
#ifndef DECK_IBAMR_METHOD_H
#define DECK_IBAMR_METHOD_H

#include "deck/ibamr/database.h"

#define NOT_COVERED "this analysis does not cover "

typedef enum { METHOD_POINTS, METHOD_ELEMENTS, METHOD_RIGID, METHOD_OTHER } ibamr_method_kind;

typedef struct {
    ibamr_method_kind kind;
    const char *what;
    const entry *block; /* that shows it; for points, NULL if there is none */
} ibamr_method;

/* Fails, naming the deepest reason, if the deck's blocks belong to a method that is not covered. */
ibstab_status ibamr_find_method(const entry *root, ibamr_method *method, ibstab_error *error);

/* The kernel that a key names. Leaves `kernel` alone if the key is absent. */
ibstab_status ibamr_name_kernel(const entry *block, const char *key, ibstab_kernel *kernel,
                                ibstab_error *error);

/* The block of the method's own settings, or NULL. */
const entry *ibamr_method_block(const entry *root);

ibstab_status ibamr_read_kernel(const entry *root, ibstab_kernel *kernel, ibstab_error *error);

#endif
