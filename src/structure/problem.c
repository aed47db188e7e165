#include "structure/problem.h"

#include "grid/coupling.h"
#include "structure/forces.h"
#include "structure/laws.h"
#include "structure/slip.h"

static ibstab_status check_slip(const problem *p, ibstab_error *error)
{
    const structure *s = &p->structure;
    if (s->poroelastic.count > 0 && !is_workable(p->viscosity))
        return INVALID(error, "mu is %g, and poroelastic points slip at F/(mu c)", p->viscosity);
    for (int i = 0; i < s->porous.count; i++)
        if (!is_workable(vec_length(slip_tangent(s, i, s->position))))
            return INVALID(error, "porous row %d has no normal, as the rows around it coincide",
                           i + 1);
    return IBSTAB_OK;
}

/* An odd period has no wave that alternates from cell to cell. */
double problem_viscous_limit(const problem *p)
{
    double k2 = 0;
    for (int axis = 0; axis < p->grid.dim; axis++) {
        const int cells = p->grid.has_sides[axis] ? 0 : p->grid.cells[axis];
        k2 += square(2 * (cells % 2 ? cos(M_PI_2 / cells) : 1) / p->grid.width[axis]);
    }
    return scheme_viscous_limit(&p->scheme, (p->viscosity * k2 + p->linear_drag) / p->density);
}

static ibstab_status check_scheme(const problem *p, ibstab_error *error)
{
    if (!scheme_is_midpoint(&p->scheme) && problem_has_slip_or_drag(p))
        return INVALID(
            error,
            "slip and Brinkman drag have been analysed only for the midpoint scheme, not for %s",
            scheme_describe(&p->scheme).text);
    if (p->scheme.theta_excess < 0 && grid_has_sides(&p->grid))
        return INVALID(error, "explicit viscosity has not been analysed in a domain with sides; "
                              "give --implicit-viscosity 0.5 or more");
    return IBSTAB_OK;
}

ibstab_status problem_check(const problem *p, ibstab_error *error)
{
    const grid *g = &p->grid;
    if (!is_workable(p->density) || p->viscosity > 1e30)
        return INVALID(
            error, "rho is %g and mu is %g; rho must be from 1e-30 to 1e30, and mu at most 1e30",
            p->density, p->viscosity);
    TRY(kernel_check(g->kernel, g->layout, error));
    vec low;
    vec high;
    structure_bounds(&p->structure, &low, &high);
    for (int axis = 0; axis < g->dim; axis++) {
        if (!is_workable(g->width[axis]))
            return INVALID(error, "the mesh width is %g; it must be from 1e-30 to 1e30",
                           g->width[axis]);
        const double farthest =
            fmax(high.at[axis] - g->origin.at[axis], g->origin.at[axis] - low.at[axis]);
        if (!(farthest / g->width[axis] <= COUPLING_REACH))
            return INVALID(error, "a point lies %.3g cells from the grid's origin; the limit is %d",
                           farthest / g->width[axis], COUPLING_REACH);
    }
    TRY(check_slip(p, error));
    TRY(check_scheme(p, error));
    return laws_check(&p->structure, error);
}

double problem_structure_bytes(double nodes, double elements, int vectors)
{
    const double per_node =
        COUPLING_BYTES_PER_POINT + FORCES_BYTES_PER_NODE + vectors * (double)sizeof(vec);
    return nodes * per_node + elements * FORCES_BYTES_PER_ELEMENT;
}
