load "style.gnuplot"
set title "The kernel's transform for N = 16"
set xlabel "q"
set ylabel "Φ(q)"
set xrange [-32:32]
set xtics 8
plot "phi.csv" using "q":"Phi" with lines notitle, \
     "" using "q":(abs(column("q")) == 8 ? column("Phi") : NaN) linetype 2 pointsize 2 title "q = ±N/2"
