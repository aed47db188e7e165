/* Finding a name in a list, and helping with one that is not there. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>

#include "base/error.h"

/* Lists of names end with NULL. */

/* The name's place in the list, or -1. */
int names_find(const char *const *names, const char *name);

/* The name that `typo` was most likely meant to be, or NULL if none is close. */
const char *names_nearest(const char *const *names, const char *typo);

/* Finds the name, or fails with the nearest one, or else with all of them. */
ibstab_status names_choose(const char *const *names, const char *name, const char *what, int *index,
                           ibstab_error *error);

/* Ignores case, as for a file's extension. */
bool names_end_with(const char *name, const char *ending);

#endif
