/* Replanning: work that has started keeps its times and machines. */
#pragma once

#include "fp-plan.h"

/* Freezes every operation that starts before @moment, and under no-wait flow the rest of its job
 * too. Nothing else may start before @moment. No time, machine or place in the order changes. */
gboolean fp_plan_freeze(FpPlan *plan, FpMoment moment, GError **error);
