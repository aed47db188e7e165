#include "deck/ibamr/lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/decimal.h"
#include "deck/notes.h"
#include "deck/text.h"

static const char INCLUDE[] = "#include";

static lexer_file file_at(const char *path, const char *text)
{
    struct stat status = {0};
    stat(path, &status);
    return (lexer_file){text, {path, 1}, status.st_dev, status.st_ino};
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static ibstab_status push_file(lexer *l, const char *path, const text_file *text)
{
    const place where = l->file[l->depth].where;
    const lexer_file next = file_at(path, pool_format(&l->deck->memory, "%s", text->bytes));
    if (!next.at)
        return NO_MEMORY(l->error);
    for (int i = 0; i <= l->depth; i++)
        if (l->file[i].device == next.device && l->file[i].inode == next.inode)
            return BAD_PLACE(l->error, where, "this include loops: %s is being read already", path);
    l->included_bytes += strlen(next.at);
    if (l->depth == LEXER_MAX_DEPTH || ++l->includes > LEXER_MAX_INCLUDES ||
        l->included_bytes > LEXER_MAX_BYTES)
        return BAD_PLACE(l->error, where,
                         "includes are limited to a depth of %d, %d files and %d bytes",
                         LEXER_MAX_DEPTH, LEXER_MAX_INCLUDES, LEXER_MAX_BYTES);
    if (text->oddity)
        deck_warn_lenient(l->deck, path, 0, text->oddity);
    l->file[++l->depth] = next;
    return IBSTAB_OK;
}

static ibstab_status include(lexer *l, lexer_file *f)
{
    f->at += strlen(INCLUDE);
    f->at += strspn(f->at, " \t");
    const int length = *f->at == '"' ? (int)strcspn(f->at + 1, "\"\n") : 0;
    if (length == 0 || f->at[length + 1] != '"')
        return BAD_PLACE(l->error, f->where, "#include needs a file's name in double quotes");
    const char *name = pool_format(&l->deck->memory, "%.*s", length, f->at + 1);
    const char *path = name ? deck_search(l->deck, name, "") : NULL;
    if (!path)
        return NO_MEMORY(l->error);
    f->at += length + 2;
    text_file text;
    ibstab_status status = text_load(path, TEXT_MAX_INPUT, &text, l->error);
    if (status == IBSTAB_OK)
        status = push_file(l, path, &text);
    else
        error_prefix(l->error, "%s:%d: #include: ", f->where.path, f->where.line);
    free(text.bytes);
    return status;
}

static ibstab_status skip_long_comment(const lexer *l, lexer_file *f)
{
    const place start = f->where;
    for (f->at += 2; !starts_with(f->at, "*/"); f->at++) {
        if (!*f->at)
            return BAD_PLACE(l->error, start, "this comment is never closed");
        f->where.line += *f->at == '\n';
    }
    f->at += 2;
    return IBSTAB_OK;
}

static ibstab_status skip_to_token(lexer *l)
{
    for (;;) {
        lexer_file *f = &l->file[l->depth];
        if (isspace((unsigned char)*f->at))
            f->where.line += *f->at++ == '\n';
        else if (starts_with(f->at, "//"))
            f->at += strcspn(f->at, "\n");
        else if (starts_with(f->at, "/*"))
            TRY(skip_long_comment(l, f));
        else if (starts_with(f->at, INCLUDE))
            TRY(include(l, f));
        else if (!*f->at && l->depth > 0)
            l->depth--;
        else
            return IBSTAB_OK;
    }
}

/* A minus sign that touches a digit belongs to the number. */
static bool starts_number(const char *text)
{
    text += *text == '-';
    return isdigit((unsigned char)text[*text == '.']);
}

static ibstab_status scan_number(const lexer *l, token *t)
{
    t->length = (int)decimal_scan(t->text, &t->number);
    if (t->length == 0 && tolower(t->text[1 + (*t->text == '-')]) != 'x') {
        char *end = NULL;
        t->number = strtod(t->text, &end); /* beyond the range of a double */
        t->length = (int)(end - t->text);
    }
    if (t->length == 0)
        return BAD_PLACE(l->error, t->where, "this number is not decimal");
    t->kind = (int)strspn(t->text + 1, "0123456789") + 1 == t->length && *t->text != '.'
                  ? TOKEN_INTEGER
                  : TOKEN_REAL;
    return IBSTAB_OK;
}

static ibstab_status scan_quoted(const lexer *l, token *t)
{
    const bool string = *t->text == '"';
    t->kind = string ? TOKEN_STRING : TOKEN_CHARACTER;
    t->length = (int)strcspn(t->text + 1, string ? "\"\n" : "'\n") + 2;
    if (t->text[t->length - 1] != *t->text)
        return BAD_PLACE(l->error, t->where, "this quote is not closed on its line");
    if (!string && t->length != 3)
        return BAD_PLACE(l->error, t->where,
                         "single quotes hold one character; a string needs double quotes");
    return IBSTAB_OK;
}

static ibstab_status scan(const lexer *l, token *t)
{
    static const char *const pairs[] = {"||", "&&", "==", "!=", "<=", ">="};
    if (starts_number(t->text))
        return scan_number(l, t);
    if (*t->text == '"' || *t->text == '\'')
        return scan_quoted(l, t);
    if (isalpha((unsigned char)*t->text)) {
        t->kind = TOKEN_NAME;
        while (isalnum((unsigned char)t->text[t->length]) || t->text[t->length] == '_')
            t->length++;
    } else if (*t->text) {
        t->kind = TOKEN_SYMBOL;
        t->length = 1;
        for (size_t i = 0; i < COUNT_OF(pairs); i++)
            t->length += starts_with(t->text, pairs[i]);
    }
    return IBSTAB_OK;
}

ibstab_status lexer_advance(lexer *l)
{
    TRY(skip_to_token(l));
    lexer_file *f = &l->file[l->depth];
    l->token = (token){.kind = TOKEN_END, .text = f->at, .where = f->where};
    TRY(scan(l, &l->token));
    f->at += l->token.length;
    return IBSTAB_OK;
}

ibstab_status lexer_start(lexer *l, deck *d, const char *path, const char *text,
                          ibstab_error *error)
{
    *l = (lexer){d, error, .file = {file_at(path, text)}};
    return lexer_advance(l);
}

bool lexer_at(const lexer *l, const char *text)
{
    return (size_t)l->token.length == strlen(text) && starts_with(l->token.text, text);
}

ibstab_status lexer_expect(lexer *l, const char *symbol)
{
    const char quoted[] = {'\'', *symbol, '\'', '\0'};
    return lexer_at(l, symbol) ? lexer_advance(l) : SYNTAX_ERROR(l, quoted);
}

static const char *hint_for(const token *t)
{
    if ((t->kind == TOKEN_INTEGER || t->kind == TOKEN_REAL) && *t->text == '-')
        return "; to subtract, put a blank after the minus";
    return *t->text == '#' || *t->text == '%' ? "; a comment starts with //" : "";
}

void lexer_complain(const lexer *l, const char *expected)
{
    const token *t = &l->token;
    if (t->kind == TOKEN_END)
        (void)BAD_PLACE(l->error, t->where, "syntax error: expected %s, but the file ends",
                        expected);
    else
        (void)BAD_PLACE(l->error, t->where, "syntax error: expected %s, but found '%.*s'%s",
                        expected, min_int(t->length, 40), t->text, hint_for(t));
}
