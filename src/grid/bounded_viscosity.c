#include "grid/bounded_viscosity.h"

#include <string.h>

static const double MOST_CONDITION = 400;
static const double ERROR = 1e-7; /* relative to the size of g */

static double largest_k2(const grid *g)
{
    double sum = 0;
    for (int axis = 0; axis < g->dim; axis++)
        sum += 4 / square(g->width[axis]);
    return sum;
}

double bounded_viscosity_limit(const grid *storage)
{
    return (MOST_CONDITION - 1) / largest_k2(storage);
}

/* The outermost cells are ghosts or wrap round, so the storage can be treated as periodic. */
static void laplacian_row(const grid *g, const double *u, int component, const int first[MAX_DIM],
                          double *result)
{
    const int count = g->cells[0];
    const double *row = u + grid_index(g, component, first);
    double *out = result + grid_index(g, component, first);
    const double along = 1 / square(g->width[0]);
    for (int i = 0; i < count; i++)
        out[i] = along * (row[wrap_once(i - 1, count)] - 2 * row[i] + row[wrap_once(i + 1, count)]);
    for (int side = 2; side < 2 * min_int(g->dim, MAX_DIM); side++) {
        int cell[MAX_DIM] = {0, first[1], first[2]};
        cell[side / 2] += side % 2 ? 1 : -1;
        const double *beside = u + grid_index(g, component, cell);
        const double across = 1 / square(g->width[side / 2]);
        for (int i = 0; i < count; i++)
            out[i] += across * (beside[i] - row[i]);
    }
}

static void projected_laplacian(bounded *b, const grid *g, const double *u, double *result)
{
    for (int component = 0; component < g->dim; component++)
        for (int z = 0; z < (g->dim == 3 ? g->cells[2] : 1); z++)
            for (int y = 0; y < g->cells[1]; y++)
                laplacian_row(g, u, component, (const int[]){0, y, z}, result);
    bounded_project_interior(b, result);
}

/* The eigenvalues of 1 − ν·ΠΔ lie within `radius` of `centre`. After k rounds the error has fallen
   by cosh(k·acosh(centre/radius)). */
void bounded_viscosity_solve(bounded *b, const grid *storage, double nu, double *field,
                             double *work)
{
    const size_t size = grid_field_size(storage);
    double *residual = work;
    double *change = work + size;
    double *image = work + 2 * size;
    const double radius = nu * largest_k2(storage) / 2;
    const double centre = 1 + radius;
    const int rounds = (int)ceil(acosh(1 / ERROR) / acosh(centre / radius));
    memcpy(residual, field, size * sizeof *field);
    for (size_t i = 0; i < size; i++)
        field[i] = change[i] = residual[i] / centre;
    double ratio = radius / centre;
    for (int round = 1; round < rounds; round++) {
        const double next = 1 / (2 * centre / radius - ratio);
        projected_laplacian(b, storage, change, image);
        for (size_t i = 0; i < size; i++) {
            residual[i] -= change[i] - nu * image[i];
            change[i] = next * (ratio * change[i] + 2 / radius * residual[i]);
            field[i] += change[i];
        }
        ratio = next;
    }
}
