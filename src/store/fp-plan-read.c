#include "fp-plan-file.h"

#include "fp-edit.h"
#include "fp-hours.h"
#include "fp-parse.h"

#include <glib/gi18n-lib.h>
#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

#define MAX_DEPTH 16
/* The largest shop, with its sequence and frozen work, has more values than the largest line. */
#define MAX_VALUES (FP_MAX_SHOP_ALTERNATIVES * 7 + FP_MAX_SHOP_OPERATIONS * 17)
#define MAX_WORKING_TIME ((gint64)1 << 53)

/* The getters note the first value that is not as it should be and return a harmless one, so that
 * reading goes straight on and is judged once, at the end. */
typedef struct {
  FpPlan *plan;
  int version;
  const char *section;
  int item;
  char *fault;
  GHashTable *job_names;
} Reader;

static void fault(Reader *reader, const char *key) {
  if (!reader->fault)
    reader->fault = reader->section
                        ? g_strdup_printf("%s[%d].%s", reader->section, reader->item, key)
                        : g_strdup(key);
}

/* A value with the key it stands under; the node is NULL if the value is missing. */
typedef struct {
  JsonNode *node;
  const char *key;
} Value;

static Value member(Value object, const char *key) {
  gboolean is_object = object.node && JSON_NODE_HOLDS_OBJECT(object.node);
  return (Value){is_object ? json_object_get_member(json_node_get_object(object.node), key) : NULL,
                 key};
}

static int length_of(Reader *reader, Value array) {
  if (array.node && JSON_NODE_HOLDS_ARRAY(array.node))
    return (int)json_array_get_length(json_node_get_array(array.node));
  fault(reader, array.key);
  return 0;
}

static Value element(Reader *reader, Value array, int index) {
  return (Value){index < length_of(reader, array)
                     ? json_array_get_element(json_node_get_array(array.node), index)
                     : NULL,
                 array.key};
}

static gboolean holds(Value value, GType type) {
  return value.node && JSON_NODE_HOLDS_VALUE(value.node) &&
         json_node_get_value_type(value.node) == type;
}

static gint64 get_integer(Reader *reader, Value value, gint64 low, gint64 high) {
  if (holds(value, G_TYPE_INT64) && json_node_get_int(value.node) >= low &&
      json_node_get_int(value.node) <= high)
    return json_node_get_int(value.node);
  fault(reader, value.key);
  return low;
}

static gint64 integer_at(Reader *reader, Value array, int index, gint64 low, gint64 high) {
  return get_integer(reader, element(reader, array, index), low, high);
}

static double get_number(Reader *reader, Value value, double high, double otherwise) {
  if (!value.node)
    return otherwise;
  double number = holds(value, G_TYPE_INT64) || holds(value, G_TYPE_DOUBLE)
                      ? json_node_get_double(value.node)
                      : -1;
  if (number >= 0 && number <= high)
    return number;
  fault(reader, value.key);
  return otherwise;
}

static gboolean get_flag(Reader *reader, Value value) {
  if (holds(value, G_TYPE_BOOLEAN))
    return json_node_get_boolean(value.node);
  if (value.node)
    fault(reader, value.key);
  return FALSE;
}

static const char *get_text(Reader *reader, Value value) {
  const char *text = holds(value, G_TYPE_STRING) ? json_node_get_string(value.node) : NULL;
  if (text && g_utf8_validate(text, -1, NULL))
    return text;
  fault(reader, value.key);
  return "";
}

static int get_id(Reader *reader, Value value, const char *const *ids) {
  int index = fp_id_index(ids, get_text(reader, value));
  if (index < 0)
    fault(reader, value.key);
  return MAX(index, 0);
}

static FpMoment get_moment(Reader *reader, Value value) {
  FpMoment moment = {FP_MOMENT_NONE, 0};
  if (holds(value, G_TYPE_INT64))
    moment = (FpMoment){FP_MOMENT_ELAPSED,
                        get_integer(reader, value, -FP_MAX_DURATION, FP_MAX_DURATION)};
  else if (value.node && !fp_parse_date(get_text(reader, value), FP_DATES_UNKNOWN, &moment))
    fault(reader, value.key);
  return moment;
}

typedef gboolean (*CalendarSetter)(FpCalendar *calendar, const char *text, GError **error);

static void set_calendar(Reader *reader, Value value, CalendarSetter set) {
  if (value.node && !set(&reader->plan->calendar, get_text(reader, value), NULL))
    fault(reader, value.key);
}

