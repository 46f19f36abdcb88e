#include "fp-problem.h"

#include "fp-edit.h"

#define RULES_OF_KERNELS FP_HAS_CHANGEOVERS
/* Those whose times visit_times() knows. Waits on the clock need the calendar, which counts in
 * milliseconds. */
#define RULES_IN_ANY_UNIT                                                                          \
  (FP_HAS_PARALLEL_MACHINES | FP_HAS_CHANGEOVERS | FP_HAS_TIME_OFF | FP_HAS_WAITS | FP_HAS_AFTER | \
   FP_HAS_PAST | FP_HAS_SECOND_SETUPS)

/* Calls @visit on every time of @shop that an order's cost depends on. */
static inline void visit_times(FpShop *shop, void (*visit)(FpTime *time, FpTime *divisor),
                               FpTime *divisor) {
  for (gsize i = 0; shop->times && i < (gsize)shop->n_jobs * shop->n_stages; i++)
    if (shop->times[i] != FP_SKIP)
      visit(&shop->times[i], divisor);
  for (int i = 0; i < shop->n_options; i++)
    visit(&shop->options[i].time, divisor);
  for (int i = 0; fp_shop_has(shop, FP_HAS_WAITS) && i < shop->n_operations; i++)
    visit(&shop->steps[i].wait, divisor);
  for (int i = 0; shop->second_setups && i < shop->n_operations; i++)
    for (int machine = 0; shop->second_setups[i] && machine < shop->n_machines; machine++)
      visit(&shop->second_setups[i][machine], divisor);

  for (int job = 0; job < shop->n_jobs; job++) {
    visit(&shop->jobs[job].ready, divisor);
    visit(&shop->jobs[job].frozen_end, divisor);
    visit(&shop->jobs[job].frozen_work_end, divisor);
    if (shop->jobs[job].due != FP_NEVER)
      visit(&shop->jobs[job].due, divisor);
  }

  int n_pairs = shop->n_listed_families * shop->n_listed_families;
  for (FpShopStage *stage = shop->stages; stage < shop->stages + shop->n_stages; stage++) {
    visit(&stage->any_changeover, divisor);
    for (int i = 0; stage->changeovers && i < n_pairs; i++)
      visit(&stage->changeovers[i], divisor);
  }
  for (int machine = 0; machine < shop->n_machines; machine++) {
    visit(&shop->machines[machine].prepared_from, divisor);
    if (shop->initial[machine].free != FP_NEVER)
      visit(&shop->initial[machine].free, divisor);
  }

  for (guint index = 0; index < shop->times_off->len; index++) {
    FpTimeOff *off = shop->times_off->pdata[index];
    for (int i = 0; i < off->count; i++) {
      visit(&off->spans[i].from, divisor);
      visit(&off->spans[i].to, divisor);
      visit(&off->before[i + 1], divisor);
    }
  }
  visit(&shop->freeze_time, divisor);
}

static void find_divisor(FpTime *time, FpTime *divisor) {
  if (*divisor == 0 || *time % *divisor != 0)
    *divisor = fp_gcd(*divisor, *time);
}

static void divide(FpTime *time, FpTime *divisor) {
  *time /= *divisor;
}

static void scale_down(FpProblem *problem) {
  /* Due dates that do not count must not force a finer unit. */
  for (int job = 0; problem->objective != FP_OBJECTIVE_TARDINESS && job < problem->n_jobs; job++)
    problem->shop->jobs[job].due = FP_NEVER;

  /* The lateness scale needs the calendar too. */
  if (!fp_shop_has_only(problem->shop, RULES_IN_ANY_UNIT) || fp_problem_scales_lateness(problem)) {
    problem->scale = 1;
    return;
  }

  visit_times(problem->shop, find_divisor, &problem->scale);
  problem->scale = MAX(problem->scale, 1);
  visit_times(problem->shop, divide, &problem->scale);
}

/* The search's threads share the calendar, which must therefore be unrolled beforehand. */
static void seal_calendar(const FpShop *shop) {
  fp_timeline_seal(shop->timeline, shop->horizon);
  if (!shop->lateness_scale)
    return;

  FpTimeline *plan_hours = shop->lateness_scale->plan_hours;
  FpTime last_instant = fp_timeline_end_instant(shop->timeline, shop->horizon);
  fp_timeline_seal(plan_hours, fp_timeline_to_working(plan_hours, last_instant));
}

static void find_due_instants(FpProblem *problem, const FpPlan *plan) {
  problem->due_instants = fp_new_nonnull(FpTime, problem->n_jobs);
  for (int job = 0; job < problem->n_jobs; job++)
    problem->due_instants[job] =
        fp_shop_instant_of(problem->shop, fp_plan_job(plan, job)->due, TRUE);
}

/* How many started jobs have work left. Among themselves they may stand in any order. */
static int count_jobs_under_way(const FpShop *shop) {
  int count = 0;
  for (const FpShopJob *job = shop->jobs; job < shop->jobs + shop->n_jobs; job++)
    count += job->n_frozen > 0 && fp_job_has_open_work(job);
  return count;
}

