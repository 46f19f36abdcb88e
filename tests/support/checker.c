#include "checker.h"

/* The calendar as one flag for each minute on the clock, from some days before the start. */
typedef struct {
  GTimeZone *zone;
  FpTime first; /* an instant */
  FpTime start;
  GArray *worked; /* int: how many minutes before each were working time */
} Clock;

static FpTime instant_of(GTimeZone *zone, FpTime civil) {
  g_autoptr(GDateTime) fields = g_date_time_new_from_unix_utc(civil / 1000);
  int year, month, day;
  g_date_time_get_ymd(fields, &year, &month, &day);
  g_autoptr(GDateTime) local =
      g_date_time_new(zone, year, month, day, g_date_time_get_hour(fields),
                      g_date_time_get_minute(fields), g_date_time_get_second(fields));
  g_autoptr(GDateTime) hour_before = g_date_time_add_hours(local, -1);
  /* Of an hour that the clocks repeat, the plan means the first. */
  gboolean repeated = g_date_time_get_hour(hour_before) == g_date_time_get_hour(local);
  return g_date_time_to_unix(repeated ? hour_before : local) * 1000 + civil % 1000;
}

static gboolean is_holiday(const FpCalendar *calendar, gint64 day) {
  for (guint i = 0; i < calendar->holidays->len; i++)
    if (g_array_index(calendar->holidays, FpTime, i) == day * FP_DAY)
      return TRUE;
  return FALSE;
}

static gboolean is_working_minute(const FpCalendar *calendar, gint64 local_minute) {
  gint64 day = local_minute / 1440, minute = local_minute % 1440;
  for (guint i = 0; i < calendar->shifts->len; i++) {
    FpShift shift = g_array_index(calendar->shifts, FpShift, i);
    gboolean today = shift.weekday == (day + 3) % 7 && minute >= shift.from &&
                     (minute < shift.to || shift.to < shift.from);
    gboolean since_yesterday =
        shift.weekday == (day + 2) % 7 && shift.to < shift.from && minute < shift.to;
    if ((today && !is_holiday(calendar, day)) ||
        (since_yesterday && !is_holiday(calendar, day - 1)))
      return TRUE;
  }
  return calendar->shifts->len == 0 && !is_holiday(calendar, day);
}

static FpTime worked_until(Clock *clock, const FpCalendar *calendar, FpTime instant) {
  guint minute = (guint)((instant - clock->first) / FP_MINUTE);
  while (clock->worked->len < minute + 2) {
    gint64 seconds = clock->first / 1000 + (gint64)(clock->worked->len - 1) * 60;
    g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(seconds);
    g_autoptr(GDateTime) local = g_date_time_to_timezone(utc, clock->zone);
    for (int i = 0; i < 60; i++) {
      int sum = g_array_index(clock->worked, int, clock->worked->len - 1) +
                is_working_minute(
                    calendar,
                    (seconds + g_date_time_get_utc_offset(local) / G_TIME_SPAN_SECOND) / 60 + i);
      g_array_append_val(clock->worked, sum);
    }
  }
  int before = g_array_index(clock->worked, int, minute),
      after = g_array_index(clock->worked, int, minute + 1);
  return before * FP_MINUTE + (after - before) * ((instant - clock->first) % FP_MINUTE);
}

typedef struct {
  const FpSchedule *schedule;
  const FpPlan *plan;
  Clock clock;
} Checker;

static FpTime working_at(Checker *checker, FpTime instant) {
  const FpCalendar *calendar = &checker->plan->calendar;
  return worked_until(&checker->clock, calendar, instant) -
         worked_until(&checker->clock, calendar, checker->clock.start);
}

static FpTime working_of(Checker *checker, FpMoment moment, gboolean day_end) {
  if (moment.kind == FP_MOMENT_ELAPSED || moment.kind == FP_MOMENT_NONE)
    return moment.value;
  FpTime civil = moment.value + (day_end && moment.kind == FP_MOMENT_DAY ? FP_DAY : 0);
  return working_at(checker, moment.kind == FP_MOMENT_INSTANT
                                 ? moment.value
                                 : instant_of(checker->clock.zone, civil));
}

/* How much of the span a machine is up. Downtimes may overlap, so it goes from edge to edge. */
static FpTime uptime(Checker *checker, const FpStage *stage, int machine, FpTime from, FpTime to) {
  FpTime up = 0;
  while (from < to) {
    FpTime next = to;
    gboolean down = FALSE;
    for (guint i = 0; i < stage->downtimes->len; i++) {
      const FpDowntime *downtime = &g_array_index(stage->downtimes, FpDowntime, i);
      if (downtime->machine != machine && downtime->machine != FP_ALL_MACHINES)
        continue;
      FpTime begins = working_of(checker, downtime->from, FALSE),
             ends = working_of(checker, downtime->to, TRUE);
      down |= begins <= from && from < ends;
      next = begins > from ? MIN(next, begins) : ends > from ? MIN(next, ends) : next;
    }
    up += down ? 0 : next - from;
    from = next;
  }
  return up;
}

