/* The critical step at a moment of a run, with what its routines add, from the last mode. */
#ifndef REHEARSAL_GAUGE_H
#define REHEARSAL_GAUGE_H

#include "judge/limits.h"
#include "rehearsal/run.h"

typedef struct {
    double dt; /* infinite if there is no limit, or the search for it failed */
    limit_kind kind;
    const char *what; /* a kind of element or a routine's name; or NULL */
    bool is_element;
    element_kind element;
    place where; /* of that element */
    bool has_position;
    vec position;
    double concentration; /* its own limit, which dt includes */
} reading;

typedef struct {
    pool memory;
    const deck *deck;
    deck_run *run;
    problem problem; /* the run's, with positions and drag of its own */
    spectrum theory;
    long products; /* that the latest reading took */
} gauge;

/* Release it whether or not this succeeds. */
ibstab_status gauge_prepare(gauge *g, const deck *d, deck_run *run, int threads,
                            ibstab_error *error);
void gauge_release(gauge *g);

/* After run_update. The state need not be the solver's; `fluid` may be NULL for rest. */
ibstab_status gauge_read(gauge *g, const vec *position, const vec *velocity, const double *fluid,
                         reading *result, ibstab_error *error);

#endif
