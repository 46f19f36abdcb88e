/* Which columns to offer for a role, and in which sequence. This only ranks them for the planner;
 * the proposal's own choice has stricter rules. */
#include "fp-propose-steps.h"

#include "fp-value-roles.h"

#define MOST_COLUMNS_RANKED 300

/* What speaks for a column. Each outweighs all that come after it. */
enum {
  SCORE_HAS_ROLE = 64,
  SCORE_HEADING = 16,
  SCORE_IS_FREE = 8, /* it has no other role, and its heading no other meaning */
  SCORE_VALUES = 4,
  SCORE_FULL = 2,
  SCORE_POSSIBLE = 1,
};

typedef struct {
  const FpColumn *column;
  int score;
} Candidate;

static gboolean has_words(const FpColumn *column) {
  return !fp_column_is_numeric(column) && !fp_column_has_dates(column);
}

static gboolean is_possible(const FpColumn *column, FpRole role) {
  switch (role) {
  case FP_ROLE_STAGE:
  case FP_ROLE_SETUP:
  case FP_ROLE_WAIT:
  case FP_ROLE_QUANTITY:
  case FP_ROLE_COMPLETED:
  case FP_ROLE_SCRAP:
  case FP_ROLE_REMAINING:
  case FP_ROLE_PIECES_LEFT:
  case FP_ROLE_BASE:
  case FP_ROLE_CYCLE:
    return fp_column_is_numeric(column);
  case FP_ROLE_DUE:
  case FP_ROLE_RELEASE:
  case FP_ROLE_STARTED:
  case FP_ROLE_FINISHED:
    return !has_words(column) || column->word == FP_WORD_DUE;
  default:
    return !fp_column_has_dates(column);
  }
}

static gboolean is_headed_for(const FpColumn *column, FpRole role) {
  static const FpWord words[FP_N_ROLES] = {[FP_ROLE_NAME] = FP_WORD_NAME,
                                           [FP_ROLE_PART] = FP_WORD_PRODUCT,
                                           [FP_ROLE_MACHINE] = FP_WORD_MACHINE,
                                           [FP_ROLE_STEP] = FP_WORD_STEP,
                                           [FP_ROLE_SETUP] = FP_WORD_CHANGEOVER,
                                           [FP_ROLE_QUANTITY] = FP_WORD_QUANTITY,
                                           [FP_ROLE_DUE] = FP_WORD_DUE,
                                           [FP_ROLE_STATUS] = FP_WORD_STATUS,
                                           [FP_ROLE_COMPLETED] = FP_WORD_COMPLETED,
                                           [FP_ROLE_STARTED] = FP_WORD_START,
                                           [FP_ROLE_FINISHED] = FP_WORD_END};
  if (role == FP_ROLE_STAGE)
    return fp_column_is_headed_as_times(column) || fp_words_include(column->title, FP_WORD_TIME);
  if (role == FP_ROLE_MACHINE)
    return fp_word_is_place(column->word);
  return words[role] && fp_words_include(column->title, words[role]);
}

static int score_of(const FpGrid *grid, const FpColumn *column, FpRole role) {
  if (column->role == role)
    return SCORE_HAS_ROLE;
  if (column->n_filled == 0 || !is_possible(column, role))
    return 0;

  gboolean is_headed = is_headed_for(column, role);
  gboolean says_little = is_headed || column->word == FP_WORD_NONE || fp_column_has_dates(column);
  gboolean is_constant = fp_grid_n_rows(grid) > 1 && fp_grid_count_distinct(grid, column) == 1;
  gboolean is_free =
      !fp_role_affects_the_plan(column->role) && says_little && (is_headed || !is_constant);
  return SCORE_POSSIBLE + (is_headed ? SCORE_HEADING : 0) + (is_free ? SCORE_IS_FREE : 0) +
         (fp_column_has_values_of(grid, column, role) ? SCORE_VALUES : 0) +
         (column->n_filled == fp_grid_n_judged(grid) ? SCORE_FULL : 0);
}

