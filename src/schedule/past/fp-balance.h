/* The balance of work between two states of a plan: before + added − done − removed = after.
 *
 * Open work is what the machines still have to do: setups and runs, without changeovers and waits.
 * Each term is summed step by step, so work that is added to one job does not hide work that is
 * removed from another. */
#pragma once

#include "fp-schedule.h"

typedef struct {
  FpTime before, added, done, removed, after;
  FpTime on_hold; /* the work that is not planned afterwards, and so is not in @after */
} FpBalance;

/* The plan of @after must have come from that of @before, so that their ids agree. */
FpBalance fp_balance_between(const FpSchedule *before, const FpSchedule *after);

/* The work that is still to do on @operation. */
FpTime fp_schedule_work_left(const FpSchedule *schedule, const FpOperation *operation);
FpTime fp_schedule_open_work(const FpSchedule *schedule);
