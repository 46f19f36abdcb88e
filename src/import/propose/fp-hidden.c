/* What the planner does not see in a sheet is not planned: filtered rows, and hidden rows and
 * columns. */
#include "fp-propose-steps.h"

/* A column that a mapping has a use for is read wherever it is. */
static gboolean is_hidden_column(const FpProposal *proposal, const FpGrid *grid,
                                 const FpColumn *column) {
  if (column->n_filled == 0 || !fp_is_hidden(grid->table->hidden_columns, column->source))
    return FALSE;

  const FpMappedColumn *mapped = fp_mapping_find_column(proposal->said, column->key);
  if (!mapped && proposal->saved)
    mapped = fp_mapping_find_column(proposal->saved, column->key);
  return !mapped || !fp_role_affects_the_plan(mapped->role);
}

static void leave_out(const FpProposal *proposal, FpGrid *grid, const gboolean *hidden,
                      int n_rows) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (is_hidden_column(proposal, grid, fp_grid_column(grid, i)))
      fp_column_leave_out(grid, fp_grid_column(grid, i),
                          _("The column “%s” is hidden and was left out."));
  if (n_rows == 0)
    return;

  fp_warn(grid->context.messages,
          g_dngettext(GETTEXT_PACKAGE, "%d row is hidden or filtered out, and was left out.",
                      "%d rows are hidden or filtered out, and were left out.", n_rows),
          n_rows);
  fp_grid_drop_rows(grid, hidden);
}

void fp_settle_hidden_cells(const FpProposal *proposal, FpGrid *grid) {
  const FpTable *table = grid->table;
  if (table->n_merged > 0)
    fp_note(grid->context.messages, _("A merged cell was taken to hold for each of its rows."));
  if (table->n_beyond > 0)
    fp_note(grid->context.messages, _("Cells far to the right of the table were left out."));

  g_autofree gboolean *hidden = g_new0(gboolean, fp_grid_n_rows(grid));
  int n_rows = 0, n_columns = 0;
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    hidden[row] = fp_is_hidden(table->hidden_rows, fp_grid_source_of_row(grid, row));
    n_rows += hidden[row];
  }
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    n_columns += is_hidden_column(proposal, grid, fp_grid_column(grid, i));
  if (n_rows + n_columns == 0)
    return;

  gboolean some_rows_show = n_rows < fp_grid_n_rows(grid);
  FpDoubt *doubt =
      fp_announce(grid->context.messages, _("What about the hidden rows and columns?"));
  if (fp_doubt_offer_switch(doubt, grid->mapping, FP_SWITCH_HIDDEN, some_rows_show, _("Leave out"),
                            _("Include")))
    leave_out(proposal, grid, hidden, n_rows);
}
