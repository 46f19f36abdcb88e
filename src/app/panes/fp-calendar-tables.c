/* The three tables of the Calendar tab. Emptying a holiday or a downtime's machine removes it. */
#include "fp-panes.h"

#include "fp-edit.h"
#include "fp-format.h"
#include "fp-parse.h"
#include "fp-stages.h"

/* 1970-01-05, from which the weekdays get their names. */
#define A_MONDAY (4 * FP_DAY)

static void shifts_size(gpointer pane, int *rows, int *columns) {
  *rows = 7;
  *columns = 2;
}

static char *shifts_text(gpointer pane, int row, int column, FpCellLook *look) {
  const GArray *shifts = fp_pane_plan(pane)->calendar.shifts;
  look->read_only = column == 0;
  if (row < 0)
    return g_strdup(column ? _("Shifts, such as 06:00-14:00, 14:30-22:00") : _("Day"));
  if (column == 0)
    return fp_format_civil(A_MONDAY + row * FP_DAY, "%A");
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < shifts->len; i++)
    if (g_array_index(shifts, FpShift, i).weekday == row) {
      g_autofree char *hours = fp_shift_format_hours(&g_array_index(shifts, FpShift, i));
      g_string_append_printf(text, "%s%s", text->len ? ", " : "", hours);
    }
  look->hint = text->len == 0;
  if (look->hint)
    g_string_append(text, shifts->len ? _("No work") : _("Round the clock"));
  return g_string_free(text, FALSE);
}

static gboolean shifts_set(gpointer pane, int row, int column, const char *text, GError **error) {
  g_auto(GStrv) spans = g_strsplit_set(text, ",;", -1);
  FpCalendar *calendar = &fp_pane_draft(pane)->calendar;
  if (row >= 7 || column == 0)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("The copied cells reach beyond the table."));
  GArray *before = g_array_copy(calendar->shifts);
  for (guint i = calendar->shifts->len; i-- > 0;)
    if (g_array_index(calendar->shifts, FpShift, i).weekday == row)
      g_array_remove_index(calendar->shifts, i);
  for (char **span = spans; *span; span++)
    if (*g_strstrip(*span) && !fp_calendar_add_hours(calendar, row, *span, error)) {
      g_array_unref(calendar->shifts);
      calendar->shifts = before;
      return FALSE;
    }
  g_array_unref(before);
  return TRUE;
}

const FpCellModel fp_shifts_model = {
    .size = shifts_size, .text = shifts_text, .set = shifts_set, .commit = fp_pane_commit};

static void holidays_size(gpointer pane, int *rows, int *columns) {
  *rows = (int)fp_pane_plan(pane)->calendar.holidays->len + 1;
  *columns = 1;
}

static char *holidays_text(gpointer pane, int row, int column, FpCellLook *look) {
  const GArray *holidays = fp_pane_plan(pane)->calendar.holidays;
  look->hint = row == (int)holidays->len;
  if (row < 0 || look->hint)
    return g_strdup(row < 0 ? _("Holidays") : _("Type a date here"));
  return fp_format_moment((FpMoment){FP_MOMENT_DAY, g_array_index(holidays, FpTime, row)},
                          FP_UNIT_MINUTES);
}

static gboolean holidays_set(gpointer pane, int row, int column, const char *text, GError **error) {
  const GArray *shown = fp_pane_plan(pane)->calendar.holidays;
  FpCalendar *calendar = &fp_pane_draft(pane)->calendar;
  FpMoment moment;
  /* The draft's list is sorted anew with each cell, so the old day is found by its value. */
  if (!*text || fp_parse_date(text, FP_DATES_UNKNOWN, &moment))
    for (guint i = 0; row < (int)shown->len && i < calendar->holidays->len; i++)
      if (g_array_index(calendar->holidays, FpTime, i) == g_array_index(shown, FpTime, row))
        g_array_remove_index(calendar->holidays, i);
  return !*text || fp_calendar_add_holiday(calendar, text, error);
}

const FpCellModel fp_holidays_model = {
    .size = holidays_size, .text = holidays_text, .set = holidays_set, .commit = fp_pane_commit};

