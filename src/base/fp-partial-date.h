/* Dates that leave something out: "14:00", "Fri", "30.03", "30-Mar 14:00" and "week 13". */
#pragma once

#include "fp-parse.h"

typedef struct {
  FpTime near; /* a civil time that supplies what is left out */
  FpDateOrder order;
  gboolean is_end; /* a week then means its Sunday, and else its Monday */
} FpDateHints;

/* On the day of the hint. */
gboolean fp_parse_clock_near(const char *text, const FpDateHints *hints, FpMoment *moment);
/* A day and a month, or a weekday, with or without a time. "1.5" is a number, but "1.05" a date. */
gboolean fp_parse_day_near(const char *text, const FpDateHints *hints, FpMoment *moment);
/* An ISO week: "W13", "KW 13/2026", "2026-W13". With @may_be_bare also "13" and "13/2026". */
gboolean fp_parse_week_near(const char *text, const FpDateHints *hints, gboolean may_be_bare,
                            FpMoment *moment);
