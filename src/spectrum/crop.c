#include "spectrum/crop.h"

/* The gap between the structure and its periodic image, in cells. Space is cheap in 2D. */
static double first_gap(int dim, double largest_extent)
{
    return dim == 2 ? fmax(56, largest_extent / 4) : fmax(20, largest_extent / 6);
}

/* Fills in the structure's extent along each axis, in cells, and returns the largest. */
static double measure_extent(const problem *p, double extent[MAX_DIM])
{
    vec low;
    vec high;
    structure_bounds(&p->structure, &low, &high);
    double largest = 0;
    for (int axis = 0; axis < p->grid.dim; axis++) {
        extent[axis] = (high.at[axis] - low.at[axis]) / p->grid.width[axis];
        largest = fmax(largest, extent[axis]);
    }
    return largest;
}

/* Multiples of 4 with no prime factor above 5 transform fast. They are even, which keeps the
   collocated grid's checkerboard modes. */
static bool is_fast_size(int cells)
{
    if (cells % 4)
        return false;
    for (int factor = 2; factor <= 5; factor++)
        while (cells % factor == 0)
            cells /= factor;
    return cells == 1;
}

/* At least `needed` cells, or the whole period if that is hardly more. 0 if there are too many. */
static int round_up(const problem *p, int axis, double needed)
{
    const int period = p->grid.cells[axis];
    if (period > 0 && period <= GRID_MAX_CELLS && needed * 1.4 >= period)
        return period;
    if (needed > GRID_MAX_CELLS)
        return 0;
    int cells = (int)ceil(needed);
    while (!is_fast_size(cells))
        cells++;
    return cells;
}

ibstab_status crop_first(const problem *p, grid *box, ibstab_error *error)
{
    *box = p->grid;
    double extent[MAX_DIM] = {0};
    const double gap = first_gap(box->dim, measure_extent(p, extent));
    for (int axis = 0; p->may_crop && axis < box->dim; axis++) {
        box->cells[axis] = round_up(p, axis, extent[axis] + gap);
        if (box->cells[axis] == 0)
            return INVALID(error, "the structure spans %.3g cells; with its margin it may span %d",
                           extent[axis], GRID_MAX_CELLS);
    }
    return IBSTAB_OK;
}

bool crop_is_whole(const problem *p, const grid *box)
{
    for (int axis = 0; axis < box->dim; axis++)
        if (box->cells[axis] != p->grid.cells[axis])
            return false;
    return true;
}

bool crop_larger(const problem *p, const grid *box, grid *larger)
{
    *larger = *box;
    double extent[MAX_DIM] = {0};
    measure_extent(p, extent);
    const double gap_factor = box->dim == 2 ? 2 : 1.6;
    for (int axis = 0; axis < box->dim; axis++) {
        const double gap = box->cells[axis] - extent[axis];
        const double needed = fmax(extent[axis] + gap_factor * gap, 1.1 * box->cells[axis]);
        larger->cells[axis] = max_int(box->cells[axis], round_up(p, axis, needed));
    }
    return grid_cell_count(larger) > grid_cell_count(box);
}

bool crop_still_fits(const problem *p, const grid *box)
{
    double extent[MAX_DIM] = {0};
    const double gap = first_gap(box->dim, measure_extent(p, extent));
    for (int axis = 0; axis < box->dim; axis++)
        if (box->cells[axis] != p->grid.cells[axis] && extent[axis] + 0.9 * gap > box->cells[axis])
            return false;
    return true;
}
