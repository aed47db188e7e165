/* The immersed interface method on the staggered grid, in 2D.

   The force density F, per present length, makes the pressure jump by F·n, and μ∇u by −F_t ⊗ n.
   Both are projected onto the mesh. Where the curve cuts a grid line along the axis a, a jump times
   ±(cell volume)/hₐ acts on the fluid: the pressure's at the nearest face, and the velocity's
   shared linearly between two faces. */
#include <string.h>

#include "fem/parts.h"
#include "grid/coupling.h"

enum { BISECTIONS = 50, MOST_NODES = 3 };

/* A node that lies on a grid line counts as this many cells below it. */
static const double OFF_THE_LINE = 1e-8;

typedef struct {
    const mesh_cell *cell;
    double shape[MOST_NODES];
    vec position;
    int axis;      /* of the line */
    int component; /* whose velocities lie on it; if that is `axis`, so do the pressures */
    double factor; /* ±(cell volume)/hₐ */
} crossing;

struct jump_conditions {
    const grid *grid;
    crossing *crossing;
    int crossings;
    vec *jump[2]; /* for each component at each node: those of μ∂u/∂x and μ∂u/∂y; then, for the
                     first, of p */
    vec *values; /* scratch, at any set of points */
    vec *slip;
    vec *reach[2]; /* for each component and point of interpolation: the slip for each unit of jump
                    */
};

/* The point at ξ, and the tangent there. */
static vec locate(const fem_mesh *m, const mesh_cell *c, double xi, double shape[MOST_NODES],
                  vec *tangent)
{
    vec gradient[MOST_NODES];
    vec x = {{0}};
    *tangent = x;
    cell_shapes(&cell_types[c->kind], (vec){{xi}}, shape, gradient);
    for (int a = 0; a < min_int(cell_types[c->kind].nodes, MOST_NODES); a++) {
        x = vec_step(x, shape[a], m->position[c->node[a]]);
        *tangent = vec_step(*tangent, gradient[a].at[0], m->position[c->node[a]]);
    }
    return x;
}

/* A stretch of a cell, along which the coordinate across the lines rises or falls throughout. */
typedef struct {
    const fem_mesh *mesh;
    const mesh_cell *cell;
    int axis;
    double from, to;
} stretch;

/* In half cells, so that the grid lines are at the whole numbers. */
static double height(const grid *g, const stretch *s, double xi)
{
    double shape[MOST_NODES];
    vec tangent;
    const int across = 1 - s->axis;
    return 2 * ((locate(s->mesh, s->cell, xi, shape, &tangent).at[across] - g->origin.at[across]) /
                    g->width[across] -
                OFF_THE_LINE);
}

/* The normal is the tangent turned anticlockwise, as sampling_normal has it. */
static crossing find_crossing(const grid *g, stretch s, long line)
{
    const bool rises = height(g, &s, s.to) > height(g, &s, s.from);
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (s.from + s.to) / 2;
        *((height(g, &s, middle) > (double)line) == rises ? &s.to : &s.from) = middle;
    }
    crossing found = {.cell = s.cell, .axis = s.axis, .component = line % 2 ? s.axis : 1 - s.axis};
    vec tangent;
    found.position = locate(s.mesh, s.cell, s.from, found.shape, &tangent);
    found.factor = (rises == (s.axis == 1) ? 1 : -1) * grid_cell_volume(g) / g->width[s.axis];
    return found;
}

/* Counts them, and lists them if there is a list. */
static double list_crossings(jump_conditions *j, stretch s)
{
    const double ends[] = {floor(height(j->grid, &s, s.from)), floor(height(j->grid, &s, s.to))};
    const double count = fabs(ends[1] - ends[0]);
    for (long k = 1; j->crossing && k <= (long)count; k++)
        j->crossing[j->crossings++] = find_crossing(j->grid, s, (long)fmin(ends[0], ends[1]) + k);
    return count;
}

/* A quadratic cell is cut in two where it turns back. */
static double list_all_crossings(jump_conditions *j, const fem_mesh *m)
{
    double count = 0;
    for (const mesh_cell *c = m->cell; c < m->cell + m->cells; c++)
        for (int axis = 0; axis < 2; axis++) {
            double shape[MOST_NODES];
            vec first;
            vec last;
            locate(m, c, -1, shape, &first);
            locate(m, c, 1, shape, &last);
            const double slopes[] = {first.at[1 - axis], last.at[1 - axis]};
            const double turn =
                slopes[0] * slopes[1] < 0 ? (slopes[0] + slopes[1]) / (slopes[0] - slopes[1]) : 1;
            count += list_crossings(j, (stretch){m, c, axis, -1, turn});
            count += list_crossings(j, (stretch){m, c, axis, turn, 1});
        }
    return count;
}

/* Bilinear interpolation takes the faces on the normal's side as if the velocity had no kink. This
   is the sum of their offsets, in cells, with their weights. */
static vec outer_offset(const grid *g, int component, vec position, vec normal)
{
    vec within = {{0}};
    for (int axis = 0; axis < 2; axis++) {
        const double x = (position.at[axis] - g->origin.at[axis]) / g->width[axis] -
                         (axis == component ? 0 : 0.5);
        within.at[axis] = x - floor(x);
    }
    vec sum = {{0}};
    for (int corner = 0; corner < 4; corner++) {
        const vec offset = vec_sub((vec){{corner & 1, corner >> 1}}, within);
        if (vec_dot(offset, normal) > 0)
            sum = vec_step(sum, (1 - fabs(offset.at[0])) * (1 - fabs(offset.at[1])), offset);
    }
    return sum;
}

