#include "checker.h"

#include "files.h"
#include "fp-past.h"
#include "fp-pieces.h"
#include "instances.h"

#include <math.h>

#define MINUTES_A_DAY 1440
/* 1 January 1970 was a Thursday. */
#define WEEKDAY_OF_DAY_ZERO 3

typedef enum {
  HOURS_OF_ANY_MACHINE,
  HOURS_OF_SHIFTS, /* the plan's own */
  HOURS_IN_COMMON, /* those, with the overtime and the downtime of all machines */
} Hours;

/* A calendar as one count for each minute on the clock, from some days before the start. */
typedef struct {
  Hours hours;
  GArray *worked; /* int: how many minutes before each were working time */
} Clock;

typedef struct {
  const FpSchedule *schedule;
  const FpPlan *plan;
  GTimeZone *zone;
  FpTime first; /* the instant from which the clocks count */
  FpTime start; /* that of the plan's start */
  gboolean has_own_hours;
  Clock axis, regular, common;
  FpTime now; /* in working time */
} Checker;

/* The calendar. */

static FpTime instant_of(GTimeZone *zone, FpTime civil) {
  g_autoptr(GDateTime) fields = g_date_time_new_from_unix_utc(civil / 1000);
  int year, month, day;
  g_date_time_get_ymd(fields, &year, &month, &day);
  g_autoptr(GDateTime) local =
      g_date_time_new(zone, year, month, day, g_date_time_get_hour(fields),
                      g_date_time_get_minute(fields), g_date_time_get_second(fields));

  /* Of an hour that the clocks repeat, the plan means the first. */
  g_autoptr(GDateTime) hour_before = g_date_time_add_hours(local, -1);
  gboolean repeated = g_date_time_get_hour(hour_before) == g_date_time_get_hour(local);
  return g_date_time_to_unix(repeated ? hour_before : local) * 1000 + civil % 1000;
}

static gboolean is_holiday(const FpCalendar *calendar, gint64 day) {
  for (guint i = 0; i < calendar->holidays->len; i++)
    if (g_array_index(calendar->holidays, FpTime, i) == day * FP_DAY)
      return TRUE;
  return FALSE;
}

static int weekday_of(gint64 day) {
  return (int)((day + WEEKDAY_OF_DAY_ZERO) % 7);
}

/* A night shift belongs to the day on which it begins. */
static gboolean is_in_shift(const FpCalendar *calendar, FpShift shift, gint64 local_minute) {
  gint64 day = local_minute / MINUTES_A_DAY, minute = local_minute % MINUTES_A_DAY;
  gboolean is_night_shift = shift.to < shift.from;
  gboolean today = shift.weekday == weekday_of(day) && minute >= shift.from &&
                   (minute < shift.to || is_night_shift);
  gboolean since_yesterday =
      shift.weekday == weekday_of(day - 1) && is_night_shift && minute < shift.to;
  return (today && !is_holiday(calendar, day)) ||
         (since_yesterday && !is_holiday(calendar, day - 1));
}

static gboolean is_in_plan_shifts(const FpCalendar *calendar, gint64 local_minute) {
  for (guint i = 0; i < calendar->shifts->len; i++)
    if (is_in_shift(calendar, g_array_index(calendar->shifts, FpShift, i), local_minute))
      return TRUE;
  return calendar->shifts->len == 0 && !is_holiday(calendar, local_minute / MINUTES_A_DAY);
}

/* A machine goes by its own week, else by its stage's, and else by the plan's. */
static gboolean is_in_own_shifts(const FpCalendar *calendar, const FpStage *stage, int machine,
                                 gint64 local_minute) {
  const int owners[] = {machine, FP_ALL_MACHINES};
  for (gsize owner = 0; owner < G_N_ELEMENTS(owners); owner++) {
    gboolean has_week = FALSE, is_in = FALSE;
    for (guint i = 0; i < stage->shifts->len; i++) {
      FpOwnShift own = g_array_index(stage->shifts, FpOwnShift, i);
      has_week |= own.machine == owners[owner];
      is_in |= own.machine == owners[owner] && is_in_shift(calendar, own.shift, local_minute);
    }
    if (has_week)
      return is_in;
  }
  return is_in_plan_shifts(calendar, local_minute);
}

