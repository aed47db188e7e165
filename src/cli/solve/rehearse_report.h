/* A rehearsal, in words. */
#ifndef CLI_SOLVE_REHEARSE_REPORT_H
#define CLI_SOLVE_REHEARSE_REPORT_H

#include "cli/output.h"
#include "rehearsal/rehearsal.h"

/* Writes the report or, if the output is rows, sends what they cannot hold to standard error. */
void rehearse_report(const settings *s, deck *d, const rehearsal *r, output *out);

#endif
