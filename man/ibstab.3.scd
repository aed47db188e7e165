ibstab(3)

# NAME

ibstab - the largest stable time step of an immersed boundary simulation, from C

# SYNOPSIS

\#include <ibstab/ibstab.h>

Build with the flags from *pkg-config --cflags --libs ibstab*. The headers also
serve C++.

# DESCRIPTION

The library never prints or exits. Threads may use separate handles, though
their eigenvalue searches take turns, since ARPACK is not re-entrant; for the
same reason, do not call ARPACK yourself meanwhile. Arrays are copied. A call
that fails changes nothing. Handles may be NULL only when destroyed.

# STRUCTURES

Points are numbered from 0, and a point's _dim_ coordinates are consecutive.
Stiffnesses give nodal forces, so multiply them by any weight ds that your code
applies.

```
ibstab_status ibstab_structure_create(int dim, int points,
    const double *positions, double mesh_width, double density,
    ibstab_structure **created, ibstab_error *error);
void ibstab_structure_destroy(ibstab_structure *handle);
```

_dim_ is 2 or 3, and there are at most 20000000 points. The mesh width and the
density are from 1e-30 to 1e30. The fluid starts unbounded, with the ib4 kernel
and a collocated node at the origin.

```
ibstab_status ibstab_structure_set_scheme(ibstab_structure *handle,
    ibstab_kernel kernel, ibstab_grid layout, ibstab_error *error);
ibstab_status ibstab_structure_set_mesh(ibstab_structure *handle,
    const double *widths, const double *origin, const int *periods,
    ibstab_error *error);
```

The kernels are IBSTAB_KERNEL_IB4, IB3, IB6, COSINE and BSPLINE2 to BSPLINE6. The
layout is IBSTAB_COLLOCATED or IBSTAB_STAGGERED. Each array has a value for each
axis, or is NULL to keep them. A period counts cells, and 0 leaves the axis
unbounded. A large grid is cropped around the structure, with an error below 0.1 %.

```
ibstab_status ibstab_structure_add_springs(ibstab_structure *handle,
    int count, const int *points, const double *stiffness,
    const double *rest_length, ibstab_error *error);
ibstab_status ibstab_structure_add_beams(ibstab_structure *handle,
    int count, const int *points, const double *stiffness,
    ibstab_error *error);
ibstab_status ibstab_structure_add_targets(ibstab_structure *handle,
    int count, const int *points, const double *stiffness,
    const double *damping, ibstab_error *error);
ibstab_status ibstab_structure_add_masses(ibstab_structure *handle,
    int count, const int *points, const double *stiffness,
    const double *mass, ibstab_error *error);
ibstab_status ibstab_structure_add_anchors(ibstab_structure *handle,
    int count, const int *points, ibstab_error *error);
```

A spring takes two entries of _points_, and has the tension k(length - rest
length). A beam takes three, and has the energy k/2 |X0 - 2 X1 + X2 - C|², in
which C has no effect on the limit. A target pulls with k(X⁰ - X) - damping U. A
mass is tied to its point by a spring, and does not touch the fluid. An anchored
point neither moves nor pushes. NULL rest lengths and dampings are 0.

```
ibstab_status ibstab_structure_move(ibstab_structure *handle,
    const double *positions, ibstab_error *error);
ibstab_status ibstab_structure_critical_step(ibstab_structure *handle,
    double *dt, ibstab_error *error);
```

The limit holds for the present positions, and does not guarantee a stable run.

After a move, the search starts from the last mode. While no point is half a cell
from where it was at the last thorough search, the answer is quick: it only
refines that mode, and can be a few tenths of a per cent too long if another has
just overtaken it. Keep a margin, or set a tolerance.

```
ibstab_status ibstab_structure_set_tolerance(ibstab_structure *handle,
    double tolerance, ibstab_error *error);
ibstab_status ibstab_structure_set_threads(ibstab_structure *handle,
    int threads, ibstab_error *error);
```

The tolerance is the relative residual to reach, from 1e-12 to 0.1. The default,
0, means 1e-5 for a thorough search and 1e-3 for a quick one. There is one thread
by default, and 0 means all cores.

```
ibstab_status ibstab_structure_explain(ibstab_structure *handle,
    double *residual, int *point, double *mode, ibstab_error *error);
```

About the latest answer: its residual, the point that limits it, and the mode
that grows first, laid out like the positions. Any of the three may be NULL.

# SHEETS

A flat periodic sheet in a periodic cube has an exact limit that costs far less.
The arguments are those of the commands *target* and *membrane* in
*ibstab-predict*(1). A NULL shift, the default, stands for the least stable one.

```
ibstab_status ibstab_sheet_create(int dim, int cells,
    int points_per_cell, double length, double density,
    ibstab_sheet **created, ibstab_error *error);
void ibstab_sheet_destroy(ibstab_sheet *handle);
ibstab_status ibstab_sheet_set_scheme(ibstab_sheet *handle,
    ibstab_kernel kernel, ibstab_grid layout, ibstab_error *error);
ibstab_status ibstab_sheet_set_force(ibstab_sheet *handle,
    double tether, double tension, double bending, double damping,
    ibstab_error *error);
ibstab_status ibstab_sheet_set_shift(ibstab_sheet *handle,
    const double *shift, ibstab_error *error);
ibstab_status ibstab_sheet_critical_step(const ibstab_sheet *handle,
    double *dt, ibstab_error *error);
```

# RETURN VALUE

IBSTAB_OK, which is 0; IBSTAB_INVALID for an argument that has no meaning or is
beyond a limit; IBSTAB_NO_MEMORY; or IBSTAB_NOT_CONVERGED, when there is no
answer. On failure, _error_, unless it is NULL, receives the _status_ and a
one-line _message_ that names the cause.

```
const char *ibstab_status_text(ibstab_status status);
const char *ibstab_version(void);
```

A few words for a status, and the version as major.minor.patch.

# EXAMPLES

share/ibstab/examples/band.c builds an elastic band, moves it, and asks again.

# SEE ALSO

*ibstab-predict*(1), *ibstab-solve*(1)
