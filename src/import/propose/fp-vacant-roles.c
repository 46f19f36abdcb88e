/* A role that no column has may be missing from the table, or may stand under a heading that
 * Flowplan does not know. Where such a column has suitable cells, the planner is asked. */
#include "fp-propose-steps.h"

#include "fp-value-roles.h"

typedef gboolean (*Suits)(const FpGrid *grid, const FpColumn *column);

typedef struct {
  FpRole role;
  Suits suits;
} Vacancy;

static void ask_if_suited(const FpGrid *grid, Vacancy vacancy) {
  const FpColumn *holder = fp_grid_find_role(grid, vacancy.role);
  if (holder && holder->is_guessed && !fp_column_is_mapped(holder))
    fp_ask_which_column(grid, vacancy.role);

  for (int i = 0; fp_grid_lacks(grid, vacancy.role) && i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_spare(column) && fp_column_is_unknown(column) && vacancy.suits(grid, column)) {
      fp_ask_which_column(grid, vacancy.role);
      return;
    }
  }
}

static gboolean has_amounts(const FpGrid *grid, const FpColumn *column) {
  return fp_column_is_numeric(column) && !fp_column_has_codes(grid, column) &&
         !column->other_unit && !fp_column_has_only_zeros(grid, column);
}

static gboolean has_counts(const FpGrid *grid, const FpColumn *column) {
  return has_amounts(grid, column) && !column->unit.length;
}

static gboolean has_dates(const FpGrid *grid, const FpColumn *column) {
  return fp_column_has_dates(column);
}

static gboolean has_few_words(const FpGrid *grid, const FpColumn *column) {
  return column->n_numbers + column->n_dates == 0 && !fp_column_is_unique(grid, column);
}

/* Lists. */

static gboolean has_quantities(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *jobs = fp_grid_find_role(grid, FP_ROLE_NAME);
  return has_counts(grid, column) && (!jobs || fp_column_is_constant_within(grid, column, jobs));
}

static gboolean has_completed_pieces(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *quantities = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  if (!quantities || !has_counts(grid, column))
    return FALSE;
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (*fp_grid_cell(grid, row, quantities) &&
        fp_grid_span(grid, row, column) > fp_grid_span(grid, row, quantities))
      return FALSE;
  return TRUE;
}

void fp_ask_about_vacant_roles(const FpGrid *grid) {
  static const Vacancy of_jobs[] = {{FP_ROLE_QUANTITY, has_quantities},
                                    {FP_ROLE_STATUS, has_few_words},
                                    {FP_ROLE_COMPLETED, has_completed_pieces}};
  /* In a table whose other headings are known, an unknown one is most likely about something else.
   */
  if (!fp_grid_is_in_unknown_language(grid))
    return;

  if (fp_grid_is_by_operation(grid))
    ask_if_suited(grid, (Vacancy){FP_ROLE_SETUP, has_amounts});
  for (gsize i = 0; grid->mapping->kind == FP_IMPORT_JOBS && i < G_N_ELEMENTS(of_jobs); i++)
    ask_if_suited(grid, of_jobs[i]);
}

/* Bookings. */

static gboolean has_no_dates(const FpGrid *grid, const FpColumn *column) {
  return column->n_dates == 0;
}

static gboolean has_booked_scrap(const FpGrid *grid, const FpColumn *column) {
  return fp_grid_find_role(grid, FP_ROLE_COMPLETED) && has_counts(grid, column) &&
         fp_grid_is_in_unknown_language(grid);
}

void fp_ask_about_vacant_roles_of_bookings(const FpGrid *grid) {
  static const Vacancy vacancies[] = {{FP_ROLE_STARTED, has_dates},
                                      {FP_ROLE_FINISHED, has_dates},
                                      {FP_ROLE_COMPLETED, has_counts},
                                      {FP_ROLE_SCRAP, has_booked_scrap}};
  gboolean finds_steps =
      fp_grid_find_role(grid, FP_ROLE_MACHINE) || fp_grid_find_role(grid, FP_ROLE_ID);
  if (!finds_steps)
    ask_if_suited(grid, (Vacancy){FP_ROLE_STEP, has_no_dates});
  for (gsize i = 0; i < G_N_ELEMENTS(vacancies); i++)
    ask_if_suited(grid, vacancies[i]);
  if (fp_grid_is_in_unknown_language(grid))
    ask_if_suited(grid, (Vacancy){FP_ROLE_STATUS, has_few_words});
}
