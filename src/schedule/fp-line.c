#include "fp-line.h"

#include "fp-freeze.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Keeps the changeover matrices within 128 MB. */
#define MAX_CHANGEOVER_CELLS (16 << 20)

void fp_line_free(FpLine *line) {
  for (int stage = 0; stage < line->n_stages; stage++)
    g_free(line->stages[stage].changeovers);
  for (int machine = 0; machine < line->n_machines; machine++)
    g_clear_pointer(&line->machines[machine].downtime, g_array_unref);
  g_free(line->times);
  g_free(line->jobs);
  g_free(line->stages);
  g_free(line->machines);
  g_free(line->initial);
  g_free(line->frozen);
  g_free(line);
}

FpTime fp_line_longest_changeover(const FpLine *line, int stage) {
  const FpLineStage *at = &line->stages[stage];
  FpTime longest = at->any_changeover;
  for (int i = 0; at->changeovers && i < line->n_listed_families * line->n_listed_families; i++)
    longest = MAX(longest, at->changeovers[i]);
  return longest;
}

static void add_machines(FpLine *line, const FpPlan *plan) {
  line->stages = g_new0(FpLineStage, line->n_stages + 1);
  for (int stage = 0; stage < line->n_stages; stage++) {
    const FpStage *source = fp_plan_stage(plan, stage);
    line->stages[stage] = (FpLineStage){line->n_machines, source->machines, source->any_changeover};
    line->n_machines += source->machines;
    line->has_parallel |= source->machines > 1;
  }
  line->machines = g_new0(FpLineMachine, line->n_machines + 1);
  line->initial = g_new0(FpMachineState, line->n_machines + 1);
  for (int stage = 0, machine = 0; stage < line->n_stages; stage++)
    for (int i = 0; i < line->stages[stage].n_machines; i++, machine++) {
      line->machines[machine].stage = stage;
      line->initial[machine] = (FpMachineState){0, FP_NO_FAMILY, FP_NO_FAMILY, 0};
    }
}

static gboolean add_jobs(FpLine *line, const FpPlan *plan, FpTimeline *timeline, GError **error) {
  gint64 divisor = 0;
  line->times = g_new(FpTime, (gsize)line->n_jobs * line->n_stages + 1);
  line->jobs = g_new0(FpLineJob, line->n_jobs + 1);
  for (int index = 0; index < line->n_jobs; index++) {
    const FpJob *job = fp_plan_job(plan, index);
    gboolean due_unplaced = !timeline && fp_moment_is_date(job->due);
    if (!timeline && fp_moment_is_date(job->release))
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” has a release date, but the plan has no start. Set a start date."), job->name);
    if (due_unplaced && plan->objective == FP_OBJECTIVE_TARDINESS)
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("The objective is tardiness and “%s” has a due date, but the plan has no start. Set a start date."),
          job->name);
    for (int stage = 0; stage < line->n_stages; stage++)
      line->times[(gsize)index * line->n_stages + stage] = fp_job_time(job, stage);
    FpTime release = fp_timeline_moment_to_working(timeline, job->release, FALSE);
    line->jobs[index] = (FpLineJob){
        .held_machine = -1,
        .ready = MAX(release, 0),
        .due = job->due.kind && !due_unplaced
                   ? fp_timeline_moment_to_working(timeline, job->due, TRUE)
                   : FP_NEVER,
        .weight = llround(job->priority * 1000),
    };
    divisor = fp_gcd(divisor, line->jobs[index].weight);
  }
  divisor = MAX(divisor, 1);
  for (int job = 0; job < line->n_jobs; job++)
    line->jobs[job].weight /= divisor;
  line->weight_unit = (double)divisor / 1000;
  return TRUE;
}

static int family_number(GHashTable *numbers, const char *family) {
  gpointer number;
  if (!g_hash_table_lookup_extended(numbers, family, NULL, &number)) {
    number = GINT_TO_POINTER(g_hash_table_size(numbers));
    g_hash_table_insert(numbers, (gpointer)family, number);
  }
  return GPOINTER_TO_INT(number);
}

/* The changeover pairs of each stage whose families both have jobs. */
static GPtrArray *pairs_in_use(const FpPlan *plan) {
  g_autoptr(GHashTable) used = g_hash_table_new(g_str_hash, g_str_equal);
  GPtrArray *by_stage = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_hash_table_add(used, fp_plan_job(plan, job)->family);
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    GPtrArray *pairs = fp_stage_list_changeovers(fp_plan_stage(plan, stage));
    for (guint i = pairs->len; i-- > 0;) {
      const FpChangeover *pair = pairs->pdata[i];
      if (!g_hash_table_contains(used, pair->from) || !g_hash_table_contains(used, pair->to))
        g_ptr_array_remove_index_fast(pairs, i);
    }
    g_ptr_array_add(by_stage, pairs);
  }
  return by_stage;
}

static void fill_matrix(FpLine *line, FpLineStage *stage, const GPtrArray *pairs,
                        GHashTable *numbers) {
  int listed = line->n_listed_families;
  stage->changeovers = g_new(FpTime, (gsize)listed * listed);
  for (int i = 0; i < listed * listed; i++)
    stage->changeovers[i] = i % (listed + 1) == 0 ? 0 : stage->any_changeover;
  for (guint i = 0; i < pairs->len; i++) {
    const FpChangeover *pair = pairs->pdata[i];
    stage->changeovers[family_number(numbers, pair->from) * listed +
                       family_number(numbers, pair->to)] = pair->time;
    line->has_changeovers |= pair->time > 0;
  }
}

