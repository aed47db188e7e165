/* The options that describe a deck, as both programs read them. */
#ifndef CLI_DECK_OPTIONS_H
#define CLI_DECK_OPTIONS_H

#include "cli/output.h"
#include "judge/columns.h"

#define DECK_OPTIONS                                                                               \
    WITH(PATH), WITH(POSITIONS), WITH(MESH_WIDTH), WITH(RHO), WITH(KERNEL), WITH(GRID),            \
        WITH(INDEX_BASE), WITH(WEIGHT), SCALE_OPTIONS
#define DECK_COLUMNS "format", "left_out"
#define WHAT_IF_COLUMNS "weight", SCALE_COLUMNS
#define DECK_DEFAULTS                                                                              \
    {OPT_RHO, NULL}, {OPT_KERNEL, NULL},                                                           \
    {                                                                                              \
        OPT_GRID, NULL                                                                             \
    }

/* Reads the deck with the overrides, and fills in its columns. Release `d` whether or not this
   succeeds. */
ibstab_status deck_from_settings(const settings *s, output *out, deck *d, ibstab_error *error);

/* Prints the deck's warnings. They wait until there is an answer, so that an error stands alone. */
void deck_print_warnings(const deck *d, output *out);

/* Writes into the row. */
column_sink deck_columns(output *out);

#endif
