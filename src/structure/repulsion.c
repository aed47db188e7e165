/* Conjugate gradients on K·x = b meet a direction with p·Kp < 0 if K has one. The mobility is
   positive, so M·K then has a negative eigenvalue too. Buckling is physics, and is left out by
   taking a compressed spring as one at rest. */
#include "structure/repulsion.h"

#include "base/memory.h"
#include "base/random.h"
#include "structure/forces.h"

enum { MAX_STEPS = 2000 };
static const double SOLVED = 1e-20; /* the residual's square, over the first */

typedef struct {
    pool memory;
    structure relaxed;
    forces *forces;
    vec *residual, *direction, *force;
} search;

static bool is_negative(const element *e)
{
    return e->stiffness < 0;
}

/* The negative element that does the most work along the direction, if the negative ones together
   account for the sign of `curvature`. */
static int blame(const search *w, double curvature)
{
    int worst = -1;
    double most = 0;
    double total = 0;
    for (int i = 0; i < w->relaxed.element_count; i++) {
        const double work = is_negative(&w->relaxed.elements[i])
                                ? forces_element_work(w->forces, i, w->direction, NULL)
                                : 0;
        total += work;
        worst = work < most ? i : worst;
        most = fmin(most, work);
    }
    return total <= curvature / 2 ? worst : -1;
}

/* b is the force of a random displacement, so that it has no part that K cannot reach. */
static int descend(search *w)
{
    const int nodes = w->relaxed.nodes;
    random_stream stream = {1};
    for (int i = 0; i < nodes; i++)
        for (int axis = 0; axis < w->relaxed.dim; axis++)
            w->direction[i].at[axis] = random_normal(&stream);
    forces_linearise(w->forces);
    forces_linear(w->forces, w->direction, NULL, w->residual);
    const double size = largest_entry((double *)w->residual, (size_t)nodes * MAX_DIM);
    for (int i = 0; size > 0 && i < nodes; i++)
        w->direction[i] = w->residual[i] = vec_scale(1 / size, w->residual[i]);
    const double first = vecs_dot(w->residual, w->residual, nodes);
    double squared = first;
    for (int step = 0; step < MAX_STEPS && squared > SOLVED * first; step++) {
        forces_linear(w->forces, w->direction, NULL, w->force);
        const double curvature = -vecs_dot(w->direction, w->force, nodes);
        if (!(curvature > 0))
            return blame(w, curvature);
        for (int i = 0; i < nodes; i++)
            w->residual[i] = vec_step(w->residual[i], squared / curvature, w->force[i]);
        const double previous = squared;
        squared = vecs_dot(w->residual, w->residual, nodes);
        for (int i = 0; i < nodes; i++)
            w->direction[i] = vec_step(w->residual[i], squared / previous, w->direction[i]);
    }
    return -1;
}

static void relax(structure *s)
{
    for (element *e = s->elements; e < s->elements + s->element_count; e++) {
        const bool is_spring = e->kind == ELEMENT_SPRING || e->kind == ELEMENT_DAMPED_SPRING;
        if (is_spring && !is_negative(e) && e->exponent == 1)
            e->rest_length =
                fmin(e->rest_length,
                     vec_length(vec_sub(s->position[e->node[0]], s->position[e->node[1]])));
    }
}

ibstab_status repulsion_find(const structure *s, const element **culprit, ibstab_error *error)
{
    *culprit = NULL;
    bool any = false;
    for (int i = 0; i < s->element_count; i++)
        any |= is_negative(&s->elements[i]);
    if (!any)
        return IBSTAB_OK;
    search w = {.relaxed = *s};
    w.relaxed.elements =
        pool_copy(&w.memory, s->elements, (size_t)s->element_count, sizeof *s->elements);
    w.residual = POOL_ARRAY(&w.memory, vec, (size_t)s->nodes);
    w.direction = POOL_ARRAY(&w.memory, vec, (size_t)s->nodes);
    w.force = POOL_ARRAY(&w.memory, vec, (size_t)s->nodes);
    const ibstab_status status =
        w.memory.failed ? NO_MEMORY(error) : forces_create(&w.relaxed, 1, &w.forces, error);
    if (status == IBSTAB_OK) {
        relax(&w.relaxed);
        const int index = descend(&w);
        *culprit = index < 0 ? NULL : &s->elements[index];
    }
    forces_destroy(w.forces);
    pool_release(&w.memory);
    return status;
}
