/* Proposes a mapping for a table. All guessing is done here. What the planner has said holds, then
 * what a saved mapping says, and only the gaps are filled from the evidence. A guess that may be
 * wrong leaves a question among the context's messages. */
#pragma once

#include "fp-grid.h"

typedef struct {
  const FpMapping *said;  /* its kind is that of the table */
  const FpMapping *saved; /* one that fits the table; or NULL */
  const FpPlan *base;     /* the plan that the table is for */
  gboolean is_update;
  gboolean keeps_jobs; /* of the base */
  FpMoment as_of;      /* of the table's progress; it may be missing */
  FpGridContext context;
  int most_rows; /* for a sketch from the first rows; 0 for all */

  FpGrid *grid; /* the result, which the caller frees */
} FpProposal;

/* Gives @proposal a grid that has its complete mapping applied. After a failure, the grid shows how
 * far it got. */
gboolean fp_propose(FpProposal *proposal, const FpTable *table, GError **error);

/* For the grid of a sheet that Flowplan exported: gives roles to the columns that were added to it,
 * if it is the list of jobs, and decides how its values are written. */
gboolean fp_propose_for_own_sheet(FpProposal *proposal, GError **error);

/* The date that a list's title says it was printed on. It may be missing. Of the two readings of
 * 03/04/2026, the one nearer to @today is taken unless the list's other dates tell. */
FpMoment fp_find_printed_date(const FpGrid *grid, FpMoment today);

/* A new array of the grid's columns that could have @role, the likeliest first. */
GPtrArray *fp_rank_columns(const FpGrid *grid, FpRole role);

/* Always fails, for a list that has no work in it. */
gboolean fp_fail_as_empty(GError **error);
