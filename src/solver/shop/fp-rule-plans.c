/* Which dispatch rules Best starts from. */
#include "fp-dispatch.h"

/* Rules are tried until they have placed about so many operations. */
#define MAX_DISPATCHED 400000
#define FEWEST_PLANS 2

/* For each objective, the most promising first. */
static const FpRule for_makespan[] = {
    {.kind = FP_RULE_FIRST_COME},
    {.kind = FP_RULE_MOST_WORK_LEFT},
    {.kind = FP_RULE_SHORTEST},
};
static const FpRule for_flowtime[] = {
    {.kind = FP_RULE_LEAST_WORK_LEFT},
    {.kind = FP_RULE_SHORTEST},
    {.kind = FP_RULE_FIRST_COME},
};
static const FpRule for_tardiness[] = {
    {.kind = FP_RULE_TARDINESS_COST, .look_ahead = 8},
    {.kind = FP_RULE_TARDINESS_COST, .look_ahead = 3},
    {.kind = FP_RULE_TARDINESS_COST, .look_ahead = 20},
    {.kind = FP_RULE_TARDINESS_COST, .look_ahead = 1.5},
    {.kind = FP_RULE_EARLIEST_DUE},
    {.kind = FP_RULE_LEAST_SLACK},
    {.kind = FP_RULE_SHORTEST},
    {.kind = FP_RULE_LEAST_WORK_LEFT},
    {.kind = FP_RULE_FIRST_COME},
};

typedef struct {
  const FpRule *rules;
  int count;
} RuleList;

static const RuleList lists[] = {
    [FP_OBJECTIVE_MAKESPAN] = {for_makespan, G_N_ELEMENTS(for_makespan)},
    [FP_OBJECTIVE_FLOWTIME] = {for_flowtime, G_N_ELEMENTS(for_flowtime)},
    [FP_OBJECTIVE_TARDINESS] = {for_tardiness, G_N_ELEMENTS(for_tardiness)},
};

/* In a shop with changeovers, each rule is tried with each of these. */
static const double batchings[] = {10, 40, 3, 0};

static void offer_rule(FpSearch *search, FpTimer *timer, FpRule rule, FpTurn *turns) {
  const FpProblem *problem = search->problem;
  if (fp_search_stopping(search) || !fp_dispatch(search, rule, turns))
    return;

  FpTotals totals = fp_timer_run_turns(timer, turns, problem->own->count, NULL);
  fp_search_offer_turns(search, turns, fp_problem_cost(problem, &totals));
}

void fp_offer_dispatched_plans(FpSearch *search) {
  const FpProblem *problem = search->problem;
  g_autoptr(FpTimer) timer = fp_timer_new(problem->shop);
  g_autofree FpTurn *turns = g_new0(FpTurn, problem->own->count);

  RuleList list = lists[problem->objective];
  int n_batchings =
      fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS) ? (int)G_N_ELEMENTS(batchings) : 1;
  int affordable = MAX(MAX_DISPATCHED / problem->own->count, FEWEST_PLANS);
  for (int i = 0; i < MIN(list.count * n_batchings, affordable); i++) {
    FpRule rule = list.rules[i / n_batchings];
    if (fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS))
      rule.batching = batchings[i % n_batchings];
    offer_rule(search, timer, rule, turns);
  }
}
