#include "fp-engine.h"

gpointer fp_engine_new(FpSearch *search, gsize size, void (*step)(FpEngine *),
                       void (*clear)(FpEngine *)) {
  FpEngine *engine = g_malloc0(size);
  *engine = (FpEngine){
      .step = step,
      .clear = clear,
      .search = search,
      .problem = search->problem,
      .evaluator = fp_evaluator_new(search),
      .random = {fp_random_next(&search->random)},
      .found = {g_new(int, search->problem->n_free), FP_COST_WORST},
      .share = 1,
  };
  return engine;
}

void fp_engine_free(FpEngine *engine) {
  engine->clear(engine);
  fp_evaluator_free(engine->evaluator);
  g_free(engine->found.sequence);
  g_free(engine);
}

gboolean fp_engine_offer(FpEngine *engine, const int *sequence, FpCost cost) {
  if (!fp_cost_less(cost, fp_engine_upper(engine)))
    return FALSE;
  fp_sequence_copy(engine->found.sequence, sequence, engine->problem->n_free);
  engine->found.cost = cost;
  engine->found.dispatch = engine->evaluator->dispatch;
  return TRUE;
}

void fp_engine_prove(FpEngine *engine) {
  engine->bound = fp_engine_upper(engine);
  engine->finished = TRUE;
}
