/* The rules for trusting an answer: each doubt, its wording, and the verdict. */
#ifndef JUDGE_DOUBTS_H
#define JUDGE_DOUBTS_H

#include "judge/finding.h"

/* A first step that moves a point farther than this puts the linear answer in doubt. */
static const double DOUBTFUL_FIRST_STEP_CELLS = 0.5;

extern const char *const doubt_names[DOUBT_KINDS];
extern const char *const verdict_names[];

/* Their names, with blanks between, in the deck's memory. */
const char *doubts_list(deck *d, const deck_doubts *doubts);

/* `wrapped` is the level's element that IB2d's wrap acts on, or −1. */
void doubts_note_wrap(deck *d, int level, int wrapped, finding *f);

/* Adds the doubts that follow from the finding's numbers, for a run of so many steps, and gives
   the verdict. */
void doubts_weigh(deck *d, double steps, finding *f);

#endif
