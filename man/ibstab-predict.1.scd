ibstab-predict(1)

# NAME

ibstab-predict - calculate the largest stable time step of an immersed boundary simulation

# SYNOPSIS

*ibstab-predict* _command_ [_option_]...

*ibstab-predict* _path_... [_option_]...

# COMMANDS

_command_ *--help* lists a command's options, defaults and columns.

*deck* _path_...
	The critical step of an IB2d or IBAMR input file, of the folder that holds
	it, or of a bare .vertex file, and what sets it. Each path gives a row, and
	a bad one does not stop the others. The word *deck* may be left out, unless
	the first path is also the name of a command.

*target*, *membrane*
	The same for a flat periodic wall of target points, or an elastic membrane.
	With *--dt* and no *-K*, the largest K for that step.

*kernel*, *phi*, *a*, *b*, *C target*, *C membrane*
	The functions of Hua and Peskin's analysis: the kernel at distance *-r*, its
	Fourier coefficient at *-q*, the alias sums at *-m* and *--xi*, and C at
	every wavenumber.

*table ratio*, *table wavenumbers*
	The paper's R(N), and its maxima of C with the printed values beside ours.

# OPTIONS

A number may be a fraction (1/32), a list (16,32,64) or a range (4:128, 0:0.25:2,
16:x2:256), and a kernel or a grid may be a list. There is a row for each
combination, and the option that is typed first varies slowest.

## The step

*--dt* _step_
	The step that you intend. A deck has its own.

*--check*
	Exit with 1 if that step is unstable.

*--strict*
	As *--check*, and if a deck's verdict is doubtful too.

*--safety* _factor_
	The suggested step is this share of the least limit or estimate. The default
	is 0.8.

## The fluid

For a deck, these replace its own values.

*--rho* _density_
	The default is 1.

*--mu* _viscosity_
	The dynamic viscosity. A scheme whose limit depends on it needs it, unless a
	deck gives it. Without it, the estimates assume no viscosity.

*--kernel* _name_
	ib4 (the default), ib3, ib5, ib6, ib4w8, cubic, cosine, or bspline2 to
	bspline6. On the staggered grid also composite21, 23, 32, 34, 43, 45, 54, 56
	and 65, but not for the paper's functions or *--band-limited*.

*--grid* _name_
	collocated (the default) or staggered.

## The time stepping

*--scheme* midpoint|first-order
	Sets the next three to 1/2, 1/2 and 1/2, or to 0, 1 and 1. The default is a
	deck's own scheme, or else the midpoint one, which is the paper's.

*--predictor* _a_
	The force is taken at the positions X + _a_ dt U.

*--new-velocity* _b_
	The points move with this share of the new velocity, and the rest of the old.

*--implicit-viscosity* _theta_
	The new velocity's share in the viscous term. Each of these three is from 0
	to 1, and overrides *--scheme*.

## Decks

*--positions* _file_...
	Judge the deck at the points in each legacy ASCII VTK frame, Silo frame, PETSc
	text dump or .vertex file. A .visit file stands for all its frames.

*--mode* _file_
	Draw the shape that grows first and the place that limits, as .png or .svg,
	with gnuplot. Or write it, as .vtk or as .csv with the columns x, y, z, dx,
	dy, dz. The file is written whole or left as it was.

*--mesh-width* _h_
	Required for a bare .vertex file. For a deck, another mesh with the same
	points.

*--periods* _n_[,_n_[,_n_]]
	A bare file's periodic box, in cells; 0 leaves an axis unbounded.

*--parts* _file_
	Read a finite-element deck's IBStab block from this file.

*--frame* _n_
	The frame of a finite-element deck's Exodus files, counted from 1.

*--weight* _ds_
	Multiplies a bare file's forces and masses.

*--scale* _kind_=_factor_
	Multiplies the stiffness of every spring, damped_spring, target, beam,
	torsional_beam or mass; of the finite-element terms shear, bulk, body or
	surface; or of a bare file's matrix. It may be repeated, and the factor may
	be a list.

*--speed* _U_
	The fastest flow that you expect, which adds the advective limit.

*--half-step* taken|skipped
	What your IB2d does at the start, in place of what ibstab finds out.

*--tolerance* _error_
	The step will not be too long by more than this share of it, which is from
	1e-6 to 0.1. Without it, the aim is 1e-3 above two million cells, above
	200000 points and for bodies far apart, and otherwise far less. The report
	prints only the digits that hold.

*--index-base* 0|1
	An IB2d deck's first index: 0 for Python, 1 for MATLAB. It is detected
	otherwise.

*--threads* _count_
	The most threads to use. The default is all cores.

## Sheets

*-N* _cells_, *-P* _points_, *-L* _length_, *--dim* 2|3
	Cells along each axis, points per mesh width (1), the side of the box (1)
	and its dimension (3).

