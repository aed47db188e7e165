# What every figure shares. Each script writes a PNG to standard output.
set terminal pngcairo size 800,500 font ",11" noenhanced
set datafile separator comma
set datafile columnheaders
set grid linecolor rgb "#dddddd" linetype 1
set linetype 1 linecolor rgb "#0072b2" linewidth 2 pointtype 7
set linetype 2 linecolor rgb "#d55e00" linewidth 2 pointtype 6
set linetype 3 linecolor rgb "#009e73" linewidth 2 pointtype 5
set linetype 4 linecolor rgb "#cc79a7" linewidth 2 pointtype 4

# The column y in the rows whose column `key` reads `name`.
where(key, name, y) = strcol(key) eq name ? column(y) : NaN
