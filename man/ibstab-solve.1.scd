ibstab-solve(1)

# NAME

ibstab-solve - measure the largest stable time step of the immersed boundary method

# SYNOPSIS

*ibstab-solve* _command_ [_option_]...

# COMMANDS

_command_ *--help* lists a command's options, defaults and columns.

*bisect target*, *bisect membrane*, *bisect deck* _path_...
	Finds a stable and an unstable step by simulating alone, narrows the
	bracket, and sets its middle beside the prediction. If there is no bracket,
	it prints no number and exits with 3.

*run target*, *run membrane*, *run deck* _path_...
	One run's kinetic energy, and its velocity's norm over the initial one. The
	history ends with its last step. A run that blows up stops, and says when.

*table target-h*, *table target-p*, *table norms*, *table poiseuille*, *table membrane-h*, *table membrane-noise*, *table ripple*, *table channels*
	The experiments of Hua and Peskin's section 3. Options replace their
	settings. Several take many minutes.

An IBAMR deck or a bare file is simulated in a periodic box around the
structure, and on one level: the least stable for *bisect*, and the finest for
*run*.

# OPTIONS

These are as in *ibstab-predict*(1), as are lists and ranges: *-N*, *-P*, *-K*,
*-L*, *--rho*, *--dim*, *--kernel*, *--grid*, *--tether*, *--bending*,
*--damping*, *--shift*, *--positions*, *--mesh-width*, *--index-base*, *--dt*,
*--threads*, *--format*, *--columns* and *--no-header*. Without a shift,
*bisect* takes the least stable one and *run* takes 0.

*--physics* _name_
	linear (the default) is the analysed scheme. navier-stokes adds advection.
	With full, the kernels also follow the points, and forces are not linearised.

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
	Exit with 1 if a run blows up.

*--vtk* _prefix_
	With each row, write _prefix_-points._step_.vtk and
	_prefix_-velocity._step_.vtk for ParaView.

*--end-time* _time_
	The length of a run in *table poiseuille* and *table channels*.

*--safety* _factor_, *--vorticity* _file_
	For *table channels*: K is chosen so that the step is this much of the
	critical one (0.8); and a CSV file for the final vorticity.

# LIMITS

A grid that cannot fit in memory is refused beforehand, with the size that it
would need. A sheet may have 20000000 points.

# EXIT STATUS

0 done, 1 *--check* saw a run blow up, 2 bad usage or input, 3 any other failure.
Ctrl-C leaves every finished row whole.

# EXAMPLES

```
ibstab-solve bisect membrane -N 16 -K 100 --mu 0.001,0.1
ibstab-solve bisect deck examples/ib2d-band --tolerance 1e-4
ibstab-solve run deck examples/ib2d-band --physics full --every 50 --vtk band
ibstab-solve table poiseuille -N 16
```

# SEE ALSO

*ibstab-predict*(1), *ibstab*(3)
