/* NEH (Nawaz, Enscore and Ham 1983): take the jobs with the most work first, and insert each where
 * the partial order is shortest, in O(n²m) with Taillard's (1990) acceleration.
 *
 * The paper leaves ties open: the sort is stable, and the first of equal positions wins. It knows
 * only the makespan; for flowtime the least work goes first, and for tardiness the earliest due. */
#include "fp-methods.h"

#include <glib/gi18n-lib.h>

FpCost fp_neh_build(FpEvaluator *evaluator, int *sequence) {
  int n = evaluator->problem->n_free;
  for (int count = 1; count < n; count++)
    fp_evaluator_insert(evaluator, sequence, count, sequence[count], NULL);
  return fp_evaluator_cost(evaluator, sequence, n);
}

static void run(FpSearch *search) {
  g_autoptr(FpEvaluator) evaluator = fp_evaluator_new(search);
  g_autofree int *sequence = fp_neh_priorities(search->problem);
  fp_search_offer(search, sequence, fp_neh_build(evaluator, sequence));
}

const FpMethod fp_method_neh = {
    .id = "neh",
    .name = "NEH",
    .summary = N_("Inserts the jobs one by one where they fit best. Instant and good."),
    .run = run,
    .flags = FP_METHOD_PROMINENT,
};
