#include "random-plan.h"

#include "fp-edit.h"
#include "fp-freeze.h"
#include "fp-hours.h"
#include "fp-progress.h"
#include "fp-schedule.h"

static const char *const families[] = {"", "A", "B", "ก"};

typedef struct {
  GRand *random;
  FpPlan *plan;
  Rules rules;
  FpTime grain;  /* all times are multiples of it */
  int max_steps; /* 0 for a line */
} Maker;

static int below(Maker *maker, int limit) {
  return g_rand_int_range(maker->random, 0, limit);
}

static gboolean has_rule(const Maker *maker, Rules rule) {
  return (maker->rules & rule) != 0;
}

static gboolean is_shop(const Maker *maker) {
  return maker->max_steps > 0;
}

static gboolean heads(Maker *maker) {
  return below(maker, 2) == 1;
}

/* One of a stage's @machines, or FP_ALL_MACHINES. */
static int machine_or_all(Maker *maker, int machines) {
  return below(maker, machines + 1) - 1;
}

/* Up to so many @grains after the start, as working time or as a date. A date goes three times as
 * far, since the shifts fill only part of each day. */
static FpMoment random_moment(Maker *maker, int grains, gboolean as_date) {
  FpTime offset = below(maker, grains) * maker->grain;
  if (as_date && has_rule(maker, RULE_CALENDAR))
    return (FpMoment){FP_MOMENT_CLOCK, maker->plan->calendar.start.value + 3 * offset};
  return (FpMoment){FP_MOMENT_ELAPSED, offset};
}

/* Each start is shortly before a change of the clocks. */
static void add_calendar(Maker *maker) {
  static const char *const starts[][2] = {{"2026-03-27 05:00", "Europe/Berlin"},
                                          {"2026-10-23 13:10", "Europe/Berlin"},
                                          {"2026-03-06 23:00", "America/New_York"},
                                          {"2026-04-03 08:00", "Asia/Bangkok"}};
  static const char *const shifts[] = {"Mon-Thu 06:00-14:00", "Fri 06:00-09:00,09:30-12:00",
                                       "Sat 22:00-06:00", "Sun-Tue 13:00-22:00",
                                       "Fri-Mon 21:00-05:00"};
  static const char *const holidays[] = {"2026-03-30", "2026-10-26", "2026-03-09", "2026-04-04"};

  FpCalendar *calendar = &maker->plan->calendar;
  int which = below(maker, G_N_ELEMENTS(starts));
  g_assert_true(fp_calendar_set_start(calendar, starts[which][0], NULL) &&
                fp_calendar_set_zone(calendar, starts[which][1], NULL));

  for (gsize i = 0; i < G_N_ELEMENTS(shifts); i++)
    if (heads(maker))
      g_assert_true(fp_calendar_add_shifts(calendar, shifts[i], NULL));
  if (heads(maker))
    g_assert_true(fp_calendar_add_holiday(calendar, holidays[which], NULL));
}

static void add_changeovers(Maker *maker, FpStage *stage) {
  stage->any_changeover = below(maker, 4) * maker->grain;
  for (int pairs = below(maker, 6); pairs > 0; pairs--) {
    const char *from = families[below(maker, G_N_ELEMENTS(families))];
    /* No pair leads to the last family, so it is often not listed at all. */
    const char *to = families[below(maker, G_N_ELEMENTS(families) - 1)];
    fp_stage_set_changeover(stage, from, to, below(maker, 15) * maker->grain);
  }
}

static void add_downtimes(Maker *maker, FpStage *stage) {
  for (int count = below(maker, 3); count > 0; count--) {
    int machine = machine_or_all(maker, stage->machines);
    FpMoment from = random_moment(maker, 80, heads(maker));
    FpTime length = (1 + below(maker, 20)) * maker->grain;
    FpPeriod downtime = {.machine = stage->machines > 1 ? machine : FP_ALL_MACHINES,
                         .from = from,
                         .to = {from.kind, from.value + length}};
    g_array_append_val(stage->periods[FP_DOWNTIME], downtime);
  }
}

