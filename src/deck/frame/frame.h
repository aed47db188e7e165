/* The points of one moment of a run, from any of the files that hold them. */
#ifndef DECK_FRAME_FRAME_H
#define DECK_FRAME_FRAME_H

#include "deck/deck.h"

typedef struct {
    vec *point; /* malloc'ed */
    size_t count, capacity;
    size_t most; /* that the deck could use; further ones are only counted */
    int dim;
    double time;      /* NaN if the file does not say */
    bool finest_only; /* it has the finest level alone */
} frame;

ibstab_status frame_add(frame *f, vec point, ibstab_error *error);

/* These may overwrite the text. */
ibstab_status frame_read_vtk(frame *f, const char *path, char *text, ibstab_error *error);
ibstab_status frame_read_petsc(frame *f, const char *path, char *text, ibstab_error *error);

/* Reads a cloud for each of the deck's frame parts. */
ibstab_status frame_read_silo(frame *f, deck *d, const char *path, ibstab_error *error);

#endif
