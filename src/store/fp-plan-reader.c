#include "fp-plan-reader.h"

#include "fp-parse.h"

#include <glib/gi18n-lib.h>

void fp_read_fault(FpPlanReader *reader, const char *key) {
  if (reader->fault)
    return;
  if (reader->section)
    reader->fault = g_strdup_printf("%s[%d].%s", reader->section, reader->item, key);
  else
    reader->fault = g_strdup(key);
}

FpValue fp_value_member(FpValue object, const char *key) {
  FpValue member = {.key = key};
  if (object.node && JSON_NODE_HOLDS_OBJECT(object.node))
    member.node = json_object_get_member(json_node_get_object(object.node), key);
  return member;
}

int fp_read_length(FpPlanReader *reader, FpValue array) {
  if (array.node && JSON_NODE_HOLDS_ARRAY(array.node))
    return (int)json_array_get_length(json_node_get_array(array.node));
  fp_read_fault(reader, array.key);
  return 0;
}

int fp_read_optional_length(FpPlanReader *reader, FpValue array) {
  return array.node ? fp_read_length(reader, array) : 0;
}

FpValue fp_read_element(FpPlanReader *reader, FpValue array, int index) {
  FpValue element = {.key = array.key};
  if (index < fp_read_length(reader, array))
    element.node = json_array_get_element(json_node_get_array(array.node), index);
  return element;
}

gboolean fp_value_holds(FpValue value, GType type) {
  return value.node && JSON_NODE_HOLDS_VALUE(value.node) &&
         json_node_get_value_type(value.node) == type;
}

gint64 fp_read_integer(FpPlanReader *reader, FpValue value, gint64 low, gint64 high) {
  if (fp_value_holds(value, G_TYPE_INT64)) {
    gint64 integer = json_node_get_int(value.node);
    if (integer >= low && integer <= high)
      return integer;
  }
  fp_read_fault(reader, value.key);
  return low;
}

double fp_read_number(FpPlanReader *reader, FpValue value, double high, double otherwise) {
  if (!value.node)
    return otherwise;
  if (fp_value_holds(value, G_TYPE_INT64) || fp_value_holds(value, G_TYPE_DOUBLE)) {
    double number = json_node_get_double(value.node);
    if (number >= 0 && number <= high)
      return number;
  }
  fp_read_fault(reader, value.key);
  return otherwise;
}

gboolean fp_read_flag(FpPlanReader *reader, FpValue value) {
  if (fp_value_holds(value, G_TYPE_BOOLEAN))
    return json_node_get_boolean(value.node);
  if (value.node)
    fp_read_fault(reader, value.key);
  return FALSE;
}

const char *fp_read_text(FpPlanReader *reader, FpValue value) {
  const char *text = fp_value_holds(value, G_TYPE_STRING) ? json_node_get_string(value.node) : NULL;
  if (text && g_utf8_validate(text, -1, NULL))
    return text;
  fp_read_fault(reader, value.key);
  return "";
}

int fp_read_id(FpPlanReader *reader, FpValue value, const char *const *ids) {
  int index = fp_id_index(ids, fp_read_text(reader, value));
  if (index < 0)
    fp_read_fault(reader, value.key);
  return MAX(index, 0);
}

FpMoment fp_read_moment(FpPlanReader *reader, FpValue value) {
  FpMoment moment = {FP_MOMENT_NONE, 0};
  if (fp_value_holds(value, G_TYPE_INT64))
    moment = (FpMoment){FP_MOMENT_ELAPSED,
                        fp_read_integer(reader, value, -FP_MAX_DURATION, FP_MAX_DURATION)};
  else if (value.node && !fp_parse_date(fp_read_text(reader, value), FP_DATES_UNKNOWN, &moment))
    fp_read_fault(reader, value.key);
  return moment;
}

