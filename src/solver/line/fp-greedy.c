/* Iterated greedy (Ruiz and Stützle 2007): take a few jobs out, put each back where it fits best,
 * descend, and go on from the result if it is not much worse.  A better order from another engine
 * replaces the current one. */
#include "fp-descent.h"
#include "fp-engine.h"

#define MAX_REMOVED 16

typedef struct {
  FpEngine engine;
  FpDescent descent;
  int *current, *trial;
  FpCost current_cost;
  FpCost best_seen; /* in this engine's own walk */
  int removed[MAX_REMOVED], n_removed;
  double temperature;
} Greedy;

static void take_jobs_out(Greedy *self) {
  FpEngine *engine = &self->engine;
  int count = engine->problem->n_free;
  /* Sums over the jobs have deeper local optima than the makespan, which has wide plateaus. */
  int wanted = engine->problem->objective == FP_OBJECTIVE_MAKESPAN
                   ? 2 + fp_random_below(&engine->random, 4)
                   : 4 + fp_random_below(&engine->random, 6);
  fp_sequence_copy(self->trial, self->current, count);
  for (; self->n_removed < wanted && count > 1; count--)
    self->removed[self->n_removed++] =
        fp_sequence_remove(self->trial, count, fp_random_below(&engine->random, count));
}

static void put_job_back(Greedy *self) {
  FpEngine *engine = &self->engine;
  int n = engine->problem->n_free, count = n - self->n_removed--;
  FpCost cost = fp_evaluator_insert(engine->evaluator, self->trial, count,
                                    self->removed[self->n_removed], &engine->random);
  if (self->n_removed == 0)
    fp_descent_start(&self->descent, self->trial, n, cost);
}

static void judge_trial(Greedy *self) {
  FpEngine *engine = &self->engine;
  FpCost cost = self->descent.cost;
  gint64 worse = cost.value != self->current_cost.value
                     ? cost.value - self->current_cost.value
                     : cost.makespan - self->current_cost.makespan;
  if (fp_random_accept(&engine->random, (double)worse / self->temperature)) {
    fp_sequence_copy(self->current, self->trial, engine->problem->n_free);
    self->current_cost = cost;
  }
  if (fp_cost_less(cost, self->best_seen))
    self->best_seen = cost;
}

static void step(FpEngine *engine) {
  Greedy *self = (Greedy *)engine;
  const FpSolution *best = &engine->search->best;
  if (fp_descent_step(&self->descent)) {
    fp_engine_offer(engine, self->trial, self->descent.cost);
  } else if (self->n_removed > 0) {
    put_job_back(self);
  } else if (fp_cost_less(best->cost, self->best_seen) &&
             fp_cost_less(best->cost, self->descent.cost)) {
    fp_sequence_copy(self->trial, best->sequence, engine->problem->n_free);
    self->current_cost = FP_COST_WORST;
    fp_descent_start(&self->descent, self->trial, engine->problem->n_free, best->cost);
  } else {
    judge_trial(self);
    take_jobs_out(self);
  }
}

static void clear(FpEngine *engine) {
  Greedy *self = (Greedy *)engine;
  fp_descent_clear(&self->descent);
  g_free(self->current);
  g_free(self->trial);
}

FpEngine *fp_greedy_new(FpSearch *search) {
  const FpProblem *problem = search->problem;
  Greedy *self = fp_engine_new(search, sizeof(Greedy), step, clear);
  self->current = g_new(int, problem->n_free);
  self->trial = g_new(int, problem->n_free);
  self->best_seen = FP_COST_WORST;
  fp_descent_init(&self->descent, self->engine.evaluator, &self->engine.random);
  self->descent.cost = FP_COST_WORST;
  /* A sum over the jobs moves in steps that grow with their number and weights. */
  double weights = 0;
  for (int job = 0; job < problem->n_jobs; job++)
    weights +=
        problem->objective == FP_OBJECTIVE_TARDINESS ? (double)problem->shop->jobs[job].weight : 1;
  double factor = problem->plain && problem->shop->flow == FP_FLOW_BUFFERED ? 0.04 : 0.08;
  self->temperature =
      problem->mean_time *
      (problem->objective == FP_OBJECTIVE_MAKESPAN ? factor : 0.02 * MAX(weights, 1));
  return &self->engine;
}
