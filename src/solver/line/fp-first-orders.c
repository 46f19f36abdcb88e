#include "fp-first-orders.h"

#include "fp-evaluator.h"

/* Families are gathered within the whole list, and then within stretches so many times shorter. */
#define STRETCH_DIVISOR 8
/* More than the families' keys within one stretch can span. */
#define KEYS_A_STRETCH (4.0 * G_MAXINT32)

static void offer(FpSearch *search, FpEvaluator *evaluator, const int *sequence) {
  FpSolution solution = {.sequence = (int *)sequence,
                         .cost = fp_evaluator_cost(evaluator, sequence, search->problem->n_free),
                         .ties = FP_TIES_UNKNOWN,
                         .dispatch = evaluator->dispatch};
  fp_search_offer_solution(search, &solution);
}

/* Cuts @sequence into stretches of @length jobs, and puts each family together within each. */
static void gather_families(const FpProblem *problem, int *sequence, int length) {
  g_autofree double *keys = g_new0(double, problem->n_jobs);
  for (int position = 0; position < problem->n_free; position++) {
    int job = sequence[position], stretch = position / length;
    /* Every other stretch goes backwards, to begin with the family that the last ended on. */
    int direction = stretch % 2 ? -1 : 1;
    keys[job] = KEYS_A_STRETCH * stretch + direction * problem->shop->jobs[job].family;
  }
  fp_sequence_sort(sequence, problem->n_free, keys);
}

static void offer_with_families(FpSearch *search, FpEvaluator *evaluator, const int *sequence) {
  const FpProblem *problem = search->problem;
  for (int length = problem->n_free; length > STRETCH_DIVISOR && !fp_search_stopping(search);
       length /= STRETCH_DIVISOR) {
    g_autofree int *gathered = fp_sequence_dup(sequence, problem->n_free);
    gather_families(problem, gathered, length);
    offer(search, evaluator, gathered);
  }
}

static void offer_under_each_rule(FpSearch *search, FpEvaluator *evaluator) {
  g_autofree int *best = fp_sequence_dup(search->best.sequence, search->problem->n_free);
  for (int rule = 0; rule < FP_N_DISPATCH_RULES && !fp_search_stopping(search); rule++) {
    evaluator->dispatch = rule;
    offer(search, evaluator, best);
  }
}

void fp_offer_first_orders(FpSearch *search) {
  const FpProblem *problem = search->problem;
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  g_autofree int *sorted = fp_neh_priorities(problem);
  offer(search, evaluator, problem->sequence);
  if (!fp_search_stopping(search))
    offer(search, evaluator, problem->entered);
  if (!fp_search_stopping(search))
    offer(search, evaluator, sorted);

  /* Sorted by size, a line with a makespan to keep runs unevenly. */
  if (fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS))
    offer_with_families(search, evaluator,
                        problem->objective == FP_OBJECTIVE_MAKESPAN ? problem->sequence : sorted);
  if (problem->may_choose_rule)
    offer_under_each_rule(search, evaluator);
}
