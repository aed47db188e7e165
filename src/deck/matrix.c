#include "deck/matrix.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "deck/notes.h"
#include "deck/text.h"

static const char BLANKS[] = " \t\f\v";

typedef struct {
    place where;
    char *rest;
} scanner;

/* The next line that has anything but a comment, or NULL. */
static char *next_line(scanner *s)
{
    for (char *line = text_next_line(&s->rest); line; line = text_next_line(&s->rest)) {
        s->where.line++;
        line = text_strip(line, "!#%");
        const size_t length = strlen(line);
        if (length > 0 && line[length - 1] == ';')
            line[length - 1] = '\0';
        if (line[strspn(line, BLANKS)])
            return line;
    }
    return NULL;
}

static ibstab_status read_numbers(const scanner *s, char *line, double *values, int *count,
                                  ibstab_error *error)
{
    char *rest = NULL;
    *count = 0;
    for (char *word = strtok_r(line, BLANKS, &rest); word; word = strtok_r(NULL, BLANKS, &rest))
        if (!decimal_parse(word, &values[(*count)++]))
            return INVALID(
                error, "%s:%d: '%.40s' %s", s->where.path, s->where.line, word,
                strchr(word, ',')
                    ? "has a comma; write a decimal point, and put blanks between columns"
                    : "is not a finite number");
    return IBSTAB_OK;
}

/* A heading that was saved as part of the matrix is padded with zeros. */
static ibstab_status read_heading(scanner *s, double *heading, ibstab_error *error)
{
    char *line = next_line(s);
    if (!line)
        return INVALID(error, "%s:1: the file is empty", s->where.path);
    char *padding = line + strcspn(line, BLANKS);
    if (strcspn(padding, "123456789") < strlen(padding))
        return INVALID(error, "%s:%d: the first line must hold one number", s->where.path,
                       s->where.line);
    *padding = '\0';
    return read_numbers(s, line, heading, &(int){0}, error);
}

static ibstab_status make_room(deck *d, const scanner *s, number_matrix *m, ibstab_error *error)
{
    size_t lines = 1;
    size_t words = 1;
    for (const char *c = s->rest; c && *c; c++) {
        lines += *c == '\n';
        words += (unsigned char)*c <= ' ' && (unsigned char)c[1] > ' ';
    }
    TRY(memory_admit((double)words * sizeof(double), s->where.path, error));
    m->value = POOL_ARRAY(&d->memory, double, words + lines);
    m->line = POOL_ARRAY(&d->memory, int, lines);
    return m->value && m->line ? IBSTAB_OK : NO_MEMORY(error);
}

static ibstab_status read_rows(deck *d, scanner *s, number_matrix *m, ibstab_error *error)
{
    TRY(make_room(d, s, m, error));
    for (char *line = next_line(s); line; line = next_line(s)) {
        int count = 0;
        TRY(read_numbers(s, line, m->value + (size_t)m->rows * (size_t)m->columns, &count, error));
        m->columns = m->columns ? m->columns : count;
        if (count != m->columns)
            return INVALID(error, "%s:%d: this row has %d numbers, and needs %d", s->where.path,
                           s->where.line, count, m->columns);
        m->line[m->rows++] = s->where.line;
    }
    return IBSTAB_OK;
}

static ibstab_status read_file(deck *d, scanner *s, bool whole, number_matrix *m,
                               ibstab_error *error)
{
    if (!s->where.path)
        return NO_MEMORY(error);
    text_file text;
    TRY(text_load(s->where.path, TEXT_MAX_TABLE, &text, error));
    if (text.oddity)
        deck_warn_lenient(d, s->where.path, 0, text.oddity);
    s->rest = text.bytes;
    ibstab_status status = read_heading(s, &m->heading, error);
    if (status == IBSTAB_OK && whole)
        status = read_rows(d, s, m, error);
    free(text.bytes);
    return status;
}

ibstab_status matrix_read(deck *d, const char *path, int columns, number_matrix *m,
                          ibstab_error *error)
{
    *m = (number_matrix){.columns = columns};
    return read_file(d, &(scanner){.where.path = path}, true, m, error);
}

ibstab_status matrix_read_heading(deck *d, const char *path, double *heading, int *line,
                                  ibstab_error *error)
{
    scanner s = {.where.path = path};
    number_matrix m = {0};
    TRY(read_file(d, &s, false, &m, error));
    *heading = m.heading;
    *line = s.where.line;
    return IBSTAB_OK;
}
