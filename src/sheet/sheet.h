/* The paper's problem: a flat periodic sheet in a periodic cube. The predictor and the solver
   both start from this description, and share nothing else about it. */
#ifndef SHEET_SHEET_H
#define SHEET_SHEET_H

#include "base/error.h"
#include "base/numeric.h"
#include "base/scheme.h"
#include "kernel/kernel.h"

enum { SHEET_MAX_CELLS = 65536, SHEET_MAX_POINTS_PER_CELL = 256 };

/* F = −(tether − tension·Δ + bending·Δ²)(X − X⁰) − damping·U per unit area: term k has Δᵏ. */
typedef enum { TERM_TETHER, TERM_TENSION, TERM_BENDING, TERM_COUNT } sheet_term;

typedef struct {
    int dim;
    int cells;           /* N */
    int points_per_cell; /* P */
    double length;       /* L */
    double density;      /* ρ */
    double viscosity;    /* μ */
    time_scheme scheme;
    ibstab_kernel kernel;
    ibstab_grid grid;
    double stiffness[TERM_COUNT];
    double damping;
    bool any_shift;        /* take the least stable shift, not the one below */
    double shift[MAX_DIM]; /* ε in mesh widths; the normal is at dim − 1 */
    bool band_limited;     /* the paper's approximation: Φ(q) = 0 for |q| > N/2 */
} sheet;

ibstab_status sheet_validate(const sheet *s, ibstab_error *error);

/* False if the sheet has neither stiffness nor damping. */
bool sheet_has_force(const sheet *s);

#endif
