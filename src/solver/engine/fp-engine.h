/* The searches that "Best" takes turns with. An engine works in short steps and keeps all its
 * state between them. While engines run, the search is read-only; each leaves what it found and
 * proved in its own struct, to be collected when the round is over. */
#pragma once

#include "fp-evaluator.h"

typedef struct FpEngine FpEngine;

/* The first member of each engine's own struct. */
struct FpEngine {
  void (*step)(FpEngine *engine);
  void (*clear)(FpEngine *engine);   /* frees what the engine's own struct holds */
  void (*prepare)(FpEngine *engine); /* or NULL: before its round, while no engine runs */
  const FpSearch *search;
  const FpProblem *problem;
  FpEvaluator *evaluator; /* its work counter is the engine's */
  FpRandom random;

  FpSolution found;
  FpCost bound;
  gboolean finished;
  gboolean must_finish;      /* it is in every round until it has, whatever its share */
  gboolean has_settled_ties; /* it has shown that nothing ranks better */
  double share;              /* its claim on the processor, against the other engines' */
  double spent;              /* rounds it has had, each divided by its share at the time */
};

/* The work that its caller counts for a step, so that even one that does nothing is seen. */
#define FP_ENGINE_STEP_WORK 10

/* A zeroed engine of @size bytes, seeded from the search. */
gpointer fp_engine_new(FpSearch *search, gsize size, void (*step)(FpEngine *),
                       void (*clear)(FpEngine *));
void fp_engine_free(FpEngine *engine);

/* The least cost that the search or this engine has found. */
static inline FpCost fp_engine_upper(const FpEngine *engine) {
  return fp_cost_less(engine->found.cost, engine->search->best.cost) ? engine->found.cost
                                                                     : engine->search->best.cost;
}

static inline FpRank fp_engine_best_rank(const FpEngine *engine) {
  FpRank own = fp_solution_rank(&engine->found), shared = fp_solution_rank(&engine->search->best);
  return fp_rank_less(own, shared) ? own : shared;
}

/* Keeps @sequence if it beats fp_engine_upper(), and says whether it did. */
gboolean fp_engine_offer(FpEngine *engine, const int *sequence, FpCost cost);

/* The same against fp_engine_best_rank(). */
gboolean fp_engine_offer_ranked(FpEngine *engine, const int *sequence, FpRank rank);
gboolean fp_engine_offer_turns(FpEngine *engine, const FpTurn *turns, FpRank rank);

/* Multiplies its share by @factor, down to @least. */
static inline void fp_engine_lower_share(FpEngine *engine, double factor, double least) {
  engine->share = MAX(engine->share * factor, least);
}

/* The search is exhausted: nothing beats fp_engine_upper(). */
void fp_engine_prove(FpEngine *engine);
