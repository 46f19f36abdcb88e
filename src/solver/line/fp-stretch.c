#include "fp-stretch.h"

#define MOST_CHANGEOVER_BYTES ((gsize)24 << 20)
/* A job's usual changeover is the least from so many other jobs. */
#define PREDECESSORS_TRIED 4

/* For each end, one after each job and one after the job outside. */
static gsize count_tables(int length) {
  return 2 * (gsize)(length + 1);
}

static gsize count_changeovers(const FpProblem *problem, int length) {
  if (!fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS))
    return 0;
  return count_tables(length) * problem->n_stages * fp_pad_to_lanes(length);
}

gboolean fp_stretch_fits(const FpProblem *problem, int length) {
  return count_changeovers(problem, length) * sizeof(float) <= MOST_CHANGEOVER_BYTES;
}

static float *floats_new(gsize count) {
  return g_aligned_alloc0(count, sizeof(float), FP_VECTOR_ALIGNMENT);
}

static void measure_jobs(FpStretch *stretch) {
  const FpProblem *problem = stretch->problem;
  int n = problem->n_jobs, m = problem->n_stages;
  double all_squares = 0, all_work = 0;
  for (int job = 0; job < n; job++) {
    double size = (double)problem->work[job] / m, squares = 0, slope = 0;
    for (int k = 0; k < m; k++) {
      double excess = (double)fp_problem_time(problem, job, k) - size;
      squares += excess * excess / m;
      slope += excess * (k - (m - 1) / 2.0) * 4 / m / m;
    }

    float *traits = stretch->all_traits + (gsize)job * FP_N_TRAITS;
    traits[FP_TRAIT_UNEVEN] = (float)sqrt(squares);
    traits[FP_TRAIT_SIZE] = (float)size;
    traits[FP_TRAIT_SLOPE] = (float)slope;
    all_squares += squares;
    all_work += size;
  }

  stretch->mean_time = (float)(all_work / n);
  stretch->scatter = (float)MAX(sqrt(all_squares / n), 1);
}

static FpTime changeover_between(const FpProblem *problem, int stage, int from, int to) {
  const FpShopJob *jobs = problem->shop->jobs;
  return fp_shop_changeover(problem->shop, stage, jobs[from].family, jobs[to].family);
}

static void measure_changeovers(FpStretch *stretch) {
  const FpProblem *problem = stretch->problem;
  int n = problem->n_jobs;
  for (int k = 0; k < problem->n_stages; k++)
    for (int job = 0; job < n; job++) {
      FpTime least = FP_NEVER;
      for (int i = 1; i <= PREDECESSORS_TRIED; i++) {
        FpTime time = changeover_between(problem, k, (job + i) % n, job);
        least = MIN(least, time);
      }
      stretch->usual_changeovers[k] += (float)least / (float)n;
    }
}

void fp_stretch_init(FpStretch *stretch, const FpProblem *problem, int most_jobs) {
  int m = problem->n_stages;
  *stretch = (FpStretch){.problem = problem,
                         .changeovers = floats_new(count_changeovers(problem, most_jobs)),
                         .is_filled = g_new(gboolean, count_tables(most_jobs)),
                         .all_traits = g_new(float, (gsize)problem->n_jobs *FP_N_TRAITS),
                         .usual_changeovers = g_new0(float, m)};
  for (int end = 0; end < 2; end++) {
    stretch->times[end] = floats_new((gsize)m * fp_pad_to_lanes(most_jobs));
    stretch->ends[end] = g_new(float, m);
  }
  for (int trait = 0; trait < FP_N_TRAITS; trait++)
    stretch->traits[trait] = g_new(float, most_jobs);

  measure_jobs(stretch);
  if (fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS))
    measure_changeovers(stretch);
}

void fp_stretch_clear(FpStretch *stretch) {
  for (int end = 0; end < 2; end++) {
    g_aligned_free(stretch->times[end]);
    g_free(stretch->ends[end]);
  }
  for (int trait = 0; trait < FP_N_TRAITS; trait++)
    g_free(stretch->traits[trait]);
  g_aligned_free(stretch->changeovers);
  g_free(stretch->is_filled);
  g_free(stretch->all_traits);
  g_free(stretch->usual_changeovers);
}

static void take_ends(FpStretch *stretch, FpHeadsTails *rows) {
  int n = stretch->problem->n_jobs, m = stretch->problem->n_stages;
  int n_after = n - stretch->first - stretch->length;
  fp_heads_tails_update(rows, stretch->order, stretch->first, stretch->order, n, n_after);
  for (int k = 0; k < m; k++) {
    stretch->ends[0][k] = (float)rows->heads.rows[(gsize)stretch->first * m + k];
    stretch->ends[1][k] = (float)rows->tails.rows[(gsize)n_after * m + k];
  }
}

void fp_stretch_take(FpStretch *stretch, FpEvaluator *evaluator, const int *order, int first,
                     int length) {
  const FpProblem *problem = stretch->problem;
  int m = problem->n_stages;
  stretch->order = order;
  stretch->first = first;
  stretch->length = length;
  stretch->n_padded = fp_pad_to_lanes(length);
  memset(stretch->is_filled, 0, count_tables(length) * sizeof(gboolean));
  take_ends(stretch, &evaluator->heads_tails);

  for (int job = 0; job < length; job++) {
    const FpTime *times = fp_line_times(problem->shop, order[first + job]);
    for (int k = 0; k < m; k++) {
      stretch->times[0][(gsize)k * stretch->n_padded + job] = (float)times[k];
      stretch->times[1][(gsize)(m - 1 - k) * stretch->n_padded + job] = (float)times[k];
    }
    for (int trait = 0; trait < FP_N_TRAITS; trait++)
      stretch->traits[trait][job] =
          stretch->all_traits[(gsize)order[first + job] * FP_N_TRAITS + trait];
  }
  evaluator->work += 2 * (gint64)length * m;
}

/* @neighbour is a job of the problem. At the back, the stretch's jobs come before it. */
static void fill_changeovers(const FpStretch *stretch, int end, int neighbour, float *table) {
  const FpProblem *problem = stretch->problem;
  int m = problem->n_stages;
  for (int k = 0; k < m; k++)
    for (int job = 0; job < stretch->length; job++) {
      int other = stretch->order[stretch->first + job];
      FpTime time;
      if (end)
        time = changeover_between(problem, m - 1 - k, other, neighbour);
      else
        time = changeover_between(problem, k, neighbour, other);
      table[(gsize)k * stretch->n_padded + job] = (float)time;
    }
}

const float *fp_stretch_changeovers(FpStretch *stretch, int end, int last) {
  const FpProblem *problem = stretch->problem;
  int outside = end ? stretch->first + stretch->length : stretch->first - 1;
  int position = last < 0 ? outside : stretch->first + last;
  if (!fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS) || position < 0 ||
      position >= problem->n_jobs)
    return NULL;

  int index = 2 * (last + 1) + end;
  float *table = stretch->changeovers + (gsize)index * problem->n_stages * stretch->n_padded;
  if (!stretch->is_filled[index])
    fill_changeovers(stretch, end, stretch->order[position], table);
  stretch->is_filled[index] = TRUE;
  return table;
}
