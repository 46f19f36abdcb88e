/* The best that any choice of machines and any sequences on them can do for a small plan. It reads
 * the plan's fields and calls nothing of the product, so it has none of its blind spots. */
#pragma once

#include "fp-plan.h"

#define ORACLE_MAX_JOBS 8
#define ORACLE_MAX_MACHINES 16

/* Each is the least on its own, in milliseconds; tardiness is weighted by the priorities. */
typedef struct {
  double values[3]; /* by FpObjective */
} Optimum;

/* For a buffered plan without a calendar. Frozen work stays; pins are not looked at. */
Optimum oracle_optimum(const FpPlan *plan);
