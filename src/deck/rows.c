#include "deck/rows.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "deck/notes.h"
#include "deck/text.h"

static const char BLANKS[] = " \t\f\v";

typedef enum {
    ODD_GAP,
    ODD_COMMENT,
    ODD_SEMICOLON,
    ODD_INDEX,
    ODD_WIDTH,
    ODD_RAGGED,
    ODDITIES
} oddity;

typedef struct {
    deck *deck;
    const row_layout *layout;
    row_visitor *visitor;
    row row;
    int count_line, gap_line, first_width;
    int lone_lines, first_lone_line; /* later lines with one whole number, which may be counts */
    bool ends_lone;
    bool warned[ODDITIES];
} reader;

static bool is_first(reader *r, oddity kind)
{
    const bool first = !r->warned[kind];
    r->warned[kind] = true;
    return first;
}

static void tolerate(reader *r, oddity kind, int line, const char *what)
{
    if (is_first(r, kind))
        deck_warn_lenient(r->deck, r->row.path, line, what);
}

static bool is_whole(double value)
{
    return value == floor(value) && fabs(value) < INT_MAX;
}

/* IBAMR takes the digits before the point for the index. If a real number comes next, it reads the
   rest as that; if an index does, it fails. */
static void note_real_index(reader *r, const char *word)
{
    const char *rest = word + strspn(word, "+-0123456789");
    const double index = strtod(word, NULL);
    const long taken = strtol(word, NULL, 10);
    double next = 0;
    if (r->layout->most == 1 && (double)taken == index)
        return;
    if (r->layout->indices > 1 || !r->deck->format->simulator ||
        (r->layout->most > 1 && !decimal_parse(rest, &next)))
        tolerate(r, ODD_INDEX, r->row.line, "an index that is written as a real number");
    else if (r->layout->most == 1)
        deck_doubt(r->deck, &r->deck->doubts, DOUBT_MISREAD,
                   "%s:%d: IBAMR misreads the index %.40s: it reads %ld; write whole numbers",
                   r->row.path, r->row.line, word, taken);
    else
        deck_doubt(r->deck, &r->deck->doubts, DOUBT_MISREAD,
                   "%s:%d: IBAMR misreads the index %.40s: it reads the index %ld, then %g as "
                   "the %s, and the rest one column late; write whole numbers",
                   r->row.path, r->row.line, word, taken, next,
                   r->layout->least == 3 ? "mass" : "stiffness");
}

/* IBAMR stops at the first thing that is not a number, once it has those that it needs. A decimal
   comma is still an error, since IBAMR would silently drop the digits behind it. */
static bool ends_ibamr_row(const reader *r, char *word)
{
    const int needed = r->count_line ? r->layout->least : 1;
    const size_t length = decimal_scan(word, &(double){0});
    const bool has_comma = word[length] == ',' && isdigit((unsigned char)word[length + 1]);
    const bool overflows = length == 0 && isdigit((unsigned char)word[*word == '-']);
    if (r->layout->rule != COUNT_BINDS || !word[length] || has_comma || overflows ||
        r->row.width + (length > 0) < needed)
        return false;
    word[length] = '\0';
    return true;
}

static ibstab_status read_number(reader *r, const char *word, ibstab_error *error)
{
    const int column = r->row.width++;
    if (decimal_parse(word, &r->row.at[column])) {
        if (r->layout->rule == COUNT_BINDS && r->count_line && column < r->layout->indices &&
            strpbrk(word, ".eE"))
            note_real_index(r, word);
        return IBSTAB_OK;
    }
    if (r->layout->rule == COUNT_ADVISES && column >= r->layout->least &&
        strcasecmp(word, "nan") == 0) {
        if (r->deck->index_base == 0)
            return BAD_ROW(
                error, &r->row,
                "only IB2d's MATLAB version takes NaN for 1; in Python it spoils the run");
        r->row.width--;
        return IBSTAB_OK;
    }
    if (strchr(word, ','))
        return BAD_ROW(error, &r->row,
                       "'%.40s' has a comma; write a decimal point, and put blanks between columns",
                       word);
    return BAD_ROW(error, &r->row, "'%.40s' is not a finite number; the columns are %s", word,
                   r->layout->columns);
}

