/* Decides whether jobs are rows, columns, or spread over a row for each operation. */
#include "fp-steps.h"

#define SAMPLED_LABELS 50

/* Positive if @label looks like a stage's name, negative if like a job's. */
static int stage_likeness(const char *label) {
  if (fp_is_numbered(label, FP_WORD_STAGE))
    return 1;
  if (fp_is_numbered(label, FP_WORD_NAME))
    return -1;
  g_autofree char *stem = g_strdup(label);
  return fp_words_is(g_strdelimit(stem, "0123456789", ' '), FP_WORD_PROCESS);
}

static gboolean jobs_are_columns(const FpGrid *grid) {
  const FpColumn *labels = fp_grid_column(grid, 0);
  int rows = MIN(fp_grid_n_rows(grid), SAMPLED_LABELS),
      columns = MIN(fp_grid_n_columns(grid) - 1, SAMPLED_LABELS);
  if (rows == 0 || columns == 0)
    return FALSE;
  double down = 0, across = 0;
  for (int row = 0; row < rows; row++)
    down += (double)stage_likeness(fp_grid_cell(grid, row, labels)) / rows;
  for (int i = 1; i <= columns; i++)
    across += (double)stage_likeness(fp_grid_column(grid, i)->title) / columns;
  if (labels->word == FP_WORD_MACHINE || labels->word == FP_WORD_STAGE ||
      (labels->word == FP_WORD_STEP && !fp_column_is_numeric(labels)))
    return down - across > -0.5;
  if (fp_grid_n_columns(grid) > FP_MAX_STAGES + 20 && fp_grid_n_rows(grid) <= FP_MAX_STAGES &&
      grid->has_header && labels->word != FP_WORD_NAME && across < 0.5)
    return TRUE;
  return down - across >= 0.5;
}

/* Whether two neighbouring rows have the same step at the same stage, on different machines. */
static gboolean offers_machines(const FpGrid *grid, const FpColumn *stages,
                                const FpColumn *machines) {
  const FpColumn *steps = fp_grid_find_word(grid, FP_WORD_STEP), *first = fp_grid_column(grid, 0);
  const FpColumn *alike[] = {first, steps, stages};
  for (int row = 1; steps && row < fp_grid_n_judged(grid); row++) {
    gboolean offered =
        !g_str_equal(fp_grid_cell(grid, row, machines), fp_grid_cell(grid, row - 1, machines));
    for (gsize i = 0; offered && i < G_N_ELEMENTS(alike); i++)
      offered =
          g_str_equal(fp_grid_cell(grid, row, alike[i]), fp_grid_cell(grid, row - 1, alike[i]));
    if (offered)
      return TRUE;
  }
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

/* Under an unknown heading: a few words that repeat, and that change within a job. */
static FpColumn *find_repeating_words(const FpGrid *grid) {
  for (int i = 1; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->word == FP_WORD_NONE && column->n_filled > 0 &&
        column->n_numbers + column->n_dates == 0 && fp_column_repeats(grid, column) &&
        !fp_column_depends_on(grid, column, fp_grid_column(grid, 0)))
      return column;
  }
  return NULL;
}

static FpColumn *stage_name_column(const FpGrid *grid) {
  FpColumn *column = fp_grid_find_word(grid, FP_WORD_STAGE), *machine = machine_column(grid);
  if (!column ||
      (machine && (fp_column_is_numeric(column) || offers_machines(grid, column, machine))))
    column = machine;
  /* A work centre, and then its machine. */
  for (int i = 0; column && i < fp_grid_n_columns(grid); i++) {
    FpColumn *other = fp_grid_column(grid, i);
    if (other > column && other->word == FP_WORD_MACHINE && offers_machines(grid, column, other))
      column = other;
  }

  for (int i = 0; !column && i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->word == FP_WORD_STEP &&
        !fp_column_is_numeric(fp_grid_column(grid, i)))
      column = fp_grid_column(grid, i);
  if (column || !fp_grid_find_word(grid, FP_WORD_STEP))
    return column;
  column = find_repeating_words(grid);
  return column ? column : fp_grid_find_word(grid, FP_WORD_STEP);
}

/* Under unknown headings: two columns of repeating words, one of times, perhaps one of steps. */
static gboolean find_operations_by_values(FpGrid *grid) {
  FpColumn *texts[2] = {NULL}, *numbers[2] = {NULL};
  int n_texts = 0, n_numbers = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean numeric = fp_column_is_numeric(column);
    if (column->word != FP_WORD_NONE && column->word != FP_WORD_NAME &&
        column->word != FP_WORD_PRODUCT && column->word != FP_WORD_TIME)
      return FALSE;
    if ((numeric ? n_numbers : n_texts) == 2 || column->n_dates > 0)
      return FALSE;
    *(numeric ? &numbers[n_numbers++] : &texts[n_texts++]) = column;
  }
  if (n_texts < 2 || n_numbers == 0 || !fp_column_repeats(grid, texts[0]) ||
      !fp_column_repeats(grid, texts[1]) || fp_column_depends_on(grid, texts[1], texts[0]) ||
      (n_numbers == 2 && !fp_column_depends_on(grid, numbers[0], texts[1])))
    return FALSE;
  texts[0]->word = FP_WORD_NAME;
  texts[1]->word = FP_WORD_MACHINE;
  numbers[0]->word = FP_WORD_STEP;
  numbers[n_numbers - 1]->word = FP_WORD_TIME;
  return TRUE;
}

/* A single column with a unit, apart from the setups, holds the times of whatever machine a row
 * names. */
