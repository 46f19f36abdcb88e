#include "fp-bounds.h"

#include "fp-recurrence.h"

/* Jobs times the square of the stages, up to which all pairs are tried. */
#define MAX_PAIR_WORK 200000
/* Up to so many jobs, a bound is done too soon to be worth stopping. */
#define MAX_JOBS_UNSTOPPED 1000

/* The jobs that visit one stage; the lists are sorted when first needed. */
typedef struct {
  int count;
  int *by_time, *by_due;
  FpTime *cheapest_changeover; /* by family: into it from any other */
} Visitors;

struct FpBounds {
  const FpSearch *search;
  const FpProblem *problem;
  Visitors *stages;
  FpTime *heads, *tails, *completions; /* by job, at the stage being looked at */
  int n_families;
  guint8 *family_seen;
};

/* Families that only a machine is set up for have numbers too, so this may exceed the jobs. */
static int count_families(const FpShop *line) {
  int count = 0;
  for (int job = 0; job < line->n_jobs; job++)
    count = MAX(count, line->jobs[job].family + 1);
  return count;
}

FpBounds *fp_bounds_new(const FpSearch *search) {
  const FpProblem *problem = search->problem;
  int n = problem->n_jobs, n_families = count_families(problem->shop);
  FpBounds *bounds = g_new(FpBounds, 1);
  *bounds = (FpBounds){.search = search,
                       .problem = problem,
                       .stages = g_new0(Visitors, problem->n_stages),
                       .heads = g_new(FpTime, n),
                       .tails = g_new(FpTime, n),
                       .completions = g_new(FpTime, n),
                       .n_families = n_families,
                       .family_seen = fp_new_nonnull(guint8, n_families)};
  return bounds;
}

void fp_bounds_free(FpBounds *bounds) {
  for (int stage = 0; stage < bounds->problem->n_stages; stage++) {
    g_free(bounds->stages[stage].by_time);
    g_free(bounds->stages[stage].by_due);
    g_free(bounds->stages[stage].cheapest_changeover);
  }
  g_free(bounds->stages);
  g_free(bounds->heads);
  g_free(bounds->tails);
  g_free(bounds->completions);
  g_free(bounds->family_seen);
  g_free(bounds);
}

static FpTime open_time(const FpShop *line, int job, int stage) {
  return stage >= line->jobs[job].first_open ? fp_line_times(line, job)[stage] : FP_SKIP;
}

/* Into the family @to from any other; zero if there is no other. */
static FpTime cheapest_changeover(const FpBounds *bounds, int stage, int to) {
  const FpShop *line = bounds->problem->shop;
  int listed = line->n_listed_families;
  /* One unlisted family stands for all of them. */
  FpTime cheapest = bounds->n_families > listed ? line->stages[stage].any_changeover : FP_NEVER;
  for (int from = 0; to < listed && from < listed; from++)
    if (from != to)
      cheapest = MIN(cheapest, fp_shop_changeover(line, stage, from, to));
  return cheapest == FP_NEVER ? 0 : cheapest;
}

/* A new array, by family. */
static FpTime *cheapest_changeovers(const FpBounds *bounds, int stage) {
  FpTime *cheapest = g_new(FpTime, bounds->n_families);
  for (int to = 0; to < bounds->n_families; to++)
    cheapest[to] = cheapest_changeover(bounds, stage, to);
  return cheapest;
}

/* Needs the tails of all jobs at @stage. */
static const Visitors *visitors_of(FpBounds *bounds, int stage) {
  const FpShop *line = bounds->problem->shop;
  Visitors *visitors = &bounds->stages[stage];
  if (visitors->by_time)
    return visitors;

  g_autofree double *times = g_new(double, line->n_jobs);
  g_autofree double *dues = g_new(double, line->n_jobs);
  visitors->by_time = fp_new_nonnull(int, line->n_jobs);
  for (int job = 0; job < line->n_jobs; job++) {
    times[job] = (double)open_time(line, job, stage);
    dues[job] = (double)(line->jobs[job].due - bounds->tails[job]);
    if (open_time(line, job, stage) != FP_SKIP)
      visitors->by_time[visitors->count++] = job;
  }

  if (bounds->problem->objective != FP_OBJECTIVE_MAKESPAN)
    fp_sequence_sort(visitors->by_time, visitors->count, times);
  if (bounds->problem->objective == FP_OBJECTIVE_TARDINESS) {
    visitors->by_due = fp_sequence_dup(visitors->by_time, visitors->count);
    fp_sequence_sort(visitors->by_due, visitors->count, dues);
  }
  if (fp_shop_has(line, FP_HAS_CHANGEOVERS))
    visitors->cheapest_changeover = cheapest_changeovers(bounds, stage);
  return visitors;
}

/* Keeps the @size least values seen, in ascending order. */
static void keep_least(FpTime *least, int size, FpTime value) {
  int at = size;
  for (; at > 0 && least[at - 1] > value; at--)
    if (at < size)
      least[at] = least[at - 1];
  if (at < size)
    least[at] = value;
}

