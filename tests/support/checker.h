/* Checks a schedule against the plan's own data. It shares no code with the timing: it has its own
 * calendar, made of single minutes with GDateTime, and looks only at the operations' results. */
#pragma once

#include "fp-schedule.h"

/* Asserts every rule of the model. */
void check_schedule(const FpSchedule *schedule);
