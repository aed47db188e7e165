/* A structure file: a count, and then rows of numbers. */
#ifndef DECK_ROWS_H
#define DECK_ROWS_H

#include "deck/deck.h"

enum { ROW_MAX_WIDTH = 8 };

typedef struct {
    const char *path;
    int line;
    int width;
    double at[ROW_MAX_WIDTH];
} row;

typedef enum {
    COUNT_BINDS,   /* IBAMR: just that many rows are read */
    COUNT_ADVISES, /* IB2d: every row is read */
    COUNT_ABSENT
} count_rule;

typedef struct {
    const char *columns; /* their names, for messages */
    int indices;         /* this many leading columns are whole numbers */
    int least, most;
    count_rule rule;
} row_layout;

typedef struct {
    ibstab_status (*visit)(void *context, const row *r, ibstab_error *error);
    void *context;
    int declared, rows; /* results: the count line's number, and the rows visited */
} row_visitor;

/* Only an optional column of an IB2d file may hold NaN, which makes it absent. */
ibstab_status rows_read(deck *d, const char *path, const row_layout *layout, row_visitor *visitor,
                        ibstab_error *error);

/* Fails with the row's file and line before the message. */
#define BAD_ROW(error, r, ...)                                                                     \
    (error_set(error, IBSTAB_INVALID, __VA_ARGS__),                                                \
     error_prefix(error, "%s:%d: ", (r)->path, (r)->line), IBSTAB_INVALID)

/* Sets e's nodes from the leading columns, which number `count` points from `base`. */
ibstab_status row_take_nodes(const row *r, int nodes, int base, int count, element *e,
                             ibstab_error *error);

#endif
