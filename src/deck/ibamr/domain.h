/* An IBAMR deck's domain, and its grid at each level of refinement. */
#ifndef DECK_IBAMR_DOMAIN_H
#define DECK_IBAMR_DOMAIN_H

#include "deck/ibamr/database.h"

typedef struct {
    int dim;
    vec low, high;
    int periodic[MAX_DIM];
    vec cells; /* on level 0 */
    int levels;
    const entry *gridding;
} ibamr_domain;

ibstab_status ibamr_read_domain(const entry *root, ibamr_domain *domain, ibstab_error *error);

/* Fills in the grid, whose layout is set already. */
ibstab_status ibamr_level_grid(const ibamr_domain *domain, int level, grid *g, ibstab_error *error);

#endif
