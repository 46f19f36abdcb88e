/* In what unit the columns of times are, beyond what their headings say. */
#include "fp-propose-steps.h"

#include "fp-apply.h"
#include "fp-format.h"
#include "fp-row-units.h"

/* In letters, with its brackets. */
#define LONGEST_UNIT 10
#define SHORTEST_USUAL_WORK (4.0 * FP_MINUTE)
#define LONGEST_USUAL_WORK (400.0 * FP_HOUR)

/* Under a heading that says minutes, "9:30" may still be hours, but "45:00" hardly. */
#define MOST_HOURS_BEFORE_COLON 9

/* "kg/h" is a rate where the quantities are kilograms, as they are taken to be for a route. */
void fp_take_speeds_as_rates(const FpGrid *grid) {
  const FpColumn *quantities = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  gboolean counts_them =
      grid->mapping->kind == FP_IMPORT_ROUTES || (quantities && quantities->other_unit);
  if (!counts_them || fp_grid_find_word(grid, FP_WORD_TIME))
    return;

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column) || !column->speed_unit)
      continue;
    column->unit.length = column->speed_unit;
    column->unit.is_rate = column->unit.per_piece = TRUE;
    column->word = FP_WORD_PROCESS;
    column->other_unit = FALSE;
  }
}

/* Times with a colon. */

/* The largest number before a single colon; -1 if there is none, or some cell has seconds too. */
static gint64 largest_clock(const FpGrid *grid, const FpColumn *column) {
  gint64 largest = -1;
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column), *colon = strchr(cell, ':');
    if (colon && (colon != strrchr(cell, ':') || fp_cell_kind(cell) != FP_CELL_TEXT))
      return -1;
    gint64 first = colon ? g_ascii_strtoll(cell, NULL, 10) : -1;
    largest = MAX(largest, first);
  }
  return largest;
}

static void settle_clocks(const FpGrid *grid, FpColumn *column) {
  if (column->unit.length != FP_MINUTE || column->minutes_seconds ||
      fp_column_reads(column, FP_READ_HOURS_MINUTES))
    return;
  gint64 largest = largest_clock(grid, column);
  if (largest < 0)
    return;

  gboolean has_seconds = largest > MOST_HOURS_BEFORE_COLON;
  fp_column_add_reading(column, has_seconds ? FP_READ_MINUTES_SECONDS : FP_READ_HOURS_MINUTES);
  FpDoubt *doubt = fp_doubt(grid->context.messages,
                            _("What do the times with a colon in “%s” mean?"), column->heading);
  fp_doubt_offer_column(doubt, _("Minutes and seconds"), column->key, "min:s");
  fp_doubt_offer_column(doubt, _("Hours and minutes"), column->key, "h:min");
  doubt->taken = column->minutes_seconds ? 0 : 1;
}

/* Days. */

/* Only days come out differently when a day has another length. */
static gboolean has_days_in_it(const char *cell) {
  double whole, working;
  return !fp_cell_has_only(cell, "0123456789.,:") &&
         fp_parse_span(cell, 1, FP_DECIMAL_ANY, &whole) &&
         fp_parse_work_span(cell, 1, FP_HOUR, FP_DECIMAL_ANY, &working) && whole != working;
}

static gboolean counts_working_days(const FpGrid *grid, const FpColumn *column) {
  gboolean is_work = fp_role_holds_work(column->role) || column->role == FP_ROLE_DUE ||
                     column->role == FP_ROLE_RELEASE;
  if (!is_work || column->n_numbers == 0)
    return FALSE;
  if (column->unit.length == FP_DAY)
    return TRUE;

  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (fp_unit_in_row(grid, row, column).length == FP_DAY ||
        has_days_in_it(fp_grid_cell(grid, row, column)))
      return TRUE;
  return FALSE;
}

