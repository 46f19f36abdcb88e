/* NEH, one insertion a step: on a long list with many rules it takes a while, and the other
 * engines should not have to wait for it. */
#include "fp-line-engines.h"

typedef struct {
  FpEngine engine;
  int *sequence;
  int count;
} Construct;

static void step(FpEngine *engine) {
  Construct *self = (Construct *)engine;
  int n = engine->problem->n_free;
  fp_evaluator_insert(engine->evaluator, self->sequence, self->count, self->sequence[self->count],
                      NULL);
  self->count++;

  engine->finished = self->count == n || fp_search_stopping(engine->search);
  if (engine->finished)
    fp_engine_offer(engine, self->sequence,
                    fp_evaluator_cost(engine->evaluator, self->sequence, n));
}

static void clear(FpEngine *engine) {
  g_free(((Construct *)engine)->sequence);
}

FpEngine *fp_construct_new(FpSearch *search) {
  Construct *self = fp_engine_new(search, sizeof(Construct), step, clear);
  self->sequence = fp_neh_priorities(search->problem);
  self->count = 1;
  self->engine.must_finish = TRUE;
  return &self->engine;
}
