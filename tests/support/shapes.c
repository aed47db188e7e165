#include "support/shapes.h"

#include <stdio.h>
#include <stdlib.h>

#include "structure/flat.h"

void must(ibstab_status status, const ibstab_error *error)
{
    if (status != IBSTAB_OK) {
        fprintf(stderr, "unexpected failure: %s\n", error->message);
        abort();
    }
}

sheet shape_sheet(int dim, int cells, int points_per_cell, sheet_term term, double stiffness)
{
    sheet s = {dim, cells, points_per_cell, .length = 1, .density = 1};
    s.stiffness[term] = stiffness;
    return s;
}

problem shape_flat(const sheet *s)
{
    problem p;
    MUST(flat_build(s, &(flat_shape){s->cells, 1, 0}, &p, error));
    p.viscosity = 0.01;
    return p;
}

static problem unit_box(int dim, int cells)
{
    const double h = 1.0 / cells;
    return (problem){.grid = {.dim = dim, .cells = {cells, cells, cells}, .width = {h, h, h}},
                     .density = 1,
                     .viscosity = 0.01,
                     .structure = structure_empty(dim)};
}

static void add(problem *p, element e)
{
    MUST(structure_add_element(&p->structure, e, error));
}

problem shape_band(int cells, int points)
{
    problem p = unit_box(2, cells);
    for (int i = 0; i < points; i++) {
        const double angle = 2 * M_PI * i / points;
        MUST(structure_add_point(&p.structure,
                                 (vec){{0.5 + 0.3 * cos(angle), 0.5 + 0.2 * sin(angle)}}, error));
        add(&p,
            (element){ELEMENT_SPRING, {i, (i + 1) % points}, .stiffness = points, .exponent = 1});
    }
    return p;
}

problem shape_ellipsoid(int cells, int points, double radius)
{
    problem p = unit_box(3, cells);
    p.may_crop = true;
    p.grid.layout = IBSTAB_STAGGERED;
    for (int i = 0; i < points; i++) {
        const double z = 1 - (2.0 * i + 1) / points;
        const double turn = i * M_PI * (3 - sqrt(5));
        const vec direction = {
            {sqrt(1 - z * z) * cos(turn), 0.95 * sqrt(1 - z * z) * sin(turn), 0.9 * z}};
        const vec position = vec_step((vec){{0.5, 0.5, 0.5}}, radius / cells, direction);
        MUST(structure_add_point(&p.structure, position, error));
        add(&p, (element){ELEMENT_TARGET, {i}, .stiffness = 1, .rest = position});
    }
    return p;
}

vec random_vec(random_stream *stream, int dim)
{
    vec v = {{0}};
    for (int axis = 0; axis < dim; axis++)
        v.at[axis] = random_normal(stream);
    return v;
}

int random_below(random_stream *stream, int limit)
{
    return (int)(limit * random_uniform(stream));
}

static void add_random_elements(problem *p, int i, double step, bool damped, random_stream *stream)
{
    const double k = 1 + 9 * random_uniform(stream);
    if (i > 0)
        add(p, (element){ELEMENT_SPRING,
                         {i - 1, i},
                         .stiffness = k,
                         .rest_length = step * random_uniform(stream),
                         .exponent = 1});
    if (i > 1 && random_below(stream, 2))
        add(p, (element){ELEMENT_BEAM, {i - 2, i - 1, i}, .stiffness = k / 4});
    if (random_below(stream, 3) == 0)
        add(p, (element){ELEMENT_TARGET,
                         {i},
                         .stiffness = k,
                         .damping = damped ? 0.02 : 0,
                         .rest = p->structure.position[i]});
    if (random_below(stream, 8) == 0)
        MUST(structure_add_mass(&p->structure, (element){ELEMENT_MASS, {i}, .stiffness = k}, 0.05,
                                error));
}

problem shape_spheres(int points, double radius, int count)
{
    problem p = {.grid = {.dim = 3, .width = {1, 1, 1}, .layout = IBSTAB_STAGGERED},
                 .may_crop = true,
                 .density = 1,
                 .structure = structure_empty(3)};
    for (int n = 0; n < points * count; n++) {
        const int body = n / points;
        const double z = 1 - (2.0 * (n % points) + 1) / points;
        const double turn = n % points * M_PI * (3 - sqrt(5));
        const vec x =
            vec_step(vec_scale(600.3 * body, (vec){{1, 1, 1}}), radius,
                     (vec){{sqrt(1 - z * z) * cos(turn), sqrt(1 - z * z) * sin(turn), z}});
        MUST(structure_add_point(&p.structure, x, error));
        MUST(structure_add_element(
            &p.structure, (element){ELEMENT_TARGET, {n}, .stiffness = 1, .rest = x}, error));
    }
    return p;
}

problem shape_random(random_stream *stream)
{
    enum { POINTS = 14 };
    const int dim = 2 + (random_below(stream, 4) == 0);
    problem p = unit_box(dim, 8);
    p.grid.kernel = (ibstab_kernel)random_below(stream, KERNEL_COUNT);
    p.grid.layout = (ibstab_grid)(random_below(stream, 2) || kernel_is_composite(p.grid.kernel));
    for (int axis = 0; axis < dim; axis++) {
        p.grid.cells[axis] = 7 + random_below(stream, 5);
        p.grid.width[axis] *= 0.8 + 0.4 * random_uniform(stream);
    }
    const double step = 0.07;
    vec position = random_vec(stream, dim);
    for (int i = 0; i < POINTS; i++) {
        const vec direction = random_vec(stream, dim);
        position = vec_step(position, step / vec_length(direction), direction);
        MUST(structure_add_point(&p.structure, position, error));
    }
    const bool damped = random_below(stream, 2);
    for (int i = 0; i < POINTS; i++)
        add_random_elements(&p, i, step, damped, stream);
    p.structure.anchored[0] = random_below(stream, 2);
    return p;
}

spectrum_limit predict_limit(const problem *p, double tolerance)
{
    spectrum theory;
    MUST(spectrum_prepare(&theory, p,
                          (spectrum_options){.accuracy.residual = tolerance, .threads = 1}, error));
    MUST(spectrum_solve(&theory, error));
    const spectrum_limit limit = theory.limit;
    spectrum_release(&theory);
    return limit;
}
