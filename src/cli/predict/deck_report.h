/* A finding, in words. */
#ifndef CLI_PREDICT_DECK_REPORT_H
#define CLI_PREDICT_DECK_REPORT_H

#include "cli/output.h"
#include "judge/finding.h"

/* Writes the report or, if the output is rows, sends the doubts to standard error. */
void deck_report(const settings *s, deck *d, const finding *f, const action_list *actions,
                 output *out);

/* What --verbose adds: the other limits, the method and the assumptions. */
void deck_report_details(const settings *s, deck *d, const finding *f, output *out);

#endif
