#include "fp-propose.h"

#include "fp-apply.h"
#include "fp-operation-layout.h"
#include "fp-propose-steps.h"

/* The mapping that the proposal begins with. Its columns come later, once they are found. */
static FpMapping *begin_mapping(const FpProposal *proposal) {
  const FpMapping *said = proposal->said, *saved = proposal->saved;
  FpMapping *mapping = fp_mapping_copy(said);
  if (!saved)
    return mapping;

  fp_mapping_share_values(mapping, saved);
  mapping->switches[FP_SWITCH_POINT] = said->switches[FP_SWITCH_POINT];
  mapping->switches[FP_SWITCH_DAY_FIRST] = said->switches[FP_SWITCH_DAY_FIRST];
  if (said->header_row == 0 && said->switches[FP_SWITCH_HEADER] == FP_CHOICE_AUTO) {
    mapping->header_row = saved->header_row;
    mapping->switches[FP_SWITCH_HEADER] = saved->switches[FP_SWITCH_HEADER];
  }

  if (!mapping->encoding)
    mapping->encoding = g_strdup(saved->encoding);
  for (FpRole role = 0; role < FP_N_ROLES; role++)
    if (fp_mapping_leaves_vacant(saved, role) && !fp_mapping_has_role(said, role))
      fp_mapping_move_role(mapping, role, "");
  return mapping;
}

/* Roles. */

static gboolean is_said_to_be_a_list(const FpProposal *proposal) {
  return proposal->saved || proposal->said->layout != FP_LAYOUT_AUTO ||
         proposal->said->columns->len > 0 || proposal->said->kind != FP_IMPORT_JOBS;
}

static gboolean take_mapped_columns(const FpProposal *proposal, GError **error) {
  if (!fp_take_said_columns(proposal, error))
    return FALSE;
  if (proposal->saved)
    fp_take_saved_columns(proposal);
  return TRUE;
}

static gboolean propose_list(FpProposal *proposal, GError **error) {
  if (!is_said_to_be_a_list(proposal) && !fp_check_is_a_list(proposal->grid, error))
    return FALSE;
  if (fp_grid_n_columns(proposal->grid) == 0)
    return fp_fail_as_empty(error);

  fp_layout_decide(proposal);
  if (!take_mapped_columns(proposal, error))
    return FALSE;
  if (fp_grid_is_by_operation(proposal->grid))
    fp_choose_machine_column(proposal->grid);
  fp_drop_total_rows(proposal->grid);
  return fp_propose_list_columns(proposal, error);
}

static gboolean propose_roles(FpProposal *proposal, GError **error) {
  FpImportKind kind = proposal->said->kind;
  if (fp_import_kind_is_list(kind))
    return propose_list(proposal, error);

  FpGrid *grid = proposal->grid;
  if (kind == FP_IMPORT_CHANGEOVERS)
    return fp_propose_changeover_columns(grid, proposal->base, error);

  fp_drop_total_rows(grid);
  if (kind == FP_IMPORT_MACHINES)
    return fp_propose_machine_columns(grid, error);
  return take_mapped_columns(proposal, error) &&
         fp_propose_progress_columns(grid, proposal->base, error);
}

/* What a heading says of a column's values, whoever has given it its role. */
static void read_headings(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean is_amount = fp_role_holds_times(column->role) || column->role == FP_ROLE_QUANTITY;
    if (is_amount && fp_words_mean(column->title, FP_WORD_REMAINING))
      fp_column_add_reading(column, FP_READ_LEFT);
    if (column->role == FP_ROLE_STARTED && fp_words_is(column->title, FP_WORD_START))
      fp_column_add_reading(column, FP_READ_AS_PLANNED);
  }
}

/* The complete mapping. */

/* Such a column is judged again in a later list, when it may have something to tell. */
static gboolean has_told_nothing(const FpGrid *grid, const FpColumn *column) {
  if (fp_column_is_mapped(column))
    return FALSE;
  if (column->role == FP_ROLE_PRIORITY)
    return fp_grid_count_distinct(grid, column) <= 1;
  if (fp_role_affects_the_plan(column->role))
    return fp_status_column_may_change(grid, column);

  static const FpWord awaiting[] = {FP_WORD_SCRAP, FP_WORD_REMAINING, FP_WORD_ID, FP_WORD_PARENT};
  for (gsize i = 0; i < G_N_ELEMENTS(awaiting); i++)
    if (fp_words_mean(column->title, awaiting[i]) && !column->evidence)
      return TRUE;
  return column->n_filled == 0 || column->is_misfit ||
         (!grid->transposed && fp_is_hidden(grid->table->hidden_columns, column->source)) ||
         (fp_column_is_numeric(column) && fp_column_has_only_zeros(grid, column));
}

static FpMappedColumn map_column(const FpGrid *grid, const FpColumn *column) {
  FpMappedColumn mapped = {.key = g_strdup(column->key), .role = FP_ROLE_UNDECIDED};
  if (has_told_nothing(grid, column))
    return mapped;

  mapped.role = column->role;
  mapped.readings = column->readings;
  gboolean has_unit = fp_role_holds_times(column->role) || column->role == FP_ROLE_REMAINING ||
                      fp_role_is_due_or_release(column->role);
  if (has_unit && !column->unit_column && !fp_readings_unit(mapped.readings) &&
      fp_column_unit_reading(column))
    mapped.readings = fp_readings_with(mapped.readings, fp_column_unit_reading(column));
  if (fp_role_holds_work(column->role) && column->unit.per_piece && !column->base_column)
    mapped.readings = fp_readings_with(mapped.readings, FP_READ_PER_PIECE);
  return mapped;
}

static void complete_mapping(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  FpMapping *mapping = grid->mapping;
  const FpBook *book = grid->table->book;
  fp_set_text(&mapping->sheet, book->separator ? NULL : grid->table->name);
  mapping->unit = fp_grid_unit(grid, proposal->base);

  g_array_set_size(mapping->columns, 0);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpMappedColumn mapped = map_column(grid, fp_grid_column(grid, i));
    g_array_append_val(mapping->columns, mapped);
  }
}

gboolean fp_propose(FpProposal *proposal, const FpTable *table, GError **error) {
  g_autoptr(FpMapping) mapping = begin_mapping(proposal);
  proposal->grid = fp_grid_find(proposal, table, mapping);
  fp_settle_hidden_cells(proposal, proposal->grid);
  gboolean has_roles = propose_roles(proposal, error);
  if (proposal->saved)
    fp_ask_about_changes(proposal);
  if (!has_roles)
    return FALSE;

  FpGrid *grid = proposal->grid;
  read_headings(grid);
  fp_ask_about_statuses(grid);
  if (!fp_decide_notations(proposal, error))
    return FALSE;
  if (fp_import_kind_is_list(mapping->kind)) {
    fp_leave_out_misfits(grid);
    fp_drop_idle_rows(proposal);
  }

  fp_note_columns(grid);
  complete_mapping(proposal);
  fp_grid_apply_mapping(grid);
  return TRUE;
}

gboolean fp_propose_for_own_sheet(FpProposal *proposal, GError **error) {
  if (proposal->grid->mapping->kind == FP_IMPORT_JOBS && !fp_propose_list_columns(proposal, error))
    return FALSE;
  fp_note_columns(proposal->grid);
  return fp_decide_notations(proposal, error);
}
