/* What sets the limit: where the growing mode stores its energy. */
#ifndef SPECTRUM_BLAME_H
#define SPECTRUM_BLAME_H

#include "spectrum/spectrum.h"

typedef struct {
    double share[ELEMENT_KINDS]; /* of xᵀ(dt²K + 2dt·D)x; they sum to 1 */
    double outside_share;        /* the outside force's, which is part of that sum */
    const element *element;      /* holds the most, within the kind that holds the most; or NULL */
    int point;                   /* that element's point that moves the most */
} blame;

/* After spectrum_solve. */
blame blame_find(spectrum *s);

#endif
