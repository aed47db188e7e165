/* IBAMR's structure files, which bare files follow too. */
#ifndef DECK_IBAMR_FILES_H
#define DECK_IBAMR_FILES_H

#include "deck/ibamr/database.h"

/* One structure: the files with one stem. */
typedef struct {
    const char *stem;   /* with its folder */
    int level;          /* of refinement */
    const entry *block; /* its switches and overrides, or NULL */
    vec shift;          /* X = scale·(X in the file + shift) */
    double scale;
    bool masses_act;
} ibamr_body;

/* Fails if the structure with this stem and block has rods that are switched on. */
ibstab_status ibamr_refuse_rods(deck *d, const char *stem, const entry *block, ibstab_error *error);

/* Adds the body's points to the deck's last level, as a new part. A structure whose dimension is
   0 takes that of the file. */
ibstab_status ibamr_read_vertices(deck *d, const ibamr_body *body, ibstab_error *error);

/* Adds its elements, once the level has all its points. */
ibstab_status ibamr_read_elements(deck *d, const ibamr_body *body, const deck_part *part,
                                  ibstab_error *error);

#endif
