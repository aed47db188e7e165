/* The wavenumber, and unless it is given the shift, with the largest eigenvalue (see mode.h). */
#ifndef PLANAR_WORST_H
#define PLANAR_WORST_H

#include "sheet/sheet.h"

typedef struct {
    int xi[2]; /* from 0 to N/2; the second is 0 in 2D */
    double shift[MAX_DIM];
    double eigenvalue;
    double slope[TERM_COUNT]; /* ∂eigenvalue/∂weight */
    double viscous_share;     /* −∂ ln eigenvalue/∂ ln ν */
} worst_mode;

/* ν is that of across.h. */
ibstab_status worst_mode_find(const sheet *s, const double weight[TERM_COUNT], double nu,
                              worst_mode *worst, ibstab_error *error);

#endif
