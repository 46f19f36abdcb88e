/* Gives a role to each column of a list that no mapping has spoken of: first by its heading. Of the
 * columns that are left, one names the job, and the evidence decides which hold times. */
#include "fp-propose-steps.h"
#include "fp-value-roles.h"

#include "fp-edit.h"
#include "fp-families.h"

/* Fewer numbers in the first column may count up by chance. */
#define FEWEST_SERIALS 4

/* By the headings. */

/* Whether some cell of @column is the name of a job, and not of a sales order or the like. */
static gboolean names_other_rows(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *names = fp_grid_find_word(grid, FP_WORD_NAME);
  if (!names || names == column || !fp_grid_lacks(grid, FP_ROLE_PARENT))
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
static void assign_links_and_waits(FpGrid *grid) {
  gboolean by_operation = fp_grid_is_by_operation(grid);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column))
      continue;
    if (by_operation && fp_words_is(column->title, FP_WORD_WAIT) &&
        !fp_grid_is_settled(grid, FP_ROLE_WAIT))
      column->role = FP_ROLE_WAIT;
    else if (by_operation && fp_words_contain(column->title, FP_WORD_ALTERNATIVE))
      column->role = FP_ROLE_ALTERNATIVE;
    else if (fp_words_is(column->title, FP_WORD_PARENT) && names_other_rows(grid, column))
      column->role = FP_ROLE_PARENT;
    else if (fp_words_is(column->title, FP_WORD_AFTER) && fp_grid_lacks(grid, FP_ROLE_AFTER))
      column->role = FP_ROLE_AFTER;
  }
}

/* Under "Ready" or "Released" there may be yes and no. */
static gboolean has_moments(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (fp_cell_has_digits(fp_grid_cell(grid, row, column)))
      return TRUE;
  return column->n_filled == 0;
}

static gboolean has_priorities(const FpGrid *grid, const FpColumn *column) {
  if (fp_column_is_numeric(column))
    return TRUE;

  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (*cell && !fp_words_is(cell, FP_WORD_URGENT) && !fp_words_is(cell, FP_WORD_NORMAL) &&
        !fp_words_is(cell, FP_WORD_LOW))
      return FALSE;
  }
  return TRUE;
}

static gboolean has_cells_for(const FpGrid *grid, const FpColumn *column, FpRole role) {
  if (role == FP_ROLE_PRIORITY)
    return has_priorities(grid, column);
  return role != FP_ROLE_RELEASE || has_moments(grid, column);
}

/* FP_ROLE_IGNORE if the heading alone does not tell. */
static FpRole role_by_word(const FpColumn *column) {
  static const FpRole roles[FP_N_WORDS] = {
      [FP_WORD_DUE] = FP_ROLE_DUE,           [FP_WORD_RELEASE] = FP_ROLE_RELEASE,
      [FP_WORD_QUANTITY] = FP_ROLE_QUANTITY, [FP_WORD_PRIORITY] = FP_ROLE_PRIORITY,
      [FP_WORD_FAMILY] = FP_ROLE_FAMILY,
  };
  return roles[column->word];
}

static void assign_by_word(FpGrid *grid, FpColumn *column) {
  FpRole role = role_by_word(column);
  if (!fp_column_is_open(column) || role == FP_ROLE_IGNORE)
    return;
  gboolean gets_it = fp_grid_lacks(grid, role) && has_cells_for(grid, column, role);
  column->role = gets_it ? role : FP_ROLE_EXTRA;
}

/* "Family" goes before "Type", a filled column before an empty one, and the order's quantity or
 * date before that of its material, whichever stands first. */
static void assign_by_words(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->n_filled > 0 && fp_words_contain(column->title, column->word) &&
        !fp_words_contain(column->title, FP_WORD_MATERIAL))
      assign_by_word(grid, column);
  }
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    assign_by_word(grid, fp_grid_column(grid, i));
}

/* Steps. */

/* An "Operation ID" that no two jobs share is no step's number. */
static gboolean is_headed_as_steps(const FpGrid *grid, const FpColumn *column) {
  if (column->word != FP_WORD_STEP || !fp_column_is_open(column))
    return FALSE;
  if (!fp_words_is(column->title, FP_WORD_STEP) &&
      (fp_column_is_unique(grid, column) || fp_column_has_codes(grid, column)))
    return FALSE;
  return fp_column_is_numeric(column) ||
         (fp_column_has_numbered_labels(grid, column) && fp_words_is(column->title, FP_WORD_STEP));
}

/* "Step" goes before "Operation code". */
static void assign_headed_steps(FpGrid *grid) {
  FpColumn *best = NULL;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (is_headed_as_steps(grid, column) && (!best || (!fp_words_is(best->title, FP_WORD_STEP) &&
                                                       fp_words_is(column->title, FP_WORD_STEP))))
      best = column;
  }
  if (best)
    best->role = FP_ROLE_STEP;
}

