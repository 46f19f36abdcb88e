#include "fp-freeze.h"

#include "fp-edit.h"
#include "fp-past.h"
#include "fp-pieces.h"

#include <glib/gi18n-lib.h>

/* Without waiting, a job that has begun is bound to its whole route, and so is every job that it
 * follows on a machine, since their changeovers and times made room for it. */
static gboolean *find_committed_jobs(const FpSchedule *schedule, FpTime working_now) {
  gboolean *committed = g_new0(gboolean, schedule->shop->n_jobs + 1);
  for (int position = schedule->shop->n_jobs - 1; position >= 0; position--) {
    int job = fp_plan_order(schedule->plan)[position];
    committed[job] |= fp_schedule_job_start(schedule, job) < working_now;
    for (int step = 0; committed[job] && step < fp_schedule_n_steps(schedule, job); step++) {
      const FpOperation *operation = fp_schedule_operation(schedule, job, step);
      if (operation->turn > 0)
        committed[fp_schedule_turn(schedule, operation->machine, operation->turn - 1)->job] = TRUE;
    }
  }
  return committed;
}

typedef struct {
  const FpSchedule *schedule;
  FpTime now;          /* an instant */
  FpTime working_now;  /* the same in working time */
  gboolean *committed; /* by job; NULL where jobs may wait */
} Freezing;

static FpFact fact_as_planned(const FpSchedule *schedule, const FpOperation *operation,
                              FpFactKind kind) {
  const FpShop *shop = schedule->shop;
  FpStoredTurn turn = fp_schedule_stored_turn(schedule, operation);
  FpSpan span = fp_schedule_operation_instants(schedule, operation);
  FpTime changing_from = span.from;
  if (operation->changeover_start < operation->start)
    changing_from =
        fp_schedule_instants(schedule, operation->changeover_start, operation->start).from;

  const FpFact *earlier = fp_schedule_fact(schedule, operation);
  return (FpFact){.job_id = turn.job_id,
                  .step_id = turn.step_id,
                  .stage = turn.stage,
                  .machine = turn.machine,
                  .kind = kind,
                  .known = earlier ? earlier->known : 0,
                  .changeover_start = fp_shop_moment_at(shop, changing_from),
                  .start = fp_shop_moment_at(shop, span.from),
                  .end = fp_shop_moment_at(shop, span.to),
                  .work = operation->work,
                  .left = FP_SKIP};
}

static FpFact running_fact(const Freezing *freezing, const FpOperation *operation) {
  const FpShop *shop = freezing->schedule->shop;
  const FpShopMachine *machine = &shop->machines[operation->machine];
  const FpFact *earlier = fp_schedule_fact(freezing->schedule, operation);
  FpFact fact = fact_as_planned(freezing->schedule, operation, FP_FACT_RUNNING);
  fact.end = fp_shop_moment_at(shop, freezing->now);
  fact.work = fp_time_off_uptime(machine->off_shift, operation->start, freezing->working_now);

  /* The route's time does not say whether paused work has needed its setup again. */
  if (fp_schedule_status(freezing->schedule, operation) == FP_STATUS_PAUSED)
    fact.left = fp_time_off_uptime(machine->time_off, freezing->working_now, operation->end);
  if (!earlier || earlier->kind != FP_FACT_RUNNING)
    return fact;

  /* It was running before, so the work goes on from what was counted then. */
  FpTime seen = MAX(fp_shop_working_time_of(shop, earlier->end, FALSE), 0);
  fact.work =
      MAX(earlier->work + fp_time_off_uptime(machine->off_shift, seen, freezing->working_now), 0);
  if (earlier->left != FP_SKIP)
    fact.left = fp_time_off_uptime(machine->time_off, freezing->working_now, operation->end);
  return fact;
}

/* Whether what the plan has of @operation already says all that is so at the new time. */
static gboolean still_holds(const Freezing *freezing, const FpOperation *operation,
                            const FpFact *fact) {
  const FpSchedule *schedule = freezing->schedule;
  if (fact->kind == FP_FACT_DONE)
    return fp_schedule_operation_instants(schedule, operation).to <= freezing->now;
  return fp_schedule_now(schedule) == freezing->now;
}

static gboolean starts_before_now(const Freezing *freezing, const FpOperation *operation) {
  if (fp_schedule_fact(freezing->schedule, operation))
    return fp_schedule_operation_instants(freezing->schedule, operation).from < freezing->now;
  return operation->start < freezing->working_now;
}

/* Whether replacing @fact, which no longer holds, would undo something that was reported. */
static gboolean would_undo_a_report(const FpFact *fact, gboolean has_started) {
  return (fact->known & FP_KNOWN_END) || (fact->known && !has_started);
}

static gboolean add_fact(const Freezing *freezing, const FpOperation *operation, GArray *facts,
                         GError **error) {
  const FpSchedule *schedule = freezing->schedule;
  const FpFact *earlier = fp_schedule_fact(schedule, operation);
  if (earlier && still_holds(freezing, operation, earlier)) {
    g_array_append_vals(facts, earlier, 1);
    return TRUE;
  }

  gboolean has_started = starts_before_now(freezing, operation);
  if (earlier && would_undo_a_report(earlier, has_started))
    return fp_fail_later_than_now(schedule, operation, error);

  FpFact fact;
  if (has_started && operation->end > freezing->working_now)
    fact = running_fact(freezing, operation);
  else if (has_started)
    fact = fact_as_planned(schedule, operation, FP_FACT_DONE);
  else if (freezing->committed && freezing->committed[operation->job])
    fact = fact_as_planned(schedule, operation, FP_FACT_BOUND);
  else if (operation->changeover_start < freezing->working_now)
    fact = fact_as_planned(schedule, operation, FP_FACT_CHANGING_OVER);
  else
    return TRUE;
  g_array_append_val(facts, fact);
  return TRUE;
}

