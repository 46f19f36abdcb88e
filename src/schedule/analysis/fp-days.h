/* A schedule day by day. Days run from midnight to midnight; without a calendar, each is 24 hours
 * from the start. */
#pragma once

#include "fp-schedule.h"

typedef struct {
  FpTime midnight; /* at its beginning, in civil time */
  FpSpan working;
} FpDay;

/* A new array of FpDay: up to @most days that have some of the working time in @range. */
GArray *fp_schedule_list_days(const FpSchedule *schedule, FpSpan range, guint most);

typedef struct {
  FpTime busy;  /* with work, changeovers and jobs that block it */
  FpTime hours; /* its shifts and overtime, less downtime */
} FpDayLoad;

FpDayLoad fp_schedule_day_load(const FpSchedule *schedule, int machine, const FpDay *day);
