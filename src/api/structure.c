/* A structure's handle: its scheme, its mesh and its points. */
#include <stdlib.h>

#include "api/arguments.h"
#include "api/handle.h"
#include "grid/coupling.h"

enum { MAX_THREADS = 256 };

static ibstab_status check_positions(int dim, int points, const double *positions,
                                     ibstab_error *error)
{
    for (int i = 0; i < dim * points; i++)
        if (!isfinite(positions[i]))
            return INVALID(error, "point %d has a coordinate that is not finite", i / dim);
    return IBSTAB_OK;
}

static ibstab_status add_points(structure *s, int points, const double *positions,
                                ibstab_error *error)
{
    for (int i = 0; i < points; i++)
        TRY(structure_add_point(s, vec_from(positions + (size_t)i * s->dim, s->dim), error));
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_create(int dim, int points, const double *positions,
                                      double mesh_width, double density, ibstab_structure **created,
                                      ibstab_error *error)
{
    REQUIRE(created);
    *created = NULL;
    REQUIRE(positions);
    if (dim != 2 && dim != 3)
        return INVALID(error, "dim is %d; it must be 2 or 3", dim);
    if (points < 1 || points > STRUCTURE_MAX_POINTS)
        return INVALID(error, "there are %d points; there may be from 1 to %d", points,
                       STRUCTURE_MAX_POINTS);
    if (!is_workable(mesh_width) || !is_workable(density))
        return INVALID(error,
                       "the mesh width is %g and the density %g; each must be from 1e-30 to 1e30",
                       mesh_width, density);
    TRY(check_positions(dim, points, positions, error));
    ibstab_structure *handle = malloc(sizeof *handle);
    if (!handle)
        return NO_MEMORY(error);
    const grid unbounded = {.dim = dim, .width = {mesh_width, mesh_width, mesh_width}};
    *handle = (ibstab_structure){.problem = {.grid = unbounded,
                                             .may_crop = true,
                                             .density = density,
                                             .structure = structure_empty(dim)},
                                 .threads = 1};
    const ibstab_status status = add_points(&handle->problem.structure, points, positions, error);
    if (status == IBSTAB_OK)
        *created = handle;
    else
        ibstab_structure_destroy(handle);
    return status;
}

void ibstab_structure_destroy(ibstab_structure *handle)
{
    if (handle && handle->is_busy) {
        handle->is_doomed = true;
    } else if (handle) {
        pool_release(&handle->callbacks.memory);
        spectrum_release(&handle->spectrum);
        structure_release(&handle->problem.structure);
        free(handle);
    }
}

ibstab_status ibstab_structure_set_scheme(ibstab_structure *handle, ibstab_kernel kernel,
                                          ibstab_grid layout, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    TRY(kernel_check(kernel, layout, error));
    handle->problem.grid.kernel = kernel;
    handle->problem.grid.layout = layout;
    handle_forget(handle);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_time_stepping(ibstab_structure *handle, double predictor,
                                                 double new_velocity, double implicit_viscosity,
                                                 double viscosity, ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    if (!(viscosity >= 0 && viscosity <= 1e30))
        return INVALID(error, "the viscosity is %g; it must be from 0 to 1e30", viscosity);
    TRY(scheme_from_weights(predictor, new_velocity, implicit_viscosity, &handle->problem.scheme,
                            error));
    handle->problem.viscosity = viscosity;
    handle_forget(handle);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_mesh(ibstab_structure *handle, const double *widths,
                                        const double *origin, const int *periods,
                                        ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    grid g = handle->problem.grid;
    for (int axis = 0; axis < g.dim; axis++) {
        g.width[axis] = widths ? widths[axis] : g.width[axis];
        g.origin.at[axis] = origin ? origin[axis] : g.origin.at[axis];
        g.cells[axis] = periods ? periods[axis] : g.cells[axis];
        if (!is_workable(g.width[axis]) || !isfinite(g.origin.at[axis]))
            return INVALID(
                error,
                "along axis %d, the mesh width must be from 1e-30 to 1e30, and the origin finite",
                axis);
        if (g.cells[axis] != 0 && (g.cells[axis] < 2 || g.cells[axis] > COUPLING_REACH))
            return INVALID(error, "a period is %d cells; it must be 0, or from 2 to %d",
                           g.cells[axis], COUPLING_REACH);
    }
    handle->problem.grid = g;
    handle_forget(handle);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_tolerance(ibstab_structure *handle, double tolerance,
                                             ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    if (tolerance != 0 && !(tolerance >= 1e-12 && tolerance <= 0.1))
        return INVALID(error, "the tolerance is %g; it must be 0, or from 1e-12 to 0.1", tolerance);
    handle->tolerance = handle->spectrum.options.accuracy.residual = tolerance;
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_set_threads(ibstab_structure *handle, int threads,
                                           ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    if (threads < 0 || threads > MAX_THREADS)
        return INVALID(error, "threads is %d; it must be from 0 to %d", threads, MAX_THREADS);
    handle->threads = threads;
    handle_forget(handle);
    return IBSTAB_OK;
}

ibstab_status ibstab_structure_move(ibstab_structure *handle, const double *positions,
                                    ibstab_error *error)
{
    REQUIRE_IDLE(handle);
    REQUIRE(positions);
    structure *s = &handle->problem.structure;
    TRY(check_positions(s->dim, s->points, positions, error));
    for (int i = 0; i < s->points; i++)
        s->position[i] = vec_from(positions + (size_t)i * s->dim, s->dim);
    structure_settle_companions(s);
    handle->answered = false;
    return IBSTAB_OK;
}
