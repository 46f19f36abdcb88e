#include "fp-steps.h"

#include <math.h>

#define DAY_NUMBER_2020 43831
#define DAY_NUMBER_2040 51136

FpValueKind fp_value_kind(const char *cell) {
  double span;
  FpMoment moment;
  if (!*cell)
    return FP_VALUE_EMPTY;
  /* An error stands where a value was meant to, and must not pass for an empty cell. */
  if (fp_parse_span(cell, 1, FP_DECIMAL_ANY, &span) || fp_cell_is_error(cell))
    return FP_VALUE_NUMBER;
  if (!strpbrk(cell, "0123456789")) {
    gboolean dash = !cell[strspn(cell, "-")] || g_str_equal(cell, "–") || g_str_equal(cell, "—");
    return dash || (strlen(cell) < 16 && fp_words_is(cell, FP_WORD_NOTHING)) ? FP_VALUE_EMPTY
                                                                             : FP_VALUE_TEXT;
  }
  return fp_parse_date(cell, FP_DATES_DAY_FIRST, &moment) ||
                 fp_parse_date(cell, FP_DATES_MONTH_FIRST, &moment)
             ? FP_VALUE_DATE
             : FP_VALUE_TEXT;
}

/* What a column's cells say about one choice between two readings. */
typedef struct {
  int votes[2];
  int doubtful_row;     /* the first cell that both readings take, differently; or -1 */
  gboolean small_whole; /* some number below 1000 has no mark */
} Evidence;

static Evidence decimal_evidence(const FpGrid *grid, const FpColumn *column) {
  Evidence evidence = {.doubtful_row = -1};
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    double by_point, by_comma;
    if (!*cell || fp_cell_kind(cell) != FP_CELL_TEXT)
      continue;
    if (!strpbrk(cell, ".,")) {
      evidence.small_whole |= strlen(cell) <= 3 && g_ascii_isdigit(*cell) && *cell != '0';
      continue;
    }
    gboolean point = fp_parse_span(cell, 1, '.', &by_point),
             comma = fp_parse_span(cell, 1, ',', &by_comma);
    if (point != comma)
      evidence.votes[comma]++;
    else if (point && by_point != by_comma && evidence.doubtful_row < 0)
      evidence.doubtful_row = row;
  }
  return evidence;
}

static gboolean holds_moments(const FpColumn *column) {
  return column->role == FP_ROLE_DUE || column->role == FP_ROLE_RELEASE ||
         column->role == FP_ROLE_STARTED || column->role == FP_ROLE_FINISHED;
}

static Evidence date_evidence(const FpGrid *grid, const FpColumn *column) {
  Evidence evidence = {.doubtful_row = -1};
  for (int row = 0; (column->n_dates > 0 || holds_moments(column)) && row < fp_grid_n_rows(grid);
       row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    FpMoment moment;
    gboolean day = fp_parse_cell_date(grid, column, cell, FP_DATES_DAY_FIRST, &moment),
             month = fp_parse_cell_date(grid, column, cell, FP_DATES_MONTH_FIRST, &moment);
    if (day != month)
      evidence.votes[month]++;
    else if (day && evidence.doubtful_row < 0 &&
             !fp_parse_cell_date(grid, column, cell, FP_DATES_UNKNOWN, &moment))
      evidence.doubtful_row = row;
  }
  return evidence;
}

static gboolean is_read_as_value(const FpColumn *column) {
  return column->role != FP_ROLE_IGNORE && column->role != FP_ROLE_NAME &&
         column->role != FP_ROLE_FAMILY && column->role != FP_ROLE_EXTRA &&
         column->role != FP_ROLE_MACHINE && column->role != FP_ROLE_AFTER &&
         column->role != FP_ROLE_PART && column->role != FP_ROLE_ALTERNATIVE &&
         column->role != FP_ROLE_PARENT && column->role != FP_ROLE_STATUS &&
         column->role != FP_ROLE_UNIT && !column->days_of_year && !column->weeks;
}

