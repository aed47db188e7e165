ibstab(3)

# NAME

ibstab - the largest stable time step of an immersed boundary simulation, from C

# SYNOPSIS

\#include <ibstab/ibstab.h>

Build with the flags from *pkg-config --cflags --libs ibstab*. The headers also
serve C++.

# DESCRIPTION

The library never prints or exits. A parameter is an input unless it is marked
(out), and arrays are copied. A call that fails changes nothing.

Every function that returns a status takes _error_ (out) last, which may be NULL.
Each fails with IBSTAB_INVALID if another pointer is NULL where this page does not
allow that, or a value is outside the range given here; and with IBSTAB_NO_MEMORY
if an allocation fails. Any other way to fail is named with the function.

# STRUCTURES

Points are numbered from 0, and a point's _dim_ coordinates are consecutive.
Forces are nodal, so multiply them by any weight ds that your code applies.

```
ibstab_status ibstab_structure_create(int dim, int points,
    const double *positions, double mesh_width, double density,
    ibstab_structure **created, ibstab_error *error);
void ibstab_structure_destroy(ibstab_structure *handle);
```

_dim_, _points_, _positions_
	2 or 3; from 1 to 20000000; and _dim_ finite values for each point.

_mesh_width_, _density_
	Of the fluid, each from 1e-30 to 1e30. It starts unbounded, with the ib4
	kernel and a collocated node at the origin.

_created_ (out), _handle_
	The new handle, or NULL after a failure. Destroying NULL does nothing.

```
ibstab_status ibstab_structure_set_scheme(ibstab_structure *handle,
    ibstab_kernel kernel, ibstab_grid layout, ibstab_error *error);
ibstab_status ibstab_structure_set_mesh(ibstab_structure *handle,
    const double *widths, const double *origin, const int *periods,
    ibstab_error *error);
```

_kernel_, _layout_
	IBSTAB_KERNEL_IB3 to IB6, IB4_W8, CUBIC, COSINE or BSPLINE2 to BSPLINE6; and
	IBSTAB_COLLOCATED or IBSTAB_STAGGERED. The COMPOSITE kernels need the latter.

_widths_, _origin_, _periods_
	A value for each axis, or NULL to keep them: the mesh widths; where a node
	lies; and the cells in a period, from 2 to 1e9, or 0 for an unbounded axis. A
	large grid is cropped around the structure, with an error below 0.1 %.

Periods apply to the fluid alone. Elements use plain differences of positions, so
give a structure that crosses a period *unwrapped*, with its points beyond the box.
A fibre that closes through the period needs a callback.

```
ibstab_status ibstab_structure_set_time_stepping(
    ibstab_structure *handle, double predictor, double new_velocity,
    double implicit_viscosity, double viscosity, ibstab_error *error);
```

_predictor_, _new_velocity_, _implicit_viscosity_
	Three weights from 0 to 1. The force is taken at X + _predictor_ dt U. The
	other two are the new velocity's shares in moving the points and in the viscous
	term. All start as 1/2, the midpoint scheme. Peskin's first-order scheme has 0,
	1 and 1.

_viscosity_
	The dynamic viscosity, which is not negative. The critical step depends on it
	unless _implicit_viscosity_ is 1/2.

## Elements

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

_count_, _points_
	How many to add, up to 1e8 in all; and their points: two for each spring,
	three for each beam, and otherwise one.

_stiffness_, _rest_length_, _damping_, _mass_
	One for each, finite and not negative. A mass is positive. NULL rest lengths
	and dampings are 0.

A spring has the tension k(length - rest length); within 1e-6 cells its ends
coincide, and it has the stiffness k in every direction. A beam has the energy
k/2 |X0 - 2 X1 + X2 - C|², in which C has no effect on the limit. A target pulls
with k(X⁰ - X) - damping U. An anchored point neither moves nor pushes. A mass is
tied to its point by a spring, and does not touch the fluid. It is taken to move
by leapfrog, as in IB2d; IBAMR's rule needs a shorter step.

```
ibstab_status ibstab_structure_set_stiffness(ibstab_structure *handle,
    int first, int count, const double *stiffness, ibstab_error *error);
ibstab_status ibstab_structure_set_rest_lengths(ibstab_structure *handle,
    int first, int count, const double *rest_length, ibstab_error *error);
ibstab_status ibstab_structure_count_elements(ibstab_structure *handle,
    int *count, ibstab_error *error);
```

_first_, _count_
	The elements that get the new values. Springs, beams, targets and masses are
	numbered together from 0, as they were added. Only springs have rest lengths.

_count_ (out)
	How many elements there are.

## Your own force

