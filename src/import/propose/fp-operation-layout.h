/* Tells a list with a row for each operation, and the column that names its machines. */
#pragma once

#include "fp-grid.h"

static inline gboolean fp_column_names_steps(const FpColumn *column) {
  return column->word == FP_WORD_STEP && !fp_column_is_numeric(column);
}

/* Where only the values show it, this gives the columns the words that their headings lack. */
gboolean fp_rows_are_operations(FpGrid *grid);

/* For such a list: gives the role to the likeliest column, unless a mapping has given it. */
void fp_choose_machine_column(FpGrid *grid);