static int compare_scores(gconstpointer first, gconstpointer second) {
  return ((const Candidate *)second)->score - ((const Candidate *)first)->score;
}

GPtrArray *fp_rank_columns(const FpGrid *grid, FpRole role) {
  g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
  for (int i = 0; i < MIN(fp_grid_n_columns(grid), MOST_COLUMNS_RANKED); i++) {
    Candidate candidate = {fp_grid_column(grid, i), score_of(grid, fp_grid_column(grid, i), role)};
    if (candidate.score > 0)
      g_array_append_val(candidates, candidate);
  }
  g_array_sort(candidates, compare_scores);

  GPtrArray *columns = g_ptr_array_new();
  for (guint i = 0; i < candidates->len; i++)
    g_ptr_array_add(columns, (gpointer)g_array_index(candidates, Candidate, i).column);
  return columns;
}

/* The question. */

static char *word_question(FpRole role, FpImportKind kind) {
  if (role == FP_ROLE_NAME && kind != FP_IMPORT_ROUTES)
    return g_strdup(_("Which column names the job?"));
  if (role == FP_ROLE_STAGE)
    return g_strdup(_("Which column holds the times of the operations?"));
  if (role == FP_ROLE_MACHINE)
    return g_strdup(_("Which column names the machine?"));
  if (role == FP_ROLE_DUE)
    return g_strdup(_("Which column holds the due dates?"));
  return g_strdup_printf(_("Which column has the role “%s”?"), fp_role_label(role, kind));
}

static gboolean is_asked(const FpMessages *messages, FpRole role) {
  for (guint i = 0; i < messages->doubts->len; i++)
    if (fp_messages_doubt(messages, i)->role == role)
      return TRUE;
  return FALSE;
}

/* A column that has another role for a good reason would only be in the way. */
static gboolean is_worth_offering(const FpColumn *column, FpRole role) {
  if (role == FP_ROLE_DUE && !fp_column_has_dates(column) && column->word != FP_WORD_DUE)
    return column->role == role;
  gboolean needs_words = role == FP_ROLE_NAME || role == FP_ROLE_MACHINE || role == FP_ROLE_STATUS;
  if (needs_words && fp_column_is_numeric(column) &&
      (column->unit.length || column->word == FP_WORD_TIME))
    return column->role == role;
  return column->role == role || !fp_role_affects_the_plan(column->role) ||
         (column->origin == FP_ORIGIN_PROPOSAL && column->word == FP_WORD_NONE);
}

void fp_ask_which_column(const FpGrid *grid, FpRole role) {
  g_autoptr(GPtrArray) candidates = fp_rank_columns(grid, role);
  for (int i = (int)candidates->len - 1; i >= 0; i--)
    if (!is_worth_offering(candidates->pdata[i], role))
      g_ptr_array_remove_index(candidates, i);
  if (candidates->len == 0 || is_asked(grid->context.messages, role))
    return;

  g_autofree char *question = word_question(role, grid->mapping->kind);
  FpDoubt *doubt = fp_doubt(grid->context.messages, "%s", question);
  doubt->role = role;
  for (guint i = 0; i < MIN(candidates->len, FP_MAX_ANSWERS - 1); i++) {
    const FpColumn *column = candidates->pdata[i];
    fp_doubt_offer_column(doubt, column->key, column->key, fp_role_ids[role]);
  }

  gboolean is_vacant = !fp_grid_find_role(grid, role);
  gboolean is_needed = role == FP_ROLE_NAME || role == FP_ROLE_STAGE;
  if (is_vacant)
    doubt->taken = doubt->n_answers;
  if (is_vacant || !is_needed || doubt->n_answers == 1)
    fp_doubt_offer_column(doubt, _("None of them"), "", fp_role_ids[role]);
}
