/* Changing a structure's forces between questions: its elements' values, and the caller's own law.
 */
#include "api/handle.h"

static void note_change(ibstab_structure *handle)
{
    handle->answered = false;
    handle->spectrum.is_changed = true;
}

static ibstab_status check_values(const structure *s, int first, int count, const double *values,
                                  const char *what, ibstab_error *error)
{
    if (first < 0 || count < 0 || count > s->element_count - first)
        return INVALID(error, "there are no %d elements from %d on; the structure has %d", count,
                       first, s->element_count);
    if (count > 0 && !values)
        return INVALID(error, "the array of each %s is NULL", what);
    for (int i = 0; i < count; i++)
        if (!is_non_negative(values[i]))
            return INVALID(error, "element %d cannot have the %s %g", first + i, what, values[i]);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_count_elements(ibstab_structure *handle, int *count,
                                              ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    REQUIRE(count);
    *count = handle->problem.structure.element_count;
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_stiffness(ibstab_structure *handle, int first, int count,
                                             const double *stiffness, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    structure *s = &handle->problem.structure;
    TRY(check_values(s, first, count, stiffness, "stiffness", error));
    for (int i = 0; i < count; i++)
        s->elements[first + i].stiffness = stiffness[i];
    note_change(handle);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_rest_lengths(ibstab_structure *handle, int first, int count,
                                                const double *rest_length, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    structure *s = &handle->problem.structure;
    TRY(check_values(s, first, count, rest_length, "rest length", error));
    for (int i = first; i < first + count; i++)
        if (s->elements[i].kind != ELEMENT_SPRING)
            return INVALID(error, "element %d is not a spring, and has no rest length", i);
    for (int i = 0; i < count; i++)
        s->elements[first + i].rest_length = rest_length[i];
    note_change(handle);
    return IBSTAB_OK;
}

/* The last mode survives one callback replacing another. */
static void replace_callbacks(ibstab_structure *handle)
{
    note_change(handle);
    if (!handle->problem.structure.outside.add)
        handle_forget(handle);
}

static void set_elastic(ibstab_structure *handle, ibstab_force_function *force,
                        ibstab_product_function *jacobian, void *context)
{
    handle->callbacks.force = force;
    handle->callbacks.jacobian = jacobian;
    handle->callbacks.elastic_context = context;
    replace_callbacks(handle);
}

ibstab_status ibstab_structure_set_force(ibstab_structure *handle, ibstab_force_function *force,
                                         void *context, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    set_elastic(handle, force, NULL, context);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_jacobian(ibstab_structure *handle,
                                            ibstab_product_function *jacobian, void *context,
                                            ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    set_elastic(handle, NULL, jacobian, context);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_damping(ibstab_structure *handle,
                                           ibstab_product_function *damping, void *context,
                                           ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    handle->callbacks.damping = damping;
    handle->callbacks.damping_context = context;
    replace_callbacks(handle);
    return IBSTAB_OK;
}
