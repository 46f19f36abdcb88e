/* Decides the decimal mark and the order of dates for each column as a whole. Cells that can be
 * read in only one way speak for the rest of their column, and for the other columns. */
#include "fp-propose-steps.h"

#include "fp-moments.h"

/* Days as a spreadsheet counts them. */
#define DAY_NUMBER_2020 43831
#define DAY_NUMBER_2040 51136

/* One of the two ways to write a number or a date. */
typedef enum {
  UNDECIDED,
  POINT_OR_DAY_FIRST,
  COMMA_OR_MONTH_FIRST
} Notation;

/* What cells say about that. */
typedef struct {
  int n_point_or_day, n_comma_or_month; /* cells that can only be read so */
  int doubtful_row;         /* the first cell that both notations take, differently; or -1 */
  gboolean has_small_whole; /* some number below 1000 has no mark */
} Evidence;

static void add_votes(Evidence *all, const Evidence *own) {
  all->n_point_or_day += own->n_point_or_day;
  all->n_comma_or_month += own->n_comma_or_month;
}

/* By the column's majority, or else by the whole table if that is of one mind. */
static Notation verdict(const Evidence *own, const Evidence *all) {
  if (own->n_point_or_day != own->n_comma_or_month)
    return own->n_point_or_day > own->n_comma_or_month ? POINT_OR_DAY_FIRST : COMMA_OR_MONTH_FIRST;
  if ((all->n_point_or_day > 0) == (all->n_comma_or_month > 0))
    return UNDECIDED;
  return all->n_point_or_day > 0 ? POINT_OR_DAY_FIRST : COMMA_OR_MONTH_FIRST;
}

/* The saved mapping speaks only where the cells do not, because a list may come from another
 * computer on some days. */
static Notation decide(const FpProposal *proposal, FpSwitch which, const Evidence *own,
                       const Evidence *all) {
  static const Notation notations[] = {UNDECIDED, POINT_OR_DAY_FIRST, COMMA_OR_MONTH_FIRST};
  Notation notation = notations[proposal->said->switches[which]];
  if (notation == UNDECIDED)
    notation = verdict(own, all);
  if (notation == UNDECIDED && proposal->saved)
    notation = notations[proposal->saved->switches[which]];
  return notation;
}

/* For a later list whose cells do not tell. */
static void enter_in_mapping(const FpProposal *proposal, FpSwitch which, const Evidence *all) {
  Notation notation = decide(proposal, which, &(Evidence){0}, all);
  if (notation != UNDECIDED)
    proposal->grid->mapping->switches[which] =
        notation == POINT_OR_DAY_FIRST ? FP_CHOICE_YES : FP_CHOICE_NO;
}

static gboolean ask(const FpGrid *grid, const FpColumn *column, int row, FpImportError question,
                    GError **error) {
  g_autofree char *cause = g_strdup_printf(
      question == FP_IMPORT_ERROR_DECIMAL
          ? _("“%s” could have a decimal mark or a thousands separator, and no other row tells which.")
          : _("“%s” could have the day or the month first, and no other row tells which."),
      fp_grid_cell(grid, row, column));
  return fp_fail_at_cell(grid, row, column, question, cause, error);
}

/* Numbers. */

static gboolean is_read_as_value(const FpColumn *column) {
  switch (column->role) {
  case FP_ROLE_IGNORE:
  case FP_ROLE_NAME:
  case FP_ROLE_FAMILY:
  case FP_ROLE_EXTRA:
  case FP_ROLE_MACHINE:
  case FP_ROLE_AFTER:
  case FP_ROLE_PART:
  case FP_ROLE_ALTERNATIVE:
  case FP_ROLE_PARENT:
  case FP_ROLE_ID:
  case FP_ROLE_NEXT_FAMILY:
  case FP_ROLE_GROUP:
  case FP_ROLE_CLOSED:
  case FP_ROLE_HOLD:
  case FP_ROLE_ORDER_STATUS:
  case FP_ROLE_STATUS:
  case FP_ROLE_UNIT:
    return FALSE;
  default:
    return !fp_column_reads(column, FP_READ_DAY_AND_MONTH) &&
           !fp_column_reads(column, FP_READ_WEEKS);
  }
}