gint64 fp_read_integer_at(FpPlanReader *reader, FpValue array, int index, gint64 low, gint64 high) {
  return fp_read_integer(reader, fp_read_element(reader, array, index), low, high);
}

const char *fp_read_text_at(FpPlanReader *reader, FpValue array, int index) {
  return fp_read_text(reader, fp_read_element(reader, array, index));
}

gboolean fp_read_bit_at(FpPlanReader *reader, FpValue array, int index) {
  return fp_read_integer_at(reader, array, index, 0, 1) == 1;
}

int fp_read_job_at(FpPlanReader *reader, FpValue array, int index) {
  return (int)fp_read_integer_at(reader, array, index, 0, fp_plan_n_jobs(reader->plan) - 1);
}

int fp_read_stage_at(FpPlanReader *reader, FpValue array, int index) {
  return (int)fp_read_integer_at(reader, array, index, 0, fp_plan_n_stages(reader->plan) - 1);
}

int fp_read_machine_at(FpPlanReader *reader, FpValue array, int index) {
  return (int)fp_read_integer_at(reader, array, index, 0, FP_MAX_MACHINES - 1);
}

void fp_read_each(FpPlanReader *reader, FpValue array, int limit,
                  void (*read)(FpPlanReader *, FpValue)) {
  int count = fp_read_length(reader, array);
  if (count > limit)
    fp_read_fault(reader, array.key);

  reader->section = array.key;
  for (reader->item = 0; reader->item < count && !reader->fault; reader->item++)
    read(reader, fp_read_element(reader, array, reader->item));
  reader->section = NULL;
}

static FpAlternative read_alternative(FpPlanReader *reader, FpValue source, int n_stages) {
  gboolean has_cycle = fp_read_length(reader, source) > 5;
  return (FpAlternative){
      .stage = (int)fp_read_integer_at(reader, source, 0, 0, n_stages - 1),
      .machine = (int)fp_read_integer_at(reader, source, 1, FP_ALL_MACHINES, FP_MAX_MACHINES - 1),
      .setup = fp_read_integer_at(reader, source, 2, 0, FP_MAX_DURATION),
      .time =
          fp_read_number(reader, fp_read_element(reader, source, 3), (double)FP_MAX_DURATION, 0),
      .per_piece = fp_read_bit_at(reader, source, 4),
      .cycle = has_cycle ? (int)fp_read_integer_at(reader, source, 5, 0, FP_LARGEST_CYCLE) : 0};
}

/* A step is its wait, and then one alternative or more. */
static void read_step(FpPlanReader *reader, FpValue source, int n_stages, FpRoute *route) {
  int step = fp_route_n_steps(route);
  FpAlternative first = read_alternative(reader, fp_read_element(reader, source, 1), n_stages);
  fp_route_append_step(route, &first);
  fp_route_step(route, step)->wait = fp_read_integer_at(reader, source, 0, 0, FP_MAX_DURATION);

  int n_alternatives = fp_read_length(reader, source) - 1;
  if (n_alternatives > FP_MAX_SHOP_MACHINES)
    fp_read_fault(reader, source.key);
  for (int i = 2; i <= n_alternatives && !reader->fault; i++) {
    FpAlternative further = read_alternative(reader, fp_read_element(reader, source, i), n_stages);
    fp_route_add_alternative(route, step, &further);
  }
}

void fp_read_route(FpPlanReader *reader, FpValue steps, int n_stages, FpRoute *route) {
  for (int step = 0; step < fp_read_length(reader, steps) && !reader->fault; step++)
    read_step(reader, fp_read_element(reader, steps, step), n_stages, route);
}

gboolean fp_read_finish(FpPlanReader *reader, GError **error) {
  g_autofree char *fault = g_steal_pointer(&reader->fault);
  if (!fault)
    return TRUE;
  return fp_plan_fail(error, FP_PLAN_ERROR_DAMAGED,
                      _("The plan file is damaged: “%s” is missing or not valid."), fault);
}
