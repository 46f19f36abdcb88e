#include "fp-plan-file.h"

#include "fp-format.h"
#include "fp-json.h"

static void append_moment(GString *json, FpMoment moment) {
  if (moment.kind == FP_MOMENT_ELAPSED) {
    fp_json_append_number(json, (double)moment.value);
  } else {
    g_autofree char *text = fp_format_moment(moment, FP_UNIT_MINUTES);
    fp_json_append_string(json, text);
  }
}

static void put_moment(GString *json, const char *key, FpMoment moment) {
  if (moment.kind) {
    g_string_append_printf(json, ", \"%s\": ", key);
    append_moment(json, moment);
  }
}

static void append_strings(GString *json, const GPtrArray *strings) {
  g_string_append_c(json, '[');
  for (guint i = 0; i < strings->len; i++) {
    g_string_append(json, i ? ", " : "");
    fp_json_append_string(json, strings->pdata[i]);
  }
  g_string_append_c(json, ']');
}

static void write_calendar(GString *json, const FpCalendar *calendar) {
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < calendar->shifts->len; i++)
    g_ptr_array_add(texts, fp_shift_format(&g_array_index(calendar->shifts, FpShift, i)));
  g_string_append(json, ",\n \"calendar\": {\"shifts\": ");
  append_strings(json, texts);
  g_ptr_array_set_size(texts, 0);
  for (guint i = 0; i < calendar->holidays->len; i++)
    g_ptr_array_add(
        texts,
        fp_format_moment((FpMoment){FP_MOMENT_DAY, g_array_index(calendar->holidays, FpTime, i)},
                         FP_UNIT_MINUTES));
  g_string_append(json, ", \"holidays\": ");
  append_strings(json, texts);
  put_moment(json, "start", calendar->start);
  if (calendar->zone)
    fp_json_put_string(json, ", ", "timezone", calendar->zone);
  g_string_append_c(json, '}');
}

static void write_stage(GString *json, const FpStage *stage) {
  fp_json_put_string(json, "\n  {", "name", stage->name);
  fp_json_put_number(json, ", ", "machines", stage->machines);
  fp_json_put_number(json, ", ", "any_changeover", (double)stage->any_changeover);
  g_string_append(json, ", \"changeovers\": [");
  g_autoptr(GPtrArray) pairs = fp_stage_list_changeovers(stage);
  for (guint i = 0; i < pairs->len; i++) {
    const FpChangeover *pair = pairs->pdata[i];
    g_string_append(json, i ? ", [" : "[");
    fp_json_append_string(json, pair->from);
    g_string_append(json, ", ");
    fp_json_append_string(json, pair->to);
    g_string_append_printf(json, ", %" G_GINT64_FORMAT "]", pair->time);
  }
  g_string_append(json, "], \"downtime\": [");
  for (guint i = 0; i < stage->downtimes->len; i++) {
    const FpDowntime *downtime = &g_array_index(stage->downtimes, FpDowntime, i);
    g_string_append_printf(json, "%s[%d, ", i ? ", " : "", downtime->machine);
    append_moment(json, downtime->from);
    g_string_append(json, ", ");
    append_moment(json, downtime->to);
    g_string_append_c(json, ']');
  }
  g_string_append(json, "]}");
}

static void write_job(GString *json, const FpJob *job) {
  fp_json_put_string(json, "\n  {", "name", job->name);
  g_string_append(json, ", \"times\": [");
  for (int stage = 0; stage < (int)job->times->len; stage++) {
    g_string_append(json, stage ? ", " : "");
    if (fp_job_time(job, stage) == FP_SKIP)
      g_string_append(json, "null");
    else
      fp_json_append_number(json, (double)fp_job_time(job, stage));
  }
  g_string_append_c(json, ']');
  if (*job->family)
    fp_json_put_string(json, ", ", "family", job->family);
  if (job->quantity > 0)
    fp_json_put_number(json, ", ", "quantity", job->quantity);
  if (job->priority != 1)
    fp_json_put_number(json, ", ", "priority", job->priority);
  put_moment(json, "release", job->release);
  put_moment(json, "due", job->due);
  if (job->pinned)
    g_string_append(json, ", \"pinned\": true");
  if (job->extras->len > 0) {
    g_string_append(json, ", \"extras\": ");
    append_strings(json, job->extras);
  }
  g_string_append_c(json, '}');
}

static void write_freeze(GString *json, const FpPlan *plan) {
  const FpFreeze *freeze = &plan->freeze;
  g_autofree int *job_of_id = g_new0(int, plan->next_job_id);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    job_of_id[fp_plan_job(plan, job)->id] = job;
  fp_json_put_number(json, ",\n \"freeze\": {", "at", (double)freeze->at);
  put_moment(json, "moment", freeze->moment);
  g_string_append(json, ", \"operations\": [");
  for (guint i = 0; i < freeze->operations->len; i++) {
    const FpFrozenOperation *record = &g_array_index(freeze->operations, FpFrozenOperation, i);
    g_string_append_printf(json,
                           "%s\n  [%d, %d, %d, %" G_GINT64_FORMAT ", %" G_GINT64_FORMAT
                           ", %" G_GINT64_FORMAT ", %d]",
                           i ? "," : "", job_of_id[record->job_id], record->stage, record->machine,
                           record->changeover_start, record->start, record->end, record->started);
  }
  g_string_append(json, "]}");
}

GBytes *fp_plan_serialize(const FpPlan *plan) {
  GString *json = g_string_new(NULL);
  fp_json_put_string(json, "{", "format", "flowplan");
  fp_json_put_number(json, ", ", "version", FP_PLAN_FORMAT_VERSION);
  fp_json_put_string(json, ",\n ", "unit", fp_unit_ids[plan->unit]);
  fp_json_put_string(json, ", ", "objective", fp_objective_ids[plan->objective]);
  fp_json_put_string(json, ", ", "flow", fp_flow_ids[plan->flow]);
  fp_json_put_string(json, ", ", "dispatch", fp_dispatch_ids[plan->dispatch]);
  if (plan->dispatch_fixed)
    g_string_append(json, ", \"dispatch_fixed\": true");
  if (plan->method) {
    fp_json_put_string(json, ",\n ", "method", plan->method);
    fp_json_put_number(json, ", ", "seed", plan->seed);
  }
  write_calendar(json, &plan->calendar);
  g_string_append(json, ",\n \"stages\": [");
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    g_string_append(json, stage ? "," : "");
    write_stage(json, fp_plan_stage(plan, stage));
  }
  g_string_append(json, "],\n \"extra_columns\": ");
  append_strings(json, plan->extra_columns);
  g_string_append(json, ",\n \"jobs\": [");
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    g_string_append(json, job ? "," : "");
    write_job(json, fp_plan_job(plan, job));
  }
  g_string_append(json, "],\n \"order\": [");
  for (int position = 0; position < fp_plan_n_jobs(plan); position++)
    g_string_append_printf(json, "%s%d", position ? ", " : "", fp_plan_order(plan)[position]);
  g_string_append_c(json, ']');
  if (plan->freeze.operations)
    write_freeze(json, plan);
  return g_string_free_to_bytes(g_string_append(json, "}\n"));
}