enum {
  COLUMN_MACHINE,
  COLUMN_FROM,
  COLUMN_TO,
  N_COLUMNS
};

static void downtime_size(gpointer pane, int *rows, int *columns) {
  int stage;
  for (*rows = 1; fp_plan_downtime(fp_pane_plan(pane), *rows - 1, &stage);)
    ++*rows;
  *columns = N_COLUMNS;
}

static char *downtime_text(gpointer pane, int row, int column, FpCellLook *look) {
  const FpPlan *plan = fp_pane_plan(pane);
  int stage;
  if (row < 0)
    return g_strdup(column == COLUMN_MACHINE ? _("Downtime")
                    : column == COLUMN_FROM  ? _("From")
                                             : _("To"));
  const FpDowntime *downtime = fp_plan_downtime(plan, row, &stage);
  look->hint = !downtime;
  look->read_only = !downtime && column != COLUMN_MACHINE;
  if (!downtime)
    return g_strdup(column == COLUMN_MACHINE ? _("Type a machine here") : "");
  if (column == COLUMN_MACHINE)
    return fp_stage_machine_name(fp_plan_stage(plan, stage), downtime->machine);
  return fp_format_moment(column == COLUMN_FROM ? downtime->from : downtime->to, plan->unit);
}

/* Two hours from the freeze, or else from the start. */
static FpDowntime first_guess(const FpPlan *plan) {
  FpMoment from = plan->freeze.operations ? plan->freeze.moment : plan->calendar.start;
  from.kind = from.kind == FP_MOMENT_NONE  ? FP_MOMENT_ELAPSED
              : from.kind == FP_MOMENT_DAY ? FP_MOMENT_CLOCK
                                           : from.kind;
  return (FpDowntime){FP_ALL_MACHINES, from, {from.kind, from.value + 2 * FP_HOUR}};
}

static gboolean downtime_set(gpointer pane, int row, int column, const char *text, GError **error) {
  FpPlan *plan = fp_pane_draft(pane);
  int stage, place = row;
  const FpDowntime *old = fp_plan_downtime(plan, row, &stage);
  if (!old && (!*text || column != COLUMN_MACHINE))
    return TRUE;
  FpDowntime downtime = old ? *old : first_guess(plan), before = downtime;
  g_autofree char *name = column == COLUMN_MACHINE
                              ? g_strdup(text)
                              : fp_stage_machine_name(fp_plan_stage(plan, stage), downtime.machine);
  if (*text && column != COLUMN_MACHINE &&
      !fp_parse_moment(text, plan->unit, column == COLUMN_FROM ? &downtime.from : &downtime.to,
                       error))
    return FALSE;
  /* A new beginning takes the end along, if it would otherwise pass it. */
  if (column == COLUMN_FROM &&
      (fp_moment_is_date(downtime.from) != fp_moment_is_date(downtime.to) ||
       downtime.from.value >= downtime.to.value))
    downtime.to = (FpMoment){downtime.from.kind,
                             downtime.from.value +
                                 (downtime.from.kind == FP_MOMENT_DAY
                                      ? 0
                                      : MAX(before.to.value - before.from.value, FP_MINUTE))};
  for (int i = 0; old && i < stage; i++)
    place -= (int)fp_plan_stage(plan, i)->downtimes->len;
  guint length = old ? fp_plan_stage(plan, stage)->downtimes->len : 0;
  if ((*text || column != COLUMN_MACHINE) &&
      !fp_plan_add_downtime(plan, name, downtime.from, downtime.to, error))
    return FALSE;
  if (!old)
    return TRUE;
  /* If the new entry went to the same stage it is last there, and takes the old one's place. */
  GArray *list = fp_plan_edit_stage(plan, stage)->downtimes;
  if (list->len > length)
    g_array_remove_index_fast(list, place);
  else
    g_array_remove_index(list, place);
  return TRUE;
}

const FpCellModel fp_downtime_model = {
    .size = downtime_size, .text = downtime_text, .set = downtime_set, .commit = fp_pane_commit};
