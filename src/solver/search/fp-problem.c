#include "fp-problem.h"

#include "fp-edit.h"

/* Calls @visit on every time of @line that an order's cost depends on. */
static inline void visit_times(FpLine *line, void (*visit)(FpTime *time, FpTime *divisor),
                               FpTime *divisor) {
  for (gsize i = 0; i < (gsize)line->n_jobs * line->n_stages; i++)
    if (line->times[i] != FP_SKIP)
      visit(&line->times[i], divisor);
  for (int job = 0; job < line->n_jobs; job++) {
    visit(&line->jobs[job].ready, divisor);
    visit(&line->jobs[job].frozen_end, divisor);
    if (line->jobs[job].due != FP_NEVER)
      visit(&line->jobs[job].due, divisor);
  }
  for (FpLineStage *stage = line->stages; stage < line->stages + line->n_stages; stage++) {
    visit(&stage->any_changeover, divisor);
    for (int i = 0; stage->changeovers && i < line->n_listed_families * line->n_listed_families;
         i++)
      visit(&stage->changeovers[i], divisor);
  }
  for (int machine = 0; machine < line->n_machines; machine++) {
    GArray *downtime = line->machines[machine].downtime;
    visit(&line->machines[machine].prepared_from, divisor);
    if (line->initial[machine].free != FP_NEVER)
      visit(&line->initial[machine].free, divisor);
    for (guint i = 0; downtime && i < downtime->len; i++) {
      visit(&g_array_index(downtime, FpSpan, i).from, divisor);
      visit(&g_array_index(downtime, FpSpan, i).to, divisor);
    }
  }
  visit(&line->freeze_time, divisor);
}

// NOLINTNEXTLINE(readability-non-const-parameter): both visitors have one signature
static void find_divisor(FpTime *time, FpTime *divisor) {
  if (*divisor == 0 || *time % *divisor != 0)
    *divisor = fp_gcd(*divisor, *time);
}

// NOLINTNEXTLINE(readability-non-const-parameter)
static void divide(FpTime *time, FpTime *divisor) {
  *time /= *divisor;
}

static void scale_down(FpProblem *problem) {
  /* Due dates that do not count must not force a finer unit. */
  for (int job = 0; problem->objective != FP_OBJECTIVE_TARDINESS && job < problem->n_jobs; job++)
    problem->line->jobs[job].due = FP_NEVER;
  visit_times(problem->line, find_divisor, &problem->scale);
  problem->scale = MAX(problem->scale, 1);
  visit_times(problem->line, divide, &problem->scale);
}

static void find_free_jobs(FpProblem *problem, const FpPlan *plan) {
  g_autofree gboolean *locked = fp_plan_locked_jobs(plan, TRUE);
  problem->sequence = g_new(int, problem->n_jobs + 1);
  problem->entered = g_new(int, problem->n_jobs + 1);
  problem->pinned_at = g_new(int, problem->n_jobs + 1);
  for (int position = 0, n_entered = 0; position < problem->n_jobs; position++) {
    int job = fp_plan_order(plan)[position];
    problem->pinned_at[position] = locked[job] ? job : -1;
    if (!locked[job])
      problem->sequence[problem->n_free++] = job;
    if (!locked[position])
      problem->entered[n_entered++] = position;
  }
}

static void measure(FpProblem *problem) {
  const FpLine *line = problem->line;
  int m = problem->n_stages;
  g_autofree FpTime *stage_peaks = g_new0(FpTime, m + 1);
  FpTime total = 0, job_peaks = 0, latest_release = 0, changeover = 0;
  gboolean skips = FALSE;
  problem->work = g_new0(FpTime, problem->n_jobs + 1);
  problem->mirrored = g_new(FpTime, (gsize)problem->n_jobs * m + 1);
  for (int job = 0; job < problem->n_jobs; job++) {
    FpTime peak = 0;
    for (int stage = 0; stage < m; stage++) {
      FpTime time = fp_problem_time(problem, job, stage);
      skips |= fp_line_times(line, job)[stage] == FP_SKIP;
      problem->work[job] += problem->mirrored[(gsize)job * m + m - 1 - stage] = time;
      peak = MAX(peak, time);
      stage_peaks[stage] = MAX(stage_peaks[stage], time);
    }
    total += problem->work[job];
    job_peaks += peak;
    problem->longest_job = MAX(problem->longest_job, problem->work[job]);
    latest_release = MAX(latest_release, line->jobs[job].ready);
  }
  /* With buffers, a critical path has one operation for each job and one more for each stage. */
  FpTime path = job_peaks;
  for (int stage = 0; stage < m; stage++) {
    FpTime longest = fp_line_longest_changeover(line, stage);
    path += stage_peaks[stage];
    changeover = MAX(changeover, longest);
  }
  problem->ceiling = latest_release + changeover * problem->n_jobs +
                     (line->flow == FP_FLOW_BUFFERED ? MIN(path, total) : total);
  problem->mean_time = (double)MAX(total, 1) / MAX((double)problem->n_jobs * m, 1);
  problem->in_series = !line->has_parallel && !line->has_downtime && !line->frozen && m > 0;
  problem->regular = problem->in_series && !skips && latest_release == 0;
  problem->plain = problem->regular && !line->has_changeovers && problem->n_free == problem->n_jobs;
}

FpProblem *fp_problem_new(const FpPlan *plan, GError **error) {
  g_autoptr(FpTimeline) timeline =
      plan->calendar.start.kind ? fp_timeline_new(&plan->calendar) : NULL;
  FpLine *line = fp_line_new(plan, timeline, error);
  if (!line)
    return NULL;
  FpProblem *problem = g_new(FpProblem, 1);
  *problem = (FpProblem){
      .line = line,
      .objective = plan->objective,
      .dispatch = plan->dispatch,
      .dispatch_free =
          !plan->dispatch_fixed && line->has_parallel && line->flow == FP_FLOW_BUFFERED,
      .n_jobs = line->n_jobs,
      .n_stages = line->n_stages,
  };
  scale_down(problem);
  find_free_jobs(problem, plan);
  measure(problem);
  return problem;
}

void fp_problem_free(FpProblem *problem) {
  fp_line_free(problem->line);
  g_free(problem->sequence);
  g_free(problem->entered);
  g_free(problem->pinned_at);
  g_free(problem->work);
  g_free(problem->mirrored);
  g_free(problem);
}

int fp_problem_merge(const FpProblem *problem, const int *sequence, int count, int *order) {
  if (problem->n_free == problem->n_jobs) {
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
  for (int job = 0; job < problem->n_jobs; job++)
    keys[job] = (double)(problem->objective == FP_OBJECTIVE_FLOWTIME ? problem->work[job]
                                                                     : -problem->work[job]);
  fp_sequence_sort(sequence, problem->n_free, keys);
  /* Without the tardiness objective no job has a due date, and this changes nothing. */
  for (int job = 0; job < problem->n_jobs; job++)
    keys[job] = (double)problem->line->jobs[job].due;
  fp_sequence_sort(sequence, problem->n_free, keys);
  return sequence;
}
