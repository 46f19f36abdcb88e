/* The sorting rules that planners know: Johnson (1954), Palmer (1965), Campbell, Dudek and Smith
 * (1970), Gupta (1971), earliest due date and shortest processing time.
 *
 * They look at times and due dates only, with a skipped stage as zero; equal jobs stay as entered.
 */
#include "fp-methods.h"

#include <glib/gi18n-lib.h>

typedef double (*Key)(const FpSearch *search, int job, int argument);

static void offer_sorted(FpSearch *search, FpEvaluator *evaluator, Key key, int argument) {
  const FpProblem *problem = search->problem;
  g_autofree int *sequence = fp_sequence_dup(problem->entered, problem->n_free);
  g_autofree double *keys = g_new(double, problem->n_jobs);
  for (int job = 0; job < problem->n_jobs; job++)
    keys[job] = key(search, job, argument);
  fp_sequence_sort(sequence, problem->n_free, keys);
  fp_search_offer(search, sequence, fp_evaluator_cost(evaluator, sequence, problem->n_free));
}

static void run_rule(FpSearch *search, Key key) {
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  offer_sorted(search, evaluator, key, 1);
}

/* Johnson's rule on two imagined stages: the first and the last @width of the line. */
static double johnson_key(const FpSearch *search, int job, int width) {
  const FpProblem *problem = search->problem;
  FpTime first = 0, last = 0;
  for (int i = 0; i < width; i++) {
    first += fp_problem_time(problem, job, i);
    last += fp_problem_time(problem, job, problem->n_stages - 1 - i);
  }
  return (double)(first < last ? first : 2 * problem->longest_job + 1 - last);
}

static double palmer_key(const FpSearch *search, int job, int unused) {
  double slope = 0;
  for (int stage = 0, m = search->problem->n_stages; stage < m; stage++)
    slope += (2 * stage + 1 - m) * (double)fp_problem_time(search->problem, job, stage);
  return -slope;
}

static double gupta_key(const FpSearch *search, int job, int unused) {
  const FpProblem *problem = search->problem;
  FpTime least = FP_NEVER;
  for (int stage = 1; stage < problem->n_stages; stage++)
    least =
        MIN(least, fp_problem_time(problem, job, stage - 1) + fp_problem_time(problem, job, stage));
  gboolean early =
      fp_problem_time(problem, job, 0) < fp_problem_time(problem, job, problem->n_stages - 1);
  return (early ? -1 : 1) / ((double)least + 0.5);
}

static double work_key(const FpSearch *search, int job, int unused) {
  return (double)search->problem->work[job];
}

static void run_johnson(FpSearch *search) {
  const FpProblem *problem = search->problem;
  run_rule(search, johnson_key);
  if (problem->plain && problem->shop->flow == FP_FLOW_BUFFERED)
    search->bound = search->best.cost; /* Johnson's theorem */
}

static void run_palmer(FpSearch *search) {
  run_rule(search, palmer_key);
}

static void run_cds(FpSearch *search) {
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  for (int width = 1; width < search->problem->n_stages && !fp_search_stopping(search); width++)
    offer_sorted(search, evaluator, johnson_key, width);
}

static void run_gupta(FpSearch *search) {
  run_rule(search, gupta_key);
}

/* The problem knows due dates only under the tardiness objective, and only in working time, which
 * cannot tell Saturday from Sunday; so they are taken from the plan. */
static void run_edd(FpSearch *search) {
  const FpProblem *problem = search->problem;
  const FpCalendar *calendar = &search->plan->calendar;
  g_autoptr(FpTimeline) timeline = calendar->start.kind ? fp_timeline_new(calendar) : NULL;
  g_autoptr(GTimeZone) zone = fp_calendar_get_zone(calendar);
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  g_autofree int *sequence = fp_sequence_dup(problem->entered, problem->n_free);
  g_autofree double *keys = g_new(double, problem->n_jobs);
  for (int job = 0; job < problem->n_jobs; job++) {
    FpMoment due = fp_plan_job(search->plan, job)->due;
    due.value += due.kind == FP_MOMENT_DAY ? FP_DAY : 0;
    if (fp_moment_is_date(due))
      due.value = fp_moment_to_instant(zone, due);
    else if (due.kind && timeline)
      due.value = fp_timeline_end_instant(timeline, due.value);
    keys[job] = (double)(due.kind ? due.value : FP_NEVER);
  }
  fp_sequence_sort(sequence, problem->n_free, keys);
  fp_search_offer(search, sequence, fp_evaluator_cost(evaluator, sequence, problem->n_free));
}

static void run_spt(FpSearch *search) {
  run_rule(search, work_key);
}

const FpMethod fp_method_johnson = {
    .id = "johnson",
    .name = "Johnson",
    .summary = N_("The classic rule that is exact for a plain line of two stages."),
    .run = run_johnson,
    .flags = FP_METHOD_MAKESPAN_ONLY,
    .min_stages = 2,
    .max_stages = 2,
};

const FpMethod fp_method_palmer = {
    .id = "palmer",
    .name = "Palmer",
    .summary = N_("Jobs whose times grow along the line go first."),
    .run = run_palmer,
    .flags = FP_METHOD_MAKESPAN_ONLY,
};

const FpMethod fp_method_cds = {
    .id = "cds",
    .name = "CDS",
    .summary = N_("Johnson’s rule on every split of the line into two halves."),
    .run = run_cds,
    .flags = FP_METHOD_MAKESPAN_ONLY,
    .min_stages = 2,
};

const FpMethod fp_method_gupta = {
    .id = "gupta",
    .name = "Gupta",
    .summary = N_("Jobs that start quickly go first, jobs that end quickly last."),
    .run = run_gupta,
    .flags = FP_METHOD_MAKESPAN_ONLY,
    .min_stages = 2,
};

const FpMethod fp_method_edd = {
    .id = "edd",
    .name = N_("Earliest due date"),
    .summary = N_("Sorts the jobs by their due dates."),
    .run = run_edd,
    .flags = FP_METHOD_NEEDS_DUE_DATES,
};

const FpMethod fp_method_spt = {
    .id = "spt",
    .name = N_("Shortest job first"),
    .summary = N_("Sorts the jobs by their total time."),
    .run = run_spt,
};
