/* The steps of an import. They add notes and bad cells to the import they are given. */
#pragma once

#include "fp-doubts.h"
#include "fp-traits.h"

#include <glib/gi18n-lib.h>

/* fp-reading.c */
void fp_note(FpImport *import, const char *format, ...) G_GNUC_PRINTF(2, 3);
void fp_bad_cell(FpImport *import, const FpTable *table, int row, int column, const char *heading,
                 const char *cause);
void fp_grid_bad_cell(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                      const char *cause);
/* A table's cell after the options' corrections. */
const char *fp_corrected_cell(const FpImportOptions *options, const FpTable *table, int row,
                              int column);

/* fp-cells.c: values, with the marks and date order decided for a whole column. */
typedef enum {
  FP_VALUE_EMPTY,
  FP_VALUE_NUMBER,
  FP_VALUE_DATE,
  FP_VALUE_TEXT
} FpValueKind;

FpValueKind fp_value_kind(const char *cell);
gboolean fp_cells_decide_formats(FpImport *import, FpGrid *grid, GError **error);
/* Each returns FALSE for a bad cell, which it reports. An empty cell leaves the value alone. */
gboolean fp_cell_number(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                        double high, double *number);
gboolean fp_cell_duration(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                          FpUnit unit, double factor, FpTime *time, int *n_rounded);
/* For a cell that fp_cell_duration() has taken: its milliseconds before they were rounded. */
double fp_cell_piece_time(const FpGrid *grid, int row, const FpColumn *column, FpUnit unit);
gboolean fp_cell_moment(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                        FpUnit unit, FpMoment *moment);

/* fp-moments.c: due dates and the like. */
void fp_settle_partial_dates(FpImport *import, const FpGrid *grid, FpColumn *column);
gboolean fp_parse_cell_date(const FpGrid *grid, const FpColumn *column, const char *cell,
                            FpDateOrder order, FpMoment *moment);

/* fp-heading.c: fills in the title, word and unit of a column. */
void fp_column_set_heading(FpColumn *column, const char *heading);
void fp_column_clear(FpColumn *column);
void fp_column_set_reading(FpColumn *column, FpReading reading);

/* fp-grid.c */
FpGrid *fp_grid_find(FpImport *import, const FpTable *table);
FpGrid *fp_grid_new(const FpTable *table, const FpImport *import);
void fp_grid_add_column(FpGrid *grid, int source, const char *heading);
/* Drops the rows that are flagged. */
void fp_grid_drop_rows(FpGrid *grid, const gboolean *dropped);
void fp_grid_count_values(FpGrid *grid);
void fp_grid_free(FpGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpGrid, fp_grid_free)

/* fp-hidden.c: leaves out what a sheet hides, and notes merged and stray cells. */
void fp_settle_hidden_cells(FpImport *import, FpGrid *grid);

/* fp-layout.c: sets import->layout, turns the grid if jobs are columns, and drops total rows. */
void fp_layout_decide(FpImport *import);

/* fp-sheets.c */
const FpTable *fp_choose_sheet(FpImport *import, GError **error);
/* The sheet with the routes for the parts in @orders; NULL if there is none, or no need for one. */
const FpTable *fp_find_routes_sheet(const FpBook *book, const FpTable *orders);
/* Whether the routes that @plan has seem to have come from @table. */
gboolean fp_sheet_has_routes_of(const FpTable *table, const FpPlan *plan);

/* fp-columns.c. @base is the plan that the list is for; its parts tell a list of orders. */
gboolean fp_columns_assign_roles(FpImport *import, const FpPlan *base, GError **error);
gboolean fp_columns_apply_options(FpGrid *grid, GError **error);
/* Ends a column's candidacy, with a @reason that has a %s for its name. */
void fp_column_leave_out(FpImport *import, const FpGrid *grid, FpColumn *column,
                         const char *reason);

/* fp-name-columns.c: which column names the job, and in a list of orders which the part. */
void fp_choose_name_column(FpImport *import, FpGrid *grid);
void fp_choose_part_column(FpGrid *grid, const FpPlan *base);

/* fp-time-evidence.c: the first rule that says whether a column of numbers holds times. */
typedef enum {
  FP_NOT_TIMES = -1,
  FP_MAYBE_TIMES,
  FP_SURELY_TIMES
} FpVerdict;

FpVerdict fp_weigh_column(const FpGrid *grid, FpColumn *column, const FpPlan *base);
/* Whether @label is like "M2" or "Job 7". */
gboolean fp_is_numbered(const char *label, FpWord kind);

