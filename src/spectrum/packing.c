#include "spectrum/packing.h"

/* No smaller gap is worth closing. */
static const double LEAST_GAP = 64;

/* A body of the diameter d acts from afar as a dipole. At the distance R it changes the step of a
   like body by at most this share of (d/R)^dim, which is twice the figure for a rigid disc. */
static const double DIPOLE_SHARE = 0.25;

/* A period or a pair of sides makes a row of images, which together act this much more. */
static const double ROW_OF_IMAGES = 4;

static vec in_cells(const problem *p, int point)
{
    vec x = vec_sub(p->structure.position[point], p->grid.origin);
    for (int axis = 0; axis < p->grid.dim; axis++)
        x.at[axis] /= p->grid.width[axis];
    return x;
}

static void measure_groups(packing *k, const problem *p)
{
    for (int group = 0; group < k->groups; group++) {
        k->low[group] = (vec){{HUGE_VAL, HUGE_VAL, HUGE_VAL}};
        k->high[group] = vec_scale(-1, k->low[group]);
    }
    for (int i = 0; i < p->structure.points; i++) {
        const int group = k->group_of ? k->group_of[i] : 0;
        const vec x = in_cells(p, i);
        for (int axis = 0; axis < MAX_DIM; axis++) {
            k->low[group].at[axis] = fmin(k->low[group].at[axis], x.at[axis]);
            k->high[group].at[axis] = fmax(k->high[group].at[axis], x.at[axis]);
        }
    }
}

/* A place along the axis, amid a long stretch that none of the group's points is in; or NaN. */
static double find_gap(const packing *k, const problem *p, int group, int axis)
{
    enum { BINS = 256 };
    const double low = k->low[group].at[axis];
    const double width = fmax(LEAST_GAP, (k->high[group].at[axis] - low) / (BINS - 1));
    bool is_filled[BINS] = {false};
    for (int i = 0; i < p->structure.points; i++)
        if (k->group_of[i] == group)
            is_filled[(int)((in_cells(p, i).at[axis] - low) / width)] = true;
    for (int bin = 1; low + bin * width < k->high[group].at[axis] && bin < BINS - 1; bin++)
        if (!is_filled[bin] && low + (bin + 1) * width <= k->high[group].at[axis])
            return low + (bin + 0.5) * width;
    return NAN;
}

static void split(packing *k, const problem *p)
{
    for (int group = 0; group < k->groups; group++)
        for (int axis = 0; axis < p->grid.dim && k->groups < PACKING_MAX_GROUPS; axis++) {
            const double cut = find_gap(k, p, group, axis);
            if (isnan(cut))
                continue;
            for (int i = 0; i < p->structure.points; i++)
                if (k->group_of[i] == group && in_cells(p, i).at[axis] > cut)
                    k->group_of[i] = k->groups;
            k->groups++;
            measure_groups(k, p);
            axis = -1;
        }
}

static double diameter(const packing *k, const grid *g, int group)
{
    return largest_entry(vec_sub(k->high[group], k->low[group]).at, MAX_DIM) +
           kernel_width(g->kernel);
}

static double influence(const grid *g, double size, double distance)
{
    return DIPOLE_SHARE * pow(size / distance, g->dim);
}

static double influence_between(const packing *k, const grid *g, int a, int b)
{
    vec gap = {{0}};
    for (int axis = 0; axis < g->dim; axis++) {
        const vec sum = vec_add(vec_sub(k->high[a], k->low[a]), vec_sub(k->high[b], k->low[b]));
        double between_centres =
            (k->low[a].at[axis] + k->high[a].at[axis] - k->low[b].at[axis] - k->high[b].at[axis]) /
            2;
        if (g->cells[axis] > 0 && !g->has_sides[axis])
            between_centres = remainder(between_centres, g->cells[axis]);
        gap.at[axis] = fmax(0, fabs(between_centres) - sum.at[axis] / 2);
    }
    return influence(g, sqrt(diameter(k, g, a) * diameter(k, g, b)), vec_length(gap));
}

static void merge(packing *k, const problem *p, double allowed_error)
{
    for (int a = 0; a < k->groups; a++)
        for (int b = 0; b < a; b++) {
            if (influence_between(k, &p->grid, a, b) <= allowed_error / 2)
                continue;
            k->groups--;
            for (int i = 0; i < p->structure.points; i++)
                k->group_of[i] = k->group_of[i] == a           ? b
                                 : k->group_of[i] == k->groups ? a
                                                               : k->group_of[i];
            measure_groups(k, p);
            a = b = 0;
        }
}

/* What a group loses by being moved: the other groups, and its own images in sides and periods. */
static double influence_on(const packing *k, const grid *g, int group)
{
    double sum = 0;
    for (int other = 0; other < k->groups; other++)
        sum += other == group ? 0 : influence_between(k, g, group, other);
    for (int axis = 0; axis < g->dim; axis++) {
        const double low = k->low[group].at[axis];
        const double high = k->high[group].at[axis];
        const double to_image = g->has_sides[axis] ? 2 * fmin(low, g->cells[axis] - high)
                                                   : g->cells[axis] - (high - low);
        if (g->cells[axis] > 0)
            sum += ROW_OF_IMAGES * influence(g, diameter(k, g, group), fmax(0, to_image));
    }
    return sum;
}

ibstab_status packing_find(packing *k, const problem *p, double allowed_error, ibstab_error *error)
{
    packing_release(k);
    measure_groups(k, p);
    if (allowed_error == 0 || !p->may_crop || diameter(k, &p->grid, 0) < 2 * LEAST_GAP)
        return IBSTAB_OK;
    k->group_of = POOL_ARRAY(&k->memory, int, (size_t)p->structure.points);
    k->position = POOL_ARRAY(&k->memory, vec, (size_t)p->structure.points);
    if (k->memory.failed || !k->group_of)
        return NO_MEMORY(error);
    split(k, p);
    merge(k, p, allowed_error);
    for (int group = 0; k->groups > 1 && group < k->groups; group++)
        k->error = fmax(k->error, influence_on(k, &p->grid, group));
    if (k->error > allowed_error) {
        packing_release(k);
        measure_groups(k, p);
    }
    return IBSTAB_OK;
}

void packing_release(packing *k)
{
    pool_release(&k->memory);
    *k = (packing){.groups = 1};
}

vec packing_extent(const packing *k, int dim)
{
    vec extent = {{0}};
    for (int group = 0; group < k->groups; group++)
        for (int axis = 0; axis < dim; axis++) {
            const double own = k->high[group].at[axis] - k->low[group].at[axis];
            extent.at[axis] = axis == dim - 1 ? extent.at[axis] + own : fmax(extent.at[axis], own);
        }
    return extent;
}

/* The moves are even, which keeps the collocated grid's checkerboard modes as they were. */
const vec *packing_positions(const packing *k, const problem *p, const grid *box)
{
    if (k->groups == 1)
        return p->structure.position;
    const int last = box->dim - 1;
    const double gap = (box->cells[last] - packing_extent(k, box->dim).at[last]) / k->groups;
    vec move[PACKING_MAX_GROUPS] = {{{0}}};
    double start = 0;
    for (int group = 0; group < k->groups; group++) {
        for (int axis = 0; axis < box->dim; axis++)
            move[group].at[axis] =
                2 * round(((axis == last ? start : 0) - k->low[group].at[axis]) / 2) *
                box->width[axis];
        start += k->high[group].at[last] - k->low[group].at[last] + gap;
    }
    for (int i = 0; i < p->structure.points; i++)
        k->position[i] = vec_add(p->structure.position[i], move[k->group_of[i]]);
    return k->position;
}
