#include "spectrum/coupled.h"

#include <string.h>

#include "structure/slip.h"

/* The half step slips too, with the previous force, which in this mode has the opposite sign. */
static const double POROELASTIC_SLIPS = 2;

/* The elastic mode is a fair guess, but slip or drag may favour quite another. */
static const double FIRST_NOISE_SHARE = 0.5;

/* An even slip gives a crowd of nearly equal eigenvalues, where the residual falls slowly although
   the value is right. After so many products a search settles for its plan's crowded residual. */
enum { CROWD_PRODUCTS = 50 };

/* The measured residual may exceed ARPACK's own estimate by this factor. */
static const double RESIDUAL_SLACK = 10;

static int nodes_of(const coupled *c)
{
    return c->top->problem->structure.nodes;
}

static int unknowns_of(const coupled *c)
{
    return 2 * nodes_of(c) + c->cells;
}

static vec drag_at(const problem *p, size_t cell)
{
    vec drag = {{0}};
    for (int a = 0; a < p->grid.dim; a++)
        drag.at[a] = p->drag[grid_slab_offset(&p->grid, a, 0) + cell];
    return drag;
}

/* Sets t->force = F, with the weights, and adds S·F to `sum`. */
static void add_slip(const coupled *c, const vec *z, vec *sum)
{
    top_mode *t = c->top;
    const structure *s = &t->problem->structure;
    for (int i = 0; i < s->nodes; i++) {
        t->stretch[i] = vec_scale(-1 / c->rate, z[i]);
        t->speed[i] = vec_scale(-1, z[s->nodes + i]);
    }
    forces_linear(t->forces, t->stretch, t->speed, t->force);
    slip_add_porous(s, t->forces, s->position, 1, sum);
    slip_add_poroelastic(s, t->forces, t->problem->viscosity, POROELASTIC_SLIPS, sum);
}

static void apply(void *context, const vec *z, vec *image)
{
    const coupled *c = context;
    top_mode *t = c->top;
    const int nodes = nodes_of(c);
    memcpy(image, z + nodes, (size_t)nodes * sizeof *z);
    add_slip(c, z, image);
    for (int i = 0; i < nodes; i++)
        image[i] = vec_scale(c->rate, image[i]);
    const fluid_cells cells = {c->cells, c->cell, image + 2 * nodes};
    for (int i = 0; i < c->cells; i++)
        cells.value[i] = vec_times(drag_at(t->problem, c->cell[i]), z[2 * nodes + i]);
    if (c->cells > 0)
        mobility_apply_with_cells(&t->mobility, t->force, &cells, image + nodes);
    else
        mobility_apply(&t->mobility, t->force, 0, image + nodes);
    t->products++;
}

/* Counts the cells with drag, and lists them if there is a list. */
static int list_cells(const problem *p, size_t *list)
{
    int count = 0;
    for (size_t i = 0; p->drag && i < grid_slab_offset(&p->grid, 1, 0); i++)
        if (vec_length(drag_at(p, i)) > 0) {
            if (list)
                list[count] = i;
            count++;
        }
    return count;
}

/* A routine's drag can move, so the cells are listed afresh, and the mode is kept if it fits. */
static ibstab_status prepare(coupled *c, top_mode *t, ibstab_error *error)
{
    const problem *p = t->problem;
    if (p->drag && grid_cell_count(&p->grid) > STRUCTURE_MAX_ELEMENTS)
        return INVALID(error, "a grid with drag may have %d cells", STRUCTURE_MAX_ELEMENTS);
    const int cells = list_cells(p, NULL);
    if (!c->top || cells != c->cells) {
        coupled_release(c);
        *c = (coupled){.top = t, .cells = cells};
        TRY(memory_admit(problem_structure_bytes(unknowns_of(c), 0, ARNOLDI_VECTORS),
                         "the cells with drag", error));
        c->cell = POOL_ARRAY(&c->memory, size_t, (size_t)cells);
        c->pair.real_part = POOL_ARRAY(&c->memory, vec, (size_t)unknowns_of(c));
        c->pair.imaginary_part = POOL_ARRAY(&c->memory, vec, (size_t)unknowns_of(c));
    }
    if (c->memory.failed)
        return NO_MEMORY(error);
    list_cells(p, c->cell);
    return IBSTAB_OK;
}

void coupled_release(coupled *c)
{
    pool_release(&c->memory);
    *c = (coupled){0};
}

static void guess(coupled *c, double elastic_dt)
{
    const problem *p = c->top->problem;
    const double drag = p->drag ? largest_entry(p->drag, grid_field_size(&p->grid)) : 0;
    c->rate = fmax(2 / elastic_dt, drag / p->density);
    for (int i = 0; isfinite(elastic_dt) && i < 2 * nodes_of(c); i++)
        c->pair.real_part[i] = vec_scale(M_SQRT1_2, c->top->pair.real_part[i % nodes_of(c)]);
}

