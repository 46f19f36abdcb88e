/* One time axis for all machines, and each machine's time off as spans on it. The axis runs while
 * any machine is on shift, so machines that all keep the same hours have no time off. */
#include "fp-shop-parts.h"

#include "fp-array.h"
#include "fp-hours.h"

#include <glib/gi18n-lib.h>

#define WEEK (FP_N_WEEKDAYS * FP_DAY)
/* The hundred years that a timeline reaches. */
#define MOST_WEEKS 5220
/* Each operation may wait a week for its machine's next shift. Most of those waits overlap, so only
 * those of a few routes and a year more are allowed for. */
#define SPARE_ROUTES 4
#define MOST_SPARE_WEEKS 52
#define LEAST_SPARE_WEEKS 2

/* Checks. */

static gboolean check_machine(const FpStage *stage, int machine, GError **error) {
  if (machine < stage->machines)
    return TRUE;
  return fp_plan_fail(
      error, FP_PLAN_ERROR_CONFLICT,
      _("“%s” has shifts, overtime or downtime for machine %d, but fewer machines than that. Remove those first."),
      stage->name, machine + 1);
}

static gboolean check_stage(const FpShop *shop, const FpStage *stage, GError **error) {
  for (guint i = 0; i < stage->shifts->len; i++)
    if (!check_machine(stage, g_array_index(stage->shifts, FpOwnShift, i).machine, error))
      return FALSE;

  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    for (guint i = 0; i < stage->periods[kind]->len; i++) {
      const FpPeriod *period = &g_array_index(stage->periods[kind], FpPeriod, i);
      if (!shop->timeline && (fp_moment_is_date(period->from) || fp_moment_is_date(period->to)))
        return fp_plan_fail(
            error, FP_PLAN_ERROR_CONFLICT,
            _("“%s” has downtime on a date, but the plan has no start. Set a start date."),
            stage->name);
      if (!check_machine(stage, period->machine, error))
        return FALSE;
    }
  return TRUE;
}

/* The axis. */

static GArray *week_of_whole_days(void) {
  GArray *week = fp_week_new();
  for (int day = 0; day < FP_N_WEEKDAYS; day++)
    fp_week_add(week, (FpShift){.weekday = day, .to = FP_MINUTES_A_DAY});
  return week;
}

/* A new week that has all machines' shifts. An empty one means round the clock. */
static GArray *week_of_any_machine(const FpShop *shop, const FpPlan *plan) {
  g_autoptr(GArray) whole_days = week_of_whole_days();
  GArray *all = fp_week_new();
  gboolean never_stops = FALSE;
  for (int machine = 0; machine < shop->n_machines; machine++) {
    g_autoptr(GArray) own = fp_plan_week_at(plan, fp_shop_place_of(shop, machine));
    const GArray *week = own->len > 0 ? own : whole_days;
    never_stops |= fp_arrays_equal(week, whole_days);
    for (guint i = 0; i < week->len; i++)
      fp_week_add(all, g_array_index(week, FpShift, i));
  }

  /* Without shifts, waits need no calendar. But another's night shift may run into a holiday. */
  if (never_stops && plan->calendar.holidays->len == 0)
    g_array_set_size(all, 0);
  return all;
}

static FpTimeline *timeline_of_any_machine(const FpShop *shop, const FpPlan *plan) {
  g_autoptr(GArray) week = week_of_any_machine(shop, plan);
  g_autoptr(GArray) overtime = g_array_new(FALSE, FALSE, sizeof(FpPeriod));
  for (int stage = 0; stage < shop->n_stages; stage++) {
    const GArray *own = fp_plan_stage(plan, stage)->periods[FP_OVERTIME];
    g_array_append_vals(overtime, own->data, own->len);
  }
  return fp_timeline_new_with_exceptions(&plan->calendar, week, overtime);
}

static gboolean has_machine_with_own_hours(const FpPlan *plan) {
  for (int index = 0; index < fp_plan_n_stages(plan); index++) {
    const FpStage *stage = fp_plan_stage(plan, index);
    if (stage->shifts->len > 0 || stage->periods[FP_OVERTIME]->len > 0)
      return TRUE;
  }
  return FALSE;
}

/* Overtime and downtime that hold for every machine are part of the plan's own hours. */
static void add_lateness_scale(FpShop *shop, const FpCalendar *calendar) {
  g_autoptr(GArray) no_overtime = g_array_new(FALSE, FALSE, sizeof(FpPeriod));
  shop->lateness_scale = g_new(FpLatenessScale, 1);
  *shop->lateness_scale = (FpLatenessScale){
      .axis = shop->timeline,
      .plan_hours = fp_timeline_new_with_exceptions(calendar, calendar->shifts, no_overtime)};
}

