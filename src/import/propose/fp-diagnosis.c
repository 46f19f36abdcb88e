/* Refusals of tables that are no list of work. They say what it seems to be, and what to do. */
#include "fp-propose-steps.h"
#include "fp-value-roles.h"

#include "fp-table-kinds.h"

static gboolean names_jobs(const FpGrid *grid) {
  return fp_grid_find_word(grid, FP_WORD_NAME) || fp_grid_find_word(grid, FP_WORD_PRODUCT);
}

static const FpColumn *find_machines(const FpGrid *grid) {
  const FpColumn *machines = fp_grid_find_word(grid, FP_WORD_MACHINE);
  return machines ? machines : fp_grid_find_word(grid, FP_WORD_STAGE);
}

static gboolean tells_capacity(const FpColumn *column) {
  return column->unit.is_rate || column->speed_unit || column->word == FP_WORD_COUNT;
}

/* Each row is another machine, and a column says something about machines. */
static gboolean lists_machines(const FpGrid *grid) {
  const FpColumn *machines = find_machines(grid);
  if (!machines || names_jobs(grid) || !fp_column_is_unique(grid, machines))
    return FALSE;

  int n_facts = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    n_facts += column->word == FP_WORD_OTHER || g_str_has_suffix(column->title, " pcs");
    if (tells_capacity(column))
      return fp_grid_column(grid, 0)->word != FP_WORD_NONE;
  }

  /* With a column a job, the other headings would be names. */
  return 2 * n_facts >= fp_grid_n_columns(grid) ||
         fp_table_guess_kind(grid->table) == FP_IMPORT_MACHINES;
}

static gboolean fail_as(const char *what, FpImportError code, GError **error) {
  return fp_import_fail(error, code, "%s %s", _("No column holds processing times."), what);
}

static gboolean fail_as_machines(GError **error) {
  return fail_as(
      _("This seems to be a list of machines. Import it as such, beside a list of jobs."),
      FP_IMPORT_ERROR_LAYOUT, error);
}

gboolean fp_fail_as_empty(GError **error) {
  return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT,
                        _("The table is empty: it has no rows with jobs and times."));
}

gboolean fp_check_is_a_list(const FpGrid *grid, GError **error) {
  if (fp_table_holds_changeovers(grid->table))
    return fail_as(
        _("This seems to be a table of changeovers. Import it as such, beside a list of jobs."),
        FP_IMPORT_ERROR_LAYOUT, error);
  if (lists_machines(grid))
    return fail_as_machines(error);
  return TRUE;
}

static gboolean is_a_log(const FpGrid *grid) {
  int n_with_time_stamps = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    n_with_time_stamps += column->n_dates > 0 && strchr(fp_grid_cell(grid, 0, column), ':') &&
                          column->role != FP_ROLE_DUE && column->role != FP_ROLE_RELEASE;
  }
  return fp_grid_find_role(grid, FP_ROLE_STARTED) ||
         (n_with_time_stamps > 0 && find_machines(grid));
}

gboolean fp_fail_without_times(const FpGrid *grid, GError **error) {
  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  gboolean by_operation =
      fp_grid_is_by_operation(grid) ||
      (names && !fp_grid_find_role(grid, FP_ROLE_QUANTITY) && fp_column_repeats(grid, names));
  gboolean names_parts =
      fp_grid_find_role(grid, FP_ROLE_PART) || fp_grid_find_word(grid, FP_WORD_PRODUCT);

  gboolean has_candidates = fp_count_unsure(grid->context.messages) > 0;
  gboolean has_lost_them = fp_grid_is_settled(grid, FP_ROLE_MACHINE);
  if (has_candidates && fp_grid_is_by_operation(grid) &&
      (has_lost_them || fp_grid_is_in_unknown_language(grid)))
    return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT,
                          _("The headings do not show which column holds the times. Choose it."));
  if (is_a_log(grid))
    return fail_as(
        _("This seems to be a log of what happened. Import it as progress, into a plan that has these jobs."),
        FP_IMPORT_ERROR_LAYOUT, error);
  if (by_operation || grid->mapping->kind == FP_IMPORT_ROUTES)
    return fail_as(
        _("These seem to be routes. They need a column with each step’s time or speed, and go with a list of orders."),
        FP_IMPORT_ERROR_LAYOUT, error);
  if (names_parts || fp_grid_find_role(grid, FP_ROLE_QUANTITY))
    return fail_as(_("If these are orders, they need the routes of their parts."),
                   FP_IMPORT_ERROR_NO_ROUTES, error);
  if (find_machines(grid) && !names_jobs(grid))
    return fail_as_machines(error);
  if (has_candidates)
    return fail_as(
        _("If one of the columns offered holds them, choose it. Otherwise add a column for each stage."),
        FP_IMPORT_ERROR_LAYOUT, error);
  return fail_as(_("Add a column for each stage, with each job’s time there."),
                 FP_IMPORT_ERROR_LAYOUT, error);
}