static Evidence decimal_evidence(const FpGrid *grid, const FpColumn *column) {
  Evidence evidence = {.doubtful_row = -1};
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (!*cell || fp_cell_kind(cell) != FP_CELL_TEXT)
      continue;
    if (!strpbrk(cell, ".,")) {
      evidence.has_small_whole |= strlen(cell) <= 3 && g_ascii_isdigit(*cell) && *cell != '0';
      continue;
    }

    double by_point, by_comma;
    gboolean point = fp_parse_span(cell, 1, '.', &by_point),
             comma = fp_parse_span(cell, 1, ',', &by_comma);
    evidence.n_point_or_day += point && !comma;
    evidence.n_comma_or_month += comma && !point;
    if (point && comma && by_point != by_comma && evidence.doubtful_row < 0)
      evidence.doubtful_row = row;
  }
  return evidence;
}

/* For a column whose only marks are in cells like 1,250 or 1.250. */
static gboolean guess_decimal(const FpGrid *grid, FpColumn *column, const Evidence *own,
                              GError **error) {
  const char *cell = fp_grid_cell(grid, own->doubtful_row, column);
  char mark = strchr(cell, ',') ? ',' : '.', separator = grid->table->book->separator;
  /* Files use semicolons because their decimal mark is a comma. */
  char mark_of_file = separator == ';' ? ',' : '.';
  gboolean sets_off_thousands =
      column->role == FP_ROLE_QUANTITY || (separator == ',' && mark == ',' && own->has_small_whole);

  const char *key = column->key;
  if (sets_off_thousands) {
    column->decimal = mark == ',' ? '.' : ',';
    fp_note(grid->context.messages,
            _("In “%s”, “%s” was read as a number with a thousands separator."), key, cell);
    return TRUE;
  }
  if (mark == mark_of_file) {
    column->decimal = mark;
    fp_note(grid->context.messages, _("In “%s”, “%s” was read as a number with decimals."), key,
            cell);
    return TRUE;
  }
  return ask(grid, column, own->doubtful_row, FP_IMPORT_ERROR_DECIMAL, error);
}

static gboolean decide_decimal(const FpProposal *proposal, FpColumn *column, const Evidence *own,
                               const Evidence *all, GError **error) {
  const FpGrid *grid = proposal->grid;
  column->decimal = fp_mapping_decimal(proposal->said);
  /* Where points and commas are mixed but never in doubt, each cell can speak for itself. */
  if (column->decimal || own->doubtful_row < 0)
    return TRUE;

  Notation notation = decide(proposal, FP_SWITCH_POINT, own, all);
  if (notation == UNDECIDED)
    return guess_decimal(grid, column, own, error);
  column->decimal = notation == COMMA_OR_MONTH_FIRST ? ',' : '.';
  return TRUE;
}

/* Dates. */

static gboolean holds_moments(const FpColumn *column) {
  return column->role == FP_ROLE_DUE || column->role == FP_ROLE_RELEASE ||
         fp_role_holds_past_times(column->role);
}

static Evidence date_evidence(const FpGrid *grid, const FpColumn *column) {
  Evidence evidence = {.doubtful_row = -1};
  if (column->n_dates == 0 && !holds_moments(column))
    return evidence;

  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    FpMoment moment;
    gboolean day = fp_parse_cell_date(grid, column, cell, FP_DATES_DAY_FIRST, &moment),
             month = fp_parse_cell_date(grid, column, cell, FP_DATES_MONTH_FIRST, &moment);
    evidence.n_point_or_day += day && !month;
    evidence.n_comma_or_month += month && !day;
    if (day && month && evidence.doubtful_row < 0 &&
        !fp_parse_cell_date(grid, column, cell, FP_DATES_UNKNOWN, &moment))
      evidence.doubtful_row = row;
  }
  return evidence;
}

/* The other columns then follow it. */
static FpDateOrder take_order_of_plan(const FpProposal *proposal, const FpColumn *column, int row) {
  const FpGrid *grid = proposal->grid;
  gboolean is_sure;
  FpDateOrder order = fp_order_dates_by_plan(proposal, column, &is_sure);
  if (order == FP_DATES_UNKNOWN)
    return order;

  FpDoubt *doubt = fp_doubt(grid->context.messages, _("Does “%s” have the day or the month first?"),
                            fp_grid_cell(grid, row, column));
  gboolean is_day_first =
      fp_doubt_offer_switch(doubt, grid->mapping, FP_SWITCH_DAY_FIRST, order == FP_DATES_DAY_FIRST,
                            _("The day"), _("The month"));
  if (is_sure)
    doubt->state = FP_DOUBT_ANNOUNCED;
  grid->mapping->switches[FP_SWITCH_DAY_FIRST] = is_day_first ? FP_CHOICE_YES : FP_CHOICE_NO;
  return order;
}

