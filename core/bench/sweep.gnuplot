# Draws the CSV of `primeap-bench --sweep`:
#   gnuplot -c core/bench/sweep.gnuplot sweep.csv > docs/performance.svg

set terminal svg size 760,400 font "sans-serif,13" background "white"
set datafile separator ","
set logscale x 2
set logscale y
set xrange [14:4700]
set yrange [0.8:60]
set ytics (1, 2, 3, 5, 10, 20, 30, 50) format "%g×"
unset mytics
set xlabel "Bits of q"
set ylabel "Speed against the fastest peer"
set grid
set key above
set bars small

ratio(kernel) = strcol(5) eq kernel ? column(6) : NaN
set datafile missing NaN
plot ARG1 using 2:(ratio("ifma")):7 with yerrorlines pt 7 ps 0.5 lw 1.5 lc "#0072b2" title "AVX-512 IFMA", \
     ARG1 using 2:(ratio("avx2")):7 with yerrorlines pt 5 ps 0.5 lw 1.5 lc "#d55e00" title "AVX2", \
     ARG1 using 2:(ratio("portable")):7 with yerrorlines pt 9 ps 0.6 lw 1.5 lc "#009e73" title "portable", \
     1 dashtype 2 lc "black" title "the peer"
