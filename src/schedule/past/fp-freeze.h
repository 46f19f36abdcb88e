/* "All went as planned": what the plan has before a time becomes fact. */
#pragma once

#include "fp-schedule.h"

/* Freezes every operation that starts before @moment, and under no-wait flow the rest of its job
 * too. Nothing else may start before @moment. No time, machine or place in the order changes, and
 * what has been reported stays as it is. */
gboolean fp_plan_freeze(FpPlan *plan, FpMoment moment, GError **error);

/* FALSE unless @moment can be the "now" of a plan with this @schedule. */
gboolean fp_check_now(const FpSchedule *schedule, FpMoment moment, GError **error);
/* Fails, saying that what was reported of @operation is later than that. */
gboolean fp_fail_later_than_now(const FpSchedule *schedule, const FpOperation *operation,
                                GError **error);