static void ask_about_days(const FpGrid *grid, const FpColumn *column) {
  const FpTime lengths[] = {fp_grid_day_length(grid), 8 * FP_HOUR, 16 * FP_HOUR, FP_DAY};
  FpDoubt *doubt =
      fp_doubt(grid->context.messages, _("How long is a working day in “%s”?"), column->heading);
  if (grid->mapping->day_length > 0)
    doubt->state = FP_DOUBT_ANSWERED;
  else if (column->origin == FP_ORIGIN_SAVED_MAPPING)
    doubt->state = FP_DOUBT_ANNOUNCED;

  for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++) {
    g_autofree char *label = fp_format_duration(lengths[i]);
    g_autofree char *value =
        g_strdup_printf("%d:%02d", (int)(lengths[i] / FP_HOUR), (int)(lengths[i] / FP_MINUTE % 60));
    if (i == 0 || lengths[i] != lengths[0])
      fp_doubt_offer(doubt, label, "day-length", value);
  }
}

/* A program that cannot calculate saves 0 for every formula. */
static gboolean has_only_formula_zeros(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (*cell && fp_cell_kind(cell) != FP_CELL_FORMULA_ZERO)
      return FALSE;
  }
  return column->n_filled > 0;
}

/* Bare numbers. */

static const FpReading reading_of_unit[] = {[FP_UNIT_SECONDS] = FP_READ_SECONDS,
                                            [FP_UNIT_MINUTES] = FP_READ_MINUTES,
                                            [FP_UNIT_HOURS] = FP_READ_HOURS};

static gboolean has_bare_numbers(const FpGrid *grid, const FpColumn *column) {
  if (column->unit.length || column->unit_column)
    return FALSE;
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (fp_cell_is_bare_number(fp_grid_cell(grid, row, column)))
      return TRUE;
  return FALSE;
}

/* An operation of a minute and a half is less likely than one of 1.5 h. A short time may be for one
 * piece, but a setup never is. */
static gboolean are_too_short_for_minutes(const FpGrid *grid, const FpColumn *times) {
  const FpColumn *setups = fp_grid_find_role(grid, FP_ROLE_SETUP);
  gboolean setups_tell = setups && !setups->unit.length && fp_column_typical_span(grid, setups) > 0;
  double typical = fp_column_typical_span(grid, setups_tell ? setups : times);
  return typical > 0 && typical <= SHORTEST_USUAL_WORK && (setups_tell || !times->unit.per_piece);
}

/* The "(tim)" of "Såg (tim)", or the ", ч" of "Пила, ч"; NULL if the title has no such end. */
static const char *unknown_unit_of(const FpColumn *column) {
  const char *end = g_str_has_suffix(column->title, ")") ? strrchr(column->title, '(')
                                                         : strrchr(column->title, ',');
  return end && g_utf8_strlen(end, -1) <= LONGEST_UNIT && !strpbrk(end, "0123456789") ? end : NULL;
}

static gboolean share_an_unknown_unit(const FpGrid *grid, const FpColumn *first) {
  const char *unit = unknown_unit_of(first);
  for (int i = 0; unit && i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_STAGE && g_strcmp0(unknown_unit_of(column), unit) != 0)
      return FALSE;
  }
  return unit != NULL;
}

/* A plain table is in the plan's unit. An export is in that of its ERP system, and a heading in an
 * unknown language may name any. */
static gboolean doubts_the_unit(const FpGrid *grid, const FpColumn *times, FpUnit usual) {
  gboolean is_one_time = fp_grid_count_role(grid, FP_ROLE_STAGE) == 1;
  if (share_an_unknown_unit(grid, times))
    return TRUE;
  if (!is_one_time || times->word == FP_WORD_PROCESS || !grid->has_header)
    return FALSE;
  if (fp_grid_is_wide(grid) || !fp_column_is_wholly_known(times))
    return TRUE;
  return usual == FP_UNIT_MINUTES && are_too_short_for_minutes(grid, times);
}

