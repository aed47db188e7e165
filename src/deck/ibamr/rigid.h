/* IBAMR's constrained and rigid bodies, which have no elastic force and so no critical step. */
#ifndef DECK_IBAMR_RIGID_H
#define DECK_IBAMR_RIGID_H

#include "deck/ibamr/method.h"

/* Fails with IBSTAB_NO_LIMIT. The message has IBAMR's advective limit, if a speed is known. */
ibstab_status ibamr_explain_rigid(deck *d, const entry *root, const ibamr_method *method,
                                  double speed, ibstab_error *error);

#endif
