/* The steps of an import. They add notes and bad cells to the import they are given. */
#pragma once

#include "fp-import.h"
#include "fp-words.h"

#include <glib/gi18n-lib.h>

/* Columns are judged by this many rows; a list of jobs has no more. */
#define FP_JUDGED_ROWS (FP_MAX_JOBS + 100)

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

/* fp-heading.c: fills in the title, word and unit of a column. */
void fp_column_set_heading(FpColumn *column, const char *heading);

/* fp-grid.c */
FpGrid *fp_grid_find(FpImport *import, const FpTable *table);
FpGrid *fp_grid_new(const FpTable *table, const FpImportOptions *options);
void fp_grid_add_column(FpGrid *grid, int source, const char *heading);
void fp_grid_count_values(FpGrid *grid);
void fp_grid_free(FpGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpGrid, fp_grid_free)

/* fp-layout.c: sets import->layout, turns the grid if jobs are columns, and drops total rows. */
void fp_layout_decide(FpImport *import);

/* fp-sheets.c */
const FpTable *fp_choose_sheet(FpImport *import, GError **error);
/* The sheet with the routes for the parts in @orders; NULL if there is none, or no need for one. */
const FpTable *fp_find_routes_sheet(const FpBook *book, const FpTable *orders);

/* fp-columns.c. @base is the plan that the list is for; its parts tell a list of orders. */
gboolean fp_columns_assign_roles(FpImport *import, const FpPlan *base, GError **error);
gboolean fp_columns_apply_options(FpGrid *grid, GError **error);
FpColumn *fp_grid_find_role(const FpGrid *grid, FpRole role);
FpColumn *fp_grid_find_word(const FpGrid *grid, FpWord word);
int fp_grid_count_distinct(const FpGrid *grid, const FpColumn *column);

static inline gboolean fp_column_is_numeric(const FpColumn *column) {
  return column->n_numbers > 0 && 2 * column->n_numbers >= column->n_filled;
}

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
gboolean fp_machines_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error);
gboolean fp_changeovers_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error);

/* fp-own-routes.c */
void fp_own_routes_read(FpImport *import, FpGrid *grid, FpPlan *plan);

/* fp-own-workbook.c */
const FpTable *fp_own_workbook_manifest(const FpBook *book);
FpPlan *fp_own_workbook_read(FpImport *import, GError **error);
