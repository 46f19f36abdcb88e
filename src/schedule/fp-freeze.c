#include "fp-freeze.h"

#include "fp-edit.h"
#include "fp-schedule.h"

#include <glib/gi18n-lib.h>

/* Without waiting, a job that has begun is bound to its whole route, and so is every job that it
 * follows on a machine, since their changeovers and times made room for it. */
static gboolean *find_committed_jobs(const FpSchedule *schedule, FpTime at) {
  const FpLine *line = schedule->line;
  gboolean *committed = g_new0(gboolean, line->n_jobs + 1);
  for (int position = line->n_jobs - 1; position >= 0; position--) {
    int job = fp_plan_order(schedule->plan)[position];
    committed[job] |= fp_schedule_job_start(schedule, job) < at;
    for (int stage = 0; committed[job] && stage < line->n_stages; stage++) {
      const FpOperation *operation = fp_schedule_operation(schedule, job, stage);
      if (operation->machine >= 0 && operation->turn > 0)
        committed[schedule->lanes[operation->machine].jobs[operation->turn - 1]] = TRUE;
    }
  }
  return committed;
}

static GArray *collect_started(const FpSchedule *schedule, FpTime at) {
  const FpLine *line = schedule->line;
  g_autofree gboolean *committed =
      line->flow == FP_FLOW_NO_WAIT ? find_committed_jobs(schedule, at) : NULL;
  GArray *frozen = g_array_new(FALSE, TRUE, sizeof(FpFrozenOperation));
  for (int machine = 0; machine < line->n_machines; machine++) {
    int stage = line->machines[machine].stage;
    const FpLane *lane = &schedule->lanes[machine];
    for (int turn = 0; turn < lane->count; turn++) {
      int job = lane->jobs[turn];
      const FpOperation *operation = fp_schedule_operation(schedule, job, stage);
      gboolean started = committed ? committed[job] : operation->start < at;
      FpFrozenOperation record = {fp_plan_job(schedule->plan, job)->id,
                                  stage,
                                  machine - line->stages[stage].first_machine,
                                  operation->changeover_start,
                                  operation->start,
                                  operation->end,
                                  started};
      if (started || operation->changeover_start < at)
        g_array_append_val(frozen, record);
    }
  }
  return frozen;
}

static void move_started_jobs_to_front(FpPlan *plan) {
  g_autofree gboolean *started = fp_plan_locked_jobs(plan, FALSE);
  g_autofree int *before = g_memdup2(plan->order->data, plan->order->len * sizeof(int));
  int filled = 0;
  for (int wanted = 1; wanted >= 0; wanted--)
    for (int position = 0; position < fp_plan_n_jobs(plan); position++)
      if (started[before[position]] == wanted)
        g_array_index(plan->order, int, filled++) = before[position];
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
  fp_plan_unfreeze(plan);
  plan->freeze = (FpFreeze){at, moment, plan->flow, collect_started(schedule, at)};
  move_started_jobs_to_front(plan);
  return TRUE;
}

static gboolean check_settings(const FpPlan *plan, FpTimeline *timeline, GError **error) {
  const FpFreeze *freeze = &plan->freeze;
  if (freeze->flow != plan->flow)
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("The flow cannot change while work is frozen. Unfreeze the plan first."));
  if (!fp_moment_is_date(freeze->moment))
    return TRUE;
  FpTime at = timeline ? fp_timeline_moment_to_working(timeline, freeze->moment, FALSE) : 0;
  return (timeline && MAX(at, 0) == freeze->at) ||
         fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                      _("This calendar would move work that is frozen. Unfreeze the plan first."));
}

static gboolean fail_for_job(const FpPlan *plan, int job, int stage, GError **error) {
  return fp_plan_fail(
      error, FP_PLAN_ERROR_CONFLICT,
      _("The frozen work of “%s” at “%s” does not fit the times, machines or downtime. Unfreeze the plan first."),
      fp_plan_job(plan, job)->name, fp_plan_stage(plan, stage)->name);
}

/* Puts one frozen operation on its machine. Work still running at the freeze keeps its start, but
 * its end follows new downtime or a corrected time; finished work cannot change at all. */
