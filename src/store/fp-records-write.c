/* docs/plan-format.md lists what stands at each place of the arrays. */
#include "fp-records.h"

#include "fp-list-memory.h"
#include "fp-pieces.h"
#include "fp-plan-writer.h"

/* The routes of a larger plan are not written twice. */
#define MOST_OPERATIONS_LISTED 50000

typedef struct {
  GString *json;
  const FpPlan *plan;
  int *job_of_id;
  GPtrArray *headings; /* of the operations' columns, as they come up */
  gboolean lists_all;  /* every job is written as it was listed */
} Writer;

/* What there is to record. */

static gboolean carries_own_columns(const FpPlan *plan, const FpJob *job) {
  return !fp_job_follows_part(job, plan) && fp_route_carries_columns(job->route);
}

static gboolean has_own_state(const FpPlan *plan, const FpJob *job) {
  return job->on_hold || job->is_out_of_sequence || fp_job_has_records(job) ||
         carries_own_columns(plan, job) || (job->listed && fp_job_is_edited(job));
}

static gboolean parts_carry_columns(const FpPlan *plan) {
  g_autoptr(GPtrArray) parts = fp_plan_list_parts(plan);
  for (guint i = 0; i < parts->len; i++)
    if (fp_route_carries_columns(fp_plan_part_route(plan, parts->pdata[i])))
      return TRUE;
  return FALSE;
}

static int count_listed_jobs(const FpPlan *plan) {
  int count = 0;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    count += fp_plan_job(plan, job)->listed != NULL;
  return count;
}

gboolean fp_records_are_essential(const FpPlan *plan) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (has_own_state(plan, fp_plan_job(plan, job)))
      return TRUE;
  for (int i = 0; i < fp_plan_n_closed_jobs(plan); i++)
    if (fp_plan_closed_job(plan, i)->is_finished && !fp_plan_closed_job(plan, i)->was_left_out)
      return TRUE;

  int n_listed = count_listed_jobs(plan);
  return (n_listed > 0 && n_listed < fp_plan_n_jobs(plan)) || parts_carry_columns(plan) ||
         plan->lists.waiting_rows || plan->lists.urgent_end == FP_URGENT_LOW;
}

static gboolean has_records(const FpPlan *plan) {
  return plan->lists.printed.kind || plan->lists.urgent_end != FP_URGENT_UNKNOWN ||
         plan->lists.closed || plan->lists.mappings ||
         count_listed_jobs(plan) < fp_plan_n_jobs(plan) || fp_records_are_essential(plan);
}

/* The operations' own columns. */

static guint number_heading(const Writer *writer, const char *heading) {
  guint index;
  if (g_ptr_array_find_with_equal_func(writer->headings, heading, g_str_equal, &index))
    return index;
  g_ptr_array_add(writer->headings, (gpointer)heading);
  return writer->headings->len - 1;
}

static void write_carried(const Writer *writer, const FpRoute *route) {
  GString *json = writer->json;
  g_string_append(json, ", \"carried\": [");
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    const FpCarried *carried = fp_route_step(route, step)->carried;
    g_string_append(json, step ? ", [" : "[");
    fp_json_append_string(json, fp_carried_id(carried));
    fp_append_next_string(json, fp_carried_label(carried));
    for (int i = 0; i < fp_carried_n_cells(carried); i++) {
      fp_append_next_number(json, number_heading(writer, carried->cells[i].heading));
      fp_append_next_string(json, carried->cells[i].value);
    }
    g_string_append_c(json, ']');
  }
  g_string_append_c(json, ']');
}

static void write_parts(const Writer *writer) {
  g_autoptr(GPtrArray) parts = fp_plan_list_parts(writer->plan);
  const char *before = "\n  {";
  g_string_append(writer->json, ",\n \"parts\": [");
  for (guint i = 0; i < parts->len; i++) {
    const FpRoute *route = fp_plan_part_route(writer->plan, parts->pdata[i]);
    if (!fp_route_carries_columns(route))
      continue;
    fp_json_put_string(writer->json, before, "name", parts->pdata[i]);
    write_carried(writer, route);
    g_string_append_c(writer->json, '}');
    before = ",\n  {";
  }
  g_string_append_c(writer->json, ']');
}

/* Progress. */

