/* The one way in which work is sorted by time. */
#pragma once

#include "fp-time.h"

/* By start and then by end, so that work of no length comes before the work that starts with it. */
static inline int fp_start_order(FpSpan a, FpSpan b) {
  if (a.from != b.from)
    return fp_time_compare(a.from, b.from);
  return fp_time_compare(a.to, b.to);
}