/* An end with no time of day includes that day. */
static FpTime civil_end_of(FpMoment moment) {
  return moment.value + (moment.kind == FP_MOMENT_DAY ? FP_DAY : 0);
}

static gboolean is_for(const FpPeriod *period, int machine) {
  return period->machine == machine || period->machine == FP_ALL_MACHINES;
}

static gboolean is_in_period(const GArray *periods, int machine, gint64 local_minute) {
  FpTime civil = local_minute * FP_MINUTE;
  for (guint i = 0; i < periods->len; i++) {
    const FpPeriod *period = &g_array_index(periods, FpPeriod, i);
    if (is_for(period, machine) && civil >= period->from.value && civil < civil_end_of(period->to))
      return TRUE;
  }
  return FALSE;
}

static gboolean is_manned(const FpPlan *plan, const FpStage *stage, int machine,
                          gint64 local_minute) {
  const FpCalendar *calendar = &plan->calendar;
  if (is_in_period(calendar->periods[FP_OVERTIME], machine, local_minute) ||
      is_in_period(stage->periods[FP_OVERTIME], machine, local_minute))
    return TRUE;
  return is_in_own_shifts(calendar, stage, machine, local_minute) &&
         !is_in_period(calendar->periods[FP_DOWNTIME], machine, local_minute);
}

static gboolean is_working_minute(const Checker *checker, const Clock *clock, gint64 local_minute) {
  const FpCalendar *calendar = &checker->plan->calendar;
  if (clock->hours == HOURS_OF_SHIFTS || !checker->has_own_hours)
    return is_in_plan_shifts(calendar, local_minute);
  if (clock->hours == HOURS_IN_COMMON)
    return is_in_period(calendar->periods[FP_OVERTIME], 0, local_minute) ||
           (is_in_plan_shifts(calendar, local_minute) &&
            !is_in_period(calendar->periods[FP_DOWNTIME], 0, local_minute));

  for (int index = 0; index < fp_plan_n_stages(checker->plan); index++) {
    const FpStage *stage = fp_plan_stage(checker->plan, index);
    for (int machine = 0; machine < stage->machines; machine++)
      if (is_manned(checker->plan, stage, machine, local_minute))
        return TRUE;
  }
  return FALSE;
}

static gint64 local_minute_at(const Checker *checker, guint minute) {
  gint64 seconds = checker->first / 1000 + (gint64)minute * 60;
  int interval = g_time_zone_find_interval(checker->zone, G_TIME_TYPE_UNIVERSAL, seconds);
  return (seconds + g_time_zone_get_offset(checker->zone, interval)) / 60;
}

static void count_another_hour(const Checker *checker, const Clock *clock) {
  gint64 local_minute = local_minute_at(checker, clock->worked->len - 1);
  for (int i = 0; i < 60; i++) {
    int sum = g_array_index(clock->worked, int, clock->worked->len - 1) +
              is_working_minute(checker, clock, local_minute + i);
    g_array_append_val(clock->worked, sum);
  }
}

static FpTime worked_until(const Checker *checker, const Clock *clock, FpTime instant) {
  g_assert_cmpint(instant, >=, checker->first);
  guint minute = (guint)((instant - checker->first) / FP_MINUTE);
  while (clock->worked->len < minute + 2)
    count_another_hour(checker, clock);

  int before = g_array_index(clock->worked, int, minute),
      after = g_array_index(clock->worked, int, minute + 1);
  return before * FP_MINUTE + (after - before) * ((instant - checker->first) % FP_MINUTE);
}

/* The instant at which the millisecond begins that follows @working time on @clock. */
static FpTime instant_after(const Checker *checker, const Clock *clock, FpTime working) {
  FpTime worked = worked_until(checker, clock, checker->start) + working;
  while (g_array_index(clock->worked, int, clock->worked->len - 1) <= worked / FP_MINUTE)
    count_another_hour(checker, clock);

  guint low = 0, high = clock->worked->len - 1;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    if (g_array_index(clock->worked, int, middle) <= worked / FP_MINUTE)
      low = middle;
    else
      high = middle;
  }
  return checker->first + low * FP_MINUTE + worked % FP_MINUTE;
}

static FpTime working_at(const Checker *checker, FpTime instant) {
  return worked_until(checker, &checker->axis, instant) -
         worked_until(checker, &checker->axis, checker->start);
}

