#include "fp-steady.h"

#include "fp-crew.h"
#include "fp-judge.h"

/* So many hundredths above the best value are allowed. */
#define TOLERANCE 1
#define WALKER_BYTES_AN_OPERATION 200
#define FEWEST_ITERATIONS 50

/* Where the walks begin. */

/* The baseline's sequences, mended as after any edit. Pins hold on to the plan's own. */
static void list_sent_turns(const FpSearch *search, FpTurn *turns) {
  const FpProblem *problem = search->problem;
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

  g_autoptr(FpSequence) mended = problem->pins ? NULL : fp_sequence_of(plan, problem->shop);
  memcpy(turns, (mended ? mended : problem->own)->turns, problem->own->count * sizeof(FpTurn));
}

/* The free jobs as the baseline has them, which lists its jobs in their order. New ones go last. */
static void list_sent_sequence(const FpSearch *search, int *sequence) {
  const GArray *sent = search->plan->baseline.jobs;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(search->plan);
  g_autofree double *places = g_new0(double, search->problem->n_jobs + 1);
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
  if (!line->has_parallel || line->n_operations > FP_MAX_SHOP_OPERATIONS)
    return NULL;

  int *machines = g_new0(int, line->n_operations + 1);
  for (int job = 0; job < line->n_jobs; job++)
    for (int step = 0; step < line->jobs[job].n_operations; step++) {
      int operation = line->jobs[job].first_operation + step, machine = homes[operation].machine;
      int stage = fp_route_alternatives(fp_plan_job(search->plan, job)->route, step)->stage;
      machines[operation] = machine >= 0 && line->machines[machine].stage == stage ? machine : -1;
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
    return now + MAX(fp_crew_limit(search), FEWEST_ITERATIONS / 1000.0);
  if (search->deadline != G_MAXINT64)
    return (double)(search->deadline - search->started) / G_USEC_PER_SEC;
  return now + CLAMP(search->problem->shop->n_operations / 100.0, 0.5, 10);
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

static void run_walkers(FpCrew *crew, const FpCalmGoal *goal) {
  FpSearch *search = crew->search;
  gboolean overtakes = fp_shop_overtakes(search->problem->shop);
  for (int i = 0; i < MAX(crew->threads, 2); i++)
    fp_crew_add(crew,
                &(overtakes ? fp_turn_walker_new : fp_order_walker_new)(search, goal, i)->engine);

  double began = fp_crew_clock(search), until = end_of_walks(search);
  while (!fp_search_stopping(search) && fp_crew_clock(search) < until &&
         nearest_walker(crew)->record_nearness.distance > 0) {
    search->phase.done = (fp_crew_clock(search) - began) / (until - began);
    search->iteration++;
    fp_crew_run_round(crew);
  }
}

/* Takes @solution in place of the search's best, if it is allowed and nearer than @so_far. */
static void consider(FpSearch *search, const FpSolution *solution, FpNearness nearness,
                     FpNearness *so_far) {
  if (nearness.excess > 0 || !fp_nearness_less(&nearness, so_far))
    return;
  *so_far = nearness;
  search->own_cost = FP_COST_WORST;
  fp_solution_copy(&search->best, solution, search->problem);
  search->best.cost = (FpCost){nearness.value, nearness.makespan};
}

static void consider_own_plan(FpSearch *search, FpNearness own, FpNearness *so_far) {
  if (own.excess > 0 || fp_nearness_less(so_far, &own))
    return;
  search->own_cost = (FpCost){own.value, own.makespan};
  search->best.cost = FP_COST_WORST;
}

void fp_steady_run(FpSearch *search) {
  const FpProblem *problem = search->problem;
  if (search->best.cost.value == FP_COST_WORST.value)
    return;

  g_autofree FpHome *homes =
      fp_baseline_homes(&search->plan->baseline, search->plan, problem->shop);
  FpCalmGoal goal = {.problem = problem, .homes = homes, .unit = problem->mean_time};
  if (problem->objective == FP_OBJECTIVE_TARDINESS)
    goal.unit *= problem->mean_weight;
  find_starts(search, &goal);

  g_autoptr(FpJudge) judge = fp_judge_new(&goal);
  gboolean own_is_best = fp_cost_less(search->own_cost, search->best.cost);
  FpNearness best = own_is_best ? fp_judge_own_plan(judge, fp_plan_order(search->plan))
                                : fp_judge_solution(judge, &goal.from_best);
  goal.most_value = best.value + best.value * TOLERANCE / 100;
  goal.most_late_jobs = best.late_jobs;
  consider(search, &goal.from_baseline, fp_judge_solution(judge, &goal.from_baseline), &best);

  FpNearness own = fp_judge_own_plan(judge, fp_plan_order(search->plan));
  gboolean is_settled = best.distance == 0 || (own.distance == 0 && own.excess == 0);
  if (!is_settled) {
    g_autoptr(FpCrew) crew =
        fp_crew_new(search, (gsize)WALKER_BYTES_AN_OPERATION * problem->shop->n_operations);
    run_walkers(crew, &goal);
    consider(search, &nearest_walker(crew)->record, nearest_walker(crew)->record_nearness, &best);
  }
  consider_own_plan(search, own, &best);
  fp_solution_clear(&goal.from_baseline);
  fp_solution_clear(&goal.from_best);
}
