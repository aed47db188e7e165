/* An IBAMR deck's fluid and its time stepping. */
#ifndef DECK_IBAMR_SCHEME_H
#define DECK_IBAMR_SCHEME_H

#include "deck/ibamr/method.h"

/* Fills in the problem's fluid, kernel and layout, and the deck's step, duration and d->simulator.
   `fluid` receives the fluid's block. Fails if the analysis does not cover the time stepping. */
ibstab_status ibamr_read_scheme(deck *d, const entry *root, const ibamr_method *method,
                                const deck_options *options, problem *p, const entry **fluid,
                                ibstab_error *error);

/* Only the step, the duration and the rule for the Courant number. */
ibstab_status ibamr_read_times(deck *d, const entry *integrator, const entry *fluid,
                               ibstab_error *error);

#endif
