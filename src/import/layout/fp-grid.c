/* Finds the list within a sheet: past titles, beside other tables, with or without a header. */
#include "fp-steps.h"

#define SAMPLE_ROWS 300
#define MAX_TITLE_ROWS 40

/* The first rows of a table that have anything in them, with each cell's kind. */
typedef struct {
  const FpTable *table;
  int n_rows, n_columns;
  int rows[SAMPLE_ROWS];
  guint8 *kinds;
  int *n_values, *n_texts; /* by column */
  int first, end;          /* the columns of the list */
} Sample;

FpGrid *fp_grid_new(const FpTable *table, const FpImport *import) {
  FpGrid *grid = g_new(FpGrid, 1);
  *grid = (FpGrid){.table = table,
                   .options = import->options,
                   .today = import->today,
                   .day_length = import->day_length,
                   .units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                   .rows = g_array_new(FALSE, FALSE, sizeof(int)),
                   .columns = g_array_new(FALSE, TRUE, sizeof(FpColumn))};
  g_array_set_clear_func(grid->columns, (GDestroyNotify)fp_column_clear);
  return grid;
}

void fp_grid_free(FpGrid *grid) {
  g_array_unref(grid->rows);
  g_array_unref(grid->columns);
  g_hash_table_unref(grid->units);
  g_free(grid);
}

void fp_grid_add_column(FpGrid *grid, int source, const char *heading) {
  FpColumn column = {.source = source};
  fp_column_set_heading(&column, heading);
  g_array_append_val(grid->columns, column);
}

void fp_grid_locate(const FpGrid *grid, int row, const FpColumn *column, int *table_row,
                    int *table_column) {
  int line = g_array_index(grid->rows, int, row);
  *table_row = grid->transposed ? column->source : line;
  *table_column = grid->transposed ? line : column->source;
}

const char *fp_grid_cell(const FpGrid *grid, int row, const FpColumn *column) {
  int table_row, table_column;
  fp_grid_locate(grid, row, column, &table_row, &table_column);
  return fp_corrected_cell(grid->options, grid->table, table_row, table_column);
}

char *fp_grid_column_key(const FpGrid *grid, const FpColumn *column) {
  if (*column->heading)
    return g_strdup(column->heading);
  return grid->transposed ? g_strdup_printf("%d", column->source + 1)
                          : fp_column_letters(column->source);
}

void fp_grid_count_values(FpGrid *grid) {
  /* Far more cells than a plan can have are refused later, and need not all be looked at. */
  int rows =
      MIN(fp_grid_n_rows(grid), MIN(FP_JUDGED_ROWS, 3000000 / MAX(fp_grid_n_columns(grid), 1)));
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    column->n_filled = column->n_numbers = column->n_dates = column->n_measures = 0;
    for (int row = 0; row < rows; row++) {
      const char *cell = fp_grid_cell(grid, row, column);
      FpValueKind kind = fp_value_kind(cell);
      column->n_measures += fp_cell_kind(cell) == FP_CELL_MEASURE;
      column->n_filled += kind != FP_VALUE_EMPTY;
      column->n_numbers += kind == FP_VALUE_NUMBER;
      column->n_dates += kind == FP_VALUE_DATE;
    }
  }
}

void fp_grid_drop_rows(FpGrid *grid, const gboolean *dropped) {
  int *rows = (int *)grid->rows->data, n_kept = 0, before = fp_grid_n_rows(grid);
  for (int row = 0; row < before; row++)
    if (!dropped[row])
      rows[n_kept++] = rows[row];
  g_array_set_size(grid->rows, n_kept);
  if (n_kept < before)
    fp_grid_count_values(grid);
}

/* A row of nothing but dashes is a ruled line, and counts as empty. */
static int count_filled(const FpTable *table, int row, int first, int end) {
  int count = 0;
  gboolean ruled = TRUE;
  for (int column = first; column < MIN(end, fp_table_row_length(table, row)); column++) {
    const char *cell = fp_table_cell(table, row, column);
    count += *cell != '\0';
    ruled = ruled && !cell[strspn(cell, "-=_ ")];
  }
  return ruled ? 0 : count;
}

