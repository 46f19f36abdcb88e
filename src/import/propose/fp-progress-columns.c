/* Finds the columns that say what really happened. */
#include "fp-propose-steps.h"
#include "fp-value-roles.h"

/* Gives @role to the first open column that is headed by @word and @suits, unless one has it. */
static void assign(FpGrid *grid, FpRole role, FpWord word,
                   gboolean (*suits)(const FpGrid *, const FpColumn *)) {
  for (int i = 0; fp_grid_lacks(grid, role) && i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_open(column) && fp_words_mean(column->title, word) &&
        (!suits || suits(grid, column)))
      column->role = role;
  }
}

static gboolean has_start_times(const FpGrid *grid, const FpColumn *column) {
  return column->n_dates + column->n_numbers >= (column->n_filled + 1) / 2;
}

/* Under "Completed" there may well be numbers of pieces. */
static gboolean has_end_times(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *starts = fp_grid_find_role(grid, FP_ROLE_STARTED);
  gboolean counts_elapsed_time = starts && starts->n_numbers > 0 && starts->n_dates == 0;
  return column->n_dates > 0 || column->n_filled == 0 ||
         (column->n_numbers > 0 && counts_elapsed_time);
}

static gboolean counts_pieces(const FpGrid *grid, const FpColumn *column) {
  if (column->unit.length)
    return FALSE;

  g_auto(GStrv) words = g_strsplit_set(column->heading, " ()[]_", -1);
  for (char **word = words; *word; word++)
    if (fp_words_is(*word, FP_WORD_QUANTITY) || g_str_has_suffix(*word, "menge"))
      return TRUE;
  return FALSE;
}

/* Otherwise "Qty left" is the quantity to plan. */
static gboolean counts_pieces_beside_quantity(const FpGrid *grid, const FpColumn *column) {
  if (!counts_pieces(grid, column))
    return FALSE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i) != column && fp_grid_column(grid, i)->word == FP_WORD_QUANTITY)
      return TRUE;
  return FALSE;
}

static gboolean counts_time(const FpGrid *grid, const FpColumn *column) {
  return !counts_pieces(grid, column);
}

/* The same for "Hours remaining", which may be the only time there is. */
static gboolean counts_time_beside_work(const FpGrid *grid, const FpColumn *column) {
  if (!counts_time(grid, column) || fp_words_contain(column->title, FP_WORD_LABOUR))
    return FALSE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *other = fp_grid_column(grid, i);
    if (!fp_words_mean(other->title, FP_WORD_REMAINING) &&
        (fp_column_is_headed_as_times(other) || other->role == FP_ROLE_STAGE) &&
        !fp_role_is_progress(other->role) && fp_column_is_numeric(other))
      return TRUE;
  }
  return FALSE;
}

void fp_progress_find_times(FpGrid *grid) {
  assign(grid, FP_ROLE_STARTED, FP_WORD_STARTED, has_start_times);
  assign(grid, FP_ROLE_FINISHED, FP_WORD_FINISHED, has_end_times);
}

/* Pieces. */

static gboolean may_count_pieces(const FpColumn *column) {
  return !column->unit.length && column->n_dates == 0 && !strchr(column->heading, '%') &&
         (column->n_filled == 0 || fp_column_is_numeric(column));
}

static gboolean counts_pieces_that_are(const FpColumn *column, FpWord word) {
  return may_count_pieces(column) &&
         (fp_words_is(column->title, word) ||
          (column->word == FP_WORD_QUANTITY && fp_words_contain(column->title, word)));
}

static gboolean counts_scrap(const FpColumn *column) {
  return counts_pieces_that_are(column, FP_WORD_SCRAP);
}

static gboolean counts_completed_pieces(const FpColumn *column) {
  return counts_pieces_that_are(column, FP_WORD_COMPLETED) && !counts_scrap(column);
}

static gboolean counts_open_pieces(const FpColumn *column) {
  return column->word == FP_WORD_QUANTITY && fp_column_is_numeric(column) &&
         fp_words_mean(column->title, FP_WORD_REMAINING);
}

