/* When the line works, as the planner states it. fp-timeline.h turns this into clock times. */
#pragma once

#include "fp-time.h"

typedef struct {
  int weekday;  /* 0 is Monday */
  int from, to; /* minutes after midnight; a shift with to < from ends on the next day */
} FpShift;

typedef struct {
  FpMoment start;   /* FP_MOMENT_NONE: the plan counts elapsed time */
  char *zone;       /* NULL: the computer's own */
  GArray *shifts;   /* FpShift, sorted; none means round the clock */
  GArray *holidays; /* FpTime civil midnights, sorted: no shift starts on them */
} FpCalendar;

/* "Mon" to "Sun", then NULL. */
extern const char *const fp_weekday_ids[];

void fp_calendar_init(FpCalendar *calendar);
void fp_calendar_init_copy(FpCalendar *calendar, const FpCalendar *source);
void fp_calendar_clear(FpCalendar *calendar);

/* A new reference. */
GTimeZone *fp_calendar_get_zone(const FpCalendar *calendar);

/* The setters take what a planner types. Empty text unsets the start or the zone. */
gboolean fp_calendar_set_start(FpCalendar *calendar, const char *text, GError **error);
gboolean fp_calendar_set_zone(FpCalendar *calendar, const char *name, GError **error);
gboolean fp_calendar_add_holiday(FpCalendar *calendar, const char *text, GError **error);
/* "06:00-14:00" on one weekday. */
gboolean fp_calendar_add_hours(FpCalendar *calendar, int weekday, const char *text, GError **error);
/* "Mon-Fri 06:00-14:00" or "Mon,Wed 06:00-12:00,12:30-16:00". */
gboolean fp_calendar_add_shifts(FpCalendar *calendar, const char *text, GError **error);

/* New strings that fp_calendar_add_hours() and fp_calendar_add_shifts() read back. */
char *fp_shift_format_hours(const FpShift *shift);
char *fp_shift_format(const FpShift *shift);
