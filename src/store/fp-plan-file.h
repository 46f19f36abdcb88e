/* The .flowplan format, described in docs/plan-format.md. */
#pragma once

#include "fp-plan.h"

#define FP_PLAN_FORMAT_VERSION 1

/* Equal plans give equal bytes. */
GBytes *fp_plan_serialize(const FpPlan *plan);

/* Refuses a damaged plan, and one from a newer version, as a whole. */
FpPlan *fp_plan_deserialize(GBytes *bytes, GError **error);

/* Whether @bytes are meant as a plan, sound or not, rather than as a table. */
gboolean fp_plan_sniff(GBytes *bytes);
