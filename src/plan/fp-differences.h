/* What an update has done to the jobs of a plan. */
#pragma once

#include "fp-plan.h"

typedef enum {
  FP_JOB_ADDED,
  FP_JOB_CHANGED,
  FP_JOB_REMOVED,
  FP_JOB_KEPT, /* under way, although the list no longer has it */
  FP_N_DIFFERENCE_KINDS
} FpDifferenceKind;

/* The names used in files, in the order of the enumeration, then NULL. */
extern const char *const fp_difference_ids[];

typedef struct {
  FpDifferenceKind kind;
  char *name;
  char *detail; /* "Quantity: 80 → 160"; may be empty */
} FpDifference;

/* A new array of FpDifference, by kind. @after must stem from @before. @unlisted has the ids of the
 * jobs that the list lacked, as keys. */
GArray *fp_plan_list_differences(const FpPlan *before, const FpPlan *after, GHashTable *unlisted);

const char *fp_difference_label(FpDifferenceKind kind);
int fp_differences_count(const GArray *differences, FpDifferenceKind kind);

/* A new string: "8 new · 3 changed · 10 gone". */
char *fp_differences_summarise(const GArray *differences);
