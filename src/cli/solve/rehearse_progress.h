/* How far a rehearsal has got, and how long it will take. */
#ifndef CLI_SOLVE_REHEARSE_PROGRESS_H
#define CLI_SOLVE_REHEARSE_PROGRESS_H

#include "cli/console.h"
#include "rehearsal/attempt.h"

/* Start it zeroed, but for the console. */
typedef struct {
    console *console;
    attempt_status first; /* of the present run */
    double started;       /* the clock at that moment */
    double last_time, next_line;
    bool has_warned;
} rehearse_progress;

/* For attempt_progress, whose context is a rehearse_progress. */
void rehearse_show_progress(void *context, const attempt_status *now);

#endif
