#include "deck/ib2d/files.h"

#include "deck/notes.h"
#include "deck/rows.h"
#include "deck/text.h"

typedef struct {
    const char *flag, *extension;
    element_kind kind;
    row_layout layout;
} element_file;

static const element_file files[] = {
    {"springs", ".spring", ELEMENT_SPRING, {"i j k r [alpha]", 2, 4, 5, COUNT_ADVISES}},
    {"damped_springs", ".d_spring", ELEMENT_DAMPED_SPRING, {"i j k r b", 2, 5, 5, COUNT_ADVISES}},
    {"target_pts", ".target", ELEMENT_TARGET, {"i k", 1, 2, 2, COUNT_ADVISES}},
    {"beams", ".beam", ELEMENT_TORSIONAL_BEAM, {"p q s k C", 3, 5, 5, COUNT_ADVISES}},
    {"nonInvariant_beams", ".nonInv_beam", ELEMENT_BEAM, {"p q s k Cx Cy", 3, 6, 6, COUNT_ADVISES}},
    {"mass_pts", ".mass", ELEMENT_MASS, {"i k m", 1, 3, 3, COUNT_ADVISES}},
};

typedef struct {
    deck *deck;
    structure *structure;
    const char *path[COUNT_OF(files)]; /* NULL if switched off */
    const element_file *file;          /* the one being read */
    ib2d_survey survey;
    int *mass_of; /* one more than each point's mass element */
} loader;

static ibstab_status read_elements(loader *l, row_visitor visitor, ibstab_error *error)
{
    visitor.context = l;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        l->file = &files[i];
        if (l->path[i])
            TRY(rows_read(l->deck, l->path[i], &files[i].layout, &visitor, error));
    }
    return IBSTAB_OK;
}

static ibstab_status add_vertex(void *context, const row *r, ibstab_error *error)
{
    return structure_add_point(context, vec_from(r->at, 2), error);
}

static ibstab_status pass_over(void *context, const row *r, ibstab_error *error)
{
    (void)context, (void)r, (void)error;
    return IBSTAB_OK;
}

static ibstab_status note_indices(void *context, const row *r, ibstab_error *error)
{
    (void)error;
    loader *l = context;
    for (int j = 0; j < l->file->layout.indices; j++) {
        l->survey.lowest = fmin(l->survey.lowest, r->at[j]);
        l->survey.highest = fmax(l->survey.highest, r->at[j]);
    }
    return IBSTAB_OK;
}

/* Of several masses on a point, Python keeps the last. MATLAB accelerates each by the sum of all
   their forces, so that they act as one with k = Σkᵢ and k/m = Σkᵢ/mᵢ. */
static ibstab_status add_mass(loader *l, const row *r, element e, ibstab_error *error)
{
    structure *s = l->structure;
    const double mass = r->at[2];
    if (mass <= 0)
        return BAD_ROW(error, r, "the mass is %g; it must be positive", mass);
    int *known = &l->mass_of[e.node[0]];
    if (!*known) {
        *known = s->element_count + 1;
        return structure_add_mass(s, e, mass, error);
    }
    element *tie = &s->elements[*known - 1];
    double *merged = &s->mass[tie->node[1]];
    const double rate = tie->stiffness / *merged + e.stiffness / mass;
    tie->stiffness = e.stiffness + (s->ib2d.python ? 0 : tie->stiffness);
    tie->line = s->ib2d.python ? e.line : tie->line;
    *merged = s->ib2d.python || tie->stiffness == 0 ? mass : tie->stiffness / rate;
    if (!is_positive(*merged))
        return BAD_ROW(error, r, "with the earlier ones on its point, this makes no positive mass");
    return IBSTAB_OK;
}

