/* What a column's values and its relation to other columns are like. These decide nothing. */
#pragma once

#include "fp-import.h"
#include "fp-words.h"

/* Columns are judged by this many rows; a list of jobs has no more. */
#define FP_JUDGED_ROWS (FP_MAX_JOBS + 100)

static inline int fp_grid_n_judged(const FpGrid *grid) {
  return MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS);
}

/* Columns start out ignored; these have not been looked at yet. */
static inline gboolean fp_column_is_open(const FpColumn *column) {
  return !column->chosen && !column->is_left_out && column->role == FP_ROLE_IGNORE;
}

static inline gboolean fp_column_is_numeric(const FpColumn *column) {
  return column->n_numbers > 0 && 2 * column->n_numbers >= column->n_filled;
}

/* The first such column, or NULL. */
FpColumn *fp_grid_find_role(const FpGrid *grid, FpRole role);
FpColumn *fp_grid_find_word(const FpGrid *grid, FpWord word);

/* A cell in milliseconds, in minutes unless it says otherwise; 0 if it is no number. */
double fp_grid_span(const FpGrid *grid, int row, const FpColumn *column);
/* The median of those that are above zero, or 0. */
double fp_column_typical_span(const FpGrid *grid, const FpColumn *column);
gboolean fp_column_has_only_zeros(const FpGrid *grid, const FpColumn *column);

int fp_grid_count_distinct(const FpGrid *grid, const FpColumn *column);
/* Whether a third of the cells or more have a value that an earlier one has. */
gboolean fp_column_repeats(const FpGrid *grid, const FpColumn *column);
/* 1, 2, 3, … or 0, 1, 2, …, with rows that have no number passed over. */
gboolean fp_column_counts_up(const FpGrid *grid, const FpColumn *column);
/* Whole numbers of one length that have zeros in front, or are long and not round. */
gboolean fp_column_has_codes(const FpGrid *grid, const FpColumn *column);
/* Whether equal cells of @by always go with equal cells of @column. */
gboolean fp_column_depends_on(const FpGrid *grid, const FpColumn *column, const FpColumn *by);

/* A new string that is the same for spellings which nobody would give to two machines. */
char *fp_spelling_key(const char *name);
