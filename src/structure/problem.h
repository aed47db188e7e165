/* A structure in a fluid: all that the predictor and the solver need to know. */
#ifndef STRUCTURE_PROBLEM_H
#define STRUCTURE_PROBLEM_H

#include "base/scheme.h"
#include "grid/grid.h"
#include "structure/structure.h"

/* How the nodes of a mesh reach the fluid. Their loads become forces at other points, which the
   kernels spread, and the velocities at those points become the nodes'. */
typedef struct {
    int points;
    const vec *position;
    const unsigned char *kernel; /* each point's ibstab_kernel, or NULL if all have the grid's */
    void (*to_points)(void *context, const vec *load, vec *force);
    void (*to_nodes)(void *context, const vec *at_points, vec *at_nodes);
    /* Sets the velocity with which a load makes the nodes slip; NULL if they do not. */
    void (*slip)(void *context, const vec *load, vec *velocity);
    bool is_symmetric; /* to_nodes is the transpose of to_points, and nothing slips */
    void *context;
} mesh_coupling;

typedef struct {
    grid grid;
    /* If set, any box around the structure may stand in for the domain, whose cells are then 0
       along an axis with neither a period nor sides. */
    bool may_crop;
    double density, viscosity;
    double linear_drag; /* λ, for a force −λu on the fluid that is as implicit as the viscosity */
    time_scheme scheme;
    structure structure;
    const mesh_coupling *mesh; /* NULL if the kernels are centred on the points themselves */
    /* A field B, for the force −B·uⁿ on the fluid; or NULL. The problem does not own it. */
    const double *drag;
} problem;

static inline bool problem_has_slip_or_drag(const problem *p)
{
    return p->drag || structure_slips(&p->structure);
}

/* True if the viscosity enters the critical step through the scheme. */
static inline bool problem_limit_has_viscosity(const problem *p)
{
    return scheme_viscous_excess(&p->scheme) != 0 && (p->viscosity > 0 || p->linear_drag > 0);
}

/* The limit of explicit viscosity alone; infinite if the scheme has none. */
double problem_viscous_limit(const problem *p);

/* Products of a few scales within these bounds stay within the range of a double. */
static inline bool is_workable(double scale)
{
    return scale >= 1e-30 && scale <= 1e30;
}

/* Call once the mesh width is known. Ends closer than this share of it count as one point. */
static inline void problem_set_coincidence(problem *p)
{
    p->structure.coincident = 1e-6 * p->grid.width[0];
}

/* Fails unless the scales are workable, every point is within reach and every force finite. */
ibstab_status problem_check(const problem *p, ibstab_error *error);

/* About how much memory the structure takes with its forces, its kernels and `vectors` more
   vectors for each node. */
double problem_structure_bytes(double nodes, double elements, int vectors);

#endif
