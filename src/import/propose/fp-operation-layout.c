#include "fp-operation-layout.h"

#include "fp-propose-steps.h"

/* A table with more columns is not searched by its values. */
#define MOST_COLUMNS_COMPARED 60

/* By the headings. */

static gboolean repeats_cell_above(const FpGrid *grid, int row, const FpColumn *column) {
  return g_str_equal(fp_grid_cell(grid, row, column), fp_grid_cell(grid, row - 1, column));
}

/* Whether two neighbouring rows have the same step at the same stage, on different machines. */
static gboolean offers_machines(const FpGrid *grid, const FpColumn *stages,
                                const FpColumn *machines) {
  const FpColumn *steps = fp_grid_find_word(grid, FP_WORD_STEP), *jobs = fp_grid_column(grid, 0);
  if (!steps)
    return FALSE;

  for (int row = 1; row < fp_grid_n_judged(grid); row++)
    if (!repeats_cell_above(grid, row, machines) && repeats_cell_above(grid, row, jobs) &&
        repeats_cell_above(grid, row, steps) && repeats_cell_above(grid, row, stages))
      return TRUE;
  return FALSE;
}

/* SAP heads the machine's time with "Machine", beside its work centre. */
static FpColumn *machine_column(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->word == FP_WORD_MACHINE &&
        !fp_column_is_numeric(fp_grid_column(grid, i)))
      return fp_grid_column(grid, i);
  return fp_grid_find_word(grid, FP_WORD_MACHINE);
}

/* The column that would name the job of each operation; or NULL. Where the @places come first,
 * they may as well label a table with a column a job, so only a plain heading will do. */
static const FpColumn *find_jobs(const FpGrid *grid, const FpColumn *places) {
  const FpColumn *jobs = fp_grid_find_word(grid, FP_WORD_NAME),
                 *parts = fp_grid_find_word(grid, FP_WORD_PRODUCT);
  if (parts && (!jobs || !fp_words_is(jobs->title, FP_WORD_NAME)))
    jobs = parts;

  if (places == fp_grid_column(grid, 0))
    return jobs && fp_words_is(jobs->title, jobs->word) ? jobs : NULL;
  return jobs ? jobs : fp_grid_column(grid, 0);
}

/* Under an unknown heading: a few words that repeat, and that change within a job. */
static FpColumn *find_repeating_words(const FpGrid *grid, const FpColumn *jobs) {
  for (int i = 0; jobs && i < MIN(fp_grid_n_columns(grid), MOST_COLUMNS_COMPARED); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->word == FP_WORD_NONE && column->n_filled > 0 && !fp_column_is_mapped(column) &&
        column->n_numbers + column->n_dates == 0 &&
        !fp_words_contain(column->title, FP_WORD_MATERIAL) && fp_column_repeats(grid, column) &&
        !fp_column_is_constant_within(grid, column, jobs))
      return column;
  }
  return NULL;
}

/* A column that is headed by a word for a stage or a machine; or NULL. */
static FpColumn *find_headed_places(const FpGrid *grid) {
  FpColumn *column = fp_grid_find_word(grid, FP_WORD_STAGE), *machines = machine_column(grid);
  if (!column ||
      (machines && (fp_column_is_numeric(column) || offers_machines(grid, column, machines))))
    column = machines;
  if (!column)
    return NULL;

  /* A work centre, and then its machine. */
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *other = fp_grid_column(grid, i);
    if (other > column && other->word == FP_WORD_MACHINE && offers_machines(grid, column, other))
      column = other;
  }
  return column;
}

/* The column that would say where each operation is done; or NULL. The name of a step may stand for
 * its machine, but a label such as "OP2" only if there is nothing else. */
static FpColumn *find_places(const FpGrid *grid) {
  FpColumn *headed = find_headed_places(grid), *steps = fp_grid_find_word(grid, FP_WORD_STEP);
  if (headed || !steps)
    return headed;

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_names_steps(column) && !fp_column_has_numbered_labels(grid, column))
      return column;
  }
  FpColumn *words = find_repeating_words(grid, find_jobs(grid, NULL));
  return words ? words : steps;
}

/* By the values. */

/* The columns of a list of operations whose headings say nothing. */
typedef struct {
  FpColumn *jobs, *machines; /* words */
  FpColumn *steps, *times;   /* numbers; there may be no steps */
} BareColumns;

/* FALSE if @column has no place among them. */
static gboolean add_bare_column(BareColumns *bare, FpColumn *column) {
  gboolean says_little = column->word == FP_WORD_NONE || column->word == FP_WORD_TIME ||
                         fp_word_is_job_or_part(column->word);
  if (!says_little || column->n_dates > 0)
    return FALSE;

  if (fp_column_is_numeric(column)) {
    if (bare->steps)
      return FALSE;
    bare->steps = bare->times;
    bare->times = column;
  } else if (!bare->jobs) {
    bare->jobs = column;
  } else if (!bare->machines) {
    bare->machines = column;
  } else {
    return FALSE;
  }
  return TRUE;
}

