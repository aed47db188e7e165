/* The tokens of an IBAMR input file, and of the files that it includes. */
#ifndef DECK_IBAMR_LEXER_H
#define DECK_IBAMR_LEXER_H

#include <sys/types.h>

#include "deck/deck.h"

enum { LEXER_MAX_DEPTH = 16, LEXER_MAX_INCLUDES = 256, LEXER_MAX_BYTES = 4 << 20 };

/* Fails with the file and line before the message. */
#define BAD_PLACE(error, where, ...)                                                               \
    (error_set(error, IBSTAB_INVALID, __VA_ARGS__),                                                \
     error_prefix(error, "%s:%d: ", (where).path, (where).line), IBSTAB_INVALID)

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_STRING,
    TOKEN_CHARACTER,
    TOKEN_SYMBOL
} token_kind;

typedef struct {
    token_kind kind;
    const char *text; /* with its quotes, and not ended by NUL */
    int length;
    double number;
    place where;
} token;

typedef struct {
    const char *at;
    place where;
    dev_t device; /* these two identify the file */
    ino_t inode;
} lexer_file;

typedef struct {
    deck *deck;
    ibstab_error *error;
    token token; /* the next one to be parsed */
    lexer_file file[LEXER_MAX_DEPTH + 1];
    int depth, includes;
    size_t included_bytes;
} lexer;

/* Starts at the first token of `text`, which is that of the file `path`. */
ibstab_status lexer_start(lexer *l, deck *d, const char *path, const char *text,
                          ibstab_error *error);
ibstab_status lexer_advance(lexer *l);

/* True if the token is this symbol or name. */
bool lexer_at(const lexer *l, const char *text);

/* Moves past this symbol, or fails. */
ibstab_status lexer_expect(lexer *l, const char *symbol);

/* A syntax error at the token. */
void lexer_complain(const lexer *l, const char *expected);
#define SYNTAX_ERROR(l, expected) (lexer_complain(l, expected), IBSTAB_INVALID)

#endif