static gboolean counts_ordered_pieces(const FpColumn *column) {
  return column->word == FP_WORD_QUANTITY && !counts_completed_pieces(column) &&
         !counts_open_pieces(column) && !counts_scrap(column);
}

static gboolean has_open_column(const FpGrid *grid, gboolean (*suits)(const FpColumn *)) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_column_is_open(fp_grid_column(grid, i)) && suits(fp_grid_column(grid, i)))
      return TRUE;
  return FALSE;
}

/* Without an ordered quantity beside it, an open quantity is the quantity, and failing that
 * "Quantity produced". */
void fp_progress_find_counts(FpGrid *grid) {
  gboolean has_ordered =
      fp_grid_find_role(grid, FP_ROLE_QUANTITY) || has_open_column(grid, counts_ordered_pieces);
  fp_grid_offer_role(grid, has_ordered ? FP_ROLE_PIECES_LEFT : FP_ROLE_QUANTITY,
                     counts_open_pieces);
  if (!has_ordered && !fp_grid_find_role(grid, FP_ROLE_QUANTITY))
    return;

  fp_grid_offer_role(grid, FP_ROLE_COMPLETED, counts_completed_pieces);
  assign(grid, FP_ROLE_PIECES_LEFT, FP_WORD_REMAINING, counts_pieces_beside_quantity);
}

/* Scrap in a list without any progress is an allowance. Its heading may have made it an extra. */
void fp_progress_find_rests(FpGrid *grid) {
  if (fp_grid_find_role(grid, FP_ROLE_STARTED) || fp_grid_find_role(grid, FP_ROLE_STATUS))
    assign(grid, FP_ROLE_REMAINING, FP_WORD_REMAINING, counts_time_beside_work);

  gboolean counts = fp_grid_find_role(grid, FP_ROLE_QUANTITY) && fp_grid_tells_progress(grid);
  for (int i = 0; counts && i < fp_grid_n_columns(grid) && fp_grid_lacks(grid, FP_ROLE_SCRAP);
       i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_mapped(column) && !column->is_left_out &&
        !fp_role_affects_the_plan(column->role) && counts_scrap(column))
      column->role = FP_ROLE_SCRAP;
  }
}

/* An ID stands in no more rows than a step has machines, whereas a step's number recurs in every
 * job. Numbers that only count the rows are others tomorrow, and identify nothing. */
static gboolean belongs_to_one_step(const FpGrid *grid, const FpColumn *ids) {
  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME),
                 *steps = fp_grid_find_role(grid, FP_ROLE_STEP);
  if (ids->n_filled == 0 || fp_column_counts_up(grid, ids))
    return FALSE;
  return fp_column_is_unique(grid, ids) ||
         (names && steps && fp_column_depends_on(grid, names, ids) &&
          fp_column_depends_on(grid, steps, ids));
}

void fp_find_id_column(FpGrid *grid) {
  if (fp_grid_is_by_operation(grid) && grid->mapping->kind == FP_IMPORT_JOBS)
    assign(grid, FP_ROLE_ID, FP_WORD_ID, belongs_to_one_step);
}

/* A table of progress. */

/* Numbers under "Finished" are times, unless the starts are dates. So are those under "Completed"
 * where the starts are numbers and nothing else has the ends. */
static gboolean has_booked_pieces(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *starts = fp_grid_find_role(grid, FP_ROLE_STARTED);
  if (!counts_completed_pieces(column))
    return FALSE;
  if (fp_grid_find_role(grid, FP_ROLE_FINISHED) || !fp_words_mean(column->title, FP_WORD_FINISHED))
    return TRUE;
  if (fp_words_is(column->title, FP_WORD_END))
    return starts && starts->n_dates > 0 && column->n_filled > 0;
  return column->n_filled > 0 && (!starts || starts->n_numbers == 0);
}

static gboolean is_headed_as_end(const FpGrid *grid, const FpColumn *column) {
  return fp_words_is(column->title, FP_WORD_END) && has_end_times(grid, column);
}

