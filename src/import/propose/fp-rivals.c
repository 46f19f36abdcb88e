/* A proposal is sure only where each role that matters has evidence and no near rival. The columns
 * of times are judged where they are chosen; the other roles are judged here. */
#include "fp-propose-steps.h"

typedef gboolean (*IsRival)(const FpGrid *grid, const FpColumn *rival, const FpColumn *holder);

static gboolean has_rival(const FpGrid *grid, FpRole role, IsRival is_rival) {
  const FpColumn *holder = fp_grid_find_role(grid, role);
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_column_is_spare(fp_grid_column(grid, i)) &&
        is_rival(grid, fp_grid_column(grid, i), holder))
      return TRUE;
  return FALSE;
}

static gboolean group_rows_alike(const FpGrid *grid, const FpColumn *a, const FpColumn *b) {
  return fp_column_is_constant_within(grid, a, b) && fp_column_is_constant_within(grid, b, a);
}

/* The job. */

/* It would group the rows into other jobs, and has as much to speak for it. */
static gboolean may_name_jobs(const FpGrid *grid, const FpColumn *rival, const FpColumn *holder) {
  gboolean is_headed = fp_words_name(rival->title, FP_WORD_NAME) ||
                       (rival->word == FP_WORD_NAME && !fp_words_name(holder->title, FP_WORD_NAME));
  gboolean has_only_values_against_it =
      holder->word != FP_WORD_NAME && rival->word != FP_WORD_OTHER && !fp_column_has_dates(rival) &&
      fp_column_is_in_runs(grid, rival) && fp_column_is_constant_within(grid, holder, rival);
  return (is_headed || has_only_values_against_it) && !group_rows_alike(grid, rival, holder);
}

/* With a row a job, the names change nothing in the plan. */
static gboolean doubts_the_names(const FpGrid *grid) {
  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  if (!fp_grid_is_by_operation(grid))
    return FALSE;
  if (!names)
    return fp_grid_is_wide(grid);
  return ((names->is_guessed || !fp_word_is_job_or_part(names->word)) && fp_grid_is_wide(grid)) ||
         has_rival(grid, FP_ROLE_NAME, may_name_jobs);
}

/* The machine. */

static gboolean has_recurring_words(const FpGrid *grid, const FpColumn *rival,
                                    const FpColumn *holder) {
  gboolean says_little =
      rival->word == FP_WORD_NONE || rival->word == FP_WORD_STEP || fp_word_is_place(rival->word);
  return says_little && rival->n_numbers + rival->n_dates == 0 &&
         !fp_column_is_unique(grid, rival) && (!holder || !group_rows_alike(grid, rival, holder));
}

static gboolean has_words(const FpGrid *grid, const FpColumn *rival, const FpColumn *holder) {
  return rival->n_numbers + rival->n_dates == 0;
}

/* A work centre beside its machines is no rival. */
static gboolean names_other_places(const FpGrid *grid, const FpColumn *rival,
                                   const FpColumn *holder) {
  return fp_word_is_place(rival->word) && !fp_column_is_numeric(rival) &&
         !fp_column_is_constant_within(grid, rival, holder) &&
         !fp_column_is_constant_within(grid, holder, rival);
}

/* A single column of times that names no stage may be for whatever machine each row names. */
static gboolean may_be_operations(const FpGrid *grid) {
  const FpColumn *times = fp_grid_find_role(grid, FP_ROLE_STAGE),
                 *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  if (!times || grid->transposed || fp_grid_find_word(grid, FP_WORD_PROCESS))
    return FALSE;
  return fp_grid_count_role(grid, FP_ROLE_STAGE) == 1 || (names && fp_column_repeats(grid, names));
}

static gboolean doubts_the_machines(const FpProposal *proposal) {
  const FpGrid *grid = proposal->grid;
  const FpColumn *machines = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  if (!fp_grid_is_by_operation(grid))
    return proposal->said->layout == FP_LAYOUT_AUTO && may_be_operations(grid) &&
           has_rival(grid, FP_ROLE_MACHINE, has_recurring_words);
  if (!machines)
    return TRUE;
  if (machines->word == FP_WORD_STEP && fp_column_is_numeric(machines))
    return has_rival(grid, FP_ROLE_MACHINE, has_words);
  if (machines->is_guessed)
    return fp_grid_is_wide(grid) || has_rival(grid, FP_ROLE_MACHINE, has_recurring_words);
  return has_rival(grid, FP_ROLE_MACHINE, names_other_places);
}

/* The step. */

/* Rows with one number are alternatives. But where the numbers of a job begin anew, as they do for
 * each of its assemblies, the rows may as well be further steps. */
static gboolean doubts_the_steps(const FpGrid *grid) {
  const FpColumn *steps = fp_grid_find_role(grid, FP_ROLE_STEP),
                 *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  if (!steps || !names || !fp_column_is_in_runs(grid, names))
    return FALSE;

  int first = 0; /* of the job's rows */
  for (int row = 1; row < fp_grid_n_judged(grid); row++) {
    const char *name = fp_grid_cell(grid, row, names), *step = fp_grid_cell(grid, row, steps);
    if (*name && !g_str_equal(name, fp_grid_cell(grid, first, names)))
      first = row;
    else if (*step && g_str_equal(step, fp_grid_cell(grid, first, steps)) &&
             fp_grid_span(grid, row - 1, steps) > fp_grid_span(grid, row, steps))
      return TRUE;
  }
  return FALSE;
}

