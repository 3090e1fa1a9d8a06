# Draws the CSV of `primeap-bench --sweep`: for each kernel and size of q, a band
# from the slowest shape to the fastest, and a line through the slowest.
#   gnuplot -c core/bench/sweep.gnuplot sweep.csv > docs/performance.svg

set terminal svg size 760,400 font "sans-serif,13" background "white"
set logscale x 2
set logscale y
set xrange [14:1800]
set yrange [0.3:30]
set ytics (0.5, 1, 2, 3, 5, 10, 20) format "%g×"
unset mytics
set xlabel "Bits of q"
set ylabel "Speed against the fastest peer"
set grid
set key above

# Bits of q, and the least and the greatest ratio there.
spread(kernel) = "< awk -F, '$6 == \"" . kernel . "\" { \
  if (!($3 in low) || $7 < low[$3]) low[$3] = $7; \
  if ($7 > high[$3]) high[$3] = $7 } \
  END { for (q in low) print q, low[q], high[q] }' " . ARG1 . " | sort -n"
kernels = "ifma avx512 avx2 portable"
colours = "#0072b2 #cc79a7 #d55e00 #009e73"
plot for [i = 1:4] spread(word(kernels, i)) using 1:2:3 with filledcurves \
       fill transparent solid 0.2 lc rgb word(colours, i) notitle, \
     for [i = 1:4] spread(word(kernels, i)) using 1:2 with linespoints \
       pt 7 ps 0.4 lw 1.5 lc rgb word(colours, i) title word(kernels, i), \
     1 dashtype 2 lc "black" title "the peer"
