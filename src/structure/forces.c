/* Each element writes its forces into slots of its own, and each node then adds up its slots. So
   threads never share a sum, and the order of every sum is fixed. */
#include "structure/forces.h"

#include <string.h>

#include "base/memory.h"
#include "structure/laws.h"

struct forces {
    pool memory;
    const structure *structure;
    int threads;
    vec *slot;
    int *element_slot; /* each element's first */
    int *node_start;   /* node i owns node_slot[node_start[i]] up to node_slot[node_start[i + 1]] */
    int *node_slot;
    unsigned char *slot_kind;
    const vec *extra; /* added to the slots' sums in the latest evaluation, or NULL */
    int *terms;       /* the elements that stand for a force_term */
    int term_count;
    vec *outside;        /* the latest sum of those terms and the outside force */
    double *weight;      /* at the positions of the latest evaluation */
    double *base_weight; /* these three are at the point of linearisation */
    vec *base_force;
    vec *base_unweighted; /* only with links */
};

void forces_rewire(forces *f)
{
    const structure *s = f->structure;
    memset(f->node_start, 0, ((size_t)s->nodes + 1) * sizeof *f->node_start);
    for (int i = 0, slots = 0; i < s->element_count; i++) {
        f->element_slot[i] = slots;
        for (int j = 0; j < force_laws[s->elements[i].kind].nodes; j++) {
            f->node_start[s->elements[i].node[j]]++;
            f->slot_kind[slots++] = (unsigned char)s->elements[i].kind;
        }
    }
    for (int node = 0; node < s->nodes; node++)
        f->node_start[node + 1] += f->node_start[node];
    for (int i = s->element_count - 1; i >= 0; i--)
        for (int j = 0; j < force_laws[s->elements[i].kind].nodes; j++)
            f->node_slot[--f->node_start[s->elements[i].node[j]]] = f->element_slot[i] + j;
}

static size_t count_slots(const structure *s)
{
    size_t slots = 0;
    for (int i = 0; i < s->element_count; i++)
        slots += (size_t)force_laws[s->elements[i].kind].nodes;
    return slots;
}

static void list_terms(forces *f)
{
    const structure *s = f->structure;
    for (int i = 0; i < s->element_count; i++)
        f->term_count += element_is_term(&s->elements[i]);
    f->terms = f->term_count ? POOL_ARRAY(&f->memory, int, (size_t)f->term_count) : NULL;
    for (int i = 0, listed = 0; f->terms && i < s->element_count; i++)
        if (element_is_term(&s->elements[i]))
            f->terms[listed++] = i;
}

ibstab_status forces_create(const structure *s, int threads, forces **created, ibstab_error *error)
{
    enum { ELEMENTS_PER_THREAD = 1000 };
    pool memory = {0};
    forces *f = *created = POOL_ARRAY(&memory, forces, 1);
    if (!f)
        return NO_MEMORY(error);
    *f = (forces){.memory = memory, .structure = s};
    f->threads = s->element_count >= threads * ELEMENTS_PER_THREAD ? threads : 1;
    const size_t nodes = (size_t)s->nodes;
    f->element_slot = POOL_ARRAY(&f->memory, int, (size_t)s->element_count);
    f->node_start = POOL_ARRAY(&f->memory, int, nodes + 1);
    f->weight = POOL_ARRAY(&f->memory, double, nodes);
    f->base_weight = POOL_ARRAY(&f->memory, double, nodes);
    f->base_force = POOL_ARRAY(&f->memory, vec, nodes);
    f->base_unweighted = POOL_ARRAY(&f->memory, vec, s->link_count ? nodes : 0);
    list_terms(f);
    f->outside = POOL_ARRAY(&f->memory, vec, s->outside.add || f->term_count ? nodes : 0);
    const size_t slots = count_slots(s);
    f->slot = POOL_ARRAY(&f->memory, vec, slots);
    f->node_slot = POOL_ARRAY(&f->memory, int, slots);
    f->slot_kind = POOL_ARRAY(&f->memory, unsigned char, slots);
    if (f->memory.failed)
        return NO_MEMORY(error);
    forces_rewire(f);
    return IBSTAB_OK;
}

void forces_destroy(forces *f)
{
    if (f)
        pool_release(&f->memory);
}

/* With links, wᵢ = ½Σ|Xᵢ − Xⱼ|. */
void forces_weights(const structure *s, const vec *x, double *weight)
{
    for (int i = 0; i < s->nodes; i++)
        weight[i] = s->link_count && i < s->points ? 0 : s->weight;
    for (int i = 0; i < s->link_count; i++)
        weight[s->links[i].from] += vec_length(vec_sub(x[s->links[i].from], x[s->links[i].to])) / 2;
    for (int i = 0; i < s->points; i++)
        if (s->anchored[i])
            weight[i] = 0;
}

/* The force at x or, if dx is given, its derivative along dx; and the drag, if v is given. */
static inline void element_forces(const structure *s, int index, const vec *x, const vec *dx,
                                  const vec *v, vec *slot)
{
    const element *e = &s->elements[index];
    const force_law *law = &force_laws[e->kind];
    if (law->nodes == 0)
        return;
    if (dx)
        law->jacobian(s, e, x, dx, slot);
    else
        law->force(s, e, x, slot);
    if (v && e->damping != 0)
        law->drag(e, v, slot);
}