/* Only a stage's downtime may be given in working time. */
static void read_periods(Reader *reader, Value owner, int n_machines, GArray **lists) {
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++) {
    Value periods = member(owner, fp_period_kind_ids[kind]);
    FpMomentKind least = kind == FP_DOWNTIME && n_machines > 0 ? FP_MOMENT_ELAPSED : FP_MOMENT_DAY;
    for (int i = 0; periods.node && i < length_of(reader, periods); i++) {
      Value source = element(reader, periods, i);
      FpPeriod period = {.machine =
                             (int)integer_at(reader, source, 0, FP_ALL_MACHINES, n_machines - 1),
                         .from = get_moment(reader, element(reader, source, 1)),
                         .to = get_moment(reader, element(reader, source, 2))};
      if (period.from.kind < least || period.to.kind < least)
        fault(reader, source.key);
      g_array_append_val(lists[kind], period);
    }
  }
}

static void read_own_shifts(Reader *reader, Value shifts, FpStage *stage) {
  for (int i = 0; shifts.node && i < length_of(reader, shifts); i++) {
    Value source = element(reader, shifts, i);
    int machine = (int)integer_at(reader, source, 0, FP_ALL_MACHINES, stage->machines - 1);
    g_autoptr(GArray) week = fp_stage_own_week(stage, machine);
    if (!fp_week_add_shifts(week, get_text(reader, element(reader, source, 1)), NULL))
      fault(reader, source.key);
    fp_stage_set_week(stage, machine, week);
  }
}

static void read_calendar(Reader *reader, Value calendar) {
  Value shifts = member(calendar, "shifts"), holidays = member(calendar, "holidays");
  set_calendar(reader, member(calendar, "start"), fp_calendar_set_start);
  set_calendar(reader, member(calendar, "timezone"), fp_calendar_set_zone);
  for (int i = 0; i < length_of(reader, shifts); i++)
    set_calendar(reader, element(reader, shifts, i), fp_calendar_add_shifts);
  for (int i = 0; i < length_of(reader, holidays); i++)
    set_calendar(reader, element(reader, holidays, i), fp_calendar_add_holiday);
  read_periods(reader, calendar, 0, reader->plan->calendar.periods);
}

static void read_stage(Reader *reader, Value source) {
  FpStage *stage = fp_plan_add_stage(reader->plan, get_text(reader, member(source, "name")));
  Value pairs = member(source, "changeovers");
  stage->machines = (int)get_integer(reader, member(source, "machines"), 1, FP_MAX_MACHINES);
  Value names = member(source, "machine_names");
  for (int i = 0; names.node && i < MIN(length_of(reader, names), stage->machines); i++)
    g_ptr_array_add(stage->machine_names, g_strdup(get_text(reader, element(reader, names, i))));

  stage->any_changeover = get_integer(reader, member(source, "any_changeover"), 0, FP_MAX_DURATION);
  for (int i = 0; i < length_of(reader, pairs); i++) {
    Value pair = element(reader, pairs, i);
    fp_stage_set_changeover(stage, get_text(reader, element(reader, pair, 0)),
                            get_text(reader, element(reader, pair, 1)),
                            get_integer(reader, element(reader, pair, 2), 0, FP_MAX_DURATION));
  }
  read_periods(reader, source, stage->machines, stage->periods);
  read_own_shifts(reader, member(source, "shifts"), stage);
}

static FpAlternative get_alternative(Reader *reader, Value source) {
  return (FpAlternative){
      .stage = (int)integer_at(reader, source, 0, 0, fp_plan_n_stages(reader->plan) - 1),
      .machine = (int)integer_at(reader, source, 1, FP_ALL_MACHINES, FP_MAX_MACHINES - 1),
      .setup = integer_at(reader, source, 2, 0, FP_MAX_DURATION),
      .time = get_number(reader, element(reader, source, 3), (double)FP_MAX_DURATION, 0),
      .per_piece = (gboolean)integer_at(reader, source, 4, 0, 1)};
}

static void read_route(Reader *reader, Value steps, FpRoute *route) {
  for (int step = 0; step < length_of(reader, steps) && !reader->fault; step++) {
    Value source = element(reader, steps, step);
    FpAlternative first = get_alternative(reader, element(reader, source, 1));
    fp_route_append_step(route, &first);
    fp_route_step(route, step)->wait = integer_at(reader, source, 0, 0, FP_MAX_DURATION);
    if (length_of(reader, source) > 1 + FP_MAX_SHOP_MACHINES)
      fault(reader, steps.key);
    for (int i = 2; i < length_of(reader, source) && !reader->fault; i++) {
      FpAlternative further = get_alternative(reader, element(reader, source, i));
      fp_route_add_alternative(route, step, &further);
    }
  }
}

