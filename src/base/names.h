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

/* The name that is closest to `typo`, however far that is. */
const char *names_closest(const char *const *names, const char *typo);

/* Finds the name, or fails with the nearest one, or else with all of them. */
ibstab_status names_choose(const char *const *names, const char *name, const char *what, int *index,
                           ibstab_error *error);

/* Ignores case, as for a file's extension. */
bool names_end_with(const char *name, const char *ending);

/* What follows the path's last slash. */
const char *names_without_folder(const char *path);

/* Ends *rest at the first of `marks`, moves it past that or else to NULL, and returns the piece. */
char *names_cut(char **rest, const char *marks);

#endif
