load "style.gnuplot"
set title "C for a membrane, N = 32, P = 2"
set xlabel "ξ1"
set ylabel "ξ2"
set size square
set autoscale fix
unset grid
set palette defined (0 "#ffffff", 1 "#56b4e9", 2 "#08306b")
plot "c-map.csv" using "xi1":"xi2":"C" with image notitle
