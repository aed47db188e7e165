/* A finite-element body as a structure: its nodes are points, and each term of its force is an
   element. With C = QᵀW·J, the load L and the mass matrices M_f and M_u, its mobility is

       M = M_u⁻¹·C·Π·Cᵀ·M_f⁻¹/(ρ·cell volume).

   This is all that other folders see of it, besides the mesh. */
#ifndef FEM_BODY_H
#define FEM_BODY_H

#include "fem/material.h"
#include "fem/sampling.h"
#include "structure/problem.h"

/* One direction of the coupling. */
typedef struct {
    rule_family family;
    int per_axis;         /* points; 0 for the adaptive rule */
    double point_density; /* of that rule, in points for each mesh width */
    ibstab_kernel kernel;
} fem_transfer;

typedef struct {
    fem_transfer interpolation, spreading;
    bool lumps_force, lumps_velocity;
    bool splits_forces;     /* a volume's traction is spread straight from its free sides */
    bool uses_jumps;        /* a curve's force becomes jumps in the pressure and the shear stress */
    bool corrects_velocity; /* and its velocity is corrected for them */
} fem_coupling;

/* One term of the force, on some blocks of a part. */
typedef struct {
    element element;    /* its kind, place, stiffness and damping */
    const char *name;   /* of the part or the region */
    const bool *blocks; /* NULL for all */
    material_kind material;
    double pressure; /* the rest pressure over the shear modulus */
    int order;       /* of its quadrature; 0 for twice the cells' order, and one */
    bool is_normal;  /* a surface's damping acts along its normal alone */
} fem_term;

typedef struct fem_body fem_body;

/* The problem has its grid and its fluid, and an empty structure. It must stay where it is, and so
   must the meshes. Everything else lives in `memory`. NULL if that has run out. */
fem_body *fem_create(problem *p, pool *memory);

/* A part's terms are added before the next part is. */
ibstab_status fem_add_part(fem_body *body, const fem_mesh *m, const fem_coupling *coupling,
                           ibstab_error *error);
ibstab_status fem_add_term(fem_body *body, const fem_term *term, ibstab_error *error);

/* Gives the problem its coupling, and its grid the widest of the kernels. */
ibstab_status fem_finish(fem_body *body, ibstab_error *error);

/* While `on`, every part takes M_u for M_f too. The context is the body. */
void fem_match_mass_matrices(void *context, bool on);

#endif
