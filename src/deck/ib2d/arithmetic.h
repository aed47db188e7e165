/* The part of MATLAB's arithmetic that occurs in input2d. Nothing else is ever evaluated. */
#ifndef DECK_IB2D_ARITHMETIC_H
#define DECK_IB2D_ARITHMETIC_H

#include "base/error.h"

enum { ARITHMETIC_MAX_NESTING = 64 };

/* Numbers, pi, true, false, + - * / ^, parentheses and a few functions of one argument. */
ibstab_status arithmetic_evaluate(const char *text, double *value, ibstab_error *error);

#endif