static FpDateOrder order_of_dates(const FpProposal *proposal, const FpColumn *column,
                                  const Evidence *own, const Evidence *all) {
  const FpGrid *grid = proposal->grid;
  Notation notation = decide(proposal, FP_SWITCH_DAY_FIRST, own, all);
  if (notation != UNDECIDED)
    return notation == COMMA_OR_MONTH_FIRST ? FP_DATES_MONTH_FIRST : FP_DATES_DAY_FIRST;
  if (own->doubtful_row < 0 || fp_mapping_date_order(grid->mapping) != FP_DATES_UNKNOWN)
    return fp_mapping_date_order(grid->mapping);

  /* Buddhist-era years are written day first. */
  if (g_regex_match_simple("/25\\d\\d", fp_grid_cell(grid, own->doubtful_row, column), 0, 0))
    return FP_DATES_DAY_FIRST;
  return take_order_of_plan(proposal, column, own->doubtful_row);
}

static gboolean holds_day_numbers(const FpGrid *grid, const FpColumn *column) {
  if (column->n_numbers == 0 || column->unit.length)
    return FALSE;

  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    double number;
    if (fp_parse_number(cell, FP_DECIMAL_ANY, &number) &&
        (number < DAY_NUMBER_2020 || number >= DAY_NUMBER_2040))
      return FALSE;
    if (strchr(cell, ':') && fp_value_kind(cell) == FP_VALUE_NUMBER)
      return FALSE;
  }
  return TRUE;
}

/* Programs export a date as a time stamp at midnight. */
static gboolean holds_only_midnights(const FpGrid *grid, const FpColumn *column) {
  int count = 0;
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    count += g_str_has_suffix(cell, "00:00:00") ||
             (fp_cell_kind(cell) == FP_CELL_DATE && g_str_has_suffix(cell, " 00:00"));
  }
  return count > 0 && count == column->n_dates;
}

static gboolean decide_dates(const FpProposal *proposal, FpColumn *column, const Evidence *own,
                             const Evidence *all, GError **error) {
  const FpGrid *grid = proposal->grid;
  column->dates = order_of_dates(proposal, column, own, all);
  if (column->dates == FP_DATES_UNKNOWN && own->doubtful_row >= 0)
    return ask(grid, column, own->doubtful_row, FP_IMPORT_ERROR_DATE_ORDER, error);
  /* Flowplan writes what it means. */
  if (grid->context.is_own)
    return TRUE;

  column->day_numbers = holds_day_numbers(grid, column);
  if (column->day_numbers)
    fp_note(
        grid->context.messages,
        _("The numbers in “%s” were read as spreadsheet dates. If they are times, put their unit in the heading."),
        column->title);

  column->whole_days = column->role == FP_ROLE_DUE && holds_only_midnights(grid, column);
  if (column->whole_days)
    fp_note_aside(
        grid->context.messages,
        _("All dates in “%s” stand at midnight, and were read as due by the end of their day."),
        column->title);
  return TRUE;
}

gboolean fp_decide_notations(const FpProposal *proposal, GError **error) {
  const FpGrid *grid = proposal->grid;
  int n = fp_grid_n_columns(grid);
  g_autofree Evidence *decimals = g_new0(Evidence, n);
  g_autofree Evidence *dates = g_new0(Evidence, n);
  Evidence all_decimals = {0}, all_dates = {0};

  for (int i = 0; i < n; i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (holds_moments(column) && !grid->context.is_own)
      fp_settle_partial_dates(grid, column);
    if (is_read_as_value(column))
      decimals[i] = decimal_evidence(grid, column);
    dates[i] = date_evidence(grid, column);
    add_votes(&all_decimals, &decimals[i]);
    add_votes(&all_dates, &dates[i]);
  }

  for (int i = 0; i < n; i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (is_read_as_value(column) &&
        !decide_decimal(proposal, column, &decimals[i], &all_decimals, error))
      return FALSE;
    if (holds_moments(column) && !decide_dates(proposal, column, &dates[i], &all_dates, error))
      return FALSE;
  }

  enter_in_mapping(proposal, FP_SWITCH_POINT, &all_decimals);
  enter_in_mapping(proposal, FP_SWITCH_DAY_FIRST, &all_dates);
  return TRUE;
}