/* A number counts the plan's own shifts. */
static FpTime instant_of_moment(const Checker *checker, FpMoment moment, gboolean is_end) {
  if (moment.kind == FP_MOMENT_INSTANT)
    return moment.value;
  if (moment.kind != FP_MOMENT_ELAPSED)
    return instant_of(checker->zone, is_end ? civil_end_of(moment) : moment.value);
  /* An end is that of its last millisecond, and so lies before any break. */
  if (is_end && moment.value > 0)
    return instant_after(checker, &checker->regular, moment.value - 1) + 1;
  return instant_after(checker, &checker->regular, moment.value);
}

static FpTime working_of(const Checker *checker, FpMoment moment, gboolean is_end) {
  if (moment.kind <= FP_MOMENT_ELAPSED && (!checker->has_own_hours || moment.value <= 0))
    return moment.value;
  return working_at(checker, instant_of_moment(checker, moment, is_end));
}

/* Whether the machine is on shift at @working time. It stays so until @next at least. */
static gboolean is_on_shift(const Checker *checker, const FpStage *stage, int machine,
                            FpTime working, FpTime *next) {
  if (!checker->has_own_hours || working < 0)
    return TRUE;
  FpTime instant = instant_after(checker, &checker->axis, working);
  *next = MIN(*next, working + FP_MINUTE - instant % FP_MINUTE);
  return is_manned(checker->plan, stage, machine,
                   local_minute_at(checker, (guint)((instant - checker->first) / FP_MINUTE)));
}

/* How much of the span a machine is up. Downtimes may overlap, so it goes from edge to edge. */
static FpTime uptime(const Checker *checker, const FpStage *stage, int machine, FpTime from,
                     FpTime to) {
  const GArray *downtimes = stage->periods[FP_DOWNTIME];
  g_autofree FpSpan *spans = g_new0(FpSpan, downtimes->len + 1);
  for (guint i = 0; i < downtimes->len; i++) {
    const FpPeriod *downtime = &g_array_index(downtimes, FpPeriod, i);
    if (is_for(downtime, machine))
      spans[i] = (FpSpan){working_of(checker, downtime->from, FALSE),
                          working_of(checker, downtime->to, TRUE)};
  }

  FpTime up = 0;
  while (from < to) {
    FpTime next = to;
    gboolean down = !is_on_shift(checker, stage, machine, from, &next);
    for (const FpSpan *span = spans; span < spans + downtimes->len; span++) {
      down |= span->from <= from && from < span->to;
      if (span->to > from)
        next = MIN(next, span->from > from ? span->from : span->to);
    }
    up += down ? 0 : next - from;
    from = next;
  }
  return up;
}

/* When an operation may start. */

/* What is left to plan of a job. The simulated plant checks that against the truth. */
static const FpRoute *route_of(const Checker *checker, int job) {
  return checker->schedule->shop->routes[job];
}

/* The working time at which the wait after @operation is over. */
static FpTime after_wait(const Checker *checker, const FpOperation *operation) {
  const FpRoute *route = route_of(checker, operation->job);
  FpTime wait = fp_route_step(route, fp_schedule_step(checker->schedule, operation))->wait;
  if (wait == 0 || !checker->plan->calendar.start.kind)
    return operation->end + wait;
  /* check_instants() vouches for this instant. */
  FpTime over =
      working_at(checker, fp_schedule_operation_instants(checker->schedule, operation).to + wait);
  return MAX(over, operation->end);
}

/* When the job can go on after @step. Reported steps may have overlapped. */
static FpTime end_up_to(const Checker *checker, int job, int step) {
  FpTime end = after_wait(checker, fp_schedule_operation(checker->schedule, job, step));
  for (int earlier = 0; earlier < step; earlier++)
    end = MAX(end, fp_schedule_operation(checker->schedule, job, earlier)->end);
  return end;
}

static FpTime completion_of(const Checker *checker, int job) {
  int n_steps = fp_route_n_steps(route_of(checker, job));
  return n_steps > 0 ? end_up_to(checker, job, n_steps - 1) : 0;
}

/* When all that @job comes after is finished. A job without steps hands that on. */
static FpTime end_of_earlier_jobs(const Checker *checker, const FpJob *job) {
  FpTime latest = 0;
  for (int i = 0; i < fp_job_n_after(job); i++) {
    int other = fp_plan_find_job_by_id(checker->plan, g_array_index(job->after, guint, i));
    const FpJob *earlier = fp_plan_job(checker->plan, other);
    FpTime end = fp_route_n_steps(route_of(checker, other)) > 0
                     ? completion_of(checker, other)
                     : end_of_earlier_jobs(checker, earlier);
    latest = MAX(latest, end);
  }
  return latest;
}

