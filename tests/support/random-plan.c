#include "random-plan.h"

#include "fp-edit.h"
#include "fp-freeze.h"
#include "fp-hours.h"
#include "fp-schedule.h"

static const char *const families[] = {"", "A", "B", "ก"};

typedef struct {
  GRand *random;
  FpPlan *plan;
  Rules rules;
  FpTime step;   /* all times are multiples of it */
  int max_steps; /* 0 for a line */
} Maker;

static int below(Maker *maker, int limit) {
  return g_rand_int_range(maker->random, 0, limit);
}

/* Up to @steps after the start, as working time or as a date. */
static FpMoment random_moment(Maker *maker, int steps, gboolean as_date) {
  FpTime offset = below(maker, steps) * maker->step;
  if (as_date && (maker->rules & RULE_CALENDAR))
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
  int which = below(maker, 4);
  g_assert_true(fp_calendar_set_start(calendar, starts[which][0], NULL) &&
                fp_calendar_set_zone(calendar, starts[which][1], NULL));
  for (gsize i = 0; i < G_N_ELEMENTS(shifts); i++)
    if (below(maker, 2))
      g_assert_true(fp_calendar_add_shifts(calendar, shifts[i], NULL));
  if (below(maker, 2))
    g_assert_true(fp_calendar_add_holiday(calendar, holidays[which], NULL));
}

static void add_stage(Maker *maker) {
  FpStage *stage = fp_plan_add_stage(maker->plan, NULL);
  if (maker->rules & RULE_PARALLEL)
    stage->machines = 1 + below(maker, 3);
  if (maker->rules & RULE_CHANGEOVERS) {
    stage->any_changeover = below(maker, 4) * maker->step;
    for (int pairs = below(maker, 6); pairs > 0; pairs--) {
      const char *from = families[below(maker, 4)], *to = families[below(maker, 3)];
      fp_stage_set_changeover(stage, from, to, below(maker, 15) * maker->step);
    }
  }
  for (int count = maker->rules & RULE_DOWNTIME ? below(maker, 3) : 0; count > 0; count--) {
    int machine = below(maker, stage->machines + 1) - 1;
    FpPeriod downtime = {stage->machines > 1 ? machine : -1,
                         random_moment(maker, 80, below(maker, 2))};
    downtime.to =
        (FpMoment){downtime.from.kind, downtime.from.value + (1 + below(maker, 20)) * maker->step};
    g_array_append_val(stage->periods[FP_DOWNTIME], downtime);
  }
}

static void add_own_hours(Maker *maker) {
  static const char *const weeks[] = {"Mon-Sun 00:00-24:00", "Mon-Fri 06:00-22:00",
                                      "Thu-Sun 20:00-07:00", "Mon-Sat 08:00-18:00"};
  FpPlan *plan = maker->plan;
  for (int count = 1 + below(maker, 4); count > 0; count--) {
    int index = below(maker, fp_plan_n_stages(plan)), what = below(maker, 4);
    const FpStage *stage = fp_plan_stage(plan, index);
    g_autofree char *name = fp_stage_machine_name(stage, below(maker, stage->machines + 1) - 1);
    g_autofree char *shifts = g_strconcat(name, ": ", weeks[below(maker, 4)], NULL);
    FpMoment from = {FP_MOMENT_CLOCK, plan->calendar.start.value + below(maker, 30) * FP_HOUR};
    FpMoment to = {FP_MOMENT_CLOCK, from.value + 30 * FP_MINUTE * (1 + below(maker, 12))};
    if (what == 0)
      g_assert_true(fp_plan_add_period(plan, below(maker, 2), FP_EVERY_MACHINE, from, to, NULL));
    else if (what == 1)
      g_assert_true(fp_plan_add_period(plan, FP_OVERTIME, name, from, to, NULL));
    /* A job that may not wait might never find all of its machines on shift. */
    else if (plan->flow != FP_FLOW_NO_WAIT)
      g_assert_true(fp_plan_add_shifts(plan, shifts, NULL));
  }
}

static FpTime random_time(Maker *maker) {
  int odd = maker->rules & RULE_SKIPS ? below(maker, 8) : 3;
  if (odd < 2)
    return FP_SKIP;
  return odd == 2 ? 0 : (1 + below(maker, 20)) * maker->step;
}

static FpAlternative random_alternative(Maker *maker) {
  FpAlternative alternative = {.stage = below(maker, fp_plan_n_stages(maker->plan)),
                               .machine = FP_ALL_MACHINES};
  int machines = fp_plan_stage(maker->plan, alternative.stage)->machines;
  if ((maker->rules & RULE_ALTERNATIVES) && machines > 1)
    alternative.machine = below(maker, machines + 1) - 1;

  FpTime time = random_time(maker);
  alternative.time = (double)(time == FP_SKIP ? maker->step : time);
  if ((maker->rules & RULE_PARTS) && below(maker, 2)) {
    alternative.setup = below(maker, 3) * maker->step;
    alternative.time /= 8;
    alternative.per_piece = TRUE;
  }
  return alternative;
}

