/* "Best": several searches that share one best plan and one bound. It works on the objective first,
 * and keeps a short time for the ties. */
#include "fp-best.h"

#include "fp-methods.h"

#include <glib/gi18n-lib.h>

/* Seconds, when the user has given no limit. */
#define LONGEST_UNASKED_RUN 60
/* Of a time limit, at most. */
#define TIES_SHARE 0.08
#define OPERATIONS_FOR_A_SECOND_OF_TIES 500.0
#define LEAST_SECONDS_FOR_TIES 0.2
#define MOST_SECONDS_FOR_TIES 1.5

static gboolean has_due_dates(const FpProblem *problem) {
  for (int job = 0; job < problem->n_jobs; job++)
    if (problem->unscaled_jobs[job].due != FP_NEVER)
      return TRUE;
  return FALSE;
}

/* Where only the flowtime is left to decide by, ties get a quarter of the time. */
static double weight_of_ties(const FpProblem *problem) {
  return fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS) || has_due_dates(problem) ? 1 : 0.25;
}

static double seconds_for_ties(const FpProblem *problem) {
  double seconds = problem->shop->n_operations / OPERATIONS_FOR_A_SECOND_OF_TIES;
  return CLAMP(seconds, LEAST_SECONDS_FOR_TIES, MOST_SECONDS_FOR_TIES) * weight_of_ties(problem);
}

/* 0 without a limit. Under --iterations, the ties come on top. */
static double end_of_search(const FpSearch *search) {
  double limit = fp_crew_limit(search);
  if (search->options.iterations)
    return limit;
  return limit - MIN(seconds_for_ties(search->problem),
                     limit * TIES_SHARE * weight_of_ties(search->problem));
}

/* After a proof they can have more than was kept for them. */
static double end_of_ties(const FpSearch *search) {
  double now = fp_crew_clock(search), wanted = seconds_for_ties(search->problem),
         limit = fp_crew_limit(search);
  if (search->options.iterations)
    return now + MIN(wanted, limit);
  return limit > 0 ? MIN(now + wanted, limit) : now + wanted;
}

static void run_parts(FpSearch *search, FpPartFunc find_best, FpPartFunc break_ties) {
  fp_crew_run_until(search, find_best, end_of_search(search));
  if (!fp_search_stopping(search))
    fp_crew_run_until(search, break_ties, end_of_ties(search));
}

static void run(FpSearch *search) {
  fp_search_default_time_limit(search, LONGEST_UNASKED_RUN *
                                           MAX(fp_search_parameter(search, "patience"), 1));
  /* Such a plan may be one that no sequence gives, and must not get worse. */
  if (search->problem->own || search->problem->shop->frozen)
    search->own_cost = fp_search_cost_of_plan(search);

  if (fp_shop_overtakes(search->problem->shop))
    run_parts(search, fp_best_search_sequences, fp_best_break_ties_of_sequences);
  else
    run_parts(search, fp_best_search_orders, fp_best_break_ties_of_orders);
}

const FpMethod fp_method_best = {
    .id = "best",
    .name = N_("Best"),
    .summary = N_("Combines the strongest searches on all cores, and stops by itself."),
    .run = run,
    .flags = FP_METHOD_PROMINENT | FP_METHOD_MOVES_OPERATIONS,
    .parameters = {{"patience", N_("Factor on how long to go on without a gain"), 1, 0.1, 100}},
};
