#include "structure/slip.h"

enum { STENCIL = 5 };

/* Twelve times the weights of the first derivative at each of five equally spaced points. */
static const double DERIVATIVE[STENCIL][STENCIL] = {
    {-25, 48, -36, 16, -3}, {-3, -10, 18, -6, 1},  {1, -8, 0, 8, -1},
    {-1, 6, -18, 10, 3},    {3, -16, 36, -48, 25},
};

/* Python counts a row before the first from the end of the table. */
vec slip_tangent(const structure *s, int row, const vec *x)
{
    const int place = s->porous.row[row].stencil + STENCIL / 2;
    vec tangent = {{0}};
    for (int k = 0; k < STENCIL; k++) {
        const int other = s->porous.row[wrap_index(row - place + k, s->porous.count)].point;
        tangent = vec_step(tangent, DERIVATIVE[place][k] / (12 * s->weight), x[other]);
    }
    return tangent;
}

void slip_add_porous(const structure *s, const forces *f, const vec *x, double factor, vec *sum)
{
    for (int i = 0; i < s->porous.count; i++) {
        const slipping_point *row = &s->porous.row[i];
        const vec tangent = slip_tangent(s, i, x);
        const double stretch = vec_length(tangent);
        const vec n = {{tangent.at[1] / stretch, -tangent.at[0] / stretch}};
        const vec force = forces_unweighted(f, row->point);
        const vec normal_part =
            s->ib2d.python ? (vec){{force.at[0] * square(n.at[0]), force.at[1] * square(n.at[1])}}
                           : vec_scale(vec_dot(force, n), n);
        sum[row->point] =
            vec_step(sum[row->point], factor * row->coefficient / stretch, normal_part);
    }
}

void slip_add_poroelastic(const structure *s, const forces *f, double viscosity, double factor,
                          vec *sum)
{
    const unsigned kinds = 1U << ELEMENT_SPRING | (s->ib2d.python ? 0 : 1U << ELEMENT_BEAM);
    for (int i = 0; i < s->poroelastic.count; i++) {
        const slipping_point *row = &s->poroelastic.row[i];
        sum[row->point] = vec_step(sum[row->point], factor / (viscosity * row->coefficient),
                                   forces_unweighted_of(f, row->point, kinds));
    }
}