static inline vec node_sum(const forces *f, int node)
{
    vec sum = f->extra ? f->extra[node] : (vec){{0}};
    for (int k = f->node_start[node]; k < f->node_start[node + 1]; k++)
        sum = vec_add(sum, f->slot[f->node_slot[k]]);
    return sum;
}

vec forces_unweighted(const forces *f, int node)
{
    return node_sum(f, node);
}

vec forces_unweighted_of(const forces *f, int node, unsigned kinds)
{
    vec sum = {{0}};
    for (int k = f->node_start[node]; k < f->node_start[node + 1]; k++)
        if (kinds >> f->slot_kind[f->node_slot[k]] & 1)
            sum = vec_add(sum, f->slot[f->node_slot[k]]);
    return sum;
}

static vec *clear_outside(const forces *f)
{
    return memset(f->outside, 0, (size_t)f->structure->nodes * sizeof(vec));
}

static void add_term(const element *e, const vec *dx, const vec *v, vec *force)
{
    e->term->add_linear(e->term->context, e->stiffness, e->damping, dx, e->damping != 0 ? v : NULL,
                        force);
}

static const vec *outside_product(forces *f, const vec *dx, const vec *v)
{
    const structure *s = f->structure;
    if (!s->outside.add && f->term_count == 0)
        return NULL;
    clear_outside(f);
    if (s->outside.add)
        s->outside.add(s->outside.context, dx, v, f->outside);
    for (int i = 0; i < f->term_count; i++)
        add_term(&s->elements[f->terms[i]], dx, v, f->outside);
    return f->outside;
}

static const vec *term_loads(forces *f)
{
    vec *load = f->term_count ? clear_outside(f) : NULL;
    for (int i = 0; i < f->term_count; i++) {
        const element *e = &f->structure->elements[f->terms[i]];
        if (e->term->add_load)
            e->term->add_load(e->term->context, e->stiffness, load);
    }
    return load;
}

static double outside_work(const forces *f, const vec *dx)
{
    double work = 0;
    for (int i = 0; i < f->structure->points; i++)
        work -= f->base_weight[i] * vec_dot(dx[i], f->outside[i]);
    return work;
}

static void assemble(forces *f, const vec *x, const vec *dx, const vec *v, const double *weight,
                     vec *force)
{
    const structure *s = f->structure;
#pragma omp parallel num_threads(f->threads)
    {
#pragma omp for schedule(static)
        for (int i = 0; i < s->element_count; i++)
            element_forces(s, i, x, dx, v, f->slot + f->element_slot[i]);
#pragma omp for schedule(static) nowait
        for (int node = 0; node < s->nodes; node++)
            force[node] = vec_scale(weight[node], node_sum(f, node));
    }
}

void forces_evaluate(forces *f, const vec *x, const vec *v, const vec *extra, vec *force)
{
    f->extra = extra;
    forces_weights(f->structure, x, f->weight);
    assemble(f, x, NULL, v, f->weight, force);
}

const vec *forces_linearise(forces *f)
{
    const structure *s = f->structure;
    f->extra = term_loads(f);
    forces_weights(s, s->position, f->base_weight);
    assemble(f, s->position, NULL, NULL, f->base_weight, f->base_force);
    for (int node = 0; s->link_count && node < s->nodes; node++)
        f->base_unweighted[node] = node_sum(f, node);
    return f->base_force;
}

/* δ(wF) = w·δF + F·δw */
void forces_linear(forces *f, const vec *dx, const vec *v, vec *force)
{
    const structure *s = f->structure;
    f->extra = outside_product(f, dx, v);
    assemble(f, s->position, dx, v, f->base_weight, force);
    for (int i = 0; i < s->link_count; i++) {
        const weight_link link = s->links[i];
        const vec d = vec_sub(s->position[link.from], s->position[link.to]);
        const double length = vec_length(d);
        const double growth =
            length > 0 ? vec_dot(d, vec_sub(dx[link.from], dx[link.to])) / length : 0;
        force[link.from] = vec_step(force[link.from], growth / 2, f->base_unweighted[link.from]);
    }
}

double forces_element_work(const forces *f, int index, const vec *dx, const vec *v)
{
    const element *e = &f->structure->elements[index];
    if (element_is_term(e)) {
        add_term(e, dx, v, clear_outside(f));
        return outside_work(f, dx);
    }
    vec slot[ELEMENT_MAX_NODES];
    element_forces(f->structure, index, f->structure->position, dx, v, slot);
    double work = 0;
    for (int j = 0; j < force_laws[e->kind].nodes; j++)
        work -= f->base_weight[e->node[j]] * vec_dot(dx[e->node[j]], slot[j]);
    return work;
}

double forces_outside_work(forces *f, const vec *dx, const vec *v)
{
    const outside_force *outside = &f->structure->outside;
    if (!outside->add)
        return 0;
    outside->add(outside->context, dx, v, clear_outside(f));
    return outside_work(f, dx);
}
