#include "deck/ibamr/input.h"

#include <stdlib.h>
#include <string.h>

#include "deck/ibamr/expression.h"
#include "deck/notes.h"
#include "deck/text.h"

typedef struct {
    expression_reader reader;
    datum *values; /* those of the key being read */
    size_t capacity;
    int open_blocks;
} parser;

/* An array has one kind, the widest of its numbers. */
static ibstab_status unify(const parser *p, const entry *key)
{
    datum_kind kind = p->values->kind;
    for (int i = 1; i < key->count; i++) {
        const datum *value = &p->values[i];
        if (value->kind != kind && !(datum_is_number(value) && datum_is_number(p->values)))
            return BAD_PLACE(p->reader.lexer.error, key->where, "%.60s mixes %s with %s", key->name,
                             datum_kind_names[kind], datum_kind_names[value->kind]);
        kind = value->kind > kind ? value->kind : kind;
    }
    for (int i = 0; i < key->count; i++)
        p->values[i].kind = kind;
    return IBSTAB_OK;
}

static ibstab_status read_values(parser *p, entry *key)
{
    lexer *l = &p->reader.lexer;
    do {
        datum *larger =
            array_reserve(p->values, &p->capacity, (size_t)key->count + 1, sizeof *larger);
        if (!larger)
            return NO_MEMORY(l->error);
        p->values = larger;
        TRY(lexer_advance(l));
        TRY(expression_read(&p->reader, &p->values[key->count++]));
    } while (lexer_at(l, ","));
    TRY(unify(p, key));
    datum *kept = POOL_ARRAY(&l->deck->memory, datum, (size_t)key->count);
    if (!kept)
        return NO_MEMORY(l->error);
    key->values = memcpy(kept, p->values, (size_t)key->count * sizeof *kept);
    return IBSTAB_OK;
}

static ibstab_status read_definition(parser *p)
{
    lexer *l = &p->reader.lexer;
    const entry *block = p->reader.scope;
    entry added = {.where = l->token.where};
    if (block->database->entries == DATABASE_MAX_ENTRIES)
        return BAD_PLACE(l->error, added.where, "an input may have at most %d keys and blocks",
                         DATABASE_MAX_ENTRIES);
    TRY(expression_name(&p->reader, &added.name));
    if (lexer_at(l, "="))
        TRY(read_values(p, &added));
    else if (!lexer_at(l, "{"))
        return SYNTAX_ERROR(l, "'=' or '{'");
    if (database_find(block, added.name))
        deck_warn(l->deck, "%s:%d: %.60s is defined again, and this replaces it", added.where.path,
                  added.where.line, added.name);
    const entry *stored = database_add(l->deck, block, added);
    if (!stored)
        return NO_MEMORY(l->error);
    if (added.values)
        return IBSTAB_OK;
    if (++p->open_blocks > IBAMR_MAX_BLOCK_NESTING)
        return BAD_PLACE(l->error, added.where, "blocks may be nested at most %d deep",
                         IBAMR_MAX_BLOCK_NESTING);
    p->reader.scope = stored;
    return lexer_advance(l);
}

static ibstab_status read_definitions(parser *p)
{
    lexer *l = &p->reader.lexer;
    while (l->token.kind != TOKEN_END) {
        const bool closing = p->open_blocks > 0 && lexer_at(l, "}");
        if (closing) {
            p->open_blocks--;
            p->reader.scope = p->reader.scope->parent;
        }
        TRY(closing || lexer_at(l, ";") ? lexer_advance(l) : read_definition(p));
    }
    if (p->open_blocks > 0)
        return BAD_PLACE(l->error, p->reader.scope->where,
                         "syntax error: the block %.60s is never closed", p->reader.scope->name);
    return IBSTAB_OK;
}

static ibstab_status parse_into(deck *d, const char *path, const char *text, const entry *root,
                                ibstab_error *error)
{
    parser p = {.reader.scope = root};
    TRY(lexer_start(&p.reader.lexer, d, path, text, error));
    const ibstab_status status = read_definitions(&p);
    free(p.values);
    return status;
}

ibstab_status ibamr_parse(deck *d, const char *text, const entry **root, ibstab_error *error)
{
    *root = database_create(d);
    return *root ? parse_into(d, d->input, text, *root, error) : NO_MEMORY(error);
}

ibstab_status ibamr_parse_more(deck *d, const char *path, const entry *root, ibstab_error *error)
{
    const char *kept = pool_format(&d->memory, "%s", path);
    text_file text;
    TRY(kept ? text_load(kept, TEXT_MAX_INPUT, &text, error) : NO_MEMORY(error));
    const ibstab_status status = parse_into(d, kept, text.bytes, root, error);
    free(text.bytes);
    return status;
}