static gboolean has_paused_step(const FpJob *job) {
  for (int step = 0; step < fp_route_n_steps(job->route); step++)
    if (fp_job_is_paused_at(job, fp_route_step(job->route, step)->id))
      return TRUE;
  return FALSE;
}

/* When an open operation could start, if its machine were free. */
static FpTime ready_time(const Checker *checker, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(checker->plan, operation->job);
  int step = fp_schedule_step(checker->schedule, operation);
  FpTime ready;
  if (step > 0) {
    ready = end_up_to(checker, operation->job, step - 1);
  } else if (has_paused_step(job)) {
    ready = 0;
  } else {
    FpTime release = working_of(checker, job->release, FALSE);
    FpTime earlier = end_of_earlier_jobs(checker, job);
    ready = MAX(release, earlier);
  }
  return MAX(ready, checker->now);
}

/* Single operations. */

/* An operation's machine, counted within its stage. */
static int machine_of(const Checker *checker, const FpOperation *operation) {
  int machine = operation->machine;
  for (int stage = 0; stage < operation->stage; stage++)
    machine -= fp_plan_stage(checker->plan, stage)->machines;
  g_assert_true(machine >= 0 && machine < fp_plan_stage(checker->plan, operation->stage)->machines);
  return machine;
}

static FpTime uptime_for(const Checker *checker, const FpOperation *operation, FpTime from,
                         FpTime to) {
  return uptime(checker, fp_plan_stage(checker->plan, operation->stage),
                machine_of(checker, operation), from, to);
}

/* The operation before it on its machine, or NULL. */
static const FpOperation *ahead_of(const Checker *checker, const FpOperation *operation) {
  return operation->turn > 0
             ? fp_schedule_turn(checker->schedule, operation->machine, operation->turn - 1)
             : NULL;
}

/* A step that was paused on a machine. */
typedef struct {
  const FpJob *job;
  guint step_id;
  FpTime at;
} Stop;

static gboolean is_on_machine_of(const Checker *checker, const FpOperation *operation, int stage,
                                 int machine) {
  return stage == operation->stage && machine == machine_of(checker, operation);
}

static FpTime end_of_other_work(const Checker *checker, const FpOperation *operation) {
  const FpShop *shop = checker->schedule->shop;
  FpTime end = -FP_NEVER;
  for (int turn = 0; turn < operation->turn; turn++) {
    const FpOperation *earlier = fp_schedule_turn(checker->schedule, operation->machine, turn);
    gboolean is_done = fp_schedule_status(checker->schedule, earlier) == FP_STATUS_DONE;
    end = is_done ? MAX(end, fp_schedule_past(checker->schedule, earlier)->instants.to) : FP_NEVER;
  }

  for (int i = 0; i < fp_plan_n_set_ups(checker->plan); i++) {
    const FpSetUp *set_up = fp_plan_set_up(checker->plan, i);
    if (is_on_machine_of(checker, operation, set_up->stage, set_up->machine))
      end = MAX(end, fp_shop_instant_of(shop, set_up->since, TRUE));
  }
  for (int job = 0; job < shop->n_jobs; job++)
    for (int i = 0; i < fp_job_n_bookings(fp_plan_job(checker->plan, job)); i++) {
      const FpBooking *booking = fp_job_booking(fp_plan_job(checker->plan, job), i);
      int machine = MAX(booking->machine, 0);
      gboolean is_clear = booking->machine >= 0 || shop->stages[operation->stage].n_machines == 1;
      if (is_clear && is_on_machine_of(checker, operation, booking->stage, machine) &&
          fp_moment_is_exact(booking->to))
        end = MAX(end, fp_shop_instant_of(shop, booking->to, TRUE));
    }
  return end;
}

/* The paused step that the machine has last worked on before @operation. Its job is NULL if the
 * machine has done something else since, or has had none. */