static void assign_by_class(FpGrid *grid, FpRole role, FpWord word) {
  for (int i = 0; fp_grid_lacks(grid, role) && i < fp_grid_n_columns(grid); i++)
    if (fp_column_is_open(fp_grid_column(grid, i)) && fp_grid_column(grid, i)->word == word)
      fp_grid_column(grid, i)->role = role;
}

static gboolean has_dates(const FpGrid *grid, const FpColumn *column) {
  return column->n_dates > 0;
}

static void find_in_table(FpGrid *grid) {
  assign(grid, FP_ROLE_DAY, FP_WORD_DAY, has_dates);
  assign(grid, FP_ROLE_STARTED, FP_WORD_STARTED, NULL);
  assign(grid, FP_ROLE_STARTED, FP_WORD_START, has_dates);
  assign(grid, FP_ROLE_STARTED, FP_WORD_START, NULL);

  assign(grid, FP_ROLE_FINISHED, FP_WORD_FINISHED, has_dates);
  assign(grid, FP_ROLE_FINISHED, FP_WORD_FINISHED, is_headed_as_end);
  assign(grid, FP_ROLE_FINISHED, FP_WORD_END, has_dates);
  assign(grid, FP_ROLE_COMPLETED, FP_WORD_COMPLETED, has_booked_pieces);
  assign(grid, FP_ROLE_FINISHED, FP_WORD_END, NULL);
  assign(grid, FP_ROLE_FINISHED, FP_WORD_FINISHED, NULL);
  fp_grid_offer_role(grid, FP_ROLE_COMPLETED, counts_completed_pieces);
  fp_grid_offer_role(grid, FP_ROLE_SCRAP, counts_scrap);

  assign(grid, FP_ROLE_STATUS, FP_WORD_STATUS, NULL);
  assign(grid, FP_ROLE_PIECES_LEFT, FP_WORD_REMAINING, counts_pieces);
  assign(grid, FP_ROLE_REMAINING, FP_WORD_REMAINING, counts_time);
  if (fp_grid_find_role(grid, FP_ROLE_FINISHED))
    assign_by_class(grid, FP_ROLE_COMPLETED, FP_WORD_QUANTITY);

  assign_by_class(grid, FP_ROLE_NAME, FP_WORD_NAME);
  if (fp_grid_find_role(grid, FP_ROLE_NAME))
    assign(grid, FP_ROLE_ID, FP_WORD_ID, NULL);
  assign_by_class(grid, FP_ROLE_STEP, FP_WORD_STEP);
  assign_by_class(grid, FP_ROLE_MACHINE, FP_WORD_MACHINE);
  assign_by_class(grid, FP_ROLE_MACHINE, FP_WORD_STAGE);
  if (!fp_grid_find_role(grid, FP_ROLE_NAME) && fp_grid_n_columns(grid) > 0 &&
      fp_column_is_open(fp_grid_column(grid, 0)))
    fp_grid_column(grid, 0)->role = FP_ROLE_NAME;
}

gboolean fp_propose_progress_columns(FpGrid *grid, const FpPlan *plan, GError **error) {
  find_in_table(grid);
  fp_find_places_of_bookings(grid, plan);
  FpColumn *counts = fp_grid_find_role(grid, FP_ROLE_COMPLETED);
  if (counts && !fp_column_is_mapped(counts) && !fp_words_mean(counts->title, FP_WORD_COMPLETED))
    fp_column_add_reading(counts, FP_READ_AS_PLANNED);

  fp_ask_about_vacant_roles_of_bookings(grid);
  if (fp_grid_find_role(grid, FP_ROLE_NAME) && fp_grid_tells_progress(grid))
    return TRUE;
  if (fp_count_unsure(grid->context.messages) > 0)
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("The headings do not show which columns say what has happened. Choose them."));
  return fp_import_fail(
      error, FP_IMPORT_ERROR_LAYOUT,
      _("This is no table of progress. It needs the heading Job, and one or more of Started, Finished, Completed, Remaining and Status."));
}
