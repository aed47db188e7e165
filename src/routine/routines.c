/* The routines' life, and their part in a step. */
#include <string.h>

#include "deck/text.h"
#include "routine/parts.h"

enum { MUSCLE_COLUMNS = 7, GRID_INFO = 9 };

const char *routines_name(routine_kind kind)
{
    return routine_names[kind];
}

double *routines_compose(routines *r, request_kind kind, size_t count)
{
    double *numbers = interpreter_compose(&r->interpreter, kind, 2 + count);
    if (!numbers)
        return NULL;
    numbers[0] = r->dt;
    numbers[1] = r->interpreter.time;
    return numbers + 2;
}

double *routines_put_points(const routines *r, const vec *x, double *numbers)
{
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < r->problem->structure.points; i++)
            *numbers++ = x[i].at[axis];
    return numbers;
}

static bool is_in(const char *folder, const char *file)
{
    return folder && text_exists(scratch_join(*folder ? folder : ".", file).text);
}

/* A folder that is added with all its subfolders is not searched here. */
static bool may_be_on_path(deck *d, const char *file)
{
    for (int i = 0; i < d->ib2d.added_folders.count; i++)
        if (d->ib2d.has_subfolders[i] ||
            is_in(deck_path(d, d->ib2d.added_folders.text[i], ""), file))
            return true;
    return is_in(d->folder, file) || is_in(d->ib2d.driver_folder, file);
}

static ibstab_status require_files(routines *r, ibstab_error *error)
{
    const deck *d = r->deck;
    for (routine_kind kind = 0; kind < ROUTINES; kind++) {
        const char *file =
            pool_format(&r->memory, "%s.%s", routine_names[kind], d->index_base ? "m" : "py");
        if (file && routines_calls(r, kind) && !may_be_on_path(r->deck, file))

            return INVALID(error, "%s%s is missing, and %s switches that routine on", d->folder,
                           file, d->input);
    }
    return IBSTAB_OK;
}

static ibstab_status take_muscles(routines *r, const char *path, const number_matrix *m,
                                  ibstab_error *error)
{
    if (m->columns < MUSCLE_COLUMNS)
        return INVALID(error, "%s:%d: a muscle needs the columns i j L0 SK a b Fmax", path,
                       m->rows ? m->line[0] : 1);
    r->muscles = POOL_ARRAY(&r->memory, muscle, (size_t)m->rows);
    if (!r->muscles)
        return NO_MEMORY(error);
    r->muscle_count = m->rows;
    const structure *body = &r->problem->structure;
    for (int i = 0; i < m->rows; i++) {
        int *end = r->muscles[i].end;
        for (int j = 0; j < 2; j++) {
            const double point = m->value[(size_t)i * m->columns + j] - r->deck->index_base;
            if (point < 0 || point >= body->points || point != floor(point))
                return INVALID(error, "%s:%d: the index %g is no vertex", path, m->line[i],
                               point + r->deck->index_base);
            end[j] = (int)point;
        }
        if (vec_length(vec_sub(body->position[end[0]], body->position[end[1]])) == 0)
            return INVALID(error, "%s:%d: this muscle has zero length, where IB2d's force is NaN",
                           path, m->line[i]);
    }
    return IBSTAB_OK;
}

static ibstab_status load_file(routines *r, routine_kind kind, const char *extension,
                               ibstab_error *error)
{
    if (!routines_calls(r, kind))
        return IBSTAB_OK;
    const char *path = deck_path(r->deck, r->deck->ib2d.stem, extension);
    number_matrix m;
    TRY(matrix_read(r->deck, path, 0, &m, error));
    if (kind == ROUTINE_MUSCLES)
        TRY(take_muscles(r, path, &m, error));
    const size_t count = (size_t)m.rows * (size_t)m.columns;
    double *numbers = interpreter_compose(&r->interpreter, REQUEST_LOAD, 3 + count);
    if (numbers) {
        memcpy(numbers, (const double[]){kind, m.rows, m.columns}, 3 * sizeof(double));
        memcpy(numbers + 3, m.value, count * sizeof(double));
    }
    interpreter_send(&r->interpreter);
    return IBSTAB_OK;
}

static void send_start(routines *r)
{
    const grid *g = &r->problem->grid;
    const structure *body = &r->problem->structure;
    const double info[GRID_INFO] = {g->cells[0],           g->cells[1],  body->ib2d.box.at[0],
                                    body->ib2d.box.at[1],  g->width[0],  g->width[1],
                                    r->deck->ib2d.support, body->points, body->weight};
    double *numbers = interpreter_compose(&r->interpreter, REQUEST_START, GRID_INFO + ROUTINES + 1);
    if (numbers)
        numbers[GRID_INFO + ROUTINES] = r->deck->ib2d.passes_wrong_table;
    for (int i = 0; numbers && i < GRID_INFO + ROUTINES; i++)
        numbers[i] = i < GRID_INFO ? info[i] : routines_calls(r, (routine_kind)(i - GRID_INFO));
    interpreter_send(&r->interpreter);
    interpreter_receive(&r->interpreter, ROUTINES);
}

