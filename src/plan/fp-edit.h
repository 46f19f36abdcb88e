/* Edits that touch several parts of a plan and keep them in step. They change @plan in place;
 * after a failure it may be half changed, so work on a copy. */
#pragma once

#include "fp-plan.h"

/* FALSE, with the limit in @error, if a plan cannot have this many jobs and stages. */
gboolean fp_plan_check_size(gint64 jobs, gint64 stages, GError **error);

/* A new string: @name, or "name (2)", "name (3)", … if @taken has it. @taken, a table from
 * fp_name_table_new(), records the result. */
char *fp_unique_name(GHashTable *taken, const char *name);
/* A table with the names of the jobs of @plan, which may be NULL. */
GHashTable *fp_name_table_new(const FpPlan *plan);

gboolean fp_plan_rename_job(FpPlan *plan, int job, const char *name, GError **error);
gboolean fp_plan_rename_stage(FpPlan *plan, int stage, const char *name, GError **error);

/* Appends a copy of a job of @source, which may be @plan, under a name that is not @taken.
 * Stages and extra columns are matched by name, and must be in @plan already. */
void fp_plan_copy_job(FpPlan *plan, const FpPlan *source, int job, GHashTable *taken);

/* Keeps the @count jobs in @kept, in that sequence, as the order as entered. The plan's own order
 * stays as it is. */
void fp_plan_keep_jobs(FpPlan *plan, const int *kept, int count);

gboolean fp_plan_remove_stage(FpPlan *plan, int stage, GError **error);
/* Swaps @stage with the one after it. */
gboolean fp_plan_swap_stages(FpPlan *plan, int stage, GError **error);

/* Takes a permutation of the jobs. @method is what found it, or NULL. */
void fp_plan_set_order(FpPlan *plan, const int *order, const char *method);

/* A new array with a flag for each job: it has started, or (with @with_pins) is pinned. */
gboolean *fp_plan_locked_jobs(const FpPlan *plan, gboolean with_pins);

/* A new order with @job as near to @position as it can get while the other pinned jobs and all
 * started jobs keep their places. */
int *fp_plan_order_with_move(const FpPlan *plan, int job, int position);

/* A new order: as entered, but for started jobs, which stay in front. */
int *fp_plan_entered_order(const FpPlan *plan);

/* Gives the free jobs of @plan the sequence that jobs of the same names have in @source, and
 * takes over how that was found. Jobs that @source lacks go last. */
void fp_plan_adopt_order(FpPlan *plan, const FpPlan *source);

/* Whether two plans differ at most in order, pins, job names, objective and unit. */
gboolean fp_plan_same_work(const FpPlan *a, const FpPlan *b);

/* Whether anything in @plan is given by the calendar, and so needs a start. */
gboolean fp_plan_has_dates(const FpPlan *plan);

/* Adds downtime for the stage or the one machine called @where. A date with no time of day
 * covers the whole day. */
gboolean fp_plan_add_downtime(FpPlan *plan, const char *where, FpMoment from, FpMoment to,
                              GError **error);

/* Moves the start, the holidays and every date by whole @days. */
void fp_plan_shift_dates(FpPlan *plan, int days);

void fp_plan_unfreeze(FpPlan *plan);