gboolean fp_shop_add_timeline(FpShop *shop, const FpPlan *plan, GError **error) {
  const FpCalendar *calendar = &plan->calendar;
  gboolean is_special = fp_plan_has_special_hours(plan);
  if (calendar->start.kind) {
    shop->regular_timeline = fp_timeline_new(calendar);
    shop->timeline = is_special ? timeline_of_any_machine(shop, plan) : shop->regular_timeline;
    if (has_machine_with_own_hours(plan))
      add_lateness_scale(shop, calendar);
    return TRUE;
  }

  if (calendar->shifts->len > 0 || calendar->holidays->len > 0)
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("The plan has shifts or holidays, but no start. Set a start date."));
  if (is_special)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("The plan has shifts, overtime or downtime on the calendar, but no start. Set a start date."));
  return TRUE;
}

/* How far to look. */

/* The longest shift of each day is a lower limit, however the shifts overlap. */
static FpTime least_hours_in(const GArray *week) {
  if (week->len == 0)
    return WEEK;

  int longest[FP_N_WEEKDAYS] = {0};
  for (guint i = 0; i < week->len; i++) {
    FpShift shift = g_array_index(week, FpShift, i);
    int length = shift.to - shift.from + (shift.to < shift.from ? FP_MINUTES_A_DAY : 0);
    longest[shift.weekday] = MAX(longest[shift.weekday], length);
  }

  int minutes = 0;
  for (int day = 0; day < FP_N_WEEKDAYS; day++)
    minutes += longest[day];
  return minutes * FP_MINUTE;
}

/* The instant after which every job is released, and every week is like the next. */
static FpTime end_of_exceptions(const FpShop *shop, const FpPlan *plan) {
  FpTime latest = fp_shop_instant_of(shop, plan->past.now, FALSE);
  FpTime release = 0;
  for (int job = 0; job < shop->n_jobs; job++)
    release = MAX(release, shop->jobs[job].ready);
  latest = MAX(latest, fp_shop_instants(shop, release, release).from);

  const GArray *holidays = plan->calendar.holidays;
  if (holidays->len > 0)
    latest = MAX(latest, g_array_index(holidays, FpTime, holidays->len - 1));

  int n_downtimes = fp_plan_n_periods(plan, FP_DOWNTIME);
  for (int i = 0; i < n_downtimes; i++) {
    int stage;
    const FpPeriod *downtime = fp_plan_period(plan, FP_DOWNTIME, i, &stage);
    FpTime end = fp_shop_instant_of(shop, downtime->to, TRUE);
    latest = MAX(latest, end);
  }
  return latest;
}

/* An instant that no sensible schedule passes: twice the time for all @work in the shortest week.
 */
static FpTime find_last_instant(const FpShop *shop, const FpPlan *plan, double work) {
  FpTime shortest_week = WEEK;
  for (int machine = 0; machine < shop->n_machines; machine++) {
    g_autoptr(GArray) week = fp_plan_week_at(plan, fp_shop_place_of(shop, machine));
    FpTime hours = least_hours_in(week);
    shortest_week = MIN(shortest_week, hours);
  }

  int longest_route = 0;
  for (int job = 0; job < shop->n_jobs; job++)
    longest_route = MAX(longest_route, shop->jobs[job].n_operations);

  int spare =
      LEAST_SPARE_WEEKS + MIN(shop->n_operations, SPARE_ROUTES * longest_route + MOST_SPARE_WEEKS);
  double weeks = 2 * work / (double)shortest_week + spare;
  return end_of_exceptions(shop, plan) + (FpTime)MIN(weeks, MOST_WEEKS) * WEEK;
}

/* Time off. */

/* The time off of @spans, which belongs to @shop; NULL if there are none. */
static const FpTimeOff *keep(FpShop *shop, GArray *spans) {
  FpTimeOff *off = fp_time_off_new(spans);
  if (off)
    g_ptr_array_add(shop->times_off, off);
  return off;
}

/* A new array of FpSpan: where on the axis the breaks of @timeline lie, up to @last_instant. */
static GArray *list_breaks(const FpShop *shop, FpTimeline *timeline, FpTime last_instant) {
  GArray *breaks = g_array_new(FALSE, FALSE, sizeof(FpSpan));
  FpTime at = fp_shop_instants(shop, 0, 0).from;

  /* Asking beyond the end unrolls the timeline, so that no period comes cut off at midnight. */
  fp_timeline_to_working(timeline, last_instant + FP_DAY);

  while (at < last_instant) {
    FpSpan period = {last_instant, last_instant};
    fp_timeline_next_period(timeline, at, &period);
    FpSpan span = {fp_shop_working_time_at(shop, at), fp_shop_working_time_at(shop, period.from)};
    if (period.from > at)
      g_array_append_val(breaks, span);
    at = period.to;
  }
  return breaks;
}

