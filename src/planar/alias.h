/* The paper's a(m, ε) = Σₗ Φ(m + lNP)·e^{2πiPlε}. With P = 1 it is b(ξ, ε). */
#ifndef PLANAR_ALIAS_H
#define PLANAR_ALIAS_H

#include <complex.h>

#include "sheet/sheet.h"

/* These use the sheet's N, P, kernel and band limit. */
double complex alias_sum(const sheet *s, long m, double shift);

/* a(m, ε) for 0 ≤ m < NP. */
ibstab_status alias_table(const sheet *s, double shift, double complex *table, ibstab_error *error);

#endif
