/* Undo and redo, as the list of plans that edits have gone through. */
#pragma once

#include "fp-plan.h"

typedef struct FpHistory FpHistory;

FpHistory *fp_history_new(const FpPlan *first);
void fp_history_free(FpHistory *history);

const FpPlan *fp_history_current(const FpHistory *history);

/* Keeps a reference to @plan as the current one, and forgets what had been undone. */
void fp_history_push(FpHistory *history, const FpPlan *plan);

/* @steps is -1 to undo and 1 to redo. */
gboolean fp_history_can_step(const FpHistory *history, int steps);
void fp_history_step(FpHistory *history, int steps);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpHistory, fp_history_free)
