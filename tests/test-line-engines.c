/* The engines for job orders, each on its own, so that no other can do its work. */
#include "fp-line-engines.h"
#include "fp-outlook.h"
#include "instances.h"
#include "random-plan.h"
#include "solving.h"

#define MEMORY ((gsize)16 << 20)
#define WORK_IN_A_MILLISECOND 1000000

static FpSearch *search_of(const FpPlan *plan) {
  FpSearch *search = fp_search_new(plan, &(FpSolveOptions){.seed = 1}, NULL, NULL);
  fp_search_offer(search, search->problem->sequence, fp_search_cost_of_plan(search));
  return search;
}

/* Runs @engine for an amount of counted work, frees it, and returns its best value in minutes. */
static double run_alone(FpEngine *engine, int milliseconds) {
  FpEvaluator *evaluator = engine->evaluator;
  while (!engine->finished && evaluator->work < (gint64)milliseconds * WORK_IN_A_MILLISECOND) {
    engine->step(engine);
    evaluator->work += FP_ENGINE_STEP_WORK;
  }

  const FpProblem *problem = engine->problem;
  FpTotals totals = fp_evaluator_totals(evaluator, engine->found.sequence, problem->n_free);
  gint64 value = engine->found.cost.value;
  g_assert_cmpint(value, ==, fp_problem_cost(problem, &totals).value);
  fp_engine_free(engine);
  return (double)(value * problem->scale) / FP_MINUTE;
}

typedef enum {
  LINE_BUFFERED,
  LINE_BLOCKING,
  LINE_WITH_CHANGEOVERS, /* between three families */
  N_LINE_KINDS
} LineKind;

static FpPlan *outlook_line(int jobs, int stages, LineKind kind, guint32 seed) {
  static const char *const families[] = {"red", "green", "blue"};
  FpPlan *plan = plain_plan(jobs, stages, TIMES_UNIFORM, seed);
  plan->flow = kind == LINE_BLOCKING ? FP_FLOW_BLOCKING : FP_FLOW_BUFFERED;
  if (kind != LINE_WITH_CHANGEOVERS)
    return plan;

  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  for (int job = 0; job < jobs; job++)
    fp_set_text(&fp_plan_edit_job(plan, job)->family, families[job % 3]);
  for (int stage = 0; stage < stages; stage++)
    for (int pair = 0; pair < 9; pair++)
      if (pair / 3 != pair % 3)
        fp_stage_set_changeover(fp_plan_edit_stage(plan, stage), families[pair / 3],
                                families[pair % 3], g_rand_int_range(random, 1, 50) * FP_MINUTE);
  return plan;
}

/* A new order from one pass over the plan's own, or NULL. */
static int *order_from_pass(FpSearch *search, FpOutlookPass pass) {
  const FpProblem *problem = search->problem;
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  g_autofree int *order = g_new(int, problem->n_jobs);
  FpRandom random = {7};
  g_assert_true(fp_outlook_applies(problem));

  FpOutlook *outlook = fp_outlook_new(evaluator, &random, pass.length, MEMORY);
  fp_outlook_start(outlook, problem->sequence, pass);
  while (fp_outlook_step(outlook))
    continue;
  gboolean has_found = fp_outlook_result(outlook, order);
  fp_outlook_free(outlook);
  return has_found ? g_steal_pointer(&order) : NULL;
}

static FpTime least_makespan_of_stretch(FpEvaluator *evaluator, int *order, int first, int length) {
  if (length == 0)
    return fp_evaluator_totals(evaluator, order, evaluator->problem->n_jobs).makespan;

  FpTime least = FP_NEVER;
  for (int other = first; other < first + length; other++) {
    fp_sequence_swap(order, first, other);
    FpTime makespan = least_makespan_of_stretch(evaluator, order, first + 1, length - 1);
    least = MIN(least, makespan);
    fp_sequence_swap(order, first, other);
  }
  return least;
}

/* With three jobs, no two partial orders have the same jobs at each end, so none is dropped. */
static void test_outlook_equals_enumeration_on_a_short_stretch(void) {
  for (guint32 seed = 0; seed < n_seeds(150); seed++) {
    g_autoptr(FpPlan) plan = outlook_line(9, 2 + (int)seed % 5, seed % N_LINE_KINDS, seed);
    g_autoptr(FpSearch) search = search_of(plan);
    g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
    g_autofree int *own = fp_sequence_dup(search->problem->sequence, 9);
    FpOutlookPass pass = {.first = (int)seed % 7, .length = 3, .width = 10, .variation = 0.5F};
    pass.upper = least_makespan_of_stretch(evaluator, own, pass.first, pass.length);

    g_autofree int *order = order_from_pass(search, pass);
    g_assert_nonnull(order);
    g_assert_cmpint(fp_evaluator_totals(evaluator, order, 9).makespan, ==, pass.upper);
    g_assert_cmpmem(order, pass.first * sizeof(int), own, pass.first * sizeof(int));

    pass.upper--;
    g_assert_null(order_from_pass(search, pass));
  }
}

