/* Iterated greedy (Ruiz and Stützle 2007): take a few jobs out, put each back where it fits best,
 * descend, and go on from the result if it is not much worse. A better order from another engine
 * replaces the current one.
 *
 * Where the outlook applies, some trials instead rearrange a whole stretch of the order by a narrow
 * beam, which makes changes that no few insertions reach.
 *
 * On a short line the walk soon knows all of its valley, and then starts again from a random order.
 */
#include "fp-descent.h"
#include "fp-line-engines.h"
#include "fp-outlook.h"

/* Sums over the jobs have deeper local optima than the makespan, which has wide plateaus. */
#define LEAST_REMOVED_FOR_MAKESPAN 2
#define MOST_REMOVED_FOR_MAKESPAN 5
#define LEAST_REMOVED 4
#define MOST_REMOVED 9

/* In mean times: for the makespan with only times and buffers, for any other, and for a sum. */
#define SMOOTH_TEMPERATURE 0.04
#define ROUGH_TEMPERATURE 0.08
#define TEMPERATURE_A_WEIGHT 0.02

/* A walk starts again after the cube of the jobs, over this, in trials without a gain. */
#define PATIENCE_DIVISOR 20

#define SHORTEST_STRETCH 15
#define LONGEST_STRETCH 40
#define STRETCH_WIDTH 32
#define STRETCH_VARIATION 0.3F
#define STRETCH_MEMORY ((gsize)1 << 20)
#define STRETCHES_SHARE_OF_WORK 0.3

typedef struct {
  FpEngine engine;
  FpDescent descent;
  int *current, *trial;
  FpCost current_cost;
  FpCost best_seen; /* in all of this engine's own walks */
  FpCost best_of_walk;
  gint64 fruitless_trials;
  int removed[MOST_REMOVED], n_removed;
  double temperature;

  FpOutlook *outlook; /* or NULL */
  gboolean is_in_stretch;
  gint64 work_on_stretches;
} Greedy;

static int draw_number_to_remove(FpEngine *engine) {
  gboolean for_makespan = engine->problem->objective == FP_OBJECTIVE_MAKESPAN;
  int least = for_makespan ? LEAST_REMOVED_FOR_MAKESPAN : LEAST_REMOVED;
  int most = for_makespan ? MOST_REMOVED_FOR_MAKESPAN : MOST_REMOVED;
  return least + fp_random_below(&engine->random, most - least + 1);
}

static void take_jobs_out(Greedy *self) {
  FpEngine *engine = &self->engine;
  int count = engine->problem->n_free, wanted = draw_number_to_remove(engine);
  fp_sequence_copy(self->trial, self->current, count);
  for (; self->n_removed < wanted && count > 1; count--) {
    int position = fp_random_below(&engine->random, count);
    self->removed[self->n_removed++] = fp_sequence_remove(self->trial, count, position);
  }
}

static void put_job_back(Greedy *self) {
  FpEngine *engine = &self->engine;
  int n = engine->problem->n_free, count = n - self->n_removed;
  self->n_removed--;
  FpCost cost = fp_evaluator_insert(engine->evaluator, self->trial, count,
                                    self->removed[self->n_removed], &engine->random);
  if (self->n_removed == 0)
    fp_descent_start(&self->descent, self->trial, n, cost);
}

static void start_stretch(Greedy *self) {
  FpRandom *random = &self->engine.random;
  int n = self->engine.problem->n_free;
  int length = SHORTEST_STRETCH + fp_random_below(random, LONGEST_STRETCH - SHORTEST_STRETCH);
  length = MIN(length, n);
  /* Drawn from a wider range, so that the two ends of the order get their turn as often. */
  int first = fp_random_below(random, n - length + length / 2) - length / 4;

  self->is_in_stretch = TRUE;
  fp_outlook_start(self->outlook, self->current,
                   (FpOutlookPass){.first = CLAMP(first, 0, n - length),
                                   .length = length,
                                   .width = STRETCH_WIDTH,
                                   .upper = self->current_cost.value,
                                   .variation = STRETCH_VARIATION});
}

static void end_stretch(Greedy *self) {
  int n = self->engine.problem->n_free;
  FpCost cost = FP_COST_WORST;
  if (fp_outlook_result(self->outlook, self->trial))
    cost = fp_evaluator_cost(self->engine.evaluator, self->trial, n);

  self->is_in_stretch = FALSE;
  fp_descent_start(&self->descent, self->trial, n, cost);
}

static void search_stretch(Greedy *self) {
  const FpEvaluator *evaluator = self->engine.evaluator;
  gint64 work_before = evaluator->work;
  gboolean goes_on = fp_outlook_step(self->outlook);
  self->work_on_stretches += evaluator->work - work_before;
  if (!goes_on)
    end_stretch(self);
}