static gboolean place_frozen(FpLine *line, const FpFrozenOperation *record, int job) {
  const FpLineStage *stage = &line->stages[record->stage];
  if (record->machine >= stage->n_machines)
    return !record->started;
  int index = stage->first_machine + record->machine, family = line->jobs[job].family;
  FpMachineState *state = &line->initial[index];
  FpLineMachine *machine = &line->machines[index];
  if (!record->started) {
    state->prepared_family = family;
    machine->prepared_from = MAX(record->changeover_start, state->free);
    return TRUE;
  }
  FpOperation *operation = &line->frozen[(gsize)job * line->n_stages + record->stage];
  FpTime time = fp_line_times(line, job)[record->stage];
  FpTime end = time > 0 ? fp_timing_advance(machine, record->start, time) : record->start;
  gboolean running = record->end > line->freeze_time && line->flow != FP_FLOW_NO_WAIT;
  if (time == FP_SKIP || operation->frozen || record->start < state->free ||
      (running ? end < line->freeze_time : end != record->end))
    return FALSE;
  FpTime changeover = fp_line_changeover(line, record->stage, state->family, family);
  changeover = MIN(changeover, record->start - record->changeover_start);
  *operation = (FpOperation){
      index,      state->turns,  changeover ? record->changeover_start : record->start,
      changeover, record->start, end,
      end,        TRUE};
  *state = (FpMachineState){end, family, FP_NO_FAMILY, state->turns + 1};
  return TRUE;
}

/* Follows a job's frozen operations, which must be the first of its route. Returns the stage at
 * which they are not, or -1. */
static int continue_job(FpLine *line, int job) {
  FpLineJob *facts = &line->jobs[job];
  FpOperation *route = line->frozen + (gsize)job * line->n_stages, *last = NULL;
  gboolean open = FALSE;
  for (int stage = 0; stage < line->n_stages; stage++) {
    if (!route[stage].frozen) {
      open |= fp_line_times(line, job)[stage] != FP_SKIP;
      continue;
    }
    if (open || (last && route[stage].start < last->end))
      return stage;
    if (last && line->flow == FP_FLOW_BLOCKING)
      last->leave = route[stage].start;
    last = &route[stage];
    facts->first_open = stage + 1;
  }
  facts->frozen_end = last ? last->end : 0;
  facts->ready = MAX(last ? last->end : facts->ready, line->freeze_time);
  if (last && open && line->flow != FP_FLOW_BUFFERED) {
    if (line->flow == FP_FLOW_NO_WAIT || line->initial[last->machine].turns != last->turn + 1)
      return facts->first_open - 1;
    facts->held_machine = last->machine;
    line->initial[last->machine].free = FP_NEVER;
    line->initial[last->machine].prepared_family = FP_NO_FAMILY;
  }
  return -1;
}

/* Started jobs must lead the order, and none may need a stage whose machines are all blocked by
 * jobs that come after it. */
static gboolean check_order(const FpPlan *plan, const FpLine *line, GError **error) {
  g_autofree FpMachineState *machines =
      g_memdup2(line->initial, line->n_machines * sizeof(FpMachineState));
  for (int position = 0; position < line->n_jobs; position++) {
    int job = fp_plan_order(plan)[position];
    if (line->jobs[job].first_open == 0)
      continue;
    if (position > 0 && line->jobs[fp_plan_order(plan)[position - 1]].first_open == 0)
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” is frozen, so the order cannot put a job that has not started before it."),
          fp_plan_job(plan, job)->name);
    if (fp_timing_place_job(line, machines, job, NULL) >= FP_NEVER)
      return fail_for_job(plan, job, line->jobs[job].first_open - 1, error);
  }
  return TRUE;
}

gboolean fp_freeze_apply(const FpPlan *plan, FpTimeline *timeline, FpLine *line, GError **error) {
  const GArray *records = plan->freeze.operations;
  if (!records)
    return TRUE;
  if (!check_settings(plan, timeline, error))
    return FALSE;
  line->freeze_time = plan->freeze.at;
  line->frozen = g_new0(FpOperation, (gsize)line->n_jobs * line->n_stages + 1);
  g_autofree int *job_of_id = g_new0(int, plan->next_job_id);
  for (int job = 0; job < line->n_jobs; job++)
    job_of_id[fp_plan_job(plan, job)->id] = job;
  for (guint i = 0; i < records->len; i++) {
    const FpFrozenOperation *record = &g_array_index(records, FpFrozenOperation, i);
    if (!place_frozen(line, record, job_of_id[record->job_id]))
      return fail_for_job(plan, job_of_id[record->job_id], record->stage, error);
  }
  for (int machine = 0; machine < line->n_machines; machine++) {
    FpMachineState *state = &line->initial[machine];
    if (state->free > line->freeze_time)
      state->prepared_family = FP_NO_FAMILY;
    state->free = MAX(state->free, line->freeze_time);
  }
  for (int job = 0; job < line->n_jobs; job++) {
    int stage = continue_job(line, job);
    if (stage >= 0)
      return fail_for_job(plan, job, stage, error);
  }
  return check_order(plan, line, error);
}