static FpValueKind kind_at(const Sample *sample, int index, int column) {
  return sample->kinds[(gsize)index * sample->n_columns + column];
}

static gboolean is_value(FpValueKind kind) {
  return kind == FP_VALUE_NUMBER || kind == FP_VALUE_DATE;
}

static void take_sample(Sample *sample, const FpTable *table) {
  int n = table->n_columns;
  *sample = (Sample){.table = table,
                     .n_columns = n,
                     .end = n,
                     .kinds = g_new0(guint8, (gsize)SAMPLE_ROWS * n + 1),
                     .n_values = g_new0(int, n + 1),
                     .n_texts = g_new0(int, n + 1)};
  for (int row = 0; row < fp_table_n_rows(table) && sample->n_rows < SAMPLE_ROWS; row++) {
    int filled = count_filled(table, row, 0, n);
    /* A lone cell is a title or a remark, and must not bridge the gap between two tables. */
    for (int column = 0; filled > 0 && column < MIN(n, fp_table_row_length(table, row)); column++) {
      FpValueKind kind = fp_value_kind(fp_table_cell(table, row, column));
      sample->kinds[(gsize)sample->n_rows * n + column] = kind;
      sample->n_values[column] += is_value(kind);
      sample->n_texts[column] += kind == FP_VALUE_TEXT && filled > 1;
    }
    if (filled > 0)
      sample->rows[sample->n_rows++] = row;
  }
}

static gboolean is_blank_column(const Sample *sample, int column) {
  return sample->n_values[column] + sample->n_texts[column] == 0;
}

/* Whether a column has a heading with which the block before it began. */
static gboolean repeats_heading(const Sample *sample, int column, int first) {
  for (int index = 0; index < MIN(sample->n_rows, MAX_TITLE_ROWS); index++)
    if (kind_at(sample, index, column) == FP_VALUE_TEXT &&
        g_str_equal(fp_table_cell(sample->table, sample->rows[index], column),
                    fp_table_cell(sample->table, sample->rows[index], first)))
      return TRUE;
  return FALSE;
}

/* After a gap, columns go on with the same list unless they bring their own labels, or the part
 * before has times already and this part has other rows. */
static gboolean starts_other_table(const Sample *sample, int column, int values_before,
                                   int height_before) {
  int height = sample->n_values[column] + sample->n_texts[column];
  gboolean labels = sample->n_texts[column] > sample->n_values[column];
  if (values_before == 0)
    return 2 * height_before < height;
  return labels || 4 * ABS(height - height_before) > height_before;
}

/* Narrows the sample to the block of columns with the most values. */
static void choose_block(FpImport *import, Sample *sample) {
  int first = -1, values = 0, height = 0, most = -1, n_blocks = 0;
  for (int column = 0; column < sample->n_columns; column++) {
    if (is_blank_column(sample, column))
      continue;
    if (first < 0 || (is_blank_column(sample, column - 1) &&
                      (starts_other_table(sample, column, values, height) ||
                       repeats_heading(sample, column, first)))) {
      first = column;
      values = height = 0;
      n_blocks++;
    }
    values += sample->n_values[column];
    height = MAX(height, sample->n_values[column] + sample->n_texts[column]);
    if (values > most || first == sample->first) {
      most = values;
      sample->first = first;
      sample->end = column + 1;
    }
  }
  if (n_blocks > 1) {
    g_autofree char *from = fp_column_letters(sample->first);
    g_autofree char *to = fp_column_letters(sample->end - 1);
    fp_note(import, _("Columns %s to %s were read; the cells beside them were left out."), from,
            to);
  }
}

/* What a row has in the list's columns. */
typedef struct {
  int filled, values;
  int labels; /* texts in columns that mostly hold values */
} RowFacts;