/* fp-stage-columns.c and fp-operation-times.c: which of the columns left hold times, by the layout.
 */
void fp_choose_stage_columns(FpImport *import, FpGrid *grid, const FpPlan *base);
void fp_choose_operation_times(FpImport *import, FpGrid *grid, const FpPlan *base);

/* fp-row-units.c */
typedef struct {
  FpTime length; /* 0 for the usual one */
  gboolean per_piece, is_rate;
  double pieces;       /* that a time is for; or 0 */
  gboolean is_unknown; /* the row names a unit that is none */
} FpTimeUnit;

void fp_find_unit_columns(FpGrid *grid);
void fp_take_speeds_as_rates(FpGrid *grid);
void fp_link_row_units(FpGrid *grid);
const char *fp_unit_cell(const FpGrid *grid, int row, const FpColumn *column);
FpTimeUnit fp_unit_in_row(const FpGrid *grid, int row, const FpColumn *column);

/* fp-time-units.c */
void fp_settle_time_units(FpImport *import, FpGrid *grid, const FpPlan *base);

/* fp-total-rows.c: totals, subtotals, headings of groups, and what stands below the total. */
void fp_drop_total_rows(FpImport *import, FpGrid *grid);
/* fp-idle-rows.c: closed orders, and operations that are listed once for each material. */
void fp_drop_idle_rows(FpImport *import, const FpPlan *base);

/* fp-diagnosis.c: refusals that say what the table seems to be. */
gboolean fp_check_is_a_list(const FpImport *import, GError **error);
gboolean fp_fail_without_times(const FpImport *import, GError **error);
gboolean fp_table_is_a_matrix(const FpTable *table);

/* fp-summary.c */
void fp_summarise(FpImport *import, const FpPlan *fresh, const FpPlan *base);

/* fp-jobs.c: a new plan with nothing but the grid's jobs and stages. A job that
 * has a part and no steps is to get the part's route. It may come after jobs of @base. */
FpPlan *fp_jobs_read(FpImport *import, const FpPlan *base, FpUnit unit, GError **error);

/* fp-merge.c: a copy of @base with the jobs of @fresh. */
FpPlan *fp_merge_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh, GError **error);

/* fp-update.c: the jobs of @fresh go into @plan, where @stages has their stages. */
gboolean fp_update_jobs(FpImport *import, FpPlan *plan, const FpPlan *fresh, const int *stages,
                        GError **error);
gboolean fp_plans_share_a_job(const FpPlan *a, const FpPlan *b);

/* fp-progress-columns.c: gives the columns that say what happened their roles. In a table of
 * progress, plainer headings do, and the others get theirs too. */
void fp_progress_find_columns(const FpImport *import, FpGrid *grid);
/* FALSE if @cell is no word for a status. One such as "released" says nothing, and gives -1. */
gboolean fp_progress_parse_status(const char *cell, int *status);
gboolean fp_progress_is_cancelled(const char *cell);

/* fp-progress-rows.c: records in @plan what a table of progress says, or a list of jobs besides. */
gboolean fp_progress_read_table(FpImport *import, FpPlan *plan, GError **error);
gboolean fp_progress_read_list(FpImport *import, FpPlan *plan, GError **error);

/* fp-named-machines.c. The first gives the two columns their roles if it is such a table. */
gboolean fp_named_machines_find(FpGrid *grid);
gboolean fp_named_machines_read(FpImport *import, const FpGrid *grid, FpPlan *plan, GError **error);
/* Makes the stages that have the names of a stage's machines into those machines. */
void fp_absorb_machines(FpPlan *plan, const char *stage_name);
/* Adds a stage just before @other, or with -1 at the end, and returns its index. */
int fp_add_stage_in_place_of(FpPlan *plan, const char *name, int other);

/* fp-line-tables.c */
FpImportKind fp_table_guess_kind(const FpTable *table);
gboolean fp_table_lists_changeovers(const FpTable *table);
/* The stage that a cell names, or -1 after reporting it. With @may_add, a new name is a new stage.
 */
int fp_cell_stage(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                  FpPlan *plan, gboolean may_add);
FpUnit fp_import_unit(const FpImport *import, const FpPlan *plan);
void fp_note_unused_columns(FpImport *import, const FpGrid *grid);
gboolean fp_machines_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error);
/* fp-changeovers.c */
gboolean fp_changeovers_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error);

/* fp-own-routes.c */
void fp_own_routes_read(FpImport *import, FpGrid *grid, FpPlan *plan);

/* fp-own-workbook.c */

FpPlan *fp_own_workbook_read(FpImport *import, GError **error);
