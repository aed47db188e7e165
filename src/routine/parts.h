/* The inside of a deck's routines, for the files that implement routines.h. */
#ifndef ROUTINE_PARTS_H
#define ROUTINE_PARTS_H

#include "deck/matrix.h"
#include "routine/interpreter.h"
#include "routine/routines.h"

enum {
    TABLES = ROUTINE_MUSCLES
}; /* the routines before this one each rewrite a table of elements */

typedef struct {
    int end[2];
    vec direction;
    double length, speed, tension;
    double stiffness; /* from the latest probe */
} muscle;

struct routines {
    pool memory;
    deck *deck;
    problem *problem;
    interpreter interpreter;
    double dt;
    bool is_last, is_update_sent, has_updated;
    struct {
        element *first;
        int count;
    } table[TABLES];
    muscle *muscles;
    int muscle_count;
    vec *force;    /* on the nodes */
    double *field; /* on the fluid */
    struct {
        const vec *position;
        vec *previous, *moved, *moved_previous, *force;
        double *fluid, *drag;
        bool is_forked;
        bool keeps_state; /* the force on the points changes from call to call */
    } probe;
};

static inline bool routines_calls(const routines *r, routine_kind kind)
{
    return r->deck->ib2d.calls[kind];
}

/* Room for a request that calls routines, after its dt and t; NULL after a failure. */
double *routines_compose(routines *r, request_kind kind, size_t count);

/* Writes all x and then all y, and returns what follows them. */
double *routines_put_points(const routines *r, const vec *x, double *numbers);

/* The values of a table, after its indices; a table has at most so many in a row. */
enum { TABLE_MAX_VALUES = 3 };
int tables_values_in_row(routine_kind table);
double *tables_value(element *e, int column);

/* Sends the elements as IB2d's tables. */
void tables_load(routines *r);

/* Asks for them at the interpreter's time, and takes them back into the elements. */
void tables_request(routines *r, const vec *x);
routine_changes tables_receive(routines *r);

/* Sets each muscle's direction, length and speed from two half steps' positions. */
void calls_measure_muscles(routines *r, const vec *x, const vec *previous);

/* Sets each one's tension from its length and speed. */
void calls_muscles(routines *r, const vec *x);

/* force += factor × the routine's force on the points */
void calls_point_force(routines *r, const vec *x, const vec *previous, double factor, vec *force);

/* Sets `force` to the routine's force on the fluid. It may be the velocity's field. */
void calls_fluid_force(routines *r, const double *velocity, double *force);

#endif
