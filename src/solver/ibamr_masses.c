/* With a(Y, X) = g − k·(Y − X)/m, IBAMR advances a companion by

       Yⁿ⁺¹ = Yⁿ + dt·Wⁿ + ½dt²·a(Yⁿ, Xⁿ),    Wⁿ⁺¹ = Wⁿ + dt·a(Yⁿ + ½dt·Wⁿ, (Xⁿ + Xⁿ⁺¹)/2). */
#include <string.h>

#include "solver/parts.h"

void solver_remember_masses(solver *s)
{
    const size_t bytes = (size_t)s->structure->nodes * sizeof(vec);
    memcpy(s->earlier[0], s->displacement, bytes);
    memcpy(s->earlier[1], s->velocity, bytes);
}

/* A companion starts at its point, so Y − X is the difference of their displacements. */
void solver_redo_masses(solver *s, double dt)
{
    const structure *body = s->structure;
    const vec gravity = s->options.unforced ? (vec){{0}} : body->gravity;
    for (const element *e = body->elements; e < body->elements + body->element_count; e++) {
        if (e->kind != ELEMENT_MASS)
            continue;
        const double rate = e->stiffness / body->mass[e->node[1]];
        const vec x = s->earlier[0][e->node[0]];
        const vec y = s->earlier[0][e->node[1]];
        const vec w = s->earlier[1][e->node[1]];
        const vec midway = vec_sub(vec_step(y, dt / 2, w),
                                   vec_scale(0.5, vec_add(x, s->displacement[e->node[0]])));
        s->displacement[e->node[1]] =
            vec_step(vec_step(y, dt, w), dt * dt / 2, vec_step(gravity, -rate, vec_sub(y, x)));
        s->velocity[e->node[1]] = vec_step(w, dt, vec_step(gravity, -rate, midway));
    }
}