static double drag_power(const coupled *c, int i)
{
    const vec u = c->pair.real_part[2 * nodes_of(c) + i];
    return vec_dot(u, vec_times(drag_at(c->top->problem, c->cell[i]), u));
}

size_t coupled_busiest_cell(const coupled *c)
{
    int busiest = 0;
    for (int i = 1; i < c->cells; i++)
        if (drag_power(c, i) > drag_power(c, busiest))
            busiest = i;
    return c->cell[busiest];
}

/* (2/dt)·(ρ‖u‖² + X·F) = 2·Ju·F + F·SF + u·Bu, and those three terms are the shares. */
static void share_out(coupled *c)
{
    top_mode *t = c->top;
    const int nodes = nodes_of(c);
    memset(t->image, 0, (size_t)nodes * sizeof(vec));
    add_slip(c, c->pair.real_part, t->image);
    double *share = c->share;
    share[COUPLED_FORCES] = 2 * fabs(vecs_dot(c->pair.real_part + nodes, t->force, nodes));
    share[COUPLED_SLIP] = fabs(vecs_dot(t->image, t->force, nodes));
    share[COUPLED_DRAG] = 0;
    for (int i = 0; i < c->cells; i++)
        share[COUPLED_DRAG] += drag_power(c, i) * grid_cell_volume(&t->problem->grid);
    const double total = share[COUPLED_FORCES] + share[COUPLED_SLIP] + share[COUPLED_DRAG];
    for (coupled_term term = 0; total > 0 && term < COUPLED_TERMS; term++)
        share[term] /= total;
}

static double measure_residual(coupled *c)
{
    const int count = unknowns_of(c);
    vec *z = c->pair.real_part;
    vec *misfit = c->pair.imaginary_part;
    apply(c, z, misfit);
    for (int i = 0; i < count; i++)
        misfit[i] = vec_step(misfit[i], -c->pair.re, z[i]);
    return sqrt(vecs_dot(misfit, misfit, count) / vecs_dot(z, z, count)) / c->pair.re;
}

/* Takes the eigenvalue as the new rate, and leaves a unit vector. */
static void rescale(coupled *c)
{
    vec *z = c->pair.real_part;
    for (int i = 0; i < nodes_of(c); i++)
        z[i] = vec_scale(c->pair.re / c->rate, z[i]);
    vecs_normalise(z, unknowns_of(c));
    c->rate = c->pair.re;
}

static ibstab_status iterate(coupled *c, mode_search search, double *tolerance, ibstab_error *error)
{
    const top_mode *t = c->top;
    *tolerance = fmax(search.residual, t->problem->structure.outside.noise);
    const bool may_settle = *tolerance < search.crowded_residual;
    arnoldi_problem job = {.apply = apply,
                           .context = c,
                           .nodes = unknowns_of(c),
                           .dim = t->problem->grid.dim,
                           .tolerance = *tolerance,
                           .basis = search.basis,
                           .max_products = may_settle ? CROWD_PRODUCTS : t->max_products};
    const ibstab_status status = arnoldi_solve(&job, &c->pair, error);
    if (status != IBSTAB_NOT_CONVERGED || !may_settle)
        return status;
    *tolerance = job.tolerance = search.crowded_residual;
    job.max_products = t->max_products;
    return arnoldi_solve(&job, &c->pair, error);
}

ibstab_status coupled_solve(coupled *c, top_mode *t, double elastic_dt, mode_search search,
                            ibstab_error *error)
{
    TRY(prepare(c, t, error));
    if (!c->solved) {
        guess(c, elastic_dt);
        search.noise_share = fmax(search.noise_share, FIRST_NOISE_SHARE);
    }
    c->solved = false;
    if (c->rate == 0)
        return NO_LIMIT(error, "there is neither force nor drag, so no step is unstable");
    top_mode_mix_in_noise(t, search.noise_share, c->pair.real_part, unknowns_of(c));
    double tolerance = 0;
    TRY(iterate(c, search, &tolerance, error));
    if (!(c->pair.re > 0))
        return NO_LIMIT(error, "no force pulls the structure back, so no step is critical");
    c->dt = 2 / c->pair.re;
    c->residual = c->pair.im == 0 ? measure_residual(c) : tolerance;
    if (!(c->residual <= RESIDUAL_SLACK * tolerance))
        return FAIL(error, IBSTAB_NOT_CONVERGED,
                    "the mode with slip or drag has a residual of %.2g, so there is no answer",
                    c->residual);
    c->error = fmax(c->residual, tolerance);
    share_out(c);
    rescale(c);
    c->solved = true;
    return IBSTAB_OK;
}