/* Times may happen to rise within each job, so other numbers must be left for those. */
static void assign_rising_steps(FpGrid *grid) {
  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  FpColumn *steps = NULL;
  gboolean has_times = fp_grid_find_role(grid, FP_ROLE_STAGE) != NULL;
  for (int i = 0; names && i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column) || !fp_column_is_numeric(column))
      continue;

    gboolean says_little = column->word == FP_WORD_SERIAL || !fp_words_know(column->title);
    if (!steps && says_little && !column->unit.length &&
        (column->word == FP_WORD_NONE || column->word == FP_WORD_SERIAL) &&
        fp_column_numbers_steps(grid, column, names))
      steps = column;
    else
      has_times |= column->word != FP_WORD_OTHER;
  }
  if (steps && has_times)
    steps->role = FP_ROLE_STEP;
}

/* The columns that are left. */

/* Times may happen to be 1, 2, 3, so its heading or its place must speak for it too. */
static gboolean may_number_the_rows(const FpGrid *grid, int index) {
  const FpColumn *column = fp_grid_column(grid, index);
  if (column->word == FP_WORD_SERIAL)
    return TRUE;
  gboolean is_headed_as_stage = column->word == FP_WORD_PROCESS || column->unit.length ||
                                g_regex_match_simple("\\d$", column->title, 0, 0);
  if (is_headed_as_stage)
    return FALSE;

  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  gboolean is_before_names = names && column < names;
  gboolean lacks_heading = grid->has_header && !*column->heading;
  gboolean is_first =
      index == 0 && column->n_numbers >= FEWEST_SERIALS && fp_grid_n_columns(grid) > 1;
  return is_before_names || lacks_heading || is_first;
}

static void leave_out_serials(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_open(column) && may_number_the_rows(grid, i) &&
        fp_column_counts_up(grid, column))
      fp_column_leave_out(grid, column, _("“%s” only numbers the rows and was left out."));
  }
}

static void take_only_dates_as_due(FpGrid *grid) {
  FpColumn *dates = NULL;
  int n_dated = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean may_be_due =
        column->word == FP_WORD_NONE ||
        (column->word == FP_WORD_OTHER && !fp_words_is(column->title, FP_WORD_DAY));
    if (fp_column_is_spare(column) && fp_column_has_dates(column) && may_be_due &&
        !fp_words_contain(column->title, FP_WORD_ENTERED)) {
      dates = column;
      n_dated++;
    }
  }

  if (n_dated == 1 && fp_grid_lacks(grid, FP_ROLE_DUE)) {
    dates->role = FP_ROLE_DUE;
    fp_note(grid->context.messages, _("The dates in “%s” were read as due dates."), dates->key);
  }
}

static gboolean has_the_families(const FpGrid *grid, const FpColumn *column, const FpPlan *base) {
  g_autoptr(GPtrArray) families = fp_plan_list_families(base);
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < families->len; i++)
    g_hash_table_add(known, families->pdata[i]);

  int n_known = 0;
  for (int row = 0; families->len > 0 && row < fp_grid_n_judged(grid); row++)
    n_known += g_hash_table_contains(known, fp_grid_cell(grid, row, column));
  return 2 * n_known > column->n_filled;
}

/* A plan without a mapping does not know which heading its families came from, but they show it. */
static void find_known_families(FpGrid *grid, const FpPlan *base) {
  for (int i = 0; i < fp_grid_n_columns(grid) && fp_grid_lacks(grid, FP_ROLE_FAMILY); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean is_carried =
        g_ptr_array_find_with_equal_func(base->extra_columns, column->key, g_str_equal, NULL);
    if (!fp_column_is_spare(column) || is_carried || !has_the_families(grid, column, base))
      continue;
    column->role = FP_ROLE_FAMILY;
    fp_note(grid->context.messages, _("“%s” has the plan’s families, and was read as that."),
            column->key);
  }
}

static void find_work_centres(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid) && fp_grid_lacks(grid, FP_ROLE_GROUP); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_spare(column) && fp_word_is_place(column->word) && !column->unit.length &&
        (!fp_column_is_numeric(column) || fp_column_has_codes(grid, column)))
      column->role = FP_ROLE_GROUP;
  }
}

/* Checks. */

/* Only what is far too large. There may be setups and extras beside the stages. */
static gboolean check_size(const FpGrid *grid, GError **error) {
  gboolean rows_are_jobs = !fp_grid_is_by_operation(grid);
  return fp_plan_check_size(rows_are_jobs ? fp_grid_n_rows(grid) - FP_SPARE_ROWS : 0,
                            fp_grid_n_columns(grid) - 2 * FP_MAX_STAGES, error);
}

