#include "fp-steady.h"

#include "fp-crew.h"
#include "fp-judge.h"

/* So many hundredths above the best value are allowed. */
#define TOLERANCE 1
#define WALKER_BYTES_AN_OPERATION 200
/* One for each of the two starts. */
#define FEWEST_WALKERS 2

/* How long the walks take, in seconds by fp_crew_clock(): under --iterations, and with no limit. */
#define SHORTEST_COUNTED_WALK 0.05
#define OPERATIONS_A_SECOND 100.0
#define SHORTEST_UNASKED_WALK 0.5
#define LONGEST_UNASKED_WALK 10

/* Where the walks begin. */

/* The baseline's sequences, mended as after any edit. Pins hold on to the plan's own. */
static void list_sent_turns(const FpSearch *search, FpTurn *turns) {
  const FpProblem *problem = search->problem;
  if (problem->pins) {
    memcpy(turns, problem->own->turns, problem->own->count * sizeof(FpTurn));
    return;
  }

  const GArray *sent = search->plan->baseline.operations;
  g_autoptr(FpPlan) plan = fp_plan_copy(search->plan);
  g_clear_pointer(&plan->sequence, g_array_unref);
  plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
  for (guint i = 0; i < sent->len; i++) {
    const FpSentOperation *operation = &g_array_index(sent, FpSentOperation, i);
    FpStoredTurn turn = {.job_id = operation->job_id,
                         .step_id = operation->step_id,
                         .stage = operation->stage,
                         .machine = operation->machine};
    g_array_append_val(plan->sequence, turn);
  }

  g_autoptr(FpSequence) mended = fp_sequence_of(plan, problem->shop);
  memcpy(turns, mended->turns, problem->own->count * sizeof(FpTurn));
}

/* The free jobs as the baseline has them, which lists its jobs in their order. New ones go last. */
static void list_sent_sequence(const FpSearch *search, int *sequence) {
  const GArray *sent = search->plan->baseline.jobs;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(search->plan);

  /* The places of sent jobs are below zero, where the new ones stay. */
  g_autofree double *places = g_new0(double, search->problem->n_jobs);
  for (guint i = 0; i < sent->len; i++) {
    int job = job_of_id[g_array_index(sent, FpSentJob, i).id];
    if (job >= 0)
      places[job] = (double)i - sent->len;
  }
  fp_sequence_sort(sequence, search->problem->n_free, places);
}

/* NULL if there is no choice, or the line is too large to store one. */
static int *list_sent_machines(const FpSearch *search, const FpHome *homes) {
  const FpShop *line = search->problem->shop;
  if (!fp_shop_has(line, FP_HAS_PARALLEL_MACHINES) || line->n_operations > FP_MAX_SHOP_OPERATIONS)
    return NULL;

  int *machines = g_new0(int, line->n_operations);
  for (int job = 0; job < line->n_jobs; job++)
    for (int step = 0; step < line->jobs[job].n_operations; step++) {
      int operation = line->jobs[job].first_operation + step;
      int machine = homes[operation].machine;
      int stage = fp_route_alternatives(fp_plan_job(search->plan, job)->route, step)->stage;
      gboolean still_fits = machine >= 0 && line->machines[machine].stage == stage;
      machines[operation] = still_fits ? machine : -1;
    }
  return machines;
}

static void find_starts(FpSearch *search, FpCalmGoal *goal) {
  const FpProblem *problem = search->problem;
  fp_solution_init(&goal->from_baseline, problem);
  fp_solution_init(&goal->from_best, problem);

  if (fp_shop_overtakes(problem->shop)) {
    fp_search_build_best(search);
    list_sent_turns(search, goal->from_baseline.turns);
    goal->from_baseline.by_turns = TRUE;
  } else {
    list_sent_sequence(search, goal->from_baseline.sequence);
    goal->from_baseline.machines = list_sent_machines(search, goal->homes);
  }
  fp_solution_copy(&goal->from_best, &search->best, problem);
}

/* The walks. */

static double end_of_walks(const FpSearch *search) {
  double now = fp_crew_clock(search);
  if (search->options.iterations)
    return now + MAX(fp_crew_limit(search), SHORTEST_COUNTED_WALK);
  if (search->deadline != FP_NO_DEADLINE)
    return (double)(search->deadline - search->started) / G_USEC_PER_SEC;
  return now + CLAMP(search->problem->shop->n_operations / OPERATIONS_A_SECOND,
                     SHORTEST_UNASKED_WALK, LONGEST_UNASKED_WALK);
}

