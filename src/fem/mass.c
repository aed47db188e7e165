#include "fem/mass.h"

#include <string.h>

/* The preconditioned matrix has a small condition number, so a few tens of iterations suffice. */
enum { MAX_ITERATIONS = 1000 };

/* For each node, the places where cells have it. */
typedef struct {
    pool memory;
    sampling exact;
    size_t *start;
    int *place;   /* CELL_MAX_NODES·patch + the node's number within it */
    size_t *slot; /* one more than where each column was last put */
} assembly;

static bool list_places(assembly *a, int nodes)
{
    a->start = POOL_ARRAY(&a->memory, size_t, (size_t)nodes + 1);
    a->slot = POOL_ARRAY(&a->memory, size_t, (size_t)nodes);
    if (!a->start || !a->slot)
        return false;
    for (const patch *p = a->exact.patch; p < a->exact.patch + a->exact.patches; p++)
        for (int k = 0; k < p->rule->nodes; k++)
            a->start[p->cell->node[k]]++;
    for (int i = 0; i < nodes; i++)
        a->start[i + 1] += a->start[i];
    a->place = POOL_ARRAY(&a->memory, int, a->start[nodes]);
    for (int i = 0; a->place && i < a->exact.patches; i++)
        for (int k = 0; k < a->exact.patch[i].rule->nodes; k++)
            a->place[--a->start[a->exact.patch[i].cell->node[k]]] = CELL_MAX_NODES * i + k;
    return a->place;
}

static double local_entry(const sampling *s, const patch *p, int i, int j)
{
    double sum = 0;
    for (int q = 0; q < p->rule->points; q++)
        sum += s->weight[p->first + q] * p->rule->shape[q * p->rule->nodes + i] *
               p->rule->shape[q * p->rule->nodes + j];
    return sum;
}

/* Sets where the next row starts. Once there are arrays it fills in this one, and until then it
 * sums the diagonal. */
static void assemble_row(mass_matrix *mass, assembly *a, int row)
{
    size_t end = mass->row_start[row];
    for (size_t n = a->start[row]; n < a->start[row + 1]; n++) {
        const patch *p = &a->exact.patch[a->place[n] / CELL_MAX_NODES];
        for (int k = 0; k < p->rule->nodes; k++) {
            const int column = p->cell->node[k];
            const int own = a->place[n] % CELL_MAX_NODES;
            if (column == row && !mass->value)
                mass->scale[row] += local_entry(&a->exact, p, own, k);
            if (column >= row)
                continue;
            if (a->slot[column] <= mass->row_start[row])
                a->slot[column] = ++end;
            if (mass->value) {
                mass->column[a->slot[column] - 1] = column;
                mass->value[a->slot[column] - 1] +=
                    mass->scale[row] * local_entry(&a->exact, p, own, k) * mass->scale[column];
            }
        }
    }
    mass->row_start[row + 1] = end;
}

/* Replaces the diagonal with the scale. */
static void invert_diagonal(mass_matrix *mass)
{
    for (int i = 0; i < mass->nodes; i++)
        mass->scale[i] = mass->scale[i] > 0 ? 1 / sqrt(mass->scale[i]) : 0;
}

static ibstab_status assemble(mass_matrix *mass, assembly *a, pool *memory, ibstab_error *error)
{
    const size_t nodes = (size_t)mass->nodes;
    mass->row_start = POOL_ARRAY(memory, size_t, nodes + 1);
    if (!mass->row_start || !list_places(a, mass->nodes))
        return NO_MEMORY(error);
    for (int row = 0; row < mass->nodes; row++)
        assemble_row(mass, a, row);
    invert_diagonal(mass);
    TRY(memory_admit((double)mass->row_start[nodes] * (sizeof(int) + sizeof(double)),
                     "the mass matrix", error));
    mass->column = POOL_ARRAY(memory, int, mass->row_start[nodes]);
    mass->value = POOL_ARRAY(memory, double, mass->row_start[nodes]);
    mass->residual = POOL_ARRAY(memory, vec, nodes);
    mass->direction = POOL_ARRAY(memory, vec, nodes);
    mass->upper = POOL_ARRAY(memory, vec, nodes);
    mass->image = POOL_ARRAY(memory, vec, nodes);
    if (memory->failed)
        return NO_MEMORY(error);
    memset(a->slot, 0, nodes * sizeof *a->slot);
    for (int row = 0; row < mass->nodes; row++)
        assemble_row(mass, a, row);
    return IBSTAB_OK;
}

static void lump(mass_matrix *mass, const sampling *nodal)
{
    for (const patch *p = nodal->patch; p < nodal->patch + nodal->patches; p++)
        for (int k = 0; k < p->rule->nodes; k++)
            mass->scale[p->cell->node[k]] += nodal->weight[p->first + k];
    invert_diagonal(mass);
}

