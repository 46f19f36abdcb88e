/* docs/plan-format.md lists what stands at each place of the arrays. Records of a job, a step or a
 * stage that has been deleted from a workbook are passed over. */
#include "fp-records.h"

#include "fp-list-memory.h"
#include "fp-names.h"
#include "fp-pieces.h"
#include "fp-plan-reader.h"

#define MOST_PIECES 1e15

typedef struct FpRecordNames {
  int *stages; /* the plan's for each of the records', or -1 */
  int n_stages;
  FpValue headings;
  GHashTable *jobs; /* by name. They have just been read, so they may be changed. */
} Names;

static FpMoment moment_at(FpPlanReader *reader, FpValue array, int index) {
  FpValue value = fp_read_element(reader, array, index);
  if (value.node && JSON_NODE_HOLDS_NULL(value.node))
    return (FpMoment){0};
  return fp_read_moment(reader, value);
}

static double pieces_at(FpPlanReader *reader, FpValue array, int index) {
  return fp_read_number(reader, fp_read_element(reader, array, index), MOST_PIECES, 0);
}

static double count_at(FpPlanReader *reader, FpValue array, int index) {
  FpValue value = fp_read_element(reader, array, index);
  gboolean is_missing = fp_value_holds(value, G_TYPE_INT64) && json_node_get_int(value.node) == -1;
  return is_missing ? FP_NOT_COUNTED : pieces_at(reader, array, index);
}

static int id_at(FpPlanReader *reader, FpValue array, int index, const char *const *ids) {
  return fp_read_id(reader, fp_read_element(reader, array, index), ids);
}

static int stage_at(FpPlanReader *reader, FpValue array, int index) {
  gint64 stage = fp_read_integer_at(reader, array, index, -1, reader->names->n_stages - 1);
  return stage >= 0 ? reader->names->stages[stage] : -1;
}

static guint step_id_at(FpPlanReader *reader, FpValue array, int index, const FpJob *job) {
  return fp_route_id_at(job->route, fp_read_integer_at(reader, array, index, -1, FP_MAX_STEPS - 1));
}

/* The operations' own columns. */

static FpCarried *read_carried_of_step(FpPlanReader *reader, FpValue source) {
  FpValue headings = reader->names->headings;
  int count = MAX(fp_read_length(reader, source) / 2 - 1, 0);
  g_autofree FpCarriedCell *cells = g_new0(FpCarriedCell, count + 1);
  for (int i = 0; i < count; i++) {
    int heading = (int)fp_read_integer_at(reader, source, 2 + 2 * i, 0, G_MAXINT);
    cells[i].heading = fp_read_text_at(reader, headings, heading);
    cells[i].value = fp_read_text_at(reader, source, 3 + 2 * i);
  }
  return fp_carried_new(fp_read_text_at(reader, source, 0), fp_read_text_at(reader, source, 1),
                        cells, count);
}

/* With another number of steps, the values would go to the wrong ones. */
static void read_carried(FpPlanReader *reader, FpValue steps, FpRoute *route) {
  if (fp_read_length(reader, steps) != fp_route_n_steps(route))
    return;
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    g_autoptr(FpCarried) carried =
        read_carried_of_step(reader, fp_read_element(reader, steps, step));
    fp_route_set_carried(route, step, carried);
  }
}

/* The route is changed in place, so that the part's jobs go on sharing it. */
static void read_part(FpPlanReader *reader, FpValue source) {
  const char *name = fp_read_text(reader, fp_value_member(source, "name"));
  FpRoute *route = (FpRoute *)fp_plan_part_route(reader->plan, name);
  if (route)
    read_carried(reader, fp_value_member(source, "carried"), route);
}

/* Progress. */

static FpListedProgress read_listed_progress(FpPlanReader *reader, FpValue source) {
  return (FpListedProgress){.status = id_at(reader, source, 0, fp_status_ids),
                            .good = pieces_at(reader, source, 1),
                            .scrap = pieces_at(reader, source, 2),
                            .open = count_at(reader, source, 3),
                            .at = moment_at(reader, source, 4),
                            .is_absent = fp_read_bit_at(reader, source, 5)};
}

static FpStatedRest read_stated_rest(FpPlanReader *reader, FpValue source) {
  if (fp_read_length(reader, source) == 0)
    return FP_NO_STATED_REST;
  return (FpStatedRest){.pieces = count_at(reader, source, 0),
                        .of_quantity = pieces_at(reader, source, 1),
                        .run = fp_read_integer_at(reader, source, 2, FP_SKIP, FP_MAX_DURATION),
                        .at = moment_at(reader, source, 3)};
}

static FpStop read_stop(FpPlanReader *reader, FpValue source) {
  if (fp_read_length(reader, source) == 0)
    return FP_NO_STOP;
  return (FpStop){.stage = stage_at(reader, source, 0),
                  .machine = fp_read_machine_at(reader, source, 1),
                  .at = moment_at(reader, source, 2)};
}