static void test_outlook_is_the_same_on_every_processor(void) {
  static const char *const levels[] = {"avx2", "portable"};
  for (LineKind kind = 0; kind < N_LINE_KINDS; kind++) {
    g_autoptr(FpPlan) plan = outlook_line(45, 11, kind, 3);
    g_autoptr(FpSearch) search = search_of(plan);
    FpOutlookPass pass = {
        .length = 45, .width = 20, .upper = search->problem->ceiling, .variation = 0.5F};
    g_autofree int *expected = order_from_pass(search, pass);
    g_assert_nonnull(expected);

    for (gsize i = 0; i < G_N_ELEMENTS(levels); i++) {
      g_setenv("FLOWPLAN_CPU", levels[i], TRUE);
      g_autofree int *order = order_from_pass(search, pass);
      g_assert_cmpmem(order, 45 * sizeof(int), expected, 45 * sizeof(int));
    }
    g_unsetenv("FLOWPLAN_CPU");
  }
}

static void test_outlook_beam(void) {
  g_autoptr(FpPlan) plan = taillard_plan(51);
  g_autoptr(FpSearch) buffered = search_of(plan);
  g_assert_cmpfloat(run_alone(fp_outlook_beam_new(buffered, MEMORY), 20), <,
                    1.015 * taillard_facts(51).makespan);

  plan->flow = FP_FLOW_BLOCKING;
  g_autoptr(FpSearch) blocking = search_of(plan);
  g_assert_cmpfloat(run_alone(fp_outlook_beam_new(blocking, MEMORY), 20), <,
                    1.015 * taillard_facts(51).blocking);
}

static void test_gap_beam(void) {
  g_autoptr(FpPlan) plan = taillard_plan(72);
  g_autoptr(FpSearch) search = search_of(plan);
  g_assert_cmpfloat(run_alone(fp_beam_new(search, FP_GUIDE_GAP, MEMORY), 20), ==,
                    taillard_facts(72).makespan);
}

static void test_forward_beams(void) {
  g_autoptr(FpPlan) plan = taillard_plan(51);
  plan->objective = FP_OBJECTIVE_FLOWTIME;
  g_autoptr(FpSearch) search = search_of(plan);
  for (int variant = 0; variant < FP_FORWARD_BEAM_VARIANTS; variant++)
    g_assert_cmpfloat(run_alone(fp_forward_beam_new(search, variant, MEMORY), 20), <,
                      1.02 * taillard_facts(51).flowtime);
}

static void test_tour(void) {
  g_autoptr(FpPlan) plan = taillard_plan(51);
  plan->flow = FP_FLOW_NO_WAIT;
  g_autoptr(FpSearch) search = search_of(plan);
  g_assert_cmpfloat(run_alone(fp_tour_new(search), 20), <, 1.005 * taillard_facts(51).no_wait);
}

static void test_greedy(void) {
  g_autoptr(FpPlan) plan = taillard_plan(21);
  g_autoptr(FpSearch) search = search_of(plan);
  g_assert_cmpfloat(run_alone(fp_greedy_new(search), 20), <, 1.005 * taillard_facts(21).makespan);
}

static void test_weighted_beam(void) {
  g_autoptr(FpPlan) plan = taillard_plan(51);
  g_autoptr(FpSearch) search = search_of(plan);
  g_assert_cmpfloat(run_alone(fp_beam_new(search, FP_GUIDE_WEIGHTED, MEMORY), 20), <,
                    1.025 * taillard_facts(51).makespan);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/line-engines/outlook-equals-enumeration-on-a-short-stretch",
                  test_outlook_equals_enumeration_on_a_short_stretch);
  g_test_add_func("/line-engines/outlook-is-the-same-on-every-processor",
                  test_outlook_is_the_same_on_every_processor);
  g_test_add_func("/line-engines/outlook-beam", test_outlook_beam);
  g_test_add_func("/line-engines/gap-beam", test_gap_beam);
  g_test_add_func("/line-engines/forward-beams", test_forward_beams);
  g_test_add_func("/line-engines/tour", test_tour);
  g_test_add_func("/line-engines/greedy", test_greedy);
  g_test_add_func("/line-engines/weighted-beam", test_weighted_beam);
  return g_test_run();
}
