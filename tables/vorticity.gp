load "style.gnuplot"
set terminal pngcairo size 1000,400
set title "Vorticity in the two channels at t = 100"
set size ratio -1
set autoscale fix
unset grid
set cbrange [-250:250]
set palette defined (-1 "#08519c", 0 "#ffffff", 1 "#b30000")
plot "vorticity.csv" using "x":"y":"vorticity" with image notitle, \
     for [middle in "0.35 1.65"] 0.3 * sin(x) + middle linecolor "black" linewidth 1 notitle
