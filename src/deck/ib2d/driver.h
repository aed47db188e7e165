/* What the user's own copy of IB2d does, as far as its source shows. */
#ifndef DECK_IB2D_DRIVER_H
#define DECK_IB2D_DRIVER_H

#include "deck/ib2d/input.h"

/* Finds the driver that the deck would use, and fills in its skipped half steps, its advection and
   the rest of d->ib2d. Where there is none, IB2d is taken to be the newest. */
ibstab_status ib2d_study_driver(ib2d_input *input, const deck_options *options,
                                ibstab_error *error);

#endif
