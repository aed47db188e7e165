/* IB2d's files of points and elements. */
#ifndef DECK_IB2D_FILES_H
#define DECK_IB2D_FILES_H

#include "deck/ib2d/input.h"

/* What the indices in the files run over, which shows how they count. */
typedef struct {
    int vertices, declared_vertices;
    double lowest, highest;
} ib2d_survey;

/* Reads the files that are switched on and are there, and keeps nothing else of them. */
ibstab_status ib2d_survey_files(ib2d_input *input, ib2d_survey *survey, ibstab_error *error);

/* Reads the files that the input switches on into the deck's one level. */
ibstab_status ib2d_read_files(ib2d_input *input, const ib2d_survey *survey, ibstab_error *error);

#endif
