/* Columns that are sums of others. Such evidence holds in any language. */
#pragma once

#include "fp-grid.h"

/* Whether in each row, @total is the time of @piece for the row's quantity, with or without the
 * setups. The rows must show that the quantity counts. */
gboolean fp_is_total_of_pieces(const FpGrid *grid, const FpColumn *total, const FpColumn *piece);

/* Whether @total stands in each row of a job, and is the sum of the job's @times. */
gboolean fp_is_total_of_job(const FpGrid *grid, const FpColumn *total, const FpColumn *times);

/* Whether it is the sum of the other stages in each row. */
gboolean fp_is_total_of_stages(const FpGrid *grid, const FpColumn *total);
