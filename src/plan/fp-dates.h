/* All the dates of a plan at once. */
#pragma once

#include "fp-plan.h"

/* Whether anything in @plan is given by the calendar, and so needs a start. */
gboolean fp_plan_has_dates(const FpPlan *plan);

/* Moves the start, the holidays and every date by whole @days. */
void fp_plan_shift_dates(FpPlan *plan, int days);

/* Makes @start the plan's start, so that all its moments mean what they did, and drops the holidays
 * and periods that are over by then. A plan that counts elapsed time counts it from @start. */
void fp_plan_move_start(FpPlan *plan, FpMoment start);
