/* The spans of working time in which one machine does not work. Every question takes logarithmic
 * time, however many spans there are. */
#pragma once

#include "fp-time.h"

typedef struct {
  int count;
  FpSpan *spans;  /* sorted and apart */
  FpTime *before; /* the length of the spans before each, and last of them all */
} FpTimeOff;

/* From an array of FpSpan, which may overlap and is sorted on the way. NULL if it is empty. */
FpTimeOff *fp_time_off_new(GArray *spans);
void fp_time_off_free(FpTimeOff *off);

/* When @work begun at @from ends, pausing for the time off. @off may be NULL here and below. */
FpTime fp_time_off_advance(const FpTimeOff *off, FpTime from, FpTime work);

/* The latest time at which @work can begin and be done by @end. */
FpTime fp_time_off_retreat(const FpTimeOff *off, FpTime end, FpTime work);

/* The first time from @start on at which the machine works, and goes on to do so for @length. */
FpTime fp_time_off_clear(const FpTimeOff *off, FpTime start, FpTime length);

/* How much time off lies between @from and @to. */
FpTime fp_time_off_within(const FpTimeOff *off, FpTime from, FpTime to);

/* The rest of that time. */
static inline FpTime fp_time_off_uptime(const FpTimeOff *off, FpTime from, FpTime to) {
  return to - from - fp_time_off_within(off, from, to);
}

/* Whether a span ends exactly at @time. */
gboolean fp_time_off_ends_at(const FpTimeOff *off, FpTime time);
