/* Few lines in place of many: one for each kind of note, with a count, and the weightiest first. */
#pragma once

#include "fp-messages.h"

/* So many lines are shown unless the planner asks for all. */
#define FP_DIGEST_LINES 12
/* In place of a number of lines: each note on its own. */
#define FP_EVERY_NOTE 0

/* A new array of at most @most_lines sentences. If that is too few, the last says how many notes
 * are not shown, followed by @how_to_see_all. */
GPtrArray *fp_digest_notes(const FpMessages *messages, int most_lines, const char *how_to_see_all);

/* The same for the bad cells. They are put together only if there are too many to list. */
GPtrArray *fp_digest_bad_cells(const FpMessages *messages, int most_lines,
                               const char *how_to_see_all);