static RowFacts facts_of(const Sample *sample, int index) {
  RowFacts facts = {0};
  for (int column = sample->first; column < sample->end; column++) {
    FpValueKind kind = kind_at(sample, index, column);
    facts.filled += kind != FP_VALUE_EMPTY;
    facts.values += is_value(kind);
    facts.labels += kind == FP_VALUE_TEXT && sample->n_values[column] > 0 &&
                    2 * sample->n_values[column] >= sample->n_texts[column] - 1;
  }
  return facts;
}

/* "Job,1,2,3" or ",10,20,30": numbers as headings, after a known word or an empty corner. */
static gboolean is_numbered_header(const Sample *sample, int index) {
  const char *corner = fp_table_cell(sample->table, sample->rows[index], sample->first);
  gboolean labelled =
      index + 1 < sample->n_rows && kind_at(sample, index + 1, sample->first) != FP_VALUE_EMPTY;
  if (!*corner)
    return labelled && facts_of(sample, index).filled == sample->end - sample->first - 1;
  static const FpWord corners[] = {FP_WORD_NAME,  FP_WORD_PRODUCT, FP_WORD_MACHINE,
                                   FP_WORD_STAGE, FP_WORD_SERIAL,  FP_WORD_FROM};
  g_auto(GStrv) halves = g_strsplit_set(corner, "/\\", 2);
  for (gsize i = 0; i < G_N_ELEMENTS(corners); i++)
    if (fp_words_is(halves[0], corners[i]))
      return TRUE;
  return FALSE;
}

static gboolean is_unit_row(const Sample *sample, int index) {
  int units = 0;
  for (int column = sample->first; index < sample->n_rows && column < sample->end; column++) {
    const char *cell = fp_table_cell(sample->table, sample->rows[index], column);
    cell += strspn(cell, "([");
    units += fp_parse_unit_word(cell, (gssize)strcspn(cell, ")]/")) != 0 &&
             !(strlen(cell) == 1 && g_ascii_isupper(*cell));
  }
  return units > 0 && 2 * units >= facts_of(sample, index).filled &&
         facts_of(sample, index).values == 0;
}

/* A full row that says what the rows are: jobs, or stages. */
static gboolean names_the_rows(const Sample *sample, int index) {
  const char *first = fp_table_cell(sample->table, sample->rows[index], sample->first);
  gboolean named = fp_words_is(first, FP_WORD_STAGE) || fp_words_is(first, FP_WORD_MACHINE);
  for (int column = sample->first; column < MIN(sample->end, sample->first + 4); column++)
    named |= fp_words_is(fp_table_cell(sample->table, sample->rows[index], column), FP_WORD_NAME);
  return named && facts_of(sample, index).filled == sample->end - sample->first;
}

/* Sets @header to its index in the sample, or -1, and returns the index of the first data row. */
static int find_header(const Sample *sample, FpChoice choice, int *header) {
  int widest = 0, most_labels = 0, index = 0;
  for (int i = 0; i < sample->n_rows; i++)
    widest = MAX(widest, facts_of(sample, i).values);
  *header = -1;
  for (; index < MIN(sample->n_rows, MAX_TITLE_ROWS); index++) {
    RowFacts facts = facts_of(sample, index);
    gboolean numbered = facts.values >= widest - 1 && facts.values > 0 && *header < 0 &&
                        is_numbered_header(sample, index);
    /* A row with few values may be a title like "Week; 12", if a header still follows. */
    gboolean header_follows = FALSE;
    for (int later = index + 1; later < MIN(sample->n_rows, index + 6) && facts.values < widest;
         later++)
      header_follows |= facts_of(sample, later).labels > MAX(most_labels, widest / 2);
    if (numbered && !header_follows && choice != FP_CHOICE_NO)
      return (*header = index) + 1;
    if (facts.values > 0 && facts.values >= facts.labels && !header_follows &&
        (*header >= 0 || 2 * facts.filled > widest + 1 || facts.values == widest))
      break;
    /* Under a row that names the jobs' column, a row of words is a job with bad times. */
    if (*header >= 0 && facts.labels <= most_labels && names_the_rows(sample, *header) &&
        kind_at(sample, index, sample->first) == FP_VALUE_TEXT && !names_the_rows(sample, index) &&
        !is_unit_row(sample, index))
      break;
    if (facts.labels > 0 && facts.labels >= most_labels &&
        (facts.filled > 1 || sample->end - sample->first <= 2) &&
        !(*header >= 0 && is_unit_row(sample, index))) {
      most_labels = facts.labels;
      *header = index;
    }
  }
  if (widest == 0 || index == sample->n_rows) {
    *header = choice == FP_CHOICE_NO ? -1 : 0;
    return *header + 1;
  }
  if (choice == FP_CHOICE_YES && *header < 0)
    return (*header = index) + 1;
  if (choice == FP_CHOICE_NO && *header >= 0) {
    index = *header;
    *header = -1;
  }
  return *header >= 0 ? *header + 1 : index;
}

