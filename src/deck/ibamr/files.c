#include "deck/ibamr/files.h"

#include <stdlib.h>

#include "deck/notes.h"
#include "deck/rows.h"
#include "deck/text.h"

/* IBAMR takes a smaller mass for none: this is the root of the machine's precision. */
static const double LEAST_MASS = 0x1p-26;

/* After its indices, a row has a stiffness and one more parameter, which for a beam is a vector.
   A key in the body's block replaces either for the whole file. */
typedef struct {
    const char *extension;
    element_kind kind;
    row_layout layout;
    const char *enable, *stiffness, *other, *function;
    bool spans_level; /* its indices run across all structures */
} element_file;

static const element_file files[] = {
    {".spring",
     ELEMENT_SPRING,
     {"i j k r [function]", 2, 4, ROW_MAX_WIDTH, COUNT_BINDS},
     "enable_springs",
     "uniform_spring_stiffness",
     "uniform_spring_rest_length",
     "uniform_spring_force_fcn_idx",
     false},
    {".xspring",
     ELEMENT_SPRING,
     {"i j k r [function]", 2, 4, ROW_MAX_WIDTH, COUNT_BINDS},
     "enable_xsprings",
     "uniform_xspring_stiffness",
     "uniform_xspring_rest_length",
     "uniform_xspring_force_fcn_idx",
     true},
    {".beam",
     ELEMENT_BEAM,
     {"p q s k [curvature]", 3, 4, 4 + MAX_DIM, COUNT_BINDS},
     "enable_beams",
     "uniform_beam_bend_rigidity",
     "uniform_beam_curvature",
     NULL,
     false},
    {".target",
     ELEMENT_TARGET,
     {"i k [damping]", 1, 2, 3, COUNT_BINDS},
     "enable_target_points",
     "uniform_target_stiffness",
     "uniform_target_damping",
     NULL,
     false},
    {".mass",
     ELEMENT_MASS,
     {"i m k", 1, 3, 3, COUNT_BINDS},
     "enable_bdry_mass",
     "uniform_bdry_mass_stiffness",
     "uniform_bdry_mass",
     NULL,
     false},
};

typedef struct {
    element element; /* with indices as in the file */
    vec other;
    bool own_function; /* the application's code supplies its force */
    int order;
} listing;

typedef struct {
    deck *deck;
    structure *structure;
    const ibamr_body *body;
    const deck_part *part;
    const element_file *file;
    bool anchors_act;
    listing *listed;
    size_t count, capacity;
} loader;

static ibstab_status add_vertex(void *context, const row *r, ibstab_error *error)
{
    const loader *l = context;
    structure *s = l->structure;
    s->dim = s->dim ? s->dim : r->width;
    if (r->width != s->dim)
        return BAD_ROW(error, r, "this row has %d coordinates, and the first has %d", r->width,
                       s->dim);
    const vec position =
        vec_scale(l->body->scale, vec_add(vec_from(r->at, s->dim), l->body->shift));
    if (!vec_is_finite(position))
        return BAD_ROW(error, r, "shifted and scaled, this point is beyond the range of a double");
    return structure_add_point(s, position, error);
}

ibstab_status ibamr_read_vertices(deck *d, const ibamr_body *body, ibstab_error *error)
{
    static const row_layout layouts[] = {[0] = {"x y [z]", 0, 2, 3, COUNT_BINDS},
                                         [2] = {"x y", 0, 2, 2, COUNT_BINDS},
                                         [3] = {"x y z", 0, 3, 3, COUNT_BINDS}};
    structure *s = &d->level[d->levels - 1].problem.structure;
    deck_part *part = &d->part[d->parts++];
    *part =
        (deck_part){pool_format(&d->memory, "%s.vertex", body->stem), d->levels - 1, s->points, 0};
    row_visitor visitor = {.visit = add_vertex, .context = &(loader){.structure = s, .body = body}};
    TRY(rows_read(d, part->file, &layouts[s->dim], &visitor, error));
    part->count = visitor.rows;
    return part->count ? IBSTAB_OK : INVALID(error, "%s:1: there are no vertices", part->file);
}

