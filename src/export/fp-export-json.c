/* The object that docs/command-line.md describes. Its fields are a contract. */
#include "fp-export.h"

#include "fp-analysis.h"
#include "fp-baseline.h"
#include "fp-differences.h"
#include "fp-format.h"
#include "fp-json.h"

static void put_time(GString *json, const char *key, double milliseconds, const FpPlan *plan) {
  fp_json_put_number(json, ", ", key, milliseconds / (double)fp_unit_length(plan->unit));
}

static void put_instants(GString *json, const FpSchedule *schedule, FpSpan span) {
  if (!schedule->timeline)
    return;
  g_autofree char *start = fp_format_iso(fp_timeline_get_zone(schedule->timeline), span.from);
  g_autofree char *end = fp_format_iso(fp_timeline_get_zone(schedule->timeline), span.to);
  fp_json_put_string(json, ", ", "start_at", start);
  fp_json_put_string(json, ", ", "end_at", end);
}

static gboolean is_at_list_start(const GString *json) {
  return json->str[json->len - 1] == '[';
}

static void put_identity_and_rest(GString *json, const FpSchedule *schedule,
                                  const FpOperation *operation) {
  const FpStep *step = fp_schedule_route_step(schedule, operation);
  g_autofree char *name = fp_schedule_step_name(schedule, operation);
  if (step->number > 0 || *fp_carried_label(step->carried))
    fp_json_put_string(json, ", ", "step_number", name);
  if (*fp_carried_id(step->carried))
    fp_json_put_string(json, ", ", "id", fp_carried_id(step->carried));

  put_time(json, "left", (double)fp_schedule_work_left(schedule, operation), schedule->plan);
  if (fp_plan_job(schedule->plan, operation->job)->quantity > 0)
    fp_json_put_number(json, ", ", "pieces_left", fp_schedule_pieces_left(schedule, operation));
}

static void append_operation(GString *json, const FpSchedule *schedule,
                             const FpOperation *operation) {
  const FpPlan *plan = schedule->plan;

  fp_json_put_string(json, is_at_list_start(json) ? "\n  {" : ",\n  {", "job",
                     fp_plan_job(plan, operation->job)->name);
  fp_json_put_string(json, ", ", "stage", fp_plan_stage(plan, operation->stage)->name);
  fp_json_put_string(json, ", ", "machine", schedule->lanes[operation->machine].name);
  put_time(json, "start", (double)operation->start, plan);
  put_time(json, "end", (double)operation->end, plan);

  if (operation->changeover > 0)
    put_time(json, "changeover", (double)operation->changeover, plan);
  if (operation->leave > operation->end)
    put_time(json, "blocked_until", (double)operation->leave, plan);
  if (operation->frozen)
    g_string_append(json, ", \"frozen\": true");
  put_instants(json, schedule, fp_schedule_operation_instants(schedule, operation));

  fp_json_put_number(json, ", ", "step", fp_schedule_route_place(schedule, operation) + 1);
  fp_json_put_string(json, ", ", "status", fp_status_ids[fp_schedule_status(schedule, operation)]);
  if (fp_schedule_wait(schedule, operation) > 0)
    put_time(json, "wait", (double)fp_schedule_wait(schedule, operation), plan);
  if (operation->pinned)
    g_string_append(json, ", \"pinned\": true");
  put_identity_and_rest(json, schedule, operation);
  g_string_append_c(json, '}');
}

/* A rule that the planner chose is named, even where it comes to the same as the order. */
static FpDispatch rule_to_report(const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  gboolean chosen =
      plan->dispatch_fixed && plan->flow == FP_FLOW_BUFFERED && !fp_shop_overtakes(schedule->shop);
  return chosen ? plan->dispatch : schedule->shop->dispatch;
}

static void put_balance(GString *json, const FpSchedule *before, const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  FpBalance balance = fp_balance_between(before, schedule);
  fp_json_put_number(json, ",\n  \"work\": {", "before",
                     fp_time_in_unit(balance.before, plan->unit));
  put_time(json, "added", (double)balance.added, plan);
  put_time(json, "done", (double)balance.done, plan);
  put_time(json, "removed", (double)balance.removed, plan);
  put_time(json, "after", (double)balance.after, plan);
  put_time(json, "on_hold", (double)balance.on_hold, plan);
  g_string_append_c(json, '}');
}

static void put_unplanned(GString *json, const FpSchedule *schedule) {
  g_string_append(json, ",\n \"unplanned\": [");
  for (int job = 0; job < schedule->shop->n_jobs; job++) {
    if (fp_schedule_is_planned(schedule, job))
      continue;
    fp_json_put_string(json, is_at_list_start(json) ? "{" : ", {", "job",
                       fp_plan_job(schedule->plan, job)->name);
    fp_json_put_string(json, ", ", "reason",
                       schedule->shop->jobs[job].is_held ? "on-hold" : "no-route");
    g_string_append_c(json, '}');
  }
  g_string_append_c(json, ']');
}

static void put_differences(GString *json, const FpSchedule *schedule,
                            const FpExportOptions *options) {
  const GArray *differences = options->differences;
  g_string_append(json, ",\n \"changes\": {");
  for (FpDifferenceKind kind = 0; kind < FP_N_DIFFERENCE_KINDS; kind++) {
    g_string_append_printf(json, "%s\"%s\": [", kind ? ", " : "", fp_difference_ids[kind]);
    for (guint i = 0; i < differences->len; i++) {
      const FpDifference *difference = &g_array_index(differences, FpDifference, i);
      if (difference->kind != kind)
        continue;
      g_string_append(json, is_at_list_start(json) ? "" : ", ");
      fp_json_append_string(json, difference->name);
    }
    g_string_append_c(json, ']');
  }
  if (options->before_update)
    put_balance(json, options->before_update, schedule);
  g_string_append_c(json, '}');
}

