/* Bodies so far apart that they do not feel each other, moved by whole cells into one row, so that
   no box has to hold the space between them. */
#ifndef SPECTRUM_PACKING_H
#define SPECTRUM_PACKING_H

#include "base/memory.h"
#include "structure/problem.h"

enum { PACKING_MAX_GROUPS = 64 };

/* All lengths are in cells. With one group nothing is moved. */
typedef struct {
    pool memory;
    int groups;
    vec low[PACKING_MAX_GROUPS],
        high[PACKING_MAX_GROUPS]; /* each group's corners, from the origin */
    double error;                 /* a bound on what the move changes the step by, relative */
    int *group_of;
    vec *position;
} packing;

/* Start `k` zeroed. If the move would cost more than `allowed_error`, all the points are one group.
 */
ibstab_status packing_find(packing *k, const problem *p, double allowed_error, ibstab_error *error);
void packing_release(packing *k);

/* Of all the groups in a row along the last axis, without gaps. */
vec packing_extent(const packing *k, int dim);

/* The points' positions, with the groups spread evenly over the box. Valid until the next call. */
const vec *packing_positions(const packing *k, const problem *p, const grid *box);

#endif
