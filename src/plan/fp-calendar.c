#include "fp-calendar.h"

#include "fp-error.h"
#include "fp-parse.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MINUTES_A_DAY (24 * 60)

const char *const fp_weekday_ids[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", NULL};

void fp_calendar_init(FpCalendar *calendar) {
  *calendar = (FpCalendar){.shifts = g_array_new(FALSE, FALSE, sizeof(FpShift)),
                           .holidays = g_array_new(FALSE, FALSE, sizeof(FpTime))};
}

void fp_calendar_init_copy(FpCalendar *calendar, const FpCalendar *source) {
  *calendar = (FpCalendar){source->start, g_strdup(source->zone), g_array_copy(source->shifts),
                           g_array_copy(source->holidays)};
}

void fp_calendar_clear(FpCalendar *calendar) {
  g_free(calendar->zone);
  g_array_unref(calendar->shifts);
  g_array_unref(calendar->holidays);
}

GTimeZone *fp_calendar_get_zone(const FpCalendar *calendar) {
  GTimeZone *zone = calendar->zone ? g_time_zone_new_identifier(calendar->zone) : NULL;
  return zone ? zone : g_time_zone_new_local();
}

static gboolean parse_date(const char *text, FpMoment *moment, GError **error) {
  return fp_parse_date(text, FP_DATES_UNKNOWN, moment) ||
         fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                      _("“%s” is not a clear date. Write 2026-03-27 or 2026-03-27 14:00."), text);
}

gboolean fp_calendar_set_start(FpCalendar *calendar, const char *text, GError **error) {
  FpMoment start = {FP_MOMENT_NONE, 0};
  if (*text && !parse_date(text, &start, error))
    return FALSE;
  calendar->start = start;
  return TRUE;
}

gboolean fp_calendar_set_zone(FpCalendar *calendar, const char *name, GError **error) {
  /* GLib would open any path given as a zone. */
  gboolean is_name = *name && *name != '/' && !strchr(name, '.');
  g_autoptr(GTimeZone) zone = is_name ? g_time_zone_new_identifier(name) : NULL;
  if (*name && !zone)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("“%s” is not a time zone. Write a name such as Europe/Berlin."), name);
  g_free(calendar->zone);
  calendar->zone = zone ? g_strdup(name) : NULL;
  return TRUE;
}

gboolean fp_calendar_add_holiday(FpCalendar *calendar, const char *text, GError **error) {
  FpMoment moment;
  if (!parse_date(text, &moment, error))
    return FALSE;
  FpTime day = fp_time_floor(moment.value, FP_DAY);
  guint at = calendar->holidays->len;
  while (at > 0 && g_array_index(calendar->holidays, FpTime, at - 1) > day)
    at--;
  if (at == 0 || g_array_index(calendar->holidays, FpTime, at - 1) != day)
    g_array_insert_val(calendar->holidays, at, day);
  return TRUE;
}

static int compare_shifts(gconstpointer first, gconstpointer second) {
  const FpShift *a = first, *b = second;
  if (a->weekday != b->weekday)
    return a->weekday - b->weekday;
  return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static char **split_range(const char *text) {
  return g_strsplit(text, strstr(text, "–") ? "–" : "-", 2);
}

gboolean fp_calendar_add_hours(FpCalendar *calendar, int weekday, const char *text,
                               GError **error) {
  g_auto(GStrv) ends = split_range(text);
  FpShift shift = {.weekday = weekday};
  if (g_strv_length(ends) != 2 || !fp_parse_time_of_day(g_strstrip(ends[0]), &shift.from) ||
      !fp_parse_time_of_day(g_strstrip(ends[1]), &shift.to) || shift.from == MINUTES_A_DAY)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("“%s” are not the hours of a shift. Write 06:00-14:00."), text);
  if (shift.from == shift.to)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("The shift “%s” gives the calendar no working time. For a whole day write 00:00-24:00."),
        text);
  if (!g_array_binary_search(calendar->shifts, &shift, compare_shifts, NULL)) {
    g_array_append_val(calendar->shifts, shift);
    g_array_sort(calendar->shifts, compare_shifts);
  }
  return TRUE;
}

static int parse_weekday(char *text) {
  g_strstrip(text);
  for (int day = 0; day < 7; day++)
    if (g_ascii_strncasecmp(text, fp_weekday_ids[day], 3) == 0 && !strchr(text, ' '))
      return day;
  return -1;
}

/* A bit for each day of "Mon-Wed,Sat", or 0. A range may pass Sunday. */
static guint parse_weekdays(const char *text) {
  g_auto(GStrv) ranges = g_strsplit(text, ",", -1);
  guint days = 0;
  for (char **range = ranges; *range; range++) {
    g_auto(GStrv) ends = split_range(*range);
    if (!ends[0])
      return 0;
    int day = parse_weekday(ends[0]), last = ends[1] ? parse_weekday(ends[1]) : day;
    if (day < 0 || last < 0)
      return 0;
    for (days |= 1U << last; day != last; day = (day + 1) % 7)
      days |= 1U << day;
  }
  return days;
}

gboolean fp_calendar_add_shifts(FpCalendar *calendar, const char *text, GError **error) {
  size_t length = strcspn(text, "0123456789");
  g_autofree char *names = g_strndup(text, length);
  guint days = parse_weekdays(names);
  if (!days || !text[length])
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("“%s” is not a shift. Write Mon-Fri 06:00-14:00."), text);
  g_auto(GStrv) spans = g_strsplit(text + length, ",", -1);
  for (int day = 0; day < 7; day++)
    for (char **span = spans; *span && (days & (1U << day)); span++)
      if (!fp_calendar_add_hours(calendar, day, *span, error))
        return FALSE;
  return TRUE;
}

char *fp_shift_format_hours(const FpShift *shift) {
  return g_strdup_printf("%02d:%02d-%02d:%02d", shift->from / 60, shift->from % 60, shift->to / 60,
                         shift->to % 60);
}

char *fp_shift_format(const FpShift *shift) {
  g_autofree char *hours = fp_shift_format_hours(shift);
  return g_strconcat(fp_weekday_ids[shift->weekday], " ", hours, NULL);
}
