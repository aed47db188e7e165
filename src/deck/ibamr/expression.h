/* IBAMR's expressions, evaluated as they are read. */
#ifndef DECK_IBAMR_EXPRESSION_H
#define DECK_IBAMR_EXPRESSION_H

#include "deck/ibamr/database.h"

enum { EXPRESSION_MAX_NESTING = 64, EXPRESSION_MAX_JOINED = 1 << 20 };

typedef struct {
    lexer lexer;
    const entry *scope; /* the innermost open block */
    int depth;
    int untaken;         /* within a branch of ?: whose arithmetic may fail */
    size_t joined_bytes; /* of all strings made with + */
} expression_reader;

ibstab_status expression_read(expression_reader *r, datum *value);

/* Copies the token, which must be a name, and moves on. */
ibstab_status expression_name(expression_reader *r, const char **name);

#endif
