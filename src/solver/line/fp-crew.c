#include "fp-crew.h"

#include <pthread.h>

#define ROUND_MICROSECONDS 5000
#define ROUND_WORK 1000000
#define ROUNDS_IN_A_SECOND 1000.0
#define WORK_BETWEEN_CLOCK_READINGS 20000
/* What the engines' own tables may take, which limits the threads on a very large plan. */
#define ENGINE_MEMORY ((gsize)64 << 20)
#define MAX_THREADS 64

typedef struct {
  FpEngine *engine;
  gint64 until; /* 0: count work instead */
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

static void *take_turn(void *data) {
  const Turn *turn = data;
  FpEngine *engine = turn->engine;
  gint64 *work = &engine->evaluator->work, limit = turn->until ? G_MAXINT64 : *work + ROUND_WORK;
  do {
    /* Each step counts for something, so that the clock is read even if it does nothing. */
    for (gint64 pause = *work + WORK_BETWEEN_CLOCK_READINGS; *work < pause && !engine->finished;
         *work += 10)
      engine->step(engine);
  } while (!engine->finished && *work < limit && !fp_search_stopping(engine->search) &&
           (!turn->until || g_get_monotonic_time() < turn->until));
  return NULL;
}

static int compare_claims(gconstpointer first, gconstpointer second) {
  const FpEngine *a = *(FpEngine *const *)first, *b = *(FpEngine *const *)second;
  double a_next = a->spent + 1 / a->share, b_next = b->spent + 1 / b->share;
  return (a_next > b_next) - (a_next < b_next);
}

static void collect(FpCrew *crew, FpEngine *engine) {
  FpSearch *search = crew->search;
  engine->spent += 1 / engine->share;
  fp_search_offer_solution(search, &engine->found);
  if (fp_cost_less(search->bound, engine->bound))
    search->bound = engine->bound;
  crew->has_settled_ties |= engine->has_settled_ties;
}

void fp_crew_run_round(FpCrew *crew) {
  GPtrArray *engines = crew->engines;
  Turn turns[MAX_THREADS];
  int count = MIN(crew->threads, (int)engines->len);
  gint64 until = crew->search->options.iterations ? 0 : g_get_monotonic_time() + ROUND_MICROSECONDS;
  g_ptr_array_sort(engines, compare_claims);
  for (int i = 0; i < count; i++) {
    FpEngine *engine = engines->pdata[i];
    if (engine->prepare)
      engine->prepare(engine);
  }

  /* POSIX threads, because ThreadSanitizer cannot see how GLib's hand over their memory. */
  for (int i = 0; i < count; i++) {
    turns[i] = (Turn){.engine = engines->pdata[i], .until = until};
    turns[i].on_thread = i > 0 && pthread_create(&turns[i].thread, NULL, take_turn, &turns[i]) == 0;
  }
  for (int i = 0; i < count; i++)
    if (turns[i].on_thread)
      pthread_join(turns[i].thread, NULL);
    else
      take_turn(&turns[i]);

  for (int i = 0; i < count; i++)
    collect(crew, turns[i].engine);
  for (int i = count - 1; i >= 0; i--)
    if (((const FpEngine *)engines->pdata[i])->finished)
      g_ptr_array_remove_index(engines, i);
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
  return CLAMP(search->problem->shop->n_operations / 400.0, 1, 5) *
         fp_search_parameter(search, "patience");
}

void fp_crew_run_until(FpSearch *search, void (*part)(FpSearch *, double), double until) {
  gint64 deadline = search->deadline;
  if (until > 0 && !search->options.iterations)
    search->deadline = MIN(deadline, search->started + (gint64)(MIN(until, 1e9) * G_USEC_PER_SEC));
  part(search, until);
  search->deadline = deadline;
}
