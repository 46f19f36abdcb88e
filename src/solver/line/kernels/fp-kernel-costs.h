/* Whole costs, for any objective, of a vector of orders: the members of a population, or the
 * places where one job could go. */
#pragma once

#include "fp-lanes.h"

typedef struct {
  Vector makespan;
  gint64 value[LANES];
} Costs;

/* @completion is zero in lanes that do not take the job. */
SPECIALISED void add_completion(Costs *costs, FpObjective objective, const FpShopJob *job,
                                Vector completion, Vector active) {
  costs->makespan = larger(costs->makespan, completion);
  if (objective == FP_OBJECTIVE_MAKESPAN)
    return;

  Lane counted[LANES];
  if (objective == FP_OBJECTIVE_TARDINESS) {
    Vector due = splat((FpTime)MIN((guint64)MAX(job->due, 0), LANE_MAX));
    completion = larger(completion, due) - due;
  }
  memcpy(counted, &completion, sizeof counted);
  if (objective == FP_OBJECTIVE_FLOWTIME || (job->weight == 1 && job->due >= 0)) {
    for (int lane = 0; lane < LANES; lane++)
      costs->value[lane] += (gint64)counted[lane];
    return;
  }

  /* A lane cannot hold a due date before the start, so that part of the lateness is added here. */
  Lane taken[LANES];
  memcpy(taken, &active, sizeof taken);
  FpTime overdue = MAX(-job->due, 0);
  for (int lane = 0; lane < LANES; lane++)
    costs->value[lane] +=
        ((gint64)counted[lane] + (gint64)(taken[lane] & 1) * overdue) * job->weight;
}

SPECIALISED void write_costs(const Costs *costs, FpObjective objective, int count, FpCost *out) {
  for (int lane = 0; lane < count; lane++) {
    gint64 makespan = (gint64)costs->makespan[lane];
    out[lane] =
        (FpCost){objective == FP_OBJECTIVE_MAKESPAN ? makespan : costs->value[lane], makespan};
  }
}

static void kernel_batch(const FpProblem *problem, const int *orders, int count, void *scratch,
                         FpCost *out) {
  int n = problem->n_jobs, m = problem->n_stages;
  Vector *free = scratch, *times = free + m;
  Costs costs = {0};
  memset(free, 0, m * sizeof(Vector));

  for (int position = 0; position < n; position++) {
    for (int lane = 0; lane < count; lane++) {
      const FpTime *row = fp_line_times(problem->shop, orders[(gsize)lane * n + position]);
      for (int k = 0; k < m; k++)
        ((Lane *)&times[k])[lane] = (Lane)row[k];
    }

    Vector end = {0};
    for (int k = 0; k < m; k++) {
      end = larger(end, free[k]) + times[k];
      free[k] = end;
    }
    costs.makespan = end;

    for (int lane = 0; problem->objective != FP_OBJECTIVE_MAKESPAN && lane < count; lane++) {
      FpTotals totals = {0};
      fp_totals_add(&totals, &problem->shop->jobs[orders[(gsize)lane * n + position]],
                    (FpTime)end[lane]);
      costs.value[lane] += fp_problem_cost(problem, &totals).value;
    }
  }
  write_costs(&costs, problem->objective, count, out);
}

/* The sweep's view of its scratch memory. Lane l tries the job at slot first + l. */
typedef struct {
  const FpShop *line;
  FpObjective objective;
  Vector *free, *changeovers;
  Vector *families;    /* each lane's last family at a stage, plus one */
  FpTime *prefix_free; /* the state of the last lane's prefix, for the next call */
  int *prefix_family;  /* the last family at a stage in the prefix, */
  int *suffix_family;  /* and in the suffix, */
  int *n_in_suffix;    /* which holds for this many lanes */
  FpCost *prefix_cost;
  Costs costs;
} Sweep;

SPECIALISED void set_lanes(Vector *target, Vector value, Vector active, gboolean masked) {
  *target = masked ? choose(active, value, *target) : value;
}

SPECIALISED Vector ready_at(const Vector *free, const Vector *changeover, int k,
                            gboolean changeovers) {
  return changeovers ? free[k] + changeover[k] : free[k];
}

/* Times @job in the @active lanes, which are all of them unless @masked. */
SPECIALISED void run_job_with(Sweep *sweep, int job, Vector active, gboolean masked,
                              gboolean changeovers) {
  const FpShop *line = sweep->line;
  const FpTime *restrict times = fp_line_times(line, job);
  Vector *free = sweep->free;
  const Vector *changeover = sweep->changeovers;
  Vector now = splat(line->jobs[job].ready);
  int m = line->n_stages;

  /* A job that must not wait starts so late that it finds every machine ready. */
  FpTime offset = 0;
  for (int k = 0; line->flow == FP_FLOW_NO_WAIT && k < m; k++)
    if (times[k] != FP_SKIP) {
      now = larger(now + splat(offset), ready_at(free, changeover, k, changeovers)) - splat(offset);
      offset += times[k];
    }

  gboolean blocking = line->flow == FP_FLOW_BLOCKING;
  int held = -1; /* the last stage that it was at */
  for (int k = 0; k < m; k++) {
    if (times[k] == FP_SKIP)
      continue;
    now = larger(now, ready_at(free, changeover, k, changeovers));
    if (blocking && held >= 0)
      set_lanes(&free[held], now, active, masked);
    now += splat(times[k]);
    set_lanes(&free[k], now, active, masked);
    held = k;
  }

  add_completion(&sweep->costs, sweep->objective, &line->jobs[job],
                 held >= 0 ? now & active : splat(0), active);
}