static void add_stage(Maker *maker) {
  FpStage *stage = fp_plan_add_stage(maker->plan, NULL);
  if (has_rule(maker, RULE_PARALLEL))
    stage->machines = 1 + below(maker, 3);
  if (has_rule(maker, RULE_CHANGEOVERS))
    add_changeovers(maker, stage);
  if (has_rule(maker, RULE_DOWNTIME))
    add_downtimes(maker, stage);
}

/* A period for every machine, overtime for some, or half of the time a week of their own. */
static void add_own_hours(Maker *maker) {
  static const char *const weeks[] = {"Mon-Sun 00:00-24:00", "Mon-Fri 06:00-22:00",
                                      "Thu-Sun 20:00-07:00", "Mon-Sat 08:00-18:00"};

  enum {
    PERIOD_FOR_ALL,
    OWN_OVERTIME
  };

  FpPlan *plan = maker->plan;
  const FpStage *stage = fp_plan_stage(plan, below(maker, fp_plan_n_stages(plan)));
  int what = below(maker, 4);
  g_autofree char *name = fp_stage_machine_name(stage, machine_or_all(maker, stage->machines));
  g_autofree char *shifts = g_strconcat(name, ": ", weeks[below(maker, G_N_ELEMENTS(weeks))], NULL);
  FpMoment from = {FP_MOMENT_CLOCK, plan->calendar.start.value + below(maker, 30) * FP_HOUR};
  FpMoment to = {FP_MOMENT_CLOCK, from.value + 30 * FP_MINUTE * (1 + below(maker, 12))};

  if (what == PERIOD_FOR_ALL) {
    FpPeriodKind kind = heads(maker) ? FP_OVERTIME : FP_DOWNTIME;
    g_assert_true(fp_plan_add_period(plan, kind, FP_EVERY_MACHINE, from, to, NULL));
  } else if (what == OWN_OVERTIME) {
    g_assert_true(fp_plan_add_period(plan, FP_OVERTIME, name, from, to, NULL));
  } else if (plan->flow != FP_FLOW_NO_WAIT) {
    /* A job that may not wait might never find all of its machines on shift. */
    g_assert_true(fp_plan_add_shifts(plan, shifts, NULL));
  }
}

/* With skips, a quarter of the times are skipped, and an eighth are zero. */
static FpTime random_time(Maker *maker) {
  if (has_rule(maker, RULE_SKIPS)) {
    int eighth = below(maker, 8);
    if (eighth < 2)
      return FP_SKIP;
    if (eighth == 2)
      return 0;
  }
  return (1 + below(maker, 20)) * maker->grain;
}

static FpAlternative random_alternative(Maker *maker) {
  FpAlternative alternative = {.stage = below(maker, fp_plan_n_stages(maker->plan)),
                               .machine = FP_ALL_MACHINES};
  int machines = fp_plan_stage(maker->plan, alternative.stage)->machines;
  if (has_rule(maker, RULE_ALTERNATIVES) && machines > 1)
    alternative.machine = machine_or_all(maker, machines);

  FpTime time = random_time(maker);
  alternative.time = (double)(time == FP_SKIP ? maker->grain : time);
  if (has_rule(maker, RULE_PARTS) && heads(maker)) {
    alternative.setup = below(maker, 3) * maker->grain;
    alternative.time /= 8;
    alternative.per_piece = TRUE;
    alternative.cycle = alternative.setup == maker->grain ? 4 : 0;
  }
  return alternative;
}

