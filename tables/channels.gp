load "style.gnuplot"
set title "The flow's likeness to itself at an earlier time"
set xlabel "t"
set ylabel "C(t)"
set key below
set autoscale xfix
plot "channels.csv" using "time":"C_wide" with lines title "width 1.3", \
     "" using "time":"C_narrow" with lines title "width 0.7"
