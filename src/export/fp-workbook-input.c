/* The sheets from which the importer makes the same plan again; see fp-workbook-manifest.h. */
#include "fp-sheet.h"

#include "fp-after.h"
#include "fp-edit.h"
#include "fp-format.h"
#include "fp-hours.h"
#include "fp-plan-file.h"
#include "fp-workbook-manifest.h"

/* Rows for the manifest, which comes last, as arrays of strings. */
static void G_GNUC_NULL_TERMINATED declare(GPtrArray *manifest, const char *key, ...) {
  g_autoptr(GStrvBuilder) row = g_strv_builder_new();
  va_list values;
  va_start(values, key);
  for (const char *text = key; text; text = va_arg(values, const char *))
    g_strv_builder_add(row, text);
  va_end(values);
  g_ptr_array_add(manifest, g_strv_builder_end(row));
}

static void begin_sheet(FpSheet *sheet, FpWorkbook *book, GPtrArray *manifest, const char *id,
                        const char *name) {
  fp_sheet_begin(sheet, book, name);
  declare(manifest, FP_MANIFEST_KEY_SHEET, id, name, NULL);
  if (sheet->worksheet)
    worksheet_set_tab_color(sheet->worksheet, 0x9a9996);
}

static void end_sheet(FpSheet *sheet) {
  /* The importer knows of no second part. */
  if (sheet->part > 1)
    fp_workbook_check(sheet->book, LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE);
  fp_sheet_end(sheet);
}

static gboolean holds_text(const char *role) {
  static const char *const roles[] = {"name", "part", "family", "after", "extra", "pinned", NULL};
  return g_strv_contains(roles, role);
}

static void add_column(FpSheet *sheet, GPtrArray *manifest, GHashTable *taken, const char *role,
                       const char *title) {
  gboolean is_stage = g_str_equal(role, "stage");
  g_autofree char *wanted =
      is_stage ? fp_format_heading(title, sheet->book->schedule->plan->unit) : g_strdup(title);
  g_autofree char *heading = fp_unique_name(taken, g_strdelimit(wanted, "\n", ' '));
  fp_sheet_heading(sheet, heading, !holds_text(role));
  declare(manifest, "column", heading, role, title, NULL);
}

/* A grid has a column for each stage, where other plans have the jobs that each comes after. */
typedef struct {
  gboolean is_grid, has_parts;
  int *job_of_id;
} JobColumns;

static void add_job_headings(FpSheet *sheet, GPtrArray *manifest, const JobColumns *shown) {
  const FpPlan *plan = sheet->book->schedule->plan;
  const char *facts[][2] = {{"family", _("Family")},
                            {"quantity", _("Quantity")},
                            {"release", _("Release")},
                            {"due", _("Due")},
                            {"priority", _("Priority")}};
  g_autoptr(GHashTable) taken = fp_name_table_new(NULL);
  add_column(sheet, manifest, taken, "name", _("Job"));
  if (shown->has_parts)
    add_column(sheet, manifest, taken, "part", _("Part"));
  for (gsize i = 0; i < G_N_ELEMENTS(facts); i++)
    add_column(sheet, manifest, taken, facts[i][0], facts[i][1]);

  for (int stage = 0; shown->is_grid && stage < fp_plan_n_stages(plan); stage++)
    add_column(sheet, manifest, taken, "stage", fp_plan_stage(plan, stage)->name);
  if (!shown->is_grid)
    add_column(sheet, manifest, taken, "after", _("After"));

  add_column(sheet, manifest, taken, "position", _("Position"));
  add_column(sheet, manifest, taken, "pinned", _("Pinned"));
  for (guint i = 0; i < plan->extra_columns->len; i++)
    add_column(sheet, manifest, taken, "extra", plan->extra_columns->pdata[i]);
  fp_sheet_next_row(sheet);
}

static void add_job(FpSheet *sheet, const FpJob *job, int position, const JobColumns *shown) {
  const FpPlan *plan = sheet->book->schedule->plan;
  fp_sheet_text(sheet, job->name);
  if (shown->has_parts)
    fp_sheet_text(sheet, job->part);
  fp_sheet_text(sheet, job->family);
  /* A quantity of nothing is no missing one, where the times depend on it. */
  if (job->quantity > 0 || fp_route_counts_pieces(job->route))
    fp_sheet_number(sheet, job->quantity, FP_STYLE_PLAIN);
  else
    fp_sheet_skip(sheet);
  fp_sheet_moment(sheet, job->release);
  fp_sheet_moment(sheet, job->due);
  fp_sheet_number(sheet, job->priority, FP_STYLE_PLAIN);

  for (int stage = 0; shown->is_grid && stage < fp_plan_n_stages(plan); stage++)
    fp_sheet_time(sheet, fp_job_time(job, stage));
  if (!shown->is_grid) {
    g_autofree char *after = fp_job_format_after(job, plan, shown->job_of_id);
    fp_sheet_text(sheet, after);
  }

  fp_sheet_number(sheet, position + 1, FP_STYLE_PLAIN);
  fp_sheet_text(sheet, job->pinned ? "x" : "");
  for (guint i = 0; i < job->extras->len; i++)
    fp_sheet_carried(sheet, job->extras->pdata[i]);
  fp_sheet_next_row(sheet);
}

