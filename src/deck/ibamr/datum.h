/* The values of IBAMR's input language, and what can be computed from them. */
#ifndef DECK_IBAMR_DATUM_H
#define DECK_IBAMR_DATUM_H

#include <complex.h>

#include "base/error.h"
#include "base/numeric.h"

/* The numbers come first, from narrow to wide. */
typedef enum {
    DATUM_INTEGER,
    DATUM_REAL,
    DATUM_COMPLEX,
    DATUM_BOOLEAN,
    DATUM_CHARACTER,
    DATUM_STRING,
    DATUM_BOX,
    DATUM_KINDS
} datum_kind;

typedef struct {
    datum_kind kind;
    double complex number; /* also of a Boolean or a character */
    const char *string;
    const struct entry *variable; /* the one that it is a multiple of, if there is just one */
    struct {
        int dim, low[MAX_DIM], high[MAX_DIM]; /* both bounds are inclusive */
    } box;
} datum;

/* "an integer", "a string", … */
extern const char *const datum_kind_names[DATUM_KINDS];

static inline bool datum_is_number(const datum *value)
{
    return value->kind <= DATUM_COMPLEX;
}

/* As in IBAMR, an integer wraps and a real may be infinite. That is an error only where it is used.
 */
datum datum_number(datum_kind kind, double complex number);

/* The messages of these failures have no file and line. */

/* left = left `symbol` right, except for the joining of strings. */
ibstab_status datum_combine(const char *symbol, datum *left, const datum *right,
                            ibstab_error *error);

ibstab_status datum_truth(const datum *value, bool *truth, ibstab_error *error);

/* value = function(value) */
ibstab_status datum_call(const char *function, datum *value, ibstab_error *error);

#endif
