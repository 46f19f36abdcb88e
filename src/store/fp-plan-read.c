#include "fp-plan-file.h"

#include "fp-edit.h"
#include "fp-hours.h"
#include "fp-plan-reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_DEPTH 16

typedef gboolean (*CalendarSetter)(FpCalendar *calendar, const char *text, GError **error);

static void set_calendar(FpPlanReader *reader, FpValue value, CalendarSetter set) {
  if (value.node && !set(&reader->plan->calendar, fp_read_text(reader, value), NULL))
    fp_read_fault(reader, value.key);
}

/* Only a stage's downtime may be given in working time. */
static void read_periods(FpPlanReader *reader, FpValue owner, int n_machines, GArray **lists) {
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++) {
    FpValue periods = fp_value_member(owner, fp_period_kind_ids[kind]);
    FpMomentKind least = kind == FP_DOWNTIME && n_machines > 0 ? FP_MOMENT_ELAPSED : FP_MOMENT_DAY;
    for (int i = 0; periods.node && i < fp_read_length(reader, periods); i++) {
      FpValue source = fp_read_element(reader, periods, i);
      FpPeriod period = {
          .machine = (int)fp_read_integer_at(reader, source, 0, FP_ALL_MACHINES, n_machines - 1),
          .from = fp_read_moment(reader, fp_read_element(reader, source, 1)),
          .to = fp_read_moment(reader, fp_read_element(reader, source, 2))};
      if (period.from.kind < least || period.to.kind < least)
        fp_read_fault(reader, source.key);
      g_array_append_val(lists[kind], period);
    }
  }
}

static void read_own_shifts(FpPlanReader *reader, FpValue shifts, FpStage *stage) {
  for (int i = 0; shifts.node && i < fp_read_length(reader, shifts); i++) {
    FpValue source = fp_read_element(reader, shifts, i);
    int machine = (int)fp_read_integer_at(reader, source, 0, FP_ALL_MACHINES, stage->machines - 1);
    g_autoptr(GArray) week = fp_stage_own_week(stage, machine);
    if (!fp_week_add_shifts(week, fp_read_text(reader, fp_read_element(reader, source, 1)), NULL))
      fp_read_fault(reader, source.key);
    fp_stage_set_week(stage, machine, week);
  }
}

static void read_calendar(FpPlanReader *reader, FpValue calendar) {
  FpValue shifts = fp_value_member(calendar, "shifts"),
          holidays = fp_value_member(calendar, "holidays");
  set_calendar(reader, fp_value_member(calendar, "start"), fp_calendar_set_start);
  set_calendar(reader, fp_value_member(calendar, "timezone"), fp_calendar_set_zone);
  for (int i = 0; i < fp_read_length(reader, shifts); i++)
    set_calendar(reader, fp_read_element(reader, shifts, i), fp_calendar_add_shifts);
  for (int i = 0; i < fp_read_length(reader, holidays); i++)
    set_calendar(reader, fp_read_element(reader, holidays, i), fp_calendar_add_holiday);
  read_periods(reader, calendar, 0, reader->plan->calendar.periods);
}

static void read_stage(FpPlanReader *reader, FpValue source) {
  FpStage *stage =
      fp_plan_add_stage(reader->plan, fp_read_text(reader, fp_value_member(source, "name")));
  FpValue pairs = fp_value_member(source, "changeovers");
  stage->machines =
      (int)fp_read_integer(reader, fp_value_member(source, "machines"), 1, FP_MAX_MACHINES);
  FpValue names = fp_value_member(source, "machine_names");
  for (int i = 0; names.node && i < MIN(fp_read_length(reader, names), stage->machines); i++)
    g_ptr_array_add(stage->machine_names,
                    g_strdup(fp_read_text(reader, fp_read_element(reader, names, i))));

  stage->any_changeover =
      fp_read_integer(reader, fp_value_member(source, "any_changeover"), 0, FP_MAX_DURATION);
  for (int i = 0; i < fp_read_length(reader, pairs); i++) {
    FpValue pair = fp_read_element(reader, pairs, i);
    fp_stage_set_changeover(
        stage, fp_read_text(reader, fp_read_element(reader, pair, 0)),
        fp_read_text(reader, fp_read_element(reader, pair, 1)),
        fp_read_integer(reader, fp_read_element(reader, pair, 2), 0, FP_MAX_DURATION));
  }
  read_periods(reader, source, stage->machines, stage->periods);
  read_own_shifts(reader, fp_value_member(source, "shifts"), stage);
}

