/* Between the sequence that a plan stores, by ids, and a list of turns in its shop. */
#pragma once

#include "fp-builder.h"

typedef struct {
  FpTurn *turns; /* every open operation, each after those it waits for */
  int count;
  guint8 *pinned; /* by operation: on its own, not through its job */
} FpSequence;

/* With overtaking: the stored sequence, mended after edits, or else one built from the order. An
 * operation that is new, or whose machine can no longer do it, goes into the first gap that fits.
 *
 * Without overtaking: the stored sequence if it still fits, and otherwise NULL. */
FpSequence *fp_sequence_of(const FpPlan *plan, const FpShop *shop);
void fp_sequence_free(FpSequence *sequence);

/* A new array by operation: the frozen ones, and the others with only their machine, which is -1
 * without a @sequence. */
FpOperation *fp_sequence_operations(const FpSequence *sequence, const FpShop *shop);

/* Times a plan by its @sequence, which may be NULL, and its @order. @operations are from the
 * function above; they may be NULL without a @sequence. */
FpTotals fp_sequence_time(const FpSequence *sequence, const int *order, const FpShop *shop,
                          FpTimer *timer, FpOperation *operations);

/* New pins from those of its operations, and with @plan of its jobs too; NULL if it has none. */
FpPins *fp_sequence_pins(const FpSequence *sequence, const FpShop *shop, const FpPlan *plan);

/* The ids by which @plan stores @turn of @job. It is not pinned. */
FpStoredTurn fp_stored_turn_of(const FpPlan *plan, const FpShop *shop, int job, FpTurn turn);

/* Makes @sequence the stored one. @shop must have the same jobs, routes and machines as @plan. */
void fp_plan_store_sequence(FpPlan *plan, const FpShop *shop, const FpSequence *sequence);

/* The same for the timed @operations of a @line without overtaking. It then keeps their machines
 * and turns until its order or its jobs change. */
void fp_plan_store_line(FpPlan *plan, const FpShop *line, const FpOperation *operations);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpSequence, fp_sequence_free)