/* 0 or 1 for the reading that the column, or else the whole table, speaks for; -1 for neither. */
static int verdict(const Evidence *own, const Evidence *all) {
  if (own->votes[0] != own->votes[1])
    return own->votes[1] > own->votes[0];
  return (all->votes[0] > 0) != (all->votes[1] > 0) ? all->votes[1] > 0 : -1;
}

static gboolean ask(const FpGrid *grid, const FpColumn *column, int row, FpImportError question,
                    GError **error) {
  int table_row, table_column;
  fp_grid_locate(grid, row, column, &table_row, &table_column);
  g_autofree char *letters = fp_column_letters(table_column);
  g_autofree char *cause = g_strdup_printf(
      question == FP_IMPORT_ERROR_DECIMAL
          ? _("“%s” could have a decimal mark or a thousands separator, and no other row tells which.")
          : _("“%s” could have the day or the month first, and no other row tells which."),
      fp_grid_cell(grid, row, column));
  g_autofree char *place =
      *column->title ? g_strdup_printf("%s (%s)", letters, column->title) : g_strdup(letters);
  return fp_import_fail(error, question, _("Row %d, column %s: %s"), table_row + 1, place, cause);
}

static gboolean decide_decimal(FpImport *import, const FpGrid *grid, FpColumn *column,
                               const Evidence *own, const Evidence *all, GError **error) {
  int comma = verdict(own, all);
  column->decimal = grid->options->decimal;
  if (column->decimal)
    return TRUE;
  if (comma >= 0 || own->doubtful_row < 0) {
    /* Where points and commas are mixed but never in doubt, each cell can speak for itself. */
    if (own->doubtful_row >= 0)
      column->decimal = comma ? ',' : '.';
    return TRUE;
  }
  /* Only cells like 1,250 or 1.250. Files use semicolons because their decimal mark is a comma. */
  const char *cell = fp_grid_cell(grid, own->doubtful_row, column);
  char mark = strchr(cell, ',') ? ',' : '.', separator = grid->table->book->separator;
  if (column->role == FP_ROLE_QUANTITY || (separator == ',' && mark == ',' && own->small_whole))
    column->decimal = mark == ',' ? '.' : ',';
  else if (mark == '.' ? separator != ';' : separator == ';')
    column->decimal = mark;
  else
    return ask(grid, column, own->doubtful_row, FP_IMPORT_ERROR_DECIMAL, error);
  g_autofree char *key = fp_grid_column_key(grid, column);
  fp_note(import,
          column->decimal == mark
              ? _("In “%s”, “%s” was read as a number with decimals.")
              : _("In “%s”, “%s” was read as a number with a thousands separator."),
          key, cell);
  return TRUE;
}

static gboolean holds_day_numbers(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    double number;
    if (fp_parse_number(fp_grid_cell(grid, row, column), FP_DECIMAL_ANY, &number) &&
        (number < DAY_NUMBER_2020 || number >= DAY_NUMBER_2040))
      return FALSE;
    if (strchr(fp_grid_cell(grid, row, column), ':') &&
        fp_value_kind(fp_grid_cell(grid, row, column)) == FP_VALUE_NUMBER)
      return FALSE;
  }
  return column->n_numbers > 0 && !column->unit;
}

