/* One call of each routine that gives a force. */
#include <string.h>

#include "routine/parts.h"

static reply receive_finite(routines *r, routine_kind kind)
{
    const reply got = interpreter_receive(&r->interpreter, kind);
    const size_t count = (size_t)got.rows * (size_t)got.columns;
    if (!got.entry || isfinite(dot(got.entry, got.entry, count)))
        return got;
    interpreter_blame(&r->interpreter, kind, "it returned a NaN or an infinity");
    return (reply){0};
}

/* So many values in a row or a column, or one for all, which makes the stride 0. */
static const double *receive_list(routines *r, routine_kind kind, int count, int *stride)
{
    const reply got = receive_finite(r, kind);
    *stride = got.rows * got.columns != 1;
    if (!got.entry || !*stride ||
        (got.rows * got.columns == count && min_int(got.rows, got.columns) == 1))
        return got.entry;
    interpreter_blame(&r->interpreter, kind,
                      "it returned the wrong shape, %d x %d; it needs %d values", got.rows,
                      got.columns, count);
    return NULL;
}

void calls_measure_muscles(routines *r, const vec *x, const vec *previous)
{
    for (muscle *m = r->muscles; m < r->muscles + r->muscle_count; m++) {
        const vec d = vec_sub(x[m->end[1]], x[m->end[0]]);
        m->length = vec_length(d);
        m->direction = vec_scale(1 / m->length, d);
        m->speed =
            fabs(m->length - vec_length(vec_sub(previous[m->end[1]], previous[m->end[0]]))) / r->dt;
    }
}

void calls_muscles(routines *r, const vec *x)
{
    const int count = r->muscle_count;
    const int points = r->problem->structure.points;
    double *numbers = routines_compose(r, REQUEST_MUSCLES, 2 * (size_t)count + (size_t)points);
    for (int i = 0; numbers && i < count; i++) {
        numbers[i] = r->muscles[i].speed;
        numbers[count + i] = r->muscles[i].length;
    }
    for (int i = 0; numbers && i < points; i++)
        numbers[2 * count + i] = x[i].at[0];
    interpreter_send(&r->interpreter);
    int stride = 0;
    const double *tension = receive_list(r, ROUTINE_MUSCLES, count, &stride);
    for (int i = 0; tension && i < count; i++)
        r->muscles[i].tension = tension[i * stride];
}

void calls_point_force(routines *r, const vec *x, const vec *previous, double factor, vec *force)
{
    const int points = r->problem->structure.points;
    double *numbers = routines_compose(r, REQUEST_POINT_FORCE, 4 * (size_t)points);
    if (numbers)
        routines_put_points(r, previous, routines_put_points(r, x, numbers));
    interpreter_send(&r->interpreter);
    for (int axis = 0; axis < 2; axis++) {
        int stride = 0;
        const double *part = receive_list(r, ROUTINE_POINT_FORCE, points, &stride);
        for (int i = 0; part && i < points; i++)
            force[i].at[axis] += factor * part[i * stride];
    }
}

/* A single row or column is repeated, as both languages would. */
static void receive_component(routines *r, int component, double *force)
{
    const grid *g = &r->problem->grid;
    const reply got = receive_finite(r, ROUTINE_FLUID_FORCE);
    if ((got.rows != 1 && got.rows != g->cells[1]) ||
        (got.columns != 1 && got.columns != g->cells[0])) {
        interpreter_blame(
            &r->interpreter, ROUTINE_FLUID_FORCE,
            "it returned a force of the wrong shape, %d x %d; it needs Ny x Nx = %d x %d", got.rows,
            got.columns, g->cells[1], g->cells[0]);
        return;
    }
    for (int y = 0; y < g->cells[1]; y++) {
        const double *from = got.entry + (size_t)(y % got.rows) * got.columns;
        double *to = force + grid_slab_offset(g, component, y);
        for (int x = 0; x < g->cells[0]; x++)
            to[x] = from[got.columns > 1 ? x : 0];
    }
}

void calls_fluid_force(routines *r, const double *velocity, double *force)
{
    const grid *g = &r->problem->grid;
    double *next = routines_compose(r, REQUEST_FLUID_FORCE, 2 * grid_cell_count(g));
    for (int row = 0; next && row < 2 * g->cells[1]; row++)
        memcpy(next + (size_t)row * grid_slab_size(g), velocity + grid_slab_offset(g, 0, row),
               grid_slab_size(g) * sizeof *next);
    interpreter_send(&r->interpreter);
    for (int component = 0; component < 2; component++)
        receive_component(r, component, force);
}
