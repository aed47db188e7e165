#include "rehearsal/gauge.h"

#include <string.h>

#include "judge/concentration.h"
#include "spectrum/blame.h"

static const double STEP_TOLERANCE = 5e-3;
enum { MAX_PRODUCTS = 600 }; /* of one search, beyond which the moment goes without a reading */

ibstab_status gauge_prepare(gauge *g, const deck *d, deck_run *run, int threads,
                            ibstab_error *error)
{
    *g = (gauge){.deck = d, .run = run, .problem = run->problem};
    structure *body = &g->problem.structure;
    body->position = pool_copy(&g->memory, body->position, (size_t)body->nodes, sizeof(vec));
    if (!body->position)
        return NO_MEMORY(error);
    if (run->routines)
        body->outside = routines_outside_force(run->routines);
    const spectrum_options options = {
        .accuracy = {.step_error = STEP_TOLERANCE, .assurance = ASSURANCE_ESTIMATE},
        .threads = threads};
    TRY(spectrum_prepare(&g->theory, &g->problem, options, error));
    g->theory.top.max_products = MAX_PRODUCTS;
    return IBSTAB_OK;
}

void gauge_release(gauge *g)
{
    spectrum_release(&g->theory);
    pool_release(&g->memory);
}

static reading describe_drag(gauge *g)
{
    const size_t cell = coupled_busiest_cell(&g->theory.coupled);
    const vec position = grid_position_at(&g->problem.grid, cell);
    const double *own = g->run->problem.drag;
    const bool by_code = !own || own[cell] < g->problem.drag[cell] / 2;
    return (reading){.dt = g->theory.limit.dt,
                     .kind = by_code ? LIMIT_CODE : LIMIT_DRAG,
                     .what = by_code ? routines_name(ROUTINE_FLUID_FORCE) : "drag",
                     .where = by_code ? (place){0} : deck_drag_place(g->deck, position),
                     .has_position = true,
                     .position = position};
}

static reading describe(gauge *g)
{
    if (g->theory.limit.term == COUPLED_DRAG)
        return describe_drag(g);
    const blame cause = blame_find(&g->theory);
    reading found = {.dt = g->theory.limit.dt,
                     .kind = (limit_kind)g->theory.limit.term,
                     .has_position = true,
                     .position = g->problem.structure.position[cause.point]};
    if (cause.outside_share > 0.5) {
        found.kind = LIMIT_CODE;
        found.what = routines_name(g->deck->ib2d.calls[ROUTINE_MUSCLES] ? ROUTINE_MUSCLES
                                                                        : ROUTINE_POINT_FORCE);
    } else if (cause.element) {
        found.is_element = true;
        found.element = cause.element->kind;
        found.what = force_laws[cause.element->kind].name;
        found.where = (place){cause.element->file, cause.element->line};
    }
    return found;
}

/* A structure in the middle of a run can have any shape, and one without a limit is no error. */
ibstab_status gauge_read(gauge *g, const vec *position, const vec *velocity, const double *fluid,
                         reading *result, ibstab_error *error)
{
    structure *body = &g->problem.structure;
    routines *code = g->run->routines;
    memcpy(body->position, position, (size_t)body->nodes * sizeof(vec));
    if (code) {
        forces_rewire(g->theory.top.forces);
        g->problem.drag = routines_probe(code, body->position, velocity, fluid);
    }
    const ibstab_status status = spectrum_solve(&g->theory, error);
    g->products = g->theory.limit.products;
    *result = status == IBSTAB_OK ? describe(g) : (reading){.dt = HUGE_VAL};
    concentration_limit carried;
    const ibstab_status carrying = concentration_find_limit(g->deck, position, &carried, error);
    if (carried.dt < result->dt)
        *result = (reading){.dt = carried.dt,
                            .kind = LIMIT_DIFFUSION,
                            .what = carried.what,
                            .where = carried.where};
    result->concentration = carried.dt;
    if (code) {
        routines_end_probe(code);
        TRY(routines_status(code, error));
    }
    return status == IBSTAB_NO_MEMORY || carrying == IBSTAB_NO_MEMORY ? NO_MEMORY(error)
                                                                      : IBSTAB_OK;
}
