#include "fp-cells.h"

#include "fp-moments.h"
#include "fp-row-units.h"
#include "fp-values.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* In milliseconds. A smaller difference comes from the arithmetic, and is not worth a note. */
#define NOTICEABLE_ROUNDING 1e-3

/* A workbook's numbers always have a point. */
static char decimal_of(const char *cell, const FpColumn *column) {
  return (char)(fp_cell_kind(cell) == FP_CELL_TEXT ? column->decimal : '.');
}

/* For the @cause, which it takes, unless the spreadsheet has failed to give the cell a value. */
static gboolean refuse(const FpGrid *grid, int row, const FpColumn *column, char *cause) {
  const char *cell = fp_grid_cell(grid, row, column);
  if (g_str_equal(cell, FP_UNSAVED_FORMULA))
    fp_refuse_cell(
        grid, row, column, "%s",
        _("The formula was saved without its value. Open the workbook in your spreadsheet, and save it."));
  else if (fp_cell_is_error(cell))
    fp_refuse_cell(grid, row, column,
                   _("“%s” is an error of the spreadsheet. Correct the cell, or empty it."), cell);
  else
    fp_refuse_cell(grid, row, column, "%s", cause);
  g_free(cause);
  return FALSE;
}

gboolean fp_cell_number(const FpGrid *grid, int row, const FpColumn *column, double high,
                        double *number) {
  const char *cell = fp_grid_cell(grid, row, column);
  /* A quantity may carry its unit: "150 pcs". */
  const char *space = strrchr(cell, ' ');
  g_autofree char *bare =
      space && fp_words_is(space + 1, FP_WORD_PIECE) ? g_strndup(cell, space - cell) : NULL;

  double value;
  if (fp_parse_number(bare ? bare : cell, decimal_of(cell, column), &value) && value >= 0 &&
      value <= high) {
    *number = value;
    return TRUE;
  }

  if (fp_cell_is_blank(cell))
    return TRUE;
  return refuse(grid, row, column,
                g_strdup_printf(_("“%s” is not a number from 0 to %.0f."), cell, high));
}

/* Times. */

static gboolean is_text_with_one_colon(const char *cell) {
  const char *colon = strchr(cell, ':');
  return fp_cell_kind(cell) == FP_CELL_TEXT && colon && colon == strrchr(cell, ':');
}

static gboolean read_span(const FpGrid *grid, int row, const FpColumn *column, FpUnit usual,
                          double *span) {
  const char *cell = fp_grid_cell(grid, row, column);
  FpTimeUnit own = fp_unit_in_row(grid, row, column);
  FpTime unit = own.length ? own.length : fp_unit_length(usual);
  /* A wait goes on through the night. */
  FpTime day = column->role == FP_ROLE_WAIT ? FP_DAY : fp_grid_day_length(grid);
  if (!fp_parse_work_span(cell, unit, day, decimal_of(cell, column), span))
    return FALSE;

  /* It was read as hours and minutes. */
  if (column->minutes_seconds && is_text_with_one_colon(cell))
    *span /= 60;
  if (own.pieces > 0)
    *span /= own.pieces;
  if (!own.is_rate)
    return TRUE;

  /* The rate was read as so many units of time, so a piece takes the unit squared over that. No
   * time goes with a rate of none. */
  if (*span == 0)
    return FALSE;
  *span = pow((double)(unit == FP_DAY ? day : unit), 2) / *span;
  return TRUE;
}

gboolean fp_cell_scaled_duration(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit,
                                 double factor, FpTime *time, int *n_rounded) {
  const char *cell = fp_grid_cell(grid, row, column);
  if (*cell && fp_row_has_unknown_unit(grid, row, column))
    return refuse(grid, row, column->unit_column,
                  g_strdup_printf(_("“%s” is no unit of time. Write s, min, h or d."),
                                  fp_grid_cell(grid, row, column->unit_column)));

  double span;
  if (!read_span(grid, row, column, unit, &span)) {
    if (fp_cell_is_blank(cell))
      return TRUE;
    return refuse(grid, row, column,
                  g_strdup_printf(_("“%s” is not a time. Write a number, 1:30 or 1h 30m."), cell));
  }

  /* A factor of 0 must not hide that a time is negative. */
  double scaled = span < 0 ? span : span * factor;
  g_autoptr(GError) error = NULL;
  if (!fp_span_to_duration(cell, scaled, time, &error))
    return refuse(grid, row, column, g_strdup(error->message));
  *n_rounded += fabs((double)*time - span * factor) > NOTICEABLE_ROUNDING;
  return TRUE;
}

gboolean fp_cell_duration(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit,
                          FpTime *time) {
  int n_rounded = 0;
  return fp_cell_scaled_duration(grid, row, column, unit, 1, time, &n_rounded);
}

double fp_cell_piece_time(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit) {
  double span = 0;
  read_span(grid, row, column, unit, &span);
  return fp_round_piece_time(CLAMP(span, 0, (double)FP_MAX_DURATION));
}

/* Dates. */

static gboolean parse_day_number(const char *cell, FpMoment *moment) {
  double days;
  if (!fp_parse_number(cell, FP_DECIMAL_ANY, &days))
    return FALSE;

  FpTime seconds = llround((days - FP_SPREADSHEET_EPOCH) * (double)FP_DAY / FP_SECOND);
  *moment = (FpMoment){days == floor(days) ? FP_MOMENT_DAY : FP_MOMENT_CLOCK, seconds * FP_SECOND};
  return TRUE;
}

/* ERP systems write 20260327. */
static gboolean parse_compact_date(const char *cell, FpMoment *moment) {
  if (strlen(cell) != 8 || !g_str_has_prefix(cell, "20") || !fp_cell_has_only(cell, "0123456789"))
    return FALSE;
  g_autofree char *dashed = g_strdup_printf("%.4s-%.2s-%.2s", cell, cell + 4, cell + 6);
  return fp_parse_date(dashed, FP_DATES_UNKNOWN, moment);
}

gboolean fp_cell_moment(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit,
                        FpMoment *moment) {
  const char *cell = fp_grid_cell(grid, row, column);
  if (fp_parse_cell_date(grid, column, cell, column->dates, moment)) {
    if (column->whole_days && moment->kind == FP_MOMENT_CLOCK)
      moment->kind = FP_MOMENT_DAY;
    return TRUE;
  }
  if (column->day_numbers && parse_day_number(cell, moment))
    return TRUE;
  if (!grid->context.is_own && parse_compact_date(cell, moment))
    return TRUE;

  double span;
  if (!fp_column_reads(column, FP_READ_WEEKS) && read_span(grid, row, column, unit, &span) &&
      fabs(span) <= (double)FP_MAX_DURATION) {
    *moment = (FpMoment){FP_MOMENT_ELAPSED, llround(span)};
    return TRUE;
  }

  if (fp_cell_is_blank(cell))
    return TRUE;
  return refuse(
      grid, row, column,
      g_strdup_printf(_("“%s” is not a clear date. Write 2026-03-27 or 2026-03-27 14:00."), cell));
}

/* Stages. */

int fp_cell_stage(const FpGrid *grid, int row, const FpColumn *column, const FpPlan *plan) {
  const char *name = fp_grid_cell(grid, row, column);
  int stage = fp_plan_find_stage(plan, name);
  if (stage < 0)
    fp_refuse_cell(grid, row, column, _("The plan has no stage “%s”."), name);
  return stage;
}
