#include "experiment/channels.h"

#include "spectrum/spectrum.h"

/* At N = 512 the paper has 4096 points on each wall, and the weight Δθ = 2π/2048: two spacings. */
enum { POINTS_PER_CELL = 8, SPACINGS_PER_WEIGHT = 2 };

const vec channels_body_force = {{10.65}};

static double wall_height(int wall, double x)
{
    return 0.3 * sin(x) + (wall ? 1.65 : 0.35);
}

static ibstab_status add_walls(structure *s, int per_wall, ibstab_error *error)
{
    const double spacing = 2 * M_PI / per_wall;
    s->weight = SPACINGS_PER_WEIGHT * spacing;
    for (int i = 0; i < 2 * per_wall; i++) {
        const double x = i % per_wall * spacing;
        const element target = {
            ELEMENT_TARGET, {i}, .stiffness = 1, .rest = {{x, wall_height(i / per_wall, x)}}};
        TRY(structure_add_point(s, target.rest, error));
        TRY(structure_add_element(s, target, error));
    }
    return IBSTAB_OK;
}

ibstab_status channels_build(int cells, double critical_dt, int threads, problem *p,
                             double *stiffness, ibstab_error *error)
{
    *p = (problem){{.dim = 2, .cells = {cells, cells}, .width = {2 * M_PI / cells, 2.0 / cells}},
                   .density = 1,
                   .viscosity = 0.0071,
                   .structure = structure_empty(2)};
    const int points = 2 * POINTS_PER_CELL * cells;
    TRY(solver_admit(&p->grid, points, points, error));
    TRY(add_walls(&p->structure, points / 2, error));
    spectrum theory;
    ibstab_status status =
        spectrum_prepare(&theory, p, (spectrum_options){.threads = threads}, error);
    if (status == IBSTAB_OK)
        status = spectrum_solve(&theory, error);
    if (status == IBSTAB_OK)
        status = spectrum_stiffness_scale(&theory, critical_dt, stiffness, error);
    spectrum_release(&theory);
    for (int i = 0; status == IBSTAB_OK && i < points; i++)
        p->structure.elements[i].stiffness = *stiffness;
    return status;
}

void channels_correlate(const grid *g, const double *u, const double *reference,
                        double correlation[CHANNELS])
{
    struct {
        double both, now, then;
    } sum[CHANNELS] = {{0}};
    for (size_t n = 0; n < grid_cell_count(g); n++) {
        int cell[MAX_DIM];
        grid_cell(g, n, cell);
        const vec x = grid_position(g, 0, cell);
        const bool between = x.at[1] > wall_height(0, x.at[0]) && x.at[1] < wall_height(1, x.at[0]);
        const channel c = between ? CHANNEL_WIDE : CHANNEL_NARROW;
        for (int component = 0; component < 2; component++) {
            const size_t at = grid_index(g, component, cell);
            sum[c].both += u[at] * reference[at];
            sum[c].now += square(u[at]);
            sum[c].then += square(reference[at]);
        }
    }
    for (channel c = 0; c < CHANNELS; c++)
        correlation[c] = sum[c].both / sqrt(sum[c].now * sum[c].then);
}

static double value_at(const grid *g, const double *u, int component, int i, int j)
{
    return u[grid_index(g, component, (const int[]){i, j, 0})];
}

double channels_vorticity(const grid *g, const double *u, int i, int j)
{
    return (value_at(g, u, 1, i + 1, j) - value_at(g, u, 1, i - 1, j)) / (2 * g->width[0]) -
           (value_at(g, u, 0, i, j + 1) - value_at(g, u, 0, i, j - 1)) / (2 * g->width[1]);
}
