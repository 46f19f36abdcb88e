/* Simulated annealing over single moves and swaps, for lines with parallel machines: there a whole
 * order must be timed for every trial, so scanning all positions costs too much.
 *
 * Each cooling is longer than the last. The first few try every dispatch rule; later ones mostly
 * keep to the rule that has done best. */
#include "fp-engine.h"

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
    return (double)cost->value / problem->n_jobs + 0.01 * (double)cost->makespan;
  const FpShopStage *last = &problem->shop->stages[problem->n_stages - 1];
  double ends = 0;
  for (int i = 0; i < last->n_machines; i++)
    ends += (double)fp_timer_machines(engine->evaluator->timer)[last->first_machine + i].free;
  return (double)cost->value + 0.5 * ends / last->n_machines;
}

static FpDispatch choose_rule(Anneal *self) {
  FpEngine *engine = &self->engine;
  if (!engine->problem->may_choose_rule)
    return engine->problem->dispatch;
  if (self->n_coolings < FP_N_DISPATCH_RULES)
    return (FpDispatch)self->n_coolings;
  FpDispatch a = fp_random_below(&engine->random, FP_N_DISPATCH_RULES), best = a;
  for (int rule = 0; rule < FP_N_DISPATCH_RULES && self->n_coolings % 4 != 3; rule++)
    if (fp_cost_less(self->best_by_rule[rule], self->best_by_rule[best]))
      best = rule;
  return best;
}

static void reheat(Anneal *self) {
  FpEngine *engine = &self->engine;
  FpCost cost;
  engine->evaluator->dispatch = choose_rule(self);
  if (++self->n_coolings > FP_N_DISPATCH_RULES)
    self->length += self->length / 2;
  self->steps_left = self->length;
  self->temperature = engine->problem->mean_time * 0.1 * MIN(1, 50.0 / engine->problem->n_jobs);
  self->cooling = 1 - 2.5 / (double)self->length;
  fp_sequence_copy(self->current, engine->search->best.sequence, engine->problem->n_free);
  self->energy = energy_of(self, &cost);
  fp_engine_offer(engine, self->current, cost);
}

static void step(FpEngine *engine) {
  Anneal *self = (Anneal *)engine;
  FpRandom *random = &engine->random;
  int n = engine->problem->n_free;
  if (self->steps_left-- == 0)
    reheat(self);
  int reach = fp_random_unit(random) < 0.3 ? MIN(n - 1, 8) : n - 1;
  int from = fp_random_below(random, n), to = (from + 1 + fp_random_below(random, reach)) % n;
  gboolean swap = fp_random_unit(random) < 0.5;
  if (fp_random_below(random, 2)) {
    int other = from;
    from = to;
    to = other;
  }
  FpCost cost, *best = &self->best_by_rule[engine->evaluator->dispatch];
  fp_sequence_change(self->current, swap, from, to);
  double energy = energy_of(self, &cost);
  fp_engine_offer(engine, self->current, cost);
  if (fp_cost_less(cost, *best))
    *best = cost;
  if (fp_random_accept(random, (energy - self->energy) / self->temperature))
    self->energy = energy;
  else
    fp_sequence_change(self->current, swap, to, from);
  self->temperature *= self->cooling;
}

static void clear(FpEngine *engine) {
  g_free(((Anneal *)engine)->current);
}

FpEngine *fp_anneal_new(FpSearch *search) {
  Anneal *self = fp_engine_new(search, sizeof(Anneal), step, clear);
  self->current = g_new(int, search->problem->n_free);
  self->length = 100 * (gint64)search->problem->n_free;
  for (int rule = 0; rule < FP_N_DISPATCH_RULES; rule++)
    self->best_by_rule[rule] = FP_COST_WORST;
  return &self->engine;
}
