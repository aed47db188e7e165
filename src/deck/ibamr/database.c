#include "deck/ibamr/database.h"

#include <stdint.h>
#include <string.h>

static size_t bucket_of(const entry *block, const char *name)
{
    uint64_t hash = (uintptr_t)block;
    for (; *name; name++)
        hash = (hash ^ (unsigned char)*name) * 0x100000001b3U; /* FNV-1a */
    return (size_t)(hash ^ hash >> 24) % DATABASE_BUCKETS;
}

const entry *database_create(deck *d)
{
    database *all = POOL_ARRAY(&d->memory, database, 1);
    if (!all)
        return NULL;
    all->root = (entry){"the file", {d->input, 1}, .database = all};
    return &all->root;
}

const entry *database_add(deck *d, const entry *block, entry added)
{
    entry *e = POOL_ARRAY(&d->memory, entry, 1);
    if (!e)
        return NULL;
    database *all = block->database;
    const entry **bucket = &all->bucket[bucket_of(block, added.name)];
    *e = (entry){added.name, added.where, added.values, added.count,
                 block,      all,         *bucket,      all->newest};
    all->entries++;
    return all->newest = *bucket = e;
}

const entry *database_find(const entry *block, const char *name)
{
    const entry *e = block ? block->database->bucket[bucket_of(block, name)] : NULL;
    while (e && (e->parent != block || strcmp(e->name, name) != 0))
        e = e->same_bucket;
    return e;
}

const entry *database_block(const entry *block, const char *name)
{
    const entry *e = database_find(block, name);
    return e && !e->values ? e : NULL;
}

place database_place(const entry *block, const char *name)
{
    const entry *e = database_find(block, name);
    return e ? e->where : block->where;
}

const char *database_first_of(const entry *block, const char *const *names)
{
    for (const char *const *name = names; *name; name++)
        if (database_find(block, *name))
            return *name;
    return names[0];
}

ibstab_status database_require(const entry *block, const char *name, ibstab_error *error)
{
    if (database_find(block, name))
        return IBSTAB_OK;
    return BAD_PLACE(error, block->where, "%.100s is missing from %.100s", name, block->name);
}

ibstab_status database_typed(const entry *block, const char *name, datum_kind kind, int count,
                             const entry **found, ibstab_error *error)
{
    const entry *e = *found = database_find(block, name);
    if (!e)
        return IBSTAB_OK;
    if (!e->values)
        return BAD_PLACE(error, e->where, "%s must be %s, not a block", name,
                         datum_kind_names[kind]);
    const datum_kind given = e->values->kind;
    if (given != kind && !(given == DATUM_INTEGER && kind == DATUM_REAL))
        return BAD_PLACE(error, e->where, "%s must be %s, not %s", name, datum_kind_names[kind],
                         datum_kind_names[given]);
    if (count > 0 && e->count != count)
        return BAD_PLACE(error, e->where, "%s has %d value%s, and needs %d%s", name, e->count,
                         e->count > 1 ? "s" : "", count,
                         e->count == 2 * count ? "; a comma is not a decimal point" : "");
    return IBSTAB_OK;
}

ibstab_status database_reals(const entry *block, const char *name, int count, double *values,
                             ibstab_error *error)
{
    const entry *e = NULL;
    TRY(database_typed(block, name, DATUM_REAL, count, &e, error));
    for (int i = 0; e && i < count; i++) {
        values[i] = creal(e->values[i].number);
        if (!isfinite(values[i]))
            return BAD_PLACE(error, e->where,
                             "%s is not a finite number, as from a division by zero", name);
    }
    return IBSTAB_OK;
}

ibstab_status database_integers(const entry *block, const char *name, int count, int *values,
                                ibstab_error *error)
{
    const entry *e = NULL;
    TRY(database_typed(block, name, DATUM_INTEGER, count, &e, error));
    for (int i = 0; e && i < count; i++)
        values[i] = (int)creal(e->values[i].number);
    return IBSTAB_OK;
}

ibstab_status database_flag(const entry *block, const char *name, bool *value, ibstab_error *error)
{
    const entry *e = NULL;
    TRY(database_typed(block, name, DATUM_BOOLEAN, 1, &e, error));
    if (e)
        *value = e->values->number != 0;
    return IBSTAB_OK;
}

ibstab_status database_string(const entry *block, const char *name, const char **value,
                              ibstab_error *error)
{
    const entry *e = NULL;
    TRY(database_typed(block, name, DATUM_STRING, 1, &e, error));
    if (e)
        *value = e->values->string;
    return IBSTAB_OK;
}

deck_setting database_setting(const entry *key)
{
    const entry *set = key->values && key->values->variable ? key->values->variable : key;
    return (deck_setting){set->name, set->where, set->values ? creal(set->values->number) : 0};
}

deck_fix database_fix(const entry *block, const char *name, const char *value)
{
    return (deck_fix){.name = name,
                      .value = value,
                      .where = database_place(block, name),
                      .block = database_find(block, name) ? NULL : block->name};
}
