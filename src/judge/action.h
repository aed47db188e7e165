/* Advice as data: things that a user can do, each complete in itself. Reports, JSON and the
   bindings only present them. */
#ifndef JUDGE_ACTION_H
#define JUDGE_ACTION_H

#include "deck/deck.h"

enum { ACTION_MAX_EDITS = 32, ACTION_MAX_COUNT = 4 };

typedef enum {
    EDIT_SET,     /* the key `name` on that line gets the value */
    EDIT_ADD,     /* `name = value` goes into the block that opens on that line */
    EDIT_REPLACE, /* the text `name` becomes the value */
    EDIT_MULTIPLY /* a column is multiplied by the value: on that line, or on all if it is 0 */
} edit_kind;

typedef struct {
    edit_kind kind;
    place where; /* no path if the value is in no file that we know */
    const char *name;
    int column; /* from 1; 0 unless it is to be multiplied */
    const char *value;
} edit;

typedef struct {
    const char *text;    /* whole sentences */
    const char *command; /* to paste into a shell, or NULL */
    double dt;           /* the step that it allows, or 0 */
    bool settles[DOUBT_KINDS];
    edit edit[ACTION_MAX_EDITS];
    int edits;
} action;

/* Alternatives, the most useful first. */
typedef struct {
    action item[ACTION_MAX_COUNT];
    int count;
} action_list;

/* Returns false if the action has no room for it. */
bool action_add_edit(action *a, edit change);

/* A step or a stiffness to type: two digits, rounded down. */
double action_round(double value);

/* These texts are kept in `memory`, whose `failed` shows if it has run out. */
const char *action_number(double value, pool *memory);
const char *actions_as_json(const action_list *list, pool *memory);
const char *actions_as_text(const action_list *list, const char *between, pool *memory);

#endif
