#include "spectrum/crop.h"

/* The gap between the structure and its image, in cells, by dimension. These give an error of a few
   parts in ten thousand for a ring or a shell; space is cheap in 2D. */
static const double LEAST_GAP[MAX_DIM + 1] = {[2] = 56, [3] = 20};
static const double EXTENTS_PER_GAP[MAX_DIM + 1] = {[2] = 4, [3] = 10};

/* A larger box has a gap this many times as wide, which shows most of the error, and enough more
   cells to show anything at all. */
static const double GAP_GROWTH[MAX_DIM + 1] = {[2] = 2, [3] = 1.6};
static const double LEAST_GROWTH = 1.1;

/* The real side or period is taken if it is within this factor of what is needed. */
static const double NEAR_ENOUGH = 1.4;

/* A structure that moves may use up all but this share of its gap. */
static const double KEPT_GAP = 0.9;

/* A side that enters the box hides how much the box has grown, so no more than this is assumed. */
static const double SHARE_WITH_NEW_SIDE = 0.5;

static double first_gap(const packing *k, int dim, int axis)
{
    double largest = 0;
    for (int group = 0; group < k->groups; group++)
        largest =
            fmax(largest, largest_entry(vec_sub(k->high[group], k->low[group]).at, (size_t)dim));
    return fmax(LEAST_GAP[dim], largest / EXTENTS_PER_GAP[dim]) * (axis == dim - 1 ? k->groups : 1);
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

/* At least `needed` cells, or the `whole` axis if that is hardly more. 0 if there are too many. */
static int round_up(int whole, double needed)
{
    if (whole > 0 && whole <= GRID_MAX_CELLS && needed * NEAR_ENOUGH >= whole)
        return whole;
    if (needed > GRID_MAX_CELLS)
        return 0;
    int cells = (int)ceil(needed);
    while (!is_fast_size(cells))
        cells++;
    return cells;
}

/* From the structure to the low and the high side, in cells. */
static double clearance(const problem *p, const packing *k, int axis, bool high)
{
    const double side = grid_low_side(&p->grid);
    return high ? side + p->grid.cells[axis] - k->high[0].at[axis] : k->low[0].at[axis] - side;
}

bool crop_touches_open_side(const problem *p, const packing *k)
{
    const grid *g = &p->grid;
    for (int axis = 0; axis < g->dim; axis++)
        for (int high = 0; high < 2 && g->has_sides[axis]; high++)
            if (!g->side[axis][high].gives_velocity[axis] &&
                clearance(p, k, axis, high) < 0.5 * kernel_width(g->kernel))
                return true;
    return false;
}

/* An image in a side is twice as far away as the side. */
static void fit_axis(const problem *p, const packing *k, int axis, double gap, grid *box)
{
    const grid *whole = &p->grid;
    const bool feels_sides = whole->has_sides[axis] && k->groups == 1;
    const double below = feels_sides ? clearance(p, k, axis, false) : HUGE_VAL;
    const double above = feels_sides ? clearance(p, k, axis, true) : HUGE_VAL;
    const double extent = packing_extent(k, whole->dim).at[axis];
    const double near = NEAR_ENOUGH * gap / 2;
    box->has_sides[axis] = fmin(below, above) <= near;
    box->origin.at[axis] = whole->origin.at[axis];
    if (!box->has_sides[axis]) {
        box->cells[axis] = round_up(
            whole->has_sides[axis] || k->groups > 1 ? 0 : whole->cells[axis], extent + gap);
        return;
    }
    box->cells[axis] = round_up(whole->cells[axis], extent + fmin(below, above) + gap / 2);
    if (above < below)
        box->origin.at[axis] += (whole->cells[axis] - box->cells[axis]) * whole->width[axis];
}

ibstab_status crop_first(const problem *p, const packing *k, grid *box, ibstab_error *error)
{
    *box = p->grid;
    for (int axis = 0; p->may_crop && axis < box->dim; axis++) {
        fit_axis(p, k, axis, first_gap(k, box->dim, axis), box);
        if (box->cells[axis] == 0)
            return INVALID(error, "the structure spans %.3g cells; with its margin it may span %d",
                           packing_extent(k, box->dim).at[axis], GRID_MAX_CELLS);
    }
    return IBSTAB_OK;
}

ibstab_status crop_periodic(problem *p, grid *box, ibstab_error *error)
{
    for (int axis = 0; axis < p->grid.dim; axis++) {
        p->grid.cells[axis] = p->grid.has_sides[axis] ? 0 : p->grid.cells[axis];
        p->grid.has_sides[axis] = false;
    }
    packing together = {0};
    TRY(packing_find(&together, p, 0, error));
    return crop_first(p, &together, box, error);
}

static bool is_whole_axis(const problem *p, const packing *k, const grid *box, int axis)
{
    return k->groups == 1 && box->cells[axis] == p->grid.cells[axis] &&
           box->has_sides[axis] == p->grid.has_sides[axis];
}

bool crop_is_whole(const problem *p, const packing *k, const grid *box)
{
    for (int axis = 0; axis < box->dim; axis++)
        if (!is_whole_axis(p, k, box, axis))
            return false;
    return true;
}

double crop_larger(const problem *p, const packing *k, const grid *box, grid *larger)
{
    *larger = *box;
    double share = 1;
    bool has_new_side = false;
    for (int axis = 0; axis < box->dim; axis++) {
        if (is_whole_axis(p, k, box, axis))
            continue;
        const int images = box->has_sides[axis] ? 2 : 1;
        const double behind = box->has_sides[axis]
                                  ? fmin(clearance(p, k, axis, false), clearance(p, k, axis, true))
                                  : 0;
        const double gap =
            images * (box->cells[axis] - packing_extent(k, box->dim).at[axis] - behind);
        fit_axis(
            p, k, axis,
            fmax(GAP_GROWTH[box->dim] * gap, gap + (LEAST_GROWTH - 1) * images * box->cells[axis]),
            larger);
        if (larger->cells[axis] == 0)
            return 1;
        share *= (double)images * box->cells[axis] /
                 ((larger->has_sides[axis] ? 2.0 : 1.0) * larger->cells[axis]);
        has_new_side |= larger->has_sides[axis] != box->has_sides[axis];
    }
    return has_new_side ? SHARE_WITH_NEW_SIDE : share;
}

bool crop_still_fits(const problem *p, const packing *k, const grid *box)
{
    if (k->groups > 1 || grid_has_sides(&p->grid))
        return false;
    for (int axis = 0; axis < box->dim; axis++)
        if (!is_whole_axis(p, k, box, axis) &&
            packing_extent(k, box->dim).at[axis] + KEPT_GAP * first_gap(k, box->dim, axis) >
                box->cells[axis])
            return false;
    return true;
}