/* Each machine in use waits for its first job, works, changes over to every further family, and
 * is followed by the rest of its last job. @earliest gets the soonest that any job can start. */
static FpTime stage_makespan(FpBounds *bounds, int stage, const Visitors *visitors,
                             const gboolean *placed, FpTime *earliest) {
  const FpShop *line = bounds->problem->shop;
  int machines = line->stages[stage].n_machines, count = 0;
  FpTime heads[FP_MAX_MACHINES], tails[FP_MAX_MACHINES], work = 0, changeovers = 0, longest = 0;
  for (int i = 0; i < machines; i++)
    heads[i] = tails[i] = FP_NEVER;
  memset(bounds->family_seen, 0, bounds->n_families);

  for (int i = 0; i < visitors->count; i++) {
    int job = visitors->by_time[i], family = line->jobs[job].family;
    if (placed[job])
      continue;
    count++;
    work += open_time(line, job, stage);
    keep_least(heads, machines, bounds->heads[job]);
    keep_least(tails, machines, bounds->tails[job]);
    if (visitors->cheapest_changeover && !bounds->family_seen[family]) {
      changeovers += visitors->cheapest_changeover[family];
      longest = MAX(longest, visitors->cheapest_changeover[family]);
      bounds->family_seen[family] = TRUE;
    }
  }
  if (count == 0)
    return 0;

  *earliest = heads[0];
  if (machines == 1)
    return fp_time_off_advance(line->machines[line->stages[stage].first_machine].time_off, heads[0],
                               work + changeovers - longest) +
           tails[0];

  /* Not all machines need be in use, and each that is saves one changeover. */
  FpTime bound = FP_NEVER;
  for (int used = 1; used <= MIN(machines, count); used++) {
    work += heads[used - 1] + tails[used - 1];
    bound = MIN(bound, (work + MAX(changeovers - used * longest, 0) + used - 1) / used);
  }
  return bound;
}

/* The i-th job to leave a stage does so no sooner than the i shortest could. Returns what that
 * adds to the visitors' bounds as single jobs. */
static gint64 stage_surplus(const FpBounds *bounds, int stage, const Visitors *visitors,
                            const gboolean *placed, FpTime earliest) {
  const FpProblem *problem = bounds->problem;
  const FpShop *line = problem->shop;
  gint64 queued = 0, alone = 0;
  gint64 least_weight = problem->objective == FP_OBJECTIVE_TARDINESS ? G_MAXINT64 : 1;
  FpTime work = 0;
  for (int i = 0, next_due = 0; i < visitors->count; i++) {
    int job = visitors->by_time[i];
    if (placed[job])
      continue;
    work += open_time(line, job, stage);

    FpTime leaves = earliest + work / line->stages[stage].n_machines;
    if (!visitors->by_due) {
      queued += leaves + bounds->tails[job];
      alone += bounds->completions[job];
      continue;
    }

    /* Lateness is least if the i-th to leave is the i-th that is due. */
    while (placed[visitors->by_due[next_due]])
      next_due++;
    int due_job = visitors->by_due[next_due];
    next_due++;
    queued += MAX(0, leaves + bounds->tails[due_job] - line->jobs[due_job].due);
    alone += MAX(0, bounds->completions[job] - line->jobs[job].due);
    least_weight = MIN(least_weight, line->jobs[job].weight);
  }
  return queued > alone ? (queued - alone) * least_weight : 0;
}

/* A machine that a frozen job still blocks may be free from the freeze on. */
static FpTime first_free(const FpShop *line, const FpMachineState *machines, int stage) {
  FpTime free = FP_NEVER;
  for (int i = 0; i < line->stages[stage].n_machines; i++) {
    FpTime machine = machines[line->stages[stage].first_machine + i].free;
    free = MIN(free, machine == FP_NEVER ? line->freeze_time : machine);
  }
  return free;
}

/* Each open job as if it had the line to itself from now on. */
static void bound_single_jobs(FpBounds *bounds, const gboolean *placed, const FpTime *free,
                              FpTotals *totals) {
  const FpShop *line = bounds->problem->shop;
  for (int job = 0; job < line->n_jobs; job++) {
    FpTime now = line->jobs[job].ready;
    bounds->heads[job] = now;
    bounds->completions[job] = line->jobs[job].frozen_end;
    bounds->tails[job] = 0;
    for (int stage = line->jobs[job].first_open; stage < line->n_stages; stage++) {
      FpTime time = fp_line_times(line, job)[stage];
      if (time != FP_SKIP) {
        now = fp_leave_buffered(now, time, free[stage]);
        bounds->completions[job] = now;
        bounds->tails[job] += time;
      }
    }
    if (!placed[job])
      fp_totals_add(totals, &line->jobs[job], bounds->completions[job]);
  }
}