```
typedef int ibstab_force_function(void *context,
    const double *positions, double *forces);
typedef int ibstab_product_function(void *context,
    const double *positions, const double *direction, double *product);

ibstab_status ibstab_structure_set_force(ibstab_structure *handle,
    ibstab_force_function *force, void *context, ibstab_error *error);
ibstab_status ibstab_structure_set_jacobian(ibstab_structure *handle,
    ibstab_product_function *jacobian, void *context, ibstab_error *error);
ibstab_status ibstab_structure_set_damping(ibstab_structure *handle,
    ibstab_product_function *damping, void *context, ibstab_error *error);
```

_force_, _jacobian_
	Give F(X), or the product (dF/dX) _direction_. Either replaces the other, and
	NULL removes it. It adds to the elements' force.

_damping_
	Gives (dF/dU) _direction_, which is -c _direction_ for a plain drag; or NULL.

_context_
	Passed on as it is; it may be NULL.

_positions_, _direction_, _forces_ (out), _product_ (out)
	Laid out alike. The outputs start as zero.

A callback runs on the thread that asked, and returns 0, or anything else to fail.
It must return: no longjmp, and no C++ exception. The force is differenced
centrally. The step balances round-off against truncation, and is changed if two
steps disagree, as for a force in single precision. A product then takes two calls.

Where the force has a kink, as a slack cable or a contact has, the step is one that
is safe on the stiffer side, and the error estimate says how much shorter than
necessary it may be.

## Asking

```
ibstab_status ibstab_structure_move(ibstab_structure *handle,
    const double *positions, ibstab_error *error);
ibstab_status ibstab_structure_solve(ibstab_structure *handle,
    double *dt, double *relative_error, ibstab_error *error);
ibstab_status ibstab_structure_critical_step(ibstab_structure *handle,
    double *dt, ibstab_error *error);
```

_positions_
	The new ones, all finite.

_dt_ (out), _relative_error_ (out)
	The critical step, and an estimate of its error, which may be NULL. It holds
	for the present positions, and does not guarantee a stable run.

Solving fails with IBSTAB_NO_LIMIT if nothing pulls the structure back; with
IBSTAB_NOT_CONVERGED if the search gives up, or the force is not smooth; with
IBSTAB_CALLBACK_FAILED; with IBSTAB_BUSY; and with IBSTAB_INVALID if a force
overflows, a point is over 1e9 cells from the origin, or the box cannot fit in
the memory of the machine, the process or any control group above it. The third
function is the same, but gives IBSTAB_INVALID for IBSTAB_NO_LIMIT.

After a move or a change of values, the search starts from the last mode. By
default it still waits for a rival, and agrees with a fresh handle to 0.2 %.

```
ibstab_status ibstab_structure_set_tolerance(ibstab_structure *handle,
    double tolerance, ibstab_error *error);
ibstab_status ibstab_structure_set_threads(ibstab_structure *handle,
    int threads, ibstab_error *error);
```

_tolerance_
	The relative residual to reach, from 1e-12 to 0.1, or 0 for the default. From
	1e-3 up it buys speed: until a point has moved half a cell, an answer only
	refines the last mode, and can be several per cent too long if another has
	overtaken it. The error estimate allows for that.

_threads_
	From 1, the default, to 256; 0 for all cores.

```
ibstab_status ibstab_structure_explain(ibstab_structure *handle,
    double *residual, int *point, double *mode, ibstab_error *error);
```

_residual_ (out), _point_ (out), _mode_ (out)
	About the latest answer: its residual, the point that limits it, and the mode
	that grows first, laid out like the positions. Any may be NULL.

It fails with IBSTAB_INVALID if anything has changed since that answer. Finding
the point calls the callbacks, which may fail.

```
ibstab_status ibstab_structure_doubts(ibstab_structure *handle,
    int *doubts, ibstab_error *error);
```

_doubts_ (out)
	The reasons why a step below the latest answer may fail all the same, as the
	sum of these bits.

IBSTAB_DOUBT_NEGATIVE
	The forces push some shape away from rest, so the structure can buckle.

IBSTAB_DOUBT_COMPLEX
	The forces are not symmetric, and a pair of modes grows.

IBSTAB_DOUBT_KINK
	The force has a kink at these positions.

IBSTAB_DOUBT_START
	The force comes late, since _predictor_ + _new_velocity_ is below 1.

This call may search again. It fails as the last one does, and as solving does.

# DECKS

```
ibstab_status ibstab_deck_create(const char *path,
    ibstab_deck **created, ibstab_error *error);
void ibstab_deck_destroy(ibstab_deck *handle);
ibstab_status ibstab_deck_set_number(ibstab_deck *handle,
    const char *option, double number, ibstab_error *error);
ibstab_status ibstab_deck_set_text(ibstab_deck *handle,
    const char *option, const char *text, ibstab_error *error);
ibstab_status ibstab_deck_judge(ibstab_deck *handle, ibstab_error *error);
const char *ibstab_deck_column(int index);
ibstab_status ibstab_deck_get(const ibstab_deck *handle,
    const char *column, double *number, const char **text,
    ibstab_error *error);
```

