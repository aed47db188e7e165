#include "deck/market.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "deck/notes.h"
#include "deck/rows.h"
#include "deck/text.h"
#include "structure/stiffness_matrix.h"

static const char BLANKS[] = " \t\f\v";
static const char BANNER[] = "%%MatrixMarket matrix coordinate real general";
static const double LARGEST_ENTRY = 1e100;

typedef struct {
    char *rest;
    row row;       /* the latest line */
    bool is_dense; /* every entry is listed, column by column, without indices */
    int mirror;    /* the factor from an entry to its transpose; 0 if both are listed */
    int triangle;  /* where such entries have been so far: 1 below the diagonal, −1 above */
    int dim, size;
    stiffness_matrix *matrix;
} reader;

static ibstab_status read_banner(reader *r, ibstab_error *error)
{
    enum { WORDS = 5 };
    char *line = NULL;
    do {
        line = text_next_line(&r->rest);
        r->row.line++;
    } while (line && !*text_strip(line, ""));
    const char *word[WORDS] = {NULL};
    char *rest = NULL;
    for (int i = 0; line && i < WORDS; i++)
        word[i] = strtok_r(i ? NULL : line, BLANKS, &rest);
    if (!word[WORDS - 1] || strcasecmp(word[0] + strspn(word[0], "%"), "MatrixMarket") != 0 ||
        strcasecmp(word[1], "matrix") != 0)
        return BAD_ROW(error, &r->row, "a Matrix Market file starts with a line such as '%s'",
                       BANNER);
    r->is_dense = strcasecmp(word[2], "array") == 0;
    if (!r->is_dense && strcasecmp(word[2], "coordinate") != 0)
        return BAD_ROW(error, &r->row, "the layout is '%.40s'; it must be coordinate or array",
                       word[2]);
    if (strcasecmp(word[3], "real") != 0 && strcasecmp(word[3], "integer") != 0 &&
        strcasecmp(word[3], "double") != 0)
        return BAD_ROW(error, &r->row,
                       "the entries are '%.40s'; a stiffness must be real or integer", word[3]);
    r->mirror =
        (strcasecmp(word[4], "symmetric") == 0) - (strcasecmp(word[4], "skew-symmetric") == 0);
    if (!r->mirror && strcasecmp(word[4], "general") != 0)
        return BAD_ROW(error, &r->row,
                       "the symmetry is '%.40s'; it must be general, symmetric or skew-symmetric",
                       word[4]);
    return IBSTAB_OK;
}

/* Reads the next line that has numbers. At the end of the file the row has the width 0. */
static ibstab_status read_numbers(reader *r, int wanted, const char *columns, ibstab_error *error)
{
    r->row.width = 0;
    while (r->row.width == 0 && *r->rest) {
        char *line = text_next_line(&r->rest);
        char *rest = NULL;
        r->rest = r->rest ? r->rest : line + strlen(line);
        r->row.line++;
        for (char *word = strtok_r(text_strip(line, "%#"), BLANKS, &rest);
             word && r->row.width <= wanted; word = strtok_r(NULL, BLANKS, &rest)) {
            char *fortran_exponent = strpbrk(word, "dD");
            if (fortran_exponent && fortran_exponent > word)
                *fortran_exponent = 'e';
            if (!decimal_parse(word, &r->row.at[r->row.width++]))
                return BAD_ROW(
                    error, &r->row,
                    "'%.40s' is not a finite number; this line needs %s, with blanks between", word,
                    columns);
        }
    }
    return r->row.width == 0 || r->row.width == wanted
               ? IBSTAB_OK
               : BAD_ROW(error, &r->row, "this line needs %s, and nothing else", columns);
}

static ibstab_status read_size(reader *r, double *entries, ibstab_error *error)
{
    TRY(read_numbers(r, r->is_dense ? 2 : 3,
                     r->is_dense ? "the numbers of rows and columns"
                                 : "the numbers of rows, columns and entries",
                     error));
    if (r->row.width == 0)
        return BAD_ROW(error, &r->row, "the file ends before the matrix's size");
    if (r->row.at[0] != r->size || r->row.at[1] != r->size)
        return BAD_ROW(error, &r->row,
                       "the matrix is %.10g x %.10g, but %d points in %dD need %d x %d",
                       r->row.at[0], r->row.at[1], r->matrix->points, r->dim, r->size, r->size);
    const double n = r->size;
    *entries = !r->is_dense ? r->row.at[2] : r->mirror ? n * (n + r->mirror) / 2 : n * n;
    if (*entries < 0 || *entries > MARKET_MAX_ENTRIES || *entries != floor(*entries))
        return BAD_ROW(error, &r->row, "there are %.10g entries; a matrix may have from 0 to %d",
                       *entries, MARKET_MAX_ENTRIES);
    if (*entries > (double)strlen(r->rest))
        return BAD_ROW(error, &r->row, "the file is too short for its %.0f entries", *entries);
    return memory_admit(2 * *entries * sizeof(matrix_entry), r->row.path, error);
}

