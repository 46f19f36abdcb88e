/* Random changes to a timetable. */
#pragma once

#include "fp-random.h"
#include "fp-timetable.h"

/* Makes the moves of one change. FALSE if it came to nothing; it must be undone all the same. */
gboolean fp_make_random_moves(FpTimetable *table, FpRandom *random);
