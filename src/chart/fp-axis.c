#include "fp-axis.h"

#include "fp-format.h"

#include <glib/gi18n-lib.h>

#define MONTH (30 * FP_DAY)
#define YEAR (12 * MONTH)
#define MAX_TICKS 2000

void fp_axis_init(FpAxis *axis, FpSchedule *schedule, gboolean folded) {
  *axis =
      (FpAxis){schedule, schedule->timeline && !folded, fp_schedule_instants(schedule, 0, 0).from};
  FpTime end = fp_axis_span(axis, 0, schedule->totals.makespan).to;
  axis->length = end > 0 ? end : FP_HOUR;
}

FpSpan fp_axis_span(const FpAxis *axis, FpTime start, FpTime end) {
  if (!axis->on_clock)
    return (FpSpan){start, end};
  FpSpan instants = fp_schedule_instants(axis->schedule, start, end);
  return (FpSpan){instants.from - axis->origin, instants.to - axis->origin};
}

FpSpan fp_axis_operation_span(const FpAxis *axis, const FpOperation *operation) {
  if (!axis->on_clock || !operation->frozen)
    return fp_axis_span(axis, operation->start, operation->end);
  FpSpan instants = fp_schedule_operation_instants(axis->schedule, operation);
  return (FpSpan){instants.from - axis->origin, instants.to - axis->origin};
}

FpTime fp_axis_to_working(const FpAxis *axis, FpTime place) {
  return axis->on_clock && place > 0
             ? fp_timeline_to_working(axis->schedule->timeline, axis->origin + place)
             : place;
}

FpTime fp_axis_place_of_instant(const FpAxis *axis, FpTime instant) {
  return axis->on_clock || instant < axis->origin
             ? instant - axis->origin
             : fp_timeline_to_working(axis->schedule->timeline, instant);
}

FpTime fp_axis_end_of_past(const FpAxis *axis) {
  const FpSchedule *schedule = axis->schedule;
  if (!axis->on_clock)
    return schedule->shop->freeze_time;
  return fp_shop_instant_of(schedule->shop, schedule->plan->past.now, FALSE) - axis->origin;
}

FpTime fp_axis_due_place(const FpAxis *axis, int job) {
  FpTime due = axis->schedule->shop->jobs[job].due;
  return due == FP_NEVER || due <= 0 ? due : fp_axis_span(axis, 0, due).to;
}

FpTime fp_axis_round_step(double at_least) {
  static const FpTime steps[] = {
      1,
      10,
      100,
      500,
      FP_SECOND,
      2 * FP_SECOND,
      5 * FP_SECOND,
      10 * FP_SECOND,
      15 * FP_SECOND,
      30 * FP_SECOND,
      FP_MINUTE,
      2 * FP_MINUTE,
      5 * FP_MINUTE,
      10 * FP_MINUTE,
      15 * FP_MINUTE,
      30 * FP_MINUTE,
      FP_HOUR,
      2 * FP_HOUR,
      3 * FP_HOUR,
      6 * FP_HOUR,
      12 * FP_HOUR,
      FP_DAY,
      7 * FP_DAY,
      MONTH,
      3 * MONTH,
      YEAR,
  };
  for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
    if ((double)steps[i] >= at_least)
      return steps[i];
  return YEAR * (FpTime)(at_least / YEAR + 1);
}

static void tick_clear(gpointer data) {
  g_free(((FpTick *)data)->label);
}

static GArray *ticks_new(void) {
  GArray *ticks = g_array_new(FALSE, FALSE, sizeof(FpTick));
  g_array_set_clear_func(ticks, tick_clear);
  return ticks;
}

static GArray *elapsed_ticks(FpSpan view, double spacing) {
  GArray *ticks = ticks_new();
  FpTime step = fp_axis_round_step(MIN(spacing, FP_HOUR));
  /* Elapsed hours read best in steps of 1, 2, 5, 10, … */
  for (int i = 0; (double)step < spacing; i++)
    step = i % 3 == 1 ? step / 2 * 5 : step * 2;
  for (FpTime place = fp_time_floor(MAX(view.from, 0), step);
       place <= view.to && ticks->len < MAX_TICKS; place += step) {
    FpTick tick = {place, place ? fp_format_duration(place) : g_strdup("0")};
    if (place >= 10 * FP_HOUR && step < FP_MINUTE) {
      g_free(tick.label);
      tick.label = g_strdup_printf("%d:%02d:%02d", (int)(place / FP_HOUR),
                                   (int)(place / FP_MINUTE % 60), (int)(place / FP_SECOND % 60));
    }
    g_array_append_val(ticks, tick);
  }
  return ticks;
}