/* For a table that has nothing else. */
static gboolean head_bare_columns(FpGrid *grid) {
  BareColumns bare = {0};
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (!add_bare_column(&bare, fp_grid_column(grid, i)))
      return FALSE;
  if (!bare.jobs || !bare.machines || !bare.times)
    return FALSE;

  gboolean jobs_visit_machines = fp_column_repeats(grid, bare.jobs) &&
                                 fp_column_repeats(grid, bare.machines) &&
                                 !fp_column_depends_on(grid, bare.machines, bare.jobs);
  if (!jobs_visit_machines ||
      (bare.steps && !fp_column_depends_on(grid, bare.steps, bare.machines)))
    return FALSE;

  bare.jobs->word = FP_WORD_NAME;
  bare.machines->word = FP_WORD_MACHINE;
  bare.times->word = FP_WORD_TIME;
  if (bare.steps)
    bare.steps->word = FP_WORD_STEP;
  return TRUE;
}

static gboolean may_be_steps(const FpColumn *column) {
  return (column->word == FP_WORD_NONE || column->word == FP_WORD_SERIAL) && !column->unit.length &&
         fp_column_is_numeric(column);
}

static gboolean has_steps_within(const FpGrid *grid, const FpColumn *jobs) {
  for (int i = 0; i < MIN(fp_grid_n_columns(grid), MOST_COLUMNS_COMPARED); i++)
    if (may_be_steps(fp_grid_column(grid, i)) &&
        fp_column_numbers_steps(grid, fp_grid_column(grid, i), jobs))
      return TRUE;
  return FALSE;
}

static int count_time_headings(const FpGrid *grid) {
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    count += fp_column_is_headed_as_times(fp_grid_column(grid, i));
  return count;
}

/* For any other: a job's rows stand together and have different machines. Numbers count its steps,
 * or else one column is headed as the time. */
static gboolean head_machines_by_values(FpGrid *grid) {
  for (int i = 0; i < MIN(fp_grid_n_columns(grid), MOST_COLUMNS_COMPARED); i++) {
    const FpColumn *jobs = fp_grid_column(grid, i);
    gboolean may_be_jobs = jobs->word == FP_WORD_NONE || jobs->word == FP_WORD_SERIAL ||
                           fp_word_is_job_or_part(jobs->word);
    if (!may_be_jobs || jobs->n_dates > 0 || !fp_column_is_in_runs(grid, jobs))
      continue;

    FpColumn *machines = find_repeating_words(grid, jobs);
    if (machines && (has_steps_within(grid, jobs) || count_time_headings(grid) == 1)) {
      machines->word = FP_WORD_MACHINE;
      machines->is_guessed = TRUE;
      return TRUE;
    }
  }
  return FALSE;
}

/* The decision. */

/* A single column with a unit, apart from the setups, holds the times of whatever machine a row
 * names. */
static gboolean has_one_column_of_times(const FpGrid *grid) {
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    gboolean may_be =
        column->unit.length && (column->word == FP_WORD_NONE || column->word == FP_WORD_TOTAL);
    if (may_be && fp_words_contain(column->title, FP_WORD_RUN))
      return TRUE;

    count +=
        may_be && fp_column_is_numeric(column) && !fp_words_contain(column->title, FP_WORD_ACTUAL);
    count += column->speed_unit != 0;
  }
  return count == 1;
}

static gboolean has_steps_beside(const FpGrid *grid, const FpColumn *machines) {
  const FpColumn *steps = fp_grid_find_word(grid, FP_WORD_STEP);
  return steps && steps != machines && !fp_column_is_numeric(machines);
}

static gboolean has_column_of_a_stage(const FpGrid *grid) {
  const FpColumn *column = fp_grid_find_word(grid, FP_WORD_PROCESS);
  /* "Assembly Seq" numbers the assemblies of a job. */
  return column && (fp_column_is_numeric(column) || column->n_filled == 0) &&
         (column->unit.length || !fp_words_include(column->title, FP_WORD_STEP) ||
          !fp_grid_find_word(grid, FP_WORD_MACHINE));
}

gboolean fp_rows_are_operations(FpGrid *grid) {
  if (has_column_of_a_stage(grid))
    return FALSE;
  const FpColumn *places = find_places(grid);
  if (!places)
    return head_bare_columns(grid) || head_machines_by_values(grid);

  const FpColumn *jobs = find_jobs(grid, places);
  return jobs && (!fp_column_is_unique(grid, jobs) || fp_grid_find_word(grid, FP_WORD_TIME) ||
                  has_one_column_of_times(grid) || has_steps_beside(grid, places));
}

void fp_choose_machine_column(FpGrid *grid) {
  if (!fp_grid_lacks(grid, FP_ROLE_MACHINE))
    return;
  if (!find_places(grid) && !head_bare_columns(grid))
    head_machines_by_values(grid);

  FpColumn *places = find_places(grid);
  if (!places || !fp_column_is_open(places))
    return;
  places->role = FP_ROLE_MACHINE;
  places->is_guessed |= !fp_word_is_place(places->word);
}