static void read_progress(FpPlanReader *reader, FpValue source, FpJob *job) {
  FpStepProgress record = {.step_id = step_id_at(reader, source, 0, job),
                           .status = id_at(reader, source, 1, fp_status_ids),
                           .reporter = id_at(reader, source, 2, fp_reporter_ids),
                           .reported_at = moment_at(reader, source, 3),
                           .listed =
                               read_listed_progress(reader, fp_read_element(reader, source, 4)),
                           .stated = read_stated_rest(reader, fp_read_element(reader, source, 5)),
                           .stop = read_stop(reader, fp_read_element(reader, source, 6))};
  if (record.step_id)
    *fp_job_edit_progress(job, record.step_id) = record;
}

static void read_booking(FpPlanReader *reader, FpValue source, FpJob *job) {
  FpBooking booking = {
      .step_id = step_id_at(reader, source, 0, job),
      .stage = stage_at(reader, source, 1),
      .machine = (int)fp_read_integer_at(reader, source, 2, FP_ALL_MACHINES, FP_MAX_MACHINES - 1),
      .from = moment_at(reader, source, 3),
      .to = moment_at(reader, source, 4),
      .good = count_at(reader, source, 5),
      .scrap = pieces_at(reader, source, 6)};
  if (booking.step_id)
    fp_job_add_booking(job, &booking);
}

/* A job as it was listed. */

static gboolean has_all_stages(const Names *names, const FpRoute *route) {
  for (guint i = 0; i < route->alternatives->len; i++)
    if (names->stages[g_array_index(route->alternatives, FpAlternative, i).stage] < 0)
      return FALSE;
  return TRUE;
}

/* Steps that the planner has removed get ids that the job's own route will not hand out. */
static void read_listed_route(FpPlanReader *reader, FpValue source, FpJob *job) {
  g_autoptr(FpRoute) stored = fp_route_new();
  fp_read_route(reader, fp_value_member(source, "route"), reader->names->n_stages, stored);
  fp_route_set_numbers(stored, fp_read_text(reader, fp_value_member(source, "step_numbers")));
  read_carried(reader, fp_value_member(source, "carried"), stored);
  if (reader->fault || !has_all_stages(reader->names, stored))
    return;

  g_autoptr(FpRoute) named = fp_route_new();
  named->next_step_id = job->route->next_step_id;
  for (int step = 0; step < fp_route_n_steps(stored); step++) {
    guint id = step_id_at(reader, fp_value_member(source, "steps"), step, job);
    fp_route_append_copy(named, stored, step, fp_route_find_step(named, id) < 0 ? id : 0);
  }

  g_autoptr(FpRoute) route = fp_route_with_stages(named, reader->names->stages);
  if (fp_route_equal(route, job->route))
    return;
  job->route->next_step_id = named->next_step_id;
  fp_job_set_route(job->listed, route);
}

static void read_listed_extras(FpPlanReader *reader, FpValue pairs, FpJob *listed) {
  for (int i = 0; i + 1 < fp_read_length(reader, pairs); i += 2) {
    guint column;
    if (g_ptr_array_find_with_equal_func(reader->plan->extra_columns,
                                         fp_read_text_at(reader, pairs, i), g_str_equal, &column))
      fp_set_text((char **)&listed->extras->pdata[column], fp_read_text_at(reader, pairs, i + 1));
  }
}

static void read_listed_after(FpPlanReader *reader, FpValue names, FpJob *listed) {
  g_clear_pointer(&listed->after, g_array_unref);
  for (int i = 0; i < fp_read_length(reader, names); i++) {
    const FpJob *earlier =
        g_hash_table_lookup(reader->names->jobs, fp_read_text_at(reader, names, i));
    if (earlier)
      fp_job_add_after(listed, earlier->id);
  }
}

static void read_listed(FpPlanReader *reader, FpValue source, FpJob *job) {
  FpJob *listed = job->listed;
  fp_set_text(&listed->name, fp_read_text(reader, fp_value_member(source, "name")));
  fp_set_text(&listed->family, fp_read_text(reader, fp_value_member(source, "family")));
  fp_set_text(&listed->part, fp_read_text(reader, fp_value_member(source, "part")));
  listed->quantity = fp_read_number(reader, fp_value_member(source, "quantity"), G_MAXDOUBLE, 0);
  listed->priority =
      fp_read_number(reader, fp_value_member(source, "priority"), FP_MAX_PRIORITY, 1);
  listed->release = fp_read_moment(reader, fp_value_member(source, "release"));
  listed->due = fp_read_moment(reader, fp_value_member(source, "due"));
  listed->on_hold = fp_read_flag(reader, fp_value_member(source, "on_hold"));

  read_listed_after(reader, fp_value_member(source, "after"), listed);
  read_listed_extras(reader, fp_value_member(source, "extras"), listed);
  if (fp_value_member(source, "route").node)
    read_listed_route(reader, source, job);
}

/* Jobs. */

