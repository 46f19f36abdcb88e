/* The planner's own moves. Pins bind only the solver, so these may pass them. Each function returns
 * a new plan, or NULL with the reason why the move cannot be made. */
#pragma once

#include "fp-schedule.h"

/* Moves @job as near to @position in the order as it can get. With overtaking, its operations
 * queue for each machine as that place says, and all other work keeps its sequence. */
FpPlan *fp_move_job(const FpSchedule *schedule, int job, int position, GError **error);

/* Gives the jobs another @order. With overtaking, all sequences are built anew from it, round the
 * pinned operations. Without, no job that has not started may pass one that has. */
FpPlan *fp_move_all_jobs(const FpSchedule *schedule, const int *order, GError **error);

/* Makes @operation the one with that @turn on @machine, or the nearest that is not frozen. */
FpPlan *fp_move_operation(const FpSchedule *schedule, const FpOperation *operation, int machine,
                          int turn, GError **error);

/* The turn that @operation would have on @machine if it went there at @time. */
int fp_move_turn_at(const FpSchedule *schedule, const FpOperation *operation, int machine,
                    FpTime time);

/* Pins @operation to its machine and the work ahead of it there, or lets it go. */
FpPlan *fp_pin_operation(const FpSchedule *schedule, const FpOperation *operation, gboolean pinned,
                         GError **error);