/* A unit in a title such as "Processing times (s)", which holds for stages without their own. */
static FpTime unit_of_titles(const Sample *sample, int n_titles) {
  FpTime unit = 0;
  for (int index = 0; index < n_titles; index++)
    for (int i = sample->first; i < MIN(sample->end, sample->first + 20); i++) {
      FpColumn title = {0};
      fp_column_set_heading(&title, fp_table_cell(sample->table, sample->rows[index], i));
      if (title.word == FP_WORD_TIME && title.unit)
        unit = title.unit;
      fp_column_clear(&title);
    }
  return unit;
}

/* Whether the header only says "Setup" and "Run" under the names of stages in the row above. */
static gboolean has_two_levels(const Sample *sample, int header) {
  int row = header > 0 ? sample->rows[header] : 0, n_setups = 0;
  if (header <= 0 || sample->rows[header - 1] != row - 1 || facts_of(sample, header - 1).filled < 2)
    return FALSE;
  for (int column = sample->first; column < sample->end; column++) {
    const char *heading = fp_table_cell(sample->table, row, column);
    n_setups += fp_words_classify(heading) == FP_WORD_CHANGEOVER &&
                !fp_words_contain(heading, FP_WORD_PROCESS);
  }
  return n_setups >= 2;
}

/* A new string: "Saw Setup", for a column of times. The name above may span several columns. */
static char *join_levels(const Sample *sample, int row, int column) {
  const char *own = fp_table_cell(sample->table, row, column);
  int spanning = column;
  while (spanning > sample->first && !*fp_table_cell(sample->table, row - 1, spanning))
    spanning--;

  const char *above = fp_table_cell(sample->table, row - 1, spanning);
  FpWord word = fp_words_classify(own);
  gboolean is_time = word == FP_WORD_CHANGEOVER || word == FP_WORD_TIME ||
                     fp_words_contain(own, FP_WORD_RUN) || fp_words_is(own, FP_WORD_RUN);
  return is_time && *above && !g_str_equal(above, own) ? g_strjoin(" ", above, own, NULL)
                                                       : g_strdup(own);
}

