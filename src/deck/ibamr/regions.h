/* The IBStab block, in which the user describes what an IBAMR deck does not hold: for each part or
   region of a finite-element body, its mesh, its material and its tethers. */
#ifndef DECK_IBAMR_REGIONS_H
#define DECK_IBAMR_REGIONS_H

#include "deck/exodus/exodus.h"
#include "deck/ibamr/database.h"
#include "fem/body.h"

typedef struct {
    const entry *block;
    const char *mesh; /* the file's path */
} ibamr_region;

/* Lists them in the file's order, in the deck's memory. Fails if a key is unknown, or a mesh is
   missing. */
ibstab_status ibamr_list_regions(deck *d, const entry *ibstab, ibamr_region **regions, int *count,
                                 ibstab_error *error);

/* Adds the region's terms to the body, whose newest part has that mesh. */
ibstab_status ibamr_add_region(deck *d, const entry *block, const exodus_mesh *mesh, fem_body *body,
                               ibstab_error *error);

#endif
