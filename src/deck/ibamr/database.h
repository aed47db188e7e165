/* The keys and blocks of an IBAMR input file, and typed access to them. */
#ifndef DECK_IBAMR_DATABASE_H
#define DECK_IBAMR_DATABASE_H

#include "deck/ibamr/datum.h"
#include "deck/ibamr/lexer.h"

enum { DATABASE_BUCKETS = 4096, DATABASE_MAX_ENTRIES = 20000 };

/* A key, or a block if it has no values. The root is a block without a parent. */
typedef struct entry {
    const char *name;
    place where;
    const datum *values;
    int count;
    const struct entry *parent;
    struct database *database;
    const struct entry *same_bucket; /* the newest comes first, and so replaces the others */
    const struct entry *older;
} entry;

typedef struct database {
    entry root;
    const entry *bucket[DATABASE_BUCKETS];
    const entry *newest;
    int entries;
} database;

/* Everything lives in the deck's memory. Both return NULL if that has run out. */
const entry *database_create(deck *d);
const entry *database_add(deck *d, const entry *block, entry added);

/* A direct member of the block, or NULL. Here and below, a NULL block is an empty one. */
const entry *database_find(const entry *block, const char *name);
const entry *database_block(const entry *block, const char *name);

/* Of these synonyms, the first that the block has, or else the first. */
const char *database_first_of(const entry *block, const char *const *names);
#define FIRST_OF(block, ...) database_first_of(block, (const char *const[]){__VA_ARGS__, NULL})

/* Fails if the member is absent. */
ibstab_status database_require(const entry *block, const char *name, ibstab_error *error);

/* Finds a key, if it is there, and fails unless it has `count` values of that kind. Integers
   pass for reals, and a count of 0 stands for any. */
ibstab_status database_typed(const entry *block, const char *name, datum_kind kind, int count,
                             const entry **found, ibstab_error *error);

/* These leave the result alone if the key is absent. */
ibstab_status database_reals(const entry *block, const char *name, int count, double *values,
                             ibstab_error *error);
ibstab_status database_integers(const entry *block, const char *name, int count, int *values,
                                ibstab_error *error);
ibstab_status database_flag(const entry *block, const char *name, bool *value, ibstab_error *error);
ibstab_status database_string(const entry *block, const char *name, const char **value,
                              ibstab_error *error);

/* What to change in order to scale a key's number: the variable that it is a multiple of, or else
   the key itself. */
deck_setting database_setting(const entry *key);

/* A change that gives the block's key this value. */
deck_fix database_fix(const entry *block, const char *name, const char *value);

/* Fails at the key's place, which is the block's if it is absent. */
#define BAD_KEY(error, block, name, ...) BAD_PLACE(error, database_place(block, name), __VA_ARGS__)
place database_place(const entry *block, const char *name);

#endif
