/* Problems for tests and benchmarks. A failure to build or solve one aborts. */
#ifndef SUPPORT_SHAPES_H
#define SUPPORT_SHAPES_H

#include "base/random.h"
#include "sheet/sheet.h"
#include "spectrum/spectrum.h"

/* Aborts with the message unless the status is IBSTAB_OK. */
void must(ibstab_status status, const ibstab_error *error);
#define MUST(call)                                                                                 \
    do {                                                                                           \
        ibstab_error failure = {0};                                                                \
        ibstab_error *error = &failure;                                                            \
        must(call, error);                                                                         \
    } while (0)

/* The paper's wall or membrane in the unit cube, at shift 0. */
sheet shape_sheet(int dim, int cells, int points_per_cell, sheet_term term, double stiffness);
problem shape_flat(const sheet *s);

/* An ellipse of springs in the periodic unit square. */
problem shape_band(int cells, int points);

/* An ellipsoid of targets, `radius` cells long, amid a periodic unit cube that may be cropped. */
problem shape_ellipsoid(int cells, int points, double radius);

/* Shells of targets in an unbounded staggered grid of unit cells, 600 apart along each axis. */
problem shape_spheres(int points, double radius, int count);

/* A stretched random walk with springs, beams, damped targets and masses, on a random small grid.
 */
problem shape_random(random_stream *stream);

vec random_vec(random_stream *stream, int dim);
int random_below(random_stream *stream, int limit);

spectrum_limit predict_limit(const problem *p, double tolerance);

#endif