static void read_job(FpPlanReader *reader, FpValue source) {
  const char *name = fp_read_text(reader, fp_value_member(source, "name"));
  FpJob *job = g_hash_table_lookup(reader->names->jobs, name);
  if (!job)
    return;

  job->on_hold = fp_read_flag(reader, fp_value_member(source, "on_hold"));
  job->is_out_of_sequence = fp_read_flag(reader, fp_value_member(source, "out_of_sequence"));
  FpValue carried = fp_value_member(source, "carried");
  if (carried.node)
    read_carried(reader, carried, fp_job_edit_route(job));

  FpValue progress = fp_value_member(source, "progress");
  for (int i = 0; i < fp_read_optional_length(reader, progress) && !reader->fault; i++)
    read_progress(reader, fp_read_element(reader, progress, i), job);
  FpValue bookings = fp_value_member(source, "bookings");
  for (int i = 0; i < fp_read_optional_length(reader, bookings) && !reader->fault; i++)
    read_booking(reader, fp_read_element(reader, bookings, i), job);

  fp_job_mark_listed(job);
  if (fp_read_flag(reader, fp_value_member(source, "typed")))
    g_clear_pointer(&job->listed, fp_job_unref);
  else if (fp_value_member(source, "listed").node)
    read_listed(reader, fp_value_member(source, "listed"), job);
}

/* The whole. */

static void read_closed_job(FpPlanReader *reader, FpValue source) {
  FpListMemory *lists = &reader->plan->lists;
  if (!lists->closed)
    lists->closed = fp_closed_jobs_new();
  fp_closed_jobs_add(lists->closed,
                     &(FpClosedJob){.name = (char *)fp_read_text_at(reader, source, 0),
                                    .family = (char *)fp_read_text_at(reader, source, 1),
                                    .steps = (char *)fp_read_text_at(reader, source, 2),
                                    .quantity = pieces_at(reader, source, 3),
                                    .is_finished = fp_read_bit_at(reader, source, 4),
                                    .reporter = id_at(reader, source, 5, fp_reporter_ids),
                                    .since = moment_at(reader, source, 6),
                                    .was_left_out = fp_read_bit_at(reader, source, 7)});
}

static void read_list_memory(FpPlanReader *reader, FpValue source) {
  FpListMemory *lists = &reader->plan->lists;
  lists->printed = fp_read_moment(reader, fp_value_member(source, "printed"));
  lists->urgent_end = fp_read_id(reader, fp_value_member(source, "urgent_end"), fp_urgent_end_ids);
  lists->priority_mirror =
      fp_read_number(reader, fp_value_member(source, "priority_mirror"), 2 * FP_MAX_PRIORITY, 0);

  FpValue waiting_rows = fp_value_member(source, "waiting_rows");
  if (waiting_rows.node)
    lists->waiting_rows = g_strdup(fp_read_text(reader, waiting_rows));
  FpValue mappings = fp_value_member(source, "mappings");
  if (mappings.node)
    lists->mappings = g_strdup(fp_read_text(reader, mappings));
  fp_read_each(reader, fp_value_member(source, "closed"), FP_MAX_JOBS, read_closed_job);
}

void fp_read_records(FpPlanReader *reader, FpValue source) {
  FpPlan *plan = reader->plan;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    fp_job_mark_listed(fp_plan_edit_job(plan, job));
  if (!source.node || reader->fault)
    return;

  FpValue stage_names = fp_value_member(source, "stages");
  int n_stages = fp_read_length(reader, stage_names);
  g_autofree int *stages = g_new0(int, n_stages + 1);
  for (int stage = 0; stage < MIN(n_stages, FP_MAX_SHOP_MACHINES); stage++)
    stages[stage] = fp_plan_find_stage(plan, fp_read_text_at(reader, stage_names, stage));

  g_autoptr(GHashTable) jobs = fp_plan_jobs_by_name(plan);
  reader->names = &(Names){.stages = stages,
                           .n_stages = MIN(n_stages, FP_MAX_SHOP_MACHINES),
                           .headings = fp_value_member(source, "columns"),
                           .jobs = jobs};
  read_list_memory(reader, source);
  fp_read_each(reader, fp_value_member(source, "parts"), FP_MAX_SHOP_OPERATIONS, read_part);
  fp_read_each(reader, fp_value_member(source, "jobs"), FP_MAX_JOBS, read_job);
  reader->names = NULL;
}

gboolean fp_records_deserialize(FpPlan *plan, const char *json, GError **error) {
  g_autoptr(JsonParser) parser = json_parser_new();
  /* They are parsed as a plan file that has nothing else, so that the same limits hold. */
  g_autofree char *file = json ? g_strdup_printf("{\"records\": %s}", json) : g_strdup("{}");
  g_autoptr(GBytes) bytes = g_bytes_new_static(file, strlen(file));
  if (!fp_parse_plan_json(parser, bytes, error))
    return FALSE;

  FpPlanReader reader = {.plan = plan};
  FpValue root = {.node = json_parser_get_root(parser), .key = ""};
  fp_read_records(&reader, fp_value_member(root, "records"));
  return fp_read_finish(&reader, error);
}
