/* Breaking ties between the orders of a line. A short list is tried in every order. On a longer one
 * a walk takes a few jobs out and puts them back where they cost least, which the fast scans find,
 * so that only orders that tie need the whole timing. */
#include "fp-line-engines.h"

#define MOST_JOBS_REMOVED 4
#define MOST_PLACES_RANKED 6
#define STEPS_BEFORE_RETURN 200
#define STEPS_FOR_A_WORSE_ORDER 30
#define PERMUTATIONS_SHARE 4

typedef struct {
  FpEngine engine;
  FpOperation *operations; /* only to add up changeovers; NULL if there are none */
  int *order;
  int *current, *trial;
  FpRank rank; /* of the current order */
  int n_idle_steps;
  int *digits; /* when all orders are tried */
} TieOrders;

static FpRank rank_and_offer(TieOrders *self, const int *sequence) {
  FpEvaluator *evaluator = self->engine.evaluator;
  const FpProblem *problem = self->engine.problem;
  const FpShop *line = problem->shop;
  int length = fp_problem_merge(problem, sequence, problem->n_free, self->order);
  for (int i = 0; self->operations && i < line->n_operations; i++)
    self->operations[i] = (FpOperation){.machine = -1};
  FpTotals totals =
      fp_timer_run(evaluator->timer, self->order, length, evaluator->dispatch, self->operations);
  evaluator->work += 50 + 8 * (gint64)line->n_operations;

  FpTies ties = {0};
  const FpTime *completions = fp_timer_completions(evaluator->timer);
  for (int job = 0; job < line->n_jobs; job++) {
    fp_ties_count_job(&ties, problem, job, completions[job], completions[job], 1);
    fp_ties_count_clock(&ties, problem, job, completions[job]);
  }
  for (int i = 0; self->operations && i < line->n_operations; i++)
    ties.changeover += self->operations[i].changeover;

  FpRank rank = {fp_problem_cost(problem, &totals), ties};
  if (fp_engine_offer_ranked(&self->engine, sequence, rank))
    self->n_idle_steps = 0;
  return rank;
}

static void clear(FpEngine *engine) {
  TieOrders *self = (TieOrders *)engine;
  g_free(self->operations);
  g_free(self->order);
  g_free(self->current);
  g_free(self->trial);
  g_free(self->digits);
}

static TieOrders *tie_orders_new(FpSearch *search, void (*step)(FpEngine *)) {
  const FpProblem *problem = search->problem;
  TieOrders *self = fp_engine_new(search, sizeof(TieOrders), step, clear);
  if (fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS))
    self->operations = g_new(FpOperation, problem->shop->n_operations);
  self->order = g_new(int, problem->n_jobs);
  self->current = fp_sequence_dup(search->best.sequence, problem->n_free);
  self->trial = fp_sequence_dup(search->best.sequence, problem->n_free);

  self->engine.evaluator->dispatch = search->best.dispatch;
  self->rank = rank_and_offer(self, self->current);
  return self;
}

/* The walk. */

static void return_to_best(TieOrders *self) {
  const FpEngine *engine = &self->engine;
  const FpSolution *shared = &engine->search->best;
  gboolean own_is_better = fp_rank_less(fp_solution_rank(&engine->found), fp_solution_rank(shared));
  const FpSolution *best = own_is_better ? &engine->found : shared;
  fp_sequence_copy(self->current, best->sequence, engine->problem->n_free);
  engine->evaluator->dispatch = best->dispatch;
  self->rank = fp_solution_rank(best);
  self->n_idle_steps = 0;
}

/* Tries the trial's last job at some of the places where it costs no more than the best order. */
static void place_last_job(TieOrders *self) {
  FpEngine *engine = &self->engine;
  int last = engine->problem->n_free - 1, n_ranked = 0;
  const FpCost *costs = fp_evaluator_scan(engine->evaluator, self->trial, last, self->trial[last]);
  /* Now and then a worse order is taken, to get on from one that no single move improves. */
  gboolean takes_any = fp_random_below(&engine->random, STEPS_FOR_A_WORSE_ORDER) == 0;

  int first = fp_random_below(&engine->random, last + 1), at = last;
  for (int i = 0; costs && i <= last && n_ranked < MOST_PLACES_RANKED; i++) {
    int position = (first + i) % (last + 1);
    if (fp_cost_less(fp_engine_upper(engine), costs[position]))
      continue;
    fp_sequence_move(self->trial, at, position);
    at = position;

    FpRank rank = rank_and_offer(self, self->trial);
    if (!fp_rank_less(self->rank, rank) || (takes_any && n_ranked == 0)) {
      fp_sequence_copy(self->current, self->trial, last + 1);
      self->rank = rank;
    }
    n_ranked++;
  }
}

static void walk(FpEngine *engine) {
  TieOrders *self = (TieOrders *)engine;
  FpRandom *random = &engine->random;
  int n = engine->problem->n_free;
  self->n_idle_steps++;
  if (self->n_idle_steps > STEPS_BEFORE_RETURN)
    return_to_best(self);

  /* At least half of the steps move a single job. */
  int n_removed = 1;
  if (fp_random_below(random, 2) == 0)
    n_removed += fp_random_below(random, MIN(n, MOST_JOBS_REMOVED));

  fp_sequence_copy(self->trial, self->current, n);
  for (int count = n; count > n - n_removed; count--)
    fp_sequence_move(self->trial, fp_random_below(random, count), count - 1);
  for (int count = n - n_removed; count < n - 1; count++)
    fp_evaluator_insert(engine->evaluator, self->trial, count, self->trial[count], random);
  place_last_job(self);
  engine->evaluator->work += 100;
}

FpEngine *fp_tie_walk_new(FpSearch *search) {
  return &tie_orders_new(search, walk)->engine;
}

/* Every order. */

/* Counts on in @digits, of which the one at each place i runs from 0 to i, and swaps jobs so that
 * each count gives another order (Heap's algorithm). FALSE after the last. */
static gboolean next_order(int *sequence, int *digits, int count) {
  int place = 1;
  for (; place < count && digits[place] == place; place++)
    digits[place] = 0;
  if (place == count)
    return FALSE;

  fp_sequence_swap(sequence, place, place % 2 ? digits[place] : 0);
  digits[place]++;
  return TRUE;
}

static void rank_under_each_rule(TieOrders *self) {
  for (int rule = 0; rule < FP_N_DISPATCH_RULES; rule++) {
    self->engine.evaluator->dispatch = rule;
    rank_and_offer(self, self->current);
  }
}

static void permute(FpEngine *engine) {
  TieOrders *self = (TieOrders *)engine;
  if (engine->problem->may_choose_rule)
    rank_under_each_rule(self);
  else
    rank_and_offer(self, self->current);

  engine->finished = !next_order(self->current, self->digits, engine->problem->n_free);
  engine->has_settled_ties = engine->finished;
}

FpEngine *fp_tie_permutations_new(FpSearch *search) {
  TieOrders *self = tie_orders_new(search, permute);
  self->digits = g_new0(int, search->problem->n_free);
  self->engine.share = PERMUTATIONS_SHARE;
  return &self->engine;
}
