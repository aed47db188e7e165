load "style.gnuplot"
set title "A rippled membrane's critical step, N = 64, P = 2"
set xlabel "amplitude"
set ylabel "dt"
set format y "%.2e"
set offsets 0, 0, graph 0.1, graph 0.1
set key bottom left reverse Left
plot "ripple.csv" using "amplitude":"dt_measured" with linespoints title "measured, full scheme", \
     "" using "amplitude":"dt_predicted" with lines title "predicted for the flat membrane"
