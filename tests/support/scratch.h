/* A temporary folder that is filled from one text, in which "\n--- name\n" starts each file. */
#ifndef SUPPORT_SCRATCH_H
#define SUPPORT_SCRATCH_H

#include <stddef.h>

typedef struct {
    char path[512];
} scratch_path;

/* Creates the folder and enters it. */
scratch_path scratch_enter(void);

/* Writes into the current folder. A file with any but a plain name is left out. */
void scratch_write(const char *bundle, size_t size);

void scratch_empty(const scratch_path *folder);
void scratch_remove(const scratch_path *folder);

#endif
