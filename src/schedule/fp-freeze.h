/* Replanning: work that has started keeps its times and machines. */
#pragma once

#include "fp-line.h"

/* Freezes every operation that starts before @moment, and under no-wait flow the rest of its job
 * too. Started jobs move to the front of the order; nothing else may start before @moment. */
gboolean fp_plan_freeze(FpPlan *plan, FpMoment moment, GError **error);

/* For fp_line_new(): sets @line to the state that the frozen work leaves, or fails if a later
 * edit of @plan contradicts that work. */
gboolean fp_freeze_apply(const FpPlan *plan, FpTimeline *timeline, FpLine *line, GError **error);
