/* At rest the limit is dt·λ_max(−DΔ + k·spread·w·J) = 2, with w for the points' weights. A flow
   adds |u|/h to λ/2. Where the scheme is split by axis that holds on each axis, and otherwise for
   the sum over both. */
#include "judge/concentration.h"

#include "base/random.h"
#include "grid/coupling.h"
#include "spectrum/arnoldi.h"
#include "structure/forces.h"

static const double RESIDUAL = 1e-3;
enum { MOST_PRODUCTS = 2000 };

/* Σ 1/h² */
static double mesh_density(const deck *d)
{
    const double *h = d->level[0].problem.grid.width;
    return d->concentration.is_split_by_axis ? 1 / square(fmin(h[0], h[1]))
                                             : 1 / square(h[0]) + 1 / square(h[1]);
}

/* The concentration is the first component of a vector for each cell, and of a field. */
typedef struct {
    pool memory;
    const deck *deck;
    grid grid;
    coupling *coupling;
    double *field, *weight;
    vec *at_points;
} decay;

static void apply_decay(void *context, const vec *c, vec *result)
{
    const decay *w = context;
    const grid *g = &w->grid;
    const deck_concentration *own = &w->deck->concentration;
    const int nx = g->cells[0];
    const int ny = g->cells[1];
    for (int y = 0; y < ny; y++)
        for (int x = 0; x < nx; x++)
            w->field[grid_slab_offset(g, 0, y) + x] = c[y * nx + x].at[0];
    coupling_interpolate(w->coupling, w->field, w->at_points);
    for (int i = 0; i < w->deck->level[0].problem.structure.points; i++)
        w->at_points[i] = (vec){{own->uptake * w->weight[i] * w->at_points[i].at[0]}};
    coupling_spread(w->coupling, w->at_points, w->field);
    coupling_clear_untouched(w->coupling, w->field);
    for (int y = 0; y < ny; y++)
        for (int x = 0; x < nx; x++) {
            const double twice = 2 * c[y * nx + x].at[0];
            const double along_x = twice - c[y * nx + wrap_once(x - 1, nx)].at[0] -
                                   c[y * nx + wrap_once(x + 1, nx)].at[0];
            const double along_y = twice - c[wrap_once(y - 1, ny) * nx + x].at[0] -
                                   c[wrap_once(y + 1, ny) * nx + x].at[0];
            result[y * nx + x].at[0] =
                w->field[grid_slab_offset(g, 0, y) + x] +
                own->diffusivity * (along_x / square(g->width[0]) + along_y / square(g->width[1]));
        }
}

static ibstab_status find_fastest_decay(decay *w, const vec *position, double *rate,
                                        ibstab_error *error)
{
    const structure *s = &w->deck->level[0].problem.structure;
    const size_t cells = grid_cell_count(&w->grid);
    if (cells > STRUCTURE_MAX_ELEMENTS)
        return INVALID(error, "a grid with a concentration's source may have %d cells",
                       STRUCTURE_MAX_ELEMENTS);
    TRY(grid_admit(&w->grid, ARNOLDI_VECTORS, 0, error));
    eigenpair pair = {.real_part = POOL_ARRAY(&w->memory, vec, cells),
                      .imaginary_part = POOL_ARRAY(&w->memory, vec, cells)};
    w->field = POOL_ARRAY(&w->memory, double, grid_field_size(&w->grid));
    w->weight = POOL_ARRAY(&w->memory, double, (size_t)s->nodes);
    w->at_points = POOL_ARRAY(&w->memory, vec, (size_t)s->points);
    TRY(w->memory.failed ? NO_MEMORY(error)
                         : coupling_create(&w->grid, s->points, 1, &w->coupling, error));
    coupling_place(w->coupling, position);
    forces_weights(s, position, w->weight);
    random_stream stream = {1};
    for (size_t i = 0; i < cells; i++)
        pair.real_part[i].at[0] = random_uniform(&stream);
    TRY(arnoldi_solve(&(arnoldi_problem){.apply = apply_decay,
                                         .context = w,
                                         .nodes = (int)cells,
                                         .dim = 1,
                                         .tolerance = RESIDUAL,
                                         .basis = ARNOLDI_BASIS,
                                         .max_products = MOST_PRODUCTS},
                      &pair, error));
    *rate = pair.re;
    return IBSTAB_OK;
}

ibstab_status concentration_find_limit(const deck *d, const vec *position,
                                       concentration_limit *limit, ibstab_error *error)
{
    const deck_concentration *own = &d->concentration;
    const double of_diffusion = 4 * own->diffusivity * mesh_density(d);
    double rate = 0;
    decay w = {.deck = d, .grid = d->level[0].problem.grid};
    const ibstab_status status =
        own->uptake > 0 ? find_fastest_decay(&w, position, &rate, error) : IBSTAB_OK;
    coupling_destroy(w.coupling);
    pool_release(&w.memory);
    const bool is_by_source = rate > (1 + 10 * RESIDUAL) * of_diffusion;
    *limit =
        (concentration_limit){2 / fmax(rate, of_diffusion), is_by_source ? "source" : "diffusion",
                              is_by_source ? own->uptake_where : own->where};
    return status;
}

double concentration_limit_in_flow(const deck *d, double at_rest, double speed)
{
    return d->concentration.is_present ? 1 / (1 / at_rest + speed * sqrt(mesh_density(d)))
                                       : HUGE_VAL;
}
