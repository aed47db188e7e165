/* A linear force −K·dx on the points, given entry by entry. */
#ifndef STRUCTURE_STIFFNESS_MATRIX_H
#define STRUCTURE_STIFFNESS_MATRIX_H

#include "structure/structure.h"

/* Point i's coordinate a has the index MAX_DIM·i + a. Entries in the same place add up. */
typedef struct {
    int row, column;
    double value;
} matrix_entry;

typedef struct {
    matrix_entry *entry;
    size_t count;
    int points;
    force_term term;
} stiffness_matrix;

/* Fills in k->term, once the rest is there. The matrix must then stay where it is. */
ibstab_status stiffness_matrix_finish(stiffness_matrix *k, ibstab_error *error);

#endif
