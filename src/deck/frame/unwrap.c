/* Elements join the points into trees. Each point knows its move relative to its parent's. */
#include "deck/frame/unwrap.h"

#include "base/memory.h"
#include "structure/laws.h"

typedef struct {
    int parent;
    vec move;
} member;

/* Halves the path on the way, and sums the moves along it. */
static int find_root(member *tree, int i, vec *move)
{
    *move = (vec){{0}};
    for (; tree[i].parent != i; i = tree[i].parent) {
        const member parent = tree[tree[i].parent];
        tree[i] = (member){parent.parent, vec_add(tree[i].move, parent.move)};
        *move = vec_add(*move, tree[i].move);
    }
    return i;
}

/* The whole periods that bring a displacement closest to zero. */
static vec periods_against(const grid *g, vec displacement)
{
    vec move = {{0}};
    for (int axis = 0; axis < g->dim; axis++) {
        const double period = g->has_sides[axis] ? 0 : g->cells[axis] * g->width[axis];
        move.at[axis] = period > 0 ? -period * round(displacement.at[axis] / period) : 0;
    }
    return move;
}

static void join(member *tree, const problem *p, const vec *original, int a, int b)
{
    const vec *x = p->structure.position;
    vec move_a;
    vec move_b;
    const int root_a = find_root(tree, a, &move_a);
    const int root_b = find_root(tree, b, &move_b);
    const vec wanted =
        periods_against(&p->grid, vec_sub(vec_sub(x[b], original[b]), vec_sub(x[a], original[a])));
    if (root_a != root_b)
        tree[root_b] = (member){root_a, vec_sub(vec_add(move_a, wanted), move_b)};
}

ibstab_status unwrap_points(problem *p, const vec *original, ibstab_error *error)
{
    structure *s = &p->structure;
    pool memory = {0};
    member *tree = POOL_ARRAY(&memory, member, (size_t)s->points);
    const vec *wrapped = pool_copy(&memory, s->position, (size_t)s->points, sizeof(vec));
    const bool fits = tree && wrapped;
    for (int i = 0; fits && i < s->points; i++)
        tree[i].parent = i;
    for (const element *e = s->elements; fits && e < s->elements + s->element_count; e++)
        for (int j = 1; j < force_laws[e->kind].nodes && e->kind != ELEMENT_MASS; j++)
            join(tree, p, original, e->node[0], e->node[j]);
    for (int i = 0; fits && i < s->points; i++) {
        vec move;
        const int root = find_root(tree, i, &move);
        s->position[i] = vec_add(
            wrapped[i],
            vec_add(move, periods_against(&p->grid, vec_sub(wrapped[root], original[root]))));
    }
    pool_release(&memory);
    return fits ? IBSTAB_OK : NO_MEMORY(error);
}
