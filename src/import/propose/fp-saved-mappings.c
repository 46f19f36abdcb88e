#include "fp-saved-mappings.h"

#include "fp-propose-steps.h"

/* Jobs may be columns, and then the headings are as many rows as a line has stages. */
#define ROWS_WITH_HEADINGS (FP_MAX_STAGES + FP_SPARE_ROWS)
#define SCORE_OF_SAME_SHEET 0.01

/* A new grid with the headings that @table has if its header is where @mapping says. */
static FpGrid *find_headings(const FpProposal *proposal, const FpTable *table,
                             const FpMapping *mapping, FpMessages *unheard) {
  FpProposal sketch = *proposal;
  sketch.context.messages = unheard;
  sketch.most_rows = mapping->layout == FP_LAYOUT_COLUMNS ? ROWS_WITH_HEADINGS : 1;

  g_autoptr(FpGrid) grid = fp_grid_find(&sketch, table, mapping);
  if (mapping->layout == FP_LAYOUT_COLUMNS && fp_grid_n_columns(grid) > 0)
    return fp_grid_transpose(grid);
  return g_steal_pointer(&grid);
}

/* Without any of these, the table is another kind of list, such as one of new dates. */
static gboolean shapes_the_table(FpRole role, FpImportKind kind) {
  if (kind == FP_IMPORT_PROGRESS)
    return fp_role_is_progress(role);
  return role == FP_ROLE_STAGE || role == FP_ROLE_MACHINE || role == FP_ROLE_PART;
}

/* The share of the headings that the two have in common; 0 if the mapping is for another table. */
static double score_of(const FpMapping *mapping, const FpGrid *grid, gboolean must_be_same) {
  int n_saved = (int)mapping->columns->len, n_common = 0;
  gboolean has_its_shape = FALSE, had_a_shape = FALSE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpMappedColumn *saved = fp_mapping_find_column(mapping, fp_grid_column(grid, i)->key);
    n_common += saved != NULL;
    has_its_shape |= saved && shapes_the_table(saved->role, mapping->kind);
  }
  for (int i = 0; i < n_saved; i++)
    had_a_shape |= shapes_the_table(fp_mapping_column(mapping, i)->role, mapping->kind);

  int n_in_all = n_saved + fp_grid_n_columns(grid) - n_common;
  if (n_common == 0 || 2 * n_common < n_saved)
    return 0;
  if (n_common < n_in_all && (must_be_same || !grid->has_header || !had_a_shape || !has_its_shape))
    return 0;
  return (double)n_common / n_in_all;
}

/* A line of titles may have come or gone since the planner said where the header is. */
static FpFit try_mapping(const FpProposal *proposal, const FpTable *table, const FpMapping *saved,
                         gboolean must_be_same) {
  g_autoptr(FpMessages) unheard = fp_messages_new();
  g_autoptr(FpMapping) mapping = fp_mapping_copy(saved);
  if (proposal->said->header_row > 0)
    mapping->header_row = proposal->said->header_row;

  const int rows[] = {mapping->header_row, 0, mapping->header_row - 1, mapping->header_row + 1};
  for (gsize i = 0; i < (rows[0] > 0 ? G_N_ELEMENTS(rows) : 1); i++) {
    mapping->header_row = rows[i];
    g_autoptr(FpGrid) grid = find_headings(proposal, table, mapping, unheard);
    double score = score_of(mapping, grid, must_be_same);
    if (score > 0) {
      score += g_strcmp0(saved->sheet, table->name) == 0 ? SCORE_OF_SAME_SHEET : 0;
      return (FpFit){g_steal_pointer(&mapping), score};
    }
  }
  return (FpFit){0};
}

static gboolean is_overruled(const FpMapping *saved, const FpMapping *said) {
  gboolean was_turned = saved->layout == FP_LAYOUT_COLUMNS;
  FpChoice header = said->switches[FP_SWITCH_HEADER];
  return (said->layout != FP_LAYOUT_AUTO && said->layout != saved->layout) ||
         (was_turned && fp_mapping_has_role(said, FP_ROLE_MACHINE)) ||
         (header == FP_CHOICE_NO && saved->switches[FP_SWITCH_HEADER] != FP_CHOICE_NO);
}

FpFit fp_find_saved_mapping(const FpSavedMappings *saved, const FpProposal *proposal,
                            const FpTable *table) {
  FpFit best = {0};
  for (guint i = 0; i < saved->mappings->len; i++) {
    const FpMapping *mapping = saved->mappings->pdata[i];
    gboolean is_recent = i >= saved->n_loose;
    if (mapping->kind != proposal->said->kind || is_overruled(mapping, proposal->said) ||
        (is_recent && best.mapping))
      continue;

    FpFit fit = try_mapping(proposal, table, mapping, is_recent);
    FpMapping *worse = fit.score > best.score ? best.mapping : fit.mapping;
    if (fit.score > best.score)
      best = fit;
    g_clear_pointer(&worse, fp_mapping_free);
  }
  return best;
}