static Stop stop_before(const Checker *checker, const FpOperation *operation) {
  const FpShop *shop = checker->schedule->shop;
  Stop last = {.at = end_of_other_work(checker, operation) - 1};
  for (int index = 0; index < shop->n_jobs; index++) {
    const FpJob *job = fp_plan_job(checker->plan, index);
    for (int i = 0; i < fp_job_n_progress(job); i++) {
      const FpStepProgress *record = fp_job_progress(job, i);
      int own = fp_shop_find_operation(shop, index, record->step_id);
      FpTime at = fp_shop_instant_of(shop, record->stop.at, TRUE);
      if (record->status == FP_STATUS_PAUSED && (own < 0 || !fp_shop_is_frozen(shop, own)) &&
          is_on_machine_of(checker, operation, record->stop.stage, record->stop.machine) &&
          at > last.at)
        last = (Stop){job, record->step_id, at};
    }
  }
  return last;
}

static gboolean goes_on_where_it_stopped(const Checker *checker, const FpOperation *operation) {
  if (fp_schedule_status(checker->schedule, operation) != FP_STATUS_PAUSED)
    return FALSE;

  Stop stop = stop_before(checker, operation);
  return stop.job == fp_plan_job(checker->plan, operation->job) &&
         stop.step_id == fp_schedule_route_step(checker->schedule, operation)->id &&
         checker->schedule->shop->initial[operation->machine].prepared_family == FP_NO_FAMILY;
}

/* Its machine must be able to do it. A row that names the machine goes before one for its stage. */
static FpTime time_of(const Checker *checker, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(checker->plan, operation->job);
  int step = fp_schedule_step(checker->schedule, operation);
  const FpRoute *route = route_of(checker, operation->job);
  gboolean is_set_up = goes_on_where_it_stopped(checker, operation);
  FpTime time = -1;
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
    FpAlternative way = fp_route_alternatives(route, step)[i];
    if (way.stage == operation->stage &&
        (way.machine == machine_of(checker, operation) || (way.machine < 0 && time < 0)))
      time = (is_set_up ? 0 : way.setup) +
             llround(way.time * (way.per_piece ? pieces_in_cycles(&way, job->quantity) : 1));
  }
  g_assert_cmpint(time, >=, 0);
  return time;
}

static void check_work(const Checker *checker, const FpOperation *operation) {
  FpTime time = time_of(checker, operation), start = operation->start, end = operation->end;
  g_assert_cmpint(operation->work, ==, time);
  g_assert_cmpint(uptime_for(checker, operation, start, end), ==, time);

  /* It neither begins nor ends with a pause. */
  if (time > 0) {
    g_assert_cmpint(uptime_for(checker, operation, start, start + 1), ==, 1);
    g_assert_cmpint(uptime_for(checker, operation, end - 1, end), ==, 1);
  }
  if (time == 0 || checker->plan->flow == FP_FLOW_NO_WAIT)
    g_assert_cmpint(end - start, ==, time);
}

/* Whether the job that left the machine set up came after @ahead, which may be NULL. */
static gboolean is_set_up_since(const Checker *checker, const FpSetUp *set_up,
                                const FpOperation *ahead) {
  if (!ahead)
    return TRUE;
  return ahead->frozen &&
         fp_schedule_past(checker->schedule, ahead)->fact->start.value < set_up->since.value;
}

/* The family that the machine ran before @operation, or NULL. */
static const char *family_before(const Checker *checker, const FpOperation *operation) {
  const FpOperation *ahead = ahead_of(checker, operation);
  const FpJob *paused = !ahead || ahead->frozen ? stop_before(checker, operation).job : NULL;
  if (paused)
    return paused->family;

  for (int i = 0; i < fp_plan_n_set_ups(checker->plan); i++) {
    const FpSetUp *set_up = fp_plan_set_up(checker->plan, i);
    if (set_up->stage == operation->stage && set_up->machine == machine_of(checker, operation) &&
        is_set_up_since(checker, set_up, ahead))
      return set_up->family;
  }
  return ahead ? fp_plan_job(checker->plan, ahead->job)->family : NULL;
}

static FpTime changeover_before(const Checker *checker, const FpOperation *operation) {
  const FpStage *stage = fp_plan_stage(checker->plan, operation->stage);
  const char *from = family_before(checker, operation);
  const char *to = fp_plan_job(checker->plan, operation->job)->family;
  if (!from)
    return 0;

  FpTime listed = fp_stage_listed_changeover(stage, from, to);
  if (listed != FP_SKIP)
    return listed;
  return g_str_equal(from, to) ? 0 : stage->any_changeover;
}

