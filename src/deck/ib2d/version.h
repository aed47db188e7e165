/* Which of IB2d's versions a deck is for. */
#ifndef DECK_IB2D_VERSION_H
#define DECK_IB2D_VERSION_H

#include "deck/ib2d/files.h"

/* Sets d->index_base, unless `given` does, and notes why. Cuts survey->vertices down to those that
   the version reads. */
void ib2d_choose_version(deck *d, int given, ib2d_survey *survey);

#endif
