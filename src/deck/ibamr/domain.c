#include "deck/ibamr/domain.h"

#include <stdio.h>

#include "grid/coupling.h"

/* The coordinates belong to the box around all of domain_boxes. */
static ibstab_status read_boxes(const entry *geometry, ibamr_domain *domain, ibstab_error *error)
{
    const entry *boxes = NULL;
    TRY(database_require(geometry, "domain_boxes", error));
    TRY(database_typed(geometry, "domain_boxes", DATUM_BOX, 0, &boxes, error));
    for (int axis = 0; axis < domain->dim; axis++) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (const datum *value = boxes->values; value < boxes->values + boxes->count; value++) {
            if (value->box.dim != domain->dim || value->box.high[axis] < value->box.low[axis])
                return BAD_PLACE(
                    error, boxes->where,
                    "domain_boxes must have %d dimensions, as x_lo has, and not be empty",
                    domain->dim);
            low = fmin(low, value->box.low[axis]);
            high = fmax(high, value->box.high[axis]);
        }
        domain->cells.at[axis] = high - low + 1;
    }
    return IBSTAB_OK;
}

static ibstab_status read_geometry(const entry *geometry, ibamr_domain *domain, ibstab_error *error)
{
    TRY(database_require(geometry, "x_lo", error));
    TRY(database_require(geometry, "x_up", error));
    const int dim = domain->dim = database_find(geometry, "x_lo")->count;
    if (dim != 2 && dim != 3)
        return BAD_KEY(error, geometry, "x_lo", "x_lo needs 2 or 3 values, and has %d", dim);
    TRY(database_reals(geometry, "x_lo", dim, domain->low.at, error));
    TRY(database_reals(geometry, "x_up", dim, domain->high.at, error));
    TRY(database_integers(geometry, "periodic_dimension", dim, domain->periodic, error));
    for (int axis = 0; axis < dim; axis++)
        if (!is_workable(domain->high.at[axis] - domain->low.at[axis]))
            return BAD_KEY(error, geometry, "x_up",
                           "x_up must exceed x_lo along each axis, by 1e-30 to 1e30");
    return read_boxes(geometry, domain, error);
}

ibstab_status ibamr_read_domain(const entry *root, ibamr_domain *domain, ibstab_error *error)
{
    *domain = (ibamr_domain){.gridding = database_find(root, "GriddingAlgorithm")};
    TRY(database_require(root, "CartesianGeometry", error));
    TRY(read_geometry(database_find(root, "CartesianGeometry"), domain, error));
    TRY(database_require(root, "GriddingAlgorithm", error));
    TRY(database_require(domain->gridding, "max_levels", error));
    TRY(database_integers(domain->gridding, "max_levels", 1, &domain->levels, error));
    if (domain->levels < 1 || domain->levels > DECK_MAX_LEVELS)
        return BAD_KEY(error, domain->gridding, "max_levels",
                       "max_levels is %d; it must be from 1 to %d", domain->levels,
                       DECK_MAX_LEVELS);
    return IBSTAB_OK;
}

/* The last ratio that is given repeats. */
static ibstab_status refine(const ibamr_domain *domain, int level, vec *cells, ibstab_error *error)
{
    const entry *ratios = database_find(domain->gridding, "ratio_to_coarser");
    int ratio[MAX_DIM] = {0};
    if (level > 0) {
        TRY(database_require(domain->gridding, "ratio_to_coarser", error));
        TRY(database_require(ratios, "level_1", error));
    }
    for (int finer = 1; finer <= level; finer++) {
        char key[32];
        snprintf(key, sizeof key, "level_%d", finer);
        TRY(database_integers(ratios, key, domain->dim, ratio, error));
        for (int axis = 0; axis < domain->dim; axis++) {
            cells->at[axis] *= ratio[axis];
            if (ratio[axis] < 1)
                return BAD_KEY(error, ratios, key,
                               "a refinement ratio is %d; it must be at least 1", ratio[axis]);
        }
    }
    return IBSTAB_OK;
}

ibstab_status ibamr_level_grid(const ibamr_domain *domain, int level, grid *g, ibstab_error *error)
{
    vec cells = domain->cells;
    TRY(refine(domain, level, &cells, error));
    g->dim = domain->dim;
    for (int axis = 0; axis < g->dim; axis++) {
        if (cells.at[axis] < 2 || cells.at[axis] > COUPLING_REACH)
            return BAD_PLACE(error, domain->gridding->where,
                             "level %d has %g cells along an axis; it may have from 2 to %d", level,
                             cells.at[axis], COUPLING_REACH);
        g->width[axis] = (domain->high.at[axis] - domain->low.at[axis]) / cells.at[axis];
        g->cells[axis] = (int)cells.at[axis];
        /* IBAMR's collocated velocities lie at the cells' centres. */
        g->origin.at[axis] =
            domain->low.at[axis] + (g->layout == IBSTAB_COLLOCATED ? g->width[axis] / 2 : 0);
    }
    return IBSTAB_OK;
}
