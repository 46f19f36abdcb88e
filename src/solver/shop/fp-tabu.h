/* Tabu search on a graph: each step makes the best move of an operation on a critical path that
 * does not undo a recent one, even if that makes the schedule longer. */
#pragma once

#include "fp-graph.h"
#include "fp-random.h"

typedef struct FpTabu FpTabu;

/* @graph and @random must outlive it. */
FpTabu *fp_tabu_new(FpGraph *graph, FpRandom *random);
void fp_tabu_free(FpTabu *tabu);

/* For when the graph has been given another schedule. */
void fp_tabu_forget(FpTabu *tabu);

/* A forbidden move is allowed if it promises less than @record. Returns the work done, in rough
 * nanoseconds. */
gint64 fp_tabu_step(FpTabu *tabu, FpTime record);
