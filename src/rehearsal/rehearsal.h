/* The search for a step that finishes an IB2d deck's whole run. docs/reference/rehearsal.md has
   the method. */
#ifndef REHEARSAL_REHEARSAL_H
#define REHEARSAL_REHEARSAL_H

#include "judge/action.h"
#include "rehearsal/attempt.h"

typedef struct {
    double dt;       /* the one step to try, or 0 to search */
    double end_time; /* 0 for the deck's own */
    double safety;
    bool runs_code;
    routine_options code;
    int threads;
    attempt_progress progress;
} rehearsal_options;

/* Why every step fails at the same time. */
typedef enum { FAULT_NONE, FAULT_JUMP, FAULT_WRAP, FAULT_UNRESOLVED } fault_kind;

typedef struct {
    attempt run;      /* the one to report: that at the suggested step, or else the last */
    double suggested; /* infinite if no run finished with the margin */
    limit_kind limited_by;
    double end_time;
    double failed_dt; /* the shortest step that blew up; infinite if none did */
    fault_kind fault;
    double first_fault_dt; /* the longest step that failed at that time */
    int runs;
    bool is_concentration; /* that is what blows up */

    double old_advection_dt; /* a step that fails, but finishes with IB2d's old advection; or 0 */
    double repaired_dt;      /* one that keeps the margin once IB2d takes its half step; or 0 */
    routine_sensitivity sensitivity;
    deck_doubts doubts;
    action_list actions;
} rehearsal;

/* Release the result whether or not this succeeds. */
ibstab_status rehearsal_make(deck *d, const rehearsal_options *options, rehearsal *r,
                             ibstab_error *error);
void rehearsal_release(rehearsal *r);

/* Sets the doubts and the actions from the rest. Their texts live in the deck's memory. */
void rehearsal_conclude(deck *d, const rehearsal_options *options, rehearsal *r);

/* The least of a run's critical and advective limits. */
static inline double attempt_least_limit(const attempt *a)
{
    return fmin(a->lowest.critical.dt, a->fastest.advection);
}

/* A prescribed motion of more than this many cells in a step is a jump. */
static const double REHEARSAL_JUMP_CELLS = 1;

#endif