static void check_changeover(const Checker *checker, const FpOperation *operation) {
  const FpOperation *ahead = ahead_of(checker, operation);
  FpTime needed = changeover_before(checker, operation);
  if (ahead)
    g_assert_cmpint(operation->changeover_start, >=, ahead->leave);
  g_assert_cmpint(operation->changeover, ==, needed);
  g_assert_cmpint(uptime_for(checker, operation, operation->changeover_start, operation->start), ==,
                  needed);
}

/* Whether its machine has no working time to spare before it. */
static gboolean is_held_by_machine(const Checker *checker, const FpOperation *operation) {
  const FpOperation *ahead = ahead_of(checker, operation);
  FpTime free = MAX(ahead ? ahead->leave : 0, checker->now);
  return uptime_for(checker, operation, free, operation->start) <= operation->changeover;
}

static gboolean is_held_by_job(const Checker *checker, const FpOperation *operation) {
  return uptime_for(checker, operation, ready_time(checker, operation), operation->start) == 0;
}

static gboolean starts_upon_time_off(const Checker *checker, const FpOperation *operation) {
  return uptime_for(checker, operation, operation->start - 1, operation->start) == 0;
}

/* Nothing could start earlier in its sequence. A job that may not wait is held as a whole. */
static void check_nothing_waits_needlessly(const Checker *checker, const FpOperation *route,
                                           int n_steps) {
  gboolean any_held = n_steps == 0 || route[0].frozen || is_held_by_job(checker, &route[0]);
  for (const FpOperation *operation = route; operation < route + n_steps; operation++) {
    gboolean held = operation->frozen || is_held_by_machine(checker, operation);
    if (checker->plan->flow != FP_FLOW_NO_WAIT)
      g_assert_true(held || is_held_by_job(checker, operation));
    any_held |= held || starts_upon_time_off(checker, operation);
  }
  g_assert_true(any_held || checker->plan->unbroken);
}

static void check_lanes(const Checker *checker) {
  const FpSchedule *schedule = checker->schedule;
  int count = 0;
  for (int machine = 0; machine < fp_plan_n_machines(checker->plan); machine++)
    for (int turn = 0; turn < schedule->lanes[machine].count; turn++) {
      g_assert_cmpint(fp_schedule_turn(schedule, machine, turn)->machine, ==, machine);
      g_assert_cmpint(fp_schedule_turn(schedule, machine, turn)->turn, ==, turn);
      count++;
    }
  for (int job = 0; job < schedule->shop->n_jobs; job++) {
    int n_unplanned = fp_route_n_steps(fp_plan_job(checker->plan, job)->route) -
                      fp_schedule_n_steps(schedule, job);
    g_assert_true(schedule->shop->jobs[job].is_held == (n_unplanned > 0) ||
                  fp_schedule_n_steps(schedule, job) == 0);
    count += n_unplanned;
  }
  g_assert_cmpint(count, ==, fp_plan_n_operations(checker->plan));
}

/* A start is the last instant with its working time, and an end the first. */
static void check_instants(const Checker *checker, const FpOperation *operation) {
  FpSpan span = fp_schedule_operation_instants(checker->schedule, operation);
  g_assert_cmpint(working_at(checker, span.from), ==, operation->start);
  g_assert_cmpint(working_at(checker, span.to), ==, operation->end);
  if (operation->end > operation->start) {
    g_assert_cmpint(working_at(checker, span.from + 1), ==, operation->start + 1);
    g_assert_cmpint(working_at(checker, span.to - 1), ==, operation->end - 1);
  }
}

static FpTime instant_of_fact(const Checker *checker, FpMoment moment) {
  return moment.kind == FP_MOMENT_CLOCK ? instant_of(checker->zone, moment.value) : moment.value;
}

/* A frozen operation is where and when its fact says, and work that runs has not ended before now.
 */
