/* Bookings may come before the list that has their job or their step. The plan keeps such rows, as
 * a table of progress, until the next update. */
#pragma once

#include "fp-progress-steps.h"

/* Adds the @rows, which are FpProgressRow, to those that wait. */
void fp_waiting_rows_keep(FpPlan *plan, const GArray *rows);
