#include "deck/ibamr/rigid.h"

#include "base/decimal.h"
#include "deck/ibamr/scheme.h"
#include "deck/ibamr/sides.h"

/* cfl·h on the finest level. It also sets d->inflow. */
static ibstab_status read_travel(deck *d, const entry *root, double *travel, ibstab_error *error)
{
    const entry *fluid = database_block(
        root, FIRST_OF(root, "INSStaggeredHierarchyIntegrator",
                       "INSVCStaggeredConservativeHierarchyIntegrator",
                       "INSVCStaggeredNonConservativeHierarchyIntegrator",
                       "INSVCStaggeredHierarchyIntegrator", "INSCollocatedHierarchyIntegrator"));
    const entry *integrator = database_block(root, "IBHierarchyIntegrator");
    ibamr_domain domain;
    grid g = {.layout = IBSTAB_STAGGERED};
    if (!fluid)
        return IBSTAB_INVALID;
    TRY(ibamr_read_domain(root, &domain, error));
    TRY(ibamr_level_grid(&domain, domain.levels - 1, &g, error));
    TRY(ibamr_read_times(d, integrator ? integrator : fluid, fluid, error));
    TRY(ibamr_read_sides(d, root, &domain, &g, error));
    *travel = d->simulator.cfl * grid_least_width(&g);
    return IBSTAB_OK;
}

ibstab_status ibamr_explain_rigid(deck *d, const entry *root, const ibamr_method *method,
                                  double speed, ibstab_error *error)
{
    double travel = 0;
    const bool is_known = read_travel(d, root, &travel, NULL) == IBSTAB_OK;
    const double fastest = fmax(speed, d->inflow);
    if (!is_known)
        error_set(error, IBSTAB_NO_LIMIT, "only the flow's Courant number limits the step");
    else if (fastest > 0)
        error_set(error, IBSTAB_NO_LIMIT,
                  "at the speed %.3g %s, IBAMR's advective limit, cfl h/speed, is %s", fastest,
                  speed >= d->inflow ? "that you gave" : "that a side states",
                  decimal_plain(decimal_round_down(travel / fastest * (1 + 1e-12), 4), 4).text);
    else
        error_set(error, IBSTAB_NO_LIMIT,
                  "IBAMR's advective limit is %.4g over the fastest speed, which you can give with "
                  "--speed",
                  travel);
    error_prefix(error, "%s:%d: %s (%.60s) have no elastic limit; ", method->block->where.path,
                 method->block->where.line, method->what, method->block->name);
    return IBSTAB_NO_LIMIT;
}
