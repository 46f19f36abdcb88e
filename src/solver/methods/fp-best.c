/* "Best": several searches that share one best order and one bound.
 *
 * The run goes in rounds. Each round gives every thread to one engine, chosen so that engines get
 * time in proportion to their shares, and ends by collecting what they found. Engines meet only
 * between rounds, so there are no locks. Under --iterations a round is a fixed amount of counted
 * work rather than of time, which makes the result the same on every processor. */
#include "fp-engine.h"

#include "fp-methods.h"

#include "fp-shop-engines.h"

#include <glib/gi18n-lib.h>
#include <pthread.h>

#define ROUND_MICROSECONDS 5000
#define ROUND_WORK 1000000
#define WORK_BETWEEN_CLOCK_READINGS 20000
#define BEAM_MEMORY ((gsize)200 << 20)
/* What the engines' own tables may take, which limits the threads on a very large plan. */
#define ENGINE_MEMORY ((gsize)64 << 20)
#define MAX_THREADS 64
#define MAX_BRANCH_JOBS 1000
#define MAX_ENUMERATED_JOBS 25
#define MAX_ENUMERATED_OPERATIONS 30
#define LONGEST_UNASKED_RUN 60
#define MAX_NEH_BUILDING 10000000

typedef struct {
  FpEngine *engine;
  gint64 until; /* 0: count work instead */
  pthread_t thread;
  gboolean on_thread;
} Turn;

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

static void collect(FpSearch *search, FpEngine *engine) {
  engine->spent += 1 / engine->share;
  fp_search_offer_solution(search, &engine->found);
  if (fp_cost_less(search->bound, engine->bound))
    search->bound = engine->bound;
}

static void run_round(FpSearch *search, GPtrArray *engines, int threads) {
  Turn turns[MAX_THREADS];
  int count = MIN(threads, (int)engines->len);
  gint64 until = search->options.iterations ? 0 : g_get_monotonic_time() + ROUND_MICROSECONDS;
  g_ptr_array_sort(engines, compare_claims);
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
    collect(search, turns[i].engine);
  for (int i = count - 1; i >= 0; i--)
    if (turns[i].engine->finished)
      g_ptr_array_remove_index(engines, i);
}

/* Whether an order leaves machines or turns to a rule, so that only whole orders can be timed. */
static gboolean queues_by_rule(const FpProblem *problem) {
  return problem->shop->has_parallel || problem->dispatch != FP_DISPATCH_ORDER;
}

/* The engines that need a line of a certain kind. */
static void add_specialists(FpSearch *search, GPtrArray *engines, int threads) {
  const FpProblem *problem = search->problem;
  FpFlow flow = problem->shop->flow;
  gboolean makespan = problem->objective == FP_OBJECTIVE_MAKESPAN;
  if (problem->plain && makespan && flow == FP_FLOW_BUFFERED) {
    g_ptr_array_add(engines, fp_beam_new(search, FP_GUIDE_WEIGHTED, BEAM_MEMORY / 2));
    g_ptr_array_add(engines, fp_beam_new(search, FP_GUIDE_GAP, BEAM_MEMORY / 2));
    if (problem->n_jobs <= MAX_BRANCH_JOBS)
      g_ptr_array_add(engines, fp_branch_new(search));
    return;
  }
  if (problem->plain && flow != FP_FLOW_NO_WAIT && problem->objective != FP_OBJECTIVE_TARDINESS)
    for (int variant = 0; variant < FP_FORWARD_BEAM_VARIANTS; variant++)
      g_ptr_array_add(engines,
                      fp_forward_beam_new(search, variant, BEAM_MEMORY / FP_FORWARD_BEAM_VARIANTS));
  if (problem->regular && makespan && flow == FP_FLOW_NO_WAIT &&
      problem->n_free == problem->n_jobs && problem->n_jobs > 3 &&
      problem->n_jobs <= FP_TOUR_MAX_JOBS)
    for (int i = 0; i < MIN(threads, 4); i++)
      g_ptr_array_add(engines, fp_tour_new(search));
  if (!queues_by_rule(problem) && problem->n_free <= MAX_ENUMERATED_JOBS)
    g_ptr_array_add(engines, fp_enumerate_new(search));
}

static void add_engines(FpSearch *search, GPtrArray *engines, int threads) {
  add_specialists(search, engines, threads);
  for (int i = 0; i < threads && !fp_search_stopping(search); i++) {
    FpEngine *engine =
        queues_by_rule(search->problem) ? fp_anneal_new(search) : fp_greedy_new(search);
    g_ptr_array_add(engines, engine);
  }
}

