/* The mass matrix ∫ φᵢφⱼ dX, consistent or lumped, which turns a load into a field. */
#ifndef FEM_MASS_H
#define FEM_MASS_H

#include "fem/sampling.h"

/* The relative error of a solve with the consistent matrix. */
static const double MASS_TOLERANCE = 1e-9;

/* With D for its diagonal, the matrix is √D·(I + L + Lᵀ)·√D, where L is below the diagonal. */
typedef struct {
    int nodes;
    double *scale;     /* 1/√D; 0 for a node that no cell has */
    size_t *row_start; /* of L; this and the rest are NULL if the matrix is lumped */
    int *column;
    double *value;
    vec *residual, *direction, *upper, *image;
} mass_matrix;

/* Its arrays come from the memory of `rules`. */
ibstab_status mass_make(mass_matrix *mass, const fem_mesh *m, rule_set *rules, bool is_lumped,
                        ibstab_error *error);

/* Replaces the load with the field. */
void mass_solve(const mass_matrix *mass, vec *x);

#endif