static void read_part(Reader *reader, Value source) {
  g_autoptr(FpRoute) route = fp_route_new();
  read_route(reader, element(reader, source, 1), route);
  fp_plan_set_part_route(reader->plan, get_text(reader, element(reader, source, 0)), route);
}

static void read_times(Reader *reader, Value times, FpJob *job) {
  if (length_of(reader, times) != fp_plan_n_stages(reader->plan))
    fault(reader, times.key);
  for (int stage = 0; stage < fp_plan_n_stages(reader->plan) && !reader->fault; stage++) {
    Value time = element(reader, times, stage);
    if (!JSON_NODE_HOLDS_NULL(time.node))
      fp_job_set_time(job, stage, get_integer(reader, time, 0, FP_MAX_DURATION));
  }
}

/* A job has a route of its own, or a time for each stage, or else its part's route. */
static void read_work(Reader *reader, Value source, FpJob *job) {
  Value part = member(source, "part"), route = member(source, "route"),
        times = member(source, "times");
  if (part.node)
    fp_set_text(&job->part, get_text(reader, part));

  const FpRoute *of_part = part.node ? fp_plan_part_route(reader->plan, job->part) : NULL;
  if (route.node)
    read_route(reader, route, job->route);
  else if (times.node || !of_part)
    read_times(reader, times, job);
  else
    fp_job_set_route(job, of_part);
}

static void read_after(Reader *reader, Value source) {
  FpPlan *plan = reader->plan;
  Value after = member(source, "after");
  for (int i = 0; after.node && i < length_of(reader, after) && !reader->fault; i++) {
    int earlier = (int)integer_at(reader, after, i, 0, fp_plan_n_jobs(plan) - 1);
    fp_job_add_after(fp_plan_edit_job(plan, reader->item), fp_plan_job(plan, earlier)->id);
  }
}

static void read_job(Reader *reader, Value source) {
  const char *name = get_text(reader, member(source, "name"));
  Value extras = member(source, "extras");
  Value family = member(source, "family");
  if (!*name || !g_hash_table_add(reader->job_names, (gpointer)name))
    fault(reader, "name");
  FpJob *job = fp_plan_add_job(reader->plan, name);
  read_work(reader, source, job);
  for (int i = 0; i < (int)job->extras->len; i++)
    fp_set_text((char **)&job->extras->pdata[i], get_text(reader, element(reader, extras, i)));
  if (family.node)
    fp_set_text(&job->family, get_text(reader, family));
  job->quantity = get_number(reader, member(source, "quantity"), G_MAXDOUBLE, 0);
  job->priority = get_number(reader, member(source, "priority"), FP_MAX_PRIORITY, 1);
  job->release = get_moment(reader, member(source, "release"));
  job->due = get_moment(reader, member(source, "due"));
  job->pinned = get_flag(reader, member(source, "pinned"));
}

static void read_turn(Reader *reader, Value source) {
  FpPlan *plan = reader->plan;
  int job = (int)integer_at(reader, source, 0, 0, fp_plan_n_jobs(plan) - 1),
      step = (int)integer_at(reader, source, 1, 0, FP_MAX_STEPS - 1);
  FpStoredTurn turn = {.stage = (int)integer_at(reader, source, 2, 0, fp_plan_n_stages(plan) - 1),
                       .machine = (int)integer_at(reader, source, 3, 0, FP_MAX_MACHINES - 1),
                       .pinned = (gboolean)integer_at(reader, source, 4, 0, 1)};
  if (reader->fault)
    return;

  turn.job_id = fp_plan_job(plan, job)->id;
  turn.step_id = fp_route_id_at(fp_plan_job(plan, job)->route, step);
  g_array_append_val(plan->sequence, turn);
}

static void read_frozen_operation(Reader *reader, Value source) {
  FpPlan *plan = reader->plan;
  int index = (int)integer_at(reader, source, 0, 0, fp_plan_n_jobs(plan) - 1);
  FpFrozenOperation record = {0};
  record.stage = (int)integer_at(reader, source, 1, 0, fp_plan_n_stages(plan) - 1);
  record.machine = (int)integer_at(reader, source, 2, 0, FP_MAX_MACHINES - 1);
  record.changeover_start = integer_at(reader, source, 3, 0, MAX_WORKING_TIME);
  record.start = integer_at(reader, source, 4, record.changeover_start, MAX_WORKING_TIME);
  record.end = integer_at(reader, source, 5, record.start, MAX_WORKING_TIME);
  record.started = (gboolean)integer_at(reader, source, 6, 0, 1);
  if (reader->fault)
    return;

  /* In format 1 a job visits a stage once, so the stage says which step it is. */
  const FpJob *job = fp_plan_job(plan, index);
  int step = reader->version == 1 ? fp_route_find_stage(job->route, record.stage)
                                  : (int)integer_at(reader, source, 7, -1, FP_MAX_STEPS - 1);
  record.job_id = job->id;
  record.step_id = fp_route_id_at(job->route, step);
  g_array_append_val(plan->freeze.operations, record);
}