static int count_threads(const FpSearch *search) {
  const FpProblem *problem = search->problem;
  gsize fitting = ENGINE_MEMORY / (2 * sizeof(FpTime) * problem->n_jobs * problem->n_stages);
  int wanted = search->options.threads ? search->options.threads : (int)g_get_num_processors();
  return MIN(wanted, (int)CLAMP(fitting, 2, MAX_THREADS));
}

/* Without a limit from the user, a run ends once it has gone without a gain for as long as it
 * took to find the last one, and for a while at least. */
static gboolean has_stalled(const FpSearch *search, double last_gain) {
  const FpProblem *problem = search->problem;
  if (search->options.time_limit > 0 || search->options.iterations > 0)
    return FALSE;
  double patience = CLAMP(problem->n_free * problem->n_stages / 400.0, 1, 5) *
                    fp_search_parameter(search, "patience");
  return fp_search_seconds(search) - last_gain > MAX(patience, last_gain);
}

/* NEH's share keeps it at the head of the list until it is done. */
static gboolean is_constructing(const GPtrArray *engines) {
  return engines->len > 0 && ((const FpEngine *)engines->pdata[0])->share == G_MAXDOUBLE;
}

static void offer_first_orders(FpSearch *search) {
  const FpProblem *problem = search->problem;
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  g_autofree int *sorted = fp_neh_priorities(problem);
  const int *sequences[] = {problem->sequence, problem->entered, sorted};
  for (gsize i = 0; i < G_N_ELEMENTS(sequences) && (i == 0 || !fp_search_stopping(search)); i++)
    fp_search_offer(search, sequences[i],
                    fp_evaluator_cost(evaluator, sequences[i], problem->n_free));
}

static void run_engines(FpSearch *search, GPtrArray *engines, int threads) {
  double last_gain = fp_search_seconds(search);
  while (engines->len && !fp_search_solved(search) && !has_stalled(search, last_gain) &&
         fp_search_next_iteration(search, 0)) {
    FpCost before = search->best.cost;
    run_round(search, engines, threads);
    if (fp_cost_less(search->best.cost, before))
      last_gain = fp_search_seconds(search);
  }
}

static void search_orders(FpSearch *search, int threads) {
  g_autoptr(GPtrArray) engines = g_ptr_array_new_with_free_func((GDestroyNotify)fp_engine_free);
  offer_first_orders(search);
  if (fp_search_solved(search) || fp_search_stopping(search))
    return;

  g_ptr_array_add(engines, fp_construct_new(search));
  run_round(search, engines, 1);
  if (!fp_search_stopping(search))
    add_engines(search, engines, threads);
  /* Until NEH is done, no round counts: the result must not be worse than NEH's. */
  while (is_constructing(engines) && !fp_search_solved(search) && !fp_search_stopping(search))
    run_round(search, engines, threads);
  run_engines(search, engines, threads);
}

static void search_sequences(FpSearch *search, int threads) {
  const FpProblem *problem = search->problem;
  fp_search_offer_turns(search, problem->own->turns, search->own_cost);
  offer_first_orders(search);
  if ((gint64)problem->n_free * problem->n_free * problem->own->count <= MAX_NEH_BUILDING) {
    g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
    g_autofree int *sequence = fp_neh_priorities(problem);
    fp_search_offer(search, sequence, fp_neh_build(evaluator, sequence));
  }
  fp_search_build_best(search);

  g_autoptr(GPtrArray) engines = g_ptr_array_new_with_free_func((GDestroyNotify)fp_engine_free);
  for (int i = 0; i < threads; i++)
    g_ptr_array_add(engines, fp_shop_anneal_new(search));
  if (problem->own->count <= MAX_ENUMERATED_OPERATIONS)
    g_ptr_array_add(engines, fp_shop_enumerate_new(search));
  run_engines(search, engines, threads);
  search->root_bound = search->bound;
}

static void run(FpSearch *search) {
  fp_search_default_time_limit(search, LONGEST_UNASKED_RUN *
                                           MAX(fp_search_parameter(search, "patience"), 1));
  /* Such a plan may be one that no sequence gives, and must not get worse. */
  if (search->problem->own || search->problem->shop->frozen)
    search->own_cost = fp_search_cost_of_plan(search);

  if (fp_shop_overtakes(search->problem->shop))
    search_sequences(search, count_threads(search));
  else
    search_orders(search, count_threads(search));
}

const FpMethod fp_method_best = {
    .id = "best",
    .name = N_("Best"),
    .summary = N_("Combines the strongest searches on all cores, and stops by itself."),
    .run = run,
    .flags = FP_METHOD_PROMINENT | FP_METHOD_MOVES_OPERATIONS,
    .parameters = {{"patience", N_("Factor on how long to go on without a gain"), 1, 0.1, 100}},
};
