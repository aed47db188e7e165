/* One implicit solve for viscosity and incompressibility:

       û′ = Π[(1 − explicit·k² − explicit drag)·û + gain·f̂] / (1 + implicit·k² + implicit drag),

   where −k² is the symbol of the standard Laplacian. Π projects with centred differences on the
   collocated grid and one-cell differences on the staggered one; it is the identity where the
   gradient's symbol vanishes. A spectrum û is scaled so that u = Σ û·e^{ik·x}. */
#ifndef GRID_STOKES_H
#define GRID_STOKES_H

#include "grid/advection_2d.h"
#include "grid/fourier.h"

typedef struct stokes stokes;

typedef struct {
    /* f is the sum of these three, each of which may be absent. */
    const double *force;    /* a field, of which only the `forced` slabs are read */
    const double *advected; /* a velocity field u, which adds −density·N(u) */
    vec uniform_force;
    advection_form advection; /* only stream.h has IB2d's forms */
    const double *start;      /* uⁿ, which those need */
    const bool *forced;       /* NULL for all */
    double density;
    double gain, explicit_viscosity, implicit_viscosity;
    double explicit_drag, implicit_drag;
    const double complex *before; /* û, or NULL for a fluid at rest */
    double complex *after;        /* receives û′, unless NULL; may be `before` */
    double *velocity;             /* receives u′; may be any of the fields above */
    const bool *wanted;           /* its slabs to write; NULL for all */
} stokes_problem;

ibstab_status stokes_create(const grid *g, int threads, stokes **created, ibstab_error *error);
void stokes_destroy(stokes *s);
void stokes_solve(stokes *s, const stokes_problem *problem);

/* One slab of `force`; NULL if it is zero. */
static inline const double *stokes_force(const grid *g, const stokes_problem *stage, int component,
                                         int slab)
{
    const bool forced = stage->force && (!stage->forced || stage->forced[slab]);
    return forced ? stage->force + grid_slab_offset(g, component, slab) : NULL;
}

/* One slab of f without its uniform part, which may be built in `scratch`; NULL if it is zero. */
const double *stokes_source(const grid *g, const stokes_problem *problem, int component, int slab,
                            double *scratch);

/* The complex numbers in a spectrum. */
static inline size_t stokes_spectrum_size(const grid *g)
{
    return fourier_modes(g) * (size_t)g->dim * (size_t)grid_slabs(g);
}

/* The means over the cells of |u|² and of −u·Δu. */
typedef struct {
    double square, gradient_square;
} stokes_means;
stokes_means stokes_measure(const stokes *s, const double complex *spectrum);

#endif