static void append_progress(GString *json, const FpStepProgress *record, int step) {
  g_string_append_printf(json, "[%d, \"%s\", \"%s\"", step, fp_status_ids[record->status],
                         fp_reporter_ids[record->reporter]);
  fp_append_next_moment(json, record->reported_at);

  const FpListedProgress *listed = &record->listed;
  g_string_append_printf(json, ", [\"%s\"", fp_status_ids[listed->status]);
  fp_append_next_number(json, listed->good);
  fp_append_next_number(json, listed->scrap);
  fp_append_next_number(json, listed->open);
  fp_append_next_moment(json, listed->at);
  g_string_append_printf(json, ", %d], [", listed->is_absent);

  const FpStatedRest *stated = &record->stated;
  if (stated->pieces != FP_NOT_COUNTED || stated->run != FP_SKIP) {
    fp_json_append_number(json, stated->pieces);
    fp_append_next_number(json, stated->of_quantity);
    fp_append_next_number(json, (double)stated->run);
    fp_append_next_moment(json, stated->at);
  }
  g_string_append(json, "], [");

  if (record->stop.stage >= 0) {
    g_string_append_printf(json, "%d, %d", record->stop.stage, record->stop.machine);
    fp_append_next_moment(json, record->stop.at);
  }
  g_string_append(json, "]]");
}

/* Step by step, so that equal plans give equal bytes. */
static void write_progress(GString *json, const FpJob *job) {
  const char *before = "";
  g_string_append(json, ", \"progress\": [");
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    const FpStepProgress *record = fp_job_find_progress(job, fp_route_step(job->route, step)->id);
    if (!record)
      continue;
    g_string_append(json, before);
    append_progress(json, record, step);
    before = ", ";
  }
  g_string_append_c(json, ']');
}

static void write_bookings(GString *json, const FpJob *job) {
  const char *before = "";
  g_string_append(json, ", \"bookings\": [");
  for (int i = 0; i < fp_job_n_bookings(job); i++) {
    const FpBooking *booking = fp_job_booking(job, i);
    int step = fp_route_find_step(job->route, booking->step_id);
    if (step < 0)
      continue;

    g_string_append_printf(json, "%s[%d, %d, %d", before, step, booking->stage, booking->machine);
    fp_append_next_moment(json, booking->from);
    fp_append_next_moment(json, booking->to);
    fp_append_next_number(json, booking->good);
    fp_append_next_number(json, booking->scrap);
    g_string_append_c(json, ']');
    before = ", ";
  }
  g_string_append_c(json, ']');
}

/* A job as it was listed. */

static void write_listed_route(const Writer *writer, const FpJob *job) {
  GString *json = writer->json;
  const FpRoute *route = job->listed->route;
  g_string_append(json, ", \"route\": ");
  fp_append_route(json, route);

  g_string_append(json, ", \"steps\": [");
  for (int step = 0; step < fp_route_n_steps(route); step++)
    g_string_append_printf(json, "%s%d", step ? ", " : "",
                           fp_route_find_step(job->route, fp_route_step(route, step)->id));
  g_autofree char *numbers = fp_route_format_numbers(route);
  fp_json_put_string(json, "], ", "step_numbers", numbers);
  write_carried(writer, route);
}

static void write_listed_extras(const Writer *writer, const FpJob *job) {
  const GPtrArray *columns = writer->plan->extra_columns;
  g_autoptr(GPtrArray) pairs = g_ptr_array_new();
  for (guint column = 0; column < columns->len; column++) {
    if (g_str_equal(fp_job_extra(job, column), fp_job_extra(job->listed, column)))
      continue;
    g_ptr_array_add(pairs, columns->pdata[column]);
    g_ptr_array_add(pairs, (gpointer)fp_job_extra(job->listed, column));
  }
  g_string_append(writer->json, ", \"extras\": ");
  fp_append_strings(writer->json, pairs);
}

static void write_listed_after(const Writer *writer, const FpJob *listed) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (int i = 0; i < fp_job_n_after(listed); i++) {
    int earlier = writer->job_of_id[g_array_index(listed->after, guint, i)];
    if (earlier >= 0)
      g_ptr_array_add(names, fp_plan_job(writer->plan, earlier)->name);
  }
  g_string_append(writer->json, ", \"after\": ");
  fp_append_strings(writer->json, names);
}

