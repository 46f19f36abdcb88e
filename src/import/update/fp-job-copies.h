/* Taking the jobs of a list, which were read into a plan of their own, over into another. */
#pragma once

#include "fp-import-state.h"

/* A new array: for each extra column of @fresh, the one of that name in @plan, which gains those it
 * lacks. */
int *fp_match_extra_columns(FpPlan *plan, const FpPlan *fresh);

/* Appends @original under a name that is not @taken, with @route or else its part's. */
FpJob *fp_copy_listed_job(FpPlan *plan, const FpJob *original, const FpRoute *route,
                          const int *columns, GHashTable *taken);
void fp_copy_extras(FpJob *copy, const FpJob *original, const int *columns);

/* For these two, @copies has the job that stands for each of the list, or NULL for one that is left
 * out. The first makes @copy come after those that @original comes after. */
void fp_copy_after(const FpJob *original, const int *fresh_job_of_id, FpJob *const *copies,
                   FpJob *copy);
/* Makes the import's rows refer to them. */
void fp_follow_copies(FpImport *import, const int *fresh_job_of_id, FpJob *const *copies);
