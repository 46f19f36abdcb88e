/* Guesses that the planner is asked about. The import goes on with the likeliest answer. */
#pragma once

#include "fp-import.h"

GArray *fp_doubts_new(void);

/* The answer that is added first is the one taken. The doubt is good until the next is added. */
FpDoubt *fp_doubt(FpImport *import, const char *format, ...) G_GNUC_PRINTF(2, 3);
void fp_doubt_offer(FpDoubt *doubt, const char *label, const char *flag, const char *value);
/* An answer that gives @column the role or the reading with that @id. */
void fp_doubt_offer_column(FpDoubt *doubt, const char *label, const FpGrid *grid,
                           const FpColumn *column, const char *id);

/* Whether the first reading of a switch holds, by the options or else by the @guess. */
gboolean fp_switch_is_on(const FpImport *import, FpSwitch which, gboolean guess);
/* Gives @doubt the two answers of a switch, and returns the same. */
gboolean fp_doubt_offer_switch(const FpImport *import, FpDoubt *doubt, FpSwitch which,
                               gboolean guess, const char *first, const char *second);
