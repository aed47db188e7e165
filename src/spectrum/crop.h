/* Boxes around a structure. The mesh stays as it is. Along an axis with no side near the structure
   the box is periodic, and points wrap into it, so a crop is no more than a smaller number of
   cells. Otherwise it starts at that side, and the far side is brought closer. */
#ifndef SPECTRUM_CROP_H
#define SPECTRUM_CROP_H

#include "spectrum/packing.h"

/* The structure's extent and a margin; the problem's own grid if it may not be cropped. */
ibstab_status crop_first(const problem *p, const packing *k, grid *box, ibstab_error *error);

/* A roomier box than `box`, and the share of its volume that `box` has, with the mirror images in
   any sides. The share is 1 if `box` is the whole domain already, or cannot grow. */
double crop_larger(const problem *p, const packing *k, const grid *box, grid *larger);

/* False once the structure has grown into the margin. */
bool crop_still_fits(const problem *p, const packing *k, const grid *box);

bool crop_is_whole(const problem *p, const packing *k, const grid *box);

/* True if a kernel reaches the faces on an open side, where M is not symmetric. */
bool crop_touches_open_side(const problem *p, const packing *k);

/* For the solver, which has no sides: makes the problem's axes with sides unbounded, and finds a
   first box with all the points where they are. */
ibstab_status crop_periodic(problem *p, grid *box, ibstab_error *error);

#endif
