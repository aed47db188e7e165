/* Between elements and the tables that IB2d's update routines rewrite. */
#include "routine/parts.h"

static const struct {
    element_kind kind;
    int nodes, columns;
    const char *names;
} layouts[TABLES] = {
    [ROUTINE_SPRINGS] = {.kind = ELEMENT_SPRING,
                         .nodes = 2,
                         .columns = 5,
                         .names = "i j k r alpha"},
    [ROUTINE_TARGETS] = {.kind = ELEMENT_TARGET, .nodes = 1, .columns = 4, .names = "i x y k"},
    [ROUTINE_TORSIONAL_BEAMS] = {.kind = ELEMENT_TORSIONAL_BEAM,
                                 .nodes = 3,
                                 .columns = 5,
                                 .names = "p q s k C"},
    [ROUTINE_BEAMS] = {.kind = ELEMENT_BEAM, .nodes = 3, .columns = 6, .names = "p q s k Cx Cy"},
    [ROUTINE_DAMPED_SPRINGS] = {.kind = ELEMENT_DAMPED_SPRING,
                                .nodes = 2,
                                .columns = 5,
                                .names = "i j k r b"},
};

int tables_values_in_row(routine_kind table)
{
    return layouts[table].columns - layouts[table].nodes;
}

/* The member of the element that a column holds, counted from the first after its nodes. */
double *tables_value(element *e, int column)
{
    if (e->kind == ELEMENT_TARGET)
        return column < 2 ? &e->rest.at[column] : &e->stiffness;
    if (column == 0)
        return &e->stiffness;
    if (e->kind == ELEMENT_BEAM)
        return &e->rest.at[column - 1];
    if (e->kind == ELEMENT_TORSIONAL_BEAM)
        return &e->rest_area;
    return column == 1 ? &e->rest_length : e->kind == ELEMENT_SPRING ? &e->exponent : &e->damping;
}

/* The elements of one kind are consecutive, in the order of their file. */
void tables_load(routines *r)
{
    const structure *body = &r->problem->structure;
    for (int t = 0; t < TABLES; t++) {
        for (element *e = body->elements; e < body->elements + body->element_count; e++)
            if (e->kind == layouts[t].kind && r->table[t].count++ == 0)
                r->table[t].first = e;
        const int rows = r->table[t].count;
        double *next = interpreter_compose(&r->interpreter, REQUEST_LOAD,
                                           3 + (size_t)rows * layouts[t].columns);
        if (!next)
            return;
        *next++ = t;
        *next++ = rows;
        *next++ = layouts[t].columns;
        for (int i = 0; i < rows; i++)
            for (int j = 0; j < layouts[t].columns; j++)
                *next++ = j < layouts[t].nodes
                              ? r->table[t].first[i].node[j] + r->deck->index_base
                              : *tables_value(&r->table[t].first[i], j - layouts[t].nodes);
        interpreter_send(&r->interpreter);
    }
}

void tables_request(routines *r, const vec *x)
{
    const bool with_points = routines_calls(r, ROUTINE_SPRINGS);
    double *numbers = routines_compose(r, REQUEST_UPDATE,
                                       with_points ? 2 * (size_t)r->problem->structure.points : 0);
    if (numbers && with_points)
        routines_put_points(r, x, numbers);
    interpreter_send(&r->interpreter);
}

static void take_row(routines *r, routine_kind t, int i, const double *row,
                     routine_changes *changes)
{
    element *e = &r->table[t].first[i];
    for (int j = 0; j < layouts[t].nodes; j++) {
        const double point = row[j] - r->deck->index_base;
        if (point == e->node[j])
            continue;
        if (!(point >= 0 && point < r->problem->structure.points && point == floor(point))) {
            interpreter_blame(&r->interpreter, t,
                              "row %d of its table has the index %g, which is no vertex", i + 1,
                              row[j]);
            return;
        }
        e->node[j] = (int)point;
        changes->rewired = true;
    }
    for (int j = layouts[t].nodes; j < layouts[t].columns; j++) {
        double *value = tables_value(e, j - layouts[t].nodes);
        const bool means_one = t == ROUTINE_SPRINGS && value == &e->exponent && isnan(row[j]) &&
                               r->deck->index_base == 1;
        if (isfinite(row[j]) || means_one)
            *value = means_one ? 1 : row[j];
        else
            interpreter_blame(&r->interpreter, t,
                              "row %d of its table has a NaN or an infinity in column %d", i + 1,
                              j + 1);
    }
}

static void note_change(const routines *r, routine_kind t, const element *old, const element *e,
                        routine_changes *changes)
{
    if (e->stiffness > changes->stiffening * old->stiffness && e->stiffness > 0)
        changes->stiffening = old->stiffness > 0 ? e->stiffness / old->stiffness : HUGE_VAL;
    if (t == ROUTINE_TORSIONAL_BEAMS)
        return;
    const bool has_vector = t == ROUTINE_TARGETS || t == ROUTINE_BEAMS;
    const double moved = has_vector ? vec_length(vec_sub(e->rest, old->rest))
                                    : fabs(e->rest_length - old->rest_length);
    if (moved > changes->jump * r->problem->grid.width[0]) {
        changes->jump = moved / r->problem->grid.width[0];
        changes->jump_routine = t;
    }
}

routine_changes tables_receive(routines *r)
{
    routine_changes changes = {.stiffening = 1};
    for (routine_kind t = 0; t < (routine_kind)TABLES; t++) {
        const reply table =
            routines_calls(r, t) ? interpreter_receive(&r->interpreter, t) : (reply){0};
        if (table.entry && (table.rows != r->table[t].count || table.columns < layouts[t].columns))
            interpreter_blame(
                &r->interpreter, t,
                "it returned a table of the wrong shape, %d x %d; it needs %d rows of %s",
                table.rows, table.columns, r->table[t].count, layouts[t].names);
        for (int i = 0; table.entry && i < table.rows && !r->interpreter.failure.status; i++) {
            const element old = r->table[t].first[i];
            take_row(r, t, i, table.entry + (size_t)i * table.columns, &changes);
            note_change(r, t, &old, &r->table[t].first[i], &changes);
        }
    }
    return changes;
}
