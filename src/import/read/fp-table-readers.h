/* The steps from a grid with its mapping to a plan. They go by the roles and readings of its
 * columns, and never by a heading. A bad cell does not make one fail, so that all can be listed at
 * once. */
#pragma once

#include "fp-cells.h"
#include "fp-import-state.h"
#include "fp-values.h"

#include <glib/gi18n-lib.h>

/* fp-jobs.c: a new plan with nothing but the grid's jobs and stages. A job that has a part and no
 * steps is to get the part's route. It may come after jobs of @base. */
FpPlan *fp_jobs_read(FpImport *import, const FpPlan *base, FpUnit unit, GError **error);

/* fp-summary.c: sets import->summary for the jobs of @fresh, whose parts @base has. */
void fp_summarise(FpImport *import, const FpPlan *fresh, const FpPlan *base);

/* fp-progress-rows.c: records in @plan what a table of progress says. */
gboolean fp_progress_read_table(FpImport *import, FpPlan *plan, GError **error);
/* The same for an array of FpReport from either kind of file. */
gboolean fp_record_reports(FpImport *import, FpPlan *plan, const GArray *reports, GError **error);

/* fp-machine-counts.c: reads a table that counts the machines, or else one that names them. */
gboolean fp_machines_read(const FpGrid *grid, FpPlan *plan, GError **error);

/* fp-named-machines.c */
gboolean fp_named_machines_read(const FpGrid *grid, FpPlan *plan, GError **error);
/* Makes the stages that have the names of a stage's machines into those machines. */
void fp_absorb_machines(FpPlan *plan, const char *stage_name);
/* Adds a stage just before @other, or with -1 at the end, and returns its index. */
int fp_add_stage_in_place_of(FpPlan *plan, const char *name, int other);

/* fp-changeovers.c */
gboolean fp_changeovers_read(const FpGrid *grid, FpPlan *plan, GError **error);
