load "style.gnuplot"
set terminal pngcairo size 1000,330
set title "examples/ib2d-flag: the mode that grows first stretches and squeezes the flag"
set size ratio -1
set xrange [0.38:1.12]
set yrange [0.38:0.62]
unset grid
set key top right
# The motion is along the flag, so it is drawn across it.
plot "flag-mode.csv" using "x":"y":(0):(0.07 * column("dx")) with vectors nohead linetype 2 title "displacement along x", \
     "" using "x":"y" linetype 1 pointsize 0.4 title "points"
