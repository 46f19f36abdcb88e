/* Best with overtaking: engines for the machines' sequences, from the best of many quick plans. */
#include "fp-best.h"

#include "fp-bounds.h"
#include "fp-dispatch.h"
#include "fp-edit.h"
#include "fp-first-orders.h"
#include "fp-methods.h"
#include "fp-shop-engines.h"

#define MAX_ENUMERATED_OPERATIONS 30
/* Operations that the builder would place for NEH. */
#define MAX_NEH_BUILDING 10000000
#define ENGINE_BYTES_AN_OPERATION 200
/* The tabu search then has the rest of the time, to polish what was found. */
#define OFFSETS_SHARE 0.96
/* Of the time, for the engines for orders. They are at their fastest on a reversible line. */
#define ORDERS_SHARE 0.2
#define ORDERS_SHARE_IF_REVERSIBLE 0.7
/* A phase may take so much of the time to the deadline. */
#define PHASE_SHARE 0.9
/* A gain of up to one part in so many is a trifle. */
#define TRIFLE 500

static FpCrew *crew_for(FpSearch *search) {
  const FpProblem *problem = search->problem;
  FpCrew *crew =
      fp_crew_new(search, (gsize)ENGINE_BYTES_AN_OPERATION * problem->shop->n_operations);
  if (problem->own->count <= MAX_ENUMERATED_OPERATIONS)
    fp_crew_add(crew, fp_shop_enumerate_new(search));
  return crew;
}

static void offer_neh(FpSearch *search) {
  const FpProblem *problem = search->problem;
  if ((gint64)problem->n_free * problem->n_free * problem->own->count > MAX_NEH_BUILDING)
    return;

  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  g_autofree int *sequence = fp_neh_priorities(problem);
  fp_search_offer(search, sequence, fp_neh_build(evaluator, sequence));
}

static int compare_starts(gconstpointer first, gconstpointer second, gpointer operations) {
  const FpOperation *a = (const FpOperation *)operations + ((const FpTurn *)first)->operation,
                    *b = (const FpOperation *)operations + ((const FpTurn *)second)->operation;
  return fp_time_compare(a->start, b->start);
}

/* The plan's order may have been found for a queue rule, before overtaking was turned on. */
static void offer_order_under_rule(FpSearch *search, FpDispatch rule) {
  const FpProblem *problem = search->problem;
  const FpShop *line = problem->shop;
  g_autoptr(FpTimer) timer = fp_timer_new(line);
  g_autofree FpOperation *operations = fp_sequence_operations(NULL, line);
  fp_timer_run(timer, fp_plan_order(search->plan), line->n_jobs, rule, operations);

  g_autofree FpTurn *turns = fp_new_nonnull(FpTurn, problem->own->count);
  for (int i = 0, count = 0; i < line->n_operations; i++)
    if (!operations[i].frozen)
      turns[count++] = (FpTurn){i, operations[i].machine};
  g_qsort_with_data(turns, problem->own->count, sizeof(FpTurn), compare_starts, operations);

  FpTotals totals = fp_timer_run_turns(timer, turns, problem->own->count, NULL);
  fp_search_offer_turns(search, turns, fp_problem_cost(problem, &totals));
}

static void offer_first_plans(FpSearch *search) {
  fp_search_offer_turns(search, search->problem->own->turns, search->own_cost);

  gboolean may_have_had_a_rule =
      search->problem->shop->times && search->plan->method && !search->problem->pins;
  for (FpDispatch rule = 0; may_have_had_a_rule && rule < FP_N_DISPATCH_RULES; rule++)
    offer_order_under_rule(search, rule);

  fp_offer_dispatched_plans(search);
  if (fp_search_stopping(search))
    return;

  fp_offer_first_orders(search);
  if (!fp_search_stopping(search))
    offer_neh(search);
  fp_search_build_best(search);
}

/* Says whether it gained more than a trifle. It ends in time for the search's own deadline. */
static gboolean run_phase_for(FpCrew *crew, double seconds) {
  FpSearch *search = crew->search;
  gint64 before = search->best.cost.value;
  double time_left = (double)(search->deadline - g_get_monotonic_time()) / G_USEC_PER_SEC;
  fp_crew_run_phase(crew, FP_GOAL_VALUE,
                    fp_crew_clock(search) + MIN(seconds, time_left * PHASE_SHARE));
  return search->best.cost.value < before - before / TRIFLE;
}

