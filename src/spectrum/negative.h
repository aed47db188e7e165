/* Modes that the forces push away from rest, as they do a compressed spring sideways. The critical
   step says nothing of them, and where they are as stiff as the top mode the structure buckles
   within a few steps. */
#ifndef SPECTRUM_NEGATIVE_H
#define SPECTRUM_NEGATIVE_H

#include "spectrum/spectrum.h"

/* From this ratio on, the critical step is in doubt. */
static const double NEGATIVE_DOUBTFUL_RATIO = 0.25;

typedef struct {
    double ratio; /* the size of the most negative eigenvalue of M·K, over the critical one; or 0 */
    const element *element; /* that pushes hardest in its mode, or NULL */
} negative_mode;

/* After spectrum_solve. It overwrites s->top's mode. */
ibstab_status negative_mode_find(spectrum *s, negative_mode *found, ibstab_error *error);

#endif
