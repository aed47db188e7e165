/* Points and fields, as files for ParaView and gnuplot. */
#ifndef CLI_PICTURES_H
#define CLI_PICTURES_H

#include "grid/grid.h"

typedef struct {
    int count;
    const vec *position;
    const vec *displacement; /* added to the positions, or NULL */
    const char *name;        /* of the vector at each point */
    const vec *vector;
} point_picture;

ibstab_status picture_points_vtk(const char *path, const point_picture *points,
                                 ibstab_error *error);

/* Columns x, y, z, dx, dy, dz. */
ibstab_status picture_points_csv(const char *path, const point_picture *points,
                                 ibstab_error *error);

/* A staggered field is averaged to the cell centres. */
ibstab_status picture_velocity_vtk(const char *path, const grid *g, const double *field,
                                   ibstab_error *error);

#endif
