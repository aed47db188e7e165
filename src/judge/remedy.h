/* The smallest single change to the stiffnesses that makes an unstable step stable. */
#ifndef JUDGE_REMEDY_H
#define JUDGE_REMEDY_H

#include "deck/deck.h"
#include "spectrum/blame.h"

enum { REMEDY_MAX_OUTLIERS = 5 };

/* The limit that is left if the elements of a remedy had no stiffness at all. */
typedef struct {
    double dt;        /* infinite if there is none */
    const char *what; /* a kind of element, "damping", "drag" or "diffusion" */
    place where;      /* no path if it has none */
    vec dragged_most;
} next_limit;

typedef struct {
    bool is_sought;
    element_kind kind; /* to soften; if none will do, the one that limits the step now */
    double factor;     /* on its stiffness, rounded down to three digits; 0 if none will do */
    const element *outlier[REMEDY_MAX_OUTLIERS];
    int outliers; /* if there are any, only they need change */
    next_limit next;
} remedy;

/* `theory` has been solved for `p`, and dt is beyond its limit. Its mode is overwritten, and the
   stiffnesses are changed and restored. */
ibstab_status remedy_find(spectrum *theory, problem *p, const blame *cause, double dt,
                          remedy *found, ibstab_error *error);

/* Makes `r` one that serves another level too, whose own remedy is `other`. */
void remedy_join(remedy *r, const remedy *other);

#endif
