#include "fp-value-roles.h"

#include "fp-propose-steps.h"
#include "fp-stages.h"

/* A table with more columns is not searched by its values. */
#define MOST_COLUMNS_COMPARED 60
#define MOST_STATUSES 8
/* Numbers that never get larger than this count the lines of an order, and not its pieces. */
#define MOST_LINES 4

gboolean fp_column_is_unknown(const FpColumn *column) {
  return column->n_filled > 0 && (column->word == FP_WORD_NONE || column->is_guessed) &&
         !fp_column_is_wholly_known(column);
}

gboolean fp_grid_is_in_unknown_language(const FpGrid *grid) {
  int n_unknown = 0, n_filled = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    n_unknown += fp_column_is_unknown(fp_grid_column(grid, i));
    n_filled += fp_grid_column(grid, i)->n_filled > 0;
  }
  return grid->has_header && 2 * n_unknown > n_filled;
}

/* What each role's values are like. */

static const FpColumn *find_jobs(const FpGrid *grid) {
  const FpColumn *jobs = fp_grid_find_role(grid, FP_ROLE_NAME);
  return jobs ? jobs : fp_grid_find_word(grid, FP_WORD_NAME);
}

static gboolean has_words(const FpColumn *column) {
  return !fp_column_is_numeric(column) && !fp_column_has_dates(column);
}

static gboolean changes_within_jobs(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *jobs = find_jobs(grid);
  return jobs && !fp_column_is_constant_within(grid, column, jobs);
}

/* Whether a job's row often has the same cell as the one before it. Its statuses do, because most
 * steps are done or open, and its machines do not. */
static gboolean lasts_over_steps(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *jobs = find_jobs(grid);
  int n_pairs = 0, n_same = 0;
  for (int row = 1; jobs && row < fp_grid_n_judged(grid); row++) {
    const char *job = fp_grid_cell(grid, row, jobs);
    if (*job && !g_str_equal(job, fp_grid_cell(grid, row - 1, jobs)))
      continue;
    n_pairs++;
    n_same += g_str_equal(fp_grid_cell(grid, row, column), fp_grid_cell(grid, row - 1, column));
  }
  return 3 * n_same > n_pairs;
}

static gboolean has_machines(const FpGrid *grid, const FpColumn *column) {
  return has_words(column) && column->n_filled == fp_grid_n_judged(grid) &&
         fp_column_repeats(grid, column) && changes_within_jobs(grid, column) &&
         !lasts_over_steps(grid, column);
}

static gboolean has_statuses(const FpGrid *grid, const FpColumn *column) {
  gboolean suits_the_layout = !fp_grid_is_by_operation(grid) ||
                              (changes_within_jobs(grid, column) && lasts_over_steps(grid, column));
  return has_words(column) && column->n_filled == fp_grid_n_judged(grid) &&
         fp_column_repeats(grid, column) && fp_grid_count_distinct(grid, column) <= MOST_STATUSES &&
         suits_the_layout;
}

static gboolean has_whole_numbers(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (*fp_grid_cell(grid, row, column) &&
        !fp_cell_has_only(fp_grid_cell(grid, row, column), "0123456789"))
      return FALSE;
  return column->n_filled > 0 && !column->unit.length;
}

/* Amounts are of different lengths, or short. Round numbers of one length may be codes too. */
static gboolean has_amounts(const FpGrid *grid, const FpColumn *column) {
  gsize length = strlen(fp_grid_cell(grid, 0, column));
  gboolean may_be_codes = length >= FP_SHORTEST_CODE && has_whole_numbers(grid, column);
  for (int row = 1; may_be_codes && row < fp_grid_n_judged(grid); row++)
    may_be_codes = strlen(fp_grid_cell(grid, row, column)) == length;
  return fp_column_is_numeric(column) && !may_be_codes && !fp_column_has_codes(grid, column);
}

static gboolean has_quantities(const FpGrid *grid, const FpColumn *column) {
  return has_amounts(grid, column) && has_whole_numbers(grid, column) &&
         !changes_within_jobs(grid, column) && !fp_column_counts_up(grid, column) &&
         fp_column_typical_span(grid, column) > (double)(MOST_LINES * FP_MINUTE);
}

