/* Branch and bound. If f'' ≥ −M along each axis, then inside a box f exceeds its largest corner
   by at most Σ M·side²/8. Boxes that cannot beat the best value so far are dropped, and the rest
   are halved until they have no inside. M is measured on the first, coarse lattice. */
#include "planar/peak.h"

#include <stdlib.h>

#include "base/numeric.h"

enum {
    COARSE = 16,
    MAX_BOXES = 1024 /* reached only on a plateau; the most promising boxes are kept */
};
static const double CURVATURE_SAFETY = 2;
static const double ROUND_OFF = 1e-14;

typedef struct {
    int low[2], high[2];
    double corner[2][2]; /* [end of axis 0][end of axis 1] */
    double bound;
} box;

typedef struct {
    peak_function *function;
    const void *context;
    double curvature;
    peak best;
} search;

static double visit(search *s, int xi0, int xi1)
{
    const int xi[2] = {xi0, xi1};
    const double value = s->function(s->context, xi);
    if (value > s->best.value * (1 + ROUND_OFF))
        s->best = (peak){{xi0, xi1}, value};
    return value;
}

static void set_bound(const search *s, box *b)
{
    b->bound = fmax(fmax(b->corner[0][0], b->corner[0][1]), fmax(b->corner[1][0], b->corner[1][1]));
    for (int axis = 0; axis < 2; axis++)
        if (b->high[axis] - b->low[axis] > 1)
            b->bound += s->curvature * square(b->high[axis] - b->low[axis]) / 8;
}

/* −f'' from three values at the wavenumbers at[−1], at[0] and at[1]. */
static double concavity(double before, double here, double after, const int *at)
{
    return 2 * ((here - before) / (at[0] - at[-1]) - (after - here) / (at[1] - at[0])) /
           (at[1] - at[-1]);
}

static int coarse_boxes(search *s, const int last[2], box *boxes)
{
    int intervals[2];
    int at[2][COARSE + 1] = {{0}};
    for (int axis = 0; axis < 2; axis++) {
        intervals[axis] = min_int(COARSE, last[axis]);
        for (int i = 1; i <= intervals[axis]; i++)
            at[axis][i] = i * last[axis] / intervals[axis];
    }
    double f[COARSE + 1][COARSE + 1] = {{0}};
    for (int i = 0; i <= intervals[0]; i++)
        for (int j = 0; j <= intervals[1]; j++) {
            f[i][j] = visit(s, at[0][i], at[1][j]);
            const double down =
                i > 1 ? concavity(f[i - 2][j], f[i - 1][j], f[i][j], &at[0][i - 1]) : 0;
            const double across =
                j > 1 ? concavity(f[i][j - 2], f[i][j - 1], f[i][j], &at[1][j - 1]) : 0;
            s->curvature = fmax(s->curvature, CURVATURE_SAFETY * fmax(down, across));
        }
    int count = 0;
    for (int i = 0; i < intervals[0]; i++)
        for (int j = 0; j < max_int(1, intervals[1]); j++) {
            const int k = min_int(j + 1, intervals[1]);
            boxes[count] = (box){{at[0][i], at[1][j]},
                                 {at[0][i + 1], at[1][k]},
                                 {{f[i][j], f[i][k]}, {f[i + 1][j], f[i + 1][k]}},
                                 0};
            set_bound(s, &boxes[count++]);
        }
    return count;
}

/* Cuts the longer side: `lower` keeps one half, and `upper` gets the other. */
static void halve(search *s, box *lower, box *upper)
{
    const int axis = lower->high[1] - lower->low[1] > lower->high[0] - lower->low[0];
    const int middle = (lower->low[axis] + lower->high[axis]) / 2;
    *upper = *lower;
    lower->high[axis] = upper->low[axis] = middle;
    for (int end = 0; end < 2; end++) {
        const int other = (end ? lower->high : lower->low)[1 - axis];
        if (axis == 0)
            lower->corner[1][end] = upper->corner[0][end] = visit(s, middle, other);
        else
            lower->corner[end][1] = upper->corner[end][0] = visit(s, other, middle);
    }
    set_bound(s, lower);
    set_bound(s, upper);
}

static int by_falling_bound(const void *a, const void *b)
{
    const double first = ((const box *)a)->bound;
    const double second = ((const box *)b)->bound;
    return (first < second) - (first > second);
}

/* A box with no inside is bounded by its corners, which have been visited, so it goes too. */
static int keep_promising(const search *s, box *boxes, int count)
{
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (boxes[i].bound > s->best.value * (1 + 2 * ROUND_OFF))
            boxes[kept++] = boxes[i];
    if (kept > MAX_BOXES)
        qsort(boxes, (size_t)kept, sizeof *boxes, by_falling_bound);
    return min_int(kept, MAX_BOXES);
}

ibstab_status peak_find(peak_function *function, const void *context, const int last[2],
                        peak *found, ibstab_error *error)
{
    box *boxes = malloc(sizeof *boxes * 2 * MAX_BOXES);
    if (!boxes)
        return NO_MEMORY(error);
    search s = {.function = function, .context = context};
    int count = keep_promising(&s, boxes, coarse_boxes(&s, last, boxes));
    while (count > 0) {
        for (int i = 0; i < count; i++)
            halve(&s, &boxes[i], &boxes[count + i]);
        count = keep_promising(&s, boxes, 2 * count);
    }
    free(boxes);
    *found = s.best;
    return IBSTAB_OK;
}
