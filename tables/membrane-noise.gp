load "style.gnuplot"
set title "A membrane's critical step against the initial noise"
set xlabel "deviation of the initial velocity"
set ylabel "measured / predicted"
set logscale x
set xrange [0.025:3.6]
set key top left reverse Left
plot for [name in "navier-stokes full"] "membrane-noise.csv" \
     using "noise":(where("physics", name, "dt_measured") / column("dt_predicted")) with linespoints title name