static void check_fact(const Checker *checker, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(checker->plan, operation->job);
  const FpFact *fact = fp_schedule_past(checker->schedule, operation)->fact;
  FpSpan span = fp_schedule_operation_instants(checker->schedule, operation);

  g_assert_cmpuint(fact->job_id, ==, job->id);
  g_assert_cmpuint(fact->step_id, ==, fp_schedule_route_step(checker->schedule, operation)->id);
  g_assert_true(fact->stage == operation->stage && fact->machine == machine_of(checker, operation));
  g_assert_cmpint(operation->start, ==, MAX(working_of(checker, fact->start, FALSE), 0));
  g_assert_cmpint(span.from, ==, instant_of_fact(checker, fact->start));

  if (fact->kind == FP_FACT_RUNNING) {
    g_assert_cmpint(operation->end, >=, checker->now);
  } else {
    g_assert_cmpint(span.to, ==, instant_of_fact(checker, fact->end));
    g_assert_cmpint(operation->end, ==, MAX(working_of(checker, fact->end, TRUE), 0));
  }
  if (fact->kind == FP_FACT_DONE)
    g_assert_cmpint(operation->end, <=, checker->now);

  const FpOperation *ahead = ahead_of(checker, operation);
  if (ahead && operation->end > operation->start && ahead->end > ahead->start)
    g_assert_cmpint(operation->start, >=, ahead->end);
}

static void check_open_operation(const Checker *checker, const FpOperation *operation) {
  check_work(checker, operation);
  check_changeover(checker, operation);
  if (checker->plan->calendar.start.kind)
    check_instants(checker, operation);
  g_assert_cmpint(operation->start, >=, ready_time(checker, operation));
}

/* A job that has begun may have to wait, and to pause, when things go wrong. */
static void check_flow(const Checker *checker, const FpOperation *operation, gboolean goes_on) {
  FpFlow flow = checker->plan->flow;
  if (operation->frozen)
    return;
  g_assert_cmpint(operation->leave, ==,
                  goes_on && flow == FP_FLOW_BLOCKING ? operation[1].start : operation->end);
  if (goes_on && flow == FP_FLOW_NO_WAIT)
    g_assert_cmpint(operation[1].start, ==, operation->end);
}

static void check_unbroken(const Checker *checker, const FpOperation *route, int n_steps) {
  if (!checker->plan->unbroken || checker->plan->flow != FP_FLOW_NO_WAIT || n_steps == 0 ||
      route->frozen || has_paused_step(fp_plan_job(checker->plan, route->job)))
    return;
  FpSpan span = fp_schedule_instants(checker->schedule, route->start, route[n_steps - 1].end);
  g_assert_cmpint(span.to - span.from, ==, route[n_steps - 1].end - route->start);
}

/* Jobs and totals. */

/* Returns the job's completion. */
static FpTime check_job(const Checker *checker, int job) {
  const FpOperation *route = fp_schedule_operation(checker->schedule, job, 0);
  int n_steps = fp_route_n_steps(route_of(checker, job));
  for (int step = 0; step < n_steps; step++) {
    const FpOperation *operation = &route[step];
    g_assert_cmpint(operation->job, ==, job);
    g_assert_true(step == 0 || !operation->frozen || operation[-1].frozen);
    if (operation->frozen)
      check_fact(checker, operation);
    else
      check_open_operation(checker, operation);
    check_flow(checker, operation, step + 1 < n_steps);
  }

  check_unbroken(checker, route, n_steps);
  check_nothing_waits_needlessly(checker, route, n_steps);
  return completion_of(checker, job);
}

/* A fact or a last wait that passes the due date counts as a minute at least, even within a break.
 */
static FpTime lateness_on_axis(const Checker *checker, int index, FpTime completion) {
  const FpJob *job = fp_plan_job(checker->plan, index);
  int n_steps = fp_route_n_steps(route_of(checker, index));
  if (!job->due.kind || checker->schedule->shop->jobs[index].is_held)
    return 0;
  FpTime due = working_of(checker, job->due, TRUE);
  if (n_steps == 0 || !checker->plan->calendar.start.kind)
    return completion - due;

  const FpOperation *last = fp_schedule_operation(checker->schedule, index, n_steps - 1);
  FpTime finish = fp_schedule_job_instants(checker->schedule, index).to;
  gboolean ended_before_start = last->frozen && completion == 0;
  FpTime lateness = (ended_before_start ? working_at(checker, finish) : completion) - due;

  gboolean dries = fp_shop_has(checker->schedule->shop, FP_HAS_WAITS_OFF_SHIFT) &&
                   fp_route_step(route_of(checker, index), n_steps - 1)->wait > 0;
  gboolean may_end_in_a_break = dries || last->frozen;
  if (!may_end_in_a_break || !fp_moment_is_date(job->due))
    return lateness;
  if (finish <= instant_of(checker->zone, civil_end_of(job->due)))
    return lateness;
  return last->frozen && lateness > 0 ? lateness : MAX(lateness, FP_MINUTE);
}

