/* Quadrature points on a mesh: Q, which samples a nodal field there, and their weights W in the
   reference configuration. */
#ifndef FEM_SAMPLING_H
#define FEM_SAMPLING_H

#include "fem/mesh.h"
#include "fem/rule.h"

enum { SAMPLING_MAX_POINTS = 200000000 };

typedef struct {
    rule_family family;
    int per_axis;      /* points; or 0 for IBAMR's adaptive rule, which aims at the next figure */
    double per_length; /* points, along the longest edge at the present positions */
    bool on_free_sides;
    const bool *blocks; /* which of the mesh's blocks to cover; NULL for all */
} sampling_plan;

/* The points of one cell, or of one of its sides. */
typedef struct {
    const mesh_cell *cell;
    const rule *rule;
    int first;
} patch;

typedef struct {
    const fem_mesh *mesh;
    patch *patch;
    int patches, points;
    double *weight;
} sampling;

/* Refuses if `bytes_per_point`, which the caller will need, cannot fit in memory. Its arrays come
   from the memory of `rules`. */
ibstab_status sampling_make(sampling *s, const fem_mesh *m, rule_set *rules, sampling_plan plan,
                            double bytes_per_point, ibstab_error *error);

/* values = Q·nodal */
void sampling_evaluate(const sampling *s, const vec *nodal, vec *values);

/* nodal += QᵀW·values */
void sampling_integrate(const sampling *s, const vec *values, vec *nodal);

/* At a patch's point q. */
static inline tensor sampling_jacobian(const sampling *s, const patch *p, int q,
                                       configuration which)
{
    return mesh_jacobian(s->mesh, p->cell, p->rule->gradient + q * p->rule->nodes, which);
}

/* The unit normal there, of a curve, a surface or a volume's side. */
vec sampling_normal(const sampling *s, const patch *p, int q, configuration which);

#endif
