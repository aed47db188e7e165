/* Any structure of points and elements. See ibstab(3).

   Arrays are copied. Points are numbered from 0, and a point's `dim` coordinates are consecutive.
   Stiffnesses give nodal forces, with no weight ds. A call that fails changes nothing. */
#ifndef IBSTAB_STRUCTURE_H
#define IBSTAB_STRUCTURE_H

#include <ibstab/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ibstab_structure ibstab_structure;

/* It starts in an unbounded fluid, with the ib4 kernel and a collocated node at the origin. */
IBSTAB_API ibstab_status ibstab_structure_create(int dim, int points, const double *positions,
                                                 double mesh_width, double density,
                                                 ibstab_structure **created, ibstab_error *error);
IBSTAB_API void ibstab_structure_destroy(ibstab_structure *handle);

IBSTAB_API ibstab_status ibstab_structure_set_scheme(ibstab_structure *handle, ibstab_kernel kernel,
                                                     ibstab_grid layout, ibstab_error *error);

/* `dim` values each, or NULL to keep them. `periods` counts cells; 0 leaves an axis unbounded. */
IBSTAB_API ibstab_status ibstab_structure_set_mesh(ibstab_structure *handle, const double *widths,
                                                   const double *origin, const int *periods,
                                                   ibstab_error *error);

/* The residual to reach, from 1e-12 to 0.1; 0 restores the default. */
IBSTAB_API ibstab_status ibstab_structure_set_tolerance(ibstab_structure *handle, double tolerance,
                                                        ibstab_error *error);

/* From 1, the default, to 256; 0 for all cores. */
IBSTAB_API ibstab_status ibstab_structure_set_threads(ibstab_structure *handle, int threads,
                                                      ibstab_error *error);

/* Two ends each. The tension is stiffness * (length - rest_length); NULL rest lengths are 0. */
IBSTAB_API ibstab_status ibstab_structure_add_springs(ibstab_structure *handle, int count,
                                                      const int *points, const double *stiffness,
                                                      const double *rest_length,
                                                      ibstab_error *error);

/* Three points each, with the energy stiffness/2 * |X0 - 2 X1 + X2 - C|^2. C has no effect. */
IBSTAB_API ibstab_status ibstab_structure_add_beams(ibstab_structure *handle, int count,
                                                    const int *points, const double *stiffness,
                                                    ibstab_error *error);

/* F = stiffness * (target - X) - damping * U; NULL dampings are 0. */
IBSTAB_API ibstab_status ibstab_structure_add_targets(ibstab_structure *handle, int count,
                                                      const int *points, const double *stiffness,
                                                      const double *damping, ibstab_error *error);

/* A spring of that stiffness ties each point to a mass that does not touch the fluid. */
IBSTAB_API ibstab_status ibstab_structure_add_masses(ibstab_structure *handle, int count,
                                                     const int *points, const double *stiffness,
                                                     const double *mass, ibstab_error *error);

/* These points neither move nor push. */
IBSTAB_API ibstab_status ibstab_structure_add_anchors(ibstab_structure *handle, int count,
                                                      const int *points, ibstab_error *error);

IBSTAB_API ibstab_status ibstab_structure_move(ibstab_structure *handle, const double *positions,
                                               ibstab_error *error);

/* Starts from the last mode, if nothing but the positions has changed. */
IBSTAB_API ibstab_status ibstab_structure_critical_step(ibstab_structure *handle, double *dt,
                                                        ibstab_error *error);

/* About the latest answer: its residual, the point that limits it, and the mode that grows first,
   laid out like the positions. Any of the three may be NULL. */
IBSTAB_API ibstab_status ibstab_structure_explain(ibstab_structure *handle, double *residual,
                                                  int *point, double *mode, ibstab_error *error);

#ifdef __cplusplus
}
#endif

#endif
