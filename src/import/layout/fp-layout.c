/* Decides whether jobs are rows, columns, or spread over a row for each operation. */
#include "fp-steps.h"

#include <math.h>

#define SAMPLED_LABELS 50

/* Positive if @label looks like a stage's name, negative if like a job's. */
static int stage_likeness(const char *label) {
  gsize length = strlen(label);
  while (length > 0 && (g_ascii_isdigit(label[length - 1]) || strchr(" _-#", label[length - 1])))
    length--;
  g_autofree char *stem = g_strndup(label, length);
  gboolean numbered = label[length] != '\0';
  if (numbered && (g_ascii_strcasecmp(stem, "m") == 0 || fp_words_is(stem, FP_WORD_MACHINE) ||
                   fp_words_is(stem, FP_WORD_STAGE)))
    return 1;
  if (numbered && (g_ascii_strcasecmp(stem, "j") == 0 || fp_words_is(stem, FP_WORD_NAME) ||
                   fp_words_is(stem, FP_WORD_PRODUCT)))
    return -1;
  return fp_words_is(stem, FP_WORD_PROCESS);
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
  for (int row = 1; steps && row < MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS); row++) {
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

static FpColumn *stage_name_column(const FpGrid *grid) {
  FpColumn *column = fp_grid_find_word(grid, FP_WORD_STAGE),
           *machine = fp_grid_find_word(grid, FP_WORD_MACHINE);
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
  return column ? column : fp_grid_find_word(grid, FP_WORD_STEP);
}

/* Whether equal cells of @by always go with equal cells of @column. */
static gboolean depends_on(const FpGrid *grid, const FpColumn *column, const FpColumn *by) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0; row < MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS); row++) {
    const char *key = fp_grid_cell(grid, row, by), *value = fp_grid_cell(grid, row, column),
               *before = g_hash_table_lookup(seen, key);
    if (before && !g_str_equal(before, value))
      return FALSE;
    g_hash_table_insert(seen, (gpointer)key, (gpointer)value);
  }
  return TRUE;
}

/* Under unknown headings: two columns of repeating words, one of times, perhaps one of steps. */
static gboolean find_operations_by_values(FpGrid *grid) {
  FpColumn *texts[2] = {NULL}, *numbers[2] = {NULL};
  int n_texts = 0, n_numbers = 0, rows = MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS);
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
  if (n_texts < 2 || n_numbers == 0 || 3 * fp_grid_count_distinct(grid, texts[0]) > 2 * rows ||
      3 * fp_grid_count_distinct(grid, texts[1]) > 2 * rows ||
      depends_on(grid, texts[1], texts[0]) ||
      (n_numbers == 2 && !depends_on(grid, numbers[0], texts[1])))
    return FALSE;
  texts[0]->word = FP_WORD_NAME;
  texts[1]->word = FP_WORD_MACHINE;
  numbers[0]->word = FP_WORD_STEP;
  numbers[n_numbers - 1]->word = FP_WORD_TIME;
  return TRUE;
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
  if (!jobs || fp_grid_find_word(grid, FP_WORD_PROCESS))
    return FALSE;
  return fp_grid_count_distinct(grid, jobs) < MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS) ||
         fp_grid_find_word(grid, FP_WORD_TIME);
}

static FpGrid *transpose(const FpGrid *grid) {
  FpGrid *turned = fp_grid_new(grid->table, grid->options);
  const FpColumn *labels = fp_grid_column(grid, 0);
  turned->transposed = TRUE;
  turned->has_header = !fp_column_is_numeric(labels) || labels->word != FP_WORD_NONE ||
                       (grid->has_header && !*labels->heading);
  for (int i = turned->has_header; i < fp_grid_n_columns(grid); i++)
    g_array_append_val(turned->rows, fp_grid_column(grid, i)->source);
  if (grid->has_header) {
    fp_grid_add_column(turned, grid->header_row, turned->has_header ? labels->heading : "");
    fp_grid_column(turned, 0)->word = FP_WORD_NAME;
  }
  for (int row = 0; row < MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS); row++) {
    fp_grid_add_column(turned, g_array_index(grid->rows, int, row),
                       turned->has_header ? fp_grid_cell(grid, row, labels) : "");
    FpColumn *column = fp_grid_column(turned, fp_grid_n_columns(turned) - 1);
    if (!column->unit && column->word != FP_WORD_QUANTITY && column->word != FP_WORD_PRIORITY)
      column->unit = labels->unit;
  }
  fp_grid_count_values(turned);
  return turned;
}

/* Whether the last row's numbers are each the sum of those above. */
static gboolean ends_with_sums(const FpGrid *grid) {
  int last = fp_grid_n_rows(grid) - 1, matching = 0, others = 0;
  for (int i = 0; last >= 3 && last < FP_JUDGED_ROWS && i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    double sum = 0, total, value;
    if (!fp_parse_span(fp_grid_cell(grid, last, column), FP_MINUTE, FP_DECIMAL_ANY, &total))
      continue;
    for (int row = 0; row < last; row++)
      sum += fp_parse_span(fp_grid_cell(grid, row, column), FP_MINUTE, FP_DECIMAL_ANY, &value)
                 ? value
                 : 0;
    *(total > 0 && fabs(sum - total) < 1e-6 * total ? &matching : &others) += 1;
  }
  return matching >= 2 && others == 0;
}

static gboolean is_total_row(const FpGrid *grid, int row) {
  for (int i = 0; i < MIN(fp_grid_n_columns(grid), 4); i++) {
    const char *cell = fp_grid_cell(grid, row, fp_grid_column(grid, i));
    if (!*cell || g_ascii_isdigit(*cell))
      continue;
    /* "Total cover" is a job among others, but "Total minutes" at the end is not. */
    return fp_words_is(cell, FP_WORD_TOTAL) ||
           (row == fp_grid_n_rows(grid) - 1 && fp_words_contain(cell, FP_WORD_TOTAL) &&
            (fp_words_contain(cell, FP_WORD_TIME) || g_ascii_strcasecmp(cell, "grand total") == 0));
  }
  return FALSE;
}

static void note_total(FpImport *import, const FpGrid *grid, int line) {
  g_autofree char *letters = fp_column_letters(line);
  if (grid->transposed)
    fp_note(import, _("Column %s holds totals and was left out."), letters);
  else
    fp_note(import, _("Row %d holds totals and was left out."), line + 1);
}

static void drop_total_rows(FpImport *import, FpGrid *grid) {
  int *rows = (int *)grid->rows->data, kept = 0, before = fp_grid_n_rows(grid);
  for (int row = 0; row < before; row++)
    if ((row < FP_JUDGED_ROWS || row == before - 1) && is_total_row(grid, row))
      note_total(import, grid, rows[row]);
    else
      rows[kept++] = rows[row];
  g_array_set_size(grid->rows, kept);
  if (kept == before && ends_with_sums(grid)) {
    note_total(import, grid, rows[--kept]);
    g_array_set_size(grid->rows, kept);
  }
  if (kept < before)
    fp_grid_count_values(grid);
}

void fp_layout_decide(FpImport *import) {
  FpGrid *grid = import->grid;
  import->layout = import->options->layout;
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
    import->grid = transpose(grid);
    fp_grid_free(grid);
  }
  drop_total_rows(import, import->grid);
}
