/* Routes from rows that each give one way to do one step. */
#pragma once

#include "fp-plan.h"

typedef struct {
  int owner;         /* the job or part */
  int row;           /* of the table; one that lists several machines gives one of these for each */
  double number;     /* of the step */
  gboolean numbered; /* rows with one number and different machines are alternatives */
  FpAlternative alternative;
  FpTime wait;
  gboolean only_waits; /* it has no time on a machine */
  const FpCarried *carried;
  guint step_id; /* of the step that it has become, or 0 */
} FpStepRow;

/* Sorts an array of them by owner and number, and otherwise keeps the sequence of the file. */
void fp_step_rows_sort(GArray *rows);

/* How many of the sorted @rows from @first on have the same owner. */
int fp_step_rows_of_owner(const GArray *rows, guint first);

/* Appends the steps of @count rows to @route, and returns how many of them have alternatives. */
int fp_step_rows_build(FpStepRow *rows, int count, FpRoute *route);

/* Makes one piece of work of two on the same machine. */
void fp_alternative_add(FpAlternative *sum, const FpAlternative *more);