static FpAlternative get_alternative(FpPlanReader *reader, FpValue source) {
  return (FpAlternative){
      .stage = (int)fp_read_integer_at(reader, source, 0, 0, fp_plan_n_stages(reader->plan) - 1),
      .machine = (int)fp_read_integer_at(reader, source, 1, FP_ALL_MACHINES, FP_MAX_MACHINES - 1),
      .setup = fp_read_integer_at(reader, source, 2, 0, FP_MAX_DURATION),
      .time =
          fp_read_number(reader, fp_read_element(reader, source, 3), (double)FP_MAX_DURATION, 0),
      .per_piece = (gboolean)fp_read_integer_at(reader, source, 4, 0, 1)};
}

static void read_route(FpPlanReader *reader, FpValue steps, FpRoute *route) {
  for (int step = 0; step < fp_read_length(reader, steps) && !reader->fault; step++) {
    FpValue source = fp_read_element(reader, steps, step);
    FpAlternative first = get_alternative(reader, fp_read_element(reader, source, 1));
    fp_route_append_step(route, &first);
    fp_route_step(route, step)->wait = fp_read_integer_at(reader, source, 0, 0, FP_MAX_DURATION);
    if (fp_read_length(reader, source) > 1 + FP_MAX_SHOP_MACHINES)
      fp_read_fault(reader, steps.key);
    for (int i = 2; i < fp_read_length(reader, source) && !reader->fault; i++) {
      FpAlternative further = get_alternative(reader, fp_read_element(reader, source, i));
      fp_route_add_alternative(route, step, &further);
    }
  }
}

static void read_part(FpPlanReader *reader, FpValue source) {
  g_autoptr(FpRoute) route = fp_route_new();
  read_route(reader, fp_read_element(reader, source, 1), route);
  if (fp_read_length(reader, source) > 2)
    fp_route_set_numbers(route, fp_read_text(reader, fp_read_element(reader, source, 2)));
  fp_plan_set_part_route(reader->plan, fp_read_text(reader, fp_read_element(reader, source, 0)),
                         route);
}

static void read_times(FpPlanReader *reader, FpValue times, FpJob *job) {
  if (fp_read_length(reader, times) != fp_plan_n_stages(reader->plan))
    fp_read_fault(reader, times.key);
  for (int stage = 0; stage < fp_plan_n_stages(reader->plan) && !reader->fault; stage++) {
    FpValue time = fp_read_element(reader, times, stage);
    if (!JSON_NODE_HOLDS_NULL(time.node))
      fp_job_set_time(job, stage, fp_read_integer(reader, time, 0, FP_MAX_DURATION));
  }
}

/* A job has a route of its own, or a time for each stage, or else its part's route. */
static void read_work(FpPlanReader *reader, FpValue source, FpJob *job) {
  FpValue part = fp_value_member(source, "part"), route = fp_value_member(source, "route"),
          times = fp_value_member(source, "times");
  if (part.node)
    fp_set_text(&job->part, fp_read_text(reader, part));

  const FpRoute *of_part = part.node ? fp_plan_part_route(reader->plan, job->part) : NULL;
  if (route.node)
    read_route(reader, route, job->route);
  else if (times.node || !of_part)
    read_times(reader, times, job);
  else
    fp_job_set_route(job, of_part);

  FpValue numbers = fp_value_member(source, "step_numbers");
  if (numbers.node)
    fp_route_set_numbers(fp_job_edit_route(job), fp_read_text(reader, numbers));
}

static void read_after(FpPlanReader *reader, FpValue source) {
  FpPlan *plan = reader->plan;
  FpValue after = fp_value_member(source, "after");
  for (int i = 0; after.node && i < fp_read_length(reader, after) && !reader->fault; i++) {
    int earlier = (int)fp_read_integer_at(reader, after, i, 0, fp_plan_n_jobs(plan) - 1);
    fp_job_add_after(fp_plan_edit_job(plan, reader->item), fp_plan_job(plan, earlier)->id);
  }
}

