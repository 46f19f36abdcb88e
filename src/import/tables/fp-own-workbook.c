/* Reads back a workbook that Flowplan exported; see fp-workbook-manifest.h. Columns that were added
 * to the jobs sheet since are guessed like any others. */
#include "fp-steps.h"

#include "fp-edit.h"
#include "fp-hours.h"
#include "fp-plan-file.h"
#include "fp-workbook-manifest.h"

/* The row with @key and, unless it is NULL, @name in its first two cells, from row @first on. */
static int find_row(const FpTable *manifest, const char *key, const char *name, int first) {
  for (int row = first; row < fp_table_n_rows(manifest); row++)
    if (g_str_equal(fp_table_cell(manifest, row, 0), key) &&
        (!name || g_str_equal(fp_table_cell(manifest, row, 1), name)))
      return row;
  return -1;
}

static const char *value_of(const FpTable *manifest, const char *key, const char *name) {
  return fp_table_cell(manifest, find_row(manifest, key, name, 0), 2);
}

static const FpTable *sheet_of(const FpTable *manifest, const char *name) {
  return fp_book_find_table(manifest->book, value_of(manifest, FP_MANIFEST_KEY_SHEET, name));
}

const FpTable *fp_own_workbook_manifest(const FpBook *book) {
  const FpTable *manifest = fp_book_find_table(book, FP_MANIFEST_SHEET);
  return manifest && g_str_equal(fp_table_cell(manifest, 0, 0), FP_MANIFEST_MARK) ? manifest : NULL;
}

/* The first row with anything in it is the header. */
static FpGrid *plain_grid(FpImport *import, const FpTable *table, int n_columns) {
  FpGrid *grid = fp_grid_new(table, import->options);
  grid->has_header = TRUE;
  for (int row = 0; row < fp_table_n_rows(table); row++) {
    if (fp_table_row_length(table, row) > 0 && grid->columns->len > 0)
      g_array_append_val(grid->rows, row);
    for (int column = (int)grid->columns->len;
         fp_table_row_length(table, row) > 0 && column < n_columns; column++)
      fp_grid_add_column(grid, column, fp_table_cell(table, row, column));
  }
  for (int column = (int)grid->columns->len; column < n_columns; column++)
    fp_grid_add_column(grid, column, "");
  fp_grid_count_values(grid);
  return grid;
}

static int setting(const FpTable *manifest, const char *name, const char *const *ids) {
  int index = fp_id_index(ids, value_of(manifest, "setting", name));
  return MAX(index, 0);
}

static gint64 integer_at(const FpTable *manifest, int row, int column, gint64 low) {
  gint64 number = g_ascii_strtoll(fp_table_cell(manifest, row, column), NULL, 10);
  return CLAMP(number, low, (gint64)1 << 53);
}

static int version_of(const FpTable *manifest) {
  gint64 version = integer_at(manifest, 0, 1, 1);
  return (int)MIN(version, G_MAXINT);
}

static FpPlan *read_jobs(FpImport *import, const FpTable *manifest, GError **error) {
  const FpTable *table = sheet_of(manifest, "jobs");
  if (!table) {
    g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LAYOUT, _("There is no sheet “%s”."),
                value_of(manifest, FP_MANIFEST_KEY_SHEET, "jobs"));
    return NULL;
  }
  import->grid = plain_grid(import, table, table->n_columns);
  import->layout = FP_LAYOUT_ROWS;
  for (int i = 0; i < fp_grid_n_columns(import->grid); i++) {
    FpColumn *column = fp_grid_column(import->grid, i);
    int row = find_row(manifest, "column", column->heading, 0),
        role = fp_id_index(fp_role_ids, fp_table_cell(manifest, row, 2));
    if (role < 0)
      continue;
    column->role = role;
    column->chosen = TRUE;
    column->per_piece = column->minutes_seconds = FALSE;
    column->unit = 0;
    fp_set_text(&column->title, fp_table_cell(manifest, row, 3));
    if (role == FP_ROLE_EXTRA)
      fp_set_text(&column->heading, column->title);
  }

  g_autoptr(FpPlan) empty = fp_plan_new();
  return fp_columns_assign_roles(import, empty, error)
             ? fp_jobs_read(import, empty, setting(manifest, "unit", fp_unit_ids), error)
             : NULL;
}

