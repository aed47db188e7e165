/* What the application's source beside an IBAMR deck gives away. It is only read. */
#ifndef DECK_IBAMR_SOURCE_H
#define DECK_IBAMR_SOURCE_H

#include "deck/deck.h"

/* Doubts the deck if a source file in the folder of `path` registers spring function 0. */
void ibamr_scan_source(deck *d, const char *path);

#endif
