#include "random-plan.h"

#include "fp-edit.h"
#include "fp-freeze.h"
#include "fp-schedule.h"

static const char *const families[] = {"", "A", "B", "ก"};

typedef struct {
  GRand *random;
  FpPlan *plan;
  Rules rules;
  FpTime step; /* all times are multiples of it */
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
    FpDowntime downtime = {stage->machines > 1 ? machine : -1,
                           random_moment(maker, 80, below(maker, 2))};
    downtime.to =
        (FpMoment){downtime.from.kind, downtime.from.value + (1 + below(maker, 20)) * maker->step};
    g_array_append_val(stage->downtimes, downtime);
  }
}

static void add_job(Maker *maker) {
  FpJob *job = fp_plan_add_job(maker->plan, NULL);
  for (int stage = 0; stage < fp_plan_n_stages(maker->plan); stage++) {
    int odd = maker->rules & RULE_SKIPS ? below(maker, 8) : 3;
    fp_job_set_time(job, stage,
                    odd < 2    ? FP_SKIP
                    : odd == 2 ? 0
                               : (1 + below(maker, 20)) * maker->step);
  }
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

FpPlan *random_plan(guint32 seed, int max_jobs, Rules allowed) {
  static const FpTime steps[] = {10 * FP_MINUTE, 15 * FP_MINUTE, 7001};
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  FpPlan *plan = fp_plan_new();
  Maker maker = {random, plan, allowed & g_rand_int(random), steps[seed % 3]};
  plan->unit = below(&maker, 3);
  plan->flow = maker.rules & RULE_FLOWS ? 1 + below(&maker, 2) : FP_FLOW_BUFFERED;
  plan->objective = maker.rules & RULE_OBJECTIVES ? 1 + below(&maker, 2) : FP_OBJECTIVE_MAKESPAN;
  plan->dispatch = below(&maker, FP_N_DISPATCH_RULES);
  if (maker.rules & RULE_CALENDAR)
    add_calendar(&maker);
  for (int stages = 1 + below(&maker, 5); stages > 0; stages--)
    add_stage(&maker);
  for (int jobs = 2 + below(&maker, max_jobs - 1); jobs > 0; jobs--) {
    add_job(&maker);
    int *order = (int *)plan->order->data, last = fp_plan_n_jobs(plan) - 1,
        other = below(&maker, last + 1);
    order[last] = order[other];
    order[other] = last;
  }
  g_autoptr(GError) error = NULL;
  if (maker.rules & RULE_FREEZE)
    fp_plan_freeze(plan, random_moment(&maker, 40, below(&maker, 2)), &error);
  g_assert_no_error(error);
  return plan;
}