static void ask_about_unit(const FpGrid *grid, FpUnit usual) {
  const FpColumn *times = fp_grid_find_role(grid, FP_ROLE_STAGE);
  if (grid->mapping->unit >= 0 || !times || !has_bare_numbers(grid, times) ||
      !doubts_the_unit(grid, times, usual))
    return;

  FpDoubt *doubt = fp_doubt(grid->context.messages, _("In what unit are the times?"));
  for (FpUnit unit = FP_UNIT_SECONDS; unit <= FP_UNIT_HOURS; unit++)
    fp_doubt_offer(doubt, fp_reading_label(reading_of_unit[unit]), "unit", fp_unit_ids[unit]);
  doubt->taken = usual;
}

/* Whether most other times say that they are in another unit than the bare numbers of @column would
 * be. Beside a single such column, minutes are usual, unless they would be very few. */
static gboolean is_odd_one_out(const FpGrid *grid, const FpColumn *column, FpUnit usual) {
  int n_otherwise = 0, n_as_usual = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *other = fp_grid_column(grid, i);
    if (other == column || !fp_role_holds_work(other->role) || other->unit.is_rate)
      continue;
    gboolean is_longer = other->unit.length > fp_unit_length(usual);
    n_otherwise += is_longer;
    n_as_usual += !is_longer;
  }

  double typical = fp_column_typical_span(grid, column);
  return n_otherwise > 0 && n_as_usual == 0 && typical > 0 && typical <= SHORTEST_USUAL_WORK;
}

/* The unit of a saved mapping was meant for the columns that it has. */
static void ask_about_own_unit(const FpProposal *proposal, const FpColumn *column) {
  const FpGrid *grid = proposal->grid;
  FpUnit usual = fp_grid_unit(grid, proposal->base);
  if (proposal->said->unit >= 0 || column->origin == FP_ORIGIN_SAVED_MAPPING ||
      !has_bare_numbers(grid, column))
    return;

  gboolean is_new = proposal->saved && !fp_mapping_find_column(proposal->saved, column->key) &&
                    fp_grid_is_by_operation(grid);
  if (!is_new && !is_odd_one_out(grid, column, usual))
    return;

  FpDoubt *doubt = fp_doubt(grid->context.messages, _("In what unit is “%s”?"), column->key);
  for (FpUnit unit = FP_UNIT_SECONDS; unit <= FP_UNIT_HOURS; unit++)
    fp_doubt_offer_column(doubt, fp_reading_label(reading_of_unit[unit]), column->key,
                          fp_unit_ids[unit]);
  doubt->taken = usual;
}

/* For a piece, or for the job. */

static gboolean says_what_it_is_for(const FpColumn *column) {
  return fp_column_reads(column, FP_READ_PER_PIECE) || fp_column_reads(column, FP_READ_PER_JOB);
}

/* What the planner says of one column goes before what is said of all. A setup is for the whole
 * lot, whatever the other times are for. */
static void settle_pieces(const FpProposal *proposal, FpColumn *column) {
  const FpMappedColumn *said = fp_mapping_find_column(proposal->said, column->key);
  gboolean is_said = said && (fp_readings_have(said->readings, FP_READ_PER_PIECE) ||
                              fp_readings_have(said->readings, FP_READ_PER_JOB));
  gboolean is_said_of_all = proposal->said->switches[FP_SWITCH_PER_PIECE] != FP_CHOICE_AUTO;
  /* What was said of all on an earlier day does not overrule a new heading. */
  gboolean is_new_rate = column->unit.per_piece && proposal->saved &&
                         !fp_mapping_find_column(proposal->saved, column->key);
  if (is_said || ((says_what_it_is_for(column) || is_new_rate) && !is_said_of_all))
    return;

  FpChoice choice = proposal->grid->mapping->switches[FP_SWITCH_PER_PIECE];
  gboolean is_setup = column->role == FP_ROLE_SETUP || column->word == FP_WORD_CHANGEOVER;
  if (choice == FP_CHOICE_NO || (is_setup && (choice == FP_CHOICE_YES || !column->unit.per_piece)))
    fp_column_add_reading(column, FP_READ_PER_JOB);
  else if (choice == FP_CHOICE_YES)
    fp_column_add_reading(column, FP_READ_PER_PIECE);
}