ibstab_status mass_make(mass_matrix *mass, const fem_mesh *m, rule_set *rules, bool is_lumped,
                        ibstab_error *error)
{
    *mass = (mass_matrix){.nodes = m->nodes,
                          .scale = POOL_ARRAY(rules->memory, double, (size_t)m->nodes)};
    if (!mass->scale)
        return NO_MEMORY(error);
    assembly a = {0};
    const sampling_plan plan = {.family = is_lumped ? RULE_NODAL : RULE_GAUSS,
                                .per_axis = mesh_type(m)->order + 1};
    ibstab_status status =
        sampling_make(&a.exact, m, &(rule_set){.memory = &a.memory}, plan, 0, error);
    if (status == IBSTAB_OK && is_lumped)
        lump(mass, &a.exact);
    else if (status == IBSTAB_OK)
        status = assemble(mass, &a, rules->memory, error);
    pool_release(&a.memory);
    return status;
}

/* x = (I + L)⁻¹·x */
static void sweep_forward(const mass_matrix *mass, vec *x)
{
    for (int row = 0; row < mass->nodes; row++) {
        vec sum = x[row];
        for (size_t n = mass->row_start[row]; n < mass->row_start[row + 1]; n++)
            sum = vec_step(sum, -mass->value[n], x[mass->column[n]]);
        x[row] = sum;
    }
}

/* x = (I + Lᵀ)⁻¹·x */
static void sweep_backward(const mass_matrix *mass, vec *x)
{
    for (int row = mass->nodes - 1; row >= 0; row--) {
        const vec known = x[row];
        for (size_t n = mass->row_start[row]; n < mass->row_start[row + 1]; n++)
            x[mass->column[n]] = vec_step(x[mass->column[n]], -mass->value[n], known);
    }
}

/* The matrix, preconditioned by symmetric Gauss–Seidel sweeps, costs no more than those sweeps
   (Eisenstat's trick). With t = (I + Lᵀ)⁻¹·p,

       (I + L)⁻¹·(I + L + Lᵀ)·t = t + (I + L)⁻¹·(p − t).

   This sets t and that image for the direction p, and returns the image's inner product with p. */
static double multiply(const mass_matrix *mass)
{
    memcpy(mass->upper, mass->direction, (size_t)mass->nodes * sizeof(vec));
    sweep_backward(mass, mass->upper);
    for (int i = 0; i < mass->nodes; i++)
        mass->image[i] = vec_sub(mass->direction[i], mass->upper[i]);
    sweep_forward(mass, mass->image);
    for (int i = 0; i < mass->nodes; i++)
        mass->image[i] = vec_add(mass->image[i], mass->upper[i]);
    return vecs_dot(mass->direction, mass->image, mass->nodes);
}

/* x = (I + L + Lᵀ)⁻¹·x, by conjugate gradients, for all components at once. */
static void solve_scaled(const mass_matrix *mass, vec *x)
{
    const double size = largest_entry((const double *)x, (size_t)mass->nodes * MAX_DIM);
    if (!isnormal(size))
        return;
    for (int i = 0; i < mass->nodes; i++) {
        mass->residual[i] = vec_scale(1 / size, x[i]);
        x[i] = (vec){{0}};
    }
    sweep_forward(mass, mass->residual);
    memcpy(mass->direction, mass->residual, (size_t)mass->nodes * sizeof(vec));
    double squared = vecs_dot(mass->residual, mass->residual, mass->nodes);
    const double enough = square(MASS_TOLERANCE) * squared;
    for (int n = 0; n < MAX_ITERATIONS && squared > enough; n++) {
        const double length = squared / multiply(mass);
        const double previous = squared;
        squared = 0;
        for (int i = 0; i < mass->nodes; i++) {
            x[i] = vec_step(x[i], size * length, mass->upper[i]);
            mass->residual[i] = vec_step(mass->residual[i], -length, mass->image[i]);
            squared += vec_dot(mass->residual[i], mass->residual[i]);
        }
        for (int i = 0; i < mass->nodes; i++)
            mass->direction[i] =
                vec_step(mass->residual[i], squared / previous, mass->direction[i]);
    }
}

static void apply_scale(const mass_matrix *mass, vec *x)
{
    for (int i = 0; i < mass->nodes; i++)
        x[i] = vec_scale(mass->scale[i], x[i]);
}

void mass_solve(const mass_matrix *mass, vec *x)
{
    apply_scale(mass, x);
    if (mass->value)
        solve_scaled(mass, x);
    apply_scale(mass, x);
}
