/* The eigenvalue is even in each shift, with period 1/P in the plane and 1 across it, and it is
   analytic on each half period. So the wavenumbers are searched against a lattice of shifts on
   those half periods, and the winner's shift is then polished. A shift that gains by polishing
   joins the lattice, and the search is repeated. */
#include "planar/worst.h"

#include "planar/mode.h"
#include "planar/peak.h"

enum {
    ALONG_SHIFTS = 5,
    ACROSS_SHIFTS = 9,
    MAX_ROUNDS = 4,
    MAX_SHIFTS = ACROSS_SHIFTS + MAX_ROUNDS
};
static const double ROUND_OFF = 1e-13;
static const double DIFFERENCE = 1e-4; /* of ν, to see how the eigenvalue depends on it */

typedef struct {
    const sheet *sheet;
    const double *weight;
    double nu;
    const kernel_transform *transform; /* if band-limited */
    int count[MAX_DIM];
    double shift[MAX_DIM][MAX_SHIFTS];
    along_polynomial along[MAX_DIM - 1][MAX_SHIFTS];
    across_correlations across[MAX_SHIFTS];
} shift_lattice;

/* One wavenumber's factors at every shift of the lattice. */
typedef struct {
    int count[MAX_DIM - 1];
    along_sums along[MAX_DIM - 1][MAX_SHIFTS];
    symmetric across[MAX_SHIFTS];
} factors;

static void set_shift(shift_lattice *lattice, int axis, int index, double shift)
{
    lattice->shift[axis][index] = shift;
    lattice->count[axis] = index + 1;
    if (axis == lattice->sheet->dim - 1)
        lattice->across[index] = across_correlate(lattice->sheet, shift);
    else
        along_prepare(lattice->sheet, shift, &lattice->along[axis][index]);
}

static void along_factors(const shift_lattice *lattice, const int xi[2], factors *f)
{
    const sheet *s = lattice->sheet;
    f->count[0] = f->count[1] = 1;
    f->along[0][0] = f->along[1][0] = (along_sums){0};
    for (int axis = 0; axis < s->dim - 1; axis++)
        if (s->band_limited) {
            f->along[axis][0] = along_band_limited(s, lattice->transform, xi[axis]);
        } else {
            f->count[axis] = lattice->count[axis];
            along_evaluate(s, lattice->along[axis], f->count[axis], xi[axis], f->along[axis]);
        }
}

static void across_factors(const shift_lattice *lattice, const int xi[2], factors *f)
{
    const across_wave wave = across_wave_at(lattice->sheet, lattice->nu, xi);
    for (int k = 0; k < lattice->count[lattice->sheet->dim - 1]; k++)
        f->across[k] = across_matrix(lattice->sheet, &lattice->across[k], &wave);
}

/* Where G is a number, the normal shift separates from the other two. */
static double best_of_scalars(const shift_lattice *lattice, const int xi[2], const factors *f,
                              int chosen[MAX_DIM])
{
    const across_wave wave = lattice->nu != 0
                                 ? across_viscous_wave_at(lattice->sheet, lattice->nu, xi)
                                 : (across_wave){.viscous = {1}};
    double across = 0;
    for (int k = 0; k < lattice->count[2]; k++) {
        const double value = dot(lattice->across[k].in_plane, wave.viscous, ACROSS_LAGS);
        if (value > across * (1 + ROUND_OFF)) {
            across = value;
            chosen[2] = k;
        }
    }
    double best = 0;
    for (int i = 0; i < f->count[0]; i++)
        for (int j = 0; j < f->count[1]; j++) {
            const double value = mode_weighted_sum(lattice->weight, f->along[0][i].sum[ON_WHOLE],
                                                   f->along[1][j].sum[ON_WHOLE]);
            if (value > best * (1 + ROUND_OFF)) {
                best = value;
                chosen[0] = i;
                chosen[1] = j;
            }
        }
    return best * across;
}

static double best_of_matrices(const shift_lattice *lattice, const factors *f, int chosen[MAX_DIM])
{
    const int normal = lattice->sheet->dim - 1;
    double best = 0;
    for (int i = 0; i < f->count[0]; i++)
        for (int j = 0; j < f->count[1]; j++) {
            const mode_stiffness stiffness = mode_stiffness_of(lattice->sheet, lattice->weight,
                                                               &f->along[0][i], &f->along[1][j]);
            for (int k = 0; k < lattice->count[normal]; k++) {
                const double value = mode_eigenvalue_above(&stiffness, &f->across[k], best);
                if (value > best * (1 + ROUND_OFF)) {
                    best = value;
                    chosen[0] = i;
                    chosen[1] = j;
                    chosen[normal] = k;
                }
            }
        }
    return best;
}

/* The largest eigenvalue over the lattice at one wavenumber, and which shifts give it. */
static double best_shift(const shift_lattice *lattice, const int xi[2], int chosen[MAX_DIM])
{
    factors f;
    chosen[0] = chosen[1] = chosen[2] = 0;
    along_factors(lattice, xi, &f);
    if (across_is_scalar(lattice->sheet))
        return best_of_scalars(lattice, xi, &f, chosen);
    across_factors(lattice, xi, &f);
    return best_of_matrices(lattice, &f, chosen);
}

