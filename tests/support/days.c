#include "days.h"

#include "fp-file.h"
#include "fp-format.h"
#include "fp-freeze.h"
#include "fp-plan-file.h"
#include "instances.h"

/* Of December 2026. */
#define DAY_OF_MONDAY 14

FpMoment at(const char *time) {
  static const char *const days[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  g_autofree char *dated = NULL;
  for (int day = 0; day < 7 && !dated; day++)
    if (g_str_has_prefix(time, days[day]))
      dated = g_strdup_printf("2026-12-%d%s", DAY_OF_MONDAY + day, time + strlen(days[day]));

  FpMoment moment;
  g_assert_true(fp_parse_moment(dated ? dated : time, FP_UNIT_MINUTES, &moment, NULL));
  return moment;
}

FpPlan *week_plan(const char *csv) {
  FpPlan *plan = plan_of(csv);
  plan->calendar.start = at("Mon 06:00");
  g_assert_true(fp_calendar_set_zone(&plan->calendar, "Europe/Berlin", NULL));
  g_assert_true(fp_plan_add_shifts(plan, "Mon-Fri 06:00-14:00", NULL));
  return plan;
}

FpPlan *monday_plan(void) {
  g_autofree char *path = source_path("tests/data/week/monday.flowplan");
  g_autoptr(GBytes) bytes = fp_file_read(path, NULL);
  FpPlan *plan = fp_plan_deserialize(bytes, NULL);
  g_assert_nonnull(plan);
  return plan;
}

void add_period(FpPlan *plan, FpPeriodKind kind, const char *where, const char *from,
                const char *to) {
  g_autoptr(GError) error = NULL;
  fp_plan_add_period(plan, kind, where, at(from), at(to), &error);
  g_assert_no_error(error);
}

void freeze(FpPlan *plan, const char *time) {
  g_autoptr(GError) error = NULL;
  fp_plan_freeze(plan, at(time), &error);
  g_assert_no_error(error);
}

static char *format_in_week(const FpSchedule *schedule, FpTime instant) {
  return fp_format_civil(fp_shop_moment_at(schedule->shop, instant).value, "%a %H:%M");
}

void assert_job(const FpPlan *plan, const char *name, const char *expected) {
  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = checked_schedule(copy);
  g_autoptr(GString) text = g_string_new(NULL);
  int job = fp_plan_find_job(plan, name);
  g_assert_cmpint(job, >=, 0);

  for (int step = 0; step < fp_schedule_n_steps(schedule, job); step++) {
    const FpOperation *operation = fp_schedule_operation(schedule, job, step);
    FpSpan span = fp_schedule_operation_instants(schedule, operation);
    FpStatus status = fp_schedule_status(schedule, operation);
    g_autofree char *from = format_in_week(schedule, span.from);
    g_autofree char *to = format_in_week(schedule, span.to);
    g_string_append_printf(text, "%s%s %s-%s", step > 0 ? ", " : "",
                           schedule->lanes[operation->machine].name, from, to);
    if (status != FP_STATUS_PLANNED)
      g_string_append_printf(text, " %s", fp_status_ids[status]);
  }
  g_assert_cmpstr(text->str, ==, expected);
}

static FpImport *import_into(const FpPlan *plan, const char *csv, const FpImportOptions *options) {
  g_autoptr(GBytes) bytes = g_bytes_new(csv, strlen(csv));
  return fp_import_bytes(bytes, options, plan);
}

FpImport *import_progress(const FpPlan *plan, const char *csv, const char *now) {
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_PROGRESS);
  if (now)
    options->now = at(now);
  return import_into(plan, csv, options);
}

FpImport *import_update(const FpPlan *plan, const char *csv) {
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  options->mode = FP_MERGE_UPDATE;
  return import_into(plan, csv, options);
}

void adopt(FpPlan **plan, FpImport *import) {
  g_assert_no_error(import->error);
  fp_plan_unref(*plan);
  *plan = g_steal_pointer(&import->plan);
  fp_import_free(import);
}

void assert_note(const FpImport *import, const char *part) {
  g_autoptr(GString) notes = g_string_new(NULL);
  g_assert_no_error(import->error);
  for (guint i = 0; i < import->messages->notes->len; i++)
    g_string_append_printf(notes, "%s\n", (const char *)import->messages->notes->pdata[i]);
  assert_contains(notes->str, part);
}
