#include "fp-schedule.h"

#include "fp-edit.h"
#include "fp-format.h"

#include <glib/gi18n-lib.h>

static void schedule_clear(gpointer data) {
  FpSchedule *schedule = data;
  for (int machine = 0; schedule->lanes && machine < schedule->line->n_machines; machine++) {
    g_free(schedule->lanes[machine].name);
    g_free(schedule->lanes[machine].jobs);
  }
  g_free(schedule->lanes);
  g_free(schedule->operations);
  g_free(schedule->completions);
  g_clear_pointer(&schedule->line, fp_line_free);
  g_clear_pointer(&schedule->timeline, fp_timeline_free);
  fp_plan_unref(schedule->plan);
}

FpSchedule *fp_schedule_ref(FpSchedule *schedule) {
  return g_atomic_rc_box_acquire(schedule);
}

void fp_schedule_unref(FpSchedule *schedule) {
  g_atomic_rc_box_release_full(schedule, schedule_clear);
}

static void time_operations(FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  const FpLine *line = schedule->line;
  gsize count = (gsize)line->n_jobs * line->n_stages;
  schedule->operations = g_new(FpOperation, count + 1);
  for (gsize i = 0; i < count; i++)
    schedule->operations[i] =
        line->frozen && line->frozen[i].frozen ? line->frozen[i] : (FpOperation){.machine = -1};

  g_autoptr(FpTimer) timer = fp_timer_new(line);
  g_autofree int *entered = fp_plan_entered_order(plan);
  /* The solver may have changed the rule, which is part of its gain. */
  schedule->entered =
      fp_timer_run(timer, entered, line->n_jobs,
                   plan->dispatch_fixed ? plan->dispatch : FP_DISPATCH_ARRIVAL, NULL);
  schedule->totals =
      fp_timer_run(timer, fp_plan_order(plan), line->n_jobs, plan->dispatch, schedule->operations);
  schedule->completions =
      g_memdup2(fp_timer_completions(timer), (line->n_jobs + 1) * sizeof(FpTime));
}

static void fill_lanes(FpSchedule *schedule) {
  const FpLine *line = schedule->line;
  gsize count = (gsize)line->n_jobs * line->n_stages;
  schedule->lanes = g_new0(FpLane, line->n_machines + 1);
  for (gsize i = 0; i < count; i++)
    if (schedule->operations[i].machine >= 0)
      schedule->lanes[schedule->operations[i].machine].count++;
  for (int machine = 0; machine < line->n_machines; machine++) {
    int stage = line->machines[machine].stage;
    FpLane *lane = &schedule->lanes[machine];
    lane->name = fp_stage_machine_name(fp_plan_stage(schedule->plan, stage),
                                       machine - line->stages[stage].first_machine);
    lane->jobs = g_new(int, lane->count + 1);
  }
  for (int job = 0; job < line->n_jobs; job++)
    for (int stage = 0; stage < line->n_stages; stage++) {
      const FpOperation *operation = fp_schedule_operation(schedule, job, stage);
      if (operation->machine >= 0 && schedule->lanes[operation->machine].jobs)
        schedule->lanes[operation->machine].jobs[operation->turn] = job;
    }
}

FpSchedule *fp_schedule_new(const FpPlan *plan, GError **error) {
  g_autoptr(FpSchedule) schedule = g_atomic_rc_box_new0(FpSchedule);
  schedule->plan = fp_plan_ref(plan);
  if (plan->calendar.start.kind)
    schedule->timeline = fp_timeline_new(&plan->calendar);
  schedule->line = fp_line_new(plan, schedule->timeline, error);
  if (!schedule->line)
    return NULL;
  time_operations(schedule);
  if (schedule->timeline && !fp_timeline_reaches(schedule->timeline, schedule->totals.makespan)) {
    g_set_error_literal(
        error, FP_PLAN_ERROR, FP_PLAN_ERROR_CONFLICT,
        _("The calendar has too little working time: the jobs would take over 100 years. Check the shifts, dates and units."));
    return NULL;
  }
  fill_lanes(schedule);
  return g_steal_pointer(&schedule);
}

FpTime fp_schedule_job_start(const FpSchedule *schedule, int job) {
  for (int stage = 0; stage < schedule->line->n_stages; stage++)
    if (fp_schedule_operation(schedule, job, stage)->machine >= 0)
      return fp_schedule_operation(schedule, job, stage)->start;
  return 0;
}

gboolean fp_schedule_has_due_dates(const FpSchedule *schedule) {
  for (int job = 0; job < schedule->line->n_jobs; job++)
    if (schedule->line->jobs[job].due != FP_NEVER)
      return TRUE;
  return FALSE;
}

double fp_schedule_value(const FpSchedule *schedule, const FpTotals *totals,
                         FpObjective objective) {
  if (objective == FP_OBJECTIVE_TARDINESS)
    return (double)totals->tardiness * schedule->line->weight_unit;
  return (double)(objective == FP_OBJECTIVE_FLOWTIME ? totals->flowtime : totals->makespan);
}

FpSpan fp_schedule_instants(const FpSchedule *schedule, FpTime start, FpTime end) {
  if (!schedule->timeline)
    return (FpSpan){start, end};
  FpTime from = fp_timeline_start_instant(schedule->timeline, start);
  return (FpSpan){from, end > start ? fp_timeline_end_instant(schedule->timeline, end) : from};
}

FpSpan fp_schedule_operation_instants(const FpSchedule *schedule, int job, int stage) {
  const FpOperation *operation = fp_schedule_operation(schedule, job, stage);
  /* A job that is done when a shift ends must not seem to finish the next morning. */
  if (schedule->timeline && operation->start == schedule->completions[job] &&
      operation->start > fp_schedule_job_start(schedule, job)) {
    FpTime end = fp_timeline_end_instant(schedule->timeline, operation->end);
    return (FpSpan){end, end};
  }
  return fp_schedule_instants(schedule, operation->start, operation->end);
}

FpSpan fp_schedule_job_instants(const FpSchedule *schedule, int job) {
  return fp_schedule_instants(schedule, fp_schedule_job_start(schedule, job),
                              schedule->completions[job]);
}

char *fp_schedule_format_instant(const FpSchedule *schedule, FpTime instant) {
  if (!schedule->timeline)
    return fp_format_duration(instant);
  FpTime civil = fp_instant_to_civil(fp_timeline_get_zone(schedule->timeline), instant);
  /* Translators: a g_date_time_format() pattern, as in "Thu 26 Mar 14:20". */
  return fp_format_civil(civil, _("%a %-d %b %H:%M"));
}

char *fp_schedule_format_end(const FpSchedule *schedule, FpTime end) {
  return fp_schedule_format_instant(schedule, fp_schedule_instants(schedule, 0, end).to);
}
