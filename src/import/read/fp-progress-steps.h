/* Which step of its job a row of progress is about. */
#pragma once

#include "fp-import-state.h"
#include "fp-past.h"
#include "fp-report.h"

typedef struct {
  FpReport report;                       /* with its job and its place */
  int row;                               /* of the grid */
  gboolean is_merely_open;               /* its status says no more than that it is not finished */
  const char *job, *id, *step, *machine; /* its cells */
  gboolean is_numbered;
  double number;
  char *problem; /* why it is about nothing in the plan; or NULL */
  FpRole problem_role;
} FpProgressRow;

/* A new array for them, which frees their problems. */
GArray *fp_progress_rows_new(void);

/* Whether it reports a step as done that comes before all that the job was listed with. */
gboolean fp_progress_is_history(const FpPlan *plan, const FpProgressRow *row);

/* Goes through the rows of one file, in their sequence. */
typedef struct {
  const FpPlan *plan;
  FpFactIndex *facts;
  gboolean in_tens;            /* the rows number their steps 10, 20, 30, as ERP systems do */
  gboolean went_by_tens_alone; /* for some row, nothing else has told its step */
  GArray *taken;               /* FpReport: the rows that were about one of several visits */
} FpStepFinder;

void fp_step_finder_init(FpStepFinder *finder, const FpPlan *plan, const GArray *rows);
void fp_step_finder_clear(FpStepFinder *finder);

/* By its ID, by its number where its machine agrees, and else by its machine. */
gboolean fp_step_finder_find(FpStepFinder *finder, FpProgressRow *row, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpStepFinder, fp_step_finder_clear)
