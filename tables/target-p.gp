load "style.gnuplot"
set title "A wall's critical step does not depend on P"
set xlabel "P"
set ylabel "the bracket / the prediction − 1"
set xrange [0.5:10.5]
set yrange [-1e-5:1e-5]
excess(x) = x / column("dt_predicted") - 1
plot for [name in "linear navier-stokes"] "target-p.csv" \
     using (column("P") + (name eq "linear" ? -0.1 : 0.1)):(excess(where("physics", name, "dt_measured"))): \
           (excess(column("dt_stable"))):(excess(column("dt_unstable"))) with yerrorbars title name