/* Without overtaking no method may pass a job that has started, so those jobs go to the front. */
static void find_free_jobs(FpProblem *problem, const FpPlan *plan) {
  int n = problem->n_jobs;
  g_autofree gboolean *locked = fp_plan_locked_jobs(plan, TRUE);
  g_autofree int *order = fp_plan_order_with_started_first(plan);

  problem->sequence = fp_new_nonnull(int, n);
  problem->pinned_at = g_new(int, n);
  for (int position = 0; position < n; position++) {
    int job = order[position];
    problem->pinned_at[position] = locked[job] ? job : -1;
    if (!locked[job])
      problem->sequence[problem->n_free++] = job;
  }

  problem->entered = fp_new_nonnull(int, n);
  for (int job = 0, count = 0; job < n; job++)
    if (!locked[job])
      problem->entered[count++] = job;
}

static gboolean sequences_are_all(const FpProblem *problem, const FpPlan *plan) {
  const FpShop *shop = problem->shop;
  if (problem->own || fp_shop_has(shop, FP_HAS_PARALLEL_MACHINES))
    return FALSE;
  return count_jobs_under_way(shop) <= 1 && fp_plan_started_jobs_lead(plan);
}

/* A job without steps follows none. */
static int count_leaders(const FpShopJob *job) {
  return job->n_operations > 0 ? job->n_after : 0;
}

static void list_followers(FpProblem *problem) {
  const FpShop *shop = problem->shop;
  int *firsts = g_new0(int, problem->n_jobs + 1); /* the last is where the list ends */
  for (const FpShopJob *job = shop->jobs; job < shop->jobs + shop->n_jobs; job++)
    for (int i = 0; i < count_leaders(job); i++)
      firsts[fp_shop_earlier_job(shop, job, i)]++;
  for (int job = 0; job < problem->n_jobs; job++)
    firsts[job + 1] += firsts[job];

  /* Each entry now marks the end of its stretch, and filling it from the back leaves the start. */
  problem->followers = fp_new_nonnull(int, firsts[problem->n_jobs]);
  for (int job = 0; job < problem->n_jobs; job++)
    for (int i = 0; i < count_leaders(&shop->jobs[job]); i++) {
      int leader = fp_shop_earlier_job(shop, &shop->jobs[job], i);
      firsts[leader]--;
      problem->followers[firsts[leader]] = job;
    }
  problem->first_followers = firsts;
}

static void measure_jobs(FpProblem *problem) {
  const FpShop *shop = problem->shop;
  problem->work = g_new0(FpTime, problem->n_jobs);
  problem->n_stages = shop->times ? shop->n_stages : 1;

  FpTime total = 0;
  for (int job = 0; job < problem->n_jobs; job++) {
    int n_times = shop->times ? shop->n_stages : shop->jobs[job].n_operations;
    for (int stage = 0; stage < n_times; stage++)
      problem->work[job] += fp_problem_time(problem, job, stage);
    total += problem->work[job];
    problem->mean_weight += (double)MAX(shop->jobs[job].weight, 1) / problem->n_jobs;
    problem->longest_job = MAX(problem->longest_job, problem->work[job]);
    problem->n_stages = MAX(problem->n_stages, n_times);
  }

  double n_times = shop->times ? (double)problem->n_jobs * shop->n_stages : shop->n_operations;
  problem->mean_time = (double)MAX(total, 1) / MAX(n_times, 1);
}

static void mirror_times(FpProblem *problem) {
  int m = problem->n_stages;
  problem->mirrored = g_new(FpTime, (gsize)problem->n_jobs * m);
  for (int job = 0; job < problem->n_jobs; job++)
    for (int stage = 0; stage < m; stage++)
      problem->mirrored[(gsize)job * m + m - 1 - stage] = fp_problem_time(problem, job, stage);
}

/* With buffers, a critical path has one operation for each job and one more for each stage. */
static FpTime longest_buffered_path(const FpProblem *problem) {
  g_autofree FpTime *stage_peaks = g_new0(FpTime, problem->n_stages);
  FpTime path = 0;
  for (int job = 0; job < problem->n_jobs; job++) {
    FpTime peak = 0;
    for (int stage = 0; stage < problem->n_stages; stage++) {
      FpTime time = fp_problem_time(problem, job, stage);
      peak = MAX(peak, time);
      stage_peaks[stage] = MAX(stage_peaks[stage], time);
    }
    path += peak;
  }

  for (int stage = 0; stage < problem->n_stages; stage++)
    path += stage_peaks[stage];
  return path;
}

/* No critical path of any order has more work on it. */
static FpTime most_critical_work(const FpProblem *problem) {
  FpTime total = 0;
  for (int job = 0; job < problem->n_jobs; job++)
    total += problem->work[job];
  if (problem->shop->flow != FP_FLOW_BUFFERED)
    return total;

  FpTime path = longest_buffered_path(problem);
  return MIN(path, total);
}

