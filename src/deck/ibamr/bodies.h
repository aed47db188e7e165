/* The structures that an IBAMR deck names. */
#ifndef DECK_IBAMR_BODIES_H
#define DECK_IBAMR_BODIES_H

#include "deck/ibamr/domain.h"
#include "deck/ibamr/files.h"

typedef struct {
    ibamr_body *body; /* in the deck's memory */
    int count;
} ibamr_bodies;

ibstab_status ibamr_list_bodies(deck *d, const entry *root, const ibamr_domain *domain,
                                ibamr_bodies *bodies, ibstab_error *error);

#endif