/* The civil time at which the step that holds @civil begins, or with @next the one after. */
static FpTime step_boundary(FpTime civil, FpTime step, gboolean next) {
  if (step < MONTH) {
    FpTime monday = step == 7 * FP_DAY ? 4 * FP_DAY : 0;
    return fp_time_floor(civil - monday, step) + monday + (next ? step : 0);
  }
  FpCivil at = fp_civil_split(civil);
  int size = (int)(step / MONTH),
      months = (at.year * 12 + at.month - 1) / size * size + (next ? size : 0);
  return fp_civil_from_date(months / 12, months % 12 + 1, 1, &civil) ? civil : civil + step;
}

static FpSpan view_instants(const FpAxis *axis, FpSpan view) {
  if (axis->on_clock)
    return (FpSpan){view.from + axis->origin, view.to + axis->origin};
  return fp_schedule_instants(axis->schedule, MAX(view.from, 0), MAX(view.to, 0));
}

static GArray *clock_ticks(const FpAxis *axis, FpSpan view, FpTime step, const char *pattern) {
  FpTimeline *timeline = axis->schedule->timeline;
  GTimeZone *zone = fp_timeline_get_zone(timeline);
  GArray *ticks = ticks_new();
  FpSpan instants = view_instants(axis, view), period;
  FpTime civil = step_boundary(fp_instant_to_civil(zone, instants.from), step, FALSE);
  for (int i = 0; i < MAX_TICKS; i++, civil = step_boundary(civil, step, TRUE)) {
    FpTime instant = fp_civil_to_instant(zone, civil);
    if (!axis->on_clock && fp_timeline_next_period(timeline, instant, &period) &&
        period.from > instant) {
      /* What is folded away has no tick; the day or hour in which work goes on takes its place. */
      FpTime resumed = fp_instant_to_civil(zone, instant = period.from);
      civil = MAX(civil, step < FP_DAY ? resumed : step_boundary(resumed, step, FALSE));
    }
    if (instant > instants.to)
      break;
    FpTick tick = {fp_axis_place_of_instant(axis, instant),
                   fp_format_civil(fp_instant_to_civil(zone, instant), pattern)};
    g_array_append_val(ticks, tick);
  }
  return ticks;
}

/* A folded day is shorter than 24 hours, so days need a longer step than their length suggests. */
static FpTime fine_step(const FpAxis *axis, double spacing) {
  double stretch =
      (double)(fp_schedule_instants(axis->schedule, 0, axis->length).to - axis->origin) /
      (double)axis->length;
  return fp_axis_round_step(
      axis->on_clock || spacing <= 6 * FP_HOUR ? spacing : MAX(spacing * stretch, FP_DAY));
}

GArray *fp_axis_fine_ticks(const FpAxis *axis, FpSpan view, double spacing) {
  if (!axis->schedule->timeline)
    return elapsed_ticks(view, spacing * 1.3);
  FpTime step = fine_step(axis, MAX(spacing, FP_SECOND));
  /* Translators: a g_date_time_format() pattern, as in "Thu 26". */
  const char *day = _("%a %-d");
  return clock_ticks(axis, view, step,
                     step < FP_MINUTE ? "%H:%M:%S"
                     : step < FP_DAY  ? "%H:%M"
                     : step < MONTH   ? day
                     : step < YEAR    ? "%b"
                                      : "%Y");
}

GArray *fp_axis_coarse_ticks(const FpAxis *axis, FpSpan view, double spacing) {
  FpTime step = axis->schedule->timeline ? fine_step(axis, spacing) : YEAR;
  if (step >= YEAR)
    return ticks_new();
  /* Translators: a g_date_time_format() pattern, as in "Thu 26 Mar". */
  const char *day = _("%a %-d %b");
  return step < FP_DAY  ? clock_ticks(axis, view, FP_DAY, day)
         : step < MONTH ? clock_ticks(axis, view, MONTH, "%OB %Y")
                        : clock_ticks(axis, view, YEAR, "%Y");
}

GArray *fp_axis_breaks(const FpAxis *axis, FpSpan view) {
  GArray *breaks = g_array_new(FALSE, FALSE, sizeof(FpSpan));
  FpTimeline *timeline = axis->schedule->timeline;
  if (!timeline)
    return breaks;
  FpSpan instants = view_instants(axis, view), period;
  /* Round the clock, the timeline is one period that grows as it is asked for. */
  fp_timeline_to_working(timeline, instants.to);
  for (FpTime at = instants.from;
       at < instants.to && fp_timeline_next_period(timeline, at, &period); at = period.to) {
    FpSpan places = {fp_axis_place_of_instant(axis, at),
                     fp_axis_place_of_instant(axis, period.from)};
    if (period.from > at && period.from > axis->origin)
      g_array_append_val(breaks, places);
  }
  return breaks;
}