static void warn_of_surplus(const reader *r, const char *word)
{
    deck *d = r->deck;
    deck_warn(d, "%s:%d: ignoring what follows the columns %s", r->row.path, r->row.line,
              r->layout->columns);
    if (r->layout->rule != COUNT_BINDS && d->index_base == 1 && decimal_parse(word, &(double){0}))
        deck_doubt(d, &d->doubts, DOUBT_MISREAD,
                   "%s:%d: IB2d's MATLAB version reads the numbers after %s as a row of their "
                   "own; delete them",
                   r->row.path, r->row.line, r->layout->columns);
}

static ibstab_status split(reader *r, char *line, ibstab_error *error)
{
    r->row.width = 0;
    char *rest = NULL;
    char *word = strtok_r(line, BLANKS, &rest);
    for (int column = 0; word && column < r->layout->most;
         column++, word = strtok_r(NULL, BLANKS, &rest)) {
        if (ends_ibamr_row(r, word))
            return *word ? read_number(r, word, error) : IBSTAB_OK;
        TRY(read_number(r, word, error));
    }
    const bool is_remark =
        word && r->layout->rule == COUNT_BINDS && !decimal_parse(word, &(double){0});
    if (word && !is_remark && r->count_line && is_first(r, ODD_WIDTH))
        warn_of_surplus(r, word);
    return IBSTAB_OK;
}

/* A count that was saved as part of a matrix is padded with zeros. */
static ibstab_status take_count(reader *r, ibstab_error *error)
{
    bool is_count = is_whole(r->row.at[0]) && r->row.at[0] >= 0;
    const bool ignores_rest = r->layout->rule == COUNT_BINDS && r->row.at[0] > 0;
    for (int column = 1; column < r->row.width && !ignores_rest; column++)
        is_count &= r->row.at[column] == 0;
    if (!is_count)
        return BAD_ROW(error, &r->row,
                       "the first line must hold the number of rows, below %d, and nothing else",
                       INT_MAX);
    r->count_line = r->row.line;
    r->visitor->declared = (int)r->row.at[0];
    return IBSTAB_OK;
}

static ibstab_status short_row(const reader *r, int line, int width, ibstab_error *error)
{
    return INVALID(error, "%s:%d: this row is short: it has %d of the %d columns %s", r->row.path,
                   line, width, r->layout->least, r->layout->columns);
}

static ibstab_status take_row(reader *r, ibstab_error *error)
{
    r->ends_lone = r->layout->rule != COUNT_BINDS && r->row.width == 1 && is_whole(r->row.at[0]);
    if (r->ends_lone) {
        r->first_lone_line = r->lone_lines++ ? r->first_lone_line : r->row.line;
        return IBSTAB_OK;
    }
    if (r->row.width < r->layout->least)
        return short_row(r, r->row.line, r->row.width, error);
    for (int column = 0; column < r->layout->indices; column++)
        if (!is_whole(r->row.at[column]))
            return BAD_ROW(error, &r->row, "%.10g is not an index; the columns are %s",
                           r->row.at[column], r->layout->columns);
    if (r->visitor->rows++ == 0)
        r->first_width = r->row.width;
    if (r->row.width != r->first_width && r->layout->rule == COUNT_ADVISES &&
        r->deck->index_base == 0)
        tolerate(r, ODD_RAGGED, r->row.line, "rows of unequal width, in Python");
    return r->visitor->visit(r->visitor->context, &r->row, error);
}

