/* IB2d's input2d, as a list of the keys that IB2d would see. */
#ifndef DECK_IB2D_INPUT_H
#define DECK_IB2D_INPUT_H

#include "deck/deck.h"

enum { IB2D_MAX_KEYS = 96 };

/* IB2D_EITHER takes a key that either version would, for use until the version is known. */
typedef enum { IB2D_PYTHON, IB2D_MATLAB, IB2D_EITHER } ib2d_version;

typedef struct {
    const char *key;
    const char *text; /* without its comment and semicolon */
    int line;
    bool is_short; /* it was written without its last letter */
} ib2d_setting;

typedef struct {
    deck *deck;
    ib2d_version version;
    bool has_blocks;
    ib2d_setting setting[IB2D_MAX_KEYS];
    int count;
    const char *ignored;  /* about a key that is switched on to no effect, or NULL */
    int matlab_only_line; /* the first that Python cannot read, or 0 */
} ib2d_input;

/* The settings point into `text`. */
ibstab_status ib2d_parse(deck *d, char *text, ib2d_version version, ib2d_input *input,
                         ibstab_error *error);

/* NULL if the key is absent. */
const ib2d_setting *ib2d_find(const ib2d_input *input, const char *key);

/* Leaves `value` alone if the key is absent. */
ibstab_status ib2d_number(ib2d_input *input, const char *key, double *value, ibstab_error *error);

/* Fails if the key is absent. */
ibstab_status ib2d_require(const ib2d_input *input, const char *key, ibstab_error *error);

/* Only 1 switches a flag on, but for those that Python tests for truth. */
ibstab_status ib2d_flag(ib2d_input *input, const char *key, bool *on, ibstab_error *error);

/* The path of the file that a flag switches on, which must be there; NULL if the flag is off. */
ibstab_status ib2d_file_of(ib2d_input *input, const char *flag, const char *extension,
                           const char **path, ibstab_error *error);

/* Fails with the key's line, its value, and what it must be. */
ibstab_status ib2d_refuse(const ib2d_input *input, const char *key, const char *wanted,
                          ibstab_error *error);

#endif
