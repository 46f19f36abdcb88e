#include "fp-moments.h"

#include "fp-values.h"

FpDateHints fp_date_hints(const FpGrid *grid, const FpColumn *column, FpDateOrder order) {
  FpTime near =
      fp_moment_is_date(grid->context.today) ? grid->context.today.value : fp_instant_now();
  return (FpDateHints){.near = near, .order = order, .is_end = column->role == FP_ROLE_DUE};
}

gboolean fp_parse_cell_date(const FpGrid *grid, const FpColumn *column, const char *cell,
                            FpDateOrder order, FpMoment *moment) {
  if (fp_parse_date(cell, order, moment))
    return TRUE;
  gboolean is_of_the_past = fp_role_holds_past_times(column->role);
  if (!*cell || (!fp_role_is_due_or_release(column->role) && !is_of_the_past))
    return FALSE;

  FpDateHints hints = fp_date_hints(grid, column, order);
  if (fp_column_reads(column, FP_READ_WEEKS))
    return fp_parse_week_near(cell, &hints, TRUE, moment);
  if (fp_column_reads(column, FP_READ_TIME_OF_DAY) && fp_parse_clock_near(cell, &hints, moment))
    return TRUE;
  if (fp_cell_is_span(cell) && !fp_column_reads(column, FP_READ_DAY_AND_MONTH))
    return FALSE;

  /* A weekday alone would be the next such day. */
  gboolean may_be_a_day = fp_cell_has_digits(cell) || !is_of_the_past;
  return (may_be_a_day && fp_parse_day_near(cell, &hints, moment)) ||
         fp_parse_week_near(cell, &hints, FALSE, moment);
}
