/* Finds the statuses of a list's operations and orders, and asks about the words that are not
 * known. */
#include "fp-propose-steps.h"

/* A column with more different texts than this holds remarks. */
#define MOST_STATUSES 100
#define MOST_QUESTIONS 12
/* Yes, no and empty. */
#define VALUES_OF_A_TICK 3

/* A new array of its different cells, or of the first ones. */
static GPtrArray *list_statuses(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  GPtrArray *statuses = g_ptr_array_new();
  for (int row = 0; row < fp_grid_n_rows(grid) && statuses->len < MOST_STATUSES; row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (g_hash_table_add(seen, (gpointer)cell))
      g_ptr_array_add(statuses, (gpointer)cell);
  }
  return statuses;
}

/* In a list, a status matters only once some work has begun, or may have. */
static gboolean may_tell_of_work(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GPtrArray) statuses = list_statuses(grid, column);
  for (guint i = 0; i < statuses->len; i++) {
    FpStatusWord word = fp_status_word(grid, statuses->pdata[i]);
    if (word >= FP_SAYS_RUNNING || (word == FP_SAYS_UNKNOWN && statuses->len <= MOST_QUESTIONS))
      return TRUE;
  }
  return FALSE;
}

gboolean fp_column_tells_percent_done(const FpGrid *grid, const FpColumn *column) {
  gboolean is_headed = fp_words_mean(column->heading, FP_WORD_PERCENT) &&
                       (fp_words_include(column->title, FP_WORD_COMPLETED) ||
                        fp_words_include(column->title, FP_WORD_STATUS));
  for (int row = 0; is_headed && row < fp_grid_n_judged(grid); row++)
    if (g_ascii_isdigit(*fp_grid_cell(grid, row, column)) &&
        strpbrk(fp_grid_cell(grid, row, column), "123456789"))
      return TRUE;
  return FALSE;
}

static gboolean is_headed_as_status(const FpColumn *column) {
  gboolean may_be_percent =
      fp_words_mean(column->heading, FP_WORD_PERCENT) && column->n_numbers > 0;
  return fp_words_mean(column->title, FP_WORD_STATUS) && column->n_dates == 0 && !may_be_percent;
}

static gboolean changes_within_jobs(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  return names && fp_grid_is_by_operation(grid) &&
         !fp_column_is_constant_within(grid, column, names);
}

static gboolean has_known_work(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GPtrArray) statuses = list_statuses(grid, column);
  for (guint i = 0; i < statuses->len; i++)
    if (fp_status_word(grid, statuses->pdata[i]) >= FP_SAYS_RUNNING)
      return TRUE;
  return FALSE;
}

/* The planner has said what one of its cells means. */
static gboolean has_mapped_status(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GPtrArray) statuses = list_statuses(grid, column);
  for (guint i = 0; i < statuses->len; i++)
    if (g_hash_table_contains(grid->mapping->statuses, statuses->pdata[i]))
      return TRUE;
  return FALSE;
}

/* How well a column does as the status of each row; 0 if it has nothing to tell. */
static int score_of(const FpGrid *grid, const FpColumn *column) {
  if (!fp_column_is_open(column))
    return 0;
  if (!is_headed_as_status(column))
    return column->word == FP_WORD_NONE && column->n_numbers == 0 &&
           has_mapped_status(grid, column);
  if (!may_tell_of_work(grid, column))
    return 0;

  gboolean is_known = has_known_work(grid, column);
  if (!is_known && fp_words_contain(column->title, FP_WORD_MATERIAL))
    return 0;
  return 1 + changes_within_jobs(grid, column) + 2 * fp_words_include(column->title, FP_WORD_STEP) +
         4 * is_known;
}

/* "Material status" may say "complete" too, so the heading must be about the order or nothing. */
static gboolean is_status_of_orders(const FpGrid *grid, const FpColumn *column) {
  gboolean is_headed =
      fp_words_is(column->title, FP_WORD_STATUS) || fp_words_include(column->title, FP_WORD_NAME);
  return is_headed && fp_grid_is_by_operation(grid) && fp_grid_lacks(grid, FP_ROLE_ORDER_STATUS) &&
         fp_grid_find_role(grid, FP_ROLE_STATUS) && !changes_within_jobs(grid, column);
}

/* "Closed" or "Cancelled" over yes and no. */
static gboolean is_a_closing_tick(const FpGrid *grid, const FpColumn *column) {
  gboolean is_headed =
      fp_words_is(column->title, FP_WORD_DONE) || fp_words_is(column->title, FP_WORD_CANCELLED);
  return is_headed && column->n_dates == 0 && fp_grid_lacks(grid, FP_ROLE_CLOSED) &&
         !fp_column_is_numeric(column) && column->n_filled > 0 &&
         fp_grid_count_distinct(grid, column) <= VALUES_OF_A_TICK;
}

