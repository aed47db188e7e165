/* The limit with slip S and drag B. The scheme has the eigenvalue −1 when

       ρu = ½dt·Π(B·u + spread F),    X = ½dt·(Ju + S·F),    F = K·X + D·Ju.

   That is an ordinary eigenproblem for 2/dt, in X, Ju, and u at the cells with drag. */
#ifndef SPECTRUM_COUPLED_H
#define SPECTRUM_COUPLED_H

#include "spectrum/top_mode.h"

/* The terms that can set the limit. */
typedef enum { COUPLED_FORCES, COUPLED_SLIP, COUPLED_DRAG, COUPLED_TERMS } coupled_term;

typedef struct {
    pool memory;
    top_mode *top;
    double rate; /* near 2/dt; the unknown is rate·X, so that all its parts are velocities */
    int cells;   /* with drag */
    size_t *cell;
    eigenpair pair; /* rate·X at the nodes, Ju at the nodes, and u at those cells */
    bool solved;
    double dt, residual, error;
    double share[COUPLED_TERMS]; /* of the mode's energy balance */
} coupled;

/* Start `c` zeroed. `t` must be linearised, and its mode is the first guess, with `elastic_dt`; or
   that is infinite. Later calls start from the previous answer. */
ibstab_status coupled_solve(coupled *c, top_mode *t, double elastic_dt, mode_search search,
                            ibstab_error *error);
void coupled_release(coupled *c);

/* Where in a field the mode meets the most drag. */
size_t coupled_busiest_cell(const coupled *c);

#endif
