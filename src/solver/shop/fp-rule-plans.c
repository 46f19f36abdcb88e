/* Which dispatch rules Best starts from. */
#include "fp-dispatch.h"

/* Rules are tried until they have placed about so many operations. */
#define MAX_DISPATCHED 400000

/* For each objective, the most promising first, and then FP_N_RULES. */
static const FpRule rules[][FP_N_RULES + 4] = {
    [FP_OBJECTIVE_MAKESPAN] = {{FP_RULE_FIRST_COME},
                               {FP_RULE_MOST_WORK_LEFT},
                               {FP_RULE_SHORTEST},
                               {FP_N_RULES}},
    [FP_OBJECTIVE_FLOWTIME] = {{FP_RULE_LEAST_WORK_LEFT},
                               {FP_RULE_SHORTEST},
                               {FP_RULE_FIRST_COME},
                               {FP_N_RULES}},
    [FP_OBJECTIVE_TARDINESS] = {{FP_RULE_TARDINESS_COST, 8},
                                {FP_RULE_TARDINESS_COST, 3},
                                {FP_RULE_TARDINESS_COST, 20},
                                {FP_RULE_TARDINESS_COST, 1.5},
                                {FP_RULE_EARLIEST_DUE},
                                {FP_RULE_LEAST_SLACK},
                                {FP_RULE_SHORTEST},
                                {FP_RULE_LEAST_WORK_LEFT},
                                {FP_RULE_FIRST_COME},
                                {FP_N_RULES}},
};

static void offer_rule(FpSearch *search, FpTimer *timer, FpRule rule, FpTurn *turns) {
  const FpProblem *problem = search->problem;
  if (fp_search_stopping(search) || !fp_dispatch(search, rule, turns))
    return;

  FpTotals totals = fp_timer_run_turns(timer, turns, problem->own->count, NULL);
  fp_search_offer_turns(search, turns, fp_problem_cost(problem, &totals));
}

void fp_offer_dispatched_plans(FpSearch *search) {
  static const double batchings[] = {10, 40, 3, 0};
  const FpProblem *problem = search->problem;
  g_autoptr(FpTimer) timer = fp_timer_new(problem->shop);
  g_autofree FpTurn *turns = g_new0(FpTurn, problem->own->count);

  int n_left = MAX(MAX_DISPATCHED / problem->own->count, 2);
  for (const FpRule *listed = rules[problem->objective]; listed->kind != FP_N_RULES; listed++)
    for (gsize i = 0; i < G_N_ELEMENTS(batchings); i++) {
      FpRule rule = *listed;
      rule.batching = batchings[i];
      if ((problem->shop->has_changeovers || rule.batching == 0) && n_left-- > 0)
        offer_rule(search, timer, rule, turns);
    }
}
