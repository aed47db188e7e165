/* A file with one number on its first line, and then rows of numbers that are equally long. */
#ifndef DECK_MATRIX_H
#define DECK_MATRIX_H

#include "deck/deck.h"

typedef struct {
    double heading; /* the first line's number */
    int rows, columns;
    double *value; /* row after row, in the deck's memory */
    int *line;     /* of each row */
} number_matrix;

/* `columns` is the length that the rows must have, or 0 for that of the first. */
ibstab_status matrix_read(deck *d, const char *path, int columns, number_matrix *m,
                          ibstab_error *error);

/* Reads only the first line's number. */
ibstab_status matrix_read_heading(deck *d, const char *path, double *heading, int *line,
                                  ibstab_error *error);

#endif
