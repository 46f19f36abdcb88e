#include "fp-carry-over.h"

#include "fp-dates.h"
#include "fp-edit.h"
#include "fp-freeze.h"
#include "fp-list-memory.h"
#include "fp-past.h"
#include "fp-progress.h"

#define PAST_KEPT (14 * FP_DAY)

/* The shifts and downtime before @start will be gone, so work that was running then is given the
 * time that they leave it. */
static void settle_running_work(FpPlan *plan, const FpSchedule *schedule, FpTime start) {
  const FpShop *shop = schedule->shop;
  GArray *facts = g_array_copy(plan->past.facts);
  for (int i = 0; i < shop->n_operations; i++) {
    const FpOperation *operation = &schedule->operations[i];
    if (fp_schedule_status(schedule, operation) != FP_STATUS_RUNNING ||
        fp_schedule_past(schedule, operation)->instants.from >= start)
      continue;

    const FpTimeOff *off = shop->machines[operation->machine].time_off;
    gsize index = fp_schedule_past(schedule, operation)->fact - fp_plan_fact(schedule->plan, 0);
    FpFact *fact = &g_array_index(facts, FpFact, index);
    fact->end = plan->past.now;
    fact->left = fp_time_off_uptime(off, shop->freeze_time, operation->end);
    fact->work = MAX(operation->work - fact->left, 0);
  }
  fp_plan_set_facts(plan, plan->past.now, facts);
}

static gboolean move_start(FpPlan *plan, FpMoment start, GError **error) {
  g_autoptr(FpPlan) before = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(before, error);
  if (!schedule)
    return FALSE;

  if (plan->past.facts)
    settle_running_work(plan, schedule, fp_shop_instant_of(schedule->shop, start, FALSE));
  fp_plan_move_start(plan, start);
  return TRUE;
}

static void drop_finished_jobs(FpPlan *plan) {
  g_autofree FpStatus *statuses = fp_plan_job_statuses(plan);
  g_autofree gboolean *is_awaited = fp_plan_find_awaited_jobs(plan);
  g_autofree FpLeaving *leaving = fp_plan_new_by_job(FpLeaving, plan);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (statuses[job] == FP_STATUS_DONE && !is_awaited[job])
      leaving[job] = FP_LEAVES_FINISHED;
  fp_plan_close_jobs(plan, leaving);
}

gboolean fp_plan_carry_over(FpPlan *plan, FpMoment start, GError **error) {
  g_autoptr(FpPlan) before = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(before, error);
  if (!schedule || !fp_check_now(schedule, start, error))
    return FALSE;

  gboolean lags = plan->past.facts &&
                  fp_schedule_now(schedule) < fp_shop_instant_of(schedule->shop, start, FALSE);
  if (lags && !fp_plan_report(plan, NULL, 0, start, NULL, error))
    return FALSE;
  drop_finished_jobs(plan);
  return move_start(plan, start, error);
}

gboolean fp_plan_trim_past(FpPlan *plan) {
  FpMoment now = plan->past.now;
  if (!fp_moment_is_date(now) || !plan->calendar.start.kind ||
      now.value - plan->calendar.start.value < 2 * PAST_KEPT)
    return FALSE;

  FpMoment start = {FP_MOMENT_CLOCK, fp_time_floor(now.value - PAST_KEPT, FP_DAY)};
  return move_start(plan, start, NULL);
}
