/* Best on a line without overtaking: engines for job orders, which share an order and a bound. */
#include "fp-best.h"

#include "fp-first-orders.h"
#include "fp-line-engines.h"
#include "fp-outlook.h"

#define BEAM_MEMORY ((gsize)200 << 20)
#define MAX_OUTLOOK_STAGES 20
#define MAX_OUTLOOK_JOBS 500
#define MAX_BRANCH_JOBS 1000
#define MAX_ENUMERATED_JOBS 25
#define MAX_PERMUTED_JOBS 8
#define MAX_TOURS 4

static FpCrew *crew_for(FpSearch *search) {
  const FpProblem *problem = search->problem;
  gsize heads_and_tails = 2 * sizeof(FpTime) * problem->n_jobs * problem->n_stages;
  return fp_crew_new(search, heads_and_tails);
}

/* Whether an order leaves machines or turns to a rule, so that only whole orders can be timed. */
static gboolean queues_by_rule(const FpProblem *problem) {
  return fp_shop_has(problem->shop, FP_HAS_PARALLEL_MACHINES) ||
         problem->dispatch != FP_DISPATCH_ORDER;
}

static gboolean suits_two_ended_trees(const FpProblem *problem) {
  return fp_problem_has_only_times_and_buffers(problem) &&
         problem->objective == FP_OBJECTIVE_MAKESPAN;
}

static gboolean suits_forward_beams(const FpProblem *problem) {
  return problem->has_only_times && problem->objective == FP_OBJECTIVE_FLOWTIME &&
         problem->shop->flow != FP_FLOW_NO_WAIT;
}

/* The makespan of a no-wait line is the length of a tour through its jobs. */
static gboolean is_tour(const FpProblem *problem) {
  return problem->is_reversible && problem->objective == FP_OBJECTIVE_MAKESPAN &&
         problem->shop->flow == FP_FLOW_NO_WAIT && fp_problem_has_only_free_jobs(problem) &&
         problem->n_jobs >= FP_TOUR_MIN_JOBS && problem->n_jobs <= FP_TOUR_MAX_JOBS;
}

/* The outlook's weights were fitted to smaller lines, and beyond these sizes the simpler guide
 * finds better orders. */
static gboolean suits_weighted_beam(const FpProblem *problem) {
  return suits_two_ended_trees(problem) &&
         (problem->n_stages > MAX_OUTLOOK_STAGES || problem->n_jobs > MAX_OUTLOOK_JOBS);
}

static void add_beams(FpCrew *crew) {
  FpSearch *search = crew->search;
  const FpProblem *problem = search->problem;
  if (suits_weighted_beam(problem))
    fp_crew_add(crew, fp_beam_new(search, FP_GUIDE_WEIGHTED, BEAM_MEMORY / 2));
  else if (fp_outlook_applies(problem) && fp_outlook_fits(problem, problem->n_jobs))
    fp_crew_add(crew, fp_outlook_beam_new(search, BEAM_MEMORY / 2));
  if (suits_two_ended_trees(problem) && !fp_search_stopping(search))
    fp_crew_add(crew, fp_beam_new(search, FP_GUIDE_GAP, BEAM_MEMORY / 2));
  if (suits_forward_beams(problem))
    for (int variant = 0; variant < FP_FORWARD_BEAM_VARIANTS; variant++)
      fp_crew_add(crew,
                  fp_forward_beam_new(search, variant, BEAM_MEMORY / FP_FORWARD_BEAM_VARIANTS));
}

static void add_exact_search(FpCrew *crew) {
  FpSearch *search = crew->search;
  const FpProblem *problem = search->problem;
  if (suits_two_ended_trees(problem) && problem->n_jobs <= MAX_BRANCH_JOBS)
    fp_crew_add(crew, fp_branch_new(search));
  else if (!queues_by_rule(problem) && problem->n_free <= MAX_ENUMERATED_JOBS)
    fp_crew_add(crew, fp_enumerate_new(search));
}

static void add_engines(FpCrew *crew) {
  FpSearch *search = crew->search;
  add_beams(crew);
  if (is_tour(search->problem))
    for (int i = 0; i < MIN(crew->threads, MAX_TOURS); i++)
      fp_crew_add(crew, fp_tour_new(search));
  add_exact_search(crew);

  for (int i = 0; i < crew->threads && !fp_search_stopping(search); i++)
    fp_crew_add(crew,
                queues_by_rule(search->problem) ? fp_anneal_new(search) : fp_greedy_new(search));
}

static gboolean goes_on(const FpCrew *crew) {
  return crew->engines->len > 0 && !fp_search_solved(crew->search) &&
         !fp_search_stopping(crew->search);
}

/* Without a limit, a run ends once it has gone without a gain for as long as it took to find the
 * last one, and for a while at least. */
static double end_after_gain(const FpSearch *search) {
  double now = fp_crew_clock(search);
  return now + MAX(now, fp_crew_patience(search));
}

/* These engines work on the makespan as well, which gets a short time once the value is proved. */
static void run_engines(FpCrew *crew, double until) {
  FpSearch *search = crew->search;
  double end = until > 0 ? until : end_after_gain(search), end_after_proof = G_MAXDOUBLE;
  while (goes_on(crew) && fp_crew_clock(search) < MIN(end, end_after_proof)) {
    FpCost before = search->best.cost;
    search->iteration++;
    fp_crew_run_round(crew);

    if (until == 0 && fp_cost_less(search->best.cost, before))
      end = end_after_gain(search);
    if (fp_crew_has_reached(crew, FP_GOAL_VALUE))
      end_after_proof = MIN(end_after_proof, fp_crew_clock(search) + fp_crew_patience(search));
  }
}

void fp_best_search_orders(FpSearch *search, double until) {
  g_autoptr(FpCrew) crew = crew_for(search);
  fp_offer_first_orders(search);
  if (fp_search_solved(search) || fp_search_stopping(search))
    return;

  fp_crew_add(crew, fp_construct_new(search));
  fp_crew_run_round(crew);
  if (!fp_search_stopping(search))
    add_engines(crew);

  /* Until NEH is done, no round counts: the result must not be worse than NEH's. */
  while (fp_crew_has_urgent_work(crew) && goes_on(crew))
    fp_crew_run_round(crew);
  run_engines(crew, until);
}

void fp_best_break_ties_of_orders(FpSearch *search, double until) {
  g_autoptr(FpCrew) crew = crew_for(search);
  if (search->problem->n_free <= MAX_PERMUTED_JOBS)
    fp_crew_add(crew, fp_tie_permutations_new(search));

  int n_walks = MAX(crew->threads - (int)crew->engines->len, 1);
  for (int i = 0; i < n_walks && !fp_search_stopping(search); i++)
    fp_crew_add(crew, fp_tie_walk_new(search));
  fp_crew_run_phase(crew, FP_GOAL_FLOWTIME, until);
}