static void add_random_steps(Maker *maker, FpRoute *route) {
  int count = 1 + below(maker, maker->max_steps);
  for (int step = 0; step < count; step++) {
    FpAlternative first = random_alternative(maker);
    FpAlternative second = random_alternative(maker);
    gboolean differ = first.stage != second.stage || first.machine != second.machine;
    fp_route_append_step(route, &first);
    if (has_rule(maker, RULE_ALTERNATIVES) && differ && heads(maker))
      fp_route_add_alternative(route, step, &second);
    if (has_rule(maker, RULE_WAITS) && below(maker, 3) == 0)
      fp_route_step(route, step)->wait = below(maker, 40) * maker->grain;
    fp_route_step(route, step)->number = has_rule(maker, RULE_PARTS) ? 10 * step + 5 : 0;
  }
}

/* Most jobs for a part follow its route. */
static void add_route(Maker *maker, FpJob *job) {
  FpPlan *plan = maker->plan;
  if (has_rule(maker, RULE_PARTS) && heads(maker))
    fp_set_text(&job->part, heads(maker) ? "Bolt" : "Nut; big");

  const FpRoute *of_part = fp_plan_part_route(plan, job->part);
  if (of_part && below(maker, 4))
    fp_job_set_route(job, of_part);
  else
    add_random_steps(maker, job->route);
  if (*job->part && !of_part)
    fp_plan_set_part_route(plan, job->part, job->route);
}

/* A job comes only after earlier ones, so there is no circle. */
static void add_earlier_jobs(Maker *maker, FpJob *job) {
  int n_earlier = fp_plan_n_jobs(maker->plan) - 1;
  if (n_earlier == 0)
    return;
  for (int count = below(maker, 3); count > 0; count--)
    fp_job_add_after(job, fp_plan_job(maker->plan, below(maker, n_earlier))->id);
}

static void name_machines(Maker *maker) {
  static const char *const names[] = {"Old; slow", "M9", "ใหม่", NULL};
  const char *const *end = &names[G_N_ELEMENTS(names) - 1];
  const char *const *last_ones = end - fp_plan_stage(maker->plan, 0)->machines;
  g_assert_true(fp_plan_name_machines(maker->plan, 0, last_ones, NULL));
}

static void add_dates(Maker *maker, FpJob *job) {
  if (has_rule(maker, RULE_RELEASES) && heads(maker))
    job->release = random_moment(maker, 50, heads(maker));
  if (below(maker, 4)) {
    job->due = random_moment(maker, 120, heads(maker));
    /* Some are overdue from the start. */
    job->due.value -= 10 * maker->grain;
  }
  if (fp_moment_is_date(job->due) && heads(maker))
    job->due = (FpMoment){FP_MOMENT_DAY, fp_time_floor(job->due.value, FP_DAY)};
}

static void swap_last_job_at_random(Maker *maker) {
  int *order = (int *)maker->plan->order->data;
  int last = fp_plan_n_jobs(maker->plan) - 1;
  int other = below(maker, last + 1);
  order[last] = order[other];
  order[other] = last;
}

static void add_job(Maker *maker) {
  FpJob *job = fp_plan_add_job(maker->plan, NULL);
  if (is_shop(maker)) {
    add_route(maker, job);
    if (has_rule(maker, RULE_AFTER))
      add_earlier_jobs(maker, job);
  } else {
    for (int stage = 0; stage < fp_plan_n_stages(maker->plan); stage++)
      fp_job_set_time(job, stage, random_time(maker));
  }

  fp_set_text(&job->family, families[below(maker, G_N_ELEMENTS(families))]);
  job->quantity = below(maker, 3) * 2.5;
  job->priority = heads(maker) ? 1 : below(maker, 7) / 2.0;
  job->pinned = has_rule(maker, RULE_PINS) && below(maker, 5) == 0;
  add_dates(maker, job);
  swap_last_job_at_random(maker);
}

static void choose_settings(Maker *maker) {
  FpPlan *plan = maker->plan;
  plan->unit = below(maker, FP_UNIT_HOURS + 1);
  plan->flow = FP_FLOW_BUFFERED;
  if (has_rule(maker, RULE_FLOWS))
    plan->flow = heads(maker) ? FP_FLOW_NO_WAIT : FP_FLOW_BLOCKING;
  plan->objective = FP_OBJECTIVE_MAKESPAN;
  if (has_rule(maker, RULE_OBJECTIVES))
    plan->objective = heads(maker) ? FP_OBJECTIVE_TARDINESS : FP_OBJECTIVE_FLOWTIME;
  plan->dispatch = is_shop(maker) ? FP_DISPATCH_FREE : below(maker, FP_N_DISPATCH_RULES);
}