*-K* _stiffness_, *--tether* _stiffness_, *--bending* _rigidity_, *--damping* _drag_
	The force per unit area is -(tether - tension Δ + bending Δ²)(X - X⁰) -
	damping U. K adds to the tether for *target*, and is the tension for
	*membrane*.

*--shift* _e1_,_e2_[,_e3_]
	The sheet's offset in mesh widths, the normal last. Without it, a critical
	step holds for every shift, and *a*, *b* and *C* take 0.

*--band-limited*
	Use the paper's approximation, which can overstate the step. It is for the
	midpoint scheme alone.

## Output

*--verbose*
	Add the method and the assumptions to the report.

*--format* text|csv|json
	*deck*, *target* and *membrane* default to a report for a person, and the
	rest to CSV.

*--columns* _a_,_b_,... and *--no-header*
	Print only these columns, and leave out the header. Either selects CSV.

# OUTPUT

Each row repeats its inputs. Numbers read back exactly, and have a decimal point
in any locale. A value that does not apply is empty in CSV and null in JSON.
Control characters in names are escaped, and in CSV a ' goes before text that a
spreadsheet would take for a formula. Warnings go to standard error.

*dt_critical*, *dt_suggested*, *stable*, *dt_ratio*
	The limit, the step to use, and how the intended step compares with the limit.

*verdict*, *doubts*
	The verdict is stable, doubtful or unstable, and there is a word for each
	doubt. *stable* is 0 exactly when the verdict is unstable.

*actions*
	The things to do: a list of objects in JSON, and their texts in CSV.
	docs/reference/report.md in the source describes them, and the doubts.

*dt_elastic*, *limited_by*
	The limit of the forces and their damping alone; and which of forces, slip,
	drag, diffusion and viscosity matters most to dt_critical.

*dt_start*, *dt_masses*, *dt_advection*
	The estimates for a force that is late, for IBAMR's masses, and for *speed*.

*speed*, *cell_reynolds*, *speed_max*
	The fastest known speed, its cell Reynolds number, and the speed at which
	IBAMR would cut the intended step.

*remedy_element*, *remedy_factor*, *remedy_lines*, *dt_next*, *next_limited_by*
	For an unstable step: the kind to soften, or none; the factor; the file:line
	of the outliers, if only they need it; and the limit without those elements.
	They are calculated only if they are shown.

*time*, *dt_error*
	A frame's time, and the estimated relative error of dt_critical.

*K_max*, *xi1*, *xi2*, *C_max*, *limiting_term*
	For a sheet: the largest K at the intended step, the wavenumber that goes
	unstable first, the paper's C there if it defines one, and the term that
	matters most.

*stiffness_scale_max*
	The factor on all stiffnesses at which the intended step is critical; 0 if
	damping alone is unstable there.

*limiting_part*, *penalty_scale_max*
	For finite elements: the IBStab block that sets the limit; and, for a stable
	deck, the factor by which its tethers could be stiffer.

*first_step_cells*
	How far the initial forces throw a point in the intended step, or else in
	the suggested one. Above 0.5 it is a doubt.

*limiting_element*, *limiting_file*, *limiting_line*, *share_spring* and the like
	The kind of element that holds most of the growing mode's energy, the one of
	that kind that holds the most, and each kind's share.

*limiting_vertex*, *vertex_file*, *limiting_x*, *limiting_y*, *limiting_z*, *level*
	That element's point that moves the most, numbered as the deck numbers it.

*residual*, *imaginary_ratio*, *crop_error*
	The eigenpair's relative residual, the eigenvalue's imaginary over its real
	part, and the estimated relative error of the step from cropping the grid.

*format*, *left_out*
	ib2d, ibamr or bare; and a word for each thing that the deck switches on and
	the number ignores.

# LIMITS

N is from the kernel's width to 65536, and at most 2048 for *C*. P is at most
256. A sweep has at most 1000000 combinations. docs/reference/files.md in the
source has the limits on decks.

# ENVIRONMENT

*NO_COLOR*
	If it is set, the verdict is not coloured on a terminal.

# EXIT STATUS

0 done, 1 *--check* or *--strict* found fault with the step, 2 bad usage or input, 3 any other
failure. With several paths, the highest. A closed pipe ends the program quietly.

# EXAMPLES

The examples are installed in share/ibstab.

```
ibstab-predict examples/ib2d-flag --mode mode.vtk
ibstab-predict examples/ibamr-sphere --speed 20 --verbose
ibstab-predict deck examples/ibamr-sphere/sphere.vertex --mesh-width 0.02,0.01
ibstab-predict deck examples/ib2d-flag --scale spring=0.25:0.25:1 --speed 20
ibstab-predict target -N 32 --dt 2e-3
ibstab-predict membrane -N 32 -K 100 --scheme first-order --mu 0.01,0.1,1
ibstab-predict membrane -N 16:x2:256 -P 2 -K 100 --columns N,dt_critical
```

# SEE ALSO

*ibstab-solve*(1), *ibstab*(3)
