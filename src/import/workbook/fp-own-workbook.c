/* The manifest is the mapping of each sheet. Columns that were added to the jobs sheet since are
 * guessed like any others. */
#include "fp-own-workbook.h"

#include "fp-edit.h"
#include "fp-hours.h"
#include "fp-manifest.h"
#include "fp-own-sheets.h"
#include "fp-plan-file.h"
#include "fp-propose.h"
#include "fp-table-readers.h"
#include "fp-workbook-manifest.h"

/* Every header has so many cells, and a title that the planner has put above it has fewer. */
#define FEWEST_HEADINGS 3
/* Machine, from and to. */
#define COLUMNS_OF_PERIOD 3

static const char *value_of(const FpTable *manifest, const char *key, const char *name) {
  return fp_table_cell(manifest, fp_manifest_find_row(manifest, key, name), 2);
}

static const FpTable *sheet_of(const FpTable *manifest, const char *name) {
  return fp_book_find_table(manifest->book, value_of(manifest, FP_MANIFEST_KEY_SHEET, name));
}

static int find_header(FpImport *import, const FpTable *table) {
  int header = 0;
  while (header + 1 < fp_table_n_rows(table) && fp_row_n_filled(table, header) < FEWEST_HEADINGS)
    header++;

  for (int row = 0; row < header; row++)
    if (fp_row_n_filled(table, row) > 0)
      fp_note(import->messages, _("Row %d of “%s” was taken for a title and left out."), row + 1,
              table->name);
  return header;
}

static FpGrid *plain_grid(FpImport *import, const FpTable *table, FpImportKind kind,
                          int n_columns) {
  g_autoptr(FpMapping) mapping = fp_mapping_new(kind);
  FpGrid *grid = fp_grid_new(table, mapping, &import->context);
  grid->context.is_own = TRUE;
  grid->has_header = TRUE;
  grid->header_row = find_header(import, table);

  for (int column = 0; column < n_columns; column++)
    fp_grid_add_column(grid, column, fp_table_cell(table, grid->header_row, column));
  for (int row = grid->header_row + 1; row < fp_table_n_rows(table); row++)
    if (fp_table_row_length(table, row) > 0)
      g_array_append_val(grid->rows, row);
  fp_grid_finish(grid);

  if (table->n_columns > n_columns)
    fp_note(import->messages, _("The columns that were added to “%s” are not read."), table->name);
  return grid;
}

/* Each of the plan's jobs has a position, so a job that is called "Total" stays. */
static gboolean is_added_sum(const FpGrid *grid, int row, const FpColumn *positions,
                             const FpColumn *names) {
  double position = 0;
  fp_parse_number(fp_grid_cell(grid, row, positions), FP_DECIMAL_ANY, &position);
  if (position >= 1 && position <= fp_grid_n_rows(grid))
    return FALSE;

  const char *name = fp_grid_cell(grid, row, names);
  return fp_words_is(name, FP_WORD_TOTAL) || (!*name && row == fp_grid_n_rows(grid) - 1);
}

static void drop_added_sums(FpImport *import, FpGrid *grid) {
  const FpColumn *positions = fp_grid_find_role(grid, FP_ROLE_POSITION),
                 *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  if (!positions || !names)
    return;

  g_autofree gboolean *dropped = g_new0(gboolean, fp_grid_n_rows(grid));
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    dropped[row] = is_added_sum(grid, row, positions, names);
    if (dropped[row])
      fp_note(import->messages, _("Row %d holds totals and was left out."),
              fp_grid_row_number(grid, row));
  }
  fp_grid_drop_rows(grid, dropped);
}

static const char *setting(const FpTable *manifest, const char *name) {
  return value_of(manifest, "setting", name);
}

/* The first of @ids if the setting is none of them. */
static int chosen_setting(const FpTable *manifest, const char *name, const char *const *ids) {
  int index = fp_id_index(ids, setting(manifest, name));
  return MAX(index, 0);
}

