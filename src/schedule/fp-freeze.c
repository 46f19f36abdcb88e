#include "fp-freeze.h"

#include "fp-edit.h"
#include "fp-schedule.h"

#include <glib/gi18n-lib.h>

/* Without waiting, a job that has begun is bound to its whole route, and so is every job that it
 * follows on a machine, since their changeovers and times made room for it. */
static gboolean *find_committed_jobs(const FpSchedule *schedule, FpTime at) {
  gboolean *committed = g_new0(gboolean, schedule->shop->n_jobs + 1);
  for (int position = schedule->shop->n_jobs - 1; position >= 0; position--) {
    int job = fp_plan_order(schedule->plan)[position];
    committed[job] |= fp_schedule_job_start(schedule, job) < at;
    for (int step = 0; committed[job] && step < fp_schedule_n_steps(schedule, job); step++) {
      const FpOperation *operation = fp_schedule_operation(schedule, job, step);
      if (operation->turn > 0)
        committed[fp_schedule_turn(schedule, operation->machine, operation->turn - 1)->job] = TRUE;
    }
  }
  return committed;
}

static FpFrozenOperation record_of(const FpSchedule *schedule, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(schedule->plan, operation->job);
  return (FpFrozenOperation){
      .job_id = job->id,
      .step_id = fp_route_step(job->route, fp_schedule_step(schedule, operation))->id,
      .stage = operation->stage,
      .machine = operation->machine - schedule->shop->stages[operation->stage].first_machine,
      .changeover_start = operation->changeover_start,
      .start = operation->start,
      .end = operation->end};
}

static GArray *collect_started(const FpSchedule *schedule, FpTime at) {
  g_autofree gboolean *committed =
      schedule->shop->flow == FP_FLOW_NO_WAIT ? find_committed_jobs(schedule, at) : NULL;
  GArray *frozen = g_array_new(FALSE, TRUE, sizeof(FpFrozenOperation));
  for (int machine = 0; machine < schedule->shop->n_machines; machine++)
    for (int turn = 0; turn < schedule->lanes[machine].count; turn++) {
      const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
      FpFrozenOperation record = record_of(schedule, operation);
      record.started = committed ? committed[operation->job] : operation->start < at;
      if (record.started || operation->changeover_start < at)
        g_array_append_val(frozen, record);
    }
  return frozen;
}

/* Stage by stage and machine by machine, every operation of a line follows what it waits for. */
static GArray *list_line(const FpSchedule *schedule) {
  GArray *sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
  for (int machine = 0; machine < schedule->shop->n_machines; machine++)
    for (int turn = 0; turn < schedule->lanes[machine].count; turn++) {
      FpFrozenOperation record = record_of(schedule, fp_schedule_turn(schedule, machine, turn));
      FpStoredTurn stored = fp_frozen_turn(&record);
      g_array_append_val(sequence, stored);
    }
  return sequence;
}

static gboolean is_timed_alike(const FpPlan *plan, const FpSchedule *before) {
  g_autoptr(FpSchedule) now = fp_schedule_new(plan, NULL);
  for (int i = 0; now && i < now->shop->n_operations; i++)
    if (now->operations[i].machine != before->operations[i].machine ||
        now->operations[i].start != before->operations[i].start)
      return FALSE;
  return now != NULL;
}

/* A dispatch rule decides by who has waited longest, which a freeze makes it forget. Where that
 * would show, the line keeps its sequences until its order next changes. */
static void keep_line_as_it_was(FpPlan *plan, const FpSchedule *before) {
  if (before->shop->n_operations <= FP_MAX_SHOP_OPERATIONS && !is_timed_alike(plan, before))
    plan->sequence = list_line(before);
}

gboolean fp_plan_freeze(FpPlan *plan, FpMoment moment, GError **error) {
  g_autoptr(FpPlan) before = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(before, error);
  if (!schedule)
    return FALSE;
  if (!moment.kind || (fp_moment_is_date(moment) && !schedule->timeline))
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("Freezing needs a time, and freezing at a date needs the plan’s start. Set a start date."));
  FpTime at = MAX(moment.value, 0);
  if (schedule->timeline) {
    GTimeZone *zone = fp_timeline_get_zone(schedule->timeline);
    FpTime instant = fp_moment_is_date(moment) ? fp_moment_to_instant(zone, moment)
                                               : fp_timeline_start_instant(schedule->timeline, at);
    at = MAX(fp_timeline_to_working(schedule->timeline, instant), 0);
    moment = fp_moment_from_instant(zone, instant);
  }

  /* An earlier freeze may have reached further than this one. */
  if (fp_shop_overtakes(schedule->shop))
    fp_plan_store_sequence(plan, schedule->shop, schedule->sequence);
  fp_plan_unfreeze(plan);
  plan->freeze = (FpFreeze){
      .at = at, .moment = moment, .flow = plan->flow, .operations = collect_started(schedule, at)};
  if (!fp_shop_overtakes(schedule->shop))
    keep_line_as_it_was(plan, schedule);
  return TRUE;
}
