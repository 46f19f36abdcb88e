/* The columns of the job table: the name, a time for each stage, the facts, then carried columns.
 */
#pragma once

#include "fp-cell-view.h"
#include "fp-schedule.h"

int fp_jobs_table_n_columns(const FpPlan *plan);

/* The stage whose times @column holds, or -1. */
int fp_jobs_table_stage(const FpPlan *plan, int column);

/* New strings. */
char *fp_jobs_table_heading(const FpPlan *plan, int column, FpCellLook *look);
char *fp_jobs_table_text(const FpSchedule *schedule, int job, int column, FpCellLook *look);

gboolean fp_jobs_table_set(FpPlan *plan, int job, int column, const char *text, GError **error);

/* Sorts job indices by a column, with empty cells last. */
void fp_jobs_table_sort(const FpPlan *plan, GArray *jobs, int column, gboolean descending);

/* Whether a job's name, family or a carried column has @folded in it, in any case. */
gboolean fp_jobs_table_matches(const FpJob *job, const char *folded);