/* Without a quantity to multiply by, a base quantity says nothing. */
static void drop_unused_bases(const FpGrid *grid) {
  if (fp_grid_has_quantities(grid) && fp_switch_is_on(grid->mapping, FP_SWITCH_PER_PIECE, TRUE))
    return;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if ((column->role == FP_ROLE_BASE || column->role == FP_ROLE_CYCLE) &&
        !fp_column_is_mapped(column))
      column->role = FP_ROLE_EXTRA;
  }
}

static gboolean has_times_of_pieces(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    int n_rows = column->unit_column ? fp_grid_n_judged(grid) : 1;
    for (int row = 0; column->role == FP_ROLE_STAGE && row < n_rows; row++)
      if (fp_unit_in_row(grid, row, column).per_piece)
        return TRUE;
  }
  return FALSE;
}

/* A total and what remains are for the job, and so is a time that would make weeks of each step. */
static gboolean are_surely_for_jobs(const FpGrid *grid, const FpColumn *times,
                                    const FpColumn *quantities) {
  double pieces = fp_column_typical_span(grid, quantities) / FP_MINUTE;
  return times->word == FP_WORD_TOTAL || fp_words_mean(times->title, FP_WORD_REMAINING) ||
         pieces * fp_column_typical_span(grid, times) > LONGEST_USUAL_WORK;
}

static void ask_about_pieces(const FpGrid *grid) {
  const FpColumn *times = fp_grid_find_role(grid, FP_ROLE_STAGE),
                 *quantities = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  gboolean is_of_routes = grid->mapping->kind == FP_IMPORT_ROUTES;
  if (!times || !fp_grid_has_quantities(grid) || says_what_it_is_for(times) ||
      has_times_of_pieces(grid))
    return;
  if (times->origin == FP_ORIGIN_SAVED_MAPPING &&
      (is_of_routes || quantities->origin == FP_ORIGIN_SAVED_MAPPING))
    return;

  FpMessages *messages = grid->context.messages;
  FpDoubt *doubt =
      is_of_routes
          ? fp_doubt(messages,
                     _("Are the routes’ times to be multiplied by each order’s quantity?"))
          : fp_doubt(messages, _("Are the times to be multiplied by “%s”?"), quantities->key);
  fp_doubt_offer(doubt, _("No"), "times", "per-job");
  fp_doubt_offer(doubt, _("Yes"), "times", "per-piece");
  if (!is_of_routes && are_surely_for_jobs(grid, times, quantities))
    doubt->state = FP_DOUBT_ANNOUNCED;
}

void fp_settle_time_units(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  drop_unused_bases(grid);
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_role_holds_work(fp_grid_column(grid, i)->role))
      settle_pieces(proposal, fp_grid_column(grid, i));
  fp_grid_link_columns(grid);

  const FpColumn *in_days = NULL;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_role_holds_times(column->role))
      settle_clocks(grid, column);
    if (fp_role_holds_work(column->role))
      ask_about_own_unit(proposal, column);
    if (!in_days && counts_working_days(grid, column))
      in_days = column;

    if ((fp_role_holds_times(column->role) || column->role == FP_ROLE_QUANTITY) &&
        has_only_formula_zeros(grid, column))
      fp_warn(
          grid->context.messages,
          _("Every formula in “%s” holds 0. If they were never calculated, recalculate the workbook in your spreadsheet and save it."),
          column->heading);
  }

  if (in_days)
    ask_about_days(grid, in_days);
  ask_about_unit(grid, proposal->base->unit);
  ask_about_pieces(grid);
}