static void check_machine(Checker *checker, int stage_index, int machine, int lane) {
  const FpStage *stage = fp_plan_stage(checker->plan, stage_index);
  const FpLane *jobs = &checker->schedule->lanes[lane];
  for (int turn = 0; turn < jobs->count; turn++) {
    const FpJob *job = fp_plan_job(checker->plan, jobs->jobs[turn]);
    const FpOperation *operation =
        fp_schedule_operation(checker->schedule, jobs->jobs[turn], stage_index);
    FpTime time = fp_job_time(job, stage_index), needed = 0;
    g_assert_cmpint(operation->machine, ==, lane);
    g_assert_cmpint(uptime(checker, stage, machine, operation->start, operation->end), ==, time);
    if (time > 0)
      g_assert_cmpint(uptime(checker, stage, machine, operation->start, operation->start + 1) +
                          uptime(checker, stage, machine, operation->end - 1, operation->end),
                      ==, 2);
    if (time == 0 || checker->plan->flow == FP_FLOW_NO_WAIT)
      g_assert_cmpint(operation->end - operation->start, ==, time);
    if (turn > 0) {
      const char *from = fp_plan_job(checker->plan, jobs->jobs[turn - 1])->family;
      needed = fp_stage_listed_changeover(stage, from, job->family);
      if (needed == FP_SKIP)
        needed = g_str_equal(from, job->family) ? 0 : stage->any_changeover;
      g_assert_cmpint(
          operation->changeover_start, >=,
          fp_schedule_operation(checker->schedule, jobs->jobs[turn - 1], stage_index)->leave);
    }
    g_assert_cmpint(operation->changeover, ==, needed);
    g_assert_cmpint(uptime(checker, stage, machine, operation->changeover_start, operation->start),
                    ==, needed);
  }
}

/* A start is the last instant with its working time, and an end the first. */
static void check_instants(Checker *checker, int job, int stage) {
  const FpOperation *operation = fp_schedule_operation(checker->schedule, job, stage);
  FpSpan span = fp_schedule_operation_instants(checker->schedule, job, stage);
  g_assert_cmpint(working_at(checker, span.from), ==, operation->start);
  g_assert_cmpint(working_at(checker, span.to), ==, operation->end);
  if (operation->end > operation->start) {
    g_assert_cmpint(working_at(checker, span.from + 1), ==, operation->start + 1);
    g_assert_cmpint(working_at(checker, span.to - 1), ==, operation->end - 1);
  }
}

/* Returns the job's completion. */
static FpTime check_job(Checker *checker, int index) {
  const FpPlan *plan = checker->plan;
  const FpJob *job = fp_plan_job(plan, index);
  const FpOperation *last = NULL;
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    const FpOperation *operation = fp_schedule_operation(checker->schedule, index, stage);
    g_assert_cmpint(operation->machine < 0, ==, fp_job_time(job, stage) == FP_SKIP);
    if (operation->machine < 0)
      continue;
    g_assert_cmpint(operation->start, >=,
                    last ? last->end : MAX(working_of(checker, job->release, FALSE), 0));
    if (last && plan->flow == FP_FLOW_NO_WAIT)
      g_assert_cmpint(operation->start, ==, last->end);
    if (last)
      g_assert_cmpint(last->leave, ==,
                      plan->flow == FP_FLOW_BLOCKING ? operation->start : last->end);
    if (plan->freeze.operations && !operation->frozen)
      g_assert_cmpint(operation->start, >=, plan->freeze.at);
    if (plan->calendar.start.kind)
      check_instants(checker, index, stage);
    last = operation;
  }
  if (last)
    g_assert_cmpint(last->leave, ==, last->end);
  return last ? last->end : 0;
}

static void check_totals(Checker *checker) {
  FpTime makespan = 0, flowtime = 0;
  double tardiness = 0;
  int late = 0;
  for (int index = 0; index < fp_plan_n_jobs(checker->plan); index++) {
    const FpJob *job = fp_plan_job(checker->plan, index);
    FpTime completion = check_job(checker, index),
           lateness = job->due.kind ? completion - working_of(checker, job->due, TRUE) : 0;
    makespan = MAX(makespan, completion);
    flowtime += completion;
    tardiness += (double)MAX(lateness, 0) * job->priority;
    late += lateness > 0;
  }
  const FpTotals *totals = &checker->schedule->totals;
  g_assert_cmpint(totals->makespan, ==, makespan);
  g_assert_cmpint(totals->flowtime, ==, flowtime);
  g_assert_cmpint(totals->late_jobs, ==, late);
  g_assert_cmpfloat_with_epsilon(
      fp_schedule_value(checker->schedule, totals, FP_OBJECTIVE_TARDINESS), tardiness, 0.01);
}

static void check_common_order(const Checker *checker) {
  for (int stage = 0; stage < fp_plan_n_stages(checker->plan); stage++)
    for (int position = 0, turn = 0; position < fp_plan_n_jobs(checker->plan); position++) {
      int job = fp_plan_order(checker->plan)[position];
      if (fp_job_time(fp_plan_job(checker->plan, job), stage) != FP_SKIP)
        g_assert_cmpint(checker->schedule->lanes[stage].jobs[turn++], ==, job);
    }
}

void check_schedule(const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  g_autoptr(GTimeZone) zone = plan->calendar.zone ? g_time_zone_new_identifier(plan->calendar.zone)
                                                  : g_time_zone_new_local();
  g_autoptr(GArray) worked = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), 1);
  FpTime start = plan->calendar.start.kind ? instant_of(zone, plan->calendar.start.value) : 0;
  Checker checker = {schedule, plan, {zone, start / FP_HOUR * FP_HOUR - 3 * FP_DAY, start, worked}};
  int lane = 0;
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    for (int machine = 0; machine < fp_plan_stage(plan, stage)->machines; machine++)
      check_machine(&checker, stage, machine, lane++);
  check_totals(&checker);
  if (lane == fp_plan_n_stages(plan))
    check_common_order(&checker);
}