static void read_job(FpPlanReader *reader, FpValue source) {
  const char *name = fp_read_text(reader, fp_value_member(source, "name"));
  FpValue extras = fp_value_member(source, "extras");
  FpValue family = fp_value_member(source, "family");
  if (!*name || !g_hash_table_add(reader->job_names, (gpointer)name))
    fp_read_fault(reader, "name");
  FpJob *job = fp_plan_add_job(reader->plan, name);
  read_work(reader, source, job);
  for (int i = 0; i < (int)job->extras->len; i++)
    fp_set_text((char **)&job->extras->pdata[i],
                fp_read_text(reader, fp_read_element(reader, extras, i)));
  if (family.node)
    fp_set_text(&job->family, fp_read_text(reader, family));
  job->quantity = fp_read_number(reader, fp_value_member(source, "quantity"), G_MAXDOUBLE, 0);
  job->priority = fp_read_number(reader, fp_value_member(source, "priority"), FP_MAX_PRIORITY, 1);
  job->release = fp_read_moment(reader, fp_value_member(source, "release"));
  job->due = fp_read_moment(reader, fp_value_member(source, "due"));
  job->pinned = fp_read_flag(reader, fp_value_member(source, "pinned"));
}

static void read_turn(FpPlanReader *reader, FpValue source) {
  FpPlan *plan = reader->plan;
  int job = (int)fp_read_integer_at(reader, source, 0, 0, fp_plan_n_jobs(plan) - 1),
      step = (int)fp_read_integer_at(reader, source, 1, 0, FP_MAX_STEPS - 1);
  FpStoredTurn turn = {
      .stage = (int)fp_read_integer_at(reader, source, 2, 0, fp_plan_n_stages(plan) - 1),
      .machine = (int)fp_read_integer_at(reader, source, 3, 0, FP_MAX_MACHINES - 1),
      .pinned = (gboolean)fp_read_integer_at(reader, source, 4, 0, 1)};
  if (reader->fault)
    return;

  turn.job_id = fp_plan_job(plan, job)->id;
  turn.step_id = fp_route_id_at(fp_plan_job(plan, job)->route, step);
  g_array_append_val(plan->sequence, turn);
}

static void read_extra_column(FpPlanReader *reader, FpValue name) {
  g_ptr_array_add(reader->plan->extra_columns, g_strdup(fp_read_text(reader, name)));
}

static void read_order(FpPlanReader *reader, FpValue order) {
  int jobs = fp_plan_n_jobs(reader->plan);
  g_autofree gboolean *seen = g_new0(gboolean, jobs + 1);
  if (fp_read_length(reader, order) != jobs)
    fp_read_fault(reader, order.key);
  for (int position = 0; position < jobs && !reader->fault; position++) {
    int job = (int)fp_read_integer(reader, fp_read_element(reader, order, position), 0, jobs - 1);
    if (seen[job]++)
      fp_read_fault(reader, order.key);
    g_array_index(reader->plan->order, int, position) = job;
  }
}

static void read_plan(FpPlanReader *reader, FpValue root) {
  FpPlan *plan = reader->plan;
  reader->version =
      (int)fp_read_integer(reader, fp_value_member(root, "version"), 1, FP_PLAN_FORMAT_VERSION);
  plan->unit = fp_read_id(reader, fp_value_member(root, "unit"), fp_unit_ids);
  plan->objective = fp_read_id(reader, fp_value_member(root, "objective"), fp_objective_ids);
  plan->flow = fp_read_id(reader, fp_value_member(root, "flow"), fp_flow_ids);
  plan->dispatch = fp_read_id(reader, fp_value_member(root, "dispatch"), fp_dispatch_ids);
  plan->dispatch_fixed = fp_read_flag(reader, fp_value_member(root, "dispatch_fixed"));
  plan->unbroken = fp_read_flag(reader, fp_value_member(root, "unbroken"));
  if (fp_value_member(root, "method").node) {
    plan->method = g_strdup(fp_read_text(reader, fp_value_member(root, "method")));
    plan->seed = (guint32)fp_read_integer(reader, fp_value_member(root, "seed"), 0, G_MAXUINT32);
  }

  if (fp_value_member(root, "source").node)
    plan->source = g_strdup(fp_read_text(reader, fp_value_member(root, "source")));

  read_calendar(reader, fp_value_member(root, "calendar"));
  fp_read_each(reader, fp_value_member(root, "stages"), FP_MAX_SHOP_MACHINES, read_stage);
  fp_read_each(reader, fp_value_member(root, "extra_columns"), FP_MAX_JOBS, read_extra_column);
  if (fp_value_member(root, "parts").node)
    fp_read_each(reader, fp_value_member(root, "parts"), FP_MAX_SHOP_OPERATIONS, read_part);
  fp_read_each(reader, fp_value_member(root, "jobs"), FP_MAX_JOBS, read_job);
  fp_read_each(reader, fp_value_member(root, "jobs"), FP_MAX_JOBS, read_after);

  read_order(reader, fp_value_member(root, "order"));
  if (fp_value_member(root, "sequence").node) {
    plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
    fp_read_each(reader, fp_value_member(root, "sequence"), FP_MAX_FILE_VALUES, read_turn);
  }

  fp_plan_migrate(plan, reader->version);
  fp_read_past(reader, root);
  fp_read_baseline(reader, fp_value_member(root, "baseline"));
}

