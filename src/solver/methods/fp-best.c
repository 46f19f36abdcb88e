/* "Best": several searches that share one best plan and one bound. It works on the objective first,
 * and keeps a short time for the ties. */
#include "fp-best.h"

#include "fp-methods.h"

#include <glib/gi18n-lib.h>

#define LONGEST_UNASKED_RUN 60

double fp_best_patience(const FpSearch *search) {
  return CLAMP(search->problem->shop->n_operations / 400.0, 1, 5) *
         fp_search_parameter(search, "patience");
}

static gboolean has_due_dates(const FpProblem *problem) {
  for (int job = 0; job < problem->n_jobs; job++)
    if (problem->unscaled_jobs[job].due != FP_NEVER)
      return TRUE;
  return FALSE;
}

/* Where only the flowtime is left to decide by, it gets little. */
static double time_for_ties(const FpSearch *search, double limit) {
  const FpProblem *problem = search->problem;
  gboolean matter = problem->shop->has_changeovers || has_due_dates(problem);
  double wanted = CLAMP(problem->shop->n_operations / 500.0, 0.2, 1.5) * (matter ? 1 : 0.25);
  return limit > 0 ? MIN(wanted, limit * (matter ? 0.08 : 0.02)) : wanted;
}

void fp_best_run_until(FpSearch *search, void (*part)(FpSearch *, double), double until) {
  gint64 deadline = search->deadline;
  if (until > 0 && !search->options.iterations)
    search->deadline = MIN(deadline, search->started + (gint64)(MIN(until, 1e9) * G_USEC_PER_SEC));
  part(search, until);
  search->deadline = deadline;
}

/* Time that a proof has saved is not kept from the ties. Under --iterations they come on top. */
static double end_of_ties(const FpSearch *search) {
  double limit = fp_crew_limit(search);
  return fp_crew_clock(search) +
         MIN(time_for_ties(search, 0), search->options.iterations ? limit : G_MAXDOUBLE);
}

static void run(FpSearch *search) {
  fp_search_default_time_limit(search, LONGEST_UNASKED_RUN *
                                           MAX(fp_search_parameter(search, "patience"), 1));
  /* Such a plan may be one that no sequence gives, and must not get worse. */
  if (search->problem->own || search->problem->shop->frozen)
    search->own_cost = fp_search_cost_of_plan(search);

  gboolean overtakes = fp_shop_overtakes(search->problem->shop);
  double limit = fp_crew_limit(search);
  double kept_for_ties =
      limit > 0 && !search->options.iterations ? time_for_ties(search, limit) : 0;
  fp_best_run_until(search, overtakes ? fp_best_search_sequences : fp_best_search_orders,
                    limit - kept_for_ties);
  if (fp_search_stopping(search))
    return;

  double until = end_of_ties(search);
  if (kept_for_ties > 0)
    until = MIN(until, limit);
  fp_best_run_until(
      search, overtakes ? fp_best_break_ties_of_sequences : fp_best_break_ties_of_orders, until);
}

const FpMethod fp_method_best = {
    .id = "best",
    .name = N_("Best"),
    .summary = N_("Combines the strongest searches on all cores, and stops by itself."),
    .run = run,
    .flags = FP_METHOD_PROMINENT | FP_METHOD_MOVES_OPERATIONS,
    .parameters = {{"patience", N_("Factor on how long to go on without a gain"), 1, 0.1, 100}},
};
