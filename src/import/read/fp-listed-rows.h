/* What the rows of a list of jobs say has happened, from reading them to recording it. */
#pragma once

#include "fp-import-state.h"
#include "fp-progress-cells.h"

typedef struct {
  FpRowProgress progress;
  int row; /* of the grid; -1 for a step that is done because the list lacks it */

  /* First in the plan of the list's own jobs, and then in the plan that takes them. The job's is 0
   * if the row is not to be recorded, and the step's if it is about a whole job. */
  guint job_id, step_id;
  double quantity;  /* the row's own */
  gboolean is_back; /* the step was taken to be done because the last list lacked it */
} FpListedRow;

static inline FpListedRow *fp_listed_row(const FpImport *import, guint index) {
  return &g_array_index(import->listed_rows, FpListedRow, index);
}

/* By job and step, without those that are not to be recorded. */
void fp_listed_rows_sort(FpImport *import);
/* The same, and leaves one row for each step. @fresh has the list's own jobs. */
void fp_listed_rows_join(FpImport *import, const FpPlan *fresh);
/* Tells what the rows say of a whole order from what they say of its steps. */
void fp_listed_rows_settle(FpImport *import);

/* How many rows from @first on are about the same job. */
guint fp_listed_rows_of_job(const FpImport *import, guint first);

gboolean fp_listed_row_has_begun(const FpListedRow *row);
/* A list in which nothing has begun says nothing about progress. */
gboolean fp_list_tells_progress(const FpImport *import);

/* The work that the rows leave open of a job of the list, which takes @route. */
FpTime fp_listed_rows_open_work(const FpListedRow *rows, guint count, const FpJob *job,
                                const FpRoute *route);
