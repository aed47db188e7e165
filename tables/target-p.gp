load "style.gnuplot"
set title "A wall's critical step does not depend on P"
set xlabel "P"
set ylabel "measured / predicted − 1"
set xrange [0.5:10.5]
set yrange [-1e-5:1e-5]
plot for [name in "linear navier-stokes"] "target-p.csv" \
     using "P":(where("physics", name, "dt_measured") / column("dt_predicted") - 1) pointsize (name eq "linear" ? 1 : 2) title name