/* They never exceed the quantity, and reach it where a step is done. */
static gboolean has_completed_pieces(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *quantities = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  if (!quantities || !has_whole_numbers(grid, column))
    return FALSE;

  int n_done = 0, n_not_begun = 0;
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    double made = fp_grid_span(grid, row, column), ordered = fp_grid_span(grid, row, quantities);
    if (made > ordered && ordered > 0)
      return FALSE;
    n_done += made > 0 && made == ordered;
    n_not_begun += made == 0;
  }
  return n_done > 0 && n_not_begun > 0;
}

/* A cost centre or an hourly rate is the same wherever the machine is. */
static gboolean has_times(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *machines = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  if (!has_amounts(grid, column))
    return FALSE;
  return !machines ||
         (changes_within_jobs(grid, column) && !fp_column_depends_on(grid, column, machines));
}

gboolean fp_column_has_values_of(const FpGrid *grid, const FpColumn *column, FpRole role) {
  if (fp_grid_n_rows(grid) > 1 && fp_grid_count_distinct(grid, column) == 1)
    return FALSE;

  switch (role) {
  case FP_ROLE_NAME:
  case FP_ROLE_PART:
    return (has_words(column) || fp_column_has_codes(grid, column)) &&
           (fp_column_is_in_runs(grid, column) || fp_column_is_unique(grid, column));
  case FP_ROLE_MACHINE:
    return has_machines(grid, column);
  case FP_ROLE_STATUS:
    return has_statuses(grid, column);
  case FP_ROLE_STEP:
    return find_jobs(grid) && fp_column_numbers_steps(grid, column, find_jobs(grid));
  case FP_ROLE_DUE:
    return fp_column_has_dates(column) && !changes_within_jobs(grid, column);
  case FP_ROLE_STARTED:
  case FP_ROLE_FINISHED:
    return fp_column_has_dates(column);
  case FP_ROLE_QUANTITY:
    return has_quantities(grid, column);
  case FP_ROLE_COMPLETED:
    return grid->mapping->kind == FP_IMPORT_PROGRESS ? has_whole_numbers(grid, column)
                                                     : has_completed_pieces(grid, column);
  default:
    return has_times(grid, column);
  }
}

/* Jobs, steps and machines. */

static int n_compared(const FpGrid *grid) {
  return MIN(fp_grid_n_columns(grid), MOST_COLUMNS_COMPARED);
}

static gboolean is_unheaded(const FpColumn *column) {
  return column->n_filled > 0 && !column->unit.length &&
         (column->word == FP_WORD_NONE || column->word == FP_WORD_SERIAL);
}

static void head(FpColumn *column, FpWord word) {
  column->word = word;
  column->is_guessed = TRUE;
}

