/* Builds the machines' sequences one operation at a time. An operation goes where it ends first,
 * also into a gap between work that is already there, but it delays none of that work. So in a
 * list built from a job order, a job overtakes another only where that costs the other nothing. */
#pragma once

#include "fp-pins.h"

typedef struct FpBuilder FpBuilder;

/* @shop needs its general view. @pins may be NULL; both must outlive the builder. */
FpBuilder *fp_builder_new(const FpShop *shop, const FpPins *pins);
void fp_builder_free(FpBuilder *builder);

/* Builds anew from the @count jobs of @order. A job's place passes to those it comes after, if
 * they are in the order at all. The totals are those of the reference timing. */
FpTotals fp_builder_run(FpBuilder *builder, const int *order, int count);

/* The same by steps, for a builder without pins. Each call first places what its work must wait
 * for, and passes over what has been placed. */
void fp_builder_reset(FpBuilder *builder);
/* Puts each operation at the end of its machine's sequence, which must be able to do it. Nothing
 * goes ahead of one that is flagged in @pinned (by operation) later on. */
void fp_builder_append(FpBuilder *builder, const FpTurn *turns, int count, const guint8 *pinned);
void fp_builder_insert_job(FpBuilder *builder, int job);

/* When a placed operation starts. The reference timing may find that it can start sooner. */
FpTime fp_builder_start(const FpBuilder *builder, int operation);

/* What has been placed, by start; good until the next call. */
const FpTurn *fp_builder_turns(FpBuilder *builder, int *count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpBuilder, fp_builder_free)