static void prepare_slip(jump_conditions *j, const sampling *s, double viscosity)
{
    sampling_evaluate(s, s->mesh->position, j->slip);
    for (const patch *p = s->patch; p < s->patch + s->patches; p++)
        for (int q = 0; q < p->rule->points; q++)
            for (int c = 0; c < 2; c++)
                j->reach[c][p->first + q] =
                    vec_scale(-j->grid->width[0] / viscosity,
                              outer_offset(j->grid, c, j->slip[p->first + q],
                                           sampling_normal(s, p, q, AT_PRESENT)));
}

ibstab_status jumps_make(fem_body *body, fem_part *part, ibstab_error *error)
{
    const problem *p = body->problem;
    const fem_mesh *m = part->mesh;
    pool *memory = body->rules.memory;
    if (m->dim != 2 || p->grid.layout != IBSTAB_STAGGERED)
        return INVALID(error,
                       "this analysis covers jump conditions only in 2D, on the staggered grid");
    if (part->coupling.corrects_velocity &&
        (!is_workable(p->viscosity) || p->scheme.a_excess != 0 || p->scheme.b_excess != 0))
        return INVALID(error, "jump conditions with a corrected velocity need a positive viscosity "
                              "and the midpoint rule");
    jump_conditions *j = part->jumps = POOL_ARRAY(memory, jump_conditions, 1);
    if (!j)
        return NO_MEMORY(error);
    j->grid = &p->grid;
    const double count = list_all_crossings(j, m);
    if (!(count <= STRUCTURE_MAX_POINTS))
        return INVALID(error, "the curve cuts %.3g grid lines; the limit is %d", count,
                       STRUCTURE_MAX_POINTS);
    const size_t points = (size_t)part->interpolation.points;
    j->crossing = POOL_ARRAY(memory, crossing, (size_t)count);
    j->values = POOL_ARRAY(memory, vec, points + (size_t)m->cells * MOST_NODES);
    j->slip = POOL_ARRAY(memory, vec, points);
    for (int c = 0; c < 2; c++) {
        j->jump[c] = POOL_ARRAY(memory, vec, (size_t)m->nodes);
        j->reach[c] = POOL_ARRAY(memory, vec, points);
    }
    if (memory->failed)
        return NO_MEMORY(error);
    list_all_crossings(j, m);
    if (part->coupling.corrects_velocity)
        prepare_slip(j, &part->interpolation, p->viscosity);
    return IBSTAB_OK;
}

/* Each crossing has a point for the velocity's jump, and then one for the pressure's. */
int jumps_points(const jump_conditions *j)
{
    return 2 * j->crossings;
}

void jumps_place(const jump_conditions *j, vec *position)
{
    for (const crossing *c = j->crossing; c < j->crossing + j->crossings; c++) {
        const double origin = j->grid->origin.at[c->axis];
        const double h = j->grid->width[c->axis];
        vec face = c->position;
        face.at[c->axis] = origin + h * round((face.at[c->axis] - origin) / h);
        *position++ = c->position;
        *position++ = face;
    }
}

static void find_jumps(const fem_part *part, const vec *load)
{
    const jump_conditions *j = part->jumps;
    for (int c = 0; c < 2; c++) {
        memset(j->jump[c], 0, (size_t)part->mesh->nodes * sizeof(vec));
        for (const direct_points *d = part->direct; d; d = d->next) {
            const sampling *s = &d->sampling;
            for (const patch *p = s->patch; p < s->patch + s->patches; p++)
                for (int q = 0; q < p->rule->points; q++) {
                    const double length =
                        p->rule->weight[q] *
                        tensor_determinant(sampling_jacobian(s, p, q, AT_PRESENT));
                    const vec density = vec_scale(1 / length, load[d->first + p->first + q]);
                    const vec n = sampling_normal(s, p, q, AT_PRESENT);
                    j->values[p->first + q] =
                        vec_scale(vec_dot(density, n) * n.at[c] - density.at[c], n);
                    j->values[p->first + q].at[2] = c == 0 ? vec_dot(density, n) : 0;
                }
            sampling_integrate(s, j->values, j->jump[c]);
        }
        mass_solve(&part->mass[part->coupling.lumps_velocity], j->jump[c]);
    }
}

void jumps_spread(const fem_part *part, const vec *load, vec *force)
{
    const jump_conditions *j = part->jumps;
    find_jumps(part, load);
    memset(force, 0, (size_t)jumps_points(j) * sizeof(vec));
    for (const crossing *c = j->crossing; c < j->crossing + j->crossings; c++, force += 2)
        for (int a = 0; a < min_int(cell_types[c->cell->kind].nodes, MOST_NODES); a++) {
            const double share = c->factor * c->shape[a];
            force[0].at[c->component] -=
                share * j->jump[c->component][c->cell->node[a]].at[c->axis];
            if (c->component == c->axis)
                force[1].at[c->axis] += share * j->jump[0][c->cell->node[a]].at[2];
        }
}

const vec *jumps_slip(const fem_part *part, const vec *load)
{
    const jump_conditions *j = part->jumps;
    find_jumps(part, load);
    for (int c = 0; c < 2; c++) {
        sampling_evaluate(&part->interpolation, j->jump[c], j->values);
        for (int q = 0; q < part->interpolation.points; q++)
            j->slip[q].at[c] = vec_dot(j->reach[c][q], j->values[q]);
    }
    return j->slip;
}
