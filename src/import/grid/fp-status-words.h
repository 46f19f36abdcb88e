/* What the cell of a status column says. */
#pragma once

#include "fp-grid.h"

/* By the mapping, or else by the known words. @cell must outlast the @grid, which remembers the
 * answer because looking up words is slow. */
FpStatusWord fp_status_word(const FpGrid *grid, const char *cell);

/* For a column whose role tells holds. */
gboolean fp_cell_says_hold(const FpGrid *grid, int row, const FpColumn *column);
