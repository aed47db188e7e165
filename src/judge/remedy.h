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
    bool is_penalty;   /* it is about a mesh's tethers, of both kinds, and not about `kind` */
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

/* For a step within the limit: a factor on a mesh's tethers that keeps it so, and is within a few
   per cent of the largest. `scale_of_all` is that factor for all stiffnesses. It is infinite if
   there is no tether. */
ibstab_status remedy_find_penalty_scale(spectrum *theory, problem *p, double dt,
                                        double scale_of_all, double *found, ibstab_error *error);

/* True if the remedy scales this element. */
bool remedy_changes(const remedy *r, const element *e);

/* Makes `r` one that serves another level too, whose own remedy is `other`. */
void remedy_join(remedy *r, const remedy *other);

#endif