static const FpWalker *nearest_walker(const FpCrew *crew) {
  const FpWalker *nearest = crew->engines->pdata[0];
  for (guint i = 1; i < crew->engines->len; i++) {
    const FpWalker *walker = crew->engines->pdata[i];
    if (fp_nearness_less(&walker->record_nearness, &nearest->record_nearness))
      nearest = walker;
  }
  return nearest;
}

static FpWalker *walker_new(FpSearch *search, const FpCalmGoal *goal, int number) {
  if (fp_shop_overtakes(search->problem->shop))
    return fp_turn_walker_new(search, goal, number);
  return fp_order_walker_new(search, goal, number);
}

static void run_walkers(FpCrew *crew, const FpCalmGoal *goal) {
  FpSearch *search = crew->search;
  for (int number = 0; number < MAX(crew->threads, FEWEST_WALKERS); number++)
    fp_crew_add(crew, &walker_new(search, goal, number)->engine);

  double began = fp_crew_clock(search), until = end_of_walks(search);
  while (!fp_search_stopping(search) && fp_crew_clock(search) < until &&
         nearest_walker(crew)->record_nearness.distance > 0) {
    search->phase.done = (fp_crew_clock(search) - began) / (until - began);
    search->iteration++;
    fp_crew_run_round(crew);
  }
}

/* The choice. */

/* Takes @solution in place of the search's best, if it is allowed and nearer than @so_far. */
static void consider(FpSearch *search, const FpSolution *solution, FpNearness nearness,
                     FpNearness *so_far) {
  if (nearness.excess > 0 || !fp_nearness_less(&nearness, so_far))
    return;

  *so_far = nearness;
  search->own_cost = FP_COST_WORST;
  fp_solution_copy(&search->best, solution, search->problem);
  search->best.cost = fp_nearness_cost(&nearness);
}

/* The plan stays as it is if it is allowed and nothing is nearer. */
static void consider_own_plan(FpSearch *search, FpNearness own, const FpNearness *so_far) {
  if (own.excess > 0 || fp_nearness_less(so_far, &own))
    return;

  search->own_cost = fp_nearness_cost(&own);
  search->best.cost = FP_COST_WORST;
}

static void consider_walks(FpSearch *search, const FpCalmGoal *goal, FpNearness *so_far) {
  g_autoptr(FpCrew) crew =
      fp_crew_new(search, (gsize)WALKER_BYTES_AN_OPERATION * search->problem->shop->n_operations);
  run_walkers(crew, goal);

  const FpWalker *nearest = nearest_walker(crew);
  consider(search, &nearest->record, nearest->record_nearness, so_far);
}

/* Sets what @goal allows from the method's result, and returns how near that is. */
static FpNearness set_terms(const FpSearch *search, FpJudge *judge, FpCalmGoal *goal) {
  FpNearness best;
  if (fp_cost_less(search->own_cost, search->best.cost))
    best = fp_judge_own_plan(judge, fp_plan_order(search->plan));
  else
    best = fp_judge_solution(judge, &goal->from_best);

  goal->most_value = best.value + best.value * TOLERANCE / 100;
  goal->most_late_jobs = best.late_jobs;
  return best;
}

void fp_steady_run(FpSearch *search) {
  const FpProblem *problem = search->problem;
  if (!fp_cost_is_known(search->best.cost))
    return;

  g_autofree FpHome *homes =
      fp_baseline_homes(&search->plan->baseline, search->plan, problem->shop);
  FpCalmGoal goal = {.problem = problem, .homes = homes, .unit = problem->mean_time};
  if (problem->objective == FP_OBJECTIVE_TARDINESS)
    goal.unit *= problem->mean_weight;
  find_starts(search, &goal);

  g_autoptr(FpJudge) judge = fp_judge_new(&goal);
  FpNearness nearest = set_terms(search, judge, &goal);
  consider(search, &goal.from_baseline, fp_judge_solution(judge, &goal.from_baseline), &nearest);

  FpNearness own = fp_judge_own_plan(judge, fp_plan_order(search->plan));
  gboolean is_settled = nearest.distance == 0 || (own.distance == 0 && own.excess == 0);
  if (!is_settled)
    consider_walks(search, &goal, &nearest);
  consider_own_plan(search, own, &nearest);

  fp_solution_clear(&goal.from_baseline);
  fp_solution_clear(&goal.from_best);
}
