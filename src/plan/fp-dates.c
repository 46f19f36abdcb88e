#include "fp-dates.h"

#include "fp-hours.h"
#include "fp-past.h"

gboolean fp_plan_has_dates(const FpPlan *plan) {
  gboolean found = plan->calendar.shifts->len > 0 || plan->calendar.holidays->len > 0 ||
                   fp_plan_has_special_hours(plan) || fp_moment_is_date(plan->past.now);
  for (int job = 0; !found && job < fp_plan_n_jobs(plan); job++)
    found = fp_moment_is_date(fp_plan_job(plan, job)->release) ||
            fp_moment_is_date(fp_plan_job(plan, job)->due);

  const FpPeriod *downtime;
  for (int i = 0, stage; !found && (downtime = fp_plan_period(plan, FP_DOWNTIME, i, &stage)); i++)
    found = fp_moment_is_date(downtime->from);
  return found;
}

/* @is_end says that something ends at the moment, and does not begin. */
typedef struct {
  FpMoment (*change)(FpMoment moment, gboolean is_end, gpointer data);
  gpointer data;
} Change;

static void change_moment(FpMoment *moment, gboolean is_end, const Change *change) {
  if (moment->kind)
    *moment = change->change(*moment, is_end, change->data);
}

static void change_periods(GArray *const *lists, const Change *change) {
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    for (guint i = 0; i < lists[kind]->len; i++) {
      change_moment(&g_array_index(lists[kind], FpPeriod, i).from, FALSE, change);
      change_moment(&g_array_index(lists[kind], FpPeriod, i).to, TRUE, change);
    }
}

static void change_past(FpPlan *plan, const Change *change) {
  if (!plan->past.facts)
    return;

  GArray *facts = g_array_copy(plan->past.facts);
  for (guint i = 0; i < facts->len; i++) {
    FpFact *fact = &g_array_index(facts, FpFact, i);
    gboolean has_length = fact->end.value > fact->start.value;
    change_moment(&fact->changeover_start, FALSE, change);
    change_moment(&fact->start, FALSE, change);
    change_moment(&fact->end, has_length, change);
  }
  change_moment(&plan->past.now, FALSE, change);
  fp_plan_set_facts(plan, plan->past.now, facts);

  g_autoptr(GArray) set_ups = g_steal_pointer(&plan->past.set_ups);
  for (guint i = 0; set_ups && i < set_ups->len; i++) {
    FpSetUp set_up = g_array_index(set_ups, FpSetUp, i);
    change_moment(&set_up.since, TRUE, change);
    fp_plan_add_set_up(plan, set_up);
  }
}

/* All but the start and the holidays. */
static void change_moments(FpPlan *plan, const Change *change) {
  change_past(plan, change);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    change_moment(&fp_plan_edit_job(plan, job)->release, FALSE, change);
    change_moment(&fp_plan_edit_job(plan, job)->due, TRUE, change);
  }

  change_periods(plan->calendar.periods, change);
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    change_periods(fp_plan_edit_stage(plan, stage)->periods, change);
}

static FpMoment shift_date(FpMoment moment, gboolean is_end, gpointer by) {
  if (fp_moment_is_date(moment))
    moment.value += *(const FpTime *)by;
  return moment;
}

void fp_plan_shift_dates(FpPlan *plan, int days) {
  FpTime by = days * FP_DAY;
  plan->calendar.start = shift_date(plan->calendar.start, FALSE, &by);
  for (guint i = 0; i < plan->calendar.holidays->len; i++)
    g_array_index(plan->calendar.holidays, FpTime, i) += by;
  change_moments(plan, &(Change){shift_date, &by});
}
