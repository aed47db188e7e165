/* A sheet, built as an ordinary structure. */
#ifndef STRUCTURE_FLAT_H
#define STRUCTURE_FLAT_H

#include "sheet/sheet.h"
#include "structure/problem.h"

typedef struct {
    int cells_along;  /* N gives the paper's cube; fewer, a thin box with the same mesh */
    double aspect;    /* the mesh width across the sheet, over that along it */
    double amplitude; /* of the ripple sin 2π(3x + 4y)/L + cos 2πy/L; y is 0 in 2D */
} flat_shape;

/* The grid and the size of the structure, without allocating. */
grid flat_grid(const sheet *s, const flat_shape *shape);
ibstab_status flat_count(const sheet *s, const flat_shape *shape, double *points, double *elements,
                         ibstab_error *error);

/* The viscosity is left at 0. Release p->structure afterwards, whether or not this succeeds. */
ibstab_status flat_build(const sheet *s, const flat_shape *shape, problem *p, ibstab_error *error);

#endif