static ibstab_status append(loader *l, listing item, ibstab_error *error)
{
    if (l->count == STRUCTURE_MAX_ELEMENTS)
        return INVALID(error, "%s: a structure may have at most %d elements", item.element.file,
                       STRUCTURE_MAX_ELEMENTS);
    listing *larger = array_reserve(l->listed, &l->capacity, l->count + 1, sizeof *larger);
    if (!larger)
        return NO_MEMORY(error);
    l->listed = larger;
    item.element.kind = l->file->kind;
    item.order = (int)l->count;
    l->listed[l->count++] = item;
    return IBSTAB_OK;
}

static ibstab_status list_row(void *context, const row *r, ibstab_error *error)
{
    loader *l = context;
    const element_kind kind = l->file->kind;
    const int first = l->file->layout.indices;
    listing item = {.element.stiffness = r->at[first + (kind == ELEMENT_MASS)]};
    int *node = item.element.node;
    TRY(row_take_nodes(r, first, 0, l->file->spans_level ? l->structure->points : l->part->count,
                       &item.element, error));
    const int extra = r->width - first - 1;
    if (kind == ELEMENT_BEAM && extra != 0 && extra < l->structure->dim)
        return BAD_ROW(error, r, "a beam's curvature needs %d components or none",
                       l->structure->dim);
    if (extra > 0)
        item.other = vec_from(r->at + first + (kind != ELEMENT_MASS),
                              kind == ELEMENT_BEAM ? l->structure->dim : 1);
    if (item.element.stiffness < 0 || (kind != ELEMENT_BEAM && item.other.at[0] < 0))
        return BAD_ROW(error, r, "a value is negative; the columns are %s",
                       l->file->layout.columns);
    if (kind == ELEMENT_SPRING) {
        const int lower = min_int(node[0], node[1]);
        node[1] = max_int(node[0], node[1]);
        node[0] = lower;
        item.other.at[0] *= l->body->scale;
        item.own_function = extra > 1 && r->at[4] != 0;
    }
    return append(l, item, error);
}

static int compare_nodes(const listing *a, const listing *b)
{
    for (int j = 0; j < ELEMENT_MAX_NODES; j++)
        if (a->element.node[j] != b->element.node[j])
            return a->element.node[j] - b->element.node[j];
    return 0;
}

static int compare_listings(const void *a, const void *b)
{
    const int by_nodes = compare_nodes(a, b);
    return by_nodes ? by_nodes : ((const listing *)a)->order - ((const listing *)b)->order;
}

/* An override of targets or masses reaches every vertex, listed or not. */
static ibstab_status list_every_vertex(loader *l, ibstab_error *error)
{
    const entry *key = database_find(l->body->block, l->file->stiffness);
    key = key ? key : database_find(l->body->block, l->file->other);
    for (int i = 0; key && l->file->layout.indices == 1 && i < l->part->count; i++)
        TRY(append(
            l,
            (listing){.element = {.node = {i}, .file = key->where.path, .line = key->where.line}},
            error));
    return IBSTAB_OK;
}

static ibstab_status override(const loader *l, listing *item, ibstab_error *error)
{
    const entry *block = l->body->block;
    const element_file *file = l->file;
    const bool is_beam = file->kind == ELEMENT_BEAM;
    int function = item->own_function;
    TRY(database_reals(block, file->stiffness, 1, &item->element.stiffness, error));
    TRY(database_reals(block, file->other, is_beam ? l->structure->dim : 1, item->other.at, error));
    if (file->function)
        TRY(database_integers(block, file->function, 1, &function, error));
    item->own_function = function != 0;
    const char *negative = item->element.stiffness < 0 ? file->stiffness : file->other;
    if (item->element.stiffness < 0 || (!is_beam && item->other.at[0] < 0))
        return BAD_KEY(error, block, negative, "%s is negative", negative);
    return IBSTAB_OK;
}

