/* A machine goes down. */
#pragma once

#include "fp-schedule.h"

/* Whether another machine could take over some of the work that @machine has from @instant on. */
gboolean fp_machine_has_work_to_move(const FpSchedule *schedule, int machine, FpTime instant);

/* For a @plan that has just got the downtime: pauses what is running on the shop's @machine, and
 * moves what it was to begin before @until to wherever that ends sooner. After a failure, @plan may
 * be half changed. */
gboolean fp_plan_move_off_machine(FpPlan **plan, int machine, FpMoment from, FpMoment until,
                                  GError **error);