static void start_trial(Greedy *self) {
  double allowed = STRETCHES_SHARE_OF_WORK * (double)self->engine.evaluator->work;
  if (self->outlook && (double)self->work_on_stretches < allowed)
    start_stretch(self);
  else
    take_jobs_out(self);
}

static void judge_trial(Greedy *self) {
  FpEngine *engine = &self->engine;
  FpCost cost = self->descent.cost;
  gint64 worse = cost.value - self->current_cost.value;
  if (worse == 0)
    worse = cost.makespan - self->current_cost.makespan;

  if (fp_random_accept(&engine->random, (double)worse / self->temperature)) {
    fp_sequence_copy(self->current, self->trial, engine->problem->n_free);
    self->current_cost = cost;
  }
  if (fp_cost_less(cost, self->best_seen))
    self->best_seen = cost;

  self->fruitless_trials++;
  if (fp_cost_less(cost, self->best_of_walk)) {
    self->best_of_walk = cost;
    self->fruitless_trials = 0;
  }
}

/* Only at the lowest temperature, which is for the makespan with only times and buffers. */
static gboolean is_stuck(const Greedy *self) {
  const FpProblem *problem = self->engine.problem;
  gint64 n = problem->n_free;
  return problem->objective == FP_OBJECTIVE_MAKESPAN &&
         fp_problem_has_only_times_and_buffers(problem) &&
         self->fruitless_trials > n * n * n / PATIENCE_DIVISOR;
}

static void start_new_walk(Greedy *self) {
  FpEngine *engine = &self->engine;
  int n = engine->problem->n_free;
  fp_sequence_copy(self->trial, self->current, n);
  fp_random_shuffle(&engine->random, self->trial, n);
  self->current_cost = FP_COST_WORST;
  self->best_of_walk = FP_COST_WORST;
  fp_descent_start(&self->descent, self->trial, n,
                   fp_evaluator_cost(engine->evaluator, self->trial, n));
}

static gboolean is_overtaken(const Greedy *self) {
  FpCost best = self->engine.search->best.cost;
  return fp_cost_less(best, self->best_seen) && fp_cost_less(best, self->descent.cost);
}

static void adopt_best(Greedy *self) {
  const FpSolution *best = &self->engine.search->best;
  int n = self->engine.problem->n_free;
  fp_sequence_copy(self->trial, best->sequence, n);
  self->current_cost = FP_COST_WORST;
  fp_descent_start(&self->descent, self->trial, n, best->cost);
}

static void step(FpEngine *engine) {
  Greedy *self = (Greedy *)engine;
  if (self->is_in_stretch) {
    search_stretch(self);
  } else if (fp_descent_step(&self->descent)) {
    fp_engine_offer(engine, self->trial, self->descent.cost);
  } else if (self->n_removed > 0) {
    put_job_back(self);
  } else if (is_overtaken(self)) {
    adopt_best(self);
  } else {
    judge_trial(self);
    if (is_stuck(self))
      start_new_walk(self);
    else
      start_trial(self);
  }
}

static void clear(FpEngine *engine) {
  Greedy *self = (Greedy *)engine;
  fp_descent_clear(&self->descent);
  g_free(self->current);
  g_free(self->trial);
  g_clear_pointer(&self->outlook, fp_outlook_free);
}

static double temperature_for(const FpProblem *problem) {
  if (problem->objective == FP_OBJECTIVE_MAKESPAN) {
    gboolean is_smooth = fp_problem_has_only_times_and_buffers(problem);
    return problem->mean_time * (is_smooth ? SMOOTH_TEMPERATURE : ROUGH_TEMPERATURE);
  }

  /* A sum over the jobs moves in steps that grow with their number and weights. */
  double weights = 0;
  for (int job = 0; job < problem->n_jobs; job++)
    weights +=
        problem->objective == FP_OBJECTIVE_TARDINESS ? (double)problem->shop->jobs[job].weight : 1;
  return problem->mean_time * TEMPERATURE_A_WEIGHT * MAX(weights, 1);
}

FpEngine *fp_greedy_new(FpSearch *search) {
  const FpProblem *problem = search->problem;
  Greedy *self = fp_engine_new(search, sizeof(Greedy), step, clear);
  self->current = g_new(int, problem->n_free);
  self->trial = g_new(int, problem->n_free);
  self->best_seen = FP_COST_WORST;
  self->best_of_walk = FP_COST_WORST;
  fp_descent_init(&self->descent, self->engine.evaluator, &self->engine.random);
  self->descent.cost = FP_COST_WORST;
  self->temperature = temperature_for(problem);

  int longest = MIN(problem->n_jobs, LONGEST_STRETCH);
  if (fp_outlook_applies(problem) && fp_outlook_fits(problem, longest))
    self->outlook =
        fp_outlook_new(self->engine.evaluator, &self->engine.random, longest, STRETCH_MEMORY);
  return &self->engine;
}
