/* Edits that touch several parts of a plan and keep them in step. They change @plan in place;
 * after a failure it may be half changed, so work on a copy. */
#pragma once

#include "fp-plan.h"

/* FALSE, with the limit in @error, if a plan cannot have this many jobs and stages. */
gboolean fp_plan_check_size(gint64 jobs, gint64 stages, GError **error);

/* The same for what is not a line, or has overtaking. */
gboolean fp_plan_check_shop_size(gint64 operations, gint64 alternatives, gint64 machines,
                                 GError **error);
gboolean fp_plan_check_fits_a_shop(const FpPlan *plan, GError **error);

/* A new string: @name, or "name (2)", "name (3)", … if @taken has it. @taken, a table from
 * fp_name_table_new(), records the result. */
char *fp_unique_name(GHashTable *taken, const char *name);
/* A table with the names of the jobs of @plan, which may be NULL. */
GHashTable *fp_name_table_new(const FpPlan *plan);

/* A new table from name to FpJob, good while @plan stays as it is. */
GHashTable *fp_plan_jobs_by_name(const FpPlan *plan);

/* A new string that is the same for names that differ only in letter case, in how accents are
 * encoded, or in the zeros before a number, which a spreadsheet drops on some days and not on
 * others. */
char *fp_loose_name(const char *name);
/* A new table from that to the job's index + 1. */
GHashTable *fp_plan_jobs_by_loose_name(const FpPlan *plan);

/* Refuses a name that is empty or @taken. */
gboolean fp_check_name(const char *name, gboolean taken, GError **error);
gboolean fp_plan_rename_job(FpPlan *plan, int job, const char *name, GError **error);

/* Appends a job like @original, of any plan, under a name that is not @taken. It lacks what refers
 * to that plan: the route, the jobs it comes after, and the extra columns. */
FpJob *fp_plan_copy_job(FpPlan *plan, const FpJob *original, GHashTable *taken);
/* The same for a job of @plan, and whole. */
void fp_plan_duplicate_job(FpPlan *plan, int job, GHashTable *taken);

/* The job takes the part's route, if it has one. */
void fp_plan_set_job_part(FpPlan *plan, int job, const char *part);
/* Gives @route to a part, and to those of its jobs that have no route of their own. They keep
 * the steps that they have started. */
void fp_plan_update_part(FpPlan *plan, const char *part, const FpRoute *route);

/* Keeps the @count elements of @array whose indices are in @kept, in that sequence. */
void fp_keep_elements(GPtrArray *array, const int *kept, int count);

/* Keeps the @count jobs in @kept, in that sequence, as the order as entered. The plan's own order
 * stays as it is. */
void fp_plan_keep_jobs(FpPlan *plan, const int *kept, int count);

/* Takes a permutation of the jobs, and drops the stored sequence. @method is what found it, or
 * NULL. */
void fp_plan_set_order(FpPlan *plan, const int *order, const char *method);

/* Under another rule, a line is planned afresh from its order. */
void fp_plan_set_dispatch(FpPlan *plan, FpDispatch dispatch, gboolean fixed);

/* For a line: whether overtaking is possible, and skipped stages or parallel machines call for it.
 */
gboolean fp_plan_gains_by_overtaking(const FpPlan *plan);

gboolean fp_plan_has_pinned_turns(const FpPlan *plan);

/* New arrays with a flag for each job. It is locked in the order if it has started and may not be
 * overtaken, or (with @with_pins) is pinned. */
gboolean *fp_plan_started_jobs(const FpPlan *plan);
gboolean *fp_plan_locked_jobs(const FpPlan *plan, gboolean with_pins);

/* Whether no job that has not started stands ahead of one that has. */
gboolean fp_plan_started_jobs_lead(const FpPlan *plan);

/* A new order in which only pinned jobs stand ahead of those that may not be overtaken. */
int *fp_plan_order_with_started_first(const FpPlan *plan);

/* A new order with @job as near to @position as it can get while the other pinned jobs and all
 * locked jobs keep their places. Without overtaking, it stops at a job that has started. */
int *fp_plan_order_with_move(const FpPlan *plan, int job, int position);

/* A new order: as entered, but for locked jobs, which stay in front. */
int *fp_plan_entered_order(const FpPlan *plan);

/* Gives the free jobs of @plan the sequence that jobs of the same names have in @source, and
 * takes over its machines' sequences and how they were found. Jobs that @source lacks go last. */
void fp_plan_adopt_order(FpPlan *plan, const FpPlan *source);

/* Whether two plans differ at most in order, sequences, rule, pins, job names, objective and unit.
 */
gboolean fp_plan_same_work(const FpPlan *a, const FpPlan *b);
/* Whether they have the same order, sequences and rule. */
gboolean fp_plan_same_solution(const FpPlan *a, const FpPlan *b);
