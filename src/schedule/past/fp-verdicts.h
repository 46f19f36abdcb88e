/* Who is believed about each step: the planner, then the bookings, then the list, and last "it went
 * as planned". A lesser source still moves a step forward if it has something new to say. */
#pragma once

#include "fp-oddities.h"
#include "fp-report.h"
#include "fp-schedule.h"

/* All that a batch of reports comes to for one step, or for one whole job. */
typedef struct {
  FpReport report;         /* with its status settled by the counts */
  FpReporter reporter;     /* FP_BY_PLAN if it only repeats what the step's record says */
  gboolean overrules;      /* it holds even where it takes back an earlier report */
  gboolean stays_open;     /* even if a later step is done */
  gboolean is_tentative;   /* it is running only if its machine is free, and else paused */
  gboolean is_counted_now; /* its pieces are up to date, so the time that has passed is in them */
} FpVerdict;

typedef struct {
  const FpSchedule *schedule; /* before the reports */
  FpPlan *plan;               /* a copy of its plan, whose jobs take the counts */
  FpTime now;                 /* an instant */
  gboolean is_now_given;      /* else it is only as late as it must be */
  FpOddities *oddities;
} FpHearing;

/* A new array of FpVerdict for the @reports from fp_reports_check(). */
GArray *fp_verdicts_reach(const FpHearing *hearing, const GArray *reports);
