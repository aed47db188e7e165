#include "deck/ibamr/bodies.h"

#include <stdio.h>

#include "deck/text.h"

typedef struct {
    deck *deck;
    const entry *initializer;
    int levels;
    ibamr_body common; /* what all bodies share */
    ibamr_bodies *bodies;
} lister;

static ibstab_status add_body(const lister *l, const char *stem, int level, place where,
                              ibstab_error *error)
{
    const char *path = stem ? deck_search(l->deck, stem, ".vertex") : NULL;
    const char *vertices = path ? pool_format(&l->deck->memory, "%s.vertex", path) : NULL;
    if (!vertices)
        return NO_MEMORY(error);
    if (level < 0 || level >= l->levels)
        return BAD_PLACE(error, where, "%.100s is on level %d, but max_levels allows 0 to %d", stem,
                         level, l->levels - 1);
    TRY(ibamr_refuse_rods(l->deck, path, database_block(l->initializer, stem), error));
    if (!text_exists(vertices))
        return BAD_PLACE(error, where,
                         "the file %s is missing, there and one folder up; if a script writes it, "
                         "run that first",
                         vertices);
    if (l->bodies->count == DECK_MAX_PARTS)
        return BAD_PLACE(error, where, "a deck may have at most %d structures", DECK_MAX_PARTS);
    ibamr_body *body = &l->bodies->body[l->bodies->count++];
    *body = l->common;
    body->stem = path;
    body->level = level;
    body->block = database_block(l->initializer, stem);
    return IBSTAB_OK;
}

static ibstab_status list_by_name(const lister *l, ibstab_error *error)
{
    const entry *names = NULL;
    TRY(database_typed(l->initializer, "structure_names", DATUM_STRING, 0, &names, error));
    for (int i = 0; i < names->count; i++) {
        const char *name = names->values[i].string;
        const entry *block = database_find(l->initializer, name);
        int level = 0;
        TRY(database_require(l->initializer, name, error));
        TRY(database_require(block, "level_number", error));
        TRY(database_integers(block, "level_number", 1, &level, error));
        TRY(add_body(l, name, level, database_place(block, "level_number"), error));
    }
    return IBSTAB_OK;
}

static ibstab_status list_by_number(const lister *l, ibstab_error *error)
{
    const entry *levels = NULL;
    const entry *counts = NULL;
    TRY(database_require(l->initializer, "num_structures_levels", error));
    TRY(database_typed(l->initializer, "structure_levels", DATUM_INTEGER, 0, &levels, error));
    TRY(database_typed(l->initializer, "num_structures_levels", DATUM_INTEGER, levels->count,
                       &counts, error));
    for (int i = 0; i < levels->count; i++) {
        const int level = (int)creal(levels->values[i].number);
        for (int n = 0; n < (int)creal(counts->values[i].number); n++)
            TRY(add_body(l, pool_format(&l->deck->memory, "body_%d_ln_%d", n, level), level,
                         levels->where, error));
    }
    return IBSTAB_OK;
}

static ibstab_status list_by_level(const lister *l, ibstab_error *error)
{
    for (int level = 0; level < l->levels; level++) {
        char key[40];
        const entry *names = NULL;
        snprintf(key, sizeof key, "base_filenames_%d", level);
        TRY(database_typed(l->initializer, key, DATUM_STRING, 0, &names, error));
        for (int i = 0; names && i < names->count; i++)
            TRY(add_body(l, names->values[i].string, level, names->where, error));
    }
    return IBSTAB_OK;
}

ibstab_status ibamr_list_bodies(deck *d, const entry *root, const ibamr_domain *domain,
                                ibamr_bodies *bodies, ibstab_error *error)
{
    TRY(database_require(root, "IBStandardInitializer", error));
    const entry *initializer = database_find(root, "IBStandardInitializer");
    lister l = {d,
                initializer,
                domain->levels,
                {.scale = 1, .masses_act = database_block(root, "PenaltyIBMethod")},
                bodies};
    *bodies = (ibamr_bodies){POOL_ARRAY(&d->memory, ibamr_body, DECK_MAX_PARTS), 0};
    if (!bodies->body)
        return NO_MEMORY(error);
    TRY(database_integers(initializer, "max_levels", 1, &l.levels, error));
    l.levels = max_int(0, min_int(l.levels, domain->levels));
    TRY(database_reals(initializer, "posn_shift", domain->dim, l.common.shift.at, error));
    TRY(database_reals(initializer, "length_scale_factor", 1, &l.common.scale, error));
    if (!is_workable(l.common.scale))
        return BAD_KEY(error, initializer, "length_scale_factor",
                       "length_scale_factor must be positive, from 1e-30 to 1e30");
    if (database_find(initializer, "structure_names"))
        TRY(list_by_name(&l, error));
    else
        TRY((database_find(initializer, "structure_levels") ? list_by_number
                                                            : list_by_level)(&l, error));
    return bodies->count ? IBSTAB_OK
                         : BAD_PLACE(error, initializer->where,
                                     "no structure is named; give structure_names");
}
