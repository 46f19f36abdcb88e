#include "fp-search.h"

#include "fp-edit.h"

#define REPORT_INTERVAL (G_USEC_PER_SEC / 10)

FpSearch *fp_search_new(const FpPlan *plan, const FpSolveOptions *options,
                        GCancellable *cancellable, GError **error) {
  gint64 started = g_get_monotonic_time();
  FpProblem *problem = fp_problem_new(plan, error);
  if (!problem)
    return NULL;
  FpSearch *search = g_new(FpSearch, 1);
  *search = (FpSearch){
      .plan = fp_plan_ref(plan),
      .problem = problem,
      .options = *options,
      .cancellable = cancellable,
      .random = {options->seed},
      .started = started,
      .deadline = options->time_limit > 0
                      ? started + (gint64)(MIN(options->time_limit, 1e9) * G_USEC_PER_SEC)
                      : G_MAXINT64,
      .best = {fp_sequence_dup(problem->sequence, problem->n_free), FP_COST_WORST,
               problem->dispatch},
      .trace = g_array_new(FALSE, FALSE, sizeof(FpTracePoint)),
  };
  return search;
}

void fp_search_free(FpSearch *search) {
  fp_plan_unref(search->plan);
  fp_problem_free(search->problem);
  g_free(search->best.sequence);
  g_array_unref(search->trace);
  g_free(search->chances);
  g_free(search);
}

gboolean fp_search_stopping(const FpSearch *search) {
  return g_cancellable_is_cancelled(search->cancellable) ||
         (search->deadline != G_MAXINT64 && g_get_monotonic_time() >= search->deadline);
}

gboolean fp_search_solved(const FpSearch *search) {
  return !fp_cost_less(search->bound, search->best.cost);
}

gboolean fp_search_next_iteration(FpSearch *search, gint64 usual) {
  gint64 limit = search->options.iterations ? search->options.iterations : usual;
  return !fp_search_stopping(search) && (search->iteration++ < limit || limit == 0);
}

void fp_search_default_time_limit(FpSearch *search, double seconds) {
  if (search->options.time_limit <= 0 && search->options.iterations == 0)
    search->deadline = search->started + (gint64)(seconds * G_USEC_PER_SEC);
}

double fp_search_seconds(const FpSearch *search) {
  return (double)(g_get_monotonic_time() - search->started) / G_USEC_PER_SEC;
}

double fp_search_parameter(const FpSearch *search, const char *id) {
  int index = 0;
  while (!g_str_equal(search->options.method->parameters[index].id, id))
    index++;
  return search->options.parameters[index];
}

static double in_milliseconds(const FpProblem *problem, gint64 value) {
  return (double)(value * problem->scale) *
         (problem->objective == FP_OBJECTIVE_TARDINESS ? problem->line->weight_unit : 1);
}

gboolean fp_search_offer_solution(FpSearch *search, const FpSolution *solution) {
  gboolean better = fp_cost_less(solution->cost, search->best.cost);
  if (better) {
    FpTracePoint point = {fp_search_seconds(search),
                          in_milliseconds(search->problem, solution->cost.value)};
    if (solution->cost.value < search->best.cost.value)
      g_array_append_val(search->trace, point);
    fp_sequence_copy(search->best.sequence, solution->sequence, search->problem->n_free);
    search->best.cost = solution->cost;
    search->best.dispatch = solution->dispatch;
    search->unreported = TRUE;
  }
  if (search->unreported && search->progress && g_get_monotonic_time() >= search->next_report) {
    search->progress(fp_search_result(search), search->progress_data);
    search->next_report = g_get_monotonic_time() + REPORT_INTERVAL;
    search->unreported = FALSE;
  }
  return better;
}

gboolean fp_search_offer(FpSearch *search, const int *sequence, FpCost cost) {
  return fp_search_offer_solution(search,
                                  &(FpSolution){(int *)sequence, cost, search->problem->dispatch});
}

static float *chances_in_best_order(const FpSearch *search) {
  const FpProblem *problem = search->problem;
  gsize n = problem->n_free;
  g_autofree int *index_of = g_new(int, problem->n_jobs);
  float *chances = g_new(float, n *n);
  for (gsize i = 0; i < n; i++)
    index_of[problem->entered[i]] = (int)i;
  for (gsize position = 0; position < n; position++)
    for (gsize i = 0; i < n; i++)
      chances[position * n + i] =
          search->chances[position * n + index_of[search->best.sequence[i]]];
  return chances;
}

FpResult *fp_search_result(const FpSearch *search) {
  const FpProblem *problem = search->problem;
  FpResult *result = g_new(FpResult, 1);
  *result = (FpResult){
      .plan = fp_plan_copy(search->plan),
      .value = in_milliseconds(problem, search->best.cost.value),
      .lower_bound = in_milliseconds(problem, search->bound.value),
      .optimal = search->best.cost.value <= search->bound.value,
      .seconds = fp_search_seconds(search),
      .trace = g_array_copy(search->trace),
      .chances = search->chances ? chances_in_best_order(search) : NULL,
      .chances_size = search->chances ? problem->n_free : 0,
  };
  if (search->options.method) {
    g_autofree int *order = g_new(int, problem->n_jobs);
    fp_problem_merge(problem, search->best.sequence, problem->n_free, order);
    fp_plan_set_order(result->plan, order, search->options.method->id);
    result->plan->dispatch = search->best.dispatch;
    result->plan->seed = search->options.seed;
  }
  return result;
}
