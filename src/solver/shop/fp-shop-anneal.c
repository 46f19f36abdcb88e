/* Coolings one after the other. Where there is time for many, their results form a population, and
 * each later one starts between two of its members: one long cooling often ends in a poor valley.
 * The first ones start from plans that come from prices for machine time. */
#include "fp-shop-engines.h"

#include "fp-cooling.h"
#include "fp-dispatch.h"
#include "fp-prices.h"

#define PRICES_SHARE 0.4
#define FEWEST_PRICE_ROUNDS 30
#define MOST_PRICE_ROUNDS 300
/* Of so many schedules between members, the best is cooled. */
#define BROOD 10
#define SCATTER 1.5
#define HEAT_OF_SHORT_COOLING 0.35

typedef struct {
  FpEngine engine;
  FpPopulation *population;
  FpCooling *cooling;
  FpTurn *start, *trial;
  FpCost start_cost;

  int phase_number;
  gboolean has_cooled;
  double began, ends; /* the present cooling, in shares of the phase */
  FpPrices *prices;   /* while they are being negotiated */
  int n_rounds, most_rounds;
} Anneal;

/* Keeps the rule's plan as the start of the next cooling, if it is the best for that so far. */
static void try_rule(Anneal *self, FpRule rule) {
  FpEngine *engine = &self->engine;
  int count = engine->problem->own->count;
  engine->evaluator->work += 200 * (gint64)count;
  if (!fp_dispatch(engine->search, rule, self->trial))
    return;

  FpTotals totals = fp_timer_run_turns(engine->evaluator->timer, self->trial, count, NULL);
  FpCost cost = fp_problem_cost(engine->problem, &totals);
  fp_engine_offer_turns(engine, self->trial, (FpRank){cost, FP_TIES_UNKNOWN});
  if (fp_cost_less(cost, self->start_cost)) {
    memcpy(self->start, self->trial, count * sizeof(FpTurn));
    self->start_cost = cost;
  }
}

/* The first cooling goes on from the search's best plan unless it has a better one: that may be
 * the planner's own, which an earlier run has worked on. */
static void start_from_best_tried(Anneal *self) {
  const FpSolution *best = &self->engine.search->best;
  FpCost to_beat = self->has_cooled ? FP_COST_WORST : best->cost;
  self->began = self->engine.search->phase.done;
  self->has_cooled = TRUE;

  const FpTurn *turns = fp_cost_less(self->start_cost, to_beat) ? self->start : best->turns;
  fp_cooling_start(self->cooling, turns, self->ends < 1 ? HEAT_OF_SHORT_COOLING : 1);
}

static int count_periods(const FpProblem *problem) {
  return CLAMP(problem->own->count / 4, 100, 300);
}

static gint64 work_of_a_round(const FpProblem *problem) {
  return 4 * (gint64)problem->shop->n_options * count_periods(problem);
}

static void negotiate(Anneal *self) {
  FpRandom *random = &self->engine.random;
  double done = (double)self->n_rounds++ / self->most_rounds;
  fp_prices_negotiate(self->prices, done);
  self->engine.evaluator->work += work_of_a_round(self->engine.problem);

  /* By then the prices have settled, and each round gives a slightly different plan. */
  if (done >= 0.5) {
    FpRule rule = {.planned_starts = fp_prices_starts(self->prices)};
    rule.batching = 10 * fp_random_unit(random);
    rule.earliness = 2 * fp_random_unit(random);
    try_rule(self, rule);
  }

  if (self->n_rounds == self->most_rounds) {
    g_clear_pointer(&self->prices, fp_prices_free);
    start_from_best_tried(self);
  }
}

/* They may take a part of the cooling's time, and are of no use with too few rounds. */
static gboolean start_prices(Anneal *self, double seconds) {
  const FpProblem *problem = self->engine.problem;
  double affordable = PRICES_SHARE * seconds * 1e9 / (double)work_of_a_round(problem);
  if (problem->objective == FP_OBJECTIVE_MAKESPAN || affordable < FEWEST_PRICE_ROUNDS)
    return FALSE;

  FpTime makespan = self->engine.search->best.cost.makespan;
  self->prices =
      fp_prices_new(problem, makespan + makespan / 8, count_periods(problem), &self->engine.random);
  self->n_rounds = 0;
  self->most_rounds = (int)MIN(affordable, MOST_PRICE_ROUNDS);
  return TRUE;
}

static void breed(Anneal *self) {
  const FpShop *shop = self->engine.problem->shop;
  FpRandom *random = &self->engine.random;
  g_autofree double *starts = g_new0(double, shop->n_operations);
  g_autofree int *machines = g_new0(int, shop->n_operations);
  for (int i = 0; i < BROOD; i++) {
    fp_population_breed(self->population, random, SCATTER, starts, machines);
    try_rule(self, (FpRule){.planned_starts = starts,
                            .planned_machines = machines,
                            .batching = 2,
                            .earliness = 1});
  }
}

/* A population gains only if each cooling is nearly long enough, which grows steeply with the size.
 * The figures were fitted on generated plants. */
static double seconds_of_a_cooling(const Anneal *self) {
  double phase = self->engine.search->phase.seconds,
         size = self->engine.problem->own->count / 165.0;
  double wanted = MAX(0.08 * size * size * size, 0.03);
  gboolean is_a_sum = self->engine.problem->objective != FP_OBJECTIVE_MAKESPAN;
  return self->population && is_a_sum && phase >= 20 * wanted ? wanted : phase;
}

static void start_afresh(Anneal *self) {
  const FpPhase *phase = &self->engine.search->phase;
  double seconds = seconds_of_a_cooling(self);
  self->ends = MIN(phase->done + seconds / phase->seconds, 1);
  self->start_cost = FP_COST_WORST;
  if (self->population)
    fp_population_grow_for(self->population, phase->seconds / seconds);

  if (self->population && fp_population_is_full(self->population))
    breed(self);
  else if (self->population && start_prices(self, seconds))
    return;
  start_from_best_tried(self);
}

static void step(FpEngine *engine) {
  Anneal *self = (Anneal *)engine;
  if (self->prices)
    negotiate(self);
  else
    fp_cooling_step(self->cooling);
}

static void prepare(FpEngine *engine) {
  Anneal *self = (Anneal *)engine;
  const FpPhase *phase = &engine->search->phase;
  gboolean is_new_phase = phase->number != self->phase_number;
  if (self->prices)
    return;
  if (!is_new_phase && phase->done < self->ends) {
    fp_cooling_advance(self->cooling, (phase->done - self->began) / (self->ends - self->began));
    return;
  }

  if (self->population && self->has_cooled)
    fp_population_add(self->population, fp_cooling_record(self->cooling), phase->done);
  self->phase_number = phase->number;
  start_afresh(self);
}

static void clear(FpEngine *engine) {
  Anneal *self = (Anneal *)engine;
  g_clear_pointer(&self->prices, fp_prices_free);
  fp_cooling_free(self->cooling);
  g_free(self->start);
  g_free(self->trial);
}

FpEngine *fp_shop_anneal_new(FpSearch *search, FpPopulation *population) {
  Anneal *self = fp_engine_new(search, sizeof(Anneal), step, clear);
  self->engine.prepare = prepare;
  self->population = population;
  self->cooling = fp_cooling_new(&self->engine);
  self->start = g_new(FpTurn, search->problem->own->count);
  self->trial = g_new(FpTurn, search->problem->own->count);
  return &self->engine;
}
