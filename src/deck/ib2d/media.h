/* IB2d's porous and poroelastic points, Brinkman drag and concentration. */
#ifndef DECK_IB2D_MEDIA_H
#define DECK_IB2D_MEDIA_H

#include "deck/ib2d/input.h"

/* Reads what the input switches on into the deck's one level, which has its points already. */
ibstab_status ib2d_read_media(ib2d_input *input, ibstab_error *error);

#endif