/* Makes the heads and tails those at @stage, whose first machine is @free then. */
static void enter_stage(FpBounds *bounds, int stage, FpTime free) {
  const FpShop *line = bounds->problem->shop;
  for (int job = 0; job < line->n_jobs; job++)
    if (open_time(line, job, stage) != FP_SKIP) {
      bounds->heads[job] = MAX(bounds->heads[job], free);
      bounds->tails[job] -= open_time(line, job, stage);
    }
}

static void leave_stage(FpBounds *bounds, int stage, const Visitors *visitors) {
  for (int i = 0; i < visitors->count; i++) {
    int job = visitors->by_time[i];
    bounds->heads[job] += open_time(bounds->problem->shop, job, stage);
  }
}

FpCost fp_bounds_after(FpBounds *bounds, const gboolean *placed, const FpMachineState *machines,
                       const FpTotals *totals) {
  const FpProblem *problem = bounds->problem;
  const FpShop *line = problem->shop;
  FpTime free[FP_MAX_STAGES] = {0};
  for (int stage = 0; stage < line->n_stages; stage++)
    free[stage] = first_free(line, machines, stage);
  FpTotals least = *totals;
  bound_single_jobs(bounds, placed, free, &least);

  gint64 surplus = 0;
  for (int stage = 0; stage < line->n_stages; stage++) {
    if (line->n_jobs > MAX_JOBS_UNSTOPPED && fp_search_stopping(bounds->search))
      break;
    enter_stage(bounds, stage, free[stage]);
    const Visitors *visitors = visitors_of(bounds, stage);

    FpTime earliest = 0, makespan = stage_makespan(bounds, stage, visitors, placed, &earliest);
    least.makespan = MAX(least.makespan, makespan);
    /* A queue may stand in hours that add nothing to the lateness. */
    if (problem->objective != FP_OBJECTIVE_MAKESPAN && !fp_problem_scales_lateness(problem)) {
      gint64 more = stage_surplus(bounds, stage, visitors, placed, earliest);
      surplus = MAX(surplus, more);
    }
    leave_stage(bounds, stage, visitors);
  }

  FpCost bound = fp_problem_cost(problem, &least);
  bound.value += surplus;
  return bound;
}

/* Johnson's rule is exact for two stages with the others between them as mere delays (Mitten
 * 1959). @reached is [job * (n_stages + 1) + stage], the job's work before that stage. */
static FpTime two_stage_makespan(const FpProblem *problem, const FpTime *reached, int first,
                                 int second) {
  int n = problem->n_jobs, width = problem->n_stages + 1;
  g_autofree int *order = g_new(int, n);
  g_autofree double *keys = g_new(double, n);

  FpTime head = FP_NEVER, tail = FP_NEVER;
  for (int job = 0; job < n; job++) {
    const FpTime *at = reached + (gsize)job * width;
    FpTime before = at[second] - at[first], after = at[second + 1] - at[first + 1];
    order[job] = job;
    keys[job] = fp_johnson_key(problem, before, after);
    head = MIN(head, at[first]);
    tail = MIN(tail, at[width - 1] - at[second + 1]);
  }
  fp_sequence_sort(order, n, keys);

  FpTime leaves_first = head, leaves_second = head;
  for (int position = 0; position < n; position++) {
    const FpTime *at = reached + (gsize)order[position] * width;
    leaves_second =
        MAX(leaves_second, leaves_first + at[second] - at[first]) + at[second + 1] - at[second];
    leaves_first += at[first + 1] - at[first];
  }
  return leaves_second + tail;
}

/* The best of all pairs of stages, or on a large plan of the first and the last. */
static FpTime stage_pairs_makespan(const FpProblem *problem) {
  int m = problem->n_stages;
  g_autofree FpTime *reached = g_new0(FpTime, (gsize)problem->n_jobs * (m + 1));
  for (int job = 0; job < problem->n_jobs; job++) {
    FpTime *at = reached + (gsize)job * (m + 1);
    for (int stage = 0; stage < m; stage++)
      at[stage + 1] = at[stage] + fp_problem_time(problem, job, stage);
  }

  if (m > 1 && (gint64)problem->n_jobs * m * m > MAX_PAIR_WORK)
    return two_stage_makespan(problem, reached, 0, m - 1);

  FpTime bound = 0;
  for (int first = 0; first < m; first++)
    for (int second = first + 1; second < m; second++) {
      FpTime makespan = two_stage_makespan(problem, reached, first, second);
      bound = MAX(bound, makespan);
    }
  return bound;
}

FpCost fp_bounds_at_root(const FpSearch *search) {
  g_autoptr(FpBounds) bounds = fp_bounds_new(search);
  g_autofree gboolean *placed = g_new0(gboolean, search->problem->n_jobs);
  FpTotals known = {0};
  if (search->problem->is_reversible && search->problem->n_jobs > 0)
    known.makespan = stage_pairs_makespan(search->problem);
  return fp_bounds_after(bounds, placed, search->problem->shop->initial, &known);
}
