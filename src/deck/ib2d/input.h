/* IB2d's input2d, as a list of the keys that IB2d would see. */
#ifndef DECK_IB2D_INPUT_H
#define DECK_IB2D_INPUT_H

#include "deck/deck.h"

enum { IB2D_MAX_KEYS = 96 };

typedef struct {
    const char *key;
    const char *text; /* without its comment and semicolon */
    int line;
} ib2d_setting;

typedef struct {
    deck *deck;
    ib2d_setting setting[IB2D_MAX_KEYS];
    int count;
    const char *ignored;  /* about a key that is switched on to no effect, or NULL */
    int matlab_only_line; /* the first that Python cannot read, or 0 */
} ib2d_input;

/* The settings point into `text`. */
ibstab_status ib2d_parse(deck *d, char *text, ib2d_input *input, ibstab_error *error);

/* NULL if the key is absent. */
const ib2d_setting *ib2d_find(const ib2d_input *input, const char *key);

/* Leaves `value` alone if the key is absent. */
ibstab_status ib2d_number(ib2d_input *input, const char *key, double *value, ibstab_error *error);

/* Fails if the key is absent. */
ibstab_status ib2d_require(const ib2d_input *input, const char *key, ibstab_error *error);

/* Only 1 switches a flag on. */
ibstab_status ib2d_flag(ib2d_input *input, const char *key, bool *on, ibstab_error *error);

#endif