void fp_json_put_instant(GString *json, const char *before, const char *key,
                         const FpSchedule *schedule, FpTime instant) {
  g_autofree char *text =
      schedule->timeline ? fp_format_iso(fp_timeline_get_zone(schedule->timeline), instant) : NULL;
  if (text)
    fp_json_put_string(json, before, key, text);
  else
    fp_json_put_number(json, before, key, fp_time_in_unit(instant, schedule->plan->unit));
}

static void append_change(GString *json, const FpSchedule *schedule, const FpChange *change) {
  fp_json_put_string(json, "\n  {", "job", change->name);
  fp_json_put_string(json, ", ", "change", fp_change_ids[change->kind]);
  if (change->step >= 0) {
    g_autofree char *machine = fp_stage_machine_name(
        fp_plan_stage(schedule->plan, change->was_at.stage), change->was_at.machine);
    fp_json_put_number(json, ", ", "step",
                       fp_schedule_route_place(
                           schedule, fp_schedule_operation(schedule, change->job, change->step)) +
                           1);
    fp_json_put_string(json, ", ", "was_on", machine);
  }
  if (change->kind != FP_CHANGE_NEW)
    fp_json_put_instant(json, ", ", "was", schedule, change->was);
  if (fp_change_has_a_time(change))
    fp_json_put_instant(json, ", ", "is", schedule, change->is);
  g_string_append_c(json, '}');
}

static void put_changes_since_sent(GString *json, const FpSchedule *schedule,
                                   const FpBaseline *baseline) {
  g_autoptr(GArray) changes = fp_baseline_list_changes(baseline, schedule);
  int n_open, n_moved = fp_baseline_count_moved(baseline, schedule, &n_open);
  fp_json_put_number(json, ",\n \"since_sent\": {", "open", n_open);
  fp_json_put_number(json, ", ", "moved", n_moved);
  g_string_append(json, ", \"list\": [");
  for (guint i = 0; i < changes->len; i++) {
    g_string_append(json, i ? "," : "");
    append_change(json, schedule, &g_array_index(changes, FpChange, i));
  }
  g_string_append(json, "]}");
}

static void put_settings(GString *json, const FpSchedule *schedule,
                         const FpExportOptions *options) {
  const FpPlan *plan = schedule->plan;
  fp_json_put_number(json, "", "jobs", fp_plan_n_jobs(plan));
  fp_json_put_number(json, ", ", "stages", fp_plan_n_stages(plan));
  fp_json_put_string(json, ", ", "unit", fp_unit_ids[plan->unit]);
  fp_json_put_string(json, ", ", "method", plan->method ? plan->method : "none");
  fp_json_put_string(json, ", ", "objective", fp_objective_ids[plan->objective]);
  fp_json_put_string(json, ", ", "flow", fp_flow_ids[plan->flow]);
  fp_json_put_string(json, ", ", "dispatch", fp_dispatch_ids[rule_to_report(schedule)]);
  fp_json_put_number(json, ", ", "seconds", options->seconds);
}

static void put_order(GString *json, const FpPlan *plan) {
  g_string_append(json, ",\n \"order\": [");
  for (int position = 0; position < fp_plan_n_jobs(plan); position++) {
    g_string_append(json, position ? ", " : "");
    fp_json_append_string(json, fp_plan_job(plan, fp_plan_order(plan)[position])->name);
  }
  g_string_append_c(json, ']');
}

static void put_totals(GString *json, const FpSchedule *schedule, const FpExportOptions *options) {
  const FpPlan *plan = schedule->plan;
  fp_json_put_number(json, ",\n ", "makespan",
                     fp_time_in_unit(schedule->totals.makespan, plan->unit));
  put_time(json, "flowtime", (double)schedule->totals.flowtime, plan);
  put_time(json, "tardiness",
           fp_schedule_value(schedule, &schedule->totals, FP_OBJECTIVE_TARDINESS), plan);
  fp_json_put_number(json, ", ", "late_jobs", schedule->totals.late_jobs);
  put_time(json, "changeover", (double)fp_analysis_total_changeover(schedule), plan);
  put_time(json, "lower_bound", options->lower_bound, plan);
  g_string_append_printf(json, ", \"optimal\": %s", options->optimal ? "true" : "false");
}

static void put_operations(GString *json, const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  g_string_append(json, ",\n \"operations\": [");
  for (int position = 0; position < fp_plan_n_jobs(plan); position++) {
    int job = fp_plan_order(plan)[position];
    for (int step = 0; step < fp_schedule_n_steps(schedule, job); step++)
      append_operation(json, schedule, fp_schedule_operation(schedule, job, step));
  }
  g_string_append_c(json, ']');
}

GBytes *fp_render_json(FpSchedule *schedule, const FpExportOptions *options, GError **error) {
  const FpPlan *plan = schedule->plan;
  GString *json = g_string_new("{");
  put_settings(json, schedule, options);
  put_order(json, plan);
  put_totals(json, schedule, options);

  put_instants(json, schedule, fp_schedule_plan_instants(schedule));
  if (plan->past.facts)
    fp_json_put_instant(json, ", ", "now", schedule, fp_schedule_now(schedule));
  if (options->reading)
    g_string_append_printf(json, ",\n \"reading\": %s", options->reading);
  if (options->differences)
    put_differences(json, schedule, options);
  if (fp_export_baseline(options, plan))
    put_changes_since_sent(json, schedule, fp_export_baseline(options, plan));

  put_unplanned(json, schedule);
  put_operations(json, schedule);
  g_string_append(json, "}\n");
  return g_string_free_to_bytes(json);
}
