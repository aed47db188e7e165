/* A private temporary folder, and copies into it. */
#ifndef CHILD_SCRATCH_H
#define CHILD_SCRATCH_H

#include <limits.h>

#include "base/error.h"

enum { SCRATCH_MAX_FILES = 10000, SCRATCH_MAX_DEPTH = 8, SCRATCH_MAX_BYTES = 1 << 30 };

typedef struct {
    char text[PATH_MAX];
} file_path;

/* folder/name; empty if that is too long. */
file_path scratch_join(const char *folder, const char *name);

/* Makes a new folder in TMPDIR. */
ibstab_status scratch_create(file_path *folder, ibstab_error *error);

/* Copies a file, or a folder without the entries that `left_out` names; that list ends with NULL.
   Links are followed, so that nothing in the copy leads back to the original. */
ibstab_status scratch_copy(const char *from, const char *to, const char *const *left_out,
                           ibstab_error *error);

void scratch_discard(const char *folder);

#endif
