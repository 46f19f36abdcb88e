/* The first rows of a table that have anything in them, with each cell's kind. An "index" counts
 * those rows, and a "row" all of the table's. */
#pragma once

#include "fp-values.h"

#define FP_SAMPLE_ROWS 300
#define FP_MAX_TITLE_ROWS 40

typedef struct {
  const FpTable *table;
  int n_rows, n_columns;
  int rows[FP_SAMPLE_ROWS]; /* by index */
  guint8 *kinds;
  int *n_values, *n_texts; /* by column; a value is a number or a date */
  int first, end;          /* the columns of the list: the block with the most values */
  int n_blocks;            /* of columns that stand side by side */
} FpSample;

FpSample *fp_sample_new(const FpTable *table);
void fp_sample_free(FpSample *sample);

static inline const char *fp_sample_cell(const FpSample *sample, int index, int column) {
  return fp_table_cell(sample->table, sample->rows[index], column);
}

static inline FpValueKind fp_sample_kind(const FpSample *sample, int index, int column) {
  return sample->kinds[(gsize)index * sample->n_columns + column];
}

static inline gboolean fp_kind_is_value(FpValueKind kind) {
  return kind == FP_VALUE_NUMBER || kind == FP_VALUE_DATE;
}

/* What a row has in the list's columns. */
typedef struct {
  int filled, values;
  int labels; /* texts in columns that mostly hold values */
} FpRowFacts;

FpRowFacts fp_sample_facts(const FpSample *sample, int index);

/* How many cells any @row of the table has in the list's columns. A ruled line has none. */
int fp_sample_count_filled(const FpSample *sample, int row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpSample, fp_sample_free)
