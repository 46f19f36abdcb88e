#include "fp-score.h"

struct FpScorer {
  const FpProblem *problem;
  FpCriteria criteria;
  FpTimer *timer;
  FpBuilder *builder;      /* with overtaking; else NULL */
  FpOperation *operations; /* where changeovers count; else NULL */
  int *order;
};

FpScorer *fp_scorer_new(const FpProblem *problem, FpCriteria criteria) {
  const FpShop *shop = problem->shop;
  FpScorer *scorer = g_new(FpScorer, 1);
  *scorer = (FpScorer){.problem = problem,
                       .criteria = criteria,
                       .timer = fp_timer_new(shop),
                       .order = g_new0(int, shop->n_jobs)};

  if (fp_shop_overtakes(shop))
    scorer->builder = fp_builder_new(shop, problem->pins);
  if (fp_criteria_have(criteria, FP_CRITERION_CHANGEOVER) && fp_shop_has(shop, FP_HAS_CHANGEOVERS))
    scorer->operations = fp_sequence_operations(NULL, shop);
  return scorer;
}

void fp_scorer_free(FpScorer *scorer) {
  fp_timer_free(scorer->timer);
  g_clear_pointer(&scorer->builder, fp_builder_free);
  g_free(scorer->operations);
  g_free(scorer->order);
  g_free(scorer);
}

static FpTotals time_solution(FpScorer *scorer, FpSolution *solution) {
  const FpProblem *problem = scorer->problem;
  if (solution->by_turns)
    return fp_timer_run_turns(scorer->timer, solution->turns, problem->own->count,
                              scorer->operations);

  int n_jobs = fp_problem_merge(problem, solution->sequence, problem->n_free, scorer->order);
  if (!scorer->builder)
    return fp_timer_run(scorer->timer, scorer->order, n_jobs, solution->dispatch,
                        scorer->operations);

  fp_builder_run(scorer->builder, scorer->order, n_jobs);
  int n_turns;
  const FpTurn *built = fp_builder_turns(scorer->builder, &n_turns);
  memcpy(solution->turns, built, n_turns * sizeof(FpTurn));
  return fp_timer_run_turns(scorer->timer, built, n_turns, scorer->operations);
}

/* Also frees each operation from its machine, to which a line's next timing would keep it. */
static FpTime collect_changeovers(FpScorer *scorer) {
  if (!scorer->operations)
    return 0;

  FpTime sum = 0;
  for (int i = 0; i < scorer->problem->shop->n_operations; i++) {
    FpOperation *operation = &scorer->operations[i];
    if (!operation->frozen) {
      sum += operation->changeover;
      operation->machine = -1;
    }
  }
  return sum;
}

FpScore fp_scorer_run(FpScorer *scorer, FpSolution *solution) {
  FpTotals totals = time_solution(scorer, solution);
  FpTime changeover = collect_changeovers(scorer);
  FpScore all = {.values = {[FP_CRITERION_MAKESPAN] = totals.makespan,
                            [FP_CRITERION_FLOWTIME] = totals.flowtime,
                            [FP_CRITERION_TARDINESS] = totals.tardiness,
                            [FP_CRITERION_CHANGEOVER] = changeover}};
  return fp_score_of(scorer->criteria, all);
}
