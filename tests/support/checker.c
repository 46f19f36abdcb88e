#include "checker.h"

#include "files.h"

#include <math.h>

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
    for (guint i = 0; i < stage->periods[FP_DOWNTIME]->len; i++) {
      const FpPeriod *downtime = &g_array_index(stage->periods[FP_DOWNTIME], FpPeriod, i);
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

/* The working time at which the wait after @operation is over. */
static FpTime after_wait(Checker *checker, const FpOperation *operation) {
  const FpRoute *route = fp_plan_job(checker->plan, operation->job)->route;
  FpTime wait = fp_route_step(route, fp_schedule_step(checker->schedule, operation))->wait;
  if (wait == 0 || !checker->plan->calendar.start.kind)
    return operation->end + wait;
  /* check_instants() vouches for this instant. */
  return working_at(checker,
                    fp_schedule_operation_instants(checker->schedule, operation).to + wait);
}

static FpTime completion_of(Checker *checker, int job) {
  int n_steps = fp_route_n_steps(fp_plan_job(checker->plan, job)->route);
  return n_steps > 0
             ? after_wait(checker, fp_schedule_operation(checker->schedule, job, n_steps - 1))
             : 0;
}

/* When all that @job comes after is finished. A job without steps hands that on. */
static FpTime end_of_earlier_jobs(Checker *checker, const FpJob *job) {
  FpTime latest = 0;
  for (int i = 0; i < fp_job_n_after(job); i++) {
    int other = fp_plan_find_job_by_id(checker->plan, g_array_index(job->after, guint, i));
    const FpJob *earlier = fp_plan_job(checker->plan, other);
    FpTime end = fp_route_n_steps(earlier->route) > 0 ? completion_of(checker, other)
                                                      : end_of_earlier_jobs(checker, earlier);
    latest = MAX(latest, end);
  }
  return latest;
}

/* When an open operation could start, if its machine were free. */
static FpTime ready_time(Checker *checker, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(checker->plan, operation->job);
  FpTime ready;
  if (fp_schedule_step(checker->schedule, operation) > 0) {
    ready = after_wait(checker, operation - 1);
  } else {
    FpTime release = working_of(checker, job->release, FALSE),
           earlier = end_of_earlier_jobs(checker, job);
    ready = MAX(release, earlier);
  }
  return operation->frozen ? ready : MAX(ready, checker->plan->freeze.at);
}

/* An operation's machine, counted within its stage. */
static int machine_of(const Checker *checker, const FpOperation *operation) {
  int machine = operation->machine;
  for (int stage = 0; stage < operation->stage; stage++)
    machine -= fp_plan_stage(checker->plan, stage)->machines;
  g_assert_true(machine >= 0 && machine < fp_plan_stage(checker->plan, operation->stage)->machines);
  return machine;
}

static FpTime uptime_for(Checker *checker, const FpOperation *operation, FpTime from, FpTime to) {
  return uptime(checker, fp_plan_stage(checker->plan, operation->stage),
                machine_of(checker, operation), from, to);
}

/* Its machine must be able to do it. A row that names the machine goes before one for its stage. */
static FpTime time_of(const Checker *checker, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(checker->plan, operation->job);
  int step = fp_schedule_step(checker->schedule, operation);
  FpTime time = -1;
  for (int i = 0; i < fp_route_step(job->route, step)->n_alternatives; i++) {
    FpAlternative way = fp_route_alternatives(job->route, step)[i];
    if (way.stage == operation->stage &&
        (way.machine == machine_of(checker, operation) || (way.machine < 0 && time < 0)))
      time = way.setup + llround(way.time * (way.per_piece ? job->quantity : 1));
  }
  g_assert_cmpint(time, >=, 0);
  return time;
}

static void check_work(Checker *checker, const FpOperation *operation) {
  FpTime time = time_of(checker, operation), start = operation->start, end = operation->end;
  g_assert_cmpint(operation->work, ==, time);
  g_assert_cmpint(uptime_for(checker, operation, start, end), ==, time);
  if (time > 0)
    g_assert_cmpint(uptime_for(checker, operation, start, start + 1) +
                        uptime_for(checker, operation, end - 1, end),
                    ==, 2);
  if (time == 0 || checker->plan->flow == FP_FLOW_NO_WAIT)
    g_assert_cmpint(end - start, ==, time);
}

/* The operation before it on its machine, or NULL. */
static const FpOperation *ahead_of(const Checker *checker, const FpOperation *operation) {
  return operation->turn > 0
             ? fp_schedule_turn(checker->schedule, operation->machine, operation->turn - 1)
             : NULL;
}

static void check_changeover(Checker *checker, const FpOperation *operation) {
  const FpStage *stage = fp_plan_stage(checker->plan, operation->stage);
  const FpOperation *ahead = ahead_of(checker, operation);
  FpTime needed = 0;
  if (ahead) {
    const char *from = fp_plan_job(checker->plan, ahead->job)->family,
               *to = fp_plan_job(checker->plan, operation->job)->family;
    needed = fp_stage_listed_changeover(stage, from, to);
    if (needed == FP_SKIP)
      needed = g_str_equal(from, to) ? 0 : stage->any_changeover;
    g_assert_cmpint(operation->changeover_start, >=, ahead->leave);
  }
  g_assert_cmpint(operation->changeover, ==, needed);
  g_assert_cmpint(uptime_for(checker, operation, operation->changeover_start, operation->start), ==,
                  needed);
}

/* Whether its machine has no working time to spare before it. */
static gboolean is_held_by_machine(Checker *checker, const FpOperation *operation) {
  const FpOperation *ahead = ahead_of(checker, operation);
  FpTime free = MAX(ahead ? ahead->leave : 0, checker->plan->freeze.at);
  return uptime_for(checker, operation, free, operation->start) <= operation->changeover;
}

static gboolean is_held_by_job(Checker *checker, const FpOperation *operation) {
  return uptime_for(checker, operation, ready_time(checker, operation), operation->start) == 0;
}

/* Nothing could start earlier in its sequence. A job that may not wait is held as a whole. */
static void check_nothing_waits_needlessly(Checker *checker, const FpOperation *route,
                                           int n_steps) {
  gboolean any_held = n_steps == 0 || route[0].frozen || is_held_by_job(checker, &route[0]);
  for (const FpOperation *operation = route; operation < route + n_steps; operation++) {
    gboolean held = operation->frozen || is_held_by_machine(checker, operation);
    if (checker->plan->flow != FP_FLOW_NO_WAIT)
      g_assert_true(held || is_held_by_job(checker, operation));
    any_held |= held || uptime_for(checker, operation, operation->start - 1, operation->start) == 0;
  }
  g_assert_true(any_held);
}

static void check_lanes(const Checker *checker) {
  const FpSchedule *schedule = checker->schedule;
  int count = 0;
  for (int machine = 0; machine < fp_plan_n_machines(checker->plan); machine++)
    for (int turn = 0; turn < schedule->lanes[machine].count; turn++, count++) {
      g_assert_cmpint(fp_schedule_turn(schedule, machine, turn)->machine, ==, machine);
      g_assert_cmpint(fp_schedule_turn(schedule, machine, turn)->turn, ==, turn);
    }
  g_assert_cmpint(count, ==, fp_plan_n_operations(checker->plan));
}

/* A start is the last instant with its working time, and an end the first. */
static void check_instants(Checker *checker, const FpOperation *operation) {
  FpSpan span = fp_schedule_operation_instants(checker->schedule, operation);
  g_assert_cmpint(working_at(checker, span.from), ==, operation->start);
  g_assert_cmpint(working_at(checker, span.to), ==, operation->end);
  if (operation->end > operation->start) {
    g_assert_cmpint(working_at(checker, span.from + 1), ==, operation->start + 1);
    g_assert_cmpint(working_at(checker, span.to - 1), ==, operation->end - 1);
  }
}

/* Returns the job's completion. */
static FpTime check_job(Checker *checker, int job) {
  FpFlow flow = checker->plan->flow;
  const FpOperation *route = fp_schedule_operation(checker->schedule, job, 0);
  int n_steps = fp_route_n_steps(fp_plan_job(checker->plan, job)->route);
  for (int step = 0; step < n_steps; step++) {
    const FpOperation *operation = &route[step];
    gboolean goes_on = step + 1 < n_steps;
    g_assert_cmpint(operation->job, ==, job);
    check_work(checker, operation);
    check_changeover(checker, operation);
    if (checker->plan->calendar.start.kind)
      check_instants(checker, operation);

    g_assert_cmpint(operation->start, >=, ready_time(checker, operation));
    g_assert_cmpint(operation->leave, ==,
                    goes_on && flow == FP_FLOW_BLOCKING ? route[step + 1].start : operation->end);
    if (goes_on && flow == FP_FLOW_NO_WAIT)
      g_assert_cmpint(route[step + 1].start, ==, operation->end);
  }
  check_nothing_waits_needlessly(checker, route, n_steps);
  return completion_of(checker, job);
}

/* A last wait that passes the due date counts as a minute at least, even within a break. */
static gboolean dries_past_due_date(Checker *checker, int index) {
  const FpJob *job = fp_plan_job(checker->plan, index);
  int last = fp_route_n_steps(job->route) - 1;
  if (last < 0 || !checker->schedule->shop->waits_pass_off_shift ||
      fp_route_step(job->route, last)->wait == 0 || job->due.kind < FP_MOMENT_DAY)
    return FALSE;
  FpTime end = fp_schedule_operation_instants(checker->schedule,
                                              fp_schedule_operation(checker->schedule, index, last))
                   .to;
  FpTime due = job->due.value + (job->due.kind == FP_MOMENT_DAY ? FP_DAY : 0);
  return end + fp_route_step(job->route, last)->wait > instant_of(checker->clock.zone, due);
}

static void check_totals(Checker *checker) {
  FpTime makespan = 0, flowtime = 0;
  double tardiness = 0;
  int late = 0;
  for (int index = 0; index < fp_plan_n_jobs(checker->plan); index++) {
    const FpJob *job = fp_plan_job(checker->plan, index);
    FpTime completion = check_job(checker, index),
           lateness = job->due.kind ? completion - working_of(checker, job->due, TRUE) : 0;
    if (lateness < FP_MINUTE && dries_past_due_date(checker, index))
      lateness = FP_MINUTE;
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

/* Work that is not frozen goes in the plan's order at every stage. */
static void check_common_order(const Checker *checker) {
  const FpPlan *plan = checker->plan;
  for (int machine = 0; machine < fp_plan_n_stages(plan); machine++)
    for (int turn = 1; turn < checker->schedule->lanes[machine].count; turn++) {
      const FpOperation *operation = fp_schedule_turn(checker->schedule, machine, turn),
                        *ahead = ahead_of(checker, operation);
      g_assert_true(ahead->frozen || fp_plan_position_of(plan, ahead->job) <
                                         fp_plan_position_of(plan, operation->job));
    }
}

void check_schedule(const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  g_autoptr(GTimeZone) zone = plan->calendar.zone ? g_time_zone_new_identifier(plan->calendar.zone)
                                                  : g_time_zone_new_local();
  g_autoptr(GArray) worked = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), 1);
  FpTime start = plan->calendar.start.kind ? instant_of(zone, plan->calendar.start.value) : 0;
  Checker checker = {schedule, plan, {zone, start / FP_HOUR * FP_HOUR - 3 * FP_DAY, start, worked}};
  check_lanes(&checker);
  check_totals(&checker);
  if (!fp_plan_overtakes(plan) && !fp_plan_has_parallel_stage(plan) && !plan->dispatch_fixed)
    check_common_order(&checker);
}

FpSchedule *checked_schedule(const FpPlan *plan) {
  g_autoptr(GError) error = NULL;
  FpSchedule *schedule = fp_schedule_new(plan, &error);
  g_assert_no_error(error);
  check_schedule(schedule);
  return schedule;
}

void assert_not_timed(const FpPlan *plan, const char *first_part, const char *second_part) {
  g_autoptr(GError) error = NULL;
  g_assert_null(fp_schedule_new(plan, &error));
  assert_contains(error->message, first_part);
  assert_contains(error->message, second_part);
}

void assert_same_times(const FpSchedule *a, const FpSchedule *b) {
  g_assert_cmpint(a->shop->n_operations, ==, b->shop->n_operations);
  for (int i = 0; i < a->shop->n_operations; i++) {
    g_assert_cmpint(a->operations[i].machine, ==, b->operations[i].machine);
    g_assert_cmpint(a->operations[i].start, ==, b->operations[i].start);
    g_assert_cmpint(a->operations[i].end, ==, b->operations[i].end);
  }
}

static int compare_texts(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

char *describe_lanes(const FpSchedule *schedule) {
  g_autoptr(GPtrArray) lanes = g_ptr_array_new_with_free_func(g_free);
  for (int machine = 0; machine < schedule->shop->n_machines; machine++) {
    GString *lane = g_string_new(schedule->lanes[machine].name);
    for (int turn = 0; turn < schedule->lanes[machine].count; turn++) {
      const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
      g_string_append_printf(
          lane, "%s %s %d-%d", turn ? "," : ":", fp_plan_job(schedule->plan, operation->job)->name,
          (int)(operation->start / FP_MINUTE), (int)(operation->end / FP_MINUTE));
    }
    g_ptr_array_add(lanes, g_string_free(lane, FALSE));
  }
  g_ptr_array_sort(lanes, compare_texts);
  g_ptr_array_add(lanes, NULL);
  return g_strjoinv(" | ", (char **)lanes->pdata);
}

void assert_lanes(const FpPlan *plan, const char *expected) {
  g_autoptr(FpSchedule) schedule = checked_schedule(plan);
  g_autofree char *lanes = describe_lanes(schedule);
  g_assert_cmpstr(lanes, ==, expected);
}
