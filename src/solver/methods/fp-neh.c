/* NEH (Nawaz, Enscore and Ham 1983): take the jobs with the most work first, and insert each where
 * the partial order is shortest, in O(n²m) with Taillard's (1990) acceleration.
 *
 * The paper leaves ties open: the sort is stable, and the first of equal positions wins. It knows
 * only the makespan; for flowtime the least work goes first, and for tardiness the earliest due. */
#include "fp-methods.h"

#include <glib/gi18n-lib.h>

int *fp_neh_priorities(const FpProblem *problem) {
  int *sequence = fp_sequence_dup(problem->entered, problem->n_free);
  g_autofree double *keys = g_new(double, problem->n_jobs);
  for (int job = 0; job < problem->n_jobs; job++)
    keys[job] = (double)(problem->objective == FP_OBJECTIVE_FLOWTIME ? problem->work[job]
                                                                     : -problem->work[job]);
  fp_sequence_sort(sequence, problem->n_free, keys);
  /* Without the tardiness objective no job has a due date, and this changes nothing. */
  for (int job = 0; job < problem->n_jobs; job++)
    keys[job] = (double)problem->line->jobs[job].due;
  fp_sequence_sort(sequence, problem->n_free, keys);
  return sequence;
}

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
