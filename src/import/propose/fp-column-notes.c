/* What the planner is told about the columns that no mapping has spoken of. */
#include "fp-propose-steps.h"

#include "fp-cells.h"

/* Columns that do not fit. */

/* A single bad cell is a slip, which the planner should correct. */
static gboolean is_mostly_bad(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(FpMessages) trial = fp_messages_new();
  FpGrid quiet = *grid;
  quiet.context.messages = trial;

  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    FpMoment moment;
    double number;
    if (column->role == FP_ROLE_QUANTITY && *fp_grid_cell(grid, row, column) != '-')
      fp_cell_number(&quiet, row, column, FP_LARGEST_CELL_NUMBER, &number);
    else if (column->role != FP_ROLE_QUANTITY)
      fp_cell_moment(&quiet, row, column, FP_UNIT_MINUTES, &moment);
  }
  int n_bad = (int)trial->bad_cells->len;
  return n_bad > 1 && 2 * n_bad > column->n_filled;
}

static gboolean is_optional(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *times = fp_grid_find_role(grid, FP_ROLE_STAGE);
  if (column->role == FP_ROLE_QUANTITY)
    return times && !times->unit.per_piece && !times->unit_column && !fp_grid_tells_progress(grid);
  return fp_role_is_due_or_release(column->role);
}

void fp_leave_out_misfits(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_mapped(column) || !is_optional(grid, column) || !is_mostly_bad(grid, column))
      continue;

    fp_warn(grid->context.messages,
            _("Most cells of “%s” do not fit the role “%s”, so it is only kept for the exports."),
            column->key, fp_role_label(column->role, grid->mapping->kind));
    column->role = FP_ROLE_EXTRA;
    column->is_misfit = TRUE;
  }
}

/* Notes. */

/* It has a %s for the column; NULL if there is nothing to say. */
static const char *note_on_role(const FpGrid *grid, const FpColumn *column) {
  if (!fp_import_kind_is_list(grid->mapping->kind))
    return NULL;

  switch (column->role) {
  case FP_ROLE_SETUP:
    return _("“%s” was added to each operation’s time.");
  case FP_ROLE_BASE:
    return _("Each time is for as many pieces as “%s” says.");
  case FP_ROLE_CYCLE:
    return _("Each time is for a cycle that makes as many pieces as “%s” says.");
  case FP_ROLE_COMPLETED:
    return _("The pieces in “%s” are completed, and only the rest is planned.");
  case FP_ROLE_SCRAP:
    return _("The pieces in “%s” are scrap, and the later steps have fewer.");
  case FP_ROLE_WAIT:
    return _("“%s” was read as a wait after the step, on the clock and on no machine.");
  default:
    return NULL;
  }
}

static const char *note_on_spare_column(const FpGrid *grid, const FpColumn *column) {
  if (column->role == FP_ROLE_IGNORE)
    return _("The column “%s” is not used.");
  if (!fp_grid_is_by_operation(grid) && fp_grid_find_role(grid, FP_ROLE_STAGE))
    return _("“%s” is not a stage. It is kept for the exports.");
  return _("“%s” does not affect the plan. It is kept for the exports.");
}

void fp_note_columns(const FpGrid *grid) {
  FpMessages *messages = grid->context.messages;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_mapped(column) || column->n_filled == 0 || column->is_misfit)
      continue;

    const char *format = note_on_role(grid, column);
    if (format)
      fp_note(messages, format, column->key);
    if (fp_column_is_spare(column))
      fp_note_aside(messages, note_on_spare_column(grid, column), column->key);
    if (column->role == FP_ROLE_PRIORITY && column->n_numbers < column->n_filled)
      fp_note(messages, _("The priorities high, normal and low were read as 2, 1 and 0.5."));
  }
}
