#include "fp-days.h"

static FpDay day_at(const FpSchedule *schedule, FpTime working) {
  FpTimeline *timeline = schedule->timeline;
  if (!timeline) {
    FpTime midnight = fp_time_floor(working, FP_DAY);
    return (FpDay){midnight, {midnight, midnight + FP_DAY}};
  }

  GTimeZone *zone = fp_timeline_get_zone(timeline);
  FpTime civil = fp_instant_to_civil(zone, fp_timeline_start_instant(timeline, working));
  FpTime midnight = fp_time_floor(civil, FP_DAY);
  FpTime from = fp_timeline_to_working(timeline, fp_civil_to_instant(zone, midnight));
  FpTime to = fp_timeline_to_working(timeline, fp_civil_to_instant(zone, midnight + FP_DAY));
  return (FpDay){midnight, {MAX(from, 0), to}};
}

GArray *fp_schedule_list_days(const FpSchedule *schedule, FpSpan range, guint most) {
  GArray *days = g_array_new(FALSE, FALSE, sizeof(FpDay));
  for (FpTime at = range.from; at < range.to && days->len < most;) {
    FpDay day = day_at(schedule, at);
    g_array_append_val(days, day);
    at = day.working.to;
  }
  return days;
}

FpDayLoad fp_schedule_day_load(const FpSchedule *schedule, int machine, const FpDay *day) {
  const FpTimeOff *off = schedule->shop->machines[machine].time_off;
  FpDayLoad load = {.hours = fp_time_off_uptime(off, day->working.from, day->working.to)};

  /* A reported changeover may reach back into the work before it, which must not count twice. */
  FpTime counted = day->working.from;
  for (int turn = fp_schedule_first_leaving_after(schedule, machine, counted);
       turn < schedule->lanes[machine].count; turn++) {
    const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
    FpTime from = MAX(operation->changeover_start, counted);
    if (from >= day->working.to)
      break;
    counted = CLAMP(operation->leave, from, day->working.to);
    load.busy += fp_time_off_uptime(off, from, counted);
  }
  return load;
}
