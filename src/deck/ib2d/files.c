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
    double lowest, highest;            /* of all indices */
    int *mass_of;                      /* one more than each point's latest mass element */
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

static ibstab_status note_indices(void *context, const row *r, ibstab_error *error)
{
    (void)error;
    loader *l = context;
    for (int j = 0; j < l->file->layout.indices; j++) {
        l->lowest = fmin(l->lowest, r->at[j]);
        l->highest = fmax(l->highest, r->at[j]);
    }
    return IBSTAB_OK;
}

/* Repeated masses add in MATLAB, and the last one counts in Python. */
static ibstab_status add_mass(loader *l, const row *r, element e, ibstab_error *error)
{
    structure *s = l->structure;
    const double mass = r->at[2];
    if (mass <= 0)
        return BAD_ROW(error, r, "the mass is %g; it must be positive", mass);
    int *latest = &l->mass_of[e.node[0]];
    if (*latest && l->deck->index_base == 0)
        s->elements[*latest - 1].stiffness = 0;
    *latest = s->element_count + 1;
    return structure_add_mass(s, e, mass, error);
}

static ibstab_status add_element(void *context, const row *r, ibstab_error *error)
{
    loader *l = context;
    structure *s = l->structure;
    const int nodes = l->file->layout.indices;
    element e = {.kind = l->file->kind, .stiffness = r->at[nodes]};
    TRY(row_take_nodes(r, nodes, l->deck->index_base, s->points, &e, error));
    if (e.stiffness < 0)
        deck_warn(l->deck, "%s has a negative stiffness, which no time step makes stable", r->path);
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

static bool has_file(deck *d, const char *name)
{
    const char *path = deck_path(d, name, "");
    return path && text_exists(path);
}

/* Returns the reason for its choice. */
static const char *detect_index_base(const loader *l)
{
    deck *d = l->deck;
    const bool matlab = has_file(d, "main2d.m");
    const bool python = has_file(d, "main2d.py");
    const bool zero_occurs = l->lowest == 0;
    const bool last_occurs = l->highest >= l->structure->points;
    if (zero_occurs != last_occurs) {
        d->index_base = last_occurs;
        return zero_occurs ? "index 0 occurs" : "the highest index is the number of vertices";
    }
    if (matlab != python) {
        d->index_base = matlab;
        return matlab ? "main2d.m is there" : "main2d.py is there";
    }
    d->index_base = !zero_occurs;
    deck_warn(d,
              "%s: nothing shows whether indices count from 1 or 0; taking 1, unless --index-base "
              "says otherwise",
              d->input);
    return "a guess";
}

/* A first reading finds the range of the indices. Its warnings depend on the base, so they wait
   for the second. */
static ibstab_status choose_index_base(loader *l, int declared, int given, ibstab_error *error)
{
    deck *d = l->deck;
    const deck_notes warnings = d->warnings;
    TRY(read_elements(l, (row_visitor){.visit = note_indices}, error));
    d->warnings = warnings;
    /* The MATLAB version reads only as many vertices as the count says. */
    if (declared > 0 && declared < l->structure->points && l->lowest > 0 &&
        l->highest <= declared && given != 0)
        l->structure->points = l->structure->nodes = declared;
    d->index_base = given;
    const char *reason = given < 0 ? detect_index_base(l) : "--index-base";
    deck_note(&d->assumptions,
              pool_format(&d->memory, "Indices count from %d, as in %s (%s)", d->index_base,
                          d->index_base ? "MATLAB" : "Python", reason));
    return IBSTAB_OK;
}

static ibstab_status no_force(const ib2d_input *input, const char *why, ibstab_error *error)
{
    return INVALID(error, "%s: no elastic force at all: %s%s%s", input->deck->input, why,
                   input->ignored ? "; " : "", input->ignored ? input->ignored : "");
}

static ibstab_status find_files(ib2d_input *input, const char *stem, loader *l, ibstab_error *error)
{
    bool any = false;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        bool on = false;
        TRY(ib2d_flag(input, files[i].flag, &on, error));
        l->path[i] = on ? deck_path(l->deck, stem, files[i].extension) : NULL;
        if (l->path[i] && !text_exists(l->path[i]))
            return INVALID(error, "%s:%d: %s is on, but the file %s is missing", l->deck->input,
                           ib2d_find(input, files[i].flag)->line, files[i].flag, l->path[i]);
        any |= on;
    }
    return any ? IBSTAB_OK
               : no_force(input, "no springs, targets, beams or masses are switched on", error);
}

ibstab_status ib2d_read_files(ib2d_input *input, const char *stem, int index_base,
                              ibstab_error *error)
{
    static const row_layout layout = {"x y", 0, 2, 2, COUNT_ADVISES};
    deck *d = input->deck;
    structure *s = &d->level[0].problem.structure;
    loader l = {d, s, .lowest = HUGE_VAL, .highest = -HUGE_VAL};
    const char *path = deck_path(d, stem, ".vertex");
    if (path && !text_exists(path))
        return INVALID(error, "%s:%d: the file %s is missing", d->input,
                       ib2d_find(input, "string_name")->line, path);
    d->index_base = index_base != 0; /* until it is known, warn as for MATLAB */
    row_visitor vertices = {.visit = add_vertex, .context = s};
    TRY(rows_read(d, path, &layout, &vertices, error));
    if (s->points == 0)
        return INVALID(error, "%s:1: there are no vertices", path);
    TRY(find_files(input, stem, &l, error));
    TRY(choose_index_base(&l, vertices.declared, index_base, error));
    if (vertices.declared != s->points)
        deck_warn_lenient(d, path, 0, "a count that disagrees with the vertices");
    d->part[d->parts++] = (deck_part){path, .count = s->points};
    l.mass_of = POOL_ARRAY(&d->memory, int, (size_t)s->points);
    if (!l.mass_of)
        return NO_MEMORY(error);
    TRY(read_elements(&l, (row_visitor){.visit = add_element}, error));
    if (!structure_has_force(s))
        return no_force(input, "no element has any stiffness", error);
    return read_links(&l, deck_path(d, stem, ".geo_connect"), error);
}