static gboolean decide_dates(FpImport *import, const FpGrid *grid, FpColumn *column,
                             const Evidence *own, const Evidence *all, GError **error) {
  int month = verdict(own, all);
  column->dates = grid->options->dates;
  if (!column->dates && month >= 0)
    column->dates = month ? FP_DATES_MONTH_FIRST : FP_DATES_DAY_FIRST;
  /* Buddhist-era years are written day first. */
  if (!column->dates && own->doubtful_row >= 0 &&
      g_regex_match_simple("/25\\d\\d", fp_grid_cell(grid, own->doubtful_row, column), 0, 0))
    column->dates = FP_DATES_DAY_FIRST;
  if (!column->dates && own->doubtful_row >= 0)
    return ask(grid, column, own->doubtful_row, FP_IMPORT_ERROR_DATE_ORDER, error);

  column->day_numbers = !import->whole_plan && holds_day_numbers(grid, column);
  if (column->day_numbers)
    fp_note(
        import,
        _("The numbers in “%s” were read as spreadsheet dates. If they are times, put their unit in the heading."),
        column->title);

  /* Programs export a date as a time stamp at midnight. */
  int midnights = 0;
  for (int row = 0;
       column->role == FP_ROLE_DUE && !import->whole_plan && row < fp_grid_n_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    midnights += g_str_has_suffix(cell, "00:00:00") ||
                 (fp_cell_kind(cell) == FP_CELL_DATE && g_str_has_suffix(cell, " 00:00"));
  }
  column->whole_days = midnights > 0 && midnights == column->n_dates;
  if (column->whole_days)
    fp_note(import,
            _("All dates in “%s” stand at midnight, and were read as due by the end of their day."),
            column->title);
  return TRUE;
}

gboolean fp_cells_decide_formats(FpImport *import, FpGrid *grid, GError **error) {
  int n = fp_grid_n_columns(grid);
  g_autofree Evidence *decimals = g_new0(Evidence, n + 1);
  g_autofree Evidence *dates = g_new0(Evidence, n + 1);
  for (int i = 0; i < n; i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (holds_moments(column) && !import->whole_plan)
      fp_settle_partial_dates(import, grid, column);
    if (is_read_as_value(column))
      decimals[i] = decimal_evidence(grid, column);
    dates[i] = date_evidence(grid, column);
    for (int reading = 0; reading < 2; reading++) {
      decimals[n].votes[reading] += decimals[i].votes[reading];
      dates[n].votes[reading] += dates[i].votes[reading];
    }
  }
  for (int i = 0; i < n; i++) {
    FpColumn *column = fp_grid_column(grid, i);

    if ((is_read_as_value(column) &&
         !decide_decimal(import, grid, column, &decimals[i], &decimals[n], error)) ||
        (holds_moments(column) && !decide_dates(import, grid, column, &dates[i], &dates[n], error)))
      return FALSE;
  }
  return TRUE;
}

static char decimal_of(const char *cell, const FpColumn *column) {
  return (char)(fp_cell_kind(cell) == FP_CELL_TEXT ? column->decimal : '.');
}

static gboolean report(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                       char *cause) {
  const char *cell = fp_grid_cell(grid, row, column);
  if (g_str_equal(cell, FP_UNSAVED_FORMULA))
    fp_set_text(
        &cause,
        _("The formula was saved without its value. Open the workbook in your spreadsheet, and save it."));
  else if (fp_cell_is_error(cell)) {
    g_free(cause);
    cause = g_strdup_printf(
        _("“%s” is an error of the spreadsheet. Correct the cell, or empty it."), cell);
  }
  fp_grid_bad_cell(import, grid, row, column, cause);
  g_free(cause);
  return FALSE;
}

gboolean fp_cell_number(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                        double high, double *number) {
  const char *cell = fp_grid_cell(grid, row, column);
  double value;
  /* A quantity may carry its unit: "150 pcs". */
  const char *space = strrchr(cell, ' ');
  g_autofree char *bare =
      space && fp_words_is(space + 1, FP_WORD_PIECE) ? g_strndup(cell, space - cell) : NULL;
  if (fp_parse_number(bare ? bare : cell, decimal_of(cell, column), &value) && value >= 0 &&
      value <= high) {
    *number = value;
    return TRUE;
  }
  return fp_value_kind(cell) == FP_VALUE_EMPTY ||
         report(import, grid, row, column,
                g_strdup_printf(_("“%s” is not a number from 0 to %.0f."), cell, high));
}

