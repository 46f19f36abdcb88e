/* Small seeded plans that mix the model's rules. */
#pragma once

#include "fp-plan.h"

typedef enum {
  RULE_SKIPS = 1 << 0, /* and times of zero */
  RULE_RELEASES = 1 << 1,
  RULE_CHANGEOVERS = 1 << 2,
  RULE_FLOWS = 1 << 3,
  RULE_OBJECTIVES = 1 << 4,
  RULE_PINS = 1 << 5,
  RULE_CALENDAR = 1 << 6,
  RULE_DOWNTIME = 1 << 7,
  RULE_PARALLEL = 1 << 8,
  RULE_FREEZE = 1 << 9,
  RULES_IN_SERIES = RULE_DOWNTIME - 1,
  RULES_ALL = (1 << 10) - 1,
} Rules;

/* Each of the @allowed rules is in force in about half of the plans. */
FpPlan *random_plan(guint32 seed, int max_jobs, Rules allowed);
