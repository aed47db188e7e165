/* One run from rest at one step, watched: whether it finishes, and its limits on the way. */
#ifndef REHEARSAL_ATTEMPT_H
#define REHEARSAL_ATTEMPT_H

#include "rehearsal/gauge.h"

typedef struct {
    int run; /* its number, from 1 */
    double dt, time, end_time;
    double routine_seconds; /* that it has waited for the deck's routines */
} attempt_status;

/* Optional. It is called after every step. */
typedef struct {
    void (*report)(void *context, const attempt_status *status);
    void *context;
} attempt_progress;

typedef struct {
    deck *deck;
    run_options run;
    double end_time;
    bool follows_limits;
    attempt_progress progress;
} attempt_plan;

/* A moment of the run. The speed, and so the next two, are the worst since the one before. */
typedef struct {
    double time;
    reading critical;
    double advection, courant;
    double lag; /* of targets and masses, in cells */
} moment;

typedef enum { ATTEMPT_FINISHED, ATTEMPT_BLEW_UP, ATTEMPT_CANCELLED } attempt_end;

/* Where and when a run was last calm before it blew up, and what happened about then. */
typedef struct {
    double time;
    vec place;
    double speed;
    reading critical; /* at the calm positions, with the elements as they were at the end */
    place wrapped;    /* an element that IB2d's wrap had caught; no path if none */
} onset;

typedef struct {
    int number;
    double dt, time;
    long steps;
    attempt_end end;
    moment lowest;           /* the one with the least critical step */
    moment fastest;          /* the one with the least advective limit */
    moment of_concentration; /* the one where that has its least limit */
    double courant, lag;
    routine_changes jump; /* the update that moved something the farthest */
    double jump_time;
    onset onset;     /* if it blew up */
    moment *history; /* malloc'ed */
    size_t moments, capacity;
} attempt;

/* Release the attempt whether or not this succeeds. */
ibstab_status attempt_make(const attempt_plan *plan, int number, double dt, attempt *a,
                           ibstab_error *error);
void attempt_release(attempt *a);

#endif
