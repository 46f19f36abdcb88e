/* Brings a plan up to today's list, as a three-way merge of the last list, today's list and the
 * plan. The list decides what it has a column for and has changed; all else stays.
 * docs/importing.md has the rules. */
#pragma once

#include "fp-import-state.h"

/* fp-merge.c: a copy of @base with the jobs of @fresh, which replace, join or update its own. */
FpPlan *fp_merge_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh, GError **error);
/* Gives @plan the routes of the parts that @source has, with their stages. */
void fp_import_adopt_routes(FpPlan *plan, const FpPlan *source);

/* The jobs of @fresh go into @plan, where @stages has their stages. Gives @import its update. */
gboolean fp_update_jobs(FpImport *import, FpPlan *plan, const FpPlan *fresh, const int *stages,
                        GError **error);
/* After the list's own progress: gives the parts of a split order what was done on the whole. */
gboolean fp_update_carry_progress(FpImport *import, FpPlan *plan, GError **error);
/* The end of an update of @before that has led to @plan: removes the jobs that the list lacks, and
 * gives @import its differences and further notes. */
gboolean fp_update_finish(FpImport *import, const FpPlan *before, FpPlan *plan, GError **error);
void fp_update_free(FpUpdate *update);

gboolean fp_plans_share_a_job(const FpPlan *a, const FpPlan *b);
