/* A stiffness matrix −∂F/∂X in a Matrix Market file, with each point's coordinates in a row. */
#ifndef DECK_MARKET_H
#define DECK_MARKET_H

#include "deck/deck.h"

enum { MARKET_MAX_ENTRIES = 100000000 };

/* Adds it to the structure, which has all its points, as one element. */
ibstab_status market_read(deck *d, const char *path, structure *s, ibstab_error *error);

#endif
