#include "deck/positions.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/names.h"
#include "deck/rows.h"
#include "deck/text.h"

typedef struct {
    deck *deck;
    int total, placed;
    int level, point; /* where the next position goes */
} placement;

static ibstab_status wrong_count(const placement *p, const char *path, double count,
                                 ibstab_error *error)
{
    return INVALID(error, "%s has %.10g points, and the deck has %d", path, count, p->total);
}

static ibstab_status put(void *context, const row *r, ibstab_error *error)
{
    placement *p = context;
    if (p->placed++ >= p->total)
        return IBSTAB_OK;
    structure *s = &p->deck->level[p->level].problem.structure;
    if (r->width > s->dim && r->at[s->dim] != 0)
        return BAD_ROW(error, r, "z is %g, but the deck is two-dimensional", r->at[s->dim]);
    s->position[p->point++] = vec_from(r->at, s->dim);
    if (p->point == s->points) {
        p->level++;
        p->point = 0;
    }
    return IBSTAB_OK;
}

/* VTK's numbers may be broken into lines anywhere. */
typedef struct {
    char *rest, *words;
    row row;
} vtk_reader;

static const char *next_word(vtk_reader *v)
{
    for (;;) {
        const char *word = strsep(&v->words, " \t");
        if (word && *word)
            return word;
        if (!word) {
            v->words = text_next_line(&v->rest);
            if (!v->words)
                return "";
            v->row.line++;
        }
    }
}

static ibstab_status next_number(vtk_reader *v, double *value, ibstab_error *error)
{
    const char *word = next_word(v);
    if (!*word)
        return BAD_ROW(error, &v->row, "the file ends before its last point");
    if (!decimal_parse(word, value))
        return BAD_ROW(error, &v->row, "'%.40s' is not a finite number with a decimal point", word);
    return IBSTAB_OK;
}

static ibstab_status read_vtk(placement *p, vtk_reader *v, ibstab_error *error)
{
    const char *word = next_word(v);
    while (*word && (v->row.line <= 2 || strcmp(word, "POINTS") != 0)) /* line 2 is a free title */
        word = next_word(v);
    if (!*word)
        return INVALID(error, "%s has no POINTS; give a legacy ASCII VTK file, or a .vertex file",
                       v->row.path);
    double count = 0;
    TRY(next_number(v, &count, error));
    if (count != p->total)
        return wrong_count(p, v->row.path, count, error);
    next_word(v); /* the type */
    while (p->placed < p->total) {
        for (int axis = 0; axis < MAX_DIM; axis++)
            TRY(next_number(v, &v->row.at[axis], error));
        TRY(put(p, &v->row, error));
    }
    return IBSTAB_OK;
}

static ibstab_status read_frame(placement *p, const char *path, ibstab_error *error)
{
    text_file text;
    TRY(text_load(path, TEXT_MAX_TABLE, &text, error));
    vtk_reader v = {.rest = text.bytes, .row = {path, .width = MAX_DIM}};
    const ibstab_status status = read_vtk(p, &v, error);
    free(text.bytes);
    return status;
}

static ibstab_status read_vertices(placement *p, const char *path, ibstab_error *error)
{
    const int dim = p->deck->level[0].problem.grid.dim;
    const row_layout layout = {dim == 2 ? "x y" : "x y z", 0, dim, MAX_DIM, COUNT_ADVISES};
    TRY(rows_read(p->deck, path, &layout, &(row_visitor){.visit = put, .context = p}, error));
    return p->placed == p->total ? IBSTAB_OK : wrong_count(p, path, p->placed, error);
}

/* Where a routine has taken the targets is not known, but their points keep close to them. */
static void bring_targets(structure *s)
{
    for (element *e = s->elements; e < s->elements + s->element_count; e++)
        if (e->kind == ELEMENT_TARGET)
            e->rest = s->position[e->node[0]];
}

ibstab_status positions_apply(deck *d, const char *path, ibstab_error *error)
{
    placement p = {.deck = d};
    for (int i = 0; i < d->levels; i++)
        p.total += d->level[i].problem.structure.points;
    TRY((names_end_with(path, ".vertex") ? read_vertices : read_frame)(&p, path, error));
    for (int i = 0; i < d->levels; i++)
        structure_settle_companions(&d->level[i].problem.structure);
    if (d->ib2d.calls[ROUTINE_TARGETS])
        bring_targets(&d->level[0].problem.structure);
    d->is_moved = true;
    return IBSTAB_OK;
}
