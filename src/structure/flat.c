#include "structure/flat.h"

typedef struct {
    const sheet *sheet;
    int side; /* points along each axis of the sheet */
    double spacing;
    vec corner;
} lattice;

grid flat_grid(const sheet *s, const flat_shape *shape)
{
    grid g = {.dim = s->dim, .layout = s->grid, .kernel = s->kernel};
    for (int axis = 0; axis < s->dim; axis++) {
        const bool across = axis == s->dim - 1;
        g.cells[axis] = across ? s->cells : shape->cells_along;
        g.width[axis] = s->length / s->cells * (across ? shape->aspect : 1);
    }
    return g;
}

static bool is_tethered(const sheet *s)
{
    return s->stiffness[TERM_TETHER] > 0 || s->damping > 0;
}

ibstab_status flat_count(const sheet *s, const flat_shape *shape, double *points, double *elements,
                         ibstab_error *error)
{
    *points = pow((double)shape->cells_along * s->points_per_cell, s->dim - 1);
    *elements = *points * (is_tethered(s) + (s->dim - 1) * (s->stiffness[TERM_TENSION] > 0) +
                           (s->stiffness[TERM_BENDING] > 0));
    if (*points > STRUCTURE_MAX_POINTS)
        return INVALID(error, "the sheet would have %.3g points; the limit is %d", *points,
                       STRUCTURE_MAX_POINTS);
    return IBSTAB_OK;
}

static vec flat_position(const lattice *l, int point)
{
    const int row = point / l->side;
    return vec_step(l->corner, l->spacing, (vec){{point % l->side, row, 0}});
}

/* The point one step along `axis`, across the periodic boundary if need be. */
static int neighbour(const lattice *l, int point, int axis, int step)
{
    const int stride = axis == 0 ? 1 : l->side;
    const int index = point / stride % l->side;
    return point + (wrap_index(index + step, l->side) - index) * stride;
}

/* The flat sheet is at rest, so an element that straddles the boundary has a box in its `rest`. */
static vec flat_offset(const lattice *l, int from, int to)
{
    return vec_sub(flat_position(l, to), flat_position(l, from));
}

static ibstab_status add_bending(const lattice *l, int point, structure *s, ibstab_error *error)
{
    element e = {.kind = s->dim == 3 ? ELEMENT_PLATE : ELEMENT_BEAM,
                 .stiffness = l->sheet->stiffness[TERM_BENDING] / square(square(l->spacing))};
    e.node[s->dim == 3 ? 0 : 1] = point;
    for (int k = 0; k < 2 * (s->dim - 1); k++) {
        const int other = neighbour(l, point, k / 2, k % 2 ? 1 : -1);
        e.node[s->dim == 3 ? k + 1 : 2 * k] = other;
        e.rest = vec_add(e.rest, flat_offset(l, point, other));
    }
    return structure_add_element(s, e, error);
}

static ibstab_status add_elements(const lattice *l, int point, structure *s, ibstab_error *error)
{
    const double *stiffness = l->sheet->stiffness;
    if (is_tethered(l->sheet)) {
        const element tether = {ELEMENT_TARGET,
                                {point},
                                .stiffness = stiffness[TERM_TETHER],
                                .damping = l->sheet->damping,
                                .rest = flat_position(l, point)};
        TRY(structure_add_element(s, tether, error));
    }
    for (int axis = 0; stiffness[TERM_TENSION] > 0 && axis < s->dim - 1; axis++) {
        const int next = neighbour(l, point, axis, 1);
        const element link = {ELEMENT_TENSION,
                              {point, next},
                              .stiffness = stiffness[TERM_TENSION] / square(l->spacing),
                              .rest = flat_offset(l, point, next)};
        TRY(structure_add_element(s, link, error));
    }
    return stiffness[TERM_BENDING] > 0 ? add_bending(l, point, s, error) : IBSTAB_OK;
}

static vec rippled_position(const lattice *l, int point, double amplitude)
{
    const vec phase = vec_scale(2 * M_PI / l->sheet->length, flat_offset(l, 0, point));
    vec position = flat_position(l, point);
    position.at[l->sheet->dim - 1] +=
        amplitude * (sin(3 * phase.at[0] + 4 * phase.at[1]) + cos(phase.at[1]));
    return position;
}

ibstab_status flat_build(const sheet *s, const flat_shape *shape, problem *p, ibstab_error *error)
{
    *p = (problem){flat_grid(s, shape), .density = s->density, .viscosity = s->viscosity,
                   .scheme = s->scheme, .structure = structure_empty(s->dim)};
    double points = 0;
    double elements = 0;
    TRY(flat_count(s, shape, &points, &elements, error));
    lattice l = {.sheet = s,
                 .side = shape->cells_along * s->points_per_cell,
                 .spacing = p->grid.width[0] / s->points_per_cell};
    for (int axis = 0; axis < s->dim; axis++)
        l.corner.at[axis] = s->shift[axis] * p->grid.width[axis];
    p->structure.weight = pow(l.spacing, s->dim - 1);
    for (int point = 0; point < (int)points; point++) {
        TRY(structure_add_point(&p->structure, rippled_position(&l, point, shape->amplitude),
                                error));
        TRY(add_elements(&l, point, &p->structure, error));
    }
    return problem_check(p, error);
}
