/* The words that advice and reports share. Texts live in the deck's memory, and are empty if that
   has run out. */
#ifndef JUDGE_WORDING_H
#define JUDGE_WORDING_H

#include "deck/deck.h"

const char *wording_format(deck *d, const char *format, ...) PRINTF_LIKE(2, 3);

/* "input2d:8", or "flag.spring" if the place has no line */
const char *wording_place(deck *d, place where);

/* "(0.854, 0.5)", to about a tenth of a cell */
const char *wording_position(deck *d, vec position);

typedef struct {
    const char *subject;   /* "springs", "shear modulus" */
    const char *stiffness; /* "the springs' stiffness" */
    bool is_plural;
} kind_words;

kind_words wording_kind(element_kind kind);

#endif
