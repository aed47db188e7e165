#include "structure/stiffness_matrix.h"

#include "base/memory.h"
#include "base/random.h"

static const double ROUND_OFF = 1e-11;

static void add_linear(void *context, double stiffness, double damping, const vec *dx, const vec *v,
                       vec *force)
{
    (void)damping, (void)v;
    const stiffness_matrix *k = context;
    for (const matrix_entry *e = k->entry; e < k->entry + k->count; e++)
        force[e->row / MAX_DIM].at[e->row % MAX_DIM] -=
            stiffness * e->value * dx[e->column / MAX_DIM].at[e->column % MAX_DIM];
}

/* Kx = Kᵀx for a random x. */
static bool is_symmetric(const stiffness_matrix *k, double *x, double *difference)
{
    const size_t size = (size_t)k->points * MAX_DIM;
    random_stream stream = {1};
    double largest = 0;
    for (size_t i = 0; i < size; i++)
        x[i] = random_uniform(&stream) - 0.5;
    for (const matrix_entry *e = k->entry; e < k->entry + k->count; e++) {
        difference[e->row] += e->value * x[e->column];
        difference[e->column] -= e->value * x[e->row];
        largest = fmax(largest, fabs(e->value));
    }
    return largest_entry(difference, size) <= ROUND_OFF * largest;
}

ibstab_status stiffness_matrix_finish(stiffness_matrix *k, ibstab_error *error)
{
    pool memory = {0};
    double *x = POOL_ARRAY(&memory, double, (size_t)k->points *MAX_DIM);
    double *difference = POOL_ARRAY(&memory, double, (size_t)k->points *MAX_DIM);
    const bool fits = x && difference;
    k->term = (force_term){.add_linear = add_linear,
                           .context = k,
                           .count = k->points,
                           .is_symmetric = fits && is_symmetric(k, x, difference)};
    pool_release(&memory);
    return fits ? IBSTAB_OK : NO_MEMORY(error);
}
