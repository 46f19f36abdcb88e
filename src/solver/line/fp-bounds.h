/* Lower bounds that hold for every objective and rule, and for any schedule of the line, not only
 * those that an order gives. They relax the line to single jobs and to single stages. */
#pragma once

#include "fp-search.h"

typedef struct FpBounds FpBounds;

FpBounds *fp_bounds_new(const FpSearch *search);
void fp_bounds_free(FpBounds *bounds);

/* A bound on both parts of the cost when the jobs flagged in @placed have given @totals and left
 * @machines as they are. If the search stops meanwhile, the bound is weaker but still holds. */
FpCost fp_bounds_after(FpBounds *bounds, const gboolean *placed, const FpMachineState *machines,
                       const FpTotals *totals);

/* The same with no job placed. */
FpCost fp_bounds_at_root(const FpSearch *search);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpBounds, fp_bounds_free)
