/* What was odd about a batch of reports. Each kind gets one note, however often it occurs. */
#pragma once

#include <glib.h>

typedef enum {
  FP_ODD_FUTURE,
  FP_ODD_BACKWARDS,
  FP_ODD_DONE_WITH_REST,
  FP_ODD_NO_QUANTITY,
  FP_ODD_ROWS_DIFFER,
  FP_ODD_OVERLAP,
  FP_ODD_CROWDED,
  FP_ODD_OUT_OF_SEQUENCE,
  FP_ODD_DONE_BY_LATER_STEP,
  FP_ODD_DONE_BY_OTHER_WORK,
  FP_ODD_PUT_ASIDE,
  FP_ODD_OVERDUE,
  FP_ODD_OFF_ROUTE,
  FP_ODD_EARLY_START,
  FP_ODD_SCRAP,
  FP_N_ODDITIES
} FpOddity;

typedef struct {
  char *firsts[FP_N_ODDITIES];
  int counts[FP_N_ODDITIES];
} FpOddities;

/* The sentence is kept only for the first of its @kind. */
void fp_oddities_add(FpOddities *oddities, FpOddity kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Adds a new string for each kind to @notes, which may be NULL. */
void fp_oddities_tell(const FpOddities *oddities, GPtrArray *notes);
void fp_oddities_clear(FpOddities *oddities);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpOddities, fp_oddities_clear)
