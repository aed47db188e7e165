/* The formulas in position and time that IBAMR hands to muParser. */
#ifndef DECK_IBAMR_FORMULA_H
#define DECK_IBAMR_FORMULA_H

#include "deck/ibamr/database.h"
#include "deck/ibamr/domain.h"

/* It must stay where it is while it is in use, since muParser keeps the addresses of its members.
 */
typedef struct {
    double constant; /* the value, if there is no parser */
    void *parser;
    vec position;
    double time;
} formula;

/* The text may use the numbers in `block`. Returns false, with the reason, if it cannot be
   evaluated. Release the formula either way. */
bool formula_prepare(formula *f, const char *text, const entry *block, const ibamr_domain *domain,
                     ibstab_error *reason);
void formula_release(formula *f);

double formula_value(formula *f, vec position, double time);

#endif
