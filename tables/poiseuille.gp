load "style.gnuplot"
set title "Poiseuille flow, refined with dt ∝ h and K ∝ 1/h"
set xlabel "N"
set ylabel "error"
set logscale x 2
set logscale y
set format y "%.0e"
set xrange [12:340]
set key center right
plot "poiseuille.csv" using "N":"u_l2" with linespoints title "velocity, L2", \
     "" using "N":"u_l2_paper" pointsize 2 title "as printed", \
     "" using "N":"d_max" with linespoints title "wall's displacement", \
     "" using "N":"d_paper" pointsize 2 title "as printed"
