/* What a column's values and its relation to other columns are like. These decide nothing. */
#pragma once

#include "fp-grid.h"

/* In digits: of a code with zeros in front, and of any other. */
#define FP_SHORTEST_PADDED_CODE 3
#define FP_SHORTEST_CODE 4

/* Whether its heading speaks of times or of a process, or has nothing known but a unit of time. */
static inline gboolean fp_column_is_headed_as_times(const FpColumn *column) {
  return column->word == FP_WORD_TIME || column->word == FP_WORD_PROCESS ||
         (column->unit.length && column->word == FP_WORD_NONE);
}

/* Whether its heading has no word that is unknown, and that might change its meaning. */
gboolean fp_column_is_wholly_known(const FpColumn *column);

/* A cell in milliseconds, in minutes unless it says otherwise; 0 if it is no number. */
double fp_grid_span(const FpGrid *grid, int row, const FpColumn *column);
/* The median of those that are above zero, or 0. */
double fp_column_typical_span(const FpGrid *grid, const FpColumn *column);
gboolean fp_column_has_only_zeros(const FpGrid *grid, const FpColumn *column);

int fp_grid_count_distinct(const FpGrid *grid, const FpColumn *column);
/* Whether no two cells are the same. */
gboolean fp_column_is_unique(const FpGrid *grid, const FpColumn *column);
/* Whether a third of the cells or more have a value that an earlier one has. */
gboolean fp_column_repeats(const FpGrid *grid, const FpColumn *column);
/* 1, 2, 3, … or 0, 1, 2, …, with rows that have no number passed over. */
gboolean fp_column_counts_up(const FpGrid *grid, const FpColumn *column);
/* Whole numbers of one length that have zeros in front, or are long and not round. */
gboolean fp_column_has_codes(const FpGrid *grid, const FpColumn *column);
/* Whether equal cells of @by always go with equal cells of @column. */
gboolean fp_column_depends_on(const FpGrid *grid, const FpColumn *column, const FpColumn *by);
/* The same where an empty cell of @jobs repeats the one above, and one of @column says nothing. */
gboolean fp_column_is_constant_within(const FpGrid *grid, const FpColumn *column,
                                      const FpColumn *jobs);
/* Whether equal cells stand together, in several runs of which some have several rows. */
gboolean fp_column_is_in_runs(const FpGrid *grid, const FpColumn *column);
/* Whether it is like the numbers of steps: they rise within each job, and begin anew with the next.
 * Without @jobs, they only rise. */
gboolean fp_column_numbers_steps(const FpGrid *grid, const FpColumn *column, const FpColumn *jobs);
/* Whether all cells are like "OP10": one prefix, and a number. */
gboolean fp_column_has_numbered_labels(const FpGrid *grid, const FpColumn *column);
gboolean fp_columns_are_equal(const FpGrid *grid, const FpColumn *a, const FpColumn *b);
