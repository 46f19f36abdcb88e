#include "fp-crew.h"

#include <pthread.h>

#define ROUND_MICROSECONDS 5000
#define ROUND_WORK 1000000
#define ROUNDS_IN_A_SECOND 1000.0
#define WORK_BETWEEN_CLOCK_READINGS 20000
/* What the engines' own tables may take, which limits the threads on a very large plan. */
#define ENGINE_MEMORY ((gsize)64 << 20)
#define MAX_THREADS 64
#define OPERATIONS_FOR_A_SECOND_OF_PATIENCE 400.0
#define LEAST_PATIENCE 1
#define MOST_PATIENCE 5

typedef struct {
  FpEngine *engine;
  gint64 until_time;
  gint64 until_work; /* counts in its place under --iterations */
  pthread_t thread;
  gboolean on_thread;
} Turn;

FpCrew *fp_crew_new(FpSearch *search, gsize engine_size) {
  gsize fitting = ENGINE_MEMORY / MAX(engine_size, 1);
  int wanted = search->options.threads ? search->options.threads : (int)g_get_num_processors();
  FpCrew *crew = g_new(FpCrew, 1);
  *crew = (FpCrew){.search = search,
                   .engines = g_ptr_array_new_with_free_func((GDestroyNotify)fp_engine_free),
                   .threads = MIN(wanted, (int)CLAMP(fitting, 2, MAX_THREADS))};
  return crew;
}

void fp_crew_free(FpCrew *crew) {
  g_ptr_array_unref(crew->engines);
  g_free(crew);
}

void fp_crew_add(FpCrew *crew, FpEngine *engine) {
  g_ptr_array_add(crew->engines, engine);
}

static gboolean turn_goes_on(const Turn *turn) {
  const FpEngine *engine = turn->engine;
  if (engine->finished || fp_search_stopping(engine->search))
    return FALSE;
  if (engine->search->options.iterations)
    return engine->evaluator->work < turn->until_work;
  return g_get_monotonic_time() < turn->until_time;
}

static void *take_turn(void *data) {
  const Turn *turn = data;
  FpEngine *engine = turn->engine;
  FpEvaluator *evaluator = engine->evaluator;
  do {
    gint64 pause = evaluator->work + WORK_BETWEEN_CLOCK_READINGS;
    while (evaluator->work < pause && !engine->finished) {
      engine->step(engine);
      evaluator->work += FP_ENGINE_STEP_WORK;
    }
  } while (turn_goes_on(turn));
  return NULL;
}

/* What it will have spent after one more round. The engines with the least go next. */
static double spent_after_round(const FpEngine *engine) {
  return engine->must_finish ? 0 : engine->spent + 1 / engine->share;
}

static int compare_claims(gconstpointer first, gconstpointer second) {
  const FpEngine *a = *(FpEngine *const *)first, *b = *(FpEngine *const *)second;
  double a_next = spent_after_round(a), b_next = spent_after_round(b);
  return (a_next > b_next) - (a_next < b_next);
}

static void collect(FpCrew *crew, FpEngine *engine) {
  FpSearch *search = crew->search;
  engine->spent = spent_after_round(engine);
  fp_search_offer_solution(search, &engine->found);
  if (fp_cost_less(search->bound, engine->bound))
    search->bound = engine->bound;
  crew->has_settled_ties |= engine->has_settled_ties;
}

/* The first is taken on this thread, and so is any that cannot get one. These are POSIX threads,
 * because ThreadSanitizer cannot see how GLib's hand over their memory. */
static void take_turns(Turn *turns, int count) {
  for (int i = 1; i < count; i++)
    turns[i].on_thread = pthread_create(&turns[i].thread, NULL, take_turn, &turns[i]) == 0;

  for (int i = 0; i < count; i++)
    if (turns[i].on_thread)
      pthread_join(turns[i].thread, NULL);
    else
      take_turn(&turns[i]);
}

static Turn prepare_turn(FpEngine *engine, gint64 round_end) {
  if (engine->prepare)
    engine->prepare(engine);

  return (Turn){.engine = engine,
                .until_time = round_end,
                .until_work = engine->evaluator->work + ROUND_WORK};
}

void fp_crew_run_round(FpCrew *crew) {
  GPtrArray *engines = crew->engines;
  int count = MIN(crew->threads, (int)engines->len);
  gint64 round_end = g_get_monotonic_time() + ROUND_MICROSECONDS;
  g_ptr_array_sort(engines, compare_claims);

  Turn turns[MAX_THREADS];
  for (int i = 0; i < count; i++)
    turns[i] = prepare_turn(engines->pdata[i], round_end);
  take_turns(turns, count);

  for (int i = 0; i < count; i++)
    collect(crew, turns[i].engine);
  for (int i = count - 1; i >= 0; i--)
    if (((const FpEngine *)engines->pdata[i])->finished)
      g_ptr_array_remove_index(engines, i);
}

gboolean fp_crew_has_urgent_work(const FpCrew *crew) {
  for (guint i = 0; i < crew->engines->len; i++)
    if (((const FpEngine *)crew->engines->pdata[i])->must_finish)
      return TRUE;
  return FALSE;
}

gboolean fp_crew_has_reached(const FpCrew *crew, FpGoal goal) {
  const FpSearch *search = crew->search;
  const FpSolution *best = &search->best;
  switch (goal) {
  case FP_GOAL_VALUE:
    return best->cost.value <= search->bound.value;
  case FP_GOAL_MAKESPAN:
    return search->problem->objective == FP_OBJECTIVE_MAKESPAN ||
           best->cost.makespan <= search->root_bound.makespan;
  case FP_GOAL_LATE_JOBS:
    return best->ties.late_jobs == 0;
  case FP_GOAL_CHANGEOVER:
    return best->ties.changeover == 0;
  default:
    return FALSE;
  }
}

void fp_crew_run_phase(FpCrew *crew, FpGoal goal, double until) {
  FpSearch *search = crew->search;
  double began = fp_crew_clock(search);
  search->phase =
      (FpPhase){.number = search->phase.number + 1, .goal = goal, .seconds = until - began};

  while (crew->engines->len > 0 && !crew->has_settled_ties && !fp_crew_has_reached(crew, goal) &&
         !fp_search_stopping(search) && fp_crew_clock(search) < until) {
    search->phase.done = (fp_crew_clock(search) - began) / (until - began);
    search->iteration++;
    fp_crew_run_round(crew);
  }
}

double fp_crew_clock(const FpSearch *search) {
  if (search->options.iterations)
    return (double)search->iteration / ROUNDS_IN_A_SECOND;
  return fp_search_seconds(search);
}

double fp_crew_limit(const FpSearch *search) {
  if (search->options.iterations)
    return (double)search->options.iterations / ROUNDS_IN_A_SECOND;
  return MAX(search->options.time_limit, 0);
}

double fp_crew_patience(const FpSearch *search) {
  double seconds = search->problem->shop->n_operations / OPERATIONS_FOR_A_SECOND_OF_PATIENCE;
  return CLAMP(seconds, LEAST_PATIENCE, MOST_PATIENCE) * fp_search_parameter(search, "patience");
}

void fp_crew_run_until(FpSearch *search, FpPartFunc part, double until) {
  gint64 deadline = search->deadline;
  if (until > 0 && !search->options.iterations)
    search->deadline = MIN(deadline, fp_search_time_after(search, until));
  part(search, until);
  search->deadline = deadline;
}
