/* Units that differ from row to row: a column of "min" and "pcs/h", or one of base quantities. */
#pragma once

#include "fp-grid.h"

/* What a cell such as "min" or "pcs/h" means. Its length is 0 if it is no unit of time. */
FpTimeUnit fp_unit_of_cell(const FpGrid *grid, const char *cell);

/* The unit of a cell of @column, by its heading and by its row. */
FpTimeUnit fp_unit_in_row(const FpGrid *grid, int row, const FpColumn *column);
/* Whether the row has something for that unit which is no unit of time. */
gboolean fp_row_has_unknown_unit(const FpGrid *grid, int row, const FpColumn *column);
