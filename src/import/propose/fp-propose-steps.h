/* The steps of a proposal, in the sequence in which they are taken. Those that are given a grid add
 * their notes and questions to its messages. */
#pragma once

#include "fp-open-columns.h"
#include "fp-propose.h"
#include "fp-status-words.h"
#include "fp-traits.h"
#include "fp-values.h"

#include <glib/gi18n-lib.h>

/* The table. */

/* fp-find-grid.c: a new grid with a copy of @mapping. It may be empty. */
FpGrid *fp_grid_find(const FpProposal *proposal, const FpTable *table, const FpMapping *mapping);

/* fp-hidden.c: leaves out what a sheet hides, and notes merged and stray cells. */
void fp_settle_hidden_cells(const FpProposal *proposal, FpGrid *grid);

/* fp-diagnosis.c: refusals that say what the table seems to be. */
gboolean fp_check_is_a_list(const FpGrid *grid, GError **error);
gboolean fp_fail_without_times(const FpGrid *grid, GError **error);

/* fp-layout.c: gives the mapping its layout, and replaces the grid by a turned one if jobs are
 * columns. */
void fp_layout_decide(FpProposal *proposal);
/* A new grid, in which the labels of the first column are the headings. */
FpGrid *fp_grid_transpose(const FpGrid *grid);

/* fp-total-rows.c: totals, subtotals, headings of groups, and what stands below the total. */
void fp_drop_total_rows(FpGrid *grid);

/* The roles. */

/* fp-mapped-columns.c: what the planner has said, and then what the saved mapping says. */
gboolean fp_take_said_columns(const FpProposal *proposal, GError **error);
void fp_take_saved_columns(const FpProposal *proposal);
/* Once all columns have roles: asks about the headings that have changed since it was saved. */
void fp_ask_about_changes(const FpProposal *proposal);

/* fp-columns.c: the roles of a list's other columns. */
gboolean fp_propose_list_columns(const FpProposal *proposal, GError **error);
/* fp-machine-columns.c, fp-changeover-columns.c */
gboolean fp_propose_machine_columns(FpGrid *grid, GError **error);
gboolean fp_propose_changeover_columns(FpGrid *grid, const FpPlan *plan, GError **error);

/* fp-progress-columns.c: all roles in a table of progress. */
gboolean fp_propose_progress_columns(FpGrid *grid, const FpPlan *plan, GError **error);
/* In a list: the actual times, and the counts of pieces. */
void fp_progress_find_times(FpGrid *grid);
void fp_progress_find_counts(FpGrid *grid);
/* Once it has its names and statuses: the time that is left and the scrap, and the operations' IDs.
 */
void fp_progress_find_rests(FpGrid *grid);
void fp_find_id_column(FpGrid *grid);

/* fp-status-columns.c: in a list whose jobs have their names. */
void fp_find_status_columns(FpGrid *grid);
/* Whether a later list may show that the statuses have another role than they have today. */
gboolean fp_status_column_may_change(const FpGrid *grid, const FpColumn *column);
/* Asks what the statuses mean that are not known, and enters them in the mapping. */
void fp_ask_about_statuses(const FpGrid *grid);
gboolean fp_column_tells_percent_done(const FpGrid *grid, const FpColumn *column);

/* fp-unit-columns.c */
void fp_find_unit_columns(FpGrid *grid);

/* fp-name-columns.c: which column names the job, and in a list of orders which the part. */
void fp_choose_name_column(FpGrid *grid);
void fp_choose_part_column(const FpProposal *proposal);

/* fp-time-evidence.c */
typedef enum {
  FP_NOT_TIMES = -1,
  FP_MAYBE_TIMES,
  FP_SURELY_TIMES
} FpLikelihood;

/* By the first rule that holds for a column of numbers. That becomes its evidence. */
FpLikelihood fp_weigh_column(const FpGrid *grid, FpColumn *column, const FpPlan *base);
/* Whether the rule was that a column of units follows it. */
gboolean fp_column_is_told_by_unit_beside_it(const FpColumn *column);

/* Whether @label is like "M2", and whether like "Job 7". */
gboolean fp_is_numbered_stage(const char *label);
gboolean fp_is_numbered_job(const char *label);

/* fp-stage-columns.c, fp-operation-times.c: which of the columns left hold times, where each stage
 * has a column, and where a row has one time. */
void fp_choose_stage_columns(const FpProposal *proposal);
void fp_choose_operation_times(const FpProposal *proposal);

/* fp-time-units.c. The first is for before the times are chosen, and the second for after. */
void fp_take_speeds_as_rates(const FpGrid *grid);
void fp_settle_time_units(const FpProposal *proposal);

/* fp-candidates.c: asks which column has @role, and offers the likeliest. */
void fp_ask_which_column(const FpGrid *grid, FpRole role);

/* fp-rivals.c: asks about each role that matters and has no evidence, or has a near rival. */
void fp_ask_about_rivals(const FpProposal *proposal);

/* fp-vacant-roles.c: asks about the roles that a column with an unknown heading may have. */
void fp_ask_about_vacant_roles(const FpGrid *grid);
void fp_ask_about_vacant_roles_of_bookings(const FpGrid *grid);

/* The values and the rows. */

/* fp-notations.c: the decimal mark and the order of dates, for each column as a whole. Fails where
 * only the planner can tell. */
gboolean fp_decide_notations(const FpProposal *proposal, GError **error);
/* fp-partial-dates.c */
void fp_settle_partial_dates(const FpGrid *grid, FpColumn *column);

/* fp-date-order.c: the order in which the ambiguous dates of @column fit the plan's own, if any.
 * @is_sure is whether the other order is ruled out, and not only less likely. */
FpDateOrder fp_order_dates_by_plan(const FpProposal *proposal, const FpColumn *column,
                                   gboolean *is_sure);

/* fp-idle-rows.c: closed orders, and operations that are listed once for each material. */
void fp_drop_idle_rows(const FpProposal *proposal);

/* fp-column-notes.c: takes its role from an optional column most of whose cells cannot be read. */
void fp_leave_out_misfits(FpGrid *grid);
/* Says what the proposal has made of the columns whose headings do not tell. */
void fp_note_columns(const FpGrid *grid);