static void add_jobs(FpWorkbook *book, GPtrArray *manifest) {
  const FpPlan *plan = book->schedule->plan;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  JobColumns shown = {.is_grid = fp_plan_is_a_grid(plan),
                      .has_parts = fp_plan_names_parts(plan),
                      .job_of_id = job_of_id};
  g_autofree int *positions = g_new0(int, fp_plan_n_jobs(plan));
  for (int position = 0; position < fp_plan_n_jobs(plan); position++)
    positions[fp_plan_order(plan)[position]] = position;

  FpSheet sheet;
  begin_sheet(&sheet, book, manifest, "jobs", C_("sheet", "Jobs"));
  add_job_headings(&sheet, manifest, &shown);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    add_job(&sheet, fp_plan_job(plan, job), positions[job], &shown);
  end_sheet(&sheet);
}

static void add_routes(FpWorkbook *book, GPtrArray *manifest) {
  FpSheet sheet;
  begin_sheet(&sheet, book, manifest, "routes", C_("sheet", "Routes"));
  fp_sheet_add_routes(&sheet);
  end_sheet(&sheet);
}

static void add_machines(FpWorkbook *book, GPtrArray *manifest) {
  const FpPlan *plan = book->schedule->plan;
  FpSheet sheet;
  begin_sheet(&sheet, book, manifest, "machines", C_("sheet", "Machines"));
  fp_sheet_heading(&sheet, _("Stage"), FALSE);
  fp_sheet_heading(&sheet, _("Machines"), TRUE);
  fp_sheet_time_heading(&sheet, _("Any changeover"));
  if (fp_plan_names_machines(plan))
    fp_sheet_heading(&sheet, _("Names of the machines"), FALSE);
  fp_sheet_next_row(&sheet);

  for (int index = 0; index < fp_plan_n_stages(plan); index++) {
    const FpStage *stage = fp_plan_stage(plan, index);
    fp_sheet_text(&sheet, stage->name);
    fp_sheet_number(&sheet, stage->machines, FP_STYLE_PLAIN);
    fp_sheet_time(&sheet, stage->any_changeover ? stage->any_changeover : FP_SKIP);
    g_autofree char *names = fp_stage_format_machine_names(stage);
    if (*names)
      fp_sheet_text(&sheet, names);
    fp_sheet_next_row(&sheet);
  }
  end_sheet(&sheet);
}

static void add_changeovers(FpWorkbook *book, GPtrArray *manifest) {
  const FpPlan *plan = book->schedule->plan;
  FpSheet sheet;
  begin_sheet(&sheet, book, manifest, "changeovers", C_("sheet", "Changeovers"));
  fp_sheet_heading(&sheet, _("Stage"), FALSE);
  fp_sheet_heading(&sheet, _("From"), FALSE);
  fp_sheet_heading(&sheet, _("To"), FALSE);
  fp_sheet_time_heading(&sheet, _("Time"));
  fp_sheet_next_row(&sheet);

  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    g_autoptr(GPtrArray) pairs = fp_stage_list_changeovers(fp_plan_stage(plan, stage));
    for (guint i = 0; i < pairs->len; i++) {
      const FpChangeover *pair = pairs->pdata[i];
      fp_sheet_text(&sheet, fp_plan_stage(plan, stage)->name);
      fp_sheet_text(&sheet, pair->from);
      fp_sheet_text(&sheet, pair->to);
      fp_sheet_time(&sheet, pair->time);
      fp_sheet_next_row(&sheet);
    }
  }
  end_sheet(&sheet);
}

static void add_period(FpSheet *sheet, FpPeriodKind kind, int index) {
  const FpPlan *plan = sheet->book->schedule->plan;
  int stage;
  const FpPeriod *period = fp_plan_period(plan, kind, index, &stage);
  if (!period) {
    sheet->column += 3;
    return;
  }

  g_autofree char *place = fp_plan_period_place(plan, stage, period);
  fp_sheet_text(sheet, place);
  fp_sheet_moment(sheet, period->from);
  fp_sheet_moment(sheet, period->to);
}

