#include "cli/solve/rehearse_progress.h"

#include <stdio.h>

#include "base/clock.h"
#include "base/decimal.h"

/* In seconds: before the pace is trusted, a run that deserves a warning, a shorter run to offer in
   its place, and between lines where standard error is no terminal. */
static const double SETTLING = 2;
static const double LONG_RUN = 120;
static const double SHORT_RUN = 60;
static const double LINE_GAP = 30;

static figure describe_time(double seconds)
{
    figure words;
    if (seconds < 100)
        snprintf(words.text, sizeof words.text, "%.0f s", seconds);
    else if (seconds < 6000)
        snprintf(words.text, sizeof words.text, "%.0f min", seconds / 60);
    else
        snprintf(words.text, sizeof words.text, "%.3g h", round(seconds / 360) / 10);
    return words;
}

/* `pace` is in seconds for each unit of simulated time. */
static void warn_of_cost(rehearse_progress *p, const attempt_status *now, double elapsed,
                         double pace)
{
    const double in_routines = fmin(1, (now->routine_seconds - p->first.routine_seconds) / elapsed);
    p->has_warned = true;
    console_say(p->console,
                "this run will take about %s, %.0f %% of it in %s; --end-time %s would rehearse "
                "only its first part, in about a minute",
                describe_time(pace * now->end_time).text, 100 * fmax(in_routines, 1 - in_routines),
                in_routines > 0.5 ? "the deck's routines" : "the solver",
                decimal_plain(SHORT_RUN / pace, 1).text);
}

void rehearse_show_progress(void *context, const attempt_status *now)
{
    rehearse_progress *p = context;
    const double clock = clock_seconds();
    if (p->started == 0)
        p->next_line = clock + LINE_GAP;
    if (p->started == 0 || now->run != p->first.run || now->time <= p->last_time) {
        p->first = *now;
        p->started = clock;
    }
    p->last_time = now->time;
    const double elapsed = clock - p->started;
    const double pace = now->time > p->first.time ? elapsed / (now->time - p->first.time) : 0;
    if (!p->has_warned && elapsed > SETTLING && pace * now->end_time > LONG_RUN)
        warn_of_cost(p, now, elapsed, pace);
    if (pace == 0 || clock < (p->console->is_terminal ? p->console->next_progress : p->next_line))
        return;
    char line[160];
    snprintf(line, sizeof line, "run %d, with dt = %g: %.0f %% done, about %s left", now->run,
             now->dt, fmin(100, 100 * now->time / now->end_time),
             describe_time(pace * fmax(0, now->end_time - now->time)).text);
    p->next_line = clock + LINE_GAP;
    if (p->console->is_terminal)
        console_progress(p->console, "%s", line);
    else
        console_say(p->console, "%s", line);
}