/* With no end given, each phase is twice as long as the last, for as long as they gain. */
static void run_phases(FpCrew *crew, double until) {
  if (until > 0) {
    fp_crew_run_phase(crew, FP_GOAL_VALUE, until);
    return;
  }

  double seconds = fp_crew_patience(crew->search);
  run_phase_for(crew, seconds / 2);
  while (run_phase_for(crew, seconds))
    seconds *= 2;
}

/* When a part of the search ends that is to have @share of what is left until @until. */
static double end_of_part(const FpSearch *search, double until, double share) {
  double now = fp_crew_clock(search);
  return now + share * (until > 0 ? until - now : 2 * fp_crew_patience(search));
}

static void search_by_offsets(FpSearch *search, double until) {
  g_autoptr(FpCrew) crew = crew_for(search);
  for (int i = 0; i < crew->threads; i++)
    fp_crew_add(crew, fp_offsets_new(search));
  fp_crew_run_phase(crew, FP_GOAL_VALUE, end_of_part(search, until, OFFSETS_SHARE));
}

static void offer_order(FpSearch *search, const int *order) {
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  fp_search_offer(search, order, fp_evaluator_cost(evaluator, order, search->problem->n_jobs));
}

static void pass_on_progress(FpResult *result, gpointer search) {
  offer_order(search, fp_plan_order(result->plan));
  fp_result_free(result);
}

/* On single machines the best plan seldom has much overtaking, and the engines for orders are by
 * far the faster. Their bounds say nothing about plans with overtaking. */
static void search_without_overtaking(FpSearch *search, double until) {
  g_autoptr(FpPlan) plan = fp_plan_copy(search->plan);
  fp_plan_set_dispatch(plan, FP_DISPATCH_ORDER, TRUE);

  g_autoptr(FpSearch) line = fp_search_new(plan, &search->options, search->cancellable, NULL);
  line->started = search->started;
  line->deadline = search->deadline;
  line->iteration = search->iteration;
  line->bound = fp_bounds_at_root(line);
  /* Under --iterations, nothing may depend on when a report comes. */
  line->progress = search->progress && !search->options.iterations ? pass_on_progress : NULL;
  line->progress_data = search;

  double share = line->problem->is_reversible ? ORDERS_SHARE_IF_REVERSIBLE : ORDERS_SHARE;
  fp_crew_run_until(line, fp_best_search_orders, end_of_part(search, until, share));
  search->iteration = line->iteration;

  offer_order(search, line->best.sequence);
  fp_search_build_best(search);
}

static void search_operations(FpSearch *search, double until) {
  const FpProblem *problem = search->problem;
  gboolean by_graph = problem->objective == FP_OBJECTIVE_MAKESPAN && fp_graph_fits(problem);
  g_autoptr(FpPopulation) population = fp_population_new(problem);
  g_autoptr(FpCrew) crew = crew_for(search);
  for (int i = 0; i < crew->threads; i++)
    fp_crew_add(crew, by_graph ? fp_relinking_new(search, population)
                               : fp_shop_anneal_new(search, population));
  run_phases(crew, until);
}

static gboolean goes_on(const FpSearch *search) {
  return !fp_search_stopping(search) && search->best.cost.value > search->bound.value;
}

static gboolean suits_engines_for_orders(const FpProblem *problem) {
  const FpShop *shop = problem->shop;
  return shop->times && !fp_shop_has(shop, FP_HAS_PARALLEL_MACHINES) && !shop->frozen &&
         !problem->pins && fp_problem_has_only_free_jobs(problem) && problem->n_jobs > 1;
}

void fp_best_search_sequences(FpSearch *search, double until) {
  const FpProblem *problem = search->problem;
  offer_first_plans(search);
  if (goes_on(search) && suits_engines_for_orders(problem))
    search_without_overtaking(search, until);
  if (goes_on(search) && problem->objective == FP_OBJECTIVE_MAKESPAN && fp_offsets_fit(problem))
    search_by_offsets(search, until);
  if (goes_on(search))
    search_operations(search, until);

  /* What these engines prove holds for every schedule. */
  search->root_bound.value = search->bound.value;
}

void fp_best_break_ties_of_sequences(FpSearch *search, double until) {
  fp_search_build_best(search);
  g_autoptr(FpCrew) crew = crew_for(search);
  for (int i = 0; i < crew->threads && !fp_search_stopping(search); i++)
    fp_crew_add(crew, fp_shop_anneal_new(search, NULL));

  /* Each goal that is still open gets half of the time that is left. */
  for (FpGoal goal = FP_GOAL_MAKESPAN; goal < FP_GOAL_FLOWTIME; goal++)
    fp_crew_run_phase(crew, goal, (fp_crew_clock(search) + until) / 2);
  fp_crew_run_phase(crew, FP_GOAL_FLOWTIME, until);
}
