/* Python or Octave, serving a deck's routines by the scripts in serve/.

   Everything is sent as doubles. A request is its kind, a count, and so many numbers. A reply is a
   matrix, as its rows, its columns and its entries row by row; or −1, a length, and the characters
   of an error. After the first failure every call does nothing, and `failure` says why. */
#ifndef ROUTINE_INTERPRETER_H
#define ROUTINE_INTERPRETER_H

#include "child/child.h"
#include "deck/deck.h"

/* The numbers that each carries, and the replies to it. Those that call routines start with dt and
 * t. */
typedef enum {
    REQUEST_LOAD = 1, /* a slot, rows, columns, entries; none */
    REQUEST_START,   /* grid_Info, a flag for each routine, and one for IB2d's wrong table; an empty
                        matrix */
    REQUEST_UPDATE,  /* x, y; each table that has a routine */
    REQUEST_MUSCLES, /* v, ℓ, all x; the tensions */
    REQUEST_POINT_FORCE, /* x, y, the previous x and y; fx and fy */
    REQUEST_FLUID_FORCE, /* u, v; Fx and Fy */
    REQUEST_FORK,        /* an empty matrix, from a copy of the interpreter, which then serves */
    REQUEST_LEAVE        /* an empty matrix, from the original again */
} request_kind;

typedef struct {
    int rows, columns;
    const double *entry; /* valid until the next call; NULL after a failure */
} reply;

typedef struct {
    child child;
    const deck *deck;
    const char *program;
    double *buffer;
    size_t capacity;
    double waited; /* seconds, for all replies so far */
    double time;   /* of the step, for messages */
    ibstab_error failure;
} interpreter;

/* Indexed by routine_kind. */
extern const char *const routine_names[ROUTINES];

/* `program` may be NULL for the usual one. Release `in` whether or not this succeeds. */
ibstab_status interpreter_start(interpreter *in, const deck *d, const char *program,
                                bool (*is_cancelled)(void), ibstab_error *error);
void interpreter_release(interpreter *in);

/* Room for a request's numbers, to be filled in before it is sent; NULL after a failure. */
double *interpreter_compose(interpreter *in, request_kind kind, size_t count);
void interpreter_send(interpreter *in);

/* The next reply, which is from that routine, or from none if `routine` is ROUTINES. */
reply interpreter_receive(interpreter *in, routine_kind routine);

/* Sends a request that carries nothing, and waits for its reply. */
void interpreter_ask(interpreter *in, request_kind kind);

/* Records a failure, behind the routine's file and the time. */
void interpreter_blame(interpreter *in, routine_kind routine, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
