/* What one row says has happened, in a list of jobs or in a table of progress. */
#pragma once

#include "fp-report.h"
#include "fp-status-words.h"

typedef struct {
  const FpGrid *grid;
  const FpPlan *plan; /* for its unit */
  gboolean has_calendar;
  const FpColumn *by_role[FP_N_ROLES];
  gboolean times_may_be_planned;  /* their heading does not say that they are actual ones */
  gboolean counts_only_when_over; /* a plain "Quantity" on a row without an end is the order's */
} FpProgressCells;

typedef struct {
  FpReport report; /* without its job, step and place */
  FpStatusWord word;
  double share_done;       /* of its work, from 0 to 1 */
  gboolean says_something; /* else it is at most open */
} FpRowProgress;

void fp_progress_cells_init(FpProgressCells *cells, const FpGrid *grid, const FpPlan *plan,
                            gboolean has_calendar);

/* "" if no column has @role. */
const char *fp_progress_cell(const FpProgressCells *cells, int row, FpRole role);

/* FALSE if a cell is bad, which it reports. */
gboolean fp_progress_cells_read(const FpProgressCells *cells, int row, FpRowProgress *progress);