static void run_job(Sweep *sweep, int job, int first_lane, int end_lane) {
  Vector active =
      (Vector)(lane_numbers() >= splat(first_lane)) & (Vector)(lane_numbers() < splat(end_lane));
  if (fp_shop_has(sweep->line, FP_HAS_CHANGEOVERS))
    run_job_with(sweep, job, active, TRUE, TRUE);
  else if (first_lane > 0 || end_lane < LANES)
    run_job_with(sweep, job, active, TRUE, FALSE);
  else
    run_job_with(sweep, job, active, FALSE, FALSE);
}

/* The lanes from @first_lane on still share their prefix. */
static void run_prefix_job(Sweep *sweep, int job, int first_lane) {
  const FpShop *line = sweep->line;
  int family = line->jobs[job].family;
  Vector active = (Vector)(lane_numbers() >= splat(first_lane));
  for (int k = 0; fp_shop_has(line, FP_HAS_CHANGEOVERS) && k < line->n_stages; k++)
    if (fp_line_times(line, job)[k] != FP_SKIP) {
      sweep->changeovers[k] = splat(fp_shop_changeover(line, k, sweep->prefix_family[k], family));
      sweep->families[k] = choose(active, splat(family + 1), sweep->families[k]);
      sweep->prefix_family[k] = family;
    }
  run_job(sweep, job, first_lane, LANES);
}

/* Looks up the changeover to @family for lanes that each have a past of their own. */
static void look_up_changeovers(Sweep *sweep, int k, int family, int first_lane, int end_lane) {
  for (int lane = first_lane; lane < end_lane; lane++) {
    FpTime time = fp_shop_changeover(sweep->line, k, (int)sweep->families[k][lane] - 1, family);
    sweep->changeovers[k] =
        choose((Vector)(lane_numbers() == splat(lane)), splat(time), sweep->changeovers[k]);
  }
}

static void run_inserted_job(Sweep *sweep, int job) {
  const FpShop *line = sweep->line;
  for (int k = 0; fp_shop_has(line, FP_HAS_CHANGEOVERS) && k < line->n_stages; k++) {
    sweep->n_in_suffix[k] = 0;
    sweep->suffix_family[k] = FP_NO_FAMILY;
    if (fp_line_times(line, job)[k] != FP_SKIP) {
      look_up_changeovers(sweep, k, line->jobs[job].family, 0, LANES);
      sweep->families[k] = splat(line->jobs[job].family + 1);
    }
  }
  run_job(sweep, job, 0, LANES);
}

static void run_suffix_job(Sweep *sweep, int job, int end_lane) {
  const FpShop *line = sweep->line;
  int family = line->jobs[job].family;
  for (int k = 0; fp_shop_has(line, FP_HAS_CHANGEOVERS) && k < line->n_stages; k++)
    if (fp_line_times(line, job)[k] != FP_SKIP) {
      sweep->changeovers[k] = splat(fp_shop_changeover(line, k, sweep->suffix_family[k], family));
      look_up_changeovers(sweep, k, family, sweep->n_in_suffix[k], end_lane);
      sweep->suffix_family[k] = family;
      sweep->n_in_suffix[k] = end_lane;
    }
  run_job(sweep, job, 0, end_lane);
}

static void view_scratch(Sweep *sweep, const FpSweep *task) {
  int m = task->problem->n_stages;
  sweep->line = task->problem->shop;
  sweep->objective = task->problem->objective;
  sweep->free = task->scratch;
  sweep->changeovers = sweep->free + m;
  sweep->families = sweep->changeovers + m;
  sweep->prefix_cost = (FpCost *)(sweep->families + m);
  sweep->prefix_free = (FpTime *)(sweep->prefix_cost + 1);
  sweep->prefix_family = (int *)(sweep->prefix_free + m);
  sweep->suffix_family = sweep->prefix_family + m;
  sweep->n_in_suffix = sweep->suffix_family + m;
}

/* Every lane begins with the prefix that the last call left, or with none. */
static void load_prefix(Sweep *sweep, int first_slot) {
  int m = sweep->line->n_stages;
  FpCost cost = first_slot ? *sweep->prefix_cost : (FpCost){0, 0};
  for (int k = 0; k < m; k++) {
    if (first_slot == 0)
      sweep->prefix_family[k] = FP_NO_FAMILY;
    sweep->free[k] = splat(first_slot ? sweep->prefix_free[k] : 0);
    sweep->families[k] = splat(sweep->prefix_family[k] + 1);
  }
  sweep->costs.makespan = splat(cost.makespan);
  for (int lane = 0; lane < LANES; lane++)
    sweep->costs.value[lane] = cost.value;
}

static void save_prefix(const Sweep *sweep) {
  for (int k = 0; k < sweep->line->n_stages; k++)
    sweep->prefix_free[k] = (FpTime)sweep->free[k][LANES - 1];
  *sweep->prefix_cost =
      (FpCost){sweep->costs.value[LANES - 1], (gint64)sweep->costs.makespan[LANES - 1]};
}

static void kernel_sweep(const FpSweep *task, int first_slot, FpCost *out) {
  int count = MIN(LANES, task->length - first_slot);
  Sweep sweep;
  view_scratch(&sweep, task);
  load_prefix(&sweep, first_slot);

  for (int lane = first_slot ? 0 : 1; lane < count; lane++)
    run_prefix_job(&sweep, task->before[first_slot + lane - 1], lane);
  save_prefix(&sweep);

  run_inserted_job(&sweep, task->job);
  for (int slot = first_slot + 1; slot < task->length; slot++)
    run_suffix_job(&sweep, task->after[slot], MIN(slot - first_slot, LANES));
  write_costs(&sweep.costs, sweep.objective, count, out);
}
