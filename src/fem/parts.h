/* The inside of a body, for the files that implement body.h. */
#ifndef FEM_PARTS_H
#define FEM_PARTS_H

#include "fem/body.h"
#include "fem/mass.h"

/* Quadrature points whose forces reach the fluid without becoming a load on the nodes. They are
   points of the structure too, which follow the nodes. */
typedef struct direct_points {
    sampling sampling;
    int first;        /* among the structure's points */
    int first_kernel; /* among the coupling's */
    struct direct_points *next;
} direct_points;

typedef struct jump_conditions jump_conditions;

typedef struct fem_part {
    const fem_mesh *mesh;
    fem_coupling coupling;
    int first;           /* of its nodes among the structure's points */
    mass_matrix mass[2]; /* the consistent and the lumped one, where they are needed */
    sampling interpolation, spreading;
    int first_interpolating, first_spreading; /* among the coupling's points; equal if the same */
    direct_points *direct;
    jump_conditions *jumps; /* which take the place of `spreading` */
    vec *field;             /* scratch, for each node */
    struct fem_part *next;
} fem_part;

struct fem_body {
    problem *problem;
    rule_set rules; /* with the body's memory */
    fem_part *newest;
    bool matches_masses;
    mesh_coupling coupling;
};

sampling_plan fem_coupling_plan(const fem_body *body, const fem_transfer *transfer);

/* Adds such points to the newest part, and to the structure. */
ibstab_status fem_add_direct_points(fem_body *body, sampling_plan plan, const direct_points **added,
                                    ibstab_error *error);

/* The immersed interface method in 2D. A part's force then acts at points of its own, with the
   linear kernel. */
ibstab_status jumps_make(fem_body *body, fem_part *part, ibstab_error *error);
int jumps_points(const jump_conditions *j);
void jumps_place(const jump_conditions *j, vec *position);

/* From the structure's forces to those at the jumps' points. */
void jumps_spread(const fem_part *part, const vec *load, vec *force);

/* From the structure's forces to the slip at the part's points of interpolation. */
const vec *jumps_slip(const fem_part *part, const vec *load);

#endif
