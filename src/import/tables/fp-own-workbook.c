/* Reads back a workbook that Flowplan exported; see fp-workbook-manifest.h. Columns that were added
 * to the jobs sheet since are guessed like any others. */
#include "fp-steps.h"

#include "fp-edit.h"
#include "fp-hours.h"
#include "fp-manifest.h"
#include "fp-own-sheets.h"
#include "fp-plan-file.h"
#include "fp-workbook-manifest.h"

static const char *value_of(const FpTable *manifest, const char *key, const char *name) {
  return fp_table_cell(manifest, fp_manifest_find_row(manifest, key, name, 0), 2);
}

static const FpTable *sheet_of(const FpTable *manifest, const char *name) {
  return fp_book_find_table(manifest->book, value_of(manifest, FP_MANIFEST_KEY_SHEET, name));
}

static int count_cells(const FpTable *table, int row) {
  int count = 0;
  for (int column = 0; column < fp_table_row_length(table, row); column++)
    count += *fp_table_cell(table, row, column) != '\0';
  return count;
}

/* Every header has several cells, and a title that the planner has put above it has fewer. */
static int find_header(FpImport *import, const FpTable *table) {
  int header = 0;
  while (header + 1 < fp_table_n_rows(table) && count_cells(table, header) < 3)
    header++;
  for (int row = 0; row < header; row++)
    if (count_cells(table, row) > 0)
      fp_note(import, _("Row %d of “%s” was taken for a title and left out."), row + 1,
              table->name);
  return header;
}

static FpGrid *plain_grid(FpImport *import, const FpTable *table, int n_columns) {
  FpGrid *grid = fp_grid_new(table, import);
  grid->has_header = TRUE;
  grid->header_row = find_header(import, table);
  for (int column = 0; column < n_columns; column++)
    fp_grid_add_column(grid, column, fp_table_cell(table, grid->header_row, column));
  for (int row = grid->header_row + 1; row < fp_table_n_rows(table); row++)
    if (fp_table_row_length(table, row) > 0)
      g_array_append_val(grid->rows, row);
  fp_grid_count_values(grid);

  if (table->n_columns > n_columns)
    fp_note(import, _("The columns that were added to “%s” are not read."), table->name);
  return grid;
}

/* Each of the plan's jobs has a position, so a job that is called "Total" stays. */
static void drop_added_sums(FpImport *import, FpGrid *grid) {
  const FpColumn *positions = fp_grid_find_role(grid, FP_ROLE_POSITION),
                 *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  g_autofree gboolean *dropped = g_new0(gboolean, fp_grid_n_rows(grid) + 1);
  for (int row = 0; positions && names && row < fp_grid_n_rows(grid); row++) {
    const char *name = fp_grid_cell(grid, row, names);
    double position = 0;
    fp_parse_number(fp_grid_cell(grid, row, positions), FP_DECIMAL_ANY, &position);
    gboolean has_a_place = position >= 1 && position <= fp_grid_n_rows(grid);
    dropped[row] = !has_a_place && (fp_words_is(name, FP_WORD_TOTAL) ||
                                    (!*name && row == fp_grid_n_rows(grid) - 1));
    if (dropped[row])
      fp_note(import, _("Row %d holds totals and was left out."),
              g_array_index(grid->rows, int, row) + 1);
  }
  fp_grid_drop_rows(grid, dropped);
}

static int setting(const FpTable *manifest, const char *name, const char *const *ids) {
  int index = fp_id_index(ids, value_of(manifest, "setting", name));
  return MAX(index, 0);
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
    int row = fp_manifest_find_row(manifest, "column", column->heading, 0),
        role = fp_id_index(fp_role_ids, fp_table_cell(manifest, row, 2));
    if (role < 0)
      continue;
    column->role = role;
    column->chosen = TRUE;
    column->per_piece = column->minutes_seconds = column->is_rate = FALSE;
    column->pieces = 0;
    column->unit = 0;
    fp_set_text(&column->title, fp_table_cell(manifest, row, 3));
    if (role == FP_ROLE_EXTRA)
      fp_set_text(&column->heading, column->title);
  }

  drop_added_sums(import, import->grid);

  g_autoptr(FpPlan) empty = fp_plan_new();
  return fp_columns_assign_roles(import, empty, error) &&
                 fp_cells_decide_formats(import, import->grid, error)
             ? fp_jobs_read(import, empty, setting(manifest, "unit", fp_unit_ids), error)
             : NULL;
}

static gboolean read_line(FpImport *import, const FpTable *manifest, FpPlan *plan, GError **error) {
  const FpTable *machines = sheet_of(manifest, "machines"),
                *changeovers = sheet_of(manifest, "changeovers");
  if (machines) {
    static const FpRole roles[] = {FP_ROLE_MACHINE, FP_ROLE_QUANTITY, FP_ROLE_STAGE, FP_ROLE_NAME};
    int n_columns = (int)G_N_ELEMENTS(roles) - (fp_manifest_version(manifest) == 1);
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
  if (fp_manifest_version(manifest) > FP_PLAN_FORMAT_VERSION) {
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
  if (*value_of(manifest, "setting", "source"))
    plan->source = g_strdup(value_of(manifest, "setting", "source"));
  if (*value_of(manifest, "setting", "method")) {
    plan->method = g_strdup(value_of(manifest, "setting", "method"));
    plan->seed = (guint32)g_ascii_strtoull(value_of(manifest, "setting", "seed"), NULL, 10);
  }

  fp_plan_migrate(plan, fp_manifest_version(manifest));
  fp_manifest_read_facts(import, manifest, plan);
  fp_summarise(import, plan, plan);
  return g_steal_pointer(&plan);
}