static void freeze_at_random(Maker *maker) {
  g_autoptr(GError) error = NULL;
  fp_plan_freeze(maker->plan, random_moment(maker, 40, heads(maker)), &error);
  g_assert_no_error(error);
}

static void pause_operation(Maker *maker, const FpSchedule *schedule,
                            const FpOperation *operation) {
  FpJob *job = fp_plan_edit_job(maker->plan, operation->job);
  int step = fp_schedule_step(schedule, operation);
  for (int i = 0; i < fp_route_step(job->route, step)->n_alternatives; i++)
    fp_route_alternatives(fp_job_edit_route(job), step)[i].setup =
        (1 + below(maker, 5)) * maker->grain;

  FpReport report = fp_report_of(operation->job, step, FP_STATUS_PAUSED);
  if (job->quantity > 0 && heads(maker))
    report.pieces_left = job->quantity / 2;
  g_autoptr(GError) error = NULL;
  fp_plan_report(maker->plan, &report, 1, maker->plan->past.now, NULL, &error);
  g_assert_no_error(error);
}

/* Most of the work that is running gets a setup, and is paused. */
static void pause_and_hold_at_random(Maker *maker) {
  g_autoptr(FpPlan) copy = fp_plan_copy(maker->plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(copy, NULL);
  for (int i = 0; i < schedule->shop->n_operations; i++)
    if (fp_schedule_status(schedule, &schedule->operations[i]) == FP_STATUS_RUNNING &&
        below(maker, 4))
      pause_operation(maker, schedule, &schedule->operations[i]);

  if (below(maker, 3) == 0)
    fp_plan_edit_job(maker->plan, below(maker, fp_plan_n_jobs(maker->plan)))->on_hold = TRUE;
}

static FpPlan *make_plan(guint32 seed, int max_jobs, int max_steps, Rules allowed) {
  /* The last is no whole number of seconds, which shows up any rounding. */
  static const FpTime grains[] = {10 * FP_MINUTE, 15 * FP_MINUTE, 7001};
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Maker maker = {.random = random,
                 .plan = fp_plan_new(),
                 .rules = allowed & g_rand_int(random),
                 .grain = grains[seed % G_N_ELEMENTS(grains)],
                 .max_steps = max_steps};

  choose_settings(&maker);
  if (has_rule(&maker, RULE_CALENDAR))
    add_calendar(&maker);
  for (int stages = 1 + below(&maker, 5); stages > 0; stages--)
    add_stage(&maker);
  if (is_shop(&maker) && has_rule(&maker, RULE_PARTS))
    name_machines(&maker);

  for (int jobs = 2 + below(&maker, max_jobs - 1); jobs > 0; jobs--)
    add_job(&maker);

  if (has_rule(&maker, RULE_OWN_HOURS) && has_rule(&maker, RULE_CALENDAR))
    for (int count = 1 + below(&maker, 4); count > 0; count--)
      add_own_hours(&maker);
  if (has_rule(&maker, RULE_FREEZE))
    freeze_at_random(&maker);
  if (has_rule(&maker, RULE_FREEZE) && has_rule(&maker, RULE_PAUSES))
    pause_and_hold_at_random(&maker);
  return maker.plan;
}

FpPlan *random_plan(guint32 seed, int max_jobs, Rules allowed) {
  return make_plan(seed, max_jobs, 0, allowed);
}

FpPlan *random_shop(guint32 seed, int max_jobs, int max_steps, Rules allowed) {
  return make_plan(seed, max_jobs, max_steps, allowed & ~RULE_FLOWS);
}
