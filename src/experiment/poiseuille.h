/* The paper's Poiseuille flow past one periodic wall of target points, refined with dt ∝ h and
   K ∝ 1/h. It starts from the exact steady flow. */
#ifndef EXPERIMENT_POISEUILLE_H
#define EXPERIMENT_POISEUILLE_H

#include "solver/solver.h"

/* The flow does not vary along the wall, so this many cells there give the numbers of the cube. */
enum { POISEUILLE_THIN_BOX = 2 };

typedef struct {
    double l1, l2, max;
} error_norms;

typedef struct {
    double dt, stiffness;
    error_norms velocity;     /* against the exact flow */
    error_norms displacement; /* of the wall */
} poiseuille_result;

typedef struct {
    int cells, cells_along;
    double end_time;
    int threads;
    solver_progress progress;
} poiseuille_options;

ibstab_status poiseuille_run(const poiseuille_options *options, poiseuille_result *result,
                             ibstab_error *error);

#endif
