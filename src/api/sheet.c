#include <ibstab/sheet.h>

#include <stdlib.h>

#include "api/arguments.h"
#include "planar/planar.h"

struct ibstab_sheet {
    sheet sheet;
};

static ibstab_status replace(ibstab_sheet *handle, const sheet *changed, ibstab_error *error)
{
    TRY(sheet_validate(changed, error));
    handle->sheet = *changed;
    return IBSTAB_OK;
}

ibstab_status ibstab_sheet_create(int dim, int cells, int points_per_cell, double length,
                                  double density, ibstab_sheet **created, ibstab_error *error)
{
    REQUIRE(created);
    *created = NULL;
    const sheet plain = {.dim = dim,
                         .cells = cells,
                         .points_per_cell = points_per_cell,
                         .length = length,
                         .density = density,
                         .any_shift = true};
    TRY(sheet_validate(&plain, error));
    *created = malloc(sizeof **created);
    if (!*created)
        return NO_MEMORY(error);
    (*created)->sheet = plain;
    return IBSTAB_OK;
}

void ibstab_sheet_destroy(ibstab_sheet *handle)
{
    free(handle);
}

ibstab_status ibstab_sheet_set_scheme(ibstab_sheet *handle, ibstab_kernel kernel,
                                      ibstab_grid layout, ibstab_error *error)
{
    REQUIRE(handle);
    sheet changed = handle->sheet;
    changed.kernel = kernel;
    changed.grid = layout;
    return replace(handle, &changed, error);
}

ibstab_status ibstab_sheet_set_time_stepping(ibstab_sheet *handle, double predictor,
                                             double new_velocity, double implicit_viscosity,
                                             double viscosity, ibstab_error *error)
{
    REQUIRE(handle);
    sheet changed = handle->sheet;
    changed.viscosity = viscosity;
    TRY(scheme_from_weights(predictor, new_velocity, implicit_viscosity, &changed.scheme, error));
    return replace(handle, &changed, error);
}

ibstab_status ibstab_sheet_set_force(ibstab_sheet *handle, double tether, double tension,
                                     double bending, double damping, ibstab_error *error)
{
    REQUIRE(handle);
    sheet changed = handle->sheet;
    changed.stiffness[TERM_TETHER] = tether;
    changed.stiffness[TERM_TENSION] = tension;
    changed.stiffness[TERM_BENDING] = bending;
    changed.damping = damping;
    return replace(handle, &changed, error);
}

ibstab_status ibstab_sheet_set_shift(ibstab_sheet *handle, const double *shift, ibstab_error *error)
{
    REQUIRE(handle);
    sheet changed = handle->sheet;
    changed.any_shift = !shift;
    for (int axis = 0; axis < changed.dim; axis++)
        changed.shift[axis] = shift ? shift[axis] : 0;
    return replace(handle, &changed, error);
}

ibstab_status ibstab_sheet_critical_step(const ibstab_sheet *handle, double *dt,
                                         ibstab_error *error)
{
    REQUIRE(handle);
    REQUIRE(dt);
    planar_limit limit;
    TRY(planar_critical_step(&handle->sheet, &limit, error));
    *dt = limit.dt;
    return IBSTAB_OK;
}
