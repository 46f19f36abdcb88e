/* Finds the list within a sheet: past titles, beside other tables, with or without a header. */
#include "fp-propose-steps.h"

#include "fp-header-row.h"

/* A title is looked for in so many cells of its row. */
#define TITLE_COLUMNS 20

/* Columns. */

/* A unit in a title such as "Processing times (s)", which holds for stages without their own. */
static FpTime unit_of_titles(const FpSample *sample, int header) {
  FpTime unit = 0;
  for (int index = 0; index < header; index++)
    for (int i = sample->first; i < MIN(sample->end, sample->first + TITLE_COLUMNS); i++) {
      FpColumn title = {0};
      fp_column_set_heading(&title, fp_sample_cell(sample, index, i));
      if (title.word == FP_WORD_TIME && title.unit.length)
        unit = title.unit.length;
      fp_column_clear(&title);
    }
  return unit;
}

static gboolean takes_unit_of_title(const FpSample *sample, const FpColumn *column) {
  return !column->unit.length && sample->n_values[column->source] > 0 &&
         (column->word == FP_WORD_NONE || column->word == FP_WORD_PROCESS);
}

/* Whether the row just above the header has headings too. */
static gboolean is_stacked(const FpSample *sample, int header) {
  return header > 0 && sample->rows[header - 1] == sample->rows[header] - 1 &&
         fp_sample_facts(sample, header - 1).filled > 1;
}

/* Whether the header only says "Setup" and "Run" under the names of stages in the row above. */
static gboolean has_two_levels(const FpSample *sample, int header) {
  if (!is_stacked(sample, header))
    return FALSE;

  int n_setups = 0;
  for (int column = sample->first; column < sample->end; column++) {
    const char *heading = fp_sample_cell(sample, header, column);
    n_setups += fp_words_classify(heading) == FP_WORD_CHANGEOVER &&
                !fp_words_contain(heading, FP_WORD_PROCESS);
  }
  return n_setups >= 2;
}

/* In aligned text the corner has no cell, so the headings stand one too far left. */
static gboolean lacks_corner(const FpSample *sample, int header) {
  const FpTable *table = sample->table;
  if (table->book->separator != ' ' || header + 1 >= sample->n_rows)
    return FALSE;
  return fp_table_row_length(table, sample->rows[header]) + 1 ==
             fp_table_row_length(table, sample->rows[header + 1]) &&
         fp_sample_kind(sample, header + 1, 0) == FP_VALUE_TEXT;
}

/* A new string: "Saw Setup", for a column of times. The name above may span several columns. */
static char *join_levels(const FpSample *sample, int header, int column) {
  int spanning = column;
  while (spanning > sample->first && !*fp_sample_cell(sample, header - 1, spanning))
    spanning--;
  const char *above = fp_sample_cell(sample, header - 1, spanning),
             *own = fp_sample_cell(sample, header, column);

  FpWord word = fp_words_classify(own);
  gboolean is_time =
      word == FP_WORD_CHANGEOVER || word == FP_WORD_TIME || fp_words_mean(own, FP_WORD_RUN);
  if (is_time && *above && !g_str_equal(above, own))
    return g_strjoin(" ", above, own, NULL);
  return g_strdup(own);
}

/* A new string. */
static char *with_unit(const char *heading, const char *unit) {
  if (!*unit)
    return g_strdup(heading);
  gboolean has_brackets = *unit == '(' || *unit == '[';
  return g_strdup_printf(has_brackets ? "%s %s" : "%s (%s)", heading, unit);
}

static void add_headed_columns(FpGrid *grid, const FpSample *sample, FpHeaderRow header) {
  int index = header.index, shift = lacks_corner(sample, index) ? 1 : 0;
  gboolean stacked = is_stacked(sample, index), two_levels = has_two_levels(sample, index);
  FpTime common_unit = unit_of_titles(sample, index);

  for (int column = sample->first; column < sample->end; column++) {
    g_autofree char *of_both = two_levels ? join_levels(sample, index, column) : NULL;
    const char *text = of_both ? of_both : fp_sample_cell(sample, index, column - shift);
    if (!*text && stacked)
      text = fp_sample_cell(sample, index - 1, column);
    g_autofree char *heading =
        with_unit(text, header.has_units ? fp_sample_cell(sample, index + 1, column) : "");

    FpColumn *added = fp_grid_add_column(grid, column, heading);
    if (takes_unit_of_title(sample, added))
      added->unit.length = common_unit;
  }

  if (common_unit)
    fp_note(grid->context.messages, _("The unit of the times was taken from the title."));
  grid->header_row = sample->rows[index];
  grid->header_length = fp_table_row_length(sample->table, grid->header_row) + shift;
}