static ibstab_status add_element(void *context, const row *r, ibstab_error *error)
{
    loader *l = context;
    structure *s = l->structure;
    const int nodes = l->file->layout.indices;
    element e = {.kind = l->file->kind, .stiffness = r->at[nodes]};
    TRY(row_take_nodes(r, nodes, l->deck->index_base, s->points, &e, error));
    if (e.stiffness < 0)
        deck_warn(l->deck, "%s has a negative stiffness", r->path);
    deck_note_source(l->deck, (stiffness_source){e.kind, {.where.path = r->path}, nodes + 1});
    if (e.kind == ELEMENT_MASS)
        return add_mass(l, r, e, error);
    if (e.kind == ELEMENT_TARGET) {
        e.rest = s->position[e.node[0]];
    } else if (e.kind == ELEMENT_BEAM) {
        e.rest = vec_from(r->at + 4, 2);
    } else if (e.kind == ELEMENT_TORSIONAL_BEAM) {
        e.rest_area = r->at[4];
    } else {
        e.rest_length = r->at[3];
        e.exponent = e.kind == ELEMENT_SPRING && r->width > 4 ? r->at[4] : 1;
        e.damping = e.kind == ELEMENT_DAMPED_SPRING ? r->at[4] : 0;
    }
    return structure_add_element(s, e, error);
}

static ibstab_status add_link(void *context, const row *r, ibstab_error *error)
{
    structure *s = context;
    element ends;
    TRY(row_take_nodes(r, 2, 1, s->points, &ends, error));
    return structure_add_link(s, (weight_link){ends.node[0], ends.node[1]}, error);
}

static ibstab_status read_links(const loader *l, const char *path, ibstab_error *error)
{
    static const row_layout layout = {"i j", 2, 2, 2, COUNT_ABSENT};
    if (!path || !text_exists(path))
        return IBSTAB_OK;
    if (l->deck->index_base == 0) {
        deck_warn(l->deck, "%s is ignored, as IB2d's Python version ignores it", path);
        return IBSTAB_OK;
    }
    TRY(rows_read(l->deck, path, &layout,
                  &(row_visitor){.visit = add_link, .context = l->structure}, error));
    if (l->structure->link_count == 0)
        return INVALID(error, "%s:1: the file is empty, which gives every force the weight 0",
                       path);
    return IBSTAB_OK;
}

static ibstab_status read_vertices(const ib2d_input *input, row_visitor *visitor, const char **path,
                                   ibstab_error *error)
{
    static const row_layout layout = {"x y", 0, 2, 2, COUNT_ADVISES};
    deck *d = input->deck;
    *path = deck_path(d, d->ib2d.stem, ".vertex");
    if (*path && !text_exists(*path))
        return INVALID(error, "%s:%d: the file %s is missing", d->input,
                       ib2d_find(input, "string_name")->line, *path);
    TRY(rows_read(d, *path, &layout, visitor, error));
    return visitor->rows ? IBSTAB_OK : INVALID(error, "%s:1: there are no vertices", *path);
}

ibstab_status ib2d_survey_files(ib2d_input *input, ib2d_survey *survey, ibstab_error *error)
{
    loader l = {.deck = input->deck, .survey = {.lowest = HUGE_VAL, .highest = -HUGE_VAL}};
    row_visitor vertices = {.visit = pass_over};
    TRY(read_vertices(input, &vertices, &(const char *){NULL}, error));
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (ib2d_file_of(input, files[i].flag, files[i].extension, &l.path[i], NULL) != IBSTAB_OK)
            l.path[i] = NULL;
    TRY(read_elements(&l, (row_visitor){.visit = note_indices}, error));
    *survey = l.survey;
    survey->vertices = vertices.rows;
    survey->declared_vertices = vertices.declared;
    return IBSTAB_OK;
}

ibstab_status ib2d_read_files(ib2d_input *input, const ib2d_survey *survey, ibstab_error *error)
{
    deck *d = input->deck;
    structure *s = &d->level[0].problem.structure;
    loader l = {.deck = d, .structure = s};
    const char *path = NULL;
    TRY(read_vertices(input, &(row_visitor){.visit = add_vertex, .context = s}, &path, error));
    s->points = s->nodes = min_int(s->points, survey->vertices);
    if (survey->declared_vertices != s->points)
        deck_warn_lenient(d, path, 0, "a count that disagrees with the vertices");
    d->part[d->parts++] = (deck_part){.file = path, .count = s->points};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        TRY(ib2d_file_of(input, files[i].flag, files[i].extension, &l.path[i], error));
    l.mass_of = POOL_ARRAY(&d->memory, int, (size_t)s->points);
    if (!l.mass_of)
        return NO_MEMORY(error);
    TRY(read_elements(&l, (row_visitor){.visit = add_element}, error));
    return read_links(&l, deck_path(d, d->ib2d.stem, ".geo_connect"), error);
}