static GArray *collect_facts(const FpSchedule *schedule, FpTime now, GError **error) {
  FpTime working_now = MAX(fp_shop_working_time_at(schedule->shop, now), 0);
  g_autofree gboolean *committed =
      schedule->shop->flow == FP_FLOW_NO_WAIT ? find_committed_jobs(schedule, working_now) : NULL;
  Freezing freezing = {
      .schedule = schedule, .now = now, .working_now = working_now, .committed = committed};

  g_autoptr(GArray) facts = g_array_new(FALSE, FALSE, sizeof(FpFact));
  for (int machine = 0; machine < schedule->shop->n_machines; machine++)
    for (int turn = 0; turn < schedule->lanes[machine].count; turn++)
      if (!add_fact(&freezing, fp_schedule_turn(schedule, machine, turn), facts, error))
        return NULL;
  return g_steal_pointer(&facts);
}

static gboolean is_timed_alike(const FpPlan *plan, const FpSchedule *before) {
  g_autoptr(FpSchedule) after = fp_schedule_new(plan, NULL);
  if (!after)
    return FALSE;

  for (int i = 0; i < after->shop->n_operations; i++)
    if (after->operations[i].machine != before->operations[i].machine ||
        after->operations[i].start != before->operations[i].start)
      return FALSE;
  return TRUE;
}

/* A dispatch rule decides by who has waited longest, which a freeze makes it forget. Where that
 * would show, the line keeps its sequences until its order next changes. */
static void keep_line_as_it_was(FpPlan *plan, const FpSchedule *before) {
  if (before->shop->n_operations <= FP_MAX_SHOP_OPERATIONS && !is_timed_alike(plan, before))
    fp_plan_store_line(plan, before->shop, before->operations);
}

/* Once a step that was reported as running is taken to be done, its fact no longer tells who said
 * what. A later list that has it in progress must still be believed. */
static void keep_reports_of_running_work(FpPlan *plan, const FpSchedule *before) {
  g_autoptr(FpFactIndex) facts = fp_fact_index_new(plan);
  for (int i = 0; i < before->shop->n_operations; i++) {
    const FpOperation *operation = &before->operations[i];
    const FpFact *was = fp_schedule_fact(before, operation);
    if (!was || !was->known || was->kind != FP_FACT_RUNNING ||
        fp_fact_index_find(facts, was->job_id, was->step_id)->kind != FP_FACT_DONE)
      continue;

    FpJob *job = fp_plan_edit_job(plan, operation->job);
    FpStepProgress record = fp_job_progress_with_fact(job, was->step_id, was);
    *fp_job_edit_progress(job, was->step_id) = record;
  }
}

/* The work goes on from where those lists had it, so they were as of the time before the freeze. */
static void date_undated_lists(FpPlan *plan, FpMoment before) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    for (int i = 0; i < fp_job_n_progress(fp_plan_job(plan, job)); i++)
      if (fp_listed_progress_lacks_time(&fp_job_progress(fp_plan_job(plan, job), i)->listed))
        fp_job_progress(fp_plan_edit_job(plan, job), i)->listed.at = before;
}

gboolean fp_check_now(const FpSchedule *schedule, FpMoment moment, GError **error) {
  if (!moment.kind)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("Give a time, such as 2026-03-27 14:00."));
  if (fp_moment_is_date(moment) && !schedule->timeline)
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("Progress on a date needs the plan’s start. Set a start date."));
  return TRUE;
}

gboolean fp_fail_later_than_now(const FpSchedule *schedule, const FpOperation *operation,
                                GError **error) {
  return fp_plan_fail(
      error, FP_PLAN_ERROR_CONFLICT,
      _("What was reported of “%s” on “%s” happened after that time. Give a later time, or correct the report."),
      fp_plan_job(schedule->plan, operation->job)->name, schedule->lanes[operation->machine].name);
}

gboolean fp_plan_freeze(FpPlan *plan, FpMoment moment, GError **error) {
  g_autoptr(FpPlan) before = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(before, error);
  if (!schedule || !fp_check_now(schedule, moment, error))
    return FALSE;
  if (!fp_moment_is_date(moment))
    moment.value = MAX(moment.value, 0);

  FpTime now = fp_shop_instant_of(schedule->shop, moment, FALSE);
  GArray *facts = collect_facts(schedule, now, error);
  if (!facts)
    return FALSE;

  gboolean overtakes = fp_shop_overtakes(schedule->shop);
  if (overtakes)
    fp_plan_store_sequence(plan, schedule->shop, schedule->sequence);
  else
    g_clear_pointer(&plan->sequence, g_array_unref);
  /* An earlier freeze may have reached further than this one. */
  if (plan->past.facts && now < fp_schedule_now(schedule))
    fp_plan_keep_turns_of_facts(plan);

  date_undated_lists(plan, plan->past.now);
  fp_plan_set_facts(plan, fp_shop_moment_at(schedule->shop, now), facts);
  keep_reports_of_running_work(plan, schedule);
  if (!overtakes)
    keep_line_as_it_was(plan, schedule);
  return TRUE;
}
