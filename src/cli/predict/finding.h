/* All that `deck` reports about one deck, worked out level by level. */
#ifndef CLI_PREDICT_FINDING_H
#define CLI_PREDICT_FINDING_H

#include "deck/deck.h"
#include "spectrum/blame.h"

typedef struct {
    int level; /* the one with the shortest step, which the next three describe */
    spectrum_limit limit;
    blame blame;
    const vec *mode; /* in the deck's memory; its longest vector has length 1 */
    double stiffness_scale, first_step_cells; /* the worst of all levels */
} finding;

/* With dt = 0, there is no stiffness_scale, and the first step is `safety` times the critical. */
ibstab_status finding_make(deck *d, double dt, double safety, int threads, finding *f,
                           ibstab_error *error);

#endif