/* NULL if it is gone. */
static const FpTable *require_sheet(const FpTable *manifest, const char *name, GError **error) {
  const FpTable *table = sheet_of(manifest, name);
  if (!table)
    g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LAYOUT, _("There is no sheet “%s”."),
                value_of(manifest, FP_MANIFEST_KEY_SHEET, name));
  return table;
}

/* A stage may be called "Saw (h)" or "Pcs/min", so nothing that was read from the heading holds. */
static void restore_column(const FpTable *manifest, FpColumn *column) {
  int row = fp_manifest_find_row(manifest, "column", column->heading);
  int role = fp_id_index(fp_role_ids, fp_table_cell(manifest, row, 2));
  if (role < 0)
    return;

  column->role = role;
  column->origin = FP_ORIGIN_SAVED_MAPPING;
  column->unit = (FpTimeUnit){0};
  column->minutes_seconds = FALSE;
  fp_set_text(&column->title, fp_table_cell(manifest, row, 3));
  if (role == FP_ROLE_EXTRA)
    fp_set_text(&column->heading, column->title);
}

static gboolean settle_columns(FpImport *import, FpGrid *grid, const FpPlan *plan, GError **error) {
  g_autoptr(FpMapping) said = fp_mapping_new(grid->mapping->kind);
  fp_mapping_share_values(said, import->options->said);
  FpProposal proposal = {.said = said, .base = plan, .context = grid->context, .grid = grid};
  return fp_propose_for_own_sheet(&proposal, error);
}

static FpPlan *read_jobs(FpImport *import, const FpTable *manifest, GError **error) {
  const FpTable *table = require_sheet(manifest, "jobs", error);
  if (!table)
    return NULL;

  import->grid = plain_grid(import, table, FP_IMPORT_JOBS, table->n_columns);
  import->grid->mapping->layout = FP_LAYOUT_ROWS;
  for (int i = 0; i < fp_grid_n_columns(import->grid); i++)
    restore_column(manifest, fp_grid_column(import->grid, i));
  drop_added_sums(import, import->grid);

  g_autoptr(FpPlan) empty = fp_plan_new();
  if (!settle_columns(import, import->grid, empty, error))
    return NULL;
  return fp_jobs_read(import, empty, chosen_setting(manifest, "unit", fp_unit_ids), error);
}

static gboolean read_machines(FpImport *import, const FpTable *manifest, FpPlan *plan,
                              GError **error) {
  /* The stage, its number of machines, its usual changeover, and the machines' names. */
  static const FpRole roles[] = {FP_ROLE_MACHINE, FP_ROLE_QUANTITY, FP_ROLE_STAGE, FP_ROLE_NAME};
  const FpTable *table = sheet_of(manifest, "machines");
  if (!table)
    return TRUE;

  gboolean has_names = fp_manifest_version(manifest) > 1;
  int n_columns = (int)G_N_ELEMENTS(roles) - (has_names ? 0 : 1);
  g_autoptr(FpGrid) grid = plain_grid(import, table, FP_IMPORT_MACHINES, n_columns);
  for (int i = 0; i < n_columns; i++)
    fp_grid_column(grid, i)->role = roles[i];
  return settle_columns(import, grid, plan, error) && fp_machines_read(grid, plan, error);
}