static void add_columns(FpGrid *grid, const FpSample *sample, FpHeaderRow header) {
  if (grid->has_header) {
    add_headed_columns(grid, sample, header);
    return;
  }

  for (int column = sample->first; column < sample->end; column++)
    fp_grid_add_column(grid, column, "");
  grid->header_row = -1;
}

/* Rows. */

static gboolean rows_equal(const FpSample *sample, int a, int b) {
  for (int column = sample->first; column < sample->end; column++)
    if (!g_str_equal(fp_table_cell(sample->table, a, column),
                     fp_table_cell(sample->table, b, column)))
      return FALSE;
  return TRUE;
}

/* After an empty row, a row with only words over the columns of values heads another table. */
static gboolean heads_other_table(const FpSample *sample, int row) {
  int labels = 0;
  for (int column = sample->first; column < sample->end; column++) {
    FpValueKind kind = fp_value_kind(fp_table_cell(sample->table, row, column));
    if (fp_kind_is_value(kind))
      return FALSE;
    labels += kind == FP_VALUE_TEXT && sample->n_values[column] > sample->n_texts[column];
  }
  return labels > 0 && fp_sample_count_filled(sample, row) > 1;
}

static void add_rows(FpGrid *grid, const FpSample *sample, int first_row, int most_rows) {
  gboolean after_gap = FALSE;
  for (int row = first_row; row < fp_table_n_rows(sample->table); row++) {
    if (most_rows > 0 && fp_grid_n_rows(grid) == most_rows)
      return;

    int filled = fp_sample_count_filled(sample, row);
    if (filled == 0) {
      after_gap = grid->rows->len > 0;
    } else if (grid->has_header && rows_equal(sample, row, grid->header_row)) {
      fp_note_aside(grid->context.messages, _("Row %d repeats the header and was left out."),
                    row + 1);
    } else if (after_gap && heads_other_table(sample, row)) {
      fp_warn(grid->context.messages, _("Another table begins in row %d and was left out."),
              row + 1);
      return;
    } else {
      g_array_append_val(grid->rows, row);
      /* A lone cell may be the other table's title. */
      after_gap &= filled == 1;
    }
  }
}

static void note_what_is_around(const FpGrid *grid, const FpSample *sample, FpHeaderRow header) {
  if (sample->n_blocks > 1) {
    g_autofree char *from = fp_column_letters(sample->first);
    g_autofree char *to = fp_column_letters(sample->end - 1);
    fp_note(grid->context.messages,
            _("Columns %s to %s were read; the cells beside them were left out."), from, to);
  }

  int n_titles = header.index >= 0 ? header.index : header.first_data;
  if (has_two_levels(sample, header.index))
    n_titles--;
  if (n_titles > 0 && n_titles < sample->n_rows)
    fp_note_aside(grid->context.messages,
                  _("The table begins in row %d; the titles above it were left out."),
                  sample->rows[n_titles] + 1);
}

FpGrid *fp_grid_find(const FpProposal *proposal, const FpTable *table, const FpMapping *mapping) {
  g_autoptr(FpSample) sample = fp_sample_new(table);
  FpHeaderRow header = fp_find_header_row(sample, mapping);
  FpGrid *grid = fp_grid_new(table, mapping, &proposal->context);
  note_what_is_around(grid, sample, header);

  grid->has_header = header.index >= 0;
  if (sample->n_rows > 0)
    add_columns(grid, sample, header);
  if (header.first_data < sample->n_rows)
    add_rows(grid, sample, sample->rows[header.first_data], proposal->most_rows);
  fp_grid_finish(grid);
  return grid;
}
