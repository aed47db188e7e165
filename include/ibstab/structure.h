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

/* The time stepping, as three weights from 0 to 1. The force is taken at X + predictor dt U; the
   new velocity has the share new_velocity in moving the points, and the share implicit_viscosity in
   the viscous term. All start as 1/2, for which the viscosity does not matter. */
IBSTAB_API ibstab_status ibstab_structure_set_time_stepping(ibstab_structure *handle,
                                                            double predictor, double new_velocity,
                                                            double implicit_viscosity,
                                                            double viscosity, ibstab_error *error);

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

/* Elements are numbered from 0, in the order in which springs, beams, targets and masses were
   added. These replace the values of `count` of them from `first` on, and keep the last mode. */
IBSTAB_API ibstab_status ibstab_structure_set_stiffness(ibstab_structure *handle, int first,
                                                        int count, const double *stiffness,
                                                        ibstab_error *error);
IBSTAB_API ibstab_status ibstab_structure_set_rest_lengths(ibstab_structure *handle, int first,
                                                           int count, const double *rest_length,
                                                           ibstab_error *error);

/* Callbacks for a force of your own, which adds to the elements'. Arrays are laid out like the
   positions, and the last starts as zero. Return 0, or anything else to fail. */
typedef int ibstab_force_function(void *context, const double *positions, double *forces);
typedef int ibstab_product_function(void *context, const double *positions, const double *direction,
                                    double *product);

/* Give the nodal forces F(X), which are then differenced, or else the product (dF/dX) direction.
   Either replaces the other, and NULL removes it. */
IBSTAB_API ibstab_status ibstab_structure_set_force(ibstab_structure *handle,
                                                    ibstab_force_function *force, void *context,
                                                    ibstab_error *error);
IBSTAB_API ibstab_status ibstab_structure_set_jacobian(ibstab_structure *handle,
                                                       ibstab_product_function *jacobian,
                                                       void *context, ibstab_error *error);

/* The product (dF/dU) direction, which is -damping * direction for a plain drag; or NULL. */
IBSTAB_API ibstab_status ibstab_structure_set_damping(ibstab_structure *handle,
                                                      ibstab_product_function *damping,
                                                      void *context, ibstab_error *error);

IBSTAB_API ibstab_status ibstab_structure_move(ibstab_structure *handle, const double *positions,
                                               ibstab_error *error);

/* The critical step, and an estimate of its relative error unless that pointer is NULL. The search
   starts from the last mode. */
IBSTAB_API ibstab_status ibstab_structure_solve(ibstab_structure *handle, double *dt,
                                                double *relative_error, ibstab_error *error);

/* The same without the estimate, and with IBSTAB_INVALID in place of IBSTAB_NO_LIMIT. */
IBSTAB_API ibstab_status ibstab_structure_critical_step(ibstab_structure *handle, double *dt,
                                                        ibstab_error *error);

/* About the latest answer: its residual, the point that limits it, and the mode that grows first,
   laid out like the positions. Any of the three may be NULL. */
IBSTAB_API ibstab_status ibstab_structure_explain(ibstab_structure *handle, double *residual,
                                                  int *point, double *mode, ibstab_error *error);

/* The ibstab_doubt bits that apply to the latest answer. This may search again. */
IBSTAB_API ibstab_status ibstab_structure_doubts(ibstab_structure *handle, int *doubts,
                                                 ibstab_error *error);

/* How many elements have been added. */
IBSTAB_API ibstab_status ibstab_structure_count_elements(ibstab_structure *handle, int *count,
                                                         ibstab_error *error);

#ifdef __cplusplus
}
#endif

#endif