static gboolean read_changeovers(FpImport *import, const FpTable *manifest, FpPlan *plan,
                                 GError **error) {
  static const FpRole roles[] = {FP_ROLE_MACHINE, FP_ROLE_FAMILY, FP_ROLE_NEXT_FAMILY,
                                 FP_ROLE_STAGE};
  const FpTable *table = sheet_of(manifest, "changeovers");
  if (!table)
    return TRUE;
  g_autoptr(FpGrid) grid = plain_grid(import, table, FP_IMPORT_CHANGEOVERS, G_N_ELEMENTS(roles));
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    fp_grid_column(grid, i)->role = roles[i];
  return settle_columns(import, grid, plan, error) && fp_changeovers_read(grid, plan, error);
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

static void read_period(const FpGrid *grid, int row, FpPeriodKind kind, FpPlan *plan) {
  const FpColumn *column =
      fp_grid_column(grid, FP_CALENDAR_SHEET_PERIODS + COLUMNS_OF_PERIOD * (int)kind);
  const char *where = fp_grid_cell(grid, row, column);
  FpMoment from = {0}, to = {0};
  if (!*where || !fp_cell_moment(grid, row, column + 1, plan->unit, &from) ||
      !fp_cell_moment(grid, row, column + 2, plan->unit, &to))
    return;

  g_autoptr(GError) error = NULL;
  if (!fp_plan_add_period(plan, kind, where, from, to, &error))
    fp_refuse_cell(grid, row, column, "%s", error->message);
}

static void read_calendar_row(const FpGrid *grid, int row, FpPlan *plan) {
  for (int i = 0; i < FP_CALENDAR_SHEET_PERIODS; i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    const char *cell = fp_grid_cell(grid, row, column);
    g_autoptr(GError) error = NULL;
    if (*cell && !set_from_calendar_cell(plan, i, cell, &error))
      fp_refuse_cell(grid, row, column, "%s", error->message);
  }
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    read_period(grid, row, kind, plan);
}

static void read_calendar(FpImport *import, const FpTable *manifest, FpPlan *plan) {
  const FpTable *table = sheet_of(manifest, "calendar");
  if (!table)
    return;
  g_autoptr(FpGrid) grid = plain_grid(import, table, FP_IMPORT_MACHINES, FP_CALENDAR_SHEET_COLUMNS);
  for (int row = 0; row < fp_grid_n_rows(grid); row++)
    read_calendar_row(grid, row, plan);
}

static gboolean read_routes(FpImport *import, const FpTable *manifest, FpPlan *plan,
                            GError **error) {
  gboolean was_exported_with_routes = *value_of(manifest, FP_MANIFEST_KEY_SHEET, "routes") != '\0';
  if (!was_exported_with_routes)
    return TRUE;
  const FpTable *table = require_sheet(manifest, "routes", error);
  if (!table)
    return FALSE;

  g_autoptr(FpGrid) grid = plain_grid(import, table, FP_IMPORT_ROUTES, FP_ROUTES_SHEET_COLUMNS);
  fp_own_routes_read(grid, plan);
  return TRUE;
}

static void read_settings(const FpTable *manifest, FpPlan *plan) {
  plan->objective = chosen_setting(manifest, "objective", fp_objective_ids);
  plan->flow = chosen_setting(manifest, "flow", fp_flow_ids);
  plan->dispatch = chosen_setting(manifest, "dispatch", fp_dispatch_ids);
  plan->dispatch_fixed = g_str_equal(setting(manifest, "dispatch-fixed"), "1");
  plan->unbroken = g_str_equal(setting(manifest, "unbroken"), "1");

  const char *source = setting(manifest, "source"), *method = setting(manifest, "method");
  if (*source)
    plan->source = g_strdup(source);
  if (*method) {
    plan->method = g_strdup(method);
    plan->seed = (guint32)g_ascii_strtoull(setting(manifest, "seed"), NULL, 10);
  }
}

FpPlan *fp_own_workbook_read(FpImport *import, GError **error) {
  const FpTable *manifest = fp_own_workbook_manifest(import->book);
  if (fp_manifest_version(manifest) > FP_PLAN_FORMAT_VERSION) {
    g_set_error_literal(
        error, FP_PLAN_ERROR, FP_PLAN_ERROR_NEWER,
        _("This plan was saved by a newer version of Flowplan. Update Flowplan to open it."));
    return NULL;
  }

  g_autoptr(FpPlan) plan = read_jobs(import, manifest, error);
  if (!plan || !read_machines(import, manifest, plan, error) ||
      !read_changeovers(import, manifest, plan, error) ||
      !read_routes(import, manifest, plan, error))
    return NULL;
  read_calendar(import, manifest, plan);
  read_settings(manifest, plan);

  fp_plan_migrate(plan, fp_manifest_version(manifest));
  if (!fp_manifest_read_facts(import, manifest, plan, error))
    return NULL;
  fp_summarise(import, plan, plan);
  return g_steal_pointer(&plan);
}
