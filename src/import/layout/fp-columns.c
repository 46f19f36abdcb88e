/* Gives each column its role: by the options, then by its heading. Of the columns that are left,
 * one names the job, and the evidence decides which hold times. */
#include "fp-steps.h"

#include "fp-edit.h"

/* By heading first: a stage may be called "B". */
static FpColumn *find_column(const FpGrid *grid, const char *key, GError **error) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (g_str_equal(key, fp_grid_column(grid, i)->heading) ||
        g_str_equal(key, fp_grid_column(grid, i)->title))
      return fp_grid_column(grid, i);

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    g_autofree char *place = grid->transposed ? g_strdup_printf("%d", column->source + 1)
                                              : fp_column_letters(column->source);
    if (g_str_equal(key, place))
      return column;
  }
  g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LAYOUT, _("There is no column “%s”."), key);
  return NULL;
}

gboolean fp_columns_apply_options(FpGrid *grid, GError **error) {
  GHashTableIter iter;
  gpointer key, value;
  for (g_hash_table_iter_init(&iter, grid->options->roles);
       g_hash_table_iter_next(&iter, &key, &value);) {
    FpColumn *found = find_column(grid, key, error),
             *guessed = fp_grid_find_role(grid, FP_ROLE_MACHINE);
    if (!found)
      return FALSE;
    if (guessed && !guessed->chosen && GPOINTER_TO_INT(value) == FP_ROLE_MACHINE)
      guessed->role = FP_ROLE_IGNORE;
    found->role = GPOINTER_TO_INT(value);
    found->chosen = TRUE;
  }

  for (g_hash_table_iter_init(&iter, grid->options->readings);
       g_hash_table_iter_next(&iter, &key, &value);) {
    FpColumn *found = find_column(grid, key, error);
    if (!found)
      return FALSE;
    fp_column_set_reading(found, GPOINTER_TO_INT(value));
  }
  return TRUE;
}

void fp_column_leave_out(FpImport *import, const FpGrid *grid, FpColumn *column,
                         const char *reason) {
  g_autofree char *key = fp_grid_column_key(grid, column);
  fp_note(import, reason, key);
  column->role = FP_ROLE_IGNORE;
  column->word = FP_WORD_NOTHING;
  column->is_left_out = TRUE;
}

static gboolean has_priorities(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; !fp_column_is_numeric(column) && row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (*cell && !fp_words_is(cell, FP_WORD_URGENT) && !fp_words_is(cell, FP_WORD_NORMAL) &&
        !fp_words_is(cell, FP_WORD_LOW))
      return FALSE;
  }
  return TRUE;
}

/* Whether some cell of @column is the name of a job, rather than that of a sales order or the like.
 */
static gboolean names_other_rows(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *names = fp_grid_find_word(grid, FP_WORD_NAME);
  if (!names || names == column || fp_grid_find_role(grid, FP_ROLE_PARENT))
    return FALSE;

  g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    g_hash_table_add(named, (gpointer)fp_grid_cell(grid, row, column));
  g_hash_table_remove(named, "");
  for (int row = 0; row < fp_grid_n_rows(grid); row++)
    if (g_hash_table_contains(named, fp_grid_cell(grid, row, names)))
      return TRUE;
  return FALSE;
}

/* "Wait" may well be a stage where each stage has a column. */
static void assign_links_and_waits(const FpImport *import, FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column))
      continue;
    if (import->layout == FP_LAYOUT_OPERATIONS && fp_words_is(column->title, FP_WORD_WAIT))
      column->role = FP_ROLE_WAIT;
    else if (import->layout == FP_LAYOUT_OPERATIONS &&
             fp_words_contain(column->title, FP_WORD_ALTERNATIVE))
      column->role = FP_ROLE_ALTERNATIVE;
    else if (fp_words_is(column->title, FP_WORD_PARENT) && names_other_rows(grid, column))
      column->role = FP_ROLE_PARENT;
    else if (fp_words_is(column->title, FP_WORD_AFTER) && !fp_grid_find_role(grid, FP_ROLE_AFTER))
      column->role = FP_ROLE_AFTER;
  }
}

