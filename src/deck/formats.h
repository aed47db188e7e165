/* The formats that a deck can have. */
#ifndef DECK_FORMATS_H
#define DECK_FORMATS_H

#include "deck/deck.h"

extern const deck_format ib2d_format, ibamr_format, bare_format;

/* For a reader: replaces the density, viscosity, kernel and layout where the options do. */
void deck_override_fluid(const deck_options *options, problem *p);

#endif