/* The indices count from 1. */
static ibstab_status add_entry(reader *r, double i, double j, double value, ibstab_error *error)
{
    if (fmin(i, j) < 1 || fmax(i, j) > r->size || i != floor(i) || j != floor(j))
        return BAD_ROW(
            error, &r->row,
            "there is no entry (%.10g, %.10g): rows and columns are numbered from 1 to %d", i, j,
            r->size);
    if (fabs(value) > LARGEST_ENTRY)
        return BAD_ROW(error, &r->row, "an entry may be at most %g in size; change the units",
                       LARGEST_ENTRY);
    const int triangle = r->mirror ? (i > j) - (i < j) : 0;
    if (triangle * r->triangle < 0)
        return BAD_ROW(error, &r->row,
                       "a symmetric file lists one triangle, and this has both; write 'general' in "
                       "its first line");
    r->triangle = triangle ? triangle : r->triangle;
    const int at[] = {(int)(i - 1) / r->dim * MAX_DIM + (int)(i - 1) % r->dim,
                      (int)(j - 1) / r->dim * MAX_DIM + (int)(j - 1) % r->dim};
    stiffness_matrix *k = r->matrix;
    if (value != 0)
        k->entry[k->count++] = (matrix_entry){at[0], at[1], value};
    if (value != 0 && triangle)
        k->entry[k->count++] = (matrix_entry){at[1], at[0], r->mirror * value};
    return IBSTAB_OK;
}

static ibstab_status read_entries(reader *r, size_t entries, ibstab_error *error)
{
    const int width = r->is_dense ? 1 : 3;
    const char *columns = r->is_dense ? "one value" : "a row, a column and a value";
    int i = r->mirror < 0 ? 2 : 1; /* of a dense matrix's next entry */
    int j = 1;
    for (size_t n = 0; n < entries; n++) {
        TRY(read_numbers(r, width, columns, error));
        const double *at = r->row.at;
        if (r->row.width == 0)
            return BAD_ROW(error, &r->row, "the file ends after %zu of its %zu entries", n,
                           entries);
        TRY(r->is_dense ? add_entry(r, i, j, at[0], error)
                        : add_entry(r, at[0], at[1], at[2], error));
        if (++i > r->size) {
            j++;
            i = r->mirror ? j + (r->mirror < 0) : 1;
        }
    }
    TRY(read_numbers(r, width, columns, error));
    return r->row.width == 0
               ? IBSTAB_OK
               : BAD_ROW(error, &r->row, "this is beyond the %zu entries that the file declares",
                         entries);
}

static ibstab_status read_matrix(deck *d, reader *r, ibstab_error *error)
{
    double entries = 0;
    TRY(read_banner(r, error));
    if (!r->rest)
        return BAD_ROW(error, &r->row, "the file ends before the matrix's size");
    TRY(read_size(r, &entries, error));
    r->matrix->entry = POOL_ARRAY(&d->memory, matrix_entry, (size_t)entries * (r->mirror ? 2 : 1));
    if (!r->matrix->entry)
        return NO_MEMORY(error);
    TRY(read_entries(r, (size_t)entries, error));
    return stiffness_matrix_finish(r->matrix, error);
}

ibstab_status market_read(deck *d, const char *path, structure *s, ibstab_error *error)
{
    stiffness_matrix *k = POOL_ARRAY(&d->memory, stiffness_matrix, 1);
    if (!k)
        return NO_MEMORY(error);
    k->points = s->points;
    text_file text;
    TRY(text_load(path, TEXT_MAX_TABLE, &text, error));
    reader r = {.rest = text.bytes,
                .row.path = path,
                .dim = s->dim,
                .size = s->dim * s->points,
                .matrix = k};
    const ibstab_status status = read_matrix(d, &r, error);
    free(text.bytes);
    if (status != IBSTAB_OK || k->count == 0)
        return status;
    deck_note_source(d,
                     (stiffness_source){ELEMENT_MATRIX, {.where.path = path}, r.is_dense ? 1 : 3});
    return structure_add_element(
        s,
        (element){
            .kind = ELEMENT_MATRIX, .file = path, .line = 1, .stiffness = 1, .term = &k->term},
        error);
}