static const FpTimeOff *find_off_shift(FpShop *shop, const FpPlan *plan, const GArray *week,
                                       const GArray *overtime, FpTime last_instant) {
  g_autoptr(FpTimeline) own = fp_timeline_new_with_exceptions(&plan->calendar, week, overtime);
  g_autoptr(GArray) breaks = list_breaks(shop, own, last_instant);

  g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(FpSpan));
  for (guint i = 0; i < breaks->len; i++) {
    FpSpan span = g_array_index(breaks, FpSpan, i);
    if (span.to > span.from)
      g_array_append_val(spans, span);
  }
  return keep(shop, spans);
}

/* Machines with the same week and no overtime share their spans, of which there may be many. */
static void add_off_shift(FpShop *shop, const FpPlan *plan, FpTime last_instant) {
  g_autoptr(GPtrArray) weeks = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  g_autoptr(GPtrArray) shared = g_ptr_array_new();
  for (int index = 0; index < shop->n_machines; index++) {
    FpShopMachine *machine = &shop->machines[index];
    g_autoptr(GArray) week = fp_plan_week_at(plan, fp_shop_place_of(shop, index));
    g_autoptr(GArray) overtime = fp_plan_own_overtime(plan, fp_shop_place_of(shop, index));

    guint known;
    if (overtime->len == 0 &&
        g_ptr_array_find_with_equal_func(weeks, week, (GEqualFunc)fp_arrays_equal, &known)) {
      machine->off_shift = shared->pdata[known];
      continue;
    }

    machine->off_shift = find_off_shift(shop, plan, week, overtime, last_instant);
    if (overtime->len == 0) {
      g_ptr_array_add(weeks, g_array_ref(week));
      g_ptr_array_add(shared, (gpointer)machine->off_shift);
    }
  }
}

static void add_downtime(FpShop *shop, const FpPlan *plan, int index) {
  FpShopMachine *machine = &shop->machines[index];
  const GArray *downtimes = fp_plan_stage(plan, machine->stage)->periods[FP_DOWNTIME];
  machine->time_off = machine->off_shift;
  if (downtimes->len == 0)
    return;

  g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(FpSpan));
  for (guint i = 0; i < downtimes->len; i++) {
    const FpPeriod *downtime = &g_array_index(downtimes, FpPeriod, i);
    FpSpan span = {fp_shop_working_time_of(shop, downtime->from, FALSE),
                   fp_shop_working_time_of(shop, downtime->to, TRUE)};
    span.from = MAX(span.from, 0);
    if (span.to > span.from && fp_period_is_for(downtime, fp_shop_place_of(shop, index).machine))
      g_array_append_val(spans, span);
  }

  machine->downtime = keep(shop, spans);
  if (!machine->downtime)
    return;
  if (machine->off_shift) {
    g_array_append_vals(spans, machine->off_shift->spans, machine->off_shift->count);
    machine->time_off = keep(shop, spans);
  } else {
    machine->time_off = machine->downtime;
  }
}

gboolean fp_shop_add_time_off(FpShop *shop, const FpPlan *plan, double work, GError **error) {
  for (int stage = 0; stage < shop->n_stages; stage++)
    if (!check_stage(shop, fp_plan_stage(plan, stage), error))
      return FALSE;

  gboolean is_special = shop->timeline != shop->regular_timeline;
  gboolean avoids_breaks = plan->unbroken && plan->flow == FP_FLOW_NO_WAIT && shop->timeline;
  FpTime last_instant = is_special || avoids_breaks ? find_last_instant(shop, plan, work) : 0;
  if (is_special)
    add_off_shift(shop, plan, last_instant);
  if (avoids_breaks) {
    g_autoptr(GArray) breaks = list_breaks(shop, shop->timeline, last_instant);
    shop->breaks = keep(shop, breaks);
  }

  /* Spans from the calendar end at the last instant; a schedule must stay well within them. */
  if (shop->times_off->len > 0)
    shop->reach = fp_shop_working_time_at(shop, last_instant - WEEK);

  for (int machine = 0; machine < shop->n_machines; machine++)
    add_downtime(shop, plan, machine);
  fp_shop_note_rule(shop, FP_HAS_TIME_OFF, shop->times_off->len > 0);
  return TRUE;
}
