load "style.gnuplot"
set title "The share of the kernel that is band-limited"
set xlabel "N"
set ylabel "R(N)"
plot "ratio.csv" using "N":"R" with linespoints pointsize 0.6 notitle
