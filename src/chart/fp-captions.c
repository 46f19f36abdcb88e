#include "fp-captions.h"

#include "fp-format.h"
#include "fp-replan-captions.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const char *describe_fact(const FpFact *fact) {
  if (fact->kind == FP_FACT_CHANGING_OVER)
    return _("Its changeover has begun.");
  if (fact->kind == FP_FACT_BOUND)
    return _("It keeps its times, because a job that must not wait has started.");
  if (!fact->known)
    return _("It is taken to have gone as planned.");

  FpKnown needed = fact->kind == FP_FACT_DONE ? FP_KNOWN_ALL : FP_KNOWN_STATUS | FP_KNOWN_START;
  return (fact->known & needed) == needed ? _("It is shown as it was reported.")
                                          : _("The times that were not reported are estimates.");
}

char *fp_describe_wait(const FpSchedule *schedule, const FpOperation *operation) {
  FpWait wait = fp_analysis_wait(schedule, operation);
  const FpOperation *cause = wait.operation ? wait.operation : operation;
  const char *other = fp_plan_job(schedule->plan, cause->job)->name;
  const char *where = fp_plan_stage(schedule->plan, cause->stage)->name;
  switch (wait.kind) {
  case FP_WAIT_FROZEN:
    return g_strdup(describe_fact(fp_schedule_past(schedule, operation)->fact));
  case FP_WAIT_RELEASE:
    return g_strdup(_("It waited for the job’s release."));
  case FP_WAIT_FREEZE_TIME:
    return g_strdup(_("It has not started, so it begins no earlier than now."));
  case FP_WAIT_OWN_JOB:
    return g_strdup_printf(_("It waited for the job to come from “%s”."), where);
  case FP_WAIT_AFTER_STEP:
    return g_strdup_printf(_("It could start once the wait after “%s” was over."), where);
  case FP_WAIT_EARLIER_JOB:
    return g_strdup_printf(_("It waited for “%s” to be finished."), other);
  case FP_WAIT_MACHINE:
    return g_strdup_printf(_("It waited for “%s” to leave the machine."), other);
  case FP_WAIT_CHANGEOVER:
    return g_strdup_printf(_("It waited for the changeover after “%s”."), other);
  case FP_WAIT_DOWNTIME:
    return g_strdup(_("It waited for the machine’s downtime to end."));
  case FP_WAIT_SHIFT:
    return g_strdup(_("It waited for the next shift."));
  case FP_WAIT_LATER_STAGE:
    return g_strdup_printf(_("It was held back so that it need not wait at “%s”."), where);
  default:
    return g_strdup(_("It starts at once."));
  }
}

static void append_duration_line(GString *text, const char *label, FpTime time) {
  g_autofree char *duration = fp_format_duration(time);
  if (time > 0)
    g_string_append_printf(text, "%s: %s\n", label, duration);
}

char *fp_describe_operation(const FpSchedule *schedule, const FpOperation *operation) {
  int job = operation->job;
  GString *text = g_string_new(NULL);
  g_string_printf(text, "%s · %s", fp_plan_job(schedule->plan, job)->name,
                  schedule->lanes[operation->machine].name);
  /* On a line the machine says how far the job has come. */
  if (!schedule->shop->times) {
    g_string_append(text, " · ");
    g_string_append_printf(text, _("step %d of %d"), fp_schedule_step(schedule, operation) + 1,
                           fp_schedule_n_steps(schedule, job));
  }
  if (operation->pinned)
    g_string_append_printf(text, " · %s", _("Pinned"));
  if (fp_schedule_status(schedule, operation) != FP_STATUS_PLANNED)
    g_string_append_printf(text, " · %s", fp_status_label(fp_schedule_status(schedule, operation)));

  FpSpan span = fp_schedule_operation_instants(schedule, operation);
  g_autofree char *from = fp_schedule_format_instant(schedule, span.from);
  g_autofree char *to = fp_schedule_format_instant(schedule, span.to);
  g_string_append_printf(text, "\n%s – %s\n", from, to);
  append_duration_line(text, _("Work"), operation->work);
  append_duration_line(text, _("Changeover"), operation->changeover);
  append_duration_line(text, _("Blocked"), operation->leave - operation->end);
  append_duration_line(text, _("Wait after"), fp_schedule_wait(schedule, operation));
  append_duration_line(text, _("Late"), fp_schedule_lateness(schedule, job));

  g_autofree char *wait = fp_describe_wait(schedule, operation);
  return g_string_free(g_string_append(text, wait), FALSE);
}

static char *describe_finish(const FpSchedule *schedule) {
  g_autofree char *finish = fp_schedule_format_finish(schedule);
  return g_strdup_printf(schedule->timeline ? _("Finishes %s") : _("Finishes after %s"), finish);
}