static void read_each(Reader *reader, Value array, int limit, void (*read)(Reader *, Value)) {
  int count = length_of(reader, array);
  if (count > limit)
    fault(reader, array.key);
  reader->section = array.key;
  for (reader->item = 0; reader->item < count && !reader->fault; reader->item++)
    read(reader, element(reader, array, reader->item));
  reader->section = NULL;
}

static void read_extra_column(Reader *reader, Value name) {
  g_ptr_array_add(reader->plan->extra_columns, g_strdup(get_text(reader, name)));
}

static void read_order(Reader *reader, Value order) {
  int jobs = fp_plan_n_jobs(reader->plan);
  g_autofree gboolean *seen = g_new0(gboolean, jobs + 1);
  if (length_of(reader, order) != jobs)
    fault(reader, order.key);
  for (int position = 0; position < jobs && !reader->fault; position++) {
    int job = (int)get_integer(reader, element(reader, order, position), 0, jobs - 1);
    if (seen[job]++)
      fault(reader, order.key);
    g_array_index(reader->plan->order, int, position) = job;
  }
}

static void read_plan(Reader *reader, Value root) {
  FpPlan *plan = reader->plan;
  reader->version = (int)get_integer(reader, member(root, "version"), 1, FP_PLAN_FORMAT_VERSION);
  plan->unit = get_id(reader, member(root, "unit"), fp_unit_ids);
  plan->objective = get_id(reader, member(root, "objective"), fp_objective_ids);
  plan->flow = get_id(reader, member(root, "flow"), fp_flow_ids);
  plan->dispatch = get_id(reader, member(root, "dispatch"), fp_dispatch_ids);
  plan->dispatch_fixed = get_flag(reader, member(root, "dispatch_fixed"));
  plan->unbroken = get_flag(reader, member(root, "unbroken"));
  if (member(root, "method").node) {
    plan->method = g_strdup(get_text(reader, member(root, "method")));
    plan->seed = (guint32)get_integer(reader, member(root, "seed"), 0, G_MAXUINT32);
  }

  read_calendar(reader, member(root, "calendar"));
  read_each(reader, member(root, "stages"), FP_MAX_SHOP_MACHINES, read_stage);
  read_each(reader, member(root, "extra_columns"), FP_MAX_JOBS, read_extra_column);
  if (member(root, "parts").node)
    read_each(reader, member(root, "parts"), FP_MAX_SHOP_OPERATIONS, read_part);
  read_each(reader, member(root, "jobs"), FP_MAX_JOBS, read_job);
  read_each(reader, member(root, "jobs"), FP_MAX_JOBS, read_after);

  read_order(reader, member(root, "order"));
  if (member(root, "sequence").node) {
    plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
    read_each(reader, member(root, "sequence"), MAX_VALUES, read_turn);
  }

  Value freeze = member(root, "freeze");
  if (freeze.node) {
    plan->freeze = (FpFreeze){get_integer(reader, member(freeze, "at"), 0, MAX_WORKING_TIME),
                              get_moment(reader, member(freeze, "moment")), plan->flow,
                              g_array_new(FALSE, TRUE, sizeof(FpFrozenOperation))};
    read_each(reader, member(freeze, "operations"), MAX_VALUES, read_frozen_operation);
  }
  fp_plan_migrate(plan, reader->version);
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
      MAX(objects - FP_MAX_SHOP_MACHINES - 3, values > (gint64)MAX_VALUES ? values : 0), 0, error);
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
  Value root = {json_parser_get_root(parser), ""}, format = member(root, "format"),
        version = member(root, "version");
  if (!holds(format, G_TYPE_STRING) ||
      g_strcmp0(json_node_get_string(format.node), "flowplan") != 0 ||
      !holds(version, G_TYPE_INT64) || json_node_get_int(version.node) < 1)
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
  Reader reader = {.plan = plan, .job_names = job_names};
  read_plan(&reader, (Value){json_parser_get_root(parser), ""});
  if (!reader.fault)
    return g_steal_pointer(&plan);
  g_set_error(error, FP_PLAN_ERROR, FP_PLAN_ERROR_DAMAGED,
              _("The plan file is damaged: “%s” is missing or not valid."), reader.fault);
  g_free(reader.fault);
  return NULL;
}
