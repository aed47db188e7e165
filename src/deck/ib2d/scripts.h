/* What can be read from the user's MATLAB and Python files without running them. */
#ifndef DECK_IB2D_SCRIPTS_H
#define DECK_IB2D_SCRIPTS_H

#include "deck/deck.h"

/* The lines of a script, without their comments. One that cannot be read has none. A failed
   allocation shows in the deck's memory. */
typedef struct {
    char *rest;
    const char *marks; /* that start a comment */
    int line;
    bool is_in_block_comment;
} script;

script script_open(deck *d, const char *path);

/* NULL after the last. */
char *script_next_line(script *s);

/* Reads main2d.m or main2d.py into d->ib2d's added folders and globals. */
void ib2d_study_main_script(deck *d);

#endif