/* json-glib recurses for each level and builds every value before we see any, so the limits are
 * checked on the text. It also accepts comments and single quotes, which could hide brackets,
 * and of several values in a row it silently keeps the last. */
static gboolean check_shape(const char *text, gsize size, GError **error) {
  gint64 depth = 0, objects = 0, values = 0;
  for (gsize i = 0; i < size; i++) {
    char c = text[i];
    gboolean trailing = depth == 0 && objects > 0 && !g_ascii_isspace(c);
    if (c == '"' && !trailing)
      for (i++; i < size && text[i] != '"'; i++)
        i += text[i] == '\\';
    else if (trailing || c == '/' || c == '\'' || c == '#' || c == '\0')
      return fp_plan_fail(error, FP_PLAN_ERROR_DAMAGED, _("The plan file is damaged: %s"),
                          _("It is not plain JSON."));
    depth += (c == '[' || c == '{') - (c == ']' || c == '}');
    objects += c == '{';
    values += c == ',' || c == '[';
    if (depth > MAX_DEPTH || depth < 0)
      return fp_plan_fail(error, FP_PLAN_ERROR_DAMAGED, _("The plan file is damaged: %s"),
                          _("It is nested too deeply."));
  }
  return fp_plan_check_size(
      MAX(objects - FP_MAX_SHOP_MACHINES - 6, values > (gint64)FP_MAX_FILE_VALUES ? values : 0), 0,
      error);
}

static const char *without_mark(GBytes *bytes, gsize *size) {
  const char *text = g_bytes_get_data(bytes, size);
  if (*size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0) {
    *size -= 3;
    return text + 3;
  }
  return text ? text : "";
}

gboolean fp_plan_sniff(GBytes *bytes) {
  gsize size, at = 0;
  const char *text = without_mark(bytes, &size);
  while (at < size && g_ascii_isspace(text[at]))
    at++;
  return at < size && text[at] == '{';
}

static gboolean parse(JsonParser *parser, GBytes *bytes, GError **error) {
  gsize size;
  const char *text = without_mark(bytes, &size);
  g_autoptr(GError) cause = NULL;
  if (!check_shape(text, size, error))
    return FALSE;
  if (!fp_plan_sniff(bytes))
    return fp_plan_fail(error, FP_PLAN_ERROR_DAMAGED, _("This is not a Flowplan plan."));
  if (!json_parser_load_from_data(parser, text, (gssize)size, &cause)) {
    g_autofree char *message = g_utf8_make_valid(cause ? cause->message : "", -1);
    return fp_plan_fail(error, FP_PLAN_ERROR_DAMAGED, _("The plan file is damaged: %s"), message);
  }
  FpValue root = {json_parser_get_root(parser), ""}, format = fp_value_member(root, "format"),
          version = fp_value_member(root, "version");
  if (!fp_value_holds(format, G_TYPE_STRING) ||
      g_strcmp0(json_node_get_string(format.node), "flowplan") != 0 ||
      !fp_value_holds(version, G_TYPE_INT64) || json_node_get_int(version.node) < 1)
    return fp_plan_fail(error, FP_PLAN_ERROR_DAMAGED, _("This is not a Flowplan plan."));
  if (json_node_get_int(version.node) > FP_PLAN_FORMAT_VERSION)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_NEWER,
        _("This plan was saved by a newer version of Flowplan. Update Flowplan to open it."));
  return TRUE;
}

FpPlan *fp_plan_deserialize(GBytes *bytes, GError **error) {
  g_autoptr(JsonParser) parser = json_parser_new();
  if (!parse(parser, bytes, error))
    return NULL;
  g_autoptr(FpPlan) plan = fp_plan_new();
  g_autoptr(GHashTable) job_names = g_hash_table_new(g_str_hash, g_str_equal);
  FpPlanReader reader = {.plan = plan, .job_names = job_names};
  read_plan(&reader, (FpValue){json_parser_get_root(parser), ""});
  if (!reader.fault)
    return g_steal_pointer(&plan);
  g_set_error(error, FP_PLAN_ERROR, FP_PLAN_ERROR_DAMAGED,
              _("The plan file is damaged: “%s” is missing or not valid."), reader.fault);
  g_free(reader.fault);
  return NULL;
}
