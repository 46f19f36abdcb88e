#include "fp-analysis.h"

#include "fp-format.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The nearest stage before (@step -1) or after (1) @stage that @job visits, or -1. */
static int neighbour_stage(const FpSchedule *schedule, int job, int stage, int step) {
  for (stage += step; stage >= 0 && stage < schedule->line->n_stages; stage += step)
    if (fp_schedule_operation(schedule, job, stage)->machine >= 0)
      return stage;
  return -1;
}

/* What on its own machine kept an operation from starting sooner. */
static FpWait machine_wait(const FpSchedule *schedule, int job, int stage) {
  const FpOperation *operation = fp_schedule_operation(schedule, job, stage);
  const FpLineMachine *machine = &schedule->line->machines[operation->machine];
  for (guint i = 0; machine->downtime && i < machine->downtime->len; i++)
    if (g_array_index(machine->downtime, FpSpan, i).to == operation->start)
      return (FpWait){FP_WAIT_DOWNTIME, -1, stage};
  if (operation->turn > 0) {
    int other = schedule->lanes[operation->machine].jobs[operation->turn - 1];
    FpTime left = fp_schedule_operation(schedule, other, stage)->leave;
    if (fp_timing_advance(machine, left, operation->changeover) == operation->start)
      return (FpWait){operation->changeover ? FP_WAIT_CHANGEOVER : FP_WAIT_MACHINE, other, stage};
  }
  return (FpWait){FP_WAIT_NOTHING, -1, stage};
}

FpWait fp_analysis_wait(const FpSchedule *schedule, int job, int stage) {
  const FpLine *line = schedule->line;
  const FpOperation *operation = fp_schedule_operation(schedule, job, stage);
  if (operation->frozen || operation->start == 0)
    return (FpWait){operation->frozen ? FP_WAIT_FROZEN : FP_WAIT_NOTHING, -1, stage};
  FpWait wait = machine_wait(schedule, job, stage);
  if (wait.kind != FP_WAIT_NOTHING)
    return wait;
  int before = neighbour_stage(schedule, job, stage, -1);
  gboolean no_wait = line->flow == FP_FLOW_NO_WAIT;
  for (int later = stage;
       no_wait && before < 0 && (later = neighbour_stage(schedule, job, later, 1)) >= 0;)
    if (machine_wait(schedule, job, later).kind != FP_WAIT_NOTHING)
      return (FpWait){FP_WAIT_LATER_STAGE, job, later};
  if (before >= 0 && fp_schedule_operation(schedule, job, before)->end == operation->start)
    return (FpWait){FP_WAIT_OWN_JOB, job, before};
  gboolean released =
      operation->start == line->jobs[job].ready && operation->start > line->freeze_time;
  return (FpWait){released ? FP_WAIT_RELEASE : FP_WAIT_FREEZE_TIME, -1, stage};
}