static gboolean read_line(FpImport *import, const FpTable *manifest, FpPlan *plan, GError **error) {
  const FpTable *machines = sheet_of(manifest, "machines"),
                *changeovers = sheet_of(manifest, "changeovers");
  if (machines) {
    static const FpRole roles[] = {FP_ROLE_MACHINE, FP_ROLE_QUANTITY, FP_ROLE_STAGE, FP_ROLE_NAME};
    int n_columns = (int)G_N_ELEMENTS(roles) - (version_of(manifest) == 1);
    g_autoptr(FpGrid) grid = plain_grid(import, machines, n_columns);
    for (int i = 0; i < n_columns; i++)
      fp_grid_column(grid, i)->role = roles[i];
    if (!fp_machines_read(import, grid, plan, error))
      return FALSE;
  }
  g_autoptr(FpGrid) grid = changeovers ? plain_grid(import, changeovers, 4) : NULL;
  return !grid || fp_changeovers_read(import, grid, plan, error);
}

static gboolean set_from_calendar_cell(FpPlan *plan, int column, const char *cell, GError **error) {
  switch (column) {
  case FP_CALENDAR_SHEET_START:
    return fp_calendar_set_start(&plan->calendar, cell, error);
  case FP_CALENDAR_SHEET_ZONE:
    return fp_calendar_set_zone(&plan->calendar, cell, error);
  case FP_CALENDAR_SHEET_SHIFT:
    return fp_plan_add_shifts(plan, cell, error);
  default:
    return fp_calendar_add_holiday(&plan->calendar, cell, error);
  }
}

static void read_period(FpImport *import, const FpGrid *grid, int row, FpPeriodKind kind,
                        FpPlan *plan) {
  const FpColumn *column = fp_grid_column(grid, FP_CALENDAR_SHEET_PERIODS + 3 * (int)kind);
  const char *where = fp_grid_cell(grid, row, column);
  g_autoptr(GError) error = NULL;
  FpMoment from = {0}, to = {0};
  if (*where && fp_cell_moment(import, grid, row, column + 1, plan->unit, &from) &&
      fp_cell_moment(import, grid, row, column + 2, plan->unit, &to) &&
      !fp_plan_add_period(plan, kind, where, from, to, &error))
    fp_grid_bad_cell(import, grid, row, column, error->message);
}

static void read_calendar_row(FpImport *import, const FpGrid *grid, int row, FpPlan *plan) {
  for (int i = 0; i < FP_CALENDAR_SHEET_PERIODS; i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    const char *cell = fp_grid_cell(grid, row, column);
    g_autoptr(GError) error = NULL;
    if (*cell && !set_from_calendar_cell(plan, i, cell, &error))
      fp_grid_bad_cell(import, grid, row, column, error->message);
  }
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    read_period(import, grid, row, kind, plan);
}

/* The job and the stage that a row names. FALSE if the planner has since removed either. */
static gboolean find_job_and_stage(const FpTable *manifest, int row, const FpPlan *plan,
                                   GHashTable *jobs, FpJob **job, int *stage) {
  *job = g_hash_table_lookup(jobs, fp_table_cell(manifest, row, 1));
  *stage = fp_plan_find_stage(plan, fp_table_cell(manifest, row, 2));
  return *job && *stage >= 0;
}

static int machine_at(const FpTable *manifest, int row, int column) {
  return (int)(integer_at(manifest, row, column, 0) % FP_MAX_MACHINES);
}

/* The jobs are fresh from the sheet, so they are the plan's own and may be changed. */
static void read_rates(const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  for (int row = 0; (row = find_row(manifest, "rate", NULL, row + 1)) >= 0;) {
    FpJob *job;
    int stage;
    if (!find_job_and_stage(manifest, row, plan, jobs, &job, &stage))
      continue;
    int step = fp_route_find_stage(job->route, stage);
    FpAlternative *alternative =
        step >= 0 ? fp_route_alternatives(fp_job_edit_route(job), step) : NULL;
    if (!alternative || alternative->time != (double)integer_at(manifest, row, 6, 0))
      continue;

    FpTime setup = integer_at(manifest, row, 3, 0);
    double time = g_ascii_strtod(fp_table_cell(manifest, row, 4), NULL);
    alternative->setup = MIN(setup, FP_MAX_DURATION);
    alternative->time = time > 0 ? fp_round_piece_time(MIN(time, (double)FP_MAX_DURATION)) : 0;
    alternative->per_piece = integer_at(manifest, row, 5, 0) != 0;
  }
}

static void read_sequence(const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  int row = find_row(manifest, "sequence", NULL, 0);
  if (row < 0)
    return;

  plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
  while ((row = find_row(manifest, "turn", NULL, row + 1)) >= 0) {
    FpJob *job;
    FpStoredTurn turn = {.machine = machine_at(manifest, row, 3),
                         .pinned = integer_at(manifest, row, 5, 0) != 0};
    if (!find_job_and_stage(manifest, row, plan, jobs, &job, &turn.stage))
      continue;
    turn.job_id = job->id;
    turn.step_id = fp_route_id_at(job->route, integer_at(manifest, row, 4, -1));
    g_array_append_val(plan->sequence, turn);
  }
}