static void add_columns(FpImport *import, FpGrid *grid, const Sample *sample, int header,
                        gboolean units) {
  const FpTable *table = sample->table;
  int row = header >= 0 ? sample->rows[header] : -1;
  /* In aligned text the corner has no cell, so the headings stand one too far left. */
  int shift =
      header >= 0 && table->book->separator == ' ' && header + 1 < sample->n_rows &&
      fp_table_row_length(table, row) + 1 == fp_table_row_length(table, sample->rows[header + 1]) &&
      kind_at(sample, header + 1, 0) == FP_VALUE_TEXT;
  gboolean stacked =
      header > 0 && sample->rows[header - 1] == row - 1 && facts_of(sample, header - 1).filled > 1;
  FpTime common_unit = unit_of_titles(sample, MAX(header, 0));
  gboolean two_levels = has_two_levels(sample, header);
  for (int column = sample->first; column < sample->end; column++) {
    g_autofree char *of_both = two_levels ? join_levels(sample, row, column) : NULL;
    const char *heading = of_both ? of_both : fp_table_cell(table, row, column - shift);
    const char *unit = units ? fp_table_cell(table, sample->rows[header + 1], column) : "";
    if (!*heading && stacked)
      heading = fp_table_cell(table, row - 1, column);
    g_autofree char *joined = g_strdup_printf(!*unit                ? "%s%s"
                                              : strchr("([", *unit) ? "%s %s"
                                                                    : "%s (%s)",
                                              heading, unit);
    fp_grid_add_column(grid, column, joined);
    FpColumn *added = fp_grid_column(grid, fp_grid_n_columns(grid) - 1);
    if (!added->unit && added->word != FP_WORD_DUE && added->word != FP_WORD_RELEASE &&
        sample->n_values[column] > 0 &&
        (added->word == FP_WORD_NONE || added->word == FP_WORD_PROCESS))
      added->unit = common_unit;
  }
  if (common_unit)
    fp_note(import, _("The unit of the times was taken from the title."));
  grid->header_row = row;
  grid->header_length = header >= 0 ? fp_table_row_length(table, row) + shift : 0;
}

static gboolean rows_equal(const Sample *sample, int a, int b) {
  for (int column = sample->first; column < sample->end; column++)
    if (!g_str_equal(fp_table_cell(sample->table, a, column),
                     fp_table_cell(sample->table, b, column)))
      return FALSE;
  return TRUE;
}

/* After an empty row, a row of nothing but words above the columns of values heads another table.
 */
static gboolean heads_other_table(const Sample *sample, int row) {
  int labels = 0;
  for (int column = sample->first; column < sample->end; column++) {
    FpValueKind kind = fp_value_kind(fp_table_cell(sample->table, row, column));
    if (is_value(kind))
      return FALSE;
    labels += kind == FP_VALUE_TEXT && sample->n_values[column] > sample->n_texts[column];
  }
  return labels > 0 && count_filled(sample->table, row, sample->first, sample->end) > 1;
}

static void add_rows(FpImport *import, FpGrid *grid, const Sample *sample, int header_row,
                     int first_row) {
  gboolean after_gap = FALSE;
  for (int row = first_row; row < fp_table_n_rows(sample->table); row++) {
    int filled = count_filled(sample->table, row, sample->first, sample->end);
    if (filled == 0) {
      after_gap = grid->rows->len > 0;
    } else if (header_row >= 0 && rows_equal(sample, row, header_row)) {
      fp_note(import, _("Row %d repeats the header and was left out."), row + 1);
    } else if (after_gap && heads_other_table(sample, row)) {
      fp_note(import, _("Another table begins in row %d and was left out."), row + 1);
      return;
    } else {
      g_array_append_val(grid->rows, row);
      after_gap &= filled == 1;
    }
  }
}

FpGrid *fp_grid_find(FpImport *import, const FpTable *table) {
  FpGrid *grid = fp_grid_new(table, import);
  Sample sample;
  int header;
  take_sample(&sample, table);
  choose_block(import, &sample);
  int first_data = find_header(&sample, import->options->header, &header);
  gboolean units = header >= 0 && is_unit_row(&sample, header + 1);
  int n_titles = header >= 0 ? header - has_two_levels(&sample, header) : first_data;
  if (n_titles > 0 && n_titles < sample.n_rows)
    fp_note(import, _("The table begins in row %d; the titles above it were left out."),
            sample.rows[n_titles] + 1);
  grid->has_header = header >= 0;
  if (sample.n_rows > 0)
    add_columns(import, grid, &sample, header, units);
  if (first_data + units < sample.n_rows)
    add_rows(import, grid, &sample, header >= 0 ? sample.rows[header] : -1,
             sample.rows[first_data + units]);
  fp_grid_count_values(grid);
  fp_settle_hidden_cells(import, grid);
  g_free(sample.kinds);
  g_free(sample.n_values);
  g_free(sample.n_texts);
  return grid;
}
