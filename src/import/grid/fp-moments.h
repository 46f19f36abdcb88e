/* Dates that leave something out. Where they could be numbers, the column decides as a whole. */
#pragma once

#include "fp-grid.h"
#include "fp-partial-date.h"

/* Without a start, the year is that of today. */
FpDateHints fp_date_hints(const FpGrid *grid, const FpColumn *column, FpDateOrder order);

/* A whole date, or a partial one if @column may have such. */
gboolean fp_parse_cell_date(const FpGrid *grid, const FpColumn *column, const char *cell,
                            FpDateOrder order, FpMoment *moment);
