#include "deck/positions.h"

#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "deck/frame/frame.h"
#include "deck/frame/unwrap.h"
#include "deck/notes.h"
#include "deck/rows.h"
#include "deck/text.h"

ibstab_status frame_add(frame *f, vec point, ibstab_error *error)
{
    if (f->count++ >= f->most)
        return IBSTAB_OK;
    vec *larger = array_reserve(f->point, &f->capacity, f->count, sizeof point);
    if (!larger)
        return NO_MEMORY(error);
    f->point = larger;
    f->point[f->count - 1] = point;
    return IBSTAB_OK;
}

static ibstab_status add_vertex(void *context, const row *r, ibstab_error *error)
{
    frame *f = context;
    if (r->width > f->dim && r->at[f->dim] != 0)
        return BAD_ROW(error, r, "z is %g, but the deck is two-dimensional", r->at[f->dim]);
    return frame_add(f, vec_from(r->at, f->dim), error);
}

static ibstab_status read_frame(deck *d, const char *path, frame *f, ibstab_error *error)
{
    const row_layout layout = {f->dim == 2 ? "x y" : "x y z", 0, f->dim, MAX_DIM, COUNT_ADVISES};
    if (names_end_with(path, ".vertex"))
        return rows_read(d, path, &layout, &(row_visitor){.visit = add_vertex, .context = f},
                         error);
    if (names_end_with(path, ".visit"))
        return INVALID(error,
                       "%s lists many frames, and one report is about one; give one of the files "
                       "that it names",
                       path);
    if (names_end_with(path, ".silo"))
        return frame_read_silo(f, d, path, error);
    char start[512];
    TRY(text_peek(path, start, sizeof start, error));
    if (strstr(start, "\nBINARY") || strstr(start, "<VTKFile"))
        return INVALID(error,
                       "%s is a binary or XML VTK file; save it as text, in ParaView as Legacy VTK "
                       "of the type Ascii",
                       path);
    text_file text;
    TRY(text_load(path, TEXT_MAX_TABLE, &text, error));
    const bool is_dump =
        strncmp(text.bytes + strspn(text.bytes, " \t\n"), "Vec", strlen("Vec")) == 0;
    const ibstab_status status =
        (is_dump ? frame_read_petsc : frame_read_vtk)(f, path, text.bytes, error);
    free(text.bytes);
    return status;
}

static int count_of_parts(const deck *d)
{
    return d->frame ? d->frame_parts : d->parts;
}

static frame_part part_at(const deck *d, int i)
{
    return d->frame ? d->frame[i] : (frame_part){0, d->part[i].count, &d->part[i]};
}

typedef enum { ALL_PARTS, PARTS_WITH_FORCE, FINEST_PARTS } selection;

static bool is_selected(const deck *d, int i, selection which)
{
    if (which == FINEST_PARTS)
        return part_at(d, i).level_number == part_at(d, count_of_parts(d) - 1).level_number;
    return which == ALL_PARTS || part_at(d, i).part;
}

static size_t points_in(const deck *d, selection which)
{
    size_t count = 0;
    for (int i = 0; i < count_of_parts(d); i++)
        count += is_selected(d, i, which) ? (size_t)part_at(d, i).count : 0;
    return count;
}

static ibstab_status place_parts(deck *d, const char *path, const frame *f, ibstab_error *error)
{
    const selection which = f->finest_only        ? FINEST_PARTS
                            : f->count == f->most ? ALL_PARTS
                                                  : PARTS_WITH_FORCE;
    if (f->count != points_in(d, which))
        return INVALID(
            error, "%s has %zu points, and the deck has %zu%s", path, f->count, points_in(d, which),
            points_in(d, which) < f->most && f->finest_only ? " on its finest level" : "");
    const vec *next = f->point;
    for (int i = 0; i < count_of_parts(d); i++) {
        const deck_part *part = part_at(d, i).part;
        if (part && is_selected(d, i, which))
            memcpy(d->level[part->level].problem.structure.position + part->first, next,
                   (size_t)part->count * sizeof *next);
        else if (part)
            deck_warn(d, "a PETSc dump has the finest level alone, so %s stays where it starts",
                      part->file);
        next += is_selected(d, i, which) ? part_at(d, i).count : 0;
    }
    return IBSTAB_OK;
}

/* Where a routine has taken the targets is not known, but their points keep close to them. */
static void bring_targets(structure *s)
{
    for (int i = 0; i < s->element_count; i++)
        if (s->elements[i].kind == ELEMENT_TARGET)
            s->elements[i].rest = s->position[s->elements[i].node[0]];
}

static ibstab_status move_points(deck *d, const char *path, const frame *f, ibstab_error *error)
{
    const vec *original[DECK_MAX_LEVELS] = {NULL};
    for (int i = 0; i < d->levels && d->frame; i++) {
        const structure *s = &d->level[i].problem.structure;
        original[i] = pool_copy(&d->memory, s->position, (size_t)s->points, sizeof(vec));
    }
    TRY(place_parts(d, path, f, error));
    for (int i = 0; i < d->levels; i++) {
        if (original[i])
            TRY(unwrap_points(&d->level[i].problem, original[i], error));
        structure_settle_companions(&d->level[i].problem.structure);
    }
    if (d->ib2d.calls[ROUTINE_TARGETS])
        bring_targets(&d->level[0].problem.structure);
    d->is_moved = true;
    d->time = f->time;
    return IBSTAB_OK;
}

ibstab_status positions_apply(deck *d, const char *path, ibstab_error *error)
{
    frame f = {.most = points_in(d, ALL_PARTS), .dim = d->level[0].problem.grid.dim, .time = NAN};
    ibstab_status status = read_frame(d, path, &f, error);
    if (status == IBSTAB_OK)
        status = move_points(d, path, &f, error);
    free(f.point);
    return status;
}
