#ifndef FIRTREE_BENCH_PEAK_H
#define FIRTREE_BENCH_PEAK_H

/* Multiply-adds a nanosecond from registers alone, at a kernel level; 0 where it is not known how.
 */
double measure_peak(const char *level);

#endif
