/* What a reader has to tell the user, besides the problem itself. */
#ifndef DECK_NOTES_H
#define DECK_NOTES_H

#include "deck/deck.h"

/* A failed allocation shows in d->memory.failed. */
void deck_warn(deck *d, const char *format, ...) PRINTF_LIKE(2, 3);

/* Warns of something that ibstab reads and the deck's own program does not. `line` may be 0. */
void deck_warn_lenient(deck *d, const char *path, int line, const char *what);

/* Records a doubt, unless there is one of that kind already. */
void deck_doubt(deck *d, deck_doubts *doubts, doubt_kind kind, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Records where a stiffness is set, unless that is known already. */
void deck_note_source(deck *d, stiffness_source source);

/* The notes in one string that lives as long as the deck. */
const char *deck_join(deck *d, const deck_notes *notes, const char *between);

/* Adds the text, which must outlive the deck, unless it is there already. */
void deck_note(deck_notes *notes, const char *text);

/* The same, even if it is there already. */
void deck_append(deck_notes *notes, const char *text);

#endif