/* Strips the line, and warns of what the simulator would not have stripped. */
static char *clean(reader *r, char *line)
{
    const bool ibamr = r->layout->rule == COUNT_BINDS;
    if (!ibamr && strpbrk(line, r->deck->index_base == 0 ? "!%" : "!#%"))
        tolerate(r, ODD_COMMENT, r->row.line, "a comment");
    line = text_strip(line, "!#%");
    const size_t length = strlen(line);
    if (length > 0 && line[length - 1] == ';') {
        line[length - 1] = '\0';
        line = text_strip(line, "");
        if (!ibamr)
            tolerate(r, ODD_SEMICOLON, r->row.line, "a semicolon");
    }
    if (!*line && !r->gap_line)
        r->gap_line = r->row.line;
    if (*line && r->gap_line && (ibamr || !r->count_line))
        tolerate(r, ODD_GAP, r->gap_line, "a line without numbers");
    return line;
}

/* A lone number is a damaged row, not a second count, if the first count needs it or no row
   follows it. */
static ibstab_status settle_count(const reader *r, ibstab_error *error)
{
    const char *path = r->row.path;
    const int declared = r->visitor->declared;
    const int rows = r->visitor->rows;
    if (!r->count_line)
        return INVALID(error, "%s:1: the file is empty; it needs a count, then rows of %s", path,
                       r->layout->columns);
    if (r->lone_lines && (r->ends_lone || declared == rows + r->lone_lines))
        return short_row(r, r->ends_lone ? r->row.line : r->first_lone_line, 1, error);
    if (r->lone_lines)
        deck_warn_lenient(r->deck, path, r->first_lone_line,
                          "a second count line, which is skipped here");
    if (r->layout->rule == COUNT_BINDS && rows < declared)
        return INVALID(error, "%s:%d: the count is %d, but only %d rows follow", path,
                       r->count_line, declared, rows);
    if (r->layout->rule == COUNT_ADVISES && rows != declared)
        deck_warn(r->deck, "%s:%d: the count is %d, but %d rows follow", path, r->count_line,
                  declared, rows);
    return IBSTAB_OK;
}

static ibstab_status read_lines(reader *r, char *rest, ibstab_error *error)
{
    for (char *line = text_next_line(&rest); line; line = text_next_line(&rest)) {
        r->row.line++;
        if (r->layout->rule == COUNT_BINDS && r->count_line &&
            r->visitor->rows == r->visitor->declared) {
            if (!*text_strip(line, "!#%"))
                continue;
            deck_warn(r->deck, "%s:%d: ignoring the rows beyond the count of %d", r->row.path,
                      r->row.line, r->visitor->declared);
            break;
        }
        line = clean(r, line);
        if (!*line)
            continue;
        TRY(split(r, line, error));
        TRY(r->count_line ? take_row(r, error) : take_count(r, error));
    }
    return settle_count(r, error);
}

ibstab_status rows_read(deck *d, const char *path, const row_layout *layout, row_visitor *visitor,
                        ibstab_error *error)
{
    if (!path)
        return NO_MEMORY(error);
    text_file text;
    TRY(text_load(path, TEXT_MAX_TABLE, &text, error));
    if (text.oddity)
        deck_warn_lenient(d, path, 0, text.oddity);
    visitor->declared = visitor->rows = 0;
    reader r = {d, layout, visitor, .row.path = path, .count_line = layout->rule == COUNT_ABSENT};
    const ibstab_status status = read_lines(&r, text.bytes, error);
    free(text.bytes);
    return status;
}

ibstab_status row_take_nodes(const row *r, int nodes, int base, int count, element *e,
                             ibstab_error *error)
{
    e->file = r->path;
    e->line = r->line;
    for (int j = 0; j < nodes; j++) {
        if (r->at[j] < base || r->at[j] >= base + count)
            return BAD_ROW(error, r,
                           "index %.0f is out of range: the %d vertices are numbered from %d to %d",
                           r->at[j], count, base, base + count - 1);
        e->node[j] = (int)r->at[j] - base;
    }
    return IBSTAB_OK;
}