static gboolean counts_completed_pieces(const FpColumn *column) {
  if (column->unit || column->n_dates > 0 ||
      (column->n_filled > 0 && !fp_column_is_numeric(column)))
    return FALSE;
  return fp_words_is(column->title, FP_WORD_COMPLETED) ||
         (column->word == FP_WORD_QUANTITY && fp_words_contain(column->title, FP_WORD_COMPLETED));
}

static gboolean counts_open_pieces(const FpColumn *column) {
  return column->word == FP_WORD_QUANTITY && fp_column_is_numeric(column) &&
         (fp_words_is(column->title, FP_WORD_REMAINING) ||
          fp_words_contain(column->title, FP_WORD_REMAINING));
}

/* An open quantity is what has to be made. Without a quantity beside it, "Quantity produced" is
 * the quantity. */
static void assign_completed(FpGrid *grid) {
  FpColumn *completed = NULL, *open = NULL;
  gboolean is_chosen = fp_grid_find_role(grid, FP_ROLE_QUANTITY) != NULL, has_quantity = is_chosen;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column))
      continue;
    if (counts_completed_pieces(column))
      completed = completed ? completed : column;
    else if (counts_open_pieces(column) && !is_chosen)
      open = open ? open : column;
    else
      has_quantity |= column->word == FP_WORD_QUANTITY;
  }

  if (open)
    open->role = FP_ROLE_QUANTITY;
  else if (completed && has_quantity && !fp_grid_find_role(grid, FP_ROLE_COMPLETED))
    completed->role = FP_ROLE_COMPLETED;
  if (open && completed)
    completed->role = FP_ROLE_EXTRA;
}

/* Under "Ready" or "Released" there may be yes and no. */
static gboolean has_moments(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (strpbrk(fp_grid_cell(grid, row, column), "0123456789"))
      return TRUE;
  return column->n_filled == 0;
}

static void assign_by_words(FpImport *import, FpGrid *grid) {
  static const FpRole roles[FP_N_WORDS] = {
      [FP_WORD_DUE] = FP_ROLE_DUE,           [FP_WORD_RELEASE] = FP_ROLE_RELEASE,
      [FP_WORD_QUANTITY] = FP_ROLE_QUANTITY, [FP_WORD_PRIORITY] = FP_ROLE_PRIORITY,
      [FP_WORD_FAMILY] = FP_ROLE_FAMILY,
  };
  /* "Family" goes before "Type" and a filled column before an empty one, whichever stands first. */
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < fp_grid_n_columns(grid); i++) {
      FpColumn *column = fp_grid_column(grid, i);
      FpRole role = roles[column->word];
      if (import->layout == FP_LAYOUT_OPERATIONS && column->word == FP_WORD_STEP &&
          fp_column_is_numeric(column))
        role = FP_ROLE_STEP;
      gboolean is_first_choice =
          fp_words_contain(column->title, column->word) && column->n_filled > 0;
      if (!fp_column_is_open(column) || role == FP_ROLE_IGNORE || (pass == 0 && !is_first_choice))
        continue;

      gboolean usable = role == FP_ROLE_PRIORITY
                            ? has_priorities(grid, column)
                            : role != FP_ROLE_RELEASE || has_moments(grid, column);
      column->role = usable && !fp_grid_find_role(grid, role) ? role : FP_ROLE_EXTRA;
    }
}

static gboolean is_serial(const FpGrid *grid, int index) {
  const FpColumn *column = fp_grid_column(grid, index),
                 *name = fp_grid_find_role(grid, FP_ROLE_NAME);
  if (column->word == FP_WORD_PROCESS || column->unit ||
      g_regex_match_simple("\\d$", column->title, 0, 0))
    return column->word == FP_WORD_SERIAL && fp_column_counts_up(grid, column);
  gboolean likely = column->word == FP_WORD_SERIAL || (name && column < name) ||
                    (grid->has_header && !*column->heading);
  return (likely || (index == 0 && column->n_numbers >= 4 && fp_grid_n_columns(grid) > 1)) &&
         fp_column_counts_up(grid, column);
}

static void leave_out_serials(FpImport *import, FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_column_is_open(fp_grid_column(grid, i)) && is_serial(grid, i))
      fp_column_leave_out(import, grid, fp_grid_column(grid, i),
                          _("“%s” only numbers the rows and was left out."));
}

