/* Simulated annealing on the list of turns. A move takes one operation a few places along some
 * machine that can do it, together with those steps of its job that would otherwise be passed, so
 * the list stays one that can be timed. Each cooling is longer than the last. */
#include "fp-shop-engines.h"

typedef struct {
  FpEngine engine;
  FpTurn *current, *trial;
  int count;
  guint8 *carried; /* by job */
  int *sections;   /* by machine */
  double energy, temperature, cooling;
  gint64 steps_left, length;
} Anneal;

static gboolean keeps_pins(Anneal *self) {
  const FpProblem *problem = self->engine.problem;
  memset(self->sections, 0, problem->shop->n_machines * sizeof(int));
  for (int i = 0; problem->pins && i < self->count; i++) {
    FpTurn turn = self->trial[i];
    int section = fp_pins_section(problem->pins, turn.operation, turn.machine);
    if (section < self->sections[turn.machine])
      return FALSE;
    self->sections[turn.machine] = section;
  }
  return TRUE;
}

static double energy_of_trial(Anneal *self) {
  FpEngine *engine = &self->engine;
  const FpProblem *problem = engine->problem;
  FpTotals totals = fp_timer_run_turns(engine->evaluator->timer, self->trial, self->count, NULL);
  FpCost cost = fp_problem_cost(problem, &totals);
  engine->evaluator->work += 50 + 6 * (gint64)self->count;
  fp_engine_offer_turns(engine, self->trial, (FpRank){cost, FP_TIES_UNKNOWN});

  double mean_completion = (double)totals.flowtime / problem->n_jobs;
  return (double)cost.value + 0.2 * mean_completion;
}

static void reheat(Anneal *self) {
  const FpEngine *engine = &self->engine;
  memcpy(self->trial, engine->search->best.turns, self->count * sizeof(FpTurn));
  memcpy(self->current, self->trial, self->count * sizeof(FpTurn));
  self->energy = energy_of_trial(self);
  self->length += self->length / 2;
  self->steps_left = self->length;
  self->temperature = 0.3 * engine->problem->mean_time;
  self->cooling = 1 - 3 / (double)self->length;
}

static gboolean is_carried(Anneal *self, int job, int direction) {
  const FpShop *shop = self->engine.problem->shop;
  const int *after = shop->after;
  for (int i = 0, first = shop->jobs[job].first_after; i < shop->jobs[job].n_after; i++)
    if (direction > 0)
      self->carried[job] |= self->carried[after[first + i]];
    else
      self->carried[after[first + i]] |= self->carried[job];
  return self->carried[job];
}

/* Writes the current list to the trial, with the turn at @from and what it carries moved to @to. */
static void shift(Anneal *self, int from, int to, int machine) {
  const FpShop *shop = self->engine.problem->shop;
  int direction = to >= from ? 1 : -1, place = from;
  memcpy(self->trial, self->current, self->count * sizeof(FpTurn));
  memset(self->carried, FALSE, shop->n_jobs);
  self->carried[shop->steps[self->current[from].operation].job] = TRUE;

  for (int wanted = FALSE; wanted <= TRUE; wanted++)
    for (int i = from; i != to + direction; i += direction) {
      FpTurn turn = self->current[i];
      if (is_carried(self, shop->steps[turn.operation].job, direction) != wanted)
        continue;
      self->trial[place] = (FpTurn){turn.operation, i == from ? machine : turn.machine};
      place += direction;
    }
}

static void make_trial(Anneal *self) {
  const FpShop *shop = self->engine.problem->shop;
  FpRandom *random = &self->engine.random;
  int from = fp_random_below(random, self->count), operation = self->current[from].operation;
  FpOption option =
      fp_shop_options(shop, operation)[fp_random_below(random, shop->steps[operation].n_options)];
  int machine = option.first_machine + fp_random_below(random, option.n_machines);
  int direction = fp_random_below(random, 2) ? 1 : -1, to = from;

  int n_passed = (machine == self->current[from].machine) + fp_random_below(random, 3) / 2;
  while (n_passed > 0 && to + direction >= 0 && to + direction < self->count) {
    to += direction;
    n_passed -= self->current[to].machine == machine;
  }
  shift(self, from, to, machine);
}

static void step(FpEngine *engine) {
  Anneal *self = (Anneal *)engine;
  if (self->steps_left-- == 0)
    reheat(self);
  self->temperature *= self->cooling;
  make_trial(self);
  if (!keeps_pins(self))
    return;

  double energy = energy_of_trial(self);
  if (fp_random_accept(&engine->random, (energy - self->energy) / self->temperature)) {
    memcpy(self->current, self->trial, self->count * sizeof(FpTurn));
    self->energy = energy;
  }
}

static void clear(FpEngine *engine) {
  Anneal *self = (Anneal *)engine;
  g_free(self->current);
  g_free(self->trial);
  g_free(self->carried);
  g_free(self->sections);
}

FpEngine *fp_shop_anneal_new(FpSearch *search) {
  const FpProblem *problem = search->problem;
  Anneal *self = fp_engine_new(search, sizeof(Anneal), step, clear);
  self->count = problem->own->count;
  self->current = g_new(FpTurn, self->count);
  self->trial = g_new(FpTurn, self->count);
  self->carried = g_new(guint8, problem->n_jobs);
  self->sections = g_new(int, problem->shop->n_machines);
  self->length = 100 * (gint64)self->count;
  return &self->engine;
}
