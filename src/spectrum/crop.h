/* Periodic boxes around a structure. The mesh and its origin stay as they are, and points wrap
   into the box, so a crop is no more than a smaller number of cells. */
#ifndef SPECTRUM_CROP_H
#define SPECTRUM_CROP_H

#include "structure/problem.h"

/* The structure's extent and a margin; the problem's own grid if it may not be cropped. */
ibstab_status crop_first(const problem *p, grid *box, ibstab_error *error);

/* A roomier box than `box`. False if that is the whole domain already, or cannot grow. */
bool crop_larger(const problem *p, const grid *box, grid *larger);

/* False once the structure has grown into the margin. */
bool crop_still_fits(const problem *p, const grid *box);

bool crop_is_whole(const problem *p, const grid *box);

#endif
