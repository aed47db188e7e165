/* The conditions on the physical sides of an IBAMR deck's domain. */
#ifndef DECK_IBAMR_SIDES_H
#define DECK_IBAMR_SIDES_H

#include "deck/ibamr/domain.h"

/* Fills in the grid's sides, and d->inflow. */
ibstab_status ibamr_read_sides(deck *d, const entry *root, const ibamr_domain *domain, grid *g,
                               ibstab_error *error);

/* Refuses a point beyond a side, and doubts a kernel that overlaps an open one with the default
 * traction. */
ibstab_status ibamr_check_sides(deck *d, const entry *fluid, const ibamr_domain *domain,
                                const deck_part *part, ibstab_error *error);

#endif