static double eigenvalue_at(const void *lattice, const int xi[2])
{
    int chosen[MAX_DIM];
    return best_shift(lattice, xi, chosen);
}

static double half_period(const sheet *s, int axis)
{
    return axis == s->dim - 1 ? 0.5 : 0.5 / s->points_per_cell;
}

static int intervals_on(const sheet *s, int axis)
{
    return (axis == s->dim - 1 ? ACROSS_SHIFTS : ALONG_SHIFTS) - 1;
}

/* Golden-section search along one shift, within a lattice interval either way. `probe` is a
   lattice of one shift, and is left at the best. */
static void polish_axis(shift_lattice *probe, int axis, worst_mode *mode)
{
    enum { STEPS = 30 };
    const double golden = (3 - sqrt(5)) / 2;
    const double reach = half_period(probe->sheet, axis) / intervals_on(probe->sheet, axis);
    double *best = &mode->shift[axis];
    double low = fmax(0, *best - reach);
    double high = fmin(half_period(probe->sheet, axis), *best + reach);
    for (int step = 0; step < STEPS; step++) {
        const bool upwards = high - *best > *best - low;
        const double shift = *best + golden * ((upwards ? high : low) - *best);
        set_shift(probe, axis, 0, shift);
        const double value = eigenvalue_at(probe, mode->xi);
        if (value > mode->eigenvalue * (1 + ROUND_OFF)) {
            *(upwards ? &low : &high) = *best;
            *best = shift;
            mode->eigenvalue = value;
        } else {
            *(upwards ? &high : &low) = shift;
        }
    }
    set_shift(probe, axis, 0, *best);
}

static void fill_slopes(const shift_lattice *probe, worst_mode *mode)
{
    factors f = {0};
    along_factors(probe, mode->xi, &f);
    across_factors(probe, mode->xi, &f);
    mode->eigenvalue = mode_slopes(probe->sheet, probe->weight, &f.along[0][0], &f.along[1][0],
                                   &f.across[0], mode->slope);
}

/* Searches the wavenumbers, polishes the winner, and says whether polishing gained anything. */
static ibstab_status search_round(const shift_lattice *lattice, worst_mode *mode, bool *gained,
                                  ibstab_error *error)
{
    const sheet *s = lattice->sheet;
    const int last[2] = {s->cells / 2, s->dim == 3 ? s->cells / 2 : 0};
    peak top;
    TRY(peak_find(eigenvalue_at, lattice, last, &top, error));
    int chosen[MAX_DIM] = {0};
    *mode = (worst_mode){.xi = {top.xi[0], top.xi[1]}};
    mode->eigenvalue = best_shift(lattice, top.xi, chosen);

    shift_lattice probe = *lattice;
    for (int axis = 0; axis < s->dim; axis++) {
        mode->shift[axis] = lattice->shift[axis][chosen[axis]];
        set_shift(&probe, axis, 0, mode->shift[axis]);
    }
    for (int axis = 0; s->any_shift && axis < s->dim; axis++)
        polish_axis(&probe, axis, mode);
    *gained = mode->eigenvalue > top.value * (1 + 1e-11);
    fill_slopes(&probe, mode);
    if (probe.nu != 0) {
        probe.nu *= 1 - DIFFERENCE;
        mode->viscous_share = (1 - mode->eigenvalue / eigenvalue_at(&probe, mode->xi)) / DIFFERENCE;
    }
    return IBSTAB_OK;
}

/* Where the two in-plane axes are alike, (ξ1, ξ2) ties with (ξ2, ξ1): report ξ1 ≤ ξ2. */
static void order_axes(const sheet *s, worst_mode *mode)
{
    const bool alike = s->any_shift || s->shift[0] == s->shift[1];
    if (s->dim == 3 && alike && mode->xi[0] > mode->xi[1]) {
        const worst_mode found = *mode;
        for (int axis = 0; axis < 2; axis++) {
            mode->xi[axis] = found.xi[1 - axis];
            mode->shift[axis] = found.shift[1 - axis];
        }
    }
}

ibstab_status worst_mode_find(const sheet *s, const double weight[TERM_COUNT], double nu,
                              worst_mode *worst, ibstab_error *error)
{
    kernel_transform transform;
    if (s->band_limited)
        transform_prepare(&transform, s->kernel);
    shift_lattice lattice = {.sheet = s, .weight = weight, .nu = nu, .transform = &transform};
    for (int axis = 0; axis < s->dim; axis++) {
        set_shift(&lattice, axis, 0, s->any_shift ? 0 : s->shift[axis]);
        for (int i = 1; s->any_shift && i <= intervals_on(s, axis); i++)
            set_shift(&lattice, axis, i, half_period(s, axis) * i / intervals_on(s, axis));
    }
    bool gained = true;
    for (int round = 0; gained && round < MAX_ROUNDS; round++) {
        TRY(search_round(&lattice, worst, &gained, error));
        for (int axis = 0; gained && axis < s->dim; axis++) {
            const int count = lattice.count[axis];
            set_shift(&lattice, axis, count, worst->shift[axis]);
        }
    }
    order_axes(s, worst);
    return IBSTAB_OK;
}
