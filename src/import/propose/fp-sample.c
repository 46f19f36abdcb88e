#include "fp-sample.h"

int fp_sample_count_filled(const FpSample *sample, int row) {
  int count = 0, end = MIN(sample->end, fp_table_row_length(sample->table, row));
  gboolean is_ruled = TRUE;
  for (int column = sample->first; column < end; column++) {
    const char *cell = fp_table_cell(sample->table, row, column);
    count += *cell != '\0';
    is_ruled = is_ruled && fp_cell_has_only(cell, "-=_ ");
  }
  return is_ruled ? 0 : count;
}

static void take_row(FpSample *sample, int row) {
  int filled = fp_sample_count_filled(sample, row);
  if (filled == 0)
    return;

  guint8 *kinds = &sample->kinds[(gsize)sample->n_rows * sample->n_columns];
  int end = MIN(sample->n_columns, fp_table_row_length(sample->table, row));
  for (int column = 0; column < end; column++) {
    FpValueKind kind = fp_value_kind(fp_table_cell(sample->table, row, column));
    kinds[column] = kind;
    sample->n_values[column] += fp_kind_is_value(kind);
    /* A lone cell is a title or a remark, and must not bridge the gap between two tables. */
    sample->n_texts[column] += kind == FP_VALUE_TEXT && filled > 1;
  }
  sample->rows[sample->n_rows] = row;
  sample->n_rows++;
}

/* Blocks. */

typedef struct {
  int first, n_values, height;
} Block;

static int height_of(const FpSample *sample, int column) {
  return sample->n_values[column] + sample->n_texts[column];
}

static gboolean repeats_first_heading(const FpSample *sample, int column, const Block *block) {
  for (int index = 0; index < MIN(sample->n_rows, FP_MAX_TITLE_ROWS); index++)
    if (fp_sample_kind(sample, index, column) == FP_VALUE_TEXT &&
        g_str_equal(fp_sample_cell(sample, index, column),
                    fp_sample_cell(sample, index, block->first)))
      return TRUE;
  return FALSE;
}

/* After a gap, columns go on with the same list unless they bring their own labels, or the @block
 * before has times already and this one has other rows. */
static gboolean starts_other_table(const FpSample *sample, int column, const Block *block) {
  gboolean follows_gap = height_of(sample, column - 1) == 0;
  if (!follows_gap)
    return FALSE;
  if (repeats_first_heading(sample, column, block))
    return TRUE;

  int height = height_of(sample, column);
  if (block->n_values == 0)
    return 2 * block->height < height;
  gboolean has_labels = sample->n_texts[column] > sample->n_values[column];
  return has_labels || 4 * ABS(height - block->height) > block->height;
}

static void choose_block(FpSample *sample) {
  Block block = {0};
  int most_values = -1;
  for (int column = 0; column < sample->n_columns; column++) {
    if (height_of(sample, column) == 0)
      continue;
    if (sample->n_blocks == 0 || starts_other_table(sample, column, &block)) {
      block = (Block){.first = column};
      sample->n_blocks++;
    }
    block.n_values += sample->n_values[column];
    block.height = MAX(block.height, height_of(sample, column));

    gboolean is_chosen_already = block.first == sample->first;
    if (block.n_values > most_values || is_chosen_already) {
      most_values = block.n_values;
      sample->first = block.first;
      sample->end = column + 1;
    }
  }
}

FpSample *fp_sample_new(const FpTable *table) {
  int n = table->n_columns;
  FpSample *sample = g_new(FpSample, 1);
  *sample = (FpSample){.table = table,
                       .n_columns = n,
                       .end = n,
                       .kinds = g_new0(guint8, (gsize)FP_SAMPLE_ROWS * n),
                       .n_values = g_new0(int, n),
                       .n_texts = g_new0(int, n)};

  for (int row = 0; row < fp_table_n_rows(table) && sample->n_rows < FP_SAMPLE_ROWS; row++)
    take_row(sample, row);
  choose_block(sample);
  return sample;
}

void fp_sample_free(FpSample *sample) {
  g_free(sample->kinds);
  g_free(sample->n_values);
  g_free(sample->n_texts);
  g_free(sample);
}

/* One of its texts is the heading. */
static gboolean mostly_holds_values(const FpSample *sample, int column) {
  return sample->n_values[column] > 0 &&
         2 * sample->n_values[column] >= sample->n_texts[column] - 1;
}

FpRowFacts fp_sample_facts(const FpSample *sample, int index) {
  FpRowFacts facts = {0};
  for (int column = sample->first; column < sample->end; column++) {
    FpValueKind kind = fp_sample_kind(sample, index, column);
    facts.filled += kind != FP_VALUE_EMPTY;
    facts.values += fp_kind_is_value(kind);
    facts.labels += kind == FP_VALUE_TEXT && mostly_holds_values(sample, column);
  }
  return facts;
}