static gboolean has_one_column_of_times(const FpGrid *grid) {
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    gboolean may_be = column->word == FP_WORD_NONE || column->word == FP_WORD_TOTAL;
    count += may_be && column->unit && fp_column_is_numeric(column) &&
             !fp_words_contain(column->title, FP_WORD_ACTUAL);
    if (may_be && column->unit && fp_words_contain(column->title, FP_WORD_RUN))
      return TRUE;
    count += column->speed_unit != 0;
  }
  return count == 1;
}

static gboolean has_steps_beside(const FpGrid *grid, const FpColumn *machines) {
  const FpColumn *steps = fp_grid_find_word(grid, FP_WORD_STEP);
  return steps && steps != machines && !fp_column_is_numeric(machines);
}

static gboolean rows_are_operations(FpGrid *grid) {
  const FpColumn *stages = stage_name_column(grid);
  if (!stages)
    return find_operations_by_values(grid);
  const FpColumn *jobs = fp_grid_find_word(grid, FP_WORD_NAME);
  if (!jobs || !fp_words_is(jobs->title, FP_WORD_NAME))
    jobs =
        fp_grid_find_word(grid, FP_WORD_PRODUCT) ? fp_grid_find_word(grid, FP_WORD_PRODUCT) : jobs;
  gboolean first = stages == fp_grid_column(grid, 0);
  if (!jobs || (first && !fp_words_is(jobs->title, jobs->word)))
    jobs = first ? NULL : fp_grid_column(grid, 0);
  const FpColumn *stage_times = fp_grid_find_word(grid, FP_WORD_PROCESS);
  if (!jobs || (stage_times && (fp_column_is_numeric(stage_times) || stage_times->n_filled == 0)))
    return FALSE;
  return fp_grid_count_distinct(grid, jobs) < fp_grid_n_judged(grid) ||
         fp_grid_find_word(grid, FP_WORD_TIME) || has_one_column_of_times(grid) ||
         has_steps_beside(grid, stages);
}

static FpGrid *transpose(const FpImport *import, const FpGrid *grid) {
  FpGrid *turned = fp_grid_new(grid->table, import);
  const FpColumn *labels = fp_grid_column(grid, 0);
  turned->transposed = TRUE;
  turned->has_header = !fp_column_is_numeric(labels) || labels->word != FP_WORD_NONE ||
                       (grid->has_header && !*labels->heading);
  for (int i = turned->has_header; i < fp_grid_n_columns(grid); i++)
    if (!fp_grid_column(grid, i)->is_left_out)
      g_array_append_val(turned->rows, fp_grid_column(grid, i)->source);
  if (grid->has_header) {
    fp_grid_add_column(turned, grid->header_row, turned->has_header ? labels->heading : "");
    fp_grid_column(turned, 0)->word = FP_WORD_NAME;
  }
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    fp_grid_add_column(turned, g_array_index(grid->rows, int, row),
                       turned->has_header ? fp_grid_cell(grid, row, labels) : "");
    FpColumn *column = fp_grid_column(turned, fp_grid_n_columns(turned) - 1);
    if (!column->unit && column->word != FP_WORD_QUANTITY && column->word != FP_WORD_PRIORITY)
      column->unit = labels->unit;
  }
  fp_grid_count_values(turned);
  return turned;
}

/* An empty column says nothing about the layout, whatever its heading. A "Line" of words is a
 * machine. */
static void weigh_headings_by_cells(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean shapes_the_list = column->word == FP_WORD_MACHINE || column->word == FP_WORD_STAGE ||
                               column->word == FP_WORD_STEP || column->word == FP_WORD_PRODUCT;
    if (column->n_filled == 0 && shapes_the_list)
      column->word = FP_WORD_OTHER;

    gboolean has_words = column->n_filled > 0 && !fp_column_is_numeric(column);
    if (i > 0 && has_words && fp_words_is(column->title, FP_WORD_LINE) &&
        !fp_grid_find_word(grid, FP_WORD_MACHINE))
      column->word = FP_WORD_MACHINE;
  }
}

static gboolean is_machine_role(gpointer key, gpointer role, gpointer unused) {
  return GPOINTER_TO_INT(role) == FP_ROLE_MACHINE;
}

void fp_layout_decide(FpImport *import) {
  FpGrid *grid = import->grid;
  weigh_headings_by_cells(grid);
  import->layout = import->options->layout;
  if (import->layout == FP_LAYOUT_AUTO &&
      g_hash_table_find(import->options->roles, is_machine_role, NULL))
    import->layout = FP_LAYOUT_OPERATIONS;

  if (import->layout == FP_LAYOUT_AUTO) {
    import->layout = rows_are_operations(grid) ? FP_LAYOUT_OPERATIONS
                     : jobs_are_columns(grid)  ? FP_LAYOUT_COLUMNS
                                               : FP_LAYOUT_ROWS;
    if (import->layout == FP_LAYOUT_COLUMNS)
      fp_note(import, _("Each column was read as a job, and each row as a stage."));
    else if (import->layout == FP_LAYOUT_OPERATIONS)
      fp_note(import, _("Each row was read as one operation of a job."));
    else if (!grid->has_header)
      fp_note(import,
              _("There is no header. Each row was read as a job, and each column as a stage."));
  } else if (import->layout == FP_LAYOUT_OPERATIONS && !stage_name_column(grid)) {
    find_operations_by_values(grid);
  }
  if (import->layout == FP_LAYOUT_OPERATIONS && stage_name_column(grid))
    stage_name_column(grid)->role = FP_ROLE_MACHINE;
  if (import->layout == FP_LAYOUT_COLUMNS) {
    import->grid = transpose(import, grid);
    fp_grid_free(grid);
  }
  fp_drop_total_rows(import, import->grid);
}
