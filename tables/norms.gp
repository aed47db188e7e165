load "style.gnuplot"
set title "The velocity's norm; the critical step is 0.0020412"
set xlabel "step"
set ylabel "norm / initial norm"
set logscale y
set yrange [0.02:1e4]
plot for [dt in "0.002041 0.002143 0.002541"] "norms.csv" using "step":(where("dt", dt, "norm_ratio")) with lines title "dt = ".dt
