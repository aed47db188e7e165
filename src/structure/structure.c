#include "structure/structure.h"

#include <stdlib.h>

#include "base/memory.h"

/* Makes room in s->member for one more than `count`, or returns from the caller. */
#define RESERVE(s, member, count)                                                                  \
    do {                                                                                           \
        void *larger = array_reserve((s)->member, &(s)->capacity.member, (size_t)(count) + 1,      \
                                     sizeof *(s)->member);                                         \
        if (!larger)                                                                               \
            return NO_MEMORY(error);                                                               \
        (s)->member = larger;                                                                      \
    } while (0)

void structure_release(structure *s)
{
    free(s->position);
    free(s->mass);
    free(s->anchored);
    free(s->elements);
    free(s->links);
    free(s->porous.row);
    free(s->poroelastic.row);
    *s = structure_empty(s->dim);
}

static ibstab_status add_node(structure *s, vec position, double mass, ibstab_error *error)
{
    RESERVE(s, position, s->nodes);
    RESERVE(s, mass, s->nodes);
    RESERVE(s, anchored, s->nodes);
    s->position[s->nodes] = position;
    s->mass[s->nodes] = mass;
    s->anchored[s->nodes++] = false;
    return IBSTAB_OK;
}

ibstab_status structure_add_point(structure *s, vec position, ibstab_error *error)
{
    if (s->points == STRUCTURE_MAX_POINTS)
        return INVALID(error, "a structure may have at most %d points", STRUCTURE_MAX_POINTS);
    TRY(add_node(s, position, 0, error));
    s->points++;
    return IBSTAB_OK;
}

ibstab_status structure_add_element(structure *s, element e, ibstab_error *error)
{
    if (s->element_count == STRUCTURE_MAX_ELEMENTS)
        return INVALID(error, "a structure may have at most %d elements", STRUCTURE_MAX_ELEMENTS);
    RESERVE(s, elements, s->element_count);
    s->elements[s->element_count++] = e;
    return IBSTAB_OK;
}

ibstab_status structure_add_link(structure *s, weight_link link, ibstab_error *error)
{
    RESERVE(s, links, s->link_count);
    s->links[s->link_count++] = link;
    return IBSTAB_OK;
}

ibstab_status structure_add_slip(slip_table *table, slipping_point row, ibstab_error *error)
{
    slipping_point *larger =
        array_reserve(table->row, &table->capacity, (size_t)table->count + 1, sizeof *larger);
    if (!larger)
        return NO_MEMORY(error);
    table->row = larger;
    table->row[table->count++] = row;
    return IBSTAB_OK;
}

ibstab_status structure_add_mass(structure *s, element e, double mass, ibstab_error *error)
{
    e.node[1] = s->nodes;
    TRY(add_node(s, s->position[e.node[0]], mass, error));
    return structure_add_element(s, e, error);
}

bool structure_has_force(const structure *s)
{
    for (int i = 0; i < s->element_count; i++)
        if (s->elements[i].stiffness != 0 || s->elements[i].damping != 0)
            return true;
    return s->outside.add;
}

bool structure_has_terms(const structure *s)
{
    for (int i = 0; i < s->element_count; i++)
        if (element_is_term(&s->elements[i]))
            return true;
    return false;
}

void structure_settle_companions(structure *s)
{
    for (int i = 0; i < s->element_count && s->nodes > s->points; i++)
        if (s->elements[i].kind == ELEMENT_MASS)
            s->position[s->elements[i].node[1]] = s->position[s->elements[i].node[0]];
}

void structure_hold_anchors(const structure *s, vec *values)
{
    for (int i = 0; i < s->points; i++)
        if (s->anchored[i])
            values[i] = (vec){{0}};
}

void structure_bounds(const structure *s, vec *low, vec *high)
{
    *low = *high = s->position[0];
    for (int i = 1; i < s->points; i++)
        for (int axis = 0; axis < MAX_DIM; axis++) {
            low->at[axis] = fmin(low->at[axis], s->position[i].at[axis]);
            high->at[axis] = fmax(high->at[axis], s->position[i].at[axis]);
        }
}