_path_
	An input file, its folder, or a .vertex file.

_option_
	As in *ibstab-predict*(1), with its ranges. The numbers are dt, safety,
	speed, tolerance, mesh_width, rho, mu, weight, index_base, frame, predictor,
	new_velocity, implicit_viscosity, and scale_spring and the like. The texts are
	positions, kernel, grid, half_step, scheme, periods and parts.

_index_, _column_
	Columns count from 0, and the name after the last is NULL. Besides the
	program's, advice has the doubts in words and warnings the reader's remarks,
	one on each line. The column actions is a list in JSON.

_number_ (out), _text_ (out)
	The column's value in one, and NaN or NULL in the other, or in both if it does
	not apply. Either may be NULL. A text lasts until the next report.

Judging reads the files, on one thread and in any locale, and runs none of their
code. It fails with IBSTAB_INVALID for a deck that is broken or not covered, and
otherwise as solving does. There is then no report to get. A Silo frame goes to
libsilo and an Exodus mesh to libnetcdf. Either can crash on a damaged file, and
only the programs guard against that.

# SHEETS

A flat periodic sheet in a periodic cube has an exact limit that costs far less.

```
ibstab_status ibstab_sheet_create(int dim, int cells,
    int points_per_cell, double length, double density,
    ibstab_sheet **created, ibstab_error *error);
void ibstab_sheet_destroy(ibstab_sheet *handle);
ibstab_status ibstab_sheet_set_scheme(ibstab_sheet *handle,
    ibstab_kernel kernel, ibstab_grid layout, ibstab_error *error);
ibstab_status ibstab_sheet_set_time_stepping(ibstab_sheet *handle,
    double predictor, double new_velocity, double implicit_viscosity,
    double viscosity, ibstab_error *error);
ibstab_status ibstab_sheet_set_force(ibstab_sheet *handle,
    double tether, double tension, double bending, double damping,
    ibstab_error *error);
ibstab_status ibstab_sheet_set_shift(ibstab_sheet *handle,
    const double *shift, ibstab_error *error);
ibstab_status ibstab_sheet_critical_step(const ibstab_sheet *handle,
    double *dt, ibstab_error *error);
```

_dim_, _cells_, _points_per_cell_
	2 or 3; from the kernel's width to 65536 along each axis; and from 1 to 256.

_length_, _density_
	The cube's side and the fluid's density, both positive.

_predictor_, _new_velocity_, _implicit_viscosity_, _viscosity_
	As for a structure.

_tether_, _tension_, _bending_, _damping_
	Not negative, in the force per unit area -(tether - tension Δ + bending Δ²)
	(X - X⁰) - damping U.

_shift_
	_dim_ offsets in mesh widths, the normal last. NULL, the default, stands for
	the least stable.

_dt_ (out)
	The critical step. That call fails with IBSTAB_INVALID if there is no force
	or the step is beyond a double, and with IBSTAB_NOT_CONVERGED.

# INSIDE A HOST

```
void ibstab_fftw_lock(void);
void ibstab_fftw_unlock(void);
```

Threads may use separate handles. The library changes none of FFTW's global
settings, and may be unloaded with dlclose. In a child of fork it uses one thread.

- If you make or destroy FFTW plans while another thread is in ibstab, hold this
  lock meanwhile, or have called fftw_make_planner_thread_safe, and its fftwf twin,
  yourself. Our plans take whatever number of threads you have set for FFTW.
- Call fftw_cleanup only while no ibstab_structure exists and no call is running.
- ARPACK is not re-entrant, so searches on several threads take turns. Do not ask
  from inside an ARPACK iteration of your own, or while one runs on any thread.
- A callback that calls ibstab gets an answer or IBSTAB_BUSY: always for its own
  handle, and for another if both need ARPACK. Another thread gets IBSTAB_BUSY too,
  once it has waited five seconds for one callback that ARPACK called.

# RETURN VALUE

IBSTAB_OK, which is 0, or one of the codes above. On failure, _error_ receives the
_status_ and a one-line _message_ that names the cause.

```
const char *ibstab_status_text(ibstab_status status);
const char *ibstab_version(void);
```

A few words for a status, and the version as major.minor.patch.

# EXAMPLES

share/ibstab/examples/band.c builds an elastic band, moves it, and asks again.
stiffening.py, beside it, uses the Python package.

# SEE ALSO

*ibstab-predict*(1), *ibstab-solve*(1)