static gboolean read_span(const FpGrid *grid, int row, const FpColumn *column, FpUnit usual,
                          double *span) {
  const char *cell = fp_grid_cell(grid, row, column);
  FpTimeUnit own = fp_unit_in_row(grid, row, column);
  FpTime unit = own.length ? own.length : fp_unit_length(usual),
         day = column->role == FP_ROLE_WAIT ? FP_DAY : grid->day_length;
  if (!fp_parse_work_span(cell, unit, day, decimal_of(cell, column), span))
    return FALSE;
  if (column->minutes_seconds && fp_cell_kind(cell) == FP_CELL_TEXT && strchr(cell, ':') &&
      strchr(cell, ':') == strrchr(cell, ':'))
    *span /= 60;
  if (own.pieces > 0)
    *span /= own.pieces;
  /* It was read as so many units. No time goes with a rate of none. */
  if (own.is_rate && *span == 0)
    return FALSE;
  if (own.is_rate)
    *span = pow((double)(unit == FP_DAY ? day : unit), 2) / *span;
  return TRUE;
}

gboolean fp_cell_duration(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                          FpUnit unit, double factor, FpTime *time, int *n_rounded) {
  const char *cell = fp_grid_cell(grid, row, column);
  g_autoptr(GError) error = NULL;
  double span;
  if (*cell && fp_unit_in_row(grid, row, column).is_unknown)
    return report(import, grid, row, fp_grid_column(grid, column->unit_column - 1),
                  g_strdup_printf(_("“%s” is no unit of time. Write s, min, h or d."),
                                  fp_unit_cell(grid, row, column)));
  if (!read_span(grid, row, column, unit, &span))
    return fp_value_kind(cell) == FP_VALUE_EMPTY ||
           report(import, grid, row, column,
                  g_strdup_printf(_("“%s” is not a time. Write a number, 1:30 or 1h 30m."), cell));
  if (!fp_span_to_duration(cell, span < 0 ? span : span * factor, time, &error))
    return report(import, grid, row, column, g_strdup(error->message));
  *n_rounded += fabs((double)*time - span * factor) > 1e-3;
  return TRUE;
}

double fp_cell_piece_time(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit) {
  double span = 0;
  read_span(grid, row, column, unit, &span);
  return fp_round_piece_time(CLAMP(span, 0, (double)FP_MAX_DURATION));
}

gboolean fp_cell_moment(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                        FpUnit unit, FpMoment *moment) {
  const char *cell = fp_grid_cell(grid, row, column);
  double span;
  if (fp_parse_cell_date(grid, column, cell, column->dates, moment)) {
    if (column->whole_days && moment->kind == FP_MOMENT_CLOCK)
      moment->kind = FP_MOMENT_DAY;
    return TRUE;
  }
  if (column->day_numbers && fp_parse_number(cell, FP_DECIMAL_ANY, &span)) {
    FpTime seconds = llround((span - FP_SPREADSHEET_EPOCH) * (double)FP_DAY / FP_SECOND);
    *moment =
        (FpMoment){span == floor(span) ? FP_MOMENT_DAY : FP_MOMENT_CLOCK, seconds * FP_SECOND};
    return TRUE;
  }
  /* ERP systems write 20260327. */
  g_autofree char *dashed =
      strlen(cell) == 8 && g_str_has_prefix(cell, "20") && strspn(cell, "0123456789") == 8
          ? g_strdup_printf("%.4s-%.2s-%.2s", cell, cell + 4, cell + 6)
          : NULL;
  if (dashed && !import->whole_plan && fp_parse_date(dashed, FP_DATES_UNKNOWN, moment))
    return TRUE;
  if (!column->weeks && read_span(grid, row, column, unit, &span) &&
      fabs(span) <= (double)FP_MAX_DURATION) {
    *moment = (FpMoment){FP_MOMENT_ELAPSED, llround(span)};
    return TRUE;
  }
  return fp_value_kind(cell) == FP_VALUE_EMPTY ||
         report(import, grid, row, column,
                g_strdup_printf(
                    _("“%s” is not a clear date. Write 2026-03-27 or 2026-03-27 14:00."), cell));
}