static ibstab_status add_listing(const loader *l, listing item, ibstab_error *error)
{
    structure *s = l->structure;
    element e = item.element;
    for (int j = 0; !l->file->spans_level && j < l->file->layout.indices; j++)
        e.node[j] += l->part->first;
    if (item.own_function)
        deck_note(&l->deck->left_out, "spring_functions");
    if (e.kind == ELEMENT_TARGET) {
        e.rest = s->position[e.node[0]];
        e.damping = item.other.at[0];
    } else if (e.kind == ELEMENT_SPRING) {
        e.rest_length = item.other.at[0];
        e.exponent = 1;
    } else if (e.kind == ELEMENT_BEAM) {
        e.rest = item.other;
    }
    if ((e.stiffness == 0 && e.damping == 0) ||
        (e.kind == ELEMENT_MASS && item.other.at[0] < LEAST_MASS))
        return IBSTAB_OK;
    if (e.kind != ELEMENT_MASS)
        return structure_add_element(s, e, error);
    if (l->body->masses_act)
        return structure_add_mass(s, e, item.other.at[0], error);
    deck_warn(l->deck, "%s: the masses are ignored, since they act only under PenaltyIBMethod",
              e.file);
    return IBSTAB_OK;
}

/* The file's path if it is there, and otherwise NULL. */
static const char *find_file(const loader *l, const char *extension)
{
    const char *path = pool_format(&l->deck->memory, "%s%s", l->body->stem, extension);
    return path && text_exists(path) ? path : NULL;
}

/* A file that is switched off is still parsed. Of repeated elements, the first counts. */
static ibstab_status read_file(loader *l, ibstab_error *error)
{
    const char *path = find_file(l, l->file->extension);
    bool enabled = true;
    l->count = 0;
    if (path)
        TRY(rows_read(l->deck, path, &l->file->layout,
                      &(row_visitor){.visit = list_row, .context = l}, error));
    TRY(database_flag(l->body->block, l->file->enable, &enabled, error));
    TRY(list_every_vertex(l, error));
    if (!enabled || l->count == 0)
        return IBSTAB_OK;
    const entry *uniform = database_find(l->body->block, l->file->stiffness);
    const int column = l->file->layout.indices + (l->file->kind == ELEMENT_MASS ? 2 : 1);
    if (uniform || path)
        deck_note_source(l->deck, (stiffness_source){l->file->kind,
                                                     uniform ? database_setting(uniform)
                                                             : (deck_setting){.where.path = path},
                                                     uniform ? 0 : column});
    qsort(l->listed, l->count, sizeof *l->listed, compare_listings);
    for (size_t i = 0; i < l->count; i++)
        if (i == 0 || compare_nodes(&l->listed[i - 1], &l->listed[i]) != 0) {
            TRY(override(l, &l->listed[i], error));
            TRY(add_listing(l, l->listed[i], error));
        }
    return IBSTAB_OK;
}

static ibstab_status anchor(void *context, const row *r, ibstab_error *error)
{
    const loader *l = context;
    element e;
    TRY(row_take_nodes(r, 1, 0, l->part->count, &e, error));
    l->structure->anchored[l->part->first + e.node[0]] = l->anchors_act;
    return IBSTAB_OK;
}

ibstab_status ibamr_refuse_rods(deck *d, const char *stem, const entry *block, ibstab_error *error)
{
    const char *path = pool_format(&d->memory, "%s.rod", stem);
    bool enabled = true;
    TRY(database_flag(block, "enable_rods", &enabled, error));
    if (enabled && path && text_exists(path))
        return INVALID(error, "%s: this analysis does not cover Kirchhoff rods", path);
    return IBSTAB_OK;
}

static ibstab_status read_files(loader *l, ibstab_error *error)
{
    static const row_layout anchors = {"i", 1, 1, 1, COUNT_BINDS};
    bool has_sources = true;
    TRY(database_flag(l->body->block, "enable_sources", &has_sources, error));
    if (has_sources && find_file(l, ".source"))
        deck_note(&l->deck->left_out, "sources");
    for (l->file = files; l->file < files + COUNT_OF(files); l->file++)
        TRY(read_file(l, error));
    const char *path = find_file(l, ".anchor");
    TRY(database_flag(l->body->block, "enable_anchor_points", &l->anchors_act, error));
    return path ? rows_read(l->deck, path, &anchors, &(row_visitor){.visit = anchor, .context = l},
                            error)
                : IBSTAB_OK;
}

ibstab_status ibamr_read_elements(deck *d, const ibamr_body *body, const deck_part *part,
                                  ibstab_error *error)
{
    loader l = {d, &d->level[part->level].problem.structure, body, part, .anchors_act = true};
    const ibstab_status status = read_files(&l, error);
    free(l.listed);
    return status;
}