static gboolean has_machine_with_own_hours(const FpPlan *plan) {
  guint count = 0;
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    count += fp_plan_stage(plan, stage)->shifts->len +
             fp_plan_stage(plan, stage)->periods[FP_OVERTIME]->len;
  return count > 0;
}

/* When a job is finished, as far as working time shows it. Facts are known on the clock. */
static FpTime finish_instant_of(const Checker *checker, int job, FpTime completion) {
  const FpOperation *last = fp_schedule_last_operation(checker->schedule, job);
  if (last && last->frozen)
    return fp_schedule_job_instants(checker->schedule, job).to;
  if (completion == 0)
    return instant_after(checker, &checker->axis, 0);
  return instant_after(checker, &checker->axis, completion - 1) + 1;
}

/* Where single machines have their own hours, a late job counts the plan's hours only. */
static FpTime lateness_of(const Checker *checker, int job, FpTime completion) {
  FpTime lateness = lateness_on_axis(checker, job, completion);
  if (lateness <= 0 || !has_machine_with_own_hours(checker->plan))
    return lateness;

  /* A number that lies before the start counts back from there. */
  FpMoment due = fp_plan_job(checker->plan, job)->due;
  FpTime worked_by_due = worked_until(checker, &checker->common, checker->start) + due.value;
  if (fp_moment_is_date(due) || due.value > 0)
    worked_by_due = worked_until(checker, &checker->common, instant_of_moment(checker, due, TRUE));

  FpTime finish = finish_instant_of(checker, job, completion);
  return MAX(worked_until(checker, &checker->common, finish) - worked_by_due, FP_MINUTE);
}

static void check_totals(const Checker *checker) {
  FpTime makespan = 0, flowtime = 0;
  double tardiness = 0;
  int late = 0;
  for (int index = 0; index < fp_plan_n_jobs(checker->plan); index++) {
    const FpJob *job = fp_plan_job(checker->plan, index);
    FpTime completion = check_job(checker, index);
    FpTime lateness = lateness_of(checker, index, completion);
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

/* The whole check. */

static gboolean has_own_hours(const FpPlan *plan) {
  return plan->calendar.periods[FP_DOWNTIME]->len > 0 ||
         plan->calendar.periods[FP_OVERTIME]->len > 0 || has_machine_with_own_hours(plan);
}

/* A whole hour some days before the start, and before every fact and due date. */
static FpTime earliest_instant(const FpPlan *plan, FpTime start) {
  for (int i = 0; i < fp_plan_n_facts(plan); i++)
    start = MIN(start, fp_plan_fact(plan, i)->start.value);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    const FpMoment moments[] = {fp_plan_job(plan, job)->release, fp_plan_job(plan, job)->due};
    for (gsize i = 0; i < G_N_ELEMENTS(moments); i++)
      if (fp_moment_is_date(moments[i]))
        start = MIN(start, moments[i].value);
  }
  return start / FP_HOUR * FP_HOUR - 3 * FP_DAY;
}

void check_schedule(const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  g_autoptr(GTimeZone) zone = plan->calendar.zone ? g_time_zone_new_identifier(plan->calendar.zone)
                                                  : g_time_zone_new_local();
  g_autoptr(GArray) axis = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), 1);
  g_autoptr(GArray) regular = g_array_copy(axis);
  g_autoptr(GArray) common = g_array_copy(axis);
  FpTime start = plan->calendar.start.kind ? instant_of(zone, plan->calendar.start.value) : 0;

  Checker checker = {.schedule = schedule,
                     .plan = plan,
                     .zone = zone,
                     .first = earliest_instant(plan, start),
                     .start = start,
                     .has_own_hours = has_own_hours(plan),
                     .axis = {.hours = HOURS_OF_ANY_MACHINE, .worked = axis},
                     .regular = {.hours = HOURS_OF_SHIFTS, .worked = regular},
                     .common = {.hours = HOURS_IN_COMMON, .worked = common}};
  checker.now = MAX(working_of(&checker, plan->past.now, FALSE), 0);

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

/* Shorthands for tests. */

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