static bool allocate(routines *r)
{
    vec **arrays[] = {&r->force, &r->probe.previous, &r->probe.moved, &r->probe.moved_previous,
                      &r->probe.force};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = POOL_ARRAY(&r->memory, vec, (size_t)r->problem->structure.nodes);
    r->muscles = POOL_ARRAY(&r->memory, muscle, 0); /* until their file is read */
    double **fields[] = {&r->field, &r->probe.fluid, &r->probe.drag};
    for (size_t i = 0; routines_calls(r, ROUTINE_FLUID_FORCE) && i < COUNT_OF(fields); i++)
        *fields[i] = POOL_ARRAY(&r->memory, double, grid_field_size(&r->problem->grid));
    return !r->memory.failed;
}

ibstab_status routines_create(deck *d, problem *p, double dt, const routine_options *options,
                              routines **created, ibstab_error *error)
{
    pool memory = {0};
    routines *r = *created = POOL_ARRAY(&memory, routines, 1);
    if (!r)
        return NO_MEMORY(error);
    *r = (routines){.memory = memory, .deck = d, .problem = p, .dt = dt};
    TRY(require_files(r, error));
    if (!allocate(r))
        return NO_MEMORY(error);
    const char *program = options->interpreter ? options->interpreter : d->ib2d.interpreter;
    TRY(interpreter_start(&r->interpreter, d, program, options->is_cancelled, error));
    d->ib2d.interpreter = r->interpreter.program;
    tables_load(r);
    TRY(load_file(r, ROUTINE_MUSCLES, ".muscle", error));
    TRY(load_file(r, ROUTINE_POINT_FORCE, ".user_force", error));
    send_start(r);
    r->interpreter.waited = 0;
    return routines_status(r, error);
}

void routines_destroy(routines *r)
{
    if (r) {
        interpreter_release(&r->interpreter);
        pool_release(&r->memory);
    }
}

ibstab_status routines_status(const routines *r, ibstab_error *error)
{
    const ibstab_error *failure = &r->interpreter.failure;
    return failure->status ? FAIL(error, failure->status, "%s", failure->message) : IBSTAB_OK;
}

double routines_seconds(const routines *r)
{
    return r->interpreter.waited;
}

static bool has_updates(const routines *r)
{
    for (routine_kind kind = 0; kind < (routine_kind)TABLES; kind++)
        if (routines_calls(r, kind))
            return true;
    return false;
}

routine_changes routines_update(routines *r, double time, bool is_last, const vec *position)
{
    r->interpreter.time = time;
    r->is_last = is_last;
    if (has_updates(r) && !r->is_update_sent)
        tables_request(r, position);
    r->is_update_sent = false;
    routine_changes changes = tables_receive(r);
    if (!r->has_updated) /* the files' own values are never used, so leaving them is no jump */
        changes.jump = 0;
    r->has_updated = true;
    return changes;
}

static void request_next_update(void *context, const vec *x)
{
    routines *r = context;
    r->is_update_sent = has_updates(r) && !r->is_last;
    if (r->is_update_sent) {
        r->interpreter.time += r->dt;
        tables_request(r, x);
    }
}

static const vec *point_force(void *context, const vec *x, const vec *previous)
{
    routines *r = context;
    if (!routines_calls(r, ROUTINE_MUSCLES) && !routines_calls(r, ROUTINE_POINT_FORCE))
        return NULL;
    memset(r->force, 0, (size_t)r->problem->structure.nodes * sizeof(vec));
    calls_measure_muscles(r, x, previous);
    if (routines_calls(r, ROUTINE_MUSCLES))
        calls_muscles(r, x);
    for (const muscle *m = r->muscles; m < r->muscles + r->muscle_count; m++) {
        r->force[m->end[0]] = vec_step(r->force[m->end[0]], m->tension, m->direction);
        r->force[m->end[1]] = vec_step(r->force[m->end[1]], -m->tension, m->direction);
    }
    if (routines_calls(r, ROUTINE_POINT_FORCE))
        calls_point_force(r, x, previous, 1, r->force);
    return r->force;
}

static const double *fluid_force(void *context, const double *velocity)
{
    routines *r = context;
    if (r->field)
        calls_fluid_force(r, velocity, r->field);
    return r->field;
}

solver_hooks routines_hooks(routines *r)
{
    return (solver_hooks){.point_force = point_force,
                          .fluid_force = fluid_force,
                          .moved = request_next_update,
                          .context = r};
}
