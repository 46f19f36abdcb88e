/* Numbers under due or release dates may be weeks, days of a month or times of day. */
#include "fp-propose-steps.h"

#include "fp-moments.h"

/* Whether every cell that could be a number is also taken by @parse, and there is such a cell. */
static gboolean are_all(gboolean (*parse)(const char *, const FpDateHints *, FpMoment *),
                        const FpGrid *grid, const FpColumn *column) {
  if (column->n_numbers == 0 || column->n_measures > 0)
    return FALSE;

  FpDateHints hints = fp_date_hints(grid, column, FP_DATES_DAY_FIRST);
  FpMoment moment;
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (fp_cell_is_span(cell) && !parse(cell, &hints, &moment))
      return FALSE;
  }
  return TRUE;
}

static gboolean has_bare_clocks(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    gboolean has_half_of_day = g_str_has_suffix(cell, "M") || g_str_has_suffix(cell, " pm");
    if (has_half_of_day)
      return TRUE;
  }
  return are_all(fp_parse_clock_near, grid, column);
}

/* The first cell that could be a number, or else the last. */
static const char *example_of(const FpGrid *grid, const FpColumn *column) {
  int row = 0;
  while (row + 1 < fp_grid_n_rows(grid) && !fp_cell_is_span(fp_grid_cell(grid, row, column)))
    row++;
  return fp_grid_cell(grid, row, column);
}

static FpReading guess_reading(const FpGrid *grid, const FpColumn *column) {
  if (fp_words_contain(column->title, FP_WORD_WEEK))
    return FP_READ_WEEKS;
  if (are_all(fp_parse_day_near, grid, column))
    return FP_READ_DAY_AND_MONTH;
  if (fp_moment_is_date(grid->context.today) && has_bare_clocks(grid, column))
    return FP_READ_TIME_OF_DAY;
  return FP_READ_AS_GUESSED;
}

void fp_settle_partial_dates(const FpGrid *grid, FpColumn *column) {
  if (column->readings || column->unit.length || !fp_role_is_due_or_release(column->role))
    return;

  FpReading reading = guess_reading(grid, column);
  fp_column_add_reading(column, reading);
  if (reading == FP_READ_AS_GUESSED || column->n_numbers == 0)
    return;

  FpDoubt *doubt = fp_doubt(grid->context.messages, _("What are values such as “%s” in “%s”?"),
                            example_of(grid, column), column->heading);
  FpReading instead = reading == FP_READ_TIME_OF_DAY ? FP_READ_HOURS_MINUTES : FP_READ_MINUTES;
  fp_doubt_offer_column(doubt, fp_reading_label(reading), column->key, fp_reading_ids[reading]);
  fp_doubt_offer_column(doubt, _("Working time from the start"), column->key,
                        fp_reading_ids[instead]);
}