static void find_status_of_rows(FpGrid *grid) {
  FpColumn *best = NULL;
  int most = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    int score = score_of(grid, fp_grid_column(grid, i));
    if (score > most) {
      most = score;
      best = fp_grid_column(grid, i);
    }
  }
  if (best)
    best->role = FP_ROLE_STATUS;
}

void fp_find_status_columns(FpGrid *grid) {
  if (fp_grid_lacks(grid, FP_ROLE_STATUS))
    find_status_of_rows(grid);

  gboolean may_guess = !fp_mapping_leaves_vacant(grid->mapping, FP_ROLE_STATUS);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column))
      continue;
    if (is_headed_as_status(column) && may_guess)
      column->role = is_status_of_orders(grid, column) ? FP_ROLE_ORDER_STATUS : FP_ROLE_HOLD;
    else if (fp_words_is(column->title, FP_WORD_HOLD) && !fp_column_is_numeric(column))
      column->role = FP_ROLE_HOLD;
    else if (is_a_closing_tick(grid, column))
      column->role = FP_ROLE_CLOSED;
  }
}

/* Until a column has changed within an order, another may turn out to be that of the operations. */
gboolean fp_status_column_may_change(const FpGrid *grid, const FpColumn *column) {
  if (!fp_role_tells_holds(column->role) || !is_headed_as_status(column))
    return FALSE;

  const FpColumn *statuses = fp_grid_find_role(grid, FP_ROLE_STATUS);
  gboolean has_others =
      fp_grid_find_role(grid, FP_ROLE_ORDER_STATUS) || fp_grid_find_role(grid, FP_ROLE_HOLD);
  return !statuses || (has_others && !changes_within_jobs(grid, statuses));
}

/* Questions. */

static void offer_meaning(FpDoubt *doubt, const char *status, FpStatusWord word) {
  g_autofree char *value = g_strconcat(status, "=", fp_status_word_ids[word], NULL);
  fp_doubt_offer(doubt, fp_status_word_label(word), "status", value);
}

static void ask_about_status(const FpGrid *grid, const char *status) {
  static const FpStatusWord meanings[] = {FP_SAYS_OPEN, FP_SAYS_RUNNING, FP_SAYS_HOLD, FP_SAYS_DONE,
                                          FP_SAYS_CANCELLED};
  gpointer said = NULL;
  gboolean is_mapped = g_hash_table_lookup_extended(grid->mapping->statuses, status, NULL, &said);
  FpDoubt *doubt = fp_doubt(grid->context.messages, _("What does the status “%s” mean?"), status);
  for (gsize i = 0; i < G_N_ELEMENTS(meanings); i++) {
    offer_meaning(doubt, status, meanings[i]);
    if (meanings[i] == (FpStatusWord)GPOINTER_TO_INT(said))
      doubt->taken = (int)i;
  }

  if (is_mapped)
    doubt->state = FP_DOUBT_ANSWERED;
  else
    g_hash_table_insert(grid->mapping->statuses, g_strdup(status),
                        GINT_TO_POINTER(FP_SAYS_UNKNOWN));
}

static void add_statuses(GPtrArray *statuses, const FpGrid *grid, FpRole role) {
  const FpColumn *column = fp_grid_find_role(grid, role);
  g_autoptr(GPtrArray) own = column ? list_statuses(grid, column) : g_ptr_array_new();
  for (guint i = 0; i < own->len; i++)
    if (!g_ptr_array_find_with_equal_func(statuses, own->pdata[i], g_str_equal, NULL))
      g_ptr_array_add(statuses, own->pdata[i]);
}

void fp_ask_about_statuses(const FpGrid *grid) {
  g_autoptr(GPtrArray) statuses = g_ptr_array_new();
  add_statuses(statuses, grid, FP_ROLE_STATUS);
  add_statuses(statuses, grid, FP_ROLE_ORDER_STATUS);

  int n_unknown = 0;
  for (guint i = 0; i < statuses->len; i++) {
    const char *status = statuses->pdata[i];
    gboolean is_mapped = g_hash_table_contains(grid->mapping->statuses, status);
    if (!is_mapped && fp_status_word(grid, status) != FP_SAYS_UNKNOWN)
      continue;

    /* A status that the mapping has as unknown was asked about on an earlier day, and left open. */
    gboolean was_left_open = is_mapped && fp_status_word(grid, status) == FP_SAYS_UNKNOWN;
    n_unknown += !is_mapped;
    gboolean has_question = is_mapped || n_unknown <= MOST_QUESTIONS;
    if (has_question)
      ask_about_status(grid, status);
    if (!has_question || was_left_open)
      fp_note(grid->context.messages, _("The status “%s” is not known, so that work stays open."),
              status);
  }
}