/* Of a line that follows the recurrence. */
static void measure_line(FpProblem *problem) {
  const FpShop *line = problem->shop;
  FpTime latest_release = 0, changeover = 0;
  for (int job = 0; job < problem->n_jobs; job++)
    latest_release = MAX(latest_release, line->jobs[job].ready);
  for (int stage = 0; stage < problem->n_stages; stage++) {
    FpTime longest = fp_shop_longest_changeover(line, stage);
    changeover = MAX(changeover, longest);
  }
  problem->ceiling = latest_release + changeover * problem->n_jobs + most_critical_work(problem);

  gboolean skips = line->n_operations < problem->n_jobs * problem->n_stages;
  problem->is_reversible = !skips && latest_release == 0;
  problem->has_only_times = problem->is_reversible && !fp_shop_has(line, FP_HAS_CHANGEOVERS) &&
                            fp_problem_has_only_free_jobs(problem);
}

FpProblem *fp_problem_new(const FpPlan *plan, GError **error) {
  FpShop *shop = fp_shop_new(plan, error);
  if (!shop)
    return NULL;

  FpProblem *problem = g_new(FpProblem, 1);
  *problem = (FpProblem){
      .shop = shop,
      .unscaled_jobs = g_memdup2(shop->jobs, shop->n_jobs * sizeof(FpShopJob)),
      .objective = plan->objective,
      .dispatch = shop->dispatch,
      .may_choose_rule = !plan->dispatch_fixed && fp_shop_has(shop, FP_HAS_PARALLEL_MACHINES) &&
                         shop->flow == FP_FLOW_BUFFERED && !fp_shop_overtakes(shop),
      .n_jobs = shop->n_jobs,
      .own = fp_sequence_of(plan, shop),
      .follows_recurrence = shop->dispatch == FP_DISPATCH_ORDER &&
                            fp_shop_has_only(shop, RULES_OF_KERNELS) && shop->n_stages > 0,
  };
  if (fp_shop_overtakes(shop))
    problem->pins = fp_sequence_pins(problem->own, shop, plan);
  problem->sequences_are_all = sequences_are_all(problem, plan);

  /* The kernels take a job's lateness to be its completion less its due date. */
  problem->follows_recurrence &= !fp_problem_scales_lateness(problem);

  if (shop->timeline && fp_plan_has_due_dates(plan))
    find_due_instants(problem, plan);
  if (fp_shop_has(shop, FP_HAS_WAITS_OFF_SHIFT) || problem->due_instants)
    seal_calendar(shop);

  scale_down(problem);
  find_free_jobs(problem, plan);
  list_followers(problem);
  measure_jobs(problem);
  if (problem->follows_recurrence) {
    mirror_times(problem);
    measure_line(problem);
  }
  return problem;
}

void fp_problem_free(FpProblem *problem) {
  fp_shop_free(problem->shop);
  g_free(problem->unscaled_jobs);
  g_free(problem->due_instants);
  g_clear_pointer(&problem->own, fp_sequence_free);
  g_clear_pointer(&problem->pins, fp_pins_free);
  g_free(problem->first_followers);
  g_free(problem->followers);
  g_free(problem->sequence);
  g_free(problem->entered);
  g_free(problem->pinned_at);
  g_free(problem->work);
  g_free(problem->mirrored);
  g_free(problem);
}

int fp_problem_merge(const FpProblem *problem, const int *sequence, int count, int *order) {
  if (fp_problem_has_only_free_jobs(problem)) {
    fp_sequence_copy(order, sequence, count);
    return count;
  }

  int length = 0;
  for (int position = 0, used = 0; position < problem->n_jobs; position++)
    if (problem->pinned_at[position] >= 0)
      order[length++] = problem->pinned_at[position];
    else if (used < count)
      order[length++] = sequence[used++];
  return length;
}

static int compare_by_key(gconstpointer first, gconstpointer second, gpointer data) {
  const double *keys = data;
  double a = keys[*(const int *)first], b = keys[*(const int *)second];
  return (a > b) - (a < b);
}

void fp_sequence_sort(int *sequence, int count, const double *keys) {
  g_qsort_with_data(sequence, count, sizeof(int), compare_by_key, (gpointer)keys);
}

int *fp_neh_priorities(const FpProblem *problem) {
  int *sequence = fp_sequence_dup(problem->entered, problem->n_free);
  g_autofree double *keys = g_new(double, problem->n_jobs);

  gboolean shortest_first = problem->objective == FP_OBJECTIVE_FLOWTIME;
  for (int job = 0; job < problem->n_jobs; job++)
    keys[job] = (double)(shortest_first ? problem->work[job] : -problem->work[job]);
  fp_sequence_sort(sequence, problem->n_free, keys);

  /* Without the tardiness objective no job has a due date, and this changes nothing. */
  for (int job = 0; job < problem->n_jobs; job++)
    keys[job] = (double)problem->shop->jobs[job].due;
  fp_sequence_sort(sequence, problem->n_free, keys);
  return sequence;
}
