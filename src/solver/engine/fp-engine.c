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
      .found = {.sequence = g_new(int, search->problem->n_free),
                .cost = FP_COST_WORST,
                .ties = FP_TIES_UNKNOWN},
      .share = 1,
  };
  return engine;
}

void fp_engine_free(FpEngine *engine) {
  engine->clear(engine);
  fp_evaluator_free(engine->evaluator);
  g_free(engine->found.sequence);
  g_free(engine->found.turns);
  g_free(engine);
}

gboolean fp_engine_offer_ranked(FpEngine *engine, const int *sequence, FpRank rank) {
  if (!fp_rank_less(rank, fp_engine_best_rank(engine)))
    return FALSE;

  fp_sequence_copy(engine->found.sequence, sequence, engine->problem->n_free);
  engine->found.by_turns = FALSE;
  engine->found.cost = rank.cost;
  engine->found.ties = rank.ties;
  engine->found.dispatch = engine->evaluator->dispatch;
  return TRUE;
}

gboolean fp_engine_offer(FpEngine *engine, const int *sequence, FpCost cost) {
  return fp_engine_offer_ranked(engine, sequence, (FpRank){cost, FP_TIES_UNKNOWN});
}

gboolean fp_engine_offer_turns(FpEngine *engine, const FpTurn *turns, FpRank rank) {
  if (!fp_rank_less(rank, fp_engine_best_rank(engine)))
    return FALSE;

  int count = engine->problem->own->count;
  if (!engine->found.turns)
    engine->found.turns = g_new(FpTurn, count);
  memcpy(engine->found.turns, turns, count * sizeof(FpTurn));
  engine->found.by_turns = TRUE;
  engine->found.cost = rank.cost;
  engine->found.ties = rank.ties;
  engine->found.dispatch = FP_DISPATCH_FREE;
  return TRUE;
}

void fp_engine_prove(FpEngine *engine) {
  engine->bound = fp_engine_upper(engine);
  engine->finished = TRUE;
}