static void read_frozen_operation(FpImport *import, const FpTable *manifest, int row, FpPlan *plan,
                                  GHashTable *jobs) {
  FpJob *job;
  FpFrozenOperation record = {.machine = machine_at(manifest, row, 3),
                              .changeover_start = integer_at(manifest, row, 4, 0),
                              .started = integer_at(manifest, row, 7, 0) != 0};
  if (!find_job_and_stage(manifest, row, plan, jobs, &job, &record.stage)) {
    fp_note(import,
            _("The frozen work of “%s” at “%s” is no longer in the job list and was left out."),
            fp_table_cell(manifest, row, 1), fp_table_cell(manifest, row, 2));
    return;
  }

  gint64 step = version_of(manifest) == 1 ? fp_route_find_stage(job->route, record.stage)
                                          : integer_at(manifest, row, 8, -1);
  record.job_id = job->id;
  record.step_id = fp_route_id_at(job->route, step);
  record.start = integer_at(manifest, row, 5, record.changeover_start);
  record.end = integer_at(manifest, row, 6, record.start);
  g_array_append_val(plan->freeze.operations, record);
}

static void read_freeze(FpImport *import, const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  int row = find_row(manifest, "freeze", NULL, 0);
  if (row < 0)
    return;

  plan->freeze = (FpFreeze){.at = integer_at(manifest, row, 1, 0),
                            .flow = plan->flow,
                            .operations = g_array_new(FALSE, TRUE, sizeof(FpFrozenOperation))};
  if (!fp_parse_date(fp_table_cell(manifest, row, 2), FP_DATES_UNKNOWN, &plan->freeze.moment))
    plan->freeze.moment = (FpMoment){FP_MOMENT_ELAPSED, plan->freeze.at};
  while ((row = find_row(manifest, "frozen", NULL, row + 1)) >= 0)
    read_frozen_operation(import, manifest, row, plan, jobs);
}

static gboolean read_routes(FpImport *import, const FpTable *manifest, FpPlan *plan,
                            GError **error) {
  const char *name = value_of(manifest, FP_MANIFEST_KEY_SHEET, "routes");
  if (!*name)
    return TRUE;
  const FpTable *table = sheet_of(manifest, "routes");
  if (!table)
    return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT, _("There is no sheet “%s”."), name);

  g_autoptr(FpGrid) grid = plain_grid(import, table, FP_ROUTES_SHEET_COLUMNS);
  fp_own_routes_read(import, grid, plan);
  return TRUE;
}

FpPlan *fp_own_workbook_read(FpImport *import, GError **error) {
  const FpTable *manifest = fp_own_workbook_manifest(import->book),
                *calendar = sheet_of(manifest, "calendar");
  if (version_of(manifest) > FP_PLAN_FORMAT_VERSION) {
    g_set_error_literal(
        error, FP_PLAN_ERROR, FP_PLAN_ERROR_NEWER,
        _("This plan was saved by a newer version of Flowplan. Update Flowplan to open it."));
    return NULL;
  }
  g_autoptr(FpPlan) plan = read_jobs(import, manifest, error);
  if (!plan || !read_line(import, manifest, plan, error) ||
      !read_routes(import, manifest, plan, error))
    return NULL;
  g_autoptr(FpGrid) grid =
      calendar ? plain_grid(import, calendar, FP_CALENDAR_SHEET_COLUMNS) : NULL;
  for (int row = 0; grid && row < fp_grid_n_rows(grid); row++)
    read_calendar_row(import, grid, row, plan);
  plan->objective = setting(manifest, "objective", fp_objective_ids);
  plan->flow = setting(manifest, "flow", fp_flow_ids);
  plan->dispatch = setting(manifest, "dispatch", fp_dispatch_ids);
  plan->dispatch_fixed = g_str_equal(value_of(manifest, "setting", "dispatch-fixed"), "1");
  plan->unbroken = g_str_equal(value_of(manifest, "setting", "unbroken"), "1");
  if (*value_of(manifest, "setting", "method")) {
    plan->method = g_strdup(value_of(manifest, "setting", "method"));
    plan->seed = (guint32)g_ascii_strtoull(value_of(manifest, "setting", "seed"), NULL, 10);
  }

  g_autoptr(GHashTable) jobs = fp_plan_jobs_by_name(plan);
  read_rates(manifest, plan, jobs);
  read_sequence(manifest, plan, jobs);
  read_freeze(import, manifest, plan, jobs);
  fp_plan_migrate(plan, version_of(manifest));
  return g_steal_pointer(&plan);
}