/* In the plan's objective, or else in the finish; NULL when there is no difference. */
static char *describe_gain(const FpSchedule *schedule) {
  FpObjective objective = schedule->plan->objective;
  double gain = fp_schedule_value(schedule, fp_schedule_entered(schedule), objective) -
                fp_schedule_value(schedule, &schedule->totals, objective);
  if (gain == 0) {
    objective = FP_OBJECTIVE_MAKESPAN;
    gain = (double)(fp_schedule_entered(schedule)->makespan - schedule->totals.makespan);
  }
  if (gain == 0)
    return NULL;
  if (objective == FP_OBJECTIVE_FLOWTIME)
    gain /= schedule->shop->n_jobs;
  FpTime size = llround(fabs(gain));
  if (objective != FP_OBJECTIVE_MAKESPAN && size > FP_MINUTE)
    size = fp_time_floor(size, FP_SECOND);
  g_autofree char *amount = fp_format_duration(size);
  if (objective == FP_OBJECTIVE_TARDINESS)
    return g_strdup_printf(gain > 0 ? _("%s less lateness than your order")
                                    : _("%s more lateness than your order"),
                           amount);
  if (objective == FP_OBJECTIVE_FLOWTIME)
    return g_strdup_printf(gain > 0 ? _("jobs done %s sooner on average")
                                    : _("jobs done %s later on average"),
                           amount);
  return g_strdup_printf(gain > 0 ? _("%s sooner than your order") : _("%s later than your order"),
                         amount);
}

static void append_without_route(GString *text, const FpSchedule *schedule, int count) {
  int first = 0;
  while (fp_schedule_n_steps(schedule, first) > 0)
    first++;

  const char *name = fp_plan_job(schedule->plan, first)->name;
  if (count == 1)
    g_string_append_printf(text, _("“%s” has no route"), name);
  else
    g_string_append_printf(text, _("“%s” and %d more have no route"), name, count - 1);
}

char *fp_describe_schedule(const FpSchedule *schedule) {
  g_autofree char *finish = describe_finish(schedule);
  g_autofree char *gain = describe_gain(schedule);
  GString *text = g_string_new(finish);
  int late = schedule->totals.late_jobs;
  if (gain)
    g_string_append_printf(text, " · %s", gain);
  if (fp_schedule_has_due_dates(schedule)) {
    g_string_append(text, " · ");
    if (late > 0)
      g_string_append_printf(
          text, g_dngettext(GETTEXT_PACKAGE, "%d late job", "%d late jobs", late), late);
    else
      g_string_append(text, _("no late jobs"));
  }

  /* In the grid, a job without times is plain to see. */
  int unplanned = fp_analysis_count_without_route(schedule);
  if (unplanned > 0 && !fp_plan_is_a_grid(schedule->plan)) {
    g_string_append(text, " · ");
    append_without_route(text, schedule, unplanned);
  }
  return g_string_free(text, FALSE);
}

static const char *describe_proof(const FpSchedule *schedule) {
  /* Beside a finish time, "the best possible" alone would be taken to mean that. */
  static const char *const with_overtaking[] = {N_("the best possible"),
                                                N_("the least possible time in the shop"),
                                                N_("the least possible lateness")};
  static const char *const without[] = {N_("the best without overtaking"),
                                        N_("the least time in the shop without overtaking"),
                                        N_("the least lateness without overtaking")};
  return _(
      (fp_shop_overtakes(schedule->shop) ? with_overtaking : without)[schedule->plan->objective]);
}

static char *describe_distance(double value, double bound) {
  /* A percentage of a bound near zero would say nothing. */
  if (value > 2 * bound)
    return fp_format_duration(llround(ceil((value - bound) / FP_SECOND)) * FP_SECOND);
  g_autofree char *number = fp_format_number(ceil(1000 * (value - bound) / bound) / 10, 1);
  return g_strconcat(number, " %", NULL);
}

char *fp_describe_bound(const FpSchedule *schedule, double bound) {
  double value = fp_schedule_value(schedule, &schedule->totals, schedule->plan->objective);
  if (value <= bound)
    return g_strdup(describe_proof(schedule));

  g_autofree char *distance = describe_distance(value, bound);
  return g_strdup_printf(fp_shop_overtakes(schedule->shop)
                             ? _("at most %s from the best possible")
                             : _("at most %s from the best without overtaking"),
                         distance);
}

const char *fp_objective_label(FpObjective objective) {
  static const char *const labels[] = {N_("Earliest finish"), N_("Least time in the shop"),
                                       N_("Least lateness")};
  return _(labels[objective]);
}

const char *fp_flow_label(FpFlow flow) {
  static const char *const labels[] = {N_("Jobs can wait between stages"),
                                       N_("Jobs wait on their machine (blocking)"),
                                       N_("Jobs must not wait (no-wait)")};
  return _(labels[flow]);
}

const char *fp_dispatch_label(FpDispatch dispatch) {
  static const char *const labels[] = {
      N_("First come, first served"), N_("Strictly in the plan’s order"),
      N_("Waiting jobs in the plan’s order"), N_("Waiting job with most work left")};
  return _(labels[dispatch]);
}
