/* What to do about a finding. Each action keeps the margin from every limit and estimate, and one
   whose effect is not certain is tried on the deck before it is offered. */
#ifndef JUDGE_ADVICE_H
#define JUDGE_ADVICE_H

#include "judge/action.h"
#include "judge/finding.h"

/* The finding was made from this question, with its remedy. The deck is changed and restored. */
ibstab_status advice_make(deck *d, const question *q, const finding *f, action_list *list,
                          ibstab_error *error);

/* The factor on the stiffnesses of the remedy's kind at which the intended step is critical, or
   somewhat less. */
double advice_largest_factor(const deck *d, const finding *f);

/* The command that rehearses the deck, for a shell. */
const char *advice_rehearsal_command(deck *d);

/* These add edits to the action, and return the words for them. */

/* "Repair IB2d, …: in IBM_Driver.m, change ctsave==1 to cter==0." */
const char *advice_repair(deck *d, action *a);

/* "set dt = 7.1e-5 (input2d:8)", and the steps between frames too if `keeps_frame_times`;
   or "keep the deck's step", if that is dt already. */
const char *advice_set_step(deck *d, double dt, bool keeps_frame_times, action *a);

/* "print_dump = 28 (input2d:30)" */
const char *advice_set(deck *d, const deck_setting *setting, double value, action *a);

#endif
