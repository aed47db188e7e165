load "style.gnuplot"
set terminal pngcairo size 1100,450 font ",11" noenhanced
set palette defined (-1 "#08519c", 0 "#f0f0f0", 1 "#b30000")
set zrange [-0.02:0.02]
set cbrange [-0.02:0.02]
set ztics 0.01
set xtics 0.5
set ytics 0.5
set xlabel "x₁"
set ylabel "x₂"
set xyplane 0
set view 55, 325, 1.05
unset colorbox
set pm3d depthorder
set dgrid3d 64, 64 box 0.004, 0.004
set multiplot layout 1, 2 title "The height of the rippled membrane, N = 64, P = 2"
do for [later = 0:1] {
    set title later ? "t = 0.0159" : "t = 0"
    splot "membrane.csv" every ::(4096 * later)::(4096 * later + 4095) \
          using "theta1":"theta2":"height" with pm3d notitle
}
unset multiplot