static void note_extras(FpImport *import, FpGrid *grid) {
  FpColumn *dates = NULL;
  int n_dated = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_EXTRA && !column->chosen && column->word == FP_WORD_NONE &&
        2 * column->n_dates > column->n_filled) {
      dates = column;
      n_dated++;
    }
  }
  if (n_dated == 1 && !fp_grid_find_role(grid, FP_ROLE_DUE)) {
    g_autofree char *key = fp_grid_column_key(grid, dates);
    dates->role = FP_ROLE_DUE;
    fp_note(import, _("The dates in “%s” were read as due dates."), key);
  }
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    g_autofree char *key = fp_grid_column_key(grid, column);
    if (column->role != FP_ROLE_EXTRA || column->chosen || column->n_filled == 0)
      continue;
    gboolean has_stage_columns =
        import->layout != FP_LAYOUT_OPERATIONS && fp_grid_find_role(grid, FP_ROLE_STAGE);
    fp_note(import,
            has_stage_columns ? _("“%s” is not a stage. It is kept for the exports.")
                              : _("“%s” does not affect the plan. It is kept for the exports."),
            key);
  }
}

static gboolean check_roles(const FpImport *import, const FpGrid *grid, const FpPlan *base,
                            GError **error) {
  int counts[FP_N_ROLES] = {0};
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (++counts[column->role] > 1 && !fp_role_may_repeat(column->role))
      return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT,
                            _("“%s” has the same role as an earlier column. Only one can have it."),
                            column->heading);
  }

  /* An update may bring nothing but new dates. */
  gboolean has_times_already = import->options->mode == FP_MERGE_UPDATE && counts[FP_ROLE_NAME] &&
                               fp_plan_n_operations(base) > 0 &&
                               import->layout != FP_LAYOUT_OPERATIONS;
  gboolean needs_times = !import->whole_plan && !has_times_already &&
                         !(counts[FP_ROLE_PART] && fp_plan_n_parts(base) > 0);
  if (counts[FP_ROLE_STAGE] == 0 && needs_times)
    return fp_fail_without_times(import, error);
  if (import->layout == FP_LAYOUT_OPERATIONS && (!counts[FP_ROLE_NAME] || !counts[FP_ROLE_MACHINE]))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("With one row an operation, one column must name the job and one the stage."));
  if (counts[FP_ROLE_EXTRA] > FP_MAX_STAGES)
    return fp_import_fail(error, FP_IMPORT_ERROR_LIMIT,
                          _("There are too many other columns: the limit is 200."));
  return fp_plan_check_size(0, counts[FP_ROLE_STAGE], error);
}

gboolean fp_columns_assign_roles(FpImport *import, const FpPlan *base, GError **error) {
  FpGrid *grid = import->grid;
  gboolean operations = import->layout == FP_LAYOUT_OPERATIONS;
  grid->is_of_routes = import->kind == FP_IMPORT_ROUTES;
  if (fp_grid_n_rows(grid) == 0)
    return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT,
                          _("The table is empty: it has no rows with jobs and times."));
  /* Remarks between the jobs are still among the rows, hence the margin. */
  if (!fp_plan_check_size(operations ? 0 : fp_grid_n_rows(grid) - 100,
                          fp_grid_n_columns(grid) - 2 * FP_MAX_STAGES, error) ||
      !fp_columns_apply_options(grid, error))
    return FALSE;

  if (import->kind == FP_IMPORT_JOBS && !import->whole_plan)
    fp_progress_find_columns(import, grid);
  assign_links_and_waits(import, grid);
  if (import->kind == FP_IMPORT_JOBS && !import->whole_plan)
    assign_completed(grid);
  if (!import->whole_plan)
    fp_find_unit_columns(grid);
  assign_by_words(import, grid);
  fp_take_speeds_as_rates(grid);
  fp_choose_name_column(import, grid);
  leave_out_serials(import, grid);

  (operations ? fp_choose_operation_times : fp_choose_stage_columns)(import, grid, base);
  if (!import->whole_plan)
    fp_settle_time_units(import, grid, base);
  note_extras(import, grid);
  return check_roles(import, grid, base, error);
}
