/* Reads the value of a cell, in the notation that was decided for its column. */
#pragma once

#include "fp-grid.h"

/* For quantities, positions and the numbers of steps. */
#define FP_LARGEST_CELL_NUMBER 1e12

/* Each returns FALSE for a bad cell, which it reports. An empty cell leaves the value alone. */
gboolean fp_cell_number(const FpGrid *grid, int row, const FpColumn *column, double high,
                        double *number);
gboolean fp_cell_moment(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit,
                        FpMoment *moment);
gboolean fp_cell_duration(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit,
                          FpTime *time);
/* The same times @factor. Counts a time that had to be rounded in @n_rounded. */
gboolean fp_cell_scaled_duration(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit,
                                 double factor, FpTime *time, int *n_rounded);

/* For a cell that was taken as a duration: its milliseconds before they were rounded. */
double fp_cell_piece_time(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit);

/* The stage of @plan that a cell names, or -1 after reporting it. */
int fp_cell_stage(const FpGrid *grid, int row, const FpColumn *column, const FpPlan *plan);