static void add_random_steps(Maker *maker, FpRoute *route) {
  for (int step = 0, count = 1 + below(maker, maker->max_steps); step < count; step++) {
    FpAlternative first = random_alternative(maker), second = random_alternative(maker);
    gboolean differ = first.stage != second.stage || first.machine != second.machine;
    fp_route_append_step(route, &first);
    if ((maker->rules & RULE_ALTERNATIVES) && differ && below(maker, 2))
      fp_route_add_alternative(route, step, &second);
    if ((maker->rules & RULE_WAITS) && below(maker, 3) == 0)
      fp_route_step(route, step)->wait = below(maker, 40) * maker->step;
    fp_route_step(route, step)->number = maker->rules & RULE_PARTS ? 10 * step + 5 : 0;
  }
}

/* A job comes only after earlier ones, so there is no circle. */
static void add_route(Maker *maker, FpJob *job) {
  FpPlan *plan = maker->plan;
  int index = fp_plan_n_jobs(plan) - 1;
  if ((maker->rules & RULE_PARTS) && below(maker, 2))
    fp_set_text(&job->part, below(maker, 2) ? "Bolt" : "Nut; big");
  const FpRoute *of_part = fp_plan_part_route(plan, job->part);
  if (of_part && below(maker, 4))
    fp_job_set_route(job, of_part);
  else
    add_random_steps(maker, job->route);
  if (*job->part && !of_part)
    fp_plan_set_part_route(plan, job->part, job->route);

  for (int count = (maker->rules & RULE_AFTER) && index > 0 ? below(maker, 3) : 0; count > 0;
       count--)
    fp_job_add_after(job, fp_plan_job(plan, below(maker, index))->id);
}

static void name_machines(Maker *maker) {
  static const char *const names[] = {"Old; slow", "M9", "ใหม่", NULL};
  const char *const *last_ones = names + 3 - fp_plan_stage(maker->plan, 0)->machines;
  g_assert_true(fp_plan_name_machines(maker->plan, 0, last_ones, NULL));
}

static void add_job(Maker *maker) {
  FpJob *job = fp_plan_add_job(maker->plan, NULL);
  if (maker->max_steps > 0)
    add_route(maker, job);
  for (int stage = 0; maker->max_steps == 0 && stage < fp_plan_n_stages(maker->plan); stage++)
    fp_job_set_time(job, stage, random_time(maker));

  fp_set_text(&job->family, families[below(maker, 4)]);
  job->quantity = below(maker, 3) * 2.5;
  job->priority = below(maker, 2) ? 1 : below(maker, 7) / 2.0;
  job->pinned = (maker->rules & RULE_PINS) && below(maker, 5) == 0;
  if ((maker->rules & RULE_RELEASES) && below(maker, 2))
    job->release = random_moment(maker, 50, below(maker, 2));
  if (below(maker, 4)) {
    job->due = random_moment(maker, 120, below(maker, 2));
    job->due.value -= 10 * maker->step;
  }
  if (fp_moment_is_date(job->due) && below(maker, 2))
    job->due = (FpMoment){FP_MOMENT_DAY, fp_time_floor(job->due.value, FP_DAY)};
}

static FpPlan *make_plan(guint32 seed, int max_jobs, int max_steps, Rules allowed) {
  static const FpTime steps[] = {10 * FP_MINUTE, 15 * FP_MINUTE, 7001};
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  FpPlan *plan = fp_plan_new();
  Maker maker = {random, plan, allowed & g_rand_int(random), steps[seed % 3], max_steps};
  plan->unit = below(&maker, 3);
  plan->flow = maker.rules & RULE_FLOWS ? 1 + below(&maker, 2) : FP_FLOW_BUFFERED;
  plan->objective = maker.rules & RULE_OBJECTIVES ? 1 + below(&maker, 2) : FP_OBJECTIVE_MAKESPAN;
  plan->dispatch = max_steps > 0 ? FP_DISPATCH_FREE : below(&maker, FP_N_DISPATCH_RULES);
  if (maker.rules & RULE_CALENDAR)
    add_calendar(&maker);
  for (int stages = 1 + below(&maker, 5); stages > 0; stages--)
    add_stage(&maker);
  if (max_steps > 0 && (maker.rules & RULE_PARTS))
    name_machines(&maker);
  for (int jobs = 2 + below(&maker, max_jobs - 1); jobs > 0; jobs--) {
    add_job(&maker);
    int *order = (int *)plan->order->data, last = fp_plan_n_jobs(plan) - 1,
        other = below(&maker, last + 1);
    order[last] = order[other];
    order[other] = last;
  }
  if ((maker.rules & RULE_OWN_HOURS) && (maker.rules & RULE_CALENDAR))
    add_own_hours(&maker);

  g_autoptr(GError) error = NULL;
  if (maker.rules & RULE_FREEZE)
    fp_plan_freeze(plan, random_moment(&maker, 40, below(&maker, 2)), &error);
  g_assert_no_error(error);
  return plan;
}

FpPlan *random_plan(guint32 seed, int max_jobs, Rules allowed) {
  return make_plan(seed, max_jobs, 0, allowed);
}

FpPlan *random_shop(guint32 seed, int max_jobs, int max_steps, Rules allowed) {
  return make_plan(seed, max_jobs, max_steps, allowed & ~RULE_FLOWS);
}
