load "style.gnuplot"
set title "The kernels"
set xlabel "r, in mesh widths"
set ylabel "φ(r)"
plot for [name in "ib4 ib3 ib6 bspline4"] "kernel.csv" using "r":(where("kernel", name, "phi")) with lines title name
