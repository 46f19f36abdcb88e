/* In which sequence imported stages should stand. */
#pragma once

#include "fp-plan.h"

/* Puts the stages so that no route goes back, and otherwise keeps them as they are. FALSE, and no
 * change, if routes cross or return. A route may stay at a stage. */
gboolean fp_line_up_stages(FpPlan *plan);

/* For routes that cross: numbered stages by their numbers, others by how early jobs visit them. */
void fp_sort_stages_by_flow(FpPlan *plan);
