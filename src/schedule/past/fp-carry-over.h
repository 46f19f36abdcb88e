/* Letting go of what is over, so that a plan can roll on for years. */
#pragma once

#include "fp-plan.h"

/* Makes @plan one for the same shop from @start on: finished jobs go, and all else stays. What has
 * not begun by the plan's "now" begins no earlier than @start. */
gboolean fp_plan_carry_over(FpPlan *plan, FpMoment start, GError **error);

/* Moves the start up to two weeks before the plan's "now", once it lies four weeks behind. Says
 * whether it did. */
gboolean fp_plan_trim_past(FpPlan *plan);
