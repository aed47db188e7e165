/* The force law of each kind of element, with its Jacobian. */
#ifndef STRUCTURE_LAWS_H
#define STRUCTURE_LAWS_H

#include "structure/structure.h"

/* The arrays x, dx and v cover all nodes; f has one entry for each node of the element.
   A kind that stands for a force_term has only a name. */
typedef struct {
    const char *name;
    int nodes;
    /* Sets f to the elastic force at the positions x. */
    void (*force)(const structure *s, const element *e, const vec *x, vec *f);
    /* Sets f to that force's derivative along dx. */
    void (*jacobian)(const structure *s, const element *e, const vec *x, const vec *dx, vec *f);
    /* Adds the damping force at the velocities v. NULL for a kind without damping. */
    void (*drag)(const element *e, const vec *v, vec *f);
} force_law;

extern const force_law force_laws[ELEMENT_KINDS];

typedef struct {
    bool damped;
    bool symmetric;     /* both K and D */
    bool non_negative;  /* every element's K is, as far as the element can tell */
    bool may_push;      /* a force of unknown sign is among them */
    double compression; /* the most that a spring pushes sideways, over its stiffness lengthwise */
    int wrapped;        /* an element that IB2d's wrap gives an unphysical force, or −1 */
} structure_traits;

/* What holds at the structure's present positions. */
structure_traits laws_traits(const structure *s);

/* Fails, naming the element, if a force or its Jacobian is not finite or not defined. */
ibstab_status laws_check(const structure *s, ibstab_error *error);

#endif
