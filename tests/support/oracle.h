/* The paper's sums, evaluated plainly at every wavenumber. It shares only φ with src/planar. */
#ifndef SUPPORT_ORACLE_H
#define SUPPORT_ORACLE_H

#include "sheet/sheet.h"

/* λ_max(M·((2a + 2b − 1)·dt²K + 2dt·D)) at the sheet's own shift: 4 at the critical step. */
double oracle_eigenvalue(const sheet *s, double dt);

#endif
