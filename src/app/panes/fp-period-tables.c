/* The downtime and the overtime in the Calendar tab. Emptying a row's machine removes it. */
#include "fp-panes.h"

#include "fp-format.h"
#include "fp-hours.h"
#include "fp-parse.h"

#define USUAL_LENGTH (2 * FP_HOUR)

enum {
  COLUMN_MACHINE,
  COLUMN_FROM,
  COLUMN_TO,
  N_COLUMNS
};

static char *period_text(const FpPlan *plan, FpPeriodKind kind, int row, int column,
                         FpCellLook *look) {
  if (row < 0 && column == COLUMN_MACHINE)
    return g_strdup(kind == FP_DOWNTIME ? _("Downtime") : _("Overtime"));
  if (row < 0)
    return g_strdup(column == COLUMN_FROM ? _("From") : _("To"));

  int stage;
  const FpPeriod *period = fp_plan_period(plan, kind, row, &stage);
  look->hint = !period;
  look->read_only = !period && column != COLUMN_MACHINE;
  if (!period)
    return g_strdup(column == COLUMN_MACHINE ? _("A machine, or * for all") : "");
  if (column == COLUMN_MACHINE)
    return fp_plan_period_place(plan, stage, period);
  return fp_format_moment(column == COLUMN_FROM ? period->from : period->to, plan->unit);
}

/* Two hours from where the plan now stands; for overtime, after that day's shift. */
static FpPeriod first_guess(const FpPlan *plan, FpPeriodKind kind, const char *where) {
  FpMoment from = plan->past.facts ? plan->past.now : plan->calendar.start;
  FpPeriod guess;
  if (kind == FP_OVERTIME && fp_moment_is_date(from) &&
      fp_plan_find_spare_hours(plan, fp_plan_find_place(plan, where),
                               fp_time_floor(from.value, FP_DAY), USUAL_LENGTH, &guess))
    return guess;

  if (kind == FP_OVERTIME && !fp_moment_is_date(from))
    from = fp_default_start();
  else if (from.kind == FP_MOMENT_NONE)
    from.kind = FP_MOMENT_ELAPSED;
  else if (from.kind == FP_MOMENT_DAY)
    from.kind = FP_MOMENT_CLOCK;
  return (FpPeriod){.from = from, .to = {from.kind, from.value + USUAL_LENGTH}};
}

/* A new beginning takes the end along, if it would otherwise pass it or leave it days behind. */
static void move_beginning(FpPeriod *period, FpMoment from) {
  FpTime length = MAX(period->to.value - period->from.value, FP_MINUTE);
  gboolean end_stays = fp_moment_is_date(from) == fp_moment_is_date(period->to) &&
                       from.value < period->to.value &&
                       period->from.value - from.value < FP_DAY / 2;
  period->from = from;
  if (!end_stays)
    period->to = (FpMoment){from.kind, from.value + (from.kind == FP_MOMENT_DAY ? 0 : length)};
}

static gboolean set_end(const FpPlan *plan, FpPeriod *period, int column, const char *text,
                        GError **error) {
  FpMoment moment;
  if (!*text)
    return TRUE;
  if (!fp_parse_moment(text, plan->unit, &moment, error))
    return FALSE;

  if (column == COLUMN_FROM)
    move_beginning(period, moment);
  else
    period->to = moment;
  return TRUE;
}

static gboolean set_period(FpPlan *plan, FpPeriodKind kind, int row, int column, const char *text,
                           GError **error) {
  int stage;
  const FpPeriod *old = fp_plan_period(plan, kind, row, &stage);
  if (!old) {
    FpPeriod guess = first_guess(plan, kind, text);
    return !*text || column != COLUMN_MACHINE ||
           fp_plan_add_period(plan, kind, text, guess.from, guess.to, error);
  }
  if (!*text && column == COLUMN_MACHINE) {
    fp_plan_remove_period(plan, kind, row);
    return TRUE;
  }

  FpPeriod period = *old;
  g_autofree char *where = fp_plan_period_place(plan, stage, old);
  if (column != COLUMN_MACHINE && !set_end(plan, &period, column, text, error))
    return FALSE;
  return fp_plan_replace_period(plan, kind, row, column == COLUMN_MACHINE ? text : where,
                                period.from, period.to, error);
}

static void downtime_size(gpointer pane, int *rows, int *columns) {
  *rows = fp_plan_n_periods(fp_pane_plan(pane), FP_DOWNTIME) + 1;
  *columns = N_COLUMNS;
}

static char *downtime_text(gpointer pane, int row, int column, FpCellLook *look) {
  return period_text(fp_pane_plan(pane), FP_DOWNTIME, row, column, look);
}

static gboolean downtime_set(gpointer pane, int row, int column, const char *text, GError **error) {
  return set_period(fp_pane_draft(pane), FP_DOWNTIME, row, column, text, error);
}

const FpCellModel fp_downtime_model = {
    .size = downtime_size, .text = downtime_text, .set = downtime_set, .commit = fp_pane_commit};

static void overtime_size(gpointer pane, int *rows, int *columns) {
  *rows = fp_plan_n_periods(fp_pane_plan(pane), FP_OVERTIME) + 1;
  *columns = N_COLUMNS;
}

static char *overtime_text(gpointer pane, int row, int column, FpCellLook *look) {
  return period_text(fp_pane_plan(pane), FP_OVERTIME, row, column, look);
}

static gboolean overtime_set(gpointer pane, int row, int column, const char *text, GError **error) {
  return set_period(fp_pane_draft(pane), FP_OVERTIME, row, column, text, error);
}

const FpCellModel fp_overtime_model = {
    .size = overtime_size, .text = overtime_text, .set = overtime_set, .commit = fp_pane_commit};