static gboolean needs_times(const FpProposal *proposal) {
  const FpGrid *grid = proposal->grid;
  gboolean orders_known_parts =
      fp_grid_find_role(grid, FP_ROLE_PART) && fp_plan_n_parts(proposal->base) > 0;
  /* An update may bring nothing but new dates. */
  gboolean updates_jobs_with_times = proposal->is_update && fp_grid_find_role(grid, FP_ROLE_NAME) &&
                                     fp_plan_n_operations(proposal->base) > 0 &&
                                     !fp_grid_is_by_operation(grid);
  return !grid->context.is_own && !orders_known_parts && !updates_jobs_with_times;
}

/* The card of one order names no job. */
static gboolean is_one_route(const FpGrid *grid) {
  const FpColumn *steps = fp_grid_find_role(grid, FP_ROLE_STEP);
  return grid->mapping->kind == FP_IMPORT_JOBS &&
         (fp_mapping_leaves_vacant(grid->mapping, FP_ROLE_NAME) ||
          (steps && fp_column_numbers_steps(grid, steps, NULL)));
}

static gboolean check_roles(const FpProposal *proposal, GError **error) {
  const FpGrid *grid = proposal->grid;
  int counts[FP_N_ROLES] = {0};
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    counts[column->role]++;
    if (counts[column->role] > 1 && !fp_role_may_repeat(column->role))
      return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT,
                            _("“%s” has the same role as an earlier column. Only one can have it."),
                            column->heading);
  }

  if (counts[FP_ROLE_STAGE] == 0 && needs_times(proposal)) {
    if (fp_grid_lacks(grid, FP_ROLE_STAGE))
      fp_ask_which_column(grid, FP_ROLE_STAGE);
    return fp_fail_without_times(grid, error);
  }
  gboolean lacks_jobs = !counts[FP_ROLE_NAME] && !is_one_route(grid);
  if (fp_grid_is_by_operation(grid) && (lacks_jobs || !counts[FP_ROLE_MACHINE])) {
    fp_ask_which_column(grid, lacks_jobs ? FP_ROLE_NAME : FP_ROLE_MACHINE);
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("With one row an operation, one column must name the job and one the stage."));
  }

  if (counts[FP_ROLE_EXTRA] > FP_MAX_STAGES)
    return fp_import_fail(error, FP_IMPORT_ERROR_LIMIT,
                          _("There are too many other columns: the limit is 200."));
  return fp_plan_check_size(0, counts[FP_ROLE_STAGE], error);
}

/* The steps. */

static void assign_by_headings(FpGrid *grid, gboolean may_tell_progress) {
  assign_links_and_waits(grid);
  if (!grid->context.is_own)
    fp_find_unit_columns(grid);
  if (may_tell_progress)
    fp_progress_find_counts(grid);
  if (fp_grid_is_by_operation(grid) && fp_grid_lacks(grid, FP_ROLE_STEP))
    assign_headed_steps(grid);
  assign_by_words(grid);
}

static void assign_times(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  fp_take_speeds_as_rates(grid);
  if (fp_grid_is_by_operation(grid) && fp_grid_lacks(grid, FP_ROLE_STEP))
    assign_rising_steps(grid);
  fp_find_id_column(grid);
  leave_out_serials(grid);

  if (fp_grid_is_by_operation(grid))
    fp_choose_operation_times(proposal);
  else
    fp_choose_stage_columns(proposal);
}

gboolean fp_propose_list_columns(const FpProposal *proposal, GError **error) {
  FpGrid *grid = proposal->grid;
  if (fp_grid_n_rows(grid) == 0)
    return fp_fail_as_empty(error);
  if (!check_size(grid, error))
    return FALSE;

  gboolean may_tell_progress = grid->mapping->kind == FP_IMPORT_JOBS && !grid->context.is_own;
  if (may_tell_progress)
    fp_progress_find_times(grid);
  assign_by_headings(grid, may_tell_progress);
  fp_choose_name_column(grid);
  if (may_tell_progress) {
    fp_find_status_columns(grid);
    fp_progress_find_rests(grid);
  }
  assign_times(proposal);

  take_only_dates_as_due(grid);
  if (proposal->is_update)
    find_known_families(grid, proposal->base);
  if (!grid->context.is_own) {
    fp_propose_facts_by_values(grid);
    fp_settle_time_units(proposal);
    fp_ask_about_rivals(proposal);
    fp_ask_about_vacant_roles(grid);
  }
  if (fp_grid_is_by_operation(grid))
    find_work_centres(grid);
  return check_roles(proposal, error);
}
