load "style.gnuplot"
set title "The critical step against the mesh width"
set xlabel "h"
set ylabel "dt"
set logscale xy
set xrange [1./72:1./7]
set xtics ("1/64" 1./64, "1/32" 1./32, "1/16" 1./16, "1/8" 1./8)
set yrange [5e-4:3e-2]
set key top left reverse Left
plot "step-target.csv" using (1/column("N")):"dt_critical" with lines linetype 1 title "wall, K = 8e4: predicted", \
     "target-h.csv" using "h":(where("physics", "linear", "dt_measured")) linetype 1 title "measured, Stokes", \
     "" using "h":(where("physics", "navier-stokes", "dt_measured")) linetype 1 pointtype 6 pointsize 2 title "measured, Navier–Stokes", \
     "step-membrane.csv" using (1/column("N")):"dt_critical" with lines linetype 2 title "membrane, K = 100: predicted", \
     "membrane-h.csv" using "h":"dt_measured" linetype 2 pointsize 2 title "measured, Navier–Stokes"
