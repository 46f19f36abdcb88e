#include "fp-solver.h"

#include "fp-bounds.h"
#include "fp-edit.h"
#include "fp-evaluator.h"

#include <glib/gi18n-lib.h>

void fp_solve_options_init(FpSolveOptions *options, const FpMethod *method) {
  *options = (FpSolveOptions){.method = method ? method : fp_methods[0], .seed = 1};
  for (int i = 0; options->method->parameters[i].id; i++)
    options->parameters[i] = options->method->parameters[i].initial;
}

void fp_result_free(FpResult *result) {
  fp_plan_unref(result->plan);
  g_array_unref(result->trace);
  g_free(result->chances);
  g_free(result);
}

static void offer_own_order(FpSearch *search) {
  const FpProblem *problem = search->problem;
  g_autoptr(FpTimer) timer = fp_timer_new(problem->line);
  FpTotals totals =
      fp_timer_run(timer, fp_plan_order(search->plan), problem->n_jobs, problem->dispatch, NULL);
  fp_search_offer(search, problem->sequence, fp_problem_cost(problem, &totals));
}

FpResult *fp_solve(const FpPlan *plan, const FpSolveOptions *options, GCancellable *cancellable,
                   FpProgressFunc progress, gpointer data, GError **error) {
  if (!fp_method_applies(options->method, plan, error))
    return NULL;
  g_autoptr(FpSearch) search = fp_search_new(plan, options, cancellable, error);
  if (!search)
    return NULL;
  search->progress = progress;
  search->progress_data = data;
  search->bound = fp_bounds_at_root(search);
  if (search->problem->n_free > 1)
    options->method->run(search);
  /* Nothing could move, or the method was stopped before it had an order. */
  if (search->best.cost.value == FP_COST_WORST.value)
    offer_own_order(search);
  if (search->problem->n_free <= 1 && !search->problem->line->has_parallel)
    search->bound = search->best.cost;
  return fp_search_result(search);
}

FpResult *fp_assess(const FpPlan *plan, GError **error) {
  g_autoptr(FpSearch) search = fp_search_new(plan, &(FpSolveOptions){0}, NULL, error);
  if (!search)
    return NULL;
  search->bound = fp_bounds_at_root(search);
  offer_own_order(search);
  return fp_search_result(search);
}

FpPlan *fp_place_job(const FpPlan *plan, int job, GCancellable *cancellable, GError **error) {
  g_autoptr(FpSearch) search = fp_search_new(plan, &(FpSolveOptions){0}, cancellable, error);
  if (!search)
    return NULL;
  const FpProblem *problem = search->problem;
  g_autofree int *sequence = fp_sequence_dup(problem->sequence, problem->n_free);
  int count = problem->n_free, best = 0;
  while (best < count && sequence[best] != job)
    best++;
  if (best == count) {
    g_set_error(error, FP_PLAN_ERROR, FP_PLAN_ERROR_CONFLICT,
                _("“%s” is pinned or has started, so it keeps its place."),
                fp_plan_job(plan, job)->name);
    return NULL;
  }
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  fp_sequence_remove(sequence, count, best);
  const FpCost *costs = fp_evaluator_scan(evaluator, sequence, count - 1, job);
  for (int position = 0; costs && position < count; position++)
    if (fp_cost_less(costs[position], costs[best]))
      best = position;
  fp_sequence_insert(sequence, count - 1, best, job);
  g_autofree int *order = g_new(int, problem->n_jobs);
  fp_problem_merge(problem, sequence, count, order);
  FpPlan *placed = fp_plan_copy(plan);
  fp_plan_set_order(placed, order, NULL);
  return placed;
}
