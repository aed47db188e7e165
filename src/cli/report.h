/* The form that every report has: the verdict, the two steps, the cause, and what to do. These
   write nothing unless out->is_report. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/output.h"

typedef enum { TONE_GOOD, TONE_DOUBTFUL, TONE_BAD } report_tone;

/* The first line. On a terminal its opening words are coloured, and the rest follows them. */
void report_verdict(output *out, report_tone tone, const char *words, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* "is 1.11 times the limit", or "is 31 % of the limit" */
typedef struct {
    char text[64];
} report_phrase;
report_phrase report_comparison(double dt, double limit);

/* A blank line, and then the text, wrapped. */
void report_paragraph(output *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same without the blank line. */
void report_sentence(output *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* A message that starts in lower case and has no full stop, as a paragraph. Where the output is
   rows it goes to standard error, as a warning about `subject`. */
void report_doubt(output *out, const char *subject, const char *message);

/* Those with a command stand by themselves; the others are a numbered list of alternatives. */
void report_actions(output *out, const action_list *list);

#endif
