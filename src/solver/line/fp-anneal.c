/* Simulated annealing over single moves and swaps, for lines with parallel machines: there a whole
 * order must be timed for every trial, so scanning all positions costs too much.
 *
 * Each cooling is longer than the last. The first few try every dispatch rule; later ones mostly
 * keep to the rule that has done best. */
#include "fp-line-engines.h"

/* What counts towards the energy beside the value. */
#define MAKESPAN_WEIGHT 0.01
#define LAST_MACHINES_WEIGHT 0.5

#define FIRST_STEPS_A_JOB 100
/* In mean times. It is less in proportion on a longer list than this. */
#define FIRST_TEMPERATURE 0.1
#define MOST_JOBS_AT_FULL_HEAT 50.0
/* A cooling ends at exp(-COOLING_DEPTH) of its first temperature. */
#define COOLING_DEPTH 2.5
#define RANDOM_RULE_EVERY 4

#define NEAR_CHANCE 0.3
#define NEAR_REACH 8
#define SWAP_CHANCE 0.5

typedef struct {
  FpEngine engine;
  int *current;
  double energy;
  gint64 steps_left, length;
  double temperature, cooling;
  int n_coolings;
  FpCost best_by_rule[FP_N_DISPATCH_RULES];
} Anneal;

/* Many orders share a makespan, so the jobs that end just before it count a little too. */
static double energy_of(Anneal *self, FpCost *cost) {
  FpEngine *engine = &self->engine;
  const FpProblem *problem = engine->problem;
  FpTotals totals = fp_evaluator_totals(engine->evaluator, self->current, problem->n_free);
  *cost = fp_problem_cost(problem, &totals);
  if (problem->objective != FP_OBJECTIVE_MAKESPAN)
    return (double)cost->value / problem->n_jobs + MAKESPAN_WEIGHT * (double)cost->makespan;

  const FpShopStage *last = &problem->shop->stages[problem->n_stages - 1];
  double ends = 0;
  for (int i = 0; i < last->n_machines; i++)
    ends += (double)fp_timer_machines(engine->evaluator->timer)[last->first_machine + i].free;
  return (double)cost->value + LAST_MACHINES_WEIGHT * ends / last->n_machines;
}

static FpDispatch choose_rule(Anneal *self) {
  FpEngine *engine = &self->engine;
  if (!engine->problem->may_choose_rule)
    return engine->problem->dispatch;
  if (self->n_coolings < FP_N_DISPATCH_RULES)
    return (FpDispatch)self->n_coolings;

  FpDispatch best = fp_random_below(&engine->random, FP_N_DISPATCH_RULES);
  if ((self->n_coolings + 1) % RANDOM_RULE_EVERY == 0)
    return best;
  for (int rule = 0; rule < FP_N_DISPATCH_RULES; rule++)
    if (fp_cost_less(self->best_by_rule[rule], self->best_by_rule[best]))
      best = rule;
  return best;
}

static void reheat(Anneal *self) {
  FpEngine *engine = &self->engine;
  const FpProblem *problem = engine->problem;
  engine->evaluator->dispatch = choose_rule(self);
  self->n_coolings++;
  if (self->n_coolings > FP_N_DISPATCH_RULES)
    self->length += self->length / 2;

  self->steps_left = self->length;
  self->temperature =
      problem->mean_time * FIRST_TEMPERATURE * MIN(1, MOST_JOBS_AT_FULL_HEAT / problem->n_jobs);
  self->cooling = 1 - COOLING_DEPTH / (double)self->length;

  FpCost cost;
  fp_sequence_copy(self->current, engine->search->best.sequence, problem->n_free);
  self->energy = energy_of(self, &cost);
  fp_engine_offer(engine, self->current, cost);
}

typedef struct {
  gboolean swap;
  int from, to;
} Change;

static Change draw_change(FpRandom *random, int n) {
  int reach = fp_random_unit(random) < NEAR_CHANCE ? MIN(n - 1, NEAR_REACH) : n - 1;
  int one = fp_random_below(random, n);
  int other = (one + 1 + fp_random_below(random, reach)) % n;
  gboolean swap = fp_random_unit(random) < SWAP_CHANCE;

  if (fp_random_below(random, 2))
    return (Change){.swap = swap, .from = other, .to = one};
  return (Change){.swap = swap, .from = one, .to = other};
}

static void step(FpEngine *engine) {
  Anneal *self = (Anneal *)engine;
  if (self->steps_left == 0)
    reheat(self);
  else
    self->steps_left--;

  Change change = draw_change(&engine->random, engine->problem->n_free);
  fp_sequence_change(self->current, change.swap, change.from, change.to);

  FpCost cost, *best = &self->best_by_rule[engine->evaluator->dispatch];
  double energy = energy_of(self, &cost);
  fp_engine_offer(engine, self->current, cost);
  if (fp_cost_less(cost, *best))
    *best = cost;

  if (fp_random_accept(&engine->random, (energy - self->energy) / self->temperature))
    self->energy = energy;
  else
    fp_sequence_change(self->current, change.swap, change.to, change.from);
  self->temperature *= self->cooling;
}

static void clear(FpEngine *engine) {
  g_free(((Anneal *)engine)->current);
}

FpEngine *fp_anneal_new(FpSearch *search) {
  Anneal *self = fp_engine_new(search, sizeof(Anneal), step, clear);
  self->current = g_new(int, search->problem->n_free);
  self->length = FIRST_STEPS_A_JOB * (gint64)search->problem->n_free;
  for (int rule = 0; rule < FP_N_DISPATCH_RULES; rule++)
    self->best_by_rule[rule] = FP_COST_WORST;
  return &self->engine;
}
