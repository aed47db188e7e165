/* What can be seen of a run at every step, for far less than the step costs. */
#ifndef REHEARSAL_WATCH_H
#define REHEARSAL_WATCH_H

#include "rehearsal/run.h"

typedef struct {
    pool memory;
    const deck_run *run;
    int *tethers; /* the elements that are targets or masses */
    int tether_count;
    vec *velocity; /* at the step before */

    /* Of the latest step. */
    double speed, courant;
    double jolt; /* the most that a point's move differed from its last, in cells */
    double lag;  /* the farthest that a target or a mass was from its point, in cells */

    /* The latest state that showed no sign of blowing up. */
    bool is_calm;
    double calm_time;
    /* A flow speeds up long before it blows up, so this is its speed a tenth of the time earlier.
     */
    double earlier_speed;
    double marked_time, marked_speed;
    vec *calm_position, *calm_velocity;
    vec trouble; /* where the flow was fastest just after it */
} watch;

/* Look at w->memory.failed afterwards. */
void watch_prepare(watch *w, const deck_run *run);

/* After each step. */
void watch_step(watch *w);

/* Well on the way to blowing up. */
bool watch_is_failing(const watch *w);

/* True even if the run would recover. */
bool watch_has_blown_up(const watch *w);

#endif
