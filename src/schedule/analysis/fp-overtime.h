/* "Where would overtime help?" */
#pragma once

#include "fp-plan.h"

#include <gio/gio.h>

#define FP_OVERTIME_TRIED (2 * FP_HOUR)
#define FP_OVERTIME_SECONDS 3

typedef struct {
  FpPlan *plan; /* with the overtime that helps most; NULL if none does */
  char *machine;
  FpPeriod period;
  FpTime gain;    /* in lateness on the clock, over all jobs */
  int fewer_late; /* jobs; it may be negative */
  int n_tried, n_possible;
} FpOvertimeHint;

/* Times @plan, in its sequences, with two more hours on each machine and day in turn. It tries the
 * busiest machines first, and stops after @seconds. Lateness weighs by priority. Returns a new
 * hint, or NULL if the plan cannot be timed. */
FpOvertimeHint *fp_overtime_find(const FpPlan *plan, double seconds, GCancellable *cancellable,
                                 GError **error);
void fp_overtime_hint_free(FpOvertimeHint *hint);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpOvertimeHint, fp_overtime_hint_free)
