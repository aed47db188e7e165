/* Legacy VTK files, and the text dumps of a PETSc vector. */
#include <string.h>

#include "base/decimal.h"
#include "base/names.h"
#include "deck/frame/frame.h"
#include "deck/rows.h"
#include "deck/text.h"

/* VTK's numbers may be broken into lines anywhere. */
typedef struct {
    char *rest, *words;
    row row;
} scanner;

static const char *next_word(scanner *s)
{
    for (;;) {
        const char *word = names_cut(&s->words, " \t");
        if (word && *word)
            return word;
        if (!word) {
            s->words = text_next_line(&s->rest);
            if (!s->words)
                return "";
            s->row.line++;
        }
    }
}

static ibstab_status take_number(const scanner *s, const char *word, double *value,
                                 ibstab_error *error)
{
    if (!*word)
        return BAD_ROW(error, &s->row, "the file ends before its last point");
    if (!decimal_parse(word, value))
        return BAD_ROW(error, &s->row, "'%.40s' is not a finite number with a decimal point", word);
    return IBSTAB_OK;
}

/* The time is a field of its own: TIME 1 1 double, and the value. Line 2 is a free title. */
static ibstab_status find_points(frame *f, scanner *s, ibstab_error *error)
{
    enum { WORDS_TO_TIME = 4 };
    int countdown = 0;
    for (const char *word = next_word(s); *word; word = next_word(s)) {
        if (s->row.line > 2 && strcmp(word, "POINTS") == 0)
            return IBSTAB_OK;
        if (countdown > 0 && --countdown == 0 && !decimal_parse(word, &f->time))
            f->time = NAN;
        countdown = s->row.line > 2 && strcmp(word, "TIME") == 0 ? WORDS_TO_TIME : countdown;
    }
    return INVALID(error,
                   "%s has no POINTS; give a legacy ASCII VTK file, a Silo frame, a PETSc dump or "
                   "a .vertex file",
                   s->row.path);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the scanner cuts it up. */
ibstab_status frame_read_vtk(frame *f, const char *path, char *text, ibstab_error *error)
{
    scanner s = {.rest = text, .row.path = path};
    double count = 0;
    TRY(find_points(f, &s, error));
    TRY(take_number(&s, next_word(&s), &count, error));
    if (count > (double)f->most)
        return INVALID(error, "%s has %.10g points, and the deck has %zu", path, count, f->most);
    next_word(&s); /* the type */
    while ((double)f->count < count) {
        vec point;
        for (int axis = 0; axis < MAX_DIM; axis++)
            TRY(take_number(&s, next_word(&s), &point.at[axis], error));
        if (f->dim == 2 && point.at[2] != 0)
            return BAD_ROW(error, &s.row, "z is %g, but the deck is two-dimensional", point.at[2]);
        TRY(frame_add(f, point, error));
    }
    return IBSTAB_OK;
}

static bool is_heading(const char *line)
{
    static const char *const starts[] = {"Vec Object", "Vector Object", "type:", "Process ["};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(line, starts[i], strlen(starts[i])) == 0)
            return true;
    return !*line;
}

ibstab_status frame_read_petsc(frame *f, const char *path, char *text, ibstab_error *error)
{
    scanner s = {.row.path = path};
    vec point = {{0}};
    int axis = 0;
    f->finest_only = true;
    for (char *line = text_next_line(&text); line; line = text_next_line(&text)) {
        s.row.line++;
        line = text_strip(line, "");
        if (is_heading(line))
            continue;
        TRY(take_number(&s, line, &point.at[axis], error));
        axis = (axis + 1) % f->dim;
        if (axis == 0)
            TRY(frame_add(f, point, error));
    }
    return axis == 0 ? IBSTAB_OK : take_number(&s, "", point.at, error);
}
