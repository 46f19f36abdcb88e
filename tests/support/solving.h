/* Shorthands for the solver's tests. */
#pragma once

#include "checker.h"
#include "fp-edit.h"
#include "fp-moves.h"
#include "fp-problem.h"
#include "fp-solver.h"
#include "oracle.h"

/* A pinned operation keeps its machine and the work ahead of it. */
static inline void assert_pinned_turns_kept(const FpSchedule *before, const FpSchedule *after) {
  for (int i = 0; i < before->shop->n_operations; i++) {
    const FpOperation *was = &before->operations[i], *is = &after->operations[i];
    g_assert_cmpint(is->pinned, ==, was->pinned);
    if (!was->pinned && !fp_plan_job(before->plan, was->job)->pinned)
      continue;

    g_assert_true(is->machine == was->machine && is->turn == was->turn);
    for (int turn = 0; turn < is->turn; turn++) {
      const FpOperation *ahead = &before->operations[after->lanes[is->machine].operations[turn]];
      g_assert_true(ahead->machine == was->machine && ahead->turn < was->turn);
    }
  }
}

/* A pinned job keeps its place, unless it has begun on a blocking line. Without overtaking, no job
 * passes one that has started. */
static inline void assert_pins_kept(const FpPlan *plan, const FpSchedule *after) {
  g_autoptr(FpSchedule) before = fp_schedule_new(plan, NULL);
  g_autofree gboolean *started = fp_plan_started_jobs(plan);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_plan_job(plan, job)->pinned && !(started[job] && plan->flow == FP_FLOW_BLOCKING))
      g_assert_cmpint(fp_plan_position_of(after->plan, job), ==, fp_plan_position_of(plan, job));

  if (fp_plan_overtakes(plan)) {
    assert_pinned_turns_kept(before, after);
    return;
  }
  g_autoptr(FpPlan) allowed = fp_move_all_jobs(before, fp_plan_order(after->plan), NULL);
  g_assert_true(allowed || !fp_plan_started_jobs_lead(plan));
}

static inline void assert_order_has_each_job(const FpPlan *plan, int n_jobs) {
  g_autofree gboolean *seen = g_new0(gboolean, n_jobs);
  for (int position = 0; position < n_jobs; position++) {
    int job = fp_plan_order(plan)[position];
    g_assert_false(seen[job]);
    seen[job] = TRUE;
  }
}

/* Solves, and asserts that the result is sound, has the value it claims, and keeps the pins. */
static inline FpResult *solve_with(const FpPlan *plan, const FpSolveOptions *options,
                                   GCancellable *cancellable) {
  g_autoptr(GError) error = NULL;
  FpResult *result = fp_solve(plan, options, cancellable, NULL, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(result->plan, &error);
  g_assert_no_error(error);

  assert_order_has_each_job(result->plan, fp_plan_n_jobs(plan));
  assert_pins_kept(plan, schedule);
  check_schedule(schedule);

  g_assert_cmpfloat(result->value, ==,
                    fp_schedule_value(schedule, &schedule->totals, plan->objective));
  g_assert_cmpfloat(result->lower_bound, <=, result->value);
  g_assert_cmpint(result->optimal, ==, result->lower_bound == result->value);
  return result;
}

static inline FpResult *solve(const FpPlan *plan, const char *method, gint64 iterations,
                              guint32 seed) {
  FpSolveOptions options;
  fp_solve_options_init(&options, fp_method_find(method));
  options.iterations = iterations;
  options.seed = seed;
  options.threads = 2;
  return solve_with(plan, &options, NULL);
}

static inline double solve_value(const FpPlan *plan, const char *method, gint64 iterations,
                                 guint32 seed) {
  g_autoptr(FpResult) result = solve(plan, method, iterations, seed);
  return result->value;
}

static inline Standing standing_of(const FpPlan *plan) {
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, NULL);
  const FpTotals *totals = &schedule->totals;
  FpTime changeovers = 0;
  for (int i = 0; i < schedule->shop->n_operations; i++)
    changeovers += schedule->operations[i].frozen ? 0 : schedule->operations[i].changeover;
  return (Standing){{fp_schedule_value(schedule, totals, plan->objective), (double)totals->makespan,
                     totals->late_jobs, fp_schedule_value(schedule, totals, FP_OBJECTIVE_TARDINESS),
                     (double)changeovers, (double)totals->flowtime}};
}

static inline void assert_standing(const FpPlan *plan, const Standing *expected) {
  Standing standing = standing_of(plan);
  for (int i = 0; i < STANDING_PARTS; i++)
    g_assert_cmpfloat_with_epsilon(standing.parts[i], expected->parts[i], STANDING_TOLERANCE);
}

typedef struct {
  const FpSchedule *schedule;
  FpTimer *timer;
  const gboolean *locked;
  int *order;
  double value;
  FpTime makespan; /* the least among the orders with the least value */
} Enumeration;

static inline void enumerate_rules(Enumeration *all) {
  const FpPlan *plan = all->schedule->plan;
  for (int rule = 0; rule < FP_N_DISPATCH_RULES; rule++) {
    if (!fp_shop_has(all->schedule->shop, FP_HAS_PARALLEL_MACHINES) && rule != FP_DISPATCH_ORDER)
      continue;
    FpTotals totals = fp_timer_run(all->timer, all->order, fp_plan_n_jobs(plan), rule, NULL);
    double value = fp_schedule_value(all->schedule, &totals, plan->objective);
    if (value < all->value || (value == all->value && totals.makespan < all->makespan)) {
      all->value = value;
      all->makespan = totals.makespan;
    }
  }
}

static inline void enumerate_from(Enumeration *all, int position) {
  int n = fp_plan_n_jobs(all->schedule->plan), *order = all->order;
  if (position == n)
    enumerate_rules(all);

  for (int other = position; other < n; other++) {
    if (other != position && (all->locked[order[position]] || all->locked[order[other]]))
      continue;
    fp_sequence_swap(order, position, other);
    enumerate_from(all, position + 1);
    fp_sequence_swap(order, position, other);
  }
}

/* The best of all orders that keep the pins, under every dispatch rule. */
static inline Enumeration enumerate(const FpPlan *plan) {
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, NULL);
  g_autoptr(FpTimer) timer = fp_timer_new(schedule->shop);
  g_autofree gboolean *locked = fp_plan_locked_jobs(plan, TRUE);
  g_autofree int *order = fp_plan_order_with_started_first(plan);
  Enumeration all = {
      .schedule = schedule, .timer = timer, .locked = locked, .order = order, .value = G_MAXDOUBLE};
  enumerate_from(&all, 0);
  return (Enumeration){.value = all.value, .makespan = all.makespan};
}
