#include "fp-error.h"

G_DEFINE_QUARK(FpPlanError, fp_plan_error)