/* Quantities, dates and progress. */

static gboolean counts_other_pieces(const FpGrid *grid, const FpColumn *rival,
                                    const FpColumn *holder) {
  gboolean is_headed =
      rival->word == FP_WORD_QUANTITY && !fp_words_contain(rival->title, FP_WORD_MATERIAL);
  if (!fp_column_is_numeric(rival))
    return FALSE;
  if (!holder)
    return is_headed || rival->word == FP_WORD_NONE;
  return is_headed && !fp_columns_are_equal(grid, rival, holder);
}

static gboolean needs_quantities(const FpGrid *grid) {
  const FpColumn *times = fp_grid_find_role(grid, FP_ROLE_STAGE);
  return grid->mapping->kind == FP_IMPORT_JOBS &&
         (times ? times->unit.per_piece : fp_grid_find_role(grid, FP_ROLE_PART) != NULL);
}

static gboolean may_hold_due_dates(const FpGrid *grid, const FpColumn *rival,
                                   const FpColumn *holder) {
  if (holder && holder->word == FP_WORD_DUE)
    return rival->word == FP_WORD_DUE && !fp_words_contain(rival->title, FP_WORD_MATERIAL) &&
           !fp_columns_are_equal(grid, rival, holder);
  return fp_column_has_dates(rival) && !fp_words_contain(rival->title, FP_WORD_ENTERED);
}

/* The only dates of a plain table are its due dates. */
static gboolean doubts_the_due_dates(const FpGrid *grid) {
  const FpColumn *dates = fp_grid_find_role(grid, FP_ROLE_DUE);
  gboolean lacks_evidence =
      dates && dates->word != FP_WORD_DUE && (dates->word != FP_WORD_NONE || fp_grid_is_wide(grid));
  return grid->mapping->kind == FP_IMPORT_JOBS &&
         (lacks_evidence || has_rival(grid, FP_ROLE_DUE, may_hold_due_dates));
}

static void ask_about_percentages(const FpGrid *grid) {
  for (int i = 0; fp_grid_lacks(grid, FP_ROLE_PERCENT) && i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_spare(column) || !fp_column_tells_percent_done(grid, column))
      continue;

    FpDoubt *doubt = fp_doubt(grid->context.messages,
                              _("Does “%s” say how much of the work is complete?"), column->key);
    fp_doubt_offer_column(doubt, _("No"), column->key, fp_role_ids[FP_ROLE_EXTRA]);
    fp_doubt_offer_column(doubt, _("Yes"), column->key, fp_role_ids[FP_ROLE_PERCENT]);
    return;
  }
}

static gboolean has_different_numbers(const FpGrid *grid, const FpColumn *column) {
  double first = 0;
  gboolean has_first = FALSE;
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    double number;
    if (!fp_parse_number(fp_grid_cell(grid, row, column), FP_DECIMAL_ANY, &number))
      continue;
    if (has_first && number != first)
      return TRUE;
    first = number;
    has_first = TRUE;
  }
  return FALSE;
}

/* What the plan knows of the urgent end holds for a list that is added to it or updates it. */
static void ask_about_priorities(const FpProposal *proposal) {
  const FpGrid *grid = proposal->grid;
  const FpColumn *column = fp_grid_find_role(grid, FP_ROLE_PRIORITY);
  if (!column || !has_different_numbers(grid, column))
    return;

  FpUrgentEnd known = proposal->keeps_jobs ? proposal->base->lists.urgent_end : FP_URGENT_UNKNOWN;
  FpDoubt *doubt = fp_doubt(grid->context.messages, _("Which end of “%s” is urgent?"), column->key);
  fp_doubt_offer_switch(doubt, grid->mapping, FP_SWITCH_PRIORITY, known != FP_URGENT_LOW,
                        _("The highest number"), _("The lowest number"));
  if (known != FP_URGENT_UNKNOWN || column->origin == FP_ORIGIN_SAVED_MAPPING)
    doubt->state = FP_DOUBT_ANSWERED;
}

void fp_ask_about_rivals(const FpProposal *proposal) {
  const FpGrid *grid = proposal->grid;
  if (!fp_grid_is_settled(grid, FP_ROLE_NAME) && doubts_the_names(grid))
    fp_ask_which_column(grid, FP_ROLE_NAME);
  if (!fp_grid_is_settled(grid, FP_ROLE_MACHINE) && doubts_the_machines(proposal))
    fp_ask_which_column(grid, FP_ROLE_MACHINE);
  if (!fp_grid_is_settled(grid, FP_ROLE_STEP) && doubts_the_steps(grid))
    fp_ask_which_column(grid, FP_ROLE_STEP);
  if (!fp_grid_is_settled(grid, FP_ROLE_QUANTITY) && needs_quantities(grid) &&
      has_rival(grid, FP_ROLE_QUANTITY, counts_other_pieces))
    fp_ask_which_column(grid, FP_ROLE_QUANTITY);
  if (!fp_grid_is_settled(grid, FP_ROLE_DUE) && doubts_the_due_dates(grid))
    fp_ask_which_column(grid, FP_ROLE_DUE);

  if (grid->mapping->kind == FP_IMPORT_JOBS)
    ask_about_percentages(grid);
  ask_about_priorities(proposal);
}