static void add_calendar_headings(FpSheet *sheet, gboolean with_overtime) {
  fp_sheet_heading(sheet, _("Start"), TRUE);
  fp_sheet_heading(sheet, _("Time zone"), FALSE);
  fp_sheet_heading(sheet, _("Shifts"), FALSE);
  fp_sheet_heading(sheet, _("Holidays"), TRUE);
  for (int kind = 0; kind <= (with_overtime ? FP_OVERTIME : FP_DOWNTIME); kind++) {
    fp_sheet_heading(sheet, kind == FP_DOWNTIME ? _("Downtime") : _("Overtime"), FALSE);
    fp_sheet_heading(sheet, _("From"), TRUE);
    fp_sheet_heading(sheet, _("To"), TRUE);
  }
  fp_sheet_next_row(sheet);
}

/* The lists stand side by side, each as long as it is. */
static void add_calendar(FpWorkbook *book, GPtrArray *manifest) {
  const FpPlan *plan = book->schedule->plan;
  const FpCalendar *calendar = &plan->calendar;
  g_autoptr(GPtrArray) shifts = fp_plan_list_shifts(plan);
  int n_shifts = (int)shifts->len, n_holidays = (int)calendar->holidays->len;
  int n_downtimes = fp_plan_n_periods(plan, FP_DOWNTIME),
      n_overtimes = fp_plan_n_periods(plan, FP_OVERTIME);
  int n_rows = MAX(MAX(n_shifts, n_holidays), MAX(n_downtimes, n_overtimes));

  FpSheet sheet;
  begin_sheet(&sheet, book, manifest, "calendar", C_("sheet", "Calendar"));
  add_calendar_headings(&sheet, n_overtimes > 0);
  for (int row = 0; row < MAX(n_rows, 1); row++) {
    FpMoment none = {FP_MOMENT_NONE, 0}, holiday = none;
    if (row < n_holidays)
      holiday = (FpMoment){FP_MOMENT_DAY, g_array_index(calendar->holidays, FpTime, row)};
    fp_sheet_moment(&sheet, row == 0 ? calendar->start : none);
    fp_sheet_text(&sheet, row == 0 && calendar->zone ? calendar->zone : "");
    fp_sheet_text(&sheet, row < n_shifts ? shifts->pdata[row] : "");
    fp_sheet_moment(&sheet, holiday);
    add_period(&sheet, FP_DOWNTIME, row);
    add_period(&sheet, FP_OVERTIME, row);
    fp_sheet_next_row(&sheet);
  }
  end_sheet(&sheet);
}

static void declare_settings(GPtrArray *manifest, const FpPlan *plan) {
  g_autofree char *seed = g_strdup_printf("%u", plan->seed);
  const char *settings[][2] = {
      {"unit", fp_unit_ids[plan->unit]},
      {"objective", fp_objective_ids[plan->objective]},
      {"flow", fp_flow_ids[plan->flow]},
      {"dispatch", fp_dispatch_ids[plan->dispatch]},
      {"dispatch-fixed", plan->dispatch_fixed ? "1" : "0"},
      {"unbroken", plan->unbroken ? "1" : "0"},
      {"method", plan->method},
      {"seed", seed},
      {"source", plan->source},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
    declare(manifest, "setting", settings[i][0], settings[i][1], NULL);
}

static void add_manifest(FpWorkbook *book, const GPtrArray *manifest) {
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, FP_MANIFEST_SHEET);
  sheet.is_hidden = TRUE;
  for (guint row = 0; row < manifest->len; row++) {
    for (char **text = manifest->pdata[row]; *text; text++)
      fp_sheet_text(&sheet, *text);
    fp_sheet_next_row(&sheet);
  }
  fp_sheet_add_facts(&sheet);
  fp_sheet_end(&sheet);
}

void fp_workbook_add_input(FpWorkbook *book) {
  const FpPlan *plan = book->schedule->plan;
  g_autoptr(GPtrArray) manifest = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
  g_autofree char *version = g_strdup_printf("%d", fp_plan_format_version(plan));
  declare(manifest, FP_MANIFEST_MARK, version, NULL);

  add_jobs(book, manifest);
  if (!fp_plan_is_a_grid(plan))
    add_routes(book, manifest);
  add_machines(book, manifest);
  add_changeovers(book, manifest);
  add_calendar(book, manifest);

  declare_settings(manifest, plan);
  add_manifest(book, manifest);
}