char *fp_analysis_describe_wait(const FpSchedule *schedule, int job, int stage) {
  FpWait wait = fp_analysis_wait(schedule, job, stage);
  const char *other = wait.job >= 0 ? fp_plan_job(schedule->plan, wait.job)->name : "";
  const char *where = fp_plan_stage(schedule->plan, wait.stage)->name;
  switch (wait.kind) {
  case FP_WAIT_FROZEN:
    return g_strdup(_("It has started and is frozen."));
  case FP_WAIT_RELEASE:
    return g_strdup(_("It waited for the job’s release."));
  case FP_WAIT_FREEZE_TIME:
    return g_strdup(_("It could not begin before the time of the freeze."));
  case FP_WAIT_OWN_JOB:
    return g_strdup_printf(_("It waited for the job to come from “%s”."), where);
  case FP_WAIT_MACHINE:
    return g_strdup_printf(_("It waited for “%s” to leave the machine."), other);
  case FP_WAIT_CHANGEOVER:
    return g_strdup_printf(_("It waited for the changeover after “%s”."), other);
  case FP_WAIT_DOWNTIME:
    return g_strdup(_("It waited for the machine’s downtime to end."));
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

char *fp_analysis_describe_operation(const FpSchedule *schedule, int job, int stage) {
  const FpOperation *operation = fp_schedule_operation(schedule, job, stage);
  FpSpan span = fp_schedule_operation_instants(schedule, job, stage);
  g_autofree char *from = fp_schedule_format_instant(schedule, span.from);
  g_autofree char *to = fp_schedule_format_instant(schedule, span.to);
  g_autofree char *wait = fp_analysis_describe_wait(schedule, job, stage);
  GString *text = g_string_new(NULL);
  g_string_printf(text, "%s · %s\n%s – %s\n", fp_plan_job(schedule->plan, job)->name,
                  schedule->lanes[operation->machine].name, from, to);
  append_duration_line(text, _("Work"), fp_line_times(schedule->line, job)[stage]);
  append_duration_line(text, _("Changeover"), operation->changeover);
  append_duration_line(text, _("Blocked"), operation->leave - operation->end);
  append_duration_line(text, _("Late"), schedule->completions[job] - schedule->line->jobs[job].due);
  return g_string_free(g_string_append(text, wait), FALSE);
}

guint8 *fp_analysis_critical_path(const FpSchedule *schedule) {
  const FpLine *line = schedule->line;
  guint8 *critical = g_new0(guint8, (gsize)line->n_jobs * line->n_stages + 1);
  g_autofree guint8 *seen = g_new0(guint8, (gsize)line->n_jobs * line->n_stages + 1);
  int job = -1, stage = -1;
  for (int position = 0; position < line->n_jobs; position++)
    if (schedule->completions[fp_plan_order(schedule->plan)[position]] == schedule->totals.makespan)
      job = fp_plan_order(schedule->plan)[position];
  if (job >= 0)
    stage = neighbour_stage(schedule, job, line->n_stages, -1);
  while (job >= 0 && stage >= 0 && !seen[(gsize)job * line->n_stages + stage]) {
    gsize index = (gsize)job * line->n_stages + stage;
    seen[index] = critical[index] = TRUE;
    FpWait wait = fp_analysis_wait(schedule, job, stage);
    if (wait.kind == FP_WAIT_LATER_STAGE)
      wait = machine_wait(schedule, job, wait.stage);
    gboolean other_job = wait.job >= 0 && wait.job != job;
    job = wait.job;
    stage = wait.stage;
    /* A job that blocked the machine was itself waiting for its next stage. */
    if (other_job && fp_schedule_operation(schedule, job, stage)->leave >
                         fp_schedule_operation(schedule, job, stage)->end)
      stage = neighbour_stage(schedule, job, stage, 1);
  }
  return critical;
}

static FpTime downtime_within(const FpLineMachine *machine, FpTime from, FpTime to) {
  FpTime total = 0;
  for (guint i = 0; machine->downtime && i < machine->downtime->len; i++) {
    FpSpan down = g_array_index(machine->downtime, FpSpan, i);
    total += MAX(0, MIN(down.to, to) - MAX(down.from, from));
  }
  return total;
}

FpLoad fp_analysis_load(const FpSchedule *schedule, int machine) {
  const FpLineMachine *facts = &schedule->line->machines[machine];
  const FpLane *lane = &schedule->lanes[machine];
  FpLoad load = {.down = downtime_within(facts, 0, schedule->totals.makespan)};
  for (int turn = 0; turn < lane->count; turn++) {
    const FpOperation *operation = fp_schedule_operation(schedule, lane->jobs[turn], facts->stage);
    load.busy += fp_line_times(schedule->line, lane->jobs[turn])[facts->stage];
    load.changeover += operation->changeover;
    load.blocked += operation->leave - operation->end -
                    downtime_within(facts, operation->end, operation->leave);
  }
  load.idle = schedule->totals.makespan - load.busy - load.changeover - load.blocked - load.down;
  return load;
}

FpTime fp_analysis_total_changeover(const FpSchedule *schedule) {
  FpTime total = 0;
  for (int machine = 0; machine < schedule->line->n_machines; machine++)
    total += fp_analysis_load(schedule, machine).changeover;
  return total;
}

int fp_analysis_bottleneck(const FpSchedule *schedule) {
  int bottleneck = -1;
  double most = -1;
  for (int stage = 0; stage < schedule->line->n_stages; stage++) {
    const FpLineStage *facts = &schedule->line->stages[stage];
    double each = 0;
    for (int i = 0; i < facts->n_machines; i++) {
      FpLoad load = fp_analysis_load(schedule, facts->first_machine + i);
      each += (double)(load.busy + load.changeover) / facts->n_machines;
    }
    if (each > most) {
      most = each;
      bottleneck = stage;
    }
  }
  return bottleneck;
}

char *fp_analysis_describe_finish(const FpSchedule *schedule, FpTime makespan) {
  g_autofree char *finish = fp_schedule_format_end(schedule, makespan);
  return g_strdup_printf(schedule->timeline ? _("Finishes %s") : _("Finishes after %s"), finish);
}

char *fp_analysis_describe_gain(const FpSchedule *schedule) {
  FpObjective objective = schedule->plan->objective;
  double gain = fp_schedule_value(schedule, &schedule->entered, objective) -
                fp_schedule_value(schedule, &schedule->totals, objective);
  if (gain == 0) {
    objective = FP_OBJECTIVE_MAKESPAN;
    gain = (double)(schedule->entered.makespan - schedule->totals.makespan);
  }
  if (gain == 0)
    return NULL;
  if (objective == FP_OBJECTIVE_FLOWTIME)
    gain /= schedule->line->n_jobs;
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

char *fp_analysis_headline(const FpSchedule *schedule) {
  g_autofree char *finish = fp_analysis_describe_finish(schedule, schedule->totals.makespan);
  g_autofree char *gain = fp_analysis_describe_gain(schedule);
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
  return g_string_free(text, FALSE);
}

char *fp_analysis_describe_bound(const FpSchedule *schedule, double bound) {
  double value = fp_schedule_value(schedule, &schedule->totals, schedule->plan->objective);
  /* Beside a finish time, "the best possible" alone would be taken to mean that. */
  static const char *const proved[] = {N_("the best possible"),
                                       N_("the least possible time in the shop"),
                                       N_("the least possible lateness")};
  if (value <= bound)
    return g_strdup(_(proved[schedule->plan->objective]));
  /* A percentage of a bound near zero would say nothing. */
  if (value > 2 * bound) {
    g_autofree char *amount =
        fp_format_duration(llround(ceil((value - bound) / FP_SECOND)) * FP_SECOND);
    return g_strdup_printf(_("at most %s from the best possible"), amount);
  }
  g_autofree char *number = fp_format_number(ceil(1000 * (value - bound) / bound) / 10, 1);
  g_autofree char *percent = g_strconcat(number, " %", NULL);
  return g_strdup_printf(_("at most %s from the best possible"), percent);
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
