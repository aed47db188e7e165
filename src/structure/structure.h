/* An immersed structure: points, and the elements that put forces on them.

   The nodes are the points, followed by one companion for each mass. A companion does not touch
   the fluid; a spring ties it to its point. */
#ifndef STRUCTURE_STRUCTURE_H
#define STRUCTURE_STRUCTURE_H

#include "base/error.h"
#include "base/vec.h"

enum { STRUCTURE_MAX_POINTS = 20000000, STRUCTURE_MAX_ELEMENTS = 100000000, ELEMENT_MAX_NODES = 5 };

/* The force of each is written out in laws.c. */
typedef enum {
    ELEMENT_SPRING,
    ELEMENT_DAMPED_SPRING,
    ELEMENT_TARGET,
    ELEMENT_BEAM,
    ELEMENT_TORSIONAL_BEAM,
    ELEMENT_MASS,
    ELEMENT_SHEAR, /* these five have no nodes of their own, but a force_term */
    ELEMENT_BULK,
    ELEMENT_BODY,
    ELEMENT_SURFACE,
    ELEMENT_MATRIX,
    ELEMENT_TENSION,
    ELEMENT_PLATE,
    ELEMENT_KINDS
} element_kind;

/* A force that is spread over many points: one term of a finite-element body, or a matrix. It is
   proportional to the stiffness and the damping of the element that stands for it. */
typedef struct {
    /* Adds −K·dx − D·v; v may be NULL. */
    void (*add_linear)(void *context, double stiffness, double damping, const vec *dx, const vec *v,
                       vec *force);
    /* Adds the force at the present positions; NULL if that is zero or unknown. */
    void (*add_load)(void *context, double stiffness, vec *force);
    void *context;
    const char *part; /* the name of what it acts on, or NULL */
    int first, count; /* the points that it acts on */
    bool is_symmetric, is_non_negative;
} force_term;

typedef struct {
    element_kind kind;
    int node[ELEMENT_MAX_NODES];
    int line;
    const char *file; /* where it was read, or NULL */
    double stiffness, damping;
    union {
        vec rest; /* the value at which a linear element has no force */
        struct {
            double rest_length, exponent;
        };
        double rest_area; /* a torsional beam's C */
        const force_term *term;
    };
} element;

static inline bool element_is_term(const element *e)
{
    return e->kind >= ELEMENT_SHEAR && e->kind <= ELEMENT_MATRIX;
}

/* Point `from` owns half of the segment that joins it to `to`. */
typedef struct {
    int from, to;
} weight_link;

/* A point that slips through the fluid, by one of the two laws in slip.h. */
typedef struct {
    int point;
    double coefficient; /* the permeability κ if porous, and the resistance c if poroelastic */
    int stencil; /* if porous: its place, −2…2, among the five rows that give its normal */
} slipping_point;

typedef struct {
    slipping_point *row;
    int count;
    size_t capacity;
} slip_table;

/* A linearised force on the points that is not made of elements. The function adds −K·dx − D·v,
   without the weight; v may be NULL. It reports a failure by adding a NaN. */
typedef struct {
    void (*add)(void *context, const vec *dx, const vec *v, vec *force);
    void *context;
    bool damped, symmetric;
    bool is_non_negative; /* K is known to be */
    bool is_foreign;      /* it runs code that may itself call the library */
    double noise;         /* the relative error of one product */
} outside_force;

/* Where IB2d departs from the plain method. They are in force if the box is not zero. */
typedef struct {
    vec box;
    double beam_reach[2]; /* beyond which a beam's first and last end wrap */
    bool python;          /* its Python version, not the MATLAB one */
} ib2d_conventions;

typedef struct {
    int dim;
    int points, nodes;
    vec *position;  /* of each node */
    double *mass;   /* of each node; 0 for a point */
    bool *anchored; /* of each node: it neither moves nor pushes */
    element *elements;
    int element_count;
    /* Every force is multiplied by `weight`, and so is every mass. If there are links, a point
       has the length that they give it instead. */
    double weight;
    weight_link *links;
    int link_count;
    double coincident; /* a spring no longer than this has no direction */
    vec period;  /* across which elements take the shortest way; 0 along an axis without one */
    vec gravity; /* acts on the companions */
    slip_table porous, poroelastic;
    outside_force outside; /* absent if it has no function */
    ib2d_conventions ib2d;
    struct {
        size_t position, mass, anchored, elements, links;
    } capacity;
} structure;

static inline structure structure_empty(int dim)
{
    return (structure){.dim = dim, .weight = 1};
}

static inline bool structure_follows_ib2d(const structure *s)
{
    return s->ib2d.box.at[0] > 0;
}

static inline bool structure_slips(const structure *s)
{
    return s->porous.count > 0 || s->poroelastic.count > 0;
}

void structure_release(structure *s);

/* All points come before the first mass. The caller has checked indices and values. */
ibstab_status structure_add_point(structure *s, vec position, ibstab_error *error);
ibstab_status structure_add_element(structure *s, element e, ibstab_error *error);
ibstab_status structure_add_link(structure *s, weight_link link, ibstab_error *error);
ibstab_status structure_add_slip(slip_table *table, slipping_point row, ibstab_error *error);

/* Adds a companion where the point e.node[0] is, and e as the spring between them. */
ibstab_status structure_add_mass(structure *s, element e, double mass, ibstab_error *error);

/* False if no element has any stiffness or damping, and there is no outside force. */
bool structure_has_force(const structure *s);

/* True if an element is a force_term, which is known only in its linearised form. */
bool structure_has_terms(const structure *s);

/* After the points have been moved, brings each companion to its point. */
void structure_settle_companions(structure *s);

/* Zeroes the entries of anchored nodes. */
void structure_hold_anchors(const structure *s, vec *values);

/* The corners of the smallest box around the points. */
void structure_bounds(const structure *s, vec *low, vec *high);

#endif
