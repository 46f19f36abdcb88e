/* A job's route as a table: a row for each way to do each step. */
#pragma once

#include "fp-cell-view.h"
#include "fp-plan.h"

typedef enum {
  FP_ROUTE_MACHINE,
  FP_ROUTE_SETUP,
  FP_ROUTE_PER_PIECE,
  FP_ROUTE_PER_JOB,
  FP_ROUTE_WAIT,
  FP_ROUTE_N_COLUMNS
} FpRouteColumn;

/* The step that @row belongs to; -1 beyond the last. */
int fp_route_table_step(const FpRoute *route, int row);

/* New strings. */
char *fp_route_table_heading(FpRouteColumn column, FpCellLook *look);
char *fp_route_table_text(const FpPlan *plan, const FpRoute *route, int row, FpRouteColumn column,
                          FpCellLook *look);
/* "Saw → Lathe 1 / Lathe 2 → Paint". */
char *fp_route_summary(const FpPlan *plan, const FpRoute *route);

/* A machine in a row beyond the last adds a step, several add alternatives, and none removes the
 * row. */
gboolean fp_route_table_set(FpPlan *plan, int job, int row, FpRouteColumn column, const char *text,
                            GError **error);

/* Lets the next machine that cannot yet do the step in @row do it too, in the same time. */
gboolean fp_route_table_add_machine(FpPlan *plan, int job, int row, GError **error);