static FpColumn *find_steps_within(const FpGrid *grid, const FpColumn *jobs) {
  for (int i = 0; i < n_compared(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (is_unheaded(column) && fp_column_is_numeric(column) &&
        fp_column_numbers_steps(grid, column, jobs))
      return column;
  }
  return NULL;
}

/* The first column within whose runs another counts steps. Words go before numbers, which may be
 * those of the sales orders. */
static FpColumn *find_jobs_with_steps(const FpGrid *grid) {
  FpColumn *found = NULL;
  for (int i = 0; i < n_compared(grid) && !(found && has_words(found)); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean is_better = !found || has_words(column);
    if (is_better && is_unheaded(column) && column->n_dates == 0 &&
        fp_column_is_in_runs(grid, column) && find_steps_within(grid, column))
      found = column;
  }
  return found;
}

/* The name of a step stands before its machine in most lists, and there are fewer of them. */
static FpColumn *find_machines(const FpGrid *grid) {
  FpColumn *found = NULL;
  for (int i = 0; i < n_compared(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (is_unheaded(column) && has_machines(grid, column) &&
        (!found || fp_grid_count_distinct(grid, column) >= fp_grid_count_distinct(grid, found)))
      found = column;
  }
  return found;
}

gboolean fp_head_operations_by_values(FpGrid *grid) {
  if (!fp_grid_is_in_unknown_language(grid) || fp_grid_find_word(grid, FP_WORD_NAME) ||
      fp_grid_find_word(grid, FP_WORD_STEP) || fp_grid_find_word(grid, FP_WORD_MACHINE))
    return FALSE;
  FpColumn *jobs = find_jobs_with_steps(grid);
  if (!jobs)
    return FALSE;

  FpColumn *steps = find_steps_within(grid, jobs);
  FpWord former = jobs->word;
  jobs->word = FP_WORD_NAME;
  gboolean are_said = fp_mapping_has_role(grid->mapping, FP_ROLE_MACHINE);
  FpColumn *machines = are_said ? NULL : find_machines(grid);
  if (!machines && !are_said) {
    jobs->word = former;
    return FALSE;
  }
  head(jobs, FP_WORD_NAME);
  head(steps, FP_WORD_STEP);
  if (machines)
    head(machines, FP_WORD_MACHINE);
  return TRUE;
}

/* The other roles. */

static gboolean may_get(const FpGrid *grid, const FpColumn *column, FpRole role) {
  return fp_column_is_spare(column) && fp_column_is_unknown(column) &&
         fp_column_has_values_of(grid, column, role);
}

static void guess(FpColumn *column, FpRole role) {
  column->role = role;
  column->is_guessed = TRUE;
}

static void propose_first(FpGrid *grid, FpRole role) {
  for (int i = 0; i < n_compared(grid) && fp_grid_lacks(grid, role); i++)
    if (may_get(grid, fp_grid_column(grid, i), role))
      guess(fp_grid_column(grid, i), role);
}

/* The day of the first row, whichever way round it is written; 0 if it has none. */
static FpTime first_day(const FpGrid *grid, const FpColumn *column) {
  FpMoment moment;
  const char *cell = fp_grid_cell(grid, 0, column);
  gboolean is_date = fp_parse_date(cell, FP_DATES_DAY_FIRST, &moment) ||
                     fp_parse_date(cell, FP_DATES_MONTH_FIRST, &moment);
  return is_date ? moment.value : 0;
}

/* An order is entered and released before it is due. */
static void propose_latest_dates(FpGrid *grid) {
  FpColumn *latest = NULL;
  for (int i = 0; i < n_compared(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (may_get(grid, column, FP_ROLE_DUE) &&
        (!latest || first_day(grid, column) > first_day(grid, latest)))
      latest = column;
  }
  if (latest && fp_grid_lacks(grid, FP_ROLE_DUE))
    guess(latest, FP_ROLE_DUE);
}

void fp_propose_facts_by_values(FpGrid *grid) {
  gboolean by_operation = fp_grid_is_by_operation(grid);
  if (grid->mapping->kind != FP_IMPORT_JOBS || !fp_grid_is_in_unknown_language(grid) ||
      (!by_operation && !fp_grid_find_role(grid, FP_ROLE_PART)))
    return;

  propose_first(grid, FP_ROLE_QUANTITY);
  propose_latest_dates(grid);
  if (by_operation) {
    propose_first(grid, FP_ROLE_COMPLETED);
    propose_first(grid, FP_ROLE_STATUS);
  }
}

/* Bookings. */

static gboolean names_places(const FpGrid *grid, const FpColumn *column, const FpPlan *plan) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (fp_plan_find_place(plan, fp_grid_cell(grid, row, column)).stage < 0)
      return FALSE;
  return has_words(column);
}

/* Only the first rows are looked up, which rules out chance well enough. */
static gboolean names_steps(const FpGrid *grid, const FpColumn *column, const FpPlan *plan) {
  const FpColumn *jobs = fp_grid_find_role(grid, FP_ROLE_NAME);
  for (int row = 0; jobs && row < MIN(fp_grid_n_rows(grid), FP_SPARE_ROWS); row++) {
    int job = fp_plan_find_job(plan, fp_grid_cell(grid, row, jobs));
    double number;
    if (job < 0 || !fp_parse_number(fp_grid_cell(grid, row, column), FP_DECIMAL_ANY, &number) ||
        fp_route_find_number(fp_plan_job(plan, job)->route, number) < 0)
      return FALSE;
  }
  return jobs != NULL;
}

void fp_find_places_of_bookings(FpGrid *grid, const FpPlan *plan) {
  for (int i = 0; i < n_compared(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column) || !fp_column_is_unknown(column))
      continue;
    if (fp_grid_lacks(grid, FP_ROLE_MACHINE) && names_places(grid, column, plan))
      column->role = FP_ROLE_MACHINE;
    else if (fp_grid_lacks(grid, FP_ROLE_STEP) && names_steps(grid, column, plan))
      guess(column, FP_ROLE_STEP);
  }
}