static gboolean add_changeovers(FpLine *line, const FpPlan *plan, GError **error) {
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) by_stage = pairs_in_use(plan);
  gint64 matrices = 0;
  for (int stage = 0; stage < line->n_stages; stage++) {
    const GPtrArray *pairs = by_stage->pdata[stage];
    matrices += pairs->len > 0;
    for (guint i = 0; i < pairs->len; i++) {
      family_number(numbers, ((const FpChangeover *)pairs->pdata[i])->from);
      family_number(numbers, ((const FpChangeover *)pairs->pdata[i])->to);
    }
  }
  line->n_listed_families = (int)g_hash_table_size(numbers);
  if (matrices * line->n_listed_families * line->n_listed_families > MAX_CHANGEOVER_CELLS)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_LIMIT,
        _("The changeovers name too many families. Group similar jobs into one family."));
  for (int job = 0; job < line->n_jobs; job++)
    line->jobs[job].family = family_number(numbers, fp_plan_job(plan, job)->family);
  for (int stage = 0; stage < line->n_stages; stage++) {
    const GPtrArray *pairs = by_stage->pdata[stage];
    line->has_changeovers |=
        line->stages[stage].any_changeover > 0 && g_hash_table_size(numbers) > 1;
    if (pairs->len > 0)
      fill_matrix(line, &line->stages[stage], pairs, numbers);
  }
  return TRUE;
}

/* Merges @span into the machine's sorted downtime. */
static void add_span(FpLineMachine *machine, FpSpan span) {
  if (!machine->downtime)
    machine->downtime = g_array_new(FALSE, FALSE, sizeof(FpSpan));
  guint at = machine->downtime->len;
  while (at > 0 && g_array_index(machine->downtime, FpSpan, at - 1).to >= span.from) {
    FpSpan other = g_array_index(machine->downtime, FpSpan, --at);
    if (other.from <= span.to) {
      span = (FpSpan){MIN(span.from, other.from), MAX(span.to, other.to)};
      g_array_remove_index(machine->downtime, at);
    }
  }
  g_array_insert_val(machine->downtime, at, span);
}

static gboolean add_downtime(FpLine *line, const FpStage *source, const FpLineStage *stage,
                             FpTimeline *timeline, GError **error) {
  for (guint i = 0; i < source->downtimes->len; i++) {
    const FpDowntime *downtime = &g_array_index(source->downtimes, FpDowntime, i);
    if (!timeline && (fp_moment_is_date(downtime->from) || fp_moment_is_date(downtime->to)))
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” has downtime on a date, but the plan has no start. Set a start date."),
          source->name);
    if (downtime->machine >= source->machines)
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” has downtime for machine %d, but fewer machines than that. Remove the downtime first."),
          source->name, downtime->machine + 1);
    FpSpan span = {fp_timeline_moment_to_working(timeline, downtime->from, FALSE),
                   fp_timeline_moment_to_working(timeline, downtime->to, TRUE)};
    span.from = MAX(span.from, 0);
    for (int machine = 0; machine < source->machines && span.to > span.from; machine++)
      if (downtime->machine == FP_ALL_MACHINES || downtime->machine == machine) {
        add_span(&line->machines[stage->first_machine + machine], span);
        line->has_downtime = TRUE;
      }
  }
  return TRUE;
}

/* No order may take the weighted sum of completion times out of 64 bits. */
static gboolean check_range(const FpLine *line, GError **error) {
  double horizon = 0, weights = 0;
  FpTime latest = 0, overdue = 0;
  for (gsize i = 0; i < (gsize)line->n_jobs * line->n_stages; i++)
    horizon += (double)MAX(line->times[i], 0);
  for (int stage = 0; stage < line->n_stages; stage++)
    horizon += (double)fp_line_longest_changeover(line, stage) * line->n_jobs;
  for (int machine = 0; machine < line->n_machines; machine++) {
    const GArray *downtime = line->machines[machine].downtime;
    if (downtime)
      latest = MAX(latest, g_array_index(downtime, FpSpan, downtime->len - 1).to);
  }
  for (int job = 0; job < line->n_jobs; job++) {
    latest = MAX(latest, line->jobs[job].ready);
    overdue = MAX(overdue, -line->jobs[job].due);
    weights += (double)MAX(line->jobs[job].weight, 1);
  }
  const FpTime never = FP_NEVER;
  return (horizon + (double)(latest + overdue)) * weights < (double)never ||
         fp_plan_fail(error, FP_PLAN_ERROR_LIMIT,
                      _("The times and priorities are too large to add up. Check their units."));
}

FpLine *fp_line_new(const FpPlan *plan, FpTimeline *timeline, GError **error) {
  if (!timeline && (plan->calendar.shifts->len || plan->calendar.holidays->len)) {
    g_set_error_literal(error, FP_PLAN_ERROR, FP_PLAN_ERROR_CONFLICT,
                        _("The plan has shifts or holidays, but no start. Set a start date."));
    return NULL;
  }
  g_autoptr(FpLine) line = g_new0(FpLine, 1);
  line->n_jobs = fp_plan_n_jobs(plan);
  line->n_stages = fp_plan_n_stages(plan);
  line->flow = plan->flow;
  add_machines(line, plan);
  if (!add_jobs(line, plan, timeline, error) || !add_changeovers(line, plan, error))
    return NULL;
  for (int stage = 0; stage < line->n_stages; stage++)
    if (!add_downtime(line, fp_plan_stage(plan, stage), &line->stages[stage], timeline, error))
      return NULL;
  if (!fp_freeze_apply(plan, timeline, line, error) || !check_range(line, error))
    return NULL;
  return g_steal_pointer(&line);
}
