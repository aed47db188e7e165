/* Which method an IBAMR deck runs, and whether the analysis covers it. */
#ifndef DECK_IBAMR_SCHEME_H
#define DECK_IBAMR_SCHEME_H

#include "deck/ibamr/database.h"

/* Fails, naming the feature, if the deck is beyond the analysis. */
ibstab_status ibamr_check_scheme(const entry *root, ibstab_error *error);

/* Sets the kernel, the layout, the density and the viscosity, and the deck's step. */
ibstab_status ibamr_read_scheme(const entry *root, problem *p, double *dt, ibstab_error *error);

#endif
