/* An Exodus mesh, at one frame of the positions X_0, X_1 and X_2 that IBAMR writes into it. */
#ifndef DECK_EXODUS_EXODUS_H
#define DECK_EXODUS_EXODUS_H

#include "fem/mesh.h"

typedef struct {
    fem_mesh mesh;
    bool has_positions; /* otherwise it is taken as undeformed */
    double time;        /* NaN if the file does not say */
    int blocks;
    int *block_id;
    const char **block_name;
} exodus_mesh;

/* False for the classic forms, and for a file that cannot be read. */
bool exodus_is_hdf5(const char *path);

/* Frames count from 1. The arrays come from `memory`. */
ibstab_status exodus_read(const char *path, int dim, int frame, exodus_mesh *result, pool *memory,
                          ibstab_error *error);

#endif