static void write_listed(const Writer *writer, const FpJob *job) {
  GString *json = writer->json;
  const FpJob *listed = job->listed;
  fp_json_put_string(json, ", \"listed\": {", "name", listed->name);
  fp_json_put_string(json, ", ", "family", listed->family);
  fp_json_put_string(json, ", ", "part", listed->part);
  fp_json_put_number(json, ", ", "quantity", listed->quantity);
  fp_json_put_number(json, ", ", "priority", listed->priority);
  fp_put_moment(json, "release", listed->release);
  fp_put_moment(json, "due", listed->due);
  if (listed->on_hold)
    g_string_append(json, ", \"on_hold\": true");

  write_listed_after(writer, listed);
  write_listed_extras(writer, job);
  gboolean has_own_route = !fp_job_follows_part(job, writer->plan);
  if (!fp_route_equal(job->route, listed->route) || (writer->lists_all && has_own_route))
    write_listed_route(writer, job);
  g_string_append_c(json, '}');
}

/* Jobs. */

static void append_job(const Writer *writer, const FpJob *job) {
  GString *json = writer->json;
  fp_json_put_string(json, "\n  {", "name", job->name);
  if (job->on_hold)
    g_string_append(json, ", \"on_hold\": true");
  if (job->is_out_of_sequence)
    g_string_append(json, ", \"out_of_sequence\": true");
  if (carries_own_columns(writer->plan, job))
    write_carried(writer, job->route);
  if (fp_job_n_progress(job) > 0)
    write_progress(json, job);
  if (fp_job_n_bookings(job) > 0)
    write_bookings(json, job);

  if (!job->listed)
    g_string_append(json, ", \"typed\": true");
  else if (writer->lists_all || fp_job_is_edited(job))
    write_listed(writer, job);
  g_string_append_c(json, '}');
}

static void write_jobs(const Writer *writer) {
  const char *before = "";
  g_string_append(writer->json, ",\n \"jobs\": [");
  for (int index = 0; index < fp_plan_n_jobs(writer->plan); index++) {
    const FpJob *job = fp_plan_job(writer->plan, index);
    if (job->listed && !writer->lists_all && !has_own_state(writer->plan, job))
      continue;
    g_string_append(writer->json, before);
    append_job(writer, job);
    before = ",";
  }
  g_string_append_c(writer->json, ']');
}

/* The whole. */

static void write_closed_jobs(GString *json, const FpPlan *plan) {
  g_string_append(json, ",\n \"closed\": [");
  for (int i = 0; i < fp_plan_n_closed_jobs(plan); i++) {
    const FpClosedJob *job = fp_plan_closed_job(plan, i);
    g_string_append(json, i ? ",\n  [" : "\n  [");
    fp_json_append_string(json, job->name);
    fp_append_next_string(json, job->family);
    fp_append_next_string(json, job->steps);
    fp_append_next_number(json, job->quantity);
    fp_append_next_number(json, job->is_finished);
    fp_append_next_string(json, fp_reporter_ids[job->reporter]);
    fp_append_next_moment(json, job->since);
    fp_append_next_number(json, job->was_left_out);
    g_string_append_c(json, ']');
  }
  g_string_append_c(json, ']');
}

static void write_list_memory(GString *json, const FpPlan *plan) {
  const FpListMemory *lists = &plan->lists;
  fp_put_moment(json, "printed", lists->printed);
  fp_json_put_string(json, ", ", "urgent_end", fp_urgent_end_ids[lists->urgent_end]);
  if (lists->priority_mirror > 0)
    fp_json_put_number(json, ", ", "priority_mirror", lists->priority_mirror);
  if (lists->waiting_rows)
    fp_json_put_string(json, ",\n ", "waiting_rows", lists->waiting_rows);
  if (lists->mappings)
    fp_json_put_string(json, ",\n ", "mappings", lists->mappings);
  write_closed_jobs(json, plan);
}

char *fp_records_serialize(const FpPlan *plan, gboolean may_be_edited) {
  gboolean lists_all = may_be_edited && fp_plan_n_operations(plan) <= MOST_OPERATIONS_LISTED;
  if (!lists_all && !has_records(plan))
    return NULL;

  g_autoptr(GPtrArray) stages = g_ptr_array_new();
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    g_ptr_array_add(stages, fp_plan_stage(plan, stage)->name);
  GString *json = g_string_new("{\"stages\": ");
  fp_append_strings(json, stages);
  write_list_memory(json, plan);

  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  g_autoptr(GPtrArray) headings = g_ptr_array_new();
  Writer writer = {json, plan, job_of_id, headings, lists_all};
  write_parts(&writer);
  write_jobs(&writer);

  g_string_append(json, ",\n \"columns\": ");
  fp_append_strings(json, headings);
  g_string_append_c(json, '}');
  return g_string_free(json, FALSE);
}
