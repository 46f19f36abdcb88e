/* The columns of a table that names the machines, or of one that counts them. */
#include "fp-propose-steps.h"

static gboolean names_a_group(const FpColumn *column) {
  return fp_word_is_place(column->word) || column->word == FP_WORD_FAMILY;
}

/* "Stage,Machines" has the same words as "Stage,Machine", but has numbers under the second. */
static gboolean find_named_machines(FpGrid *grid) {
  FpColumn *machines = fp_grid_find_word(grid, FP_WORD_MACHINE), *stages = NULL;
  for (int i = 0; machines && !stages && i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column != machines && names_a_group(column) && !fp_column_is_numeric(column))
      stages = column;
  }
  if (!stages)
    return FALSE;

  gboolean stages_repeat = fp_grid_count_distinct(grid, stages) < fp_grid_n_rows(grid);
  gboolean has_counts = !stages_repeat && fp_column_is_numeric(machines) &&
                        fp_words_is(machines->title, FP_WORD_MACHINES);
  if (has_counts)
    return FALSE;
  if (stages < machines && !(stages_repeat && machines->n_numbers == 0))
    return FALSE;
  machines->role = FP_ROLE_NAME;
  stages->role = FP_ROLE_MACHINE;
  return TRUE;
}

static gboolean is_headed_as_stages(const FpColumn *column) {
  return fp_word_is_place(column->word) && !fp_column_is_numeric(column);
}

static gboolean may_be_stages(const FpColumn *column) {
  return column->word != FP_WORD_CHANGEOVER && column->word != FP_WORD_COUNT &&
         !(column->word == FP_WORD_SERIAL && fp_column_is_numeric(column));
}

static gboolean is_headed_as_counts(const FpColumn *column) {
  return column->word == FP_WORD_MACHINE || column->word == FP_WORD_QUANTITY ||
         (column->word == FP_WORD_COUNT && !column->unit.length);
}

static gboolean may_be_counts(const FpColumn *column) {
  return (column->word == FP_WORD_NONE || column->word == FP_WORD_SERIAL) && !column->other_unit &&
         !column->unit.length && !strchr(column->heading, '%') && column->n_measures == 0;
}

static gboolean may_be_counts_with_numbers(const FpColumn *column) {
  return may_be_counts(column) && column->n_numbers > 0;
}

static gboolean is_headed_as_changeover(const FpColumn *column) {
  return column->word == FP_WORD_CHANGEOVER;
}

/* By their headings, and where those say nothing by their places. As in a list of operations,
 * FP_ROLE_MACHINE names the stage and FP_ROLE_STAGE has times, here the usual changeovers. */
static void find_machine_columns(FpGrid *grid) {
  fp_grid_offer_role(grid, FP_ROLE_STAGE, is_headed_as_changeover);
  fp_grid_offer_role(grid, FP_ROLE_MACHINE, is_headed_as_stages);
  fp_grid_offer_role(grid, FP_ROLE_MACHINE, may_be_stages);
  fp_grid_offer_role(grid, FP_ROLE_QUANTITY, is_headed_as_counts);
  fp_grid_offer_role(grid, FP_ROLE_QUANTITY, may_be_counts_with_numbers);
  fp_grid_offer_role(grid, FP_ROLE_QUANTITY, may_be_counts);
}

gboolean fp_propose_machine_columns(FpGrid *grid, GError **error) {
  if (find_named_machines(grid))
    return TRUE;

  find_machine_columns(grid);
  if (fp_grid_find_role(grid, FP_ROLE_MACHINE) && fp_grid_find_role(grid, FP_ROLE_QUANTITY))
    return TRUE;
  return fp_import_fail(
      error, FP_IMPORT_ERROR_LAYOUT,
      _("A list of machines needs the columns Stage and Machines, or Machine and Stage."));
}
