/* The errors in what a planner enters. Messages are whole, translated sentences. */
#pragma once

#include <glib.h>

#define FP_PLAN_ERROR (fp_plan_error_quark())
GQuark fp_plan_error_quark(void);

typedef enum {
  FP_PLAN_ERROR_INVALID,  /* a value that cannot be used */
  FP_PLAN_ERROR_CONFLICT, /* two settings that have no meaning together */
  FP_PLAN_ERROR_LIMIT,
  FP_PLAN_ERROR_DAMAGED,
  FP_PLAN_ERROR_NEWER,
} FpPlanError;

/* Sets @error and is FALSE, so that a check can end with "return fp_plan_fail(...)". */
#define fp_plan_fail(error, code, ...) (g_set_error(error, FP_PLAN_ERROR, code, __VA_ARGS__), FALSE)
