/* What really happened: reports from the floor become the plan's facts.
 *
 * Reported times hold as they are. Times that a report leaves out are estimated, and work that was
 * only taken to have gone as planned gives way to both. docs/model.md has the rules. */
#pragma once

#include "fp-stages.h"

#define FP_WHOLE_JOB (-1)
#define FP_TYPED 0

typedef struct {
  int job, step; /* its place in the route, or FP_WHOLE_JOB */
  FpStatus status;
  FpPlace place;       /* FP_NO_PLACE if it is not said */
  FpMoment start, end; /* each may be missing, or only a day */
  FpTime left;         /* or FP_SKIP */
  double pieces_left;  /* or negative */
  int row;             /* of its file, from 1; or FP_TYPED */
} FpReport;

/* A report that says nothing but the status. */
static inline FpReport fp_report_of(int job, int step, FpStatus status) {
  return (FpReport){.job = job,
                    .step = step,
                    .status = status,
                    .place = FP_NO_PLACE,
                    .left = FP_SKIP,
                    .pieces_left = -1};
}

/* Records the @count @reports as of @now, before which nothing else has started. Without a @now it
 * stays as it was, or moves on to the latest reported time. Adds new sentences to @notes, which may
 * be NULL. After a failure @plan is as it was. */
gboolean fp_plan_report(FpPlan *plan, const FpReport *reports, int count, FpMoment now,
                        GPtrArray *notes, GError **error);

/* The same, but all else is taken to have gone as planned until then. */
gboolean fp_plan_report_exceptions(FpPlan *plan, const FpReport *reports, int count, FpMoment now,
                                   GPtrArray *notes, GError **error);
