ibstab-solve(1)

# NAME

ibstab-solve - measure the largest stable time step of the immersed boundary method

# SYNOPSIS

*ibstab-solve* _command_ [_option_]...

# COMMANDS

_command_ *--help* lists a command's options, defaults and columns.

*rehearse deck* _path_...
	Runs an IB2d deck to its end, and finds a step that finishes with a margin;
	or with *--dt*, tries that one. docs/reference/rehearsal.md in the source
	has the method.

*bisect target*, *bisect membrane*, *bisect deck* _path_...
	Finds a stable and an unstable step by simulating alone, narrows the
	bracket, and sets its middle beside the prediction. If there is no bracket,
	it prints no number and exits with 3.

*run target*, *run membrane*, *run deck* _path_...
	One run's kinetic energy, and its velocity's norm over the initial one. The
	history ends with its last step. A run that blows up stops, and says when.

*table target-h*, *table target-p*, *table norms*, *table poiseuille*, *table membrane-h*, *table membrane-noise*, *table membrane-shape*, *table ripple*, *table channels*
	The experiments of Hua and Peskin's section 3. Options replace their
	settings. Several take many minutes.

An IBAMR deck or a bare file is simulated in a periodic box around the
structure, and on one level: the least stable for *bisect*, and the finest for
*run*. IBAMR's masses follow its own rule in *run*. That grows at any step, so
*bisect* gives them IB2d's. Finite elements are not simulated.

# OPTIONS

These are as in *ibstab-predict*(1), as are lists and ranges: *-N*, *-P*, *-K*,
*-L*, *--rho*, *--dim*, *--kernel*, *--grid*, *--tether*, *--bending*,
*--damping*, *--shift*, *--positions*, *--mesh-width*, *--index-base*, *--weight*,
*--scale*, *--periods*, *--dt*, *--scheme*, *--predictor*, *--new-velocity*,
*--implicit-viscosity*, *--threads*, *--verbose*, *--format*, *--columns* and *--no-header*. Without a shift,
*bisect* takes the least stable one and *run* takes 0.

*--physics* _name_
	linear (the default) is the analysed scheme. navier-stokes adds advection.
	With full, the kernels also follow the points, and forces are not linearised.
	A scheme other than the midpoint one needs linear, and a stiffness matrix
	cannot use full. A scheme with a late force can be run, but not bisected.

*--mu* _viscosity_
	A deck's own, or 0.01.

*--noise* _deviation_, *--seed* _seed_
	The random initial velocity: 1 if linear, and otherwise 0.001. The same seed
	gives the same answer, with any number of threads.

*--force* _f1_,_f2_[,_f3_]
	A uniform body force per unit volume.

*--amplitude* _A_
	Ripples a sheet by A(sin 2π(3x + 4y)/L + cos 2πy/L). The prediction stays
	that of the flat sheet.

*--aspect* _ratio_
	The mesh width across a sheet, over that along it.

*--tolerance* _width_, *--trials* _count_
	The relative width of the final bracket (1e-5), and the number of
	consecutive seeds to average (1).

*--steps* _count_, *--every* _count_
	The steps in a run (100), and between its rows (1).

*--check*
	Exit with 1 if a run blows up, or a rehearsal finds no step.

*--run-code*, *--interpreter* _program_
	Run the deck's own routines, with all your rights, in a scratch copy of its
	folder; by python3 or octave, or by that program. MATLAB is untested.

*--half-step* taken|skipped
	What IB2d does at the start. Without it, *rehearse* follows your IB2d, and
	*run* takes the half step. For *run*, this option or *--run-code* selects the
	full physics with IB2d's own advection.

*--ib2d-advection* old|new
	The form of IB2d's advection, from before or after February 2024. Without it,
	*rehearse* follows your IB2d.

*--history* _file_
	The rehearsal's limits against time: a picture if the name ends in .png or
	.svg, and otherwise CSV with the columns time, dt, dt_critical, dt_advection,
	courant, target_lag_cells and limited_by.

*--vtk* _prefix_
	With each row, write _prefix_-points._step_.vtk and
	_prefix_-velocity._step_.vtk for ParaView.

*--end-time* _time_
	The length of a run in *rehearse*, *table poiseuille* and *table channels*.

*--safety* _factor_
	The rehearsal's margin against its limits (0.8). In *table channels*, K is
	chosen so that *--dt* is this much of the critical step.

*--courant* _number_
	In *table channels*, shorten the step below *--dt* whenever the Courant number
	would exceed this. K stays the one that is stable at *--dt*.

*--vorticity* _file_, *--vorticity-every* _cells_
	In *table channels*, write the final vorticity as CSV, and keep only one node
	in so many along each axis (1).

# THE REHEARSAL'S COLUMNS

They describe the run at *dt*: the suggested step, your own, or the last tried.

*dt_suggested*, *finished*, *failed_at*, *steps*, *runs*
	That step if it finished with the margin; whether it finished; the time at
	which it blew up; its steps; and the runs in the search.

*dt_critical_min*, *time_of_min*, *limited_by*
	The lowest critical step and its time; and what limits the step: forces,
	slip, drag, diffusion, code, advection or start.

*courant_max*, *target_lag_cells*
	The largest dt(|u|/hx + |v|/hy), and the farthest that a target or a mass
	was from its point.

*fault*
	jump, wrap or unresolved, if every step fails at the same time.

*dt_deck*, *ib2d_advection*
	The deck's own step, and the advection that was simulated.

*doubts*, *actions*
	A word for each thing that the step depends on, such as print_dump, globals,
	at_rest, step_count and accuracy; and what to do, as in *ibstab-predict*(1).

# LIMITS

A grid that cannot fit in memory is refused beforehand, with the size that it
would need. A sheet may have 20000000 points, and a rehearsed run 1e9 steps.

# EXIT STATUS

0 done, 1 *--check* failed, 2 bad usage or input, 3 any other failure.
Ctrl-C leaves every finished row whole, and a rehearsal reports how far it got.

# EXAMPLES

```
ibstab-solve rehearse deck examples/ib2d-pulse --run-code --history limits.csv
ibstab-solve bisect membrane -N 16 -K 100 --mu 0.001,0.1
ibstab-solve bisect deck examples/ib2d-band --tolerance 1e-4
ibstab-solve run deck examples/ib2d-band --physics full --every 50 --vtk band
ibstab-solve table poiseuille -N 16
```

# SEE ALSO

*ibstab-predict*(1), *ibstab*(3)
