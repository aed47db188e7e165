/* What a rehearsed step depends on, and what to do with it. */
#include <ctype.h>

#include "base/decimal.h"
#include "deck/notes.h"
#include "judge/advice.h"
#include "judge/wording.h"
#include "rehearsal/rehearsal.h"

static const double RESTING_CELLS = 1e-6; /* that the flow has gone, in the whole run */

static void doubt_print_dump(deck *d, rehearsal *r)
{
    const double skipped = d->simulator.skipped_half_steps;
    if (skipped > 0 && skipped < (double)r->run.steps)
        deck_doubt(d, &r->doubts, DOUBT_PRINT_DUMP,
                   "IB2d skips the half step until its first frame, so dt = %s holds only with "
                   "print_dump = %.15g or less; do not raise that to keep the time between frames",
                   action_number(r->run.dt, &d->memory), skipped - 1);
}

static void doubt_routines(deck *d, rehearsal *r)
{
    const routine_sensitivity *found = &r->sensitivity;
    if (found->counts_steps < ROUTINES)
        deck_doubt(d, &r->doubts, DOUBT_STEP_COUNT,
                   "%s gives another result at the same time when dt changes, so this step changes "
                   "its physics; make it depend on the time alone, or keep the deck's step",
                   routines_name(found->counts_steps));
    else if (found->too_fast < ROUTINES && r->run.dt > d->dt)
        deck_doubt(d, &r->doubts, DOUBT_ACCURACY,
                   "the step is stable, but too long to follow what %s prescribes; that needs a "
                   "step of about %s",
                   routines_name(found->too_fast),
                   decimal_plain(fmax(d->dt, found->following_dt), 2).text);
}

static void find_doubts(deck *d, rehearsal *r)
{
    const deck_notes *globals = &d->ib2d.globals;
    r->doubts = d->doubts;
    if (globals->count > 0)
        deck_doubt(d, &r->doubts, DOUBT_GLOBALS,
                   "main2d.m sets the global%s %s, which %s empty here, since main2d.m is not run; "
                   "set %s in the routine itself, and rehearse again",
                   globals->count > 1 ? "s" : "", deck_join(d, globals, ", "),
                   globals->count > 1 ? "are" : "is", globals->count > 1 ? "them" : "it");
    if (r->run.end != ATTEMPT_FINISHED)
        return;
    if (r->run.courant * (double)r->run.steps < RESTING_CELLS)
        deck_doubt(d, &r->doubts, DOUBT_AT_REST,
                   "the fluid never moved, so this run proves nothing about the step");
    doubt_print_dump(d, r);
    doubt_routines(d, r);
}

/* With skipped half steps the steps between frames may fall, but not rise. */
static void offer_step(deck *d, rehearsal *r, const char *opening, double dt, doubt_kind settled)
{
    action a = {.dt = dt};
    const bool keeps_dump = r->doubts.text[DOUBT_PRINT_DUMP] && dt <= d->dt;
    const char *clause = advice_set_step(d, dt, !keeps_dump, &a);
    if (keeps_dump)
        clause = wording_format(d, "%s, and keep %s", clause,
                                advice_set(d, &d->frame_setting, d->frame_setting.value, &a));
    a.text =
        wording_format(d, "%s%c%s.", opening, *opening ? *clause : toupper((unsigned char)*clause),
                       *clause ? clause + 1 : "");
    a.settles[DOUBT_PRINT_DUMP] = r->doubts.text[DOUBT_PRINT_DUMP];
    if (settled < DOUBT_KINDS)
        a.settles[settled] = true;
    r->actions.item[r->actions.count++] = a;
}

static void offer_repair(deck *d, rehearsal *r)
{
    action a = {.dt = r->repaired_dt};
    const char *repair = advice_repair(d, &a);
    const char *clause = advice_set_step(d, a.dt, true, &a);
    const char *gain =
        isfinite(r->suggested)
            ? wording_format(d, ", with a step %.2g times as long", a.dt / r->suggested)
            : "";
    a.text = wording_format(d, "%s Then %s. That was rehearsed too, and finished%s.", repair,
                            clause, gain);
    a.settles[DOUBT_PRINT_DUMP] = r->doubts.text[DOUBT_PRINT_DUMP];
    r->actions.item[r->actions.count++] = a;
}

static void offer_search(deck *d, const rehearsal_options *options, rehearsal *r)
{
    const char *end =
        options->end_time > 0 ? wording_format(d, " --end-time %g", options->end_time) : "";
    r->actions.item[r->actions.count++] =
        (action){.text = "To find a step that finishes with a margin:",
                 .command = wording_format(d, "%s%s", advice_rehearsal_command(d), end)};
}

/* A run that was not the user's own, or in which nothing happened, gives no step to take. */
void rehearsal_conclude(deck *d, const rehearsal_options *options, rehearsal *r)
{
    find_doubts(d, r);
    const char *const *doubt = r->doubts.text;
    if (doubt[DOUBT_GLOBALS] || doubt[DOUBT_AT_REST] || doubt[DOUBT_STEP_COUNT] ||
        r->run.end == ATTEMPT_CANCELLED)
        return;
    if (doubt[DOUBT_ACCURACY])
        offer_step(d, r, "To follow the motion, ",
                   fmax(d->dt, action_round(r->sensitivity.following_dt)), DOUBT_ACCURACY);
    else if (r->repaired_dt > 0)
        offer_repair(d, r);
    if (isfinite(r->suggested) && (r->suggested != d->dt || r->actions.count > 0))
        offer_step(d, r,
                   doubt[DOUBT_ACCURACY] ? "For stability alone, "
                   : r->repaired_dt > 0  ? "Leave IB2d as it is, and "
                                         : "",
                   r->suggested, DOUBT_KINDS);
    if (isinf(r->suggested) && options->dt > 0)
        offer_search(d, options, r);
}
