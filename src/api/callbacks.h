/* A caller's own force law, as the outside force of a structure. */
#ifndef API_CALLBACKS_H
#define API_CALLBACKS_H

#include "base/memory.h"
#include "structure/problem.h"
#include <ibstab/structure.h>

typedef struct {
    ibstab_force_function *force; /* at most one of these two */
    ibstab_product_function *jacobian;
    void *elastic_context;
    ibstab_product_function *damping;
    void *damping_context;

    pool memory;
    int dim;
    size_t count; /* of the doubles in each array */
    double *position, *direction, *moved, *result, *other, *kept;
    double *kinked; /* 1 for each coordinate on which a kink acts, and else 0 */
    bool has_kinks;
    double step;          /* of a central difference: the farthest that it moves a coordinate */
    ibstab_error failure; /* after which no callback is called again */
} callbacks;

/* Before each question: sets p's outside force, for its present positions. */
ibstab_status callbacks_attach(callbacks *c, problem *p, ibstab_error *error);

/* Fails if a callback has failed since then. */
ibstab_status callbacks_status(const callbacks *c, ibstab_error *error);

#endif
