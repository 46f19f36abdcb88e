/* Clocks and memory for the benchmarks. */
#pragma once

#include <glib.h>
#include <stdio.h>
#include <sys/resource.h>

static inline double now_ms(void) {
  return (double)g_get_monotonic_time() / 1000;
}

static inline double peak_megabytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return (double)usage.ru_maxrss / 1024;
}

static inline void report(const char *what, double value, const char *unit) {
  printf("%-64s %9.2f %s\n", what, value, unit);
  fflush(stdout);
}
