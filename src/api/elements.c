/* Adding a caller's arrays of elements to a structure: all of them, or none. */
#include "api/arguments.h"
#include "api/handle.h"

typedef struct {
    element_kind kind;
    int count;
    const int *points;
    const double *stiffness;
    const double *other; /* the rest length, damping or mass; NULL for 0 */
    const char *other_name;
} batch;

static ibstab_status check_points(const structure *s, int count, int each, const int *points,
                                  ibstab_error *error)
{
    if (count < 0 || count > STRUCTURE_MAX_ELEMENTS - s->element_count)
        return INVALID(error, "count is %d; a structure may have from 0 to %d elements", count,
                       STRUCTURE_MAX_ELEMENTS);
    if (count > 0 && !points)
        return INVALID(error, "points is NULL");
    for (int i = 0; i < count * each; i++)
        if (points[i] < 0 || points[i] >= s->points)
            return INVALID(error, "item %d names point %d, but the points run from 0 to %d",
                           i / each, points[i], s->points - 1);
    return IBSTAB_OK;
}

static ibstab_status add_one(structure *s, const batch *b, int each, int i, ibstab_error *error)
{
    const char *name = force_laws[b->kind].name;
    const double other = b->other ? b->other[i] : 0;
    element e = {.kind = b->kind, .stiffness = b->stiffness[i]};
    for (int j = 0; j < each; j++)
        e.node[j] = b->points[i * each + j];
    if (!is_non_negative(e.stiffness))
        return INVALID(error, "%s %d has the stiffness %g; it must be finite and not negative",
                       name, i, e.stiffness);
    if (!is_non_negative(other) || (b->kind == ELEMENT_MASS && other == 0))
        return INVALID(error, "%s %d cannot have the %s %g", name, i,
                       b->other_name ? b->other_name : "value", other);
    if (b->kind == ELEMENT_MASS)
        return structure_add_mass(s, e, other, error);
    if (b->kind == ELEMENT_SPRING) {
        e.rest_length = other;
        e.exponent = 1;
    } else if (b->kind == ELEMENT_TARGET) {
        e.rest = s->position[e.node[0]];
        e.damping = other;
    }
    return structure_add_element(s, e, error);
}

static ibstab_status add_all(ibstab_structure *handle, const batch *b, ibstab_error *error)
{
    structure *s = &handle->problem.structure;
    const int each = b->kind == ELEMENT_MASS ? 1 : force_laws[b->kind].nodes;
    TRY(check_points(s, b->count, each, b->points, error));
    if (b->count > 0 && !b->stiffness)
        return INVALID(error, "stiffness is NULL");
    const int nodes = s->nodes;
    const int elements = s->element_count;
    ibstab_status status = IBSTAB_OK;
    for (int i = 0; status == IBSTAB_OK && i < b->count; i++)
        status = add_one(s, b, each, i, error);
    if (status == IBSTAB_OK) {
        handle_forget(handle);
    } else {
        s->nodes = nodes;
        s->element_count = elements;
    }
    return status;
}

ibstab_status ibstab_structure_add_springs(ibstab_structure *handle, int count, const int *points,
                                           const double *stiffness, const double *rest_length,
                                           ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    return add_all(handle,
                   &(batch){.kind = ELEMENT_SPRING,
                            .count = count,
                            .points = points,
                            .stiffness = stiffness,
                            .other = rest_length,
                            .other_name = "rest length"},
                   error);
}

ibstab_status ibstab_structure_add_beams(ibstab_structure *handle, int count, const int *points,
                                         const double *stiffness, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    return add_all(
        handle,
        &(batch){.kind = ELEMENT_BEAM, .count = count, .points = points, .stiffness = stiffness},
        error);
}

ibstab_status ibstab_structure_add_targets(ibstab_structure *handle, int count, const int *points,
                                           const double *stiffness, const double *damping,
                                           ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    return add_all(handle,
                   &(batch){.kind = ELEMENT_TARGET,
                            .count = count,
                            .points = points,
                            .stiffness = stiffness,
                            .other = damping,
                            .other_name = "damping"},
                   error);
}

ibstab_status ibstab_structure_add_masses(ibstab_structure *handle, int count, const int *points,
                                          const double *stiffness, const double *mass,
                                          ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    return add_all(handle,
                   &(batch){.kind = ELEMENT_MASS,
                            .count = count,
                            .points = points,
                            .stiffness = stiffness,
                            .other = mass,
                            .other_name = "mass"},
                   error);
}

ibstab_status ibstab_structure_add_anchors(ibstab_structure *handle, int count, const int *points,
                                           ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    structure *s = &handle->problem.structure;
    TRY(check_points(s, count, 1, points, error));
    for (int i = 0; i < count; i++)
        s->anchored[points[i]] = true;
    handle_forget(handle);
    return IBSTAB_OK;
}
