/* The part of a table that holds the list, turned so that its columns have the roles. */
#pragma once

#include "fp-column.h"
#include "fp-messages.h"

/* So many rows of a list may be remarks and the like, beside the most jobs that a plan can have. */
#define FP_SPARE_ROWS 100
/* Columns are judged by this many rows; a list of jobs has no more. */
#define FP_JUDGED_ROWS (FP_MAX_JOBS + FP_SPARE_ROWS)

/* What the grids of one import share. It must outlast them. */
typedef struct {
  FpMessages *messages;
  GHashTable *corrections; /* from fp_corrections_new() */
  FpMoment today;          /* for dates that leave something out; no date if the plan has none */
  FpTime working_day;      /* of the plan */
  gboolean is_own;         /* the book is one that Flowplan exported */
} FpGridContext;

typedef struct {
  const FpTable *table;
  FpGridContext context;
  FpMapping *mapping; /* its own */
  gboolean transposed, has_header;
  int header_row;        /* in the table */
  int header_length;     /* of a text file's header row */
  GArray *rows;          /* int: the table's rows, or its columns if transposed */
  GArray *columns;       /* FpColumn */
  GHashTable *cancelled; /* the loose names of the jobs that have lost rows for being cancelled */
  GHashTable *units;     /* what the cells with units have been found to mean */
  GHashTable *statuses;  /* the same for statuses */
} FpGrid;

/* What the planner has typed in place of some cells. */
GHashTable *fp_corrections_new(void);
void fp_corrections_set(GHashTable *corrections, const char *sheet, int row, int column,
                        const char *text);

/* Without rows or columns, and with a copy of @mapping. @table must outlast it. */
FpGrid *fp_grid_new(const FpTable *table, const FpMapping *mapping, const FpGridContext *context);
void fp_grid_free(FpGrid *grid);

/* The column is good until the next is added. */
FpColumn *fp_grid_add_column(FpGrid *grid, int source, const char *heading);
/* Once the grid has its rows and columns: gives each column its key, and counts its cells. */
void fp_grid_finish(FpGrid *grid);
/* Drops the rows that are flagged, and counts again. */
void fp_grid_drop_rows(FpGrid *grid, const gboolean *dropped);

/* Where a cell of the grid is in its table, and its text after corrections. */
void fp_grid_locate(const FpGrid *grid, int row, const FpColumn *column, int *table_row,
                    int *table_column);
const char *fp_grid_cell(const FpGrid *grid, int row, const FpColumn *column);

/* The first such column, or NULL. */
FpColumn *fp_grid_find_role(const FpGrid *grid, FpRole role);
/* By its key, or else by its title or its letters; or NULL. */
FpColumn *fp_grid_find_column(const FpGrid *grid, const char *name);

int fp_grid_count_role(const FpGrid *grid, FpRole role);
/* Whether some column has a role that says what has happened. */
gboolean fp_grid_tells_progress(const FpGrid *grid);

/* The column with the pieces that are still to be made, which may also stand for the quantity; or
 * NULL. */
const FpColumn *fp_grid_find_open_pieces(const FpGrid *grid);

/* A new array by row of the job that each is about, as a report names it only in its first row. */
const char **fp_grid_list_names(const FpGrid *grid);

/* Reports a bad cell, with its place before the cause. Always returns FALSE. */
gboolean fp_refuse_cell(const FpGrid *grid, int row, const FpColumn *column, const char *format,
                        ...) G_GNUC_PRINTF(4, 5);
/* Fails with the place of a cell before the @cause. */
gboolean fp_fail_at_cell(const FpGrid *grid, int row, const FpColumn *column, FpImportError code,
                         const char *cause, GError **error);

static inline int fp_grid_n_rows(const FpGrid *grid) {
  return (int)grid->rows->len;
}

static inline int fp_grid_n_judged(const FpGrid *grid) {
  return MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS);
}

static inline int fp_grid_n_columns(const FpGrid *grid) {
  return (int)grid->columns->len;
}

static inline FpColumn *fp_grid_column(const FpGrid *grid, int column) {
  return &g_array_index(grid->columns, FpColumn, column);
}

static inline gboolean fp_grid_is_by_operation(const FpGrid *grid) {
  return grid->mapping->layout == FP_LAYOUT_OPERATIONS;
}

/* The work in a day. */
static inline FpTime fp_grid_day_length(const FpGrid *grid) {
  return grid->mapping->day_length > 0 ? grid->mapping->day_length : grid->context.working_day;
}

/* The unit of bare numbers that are read for @plan. */
static inline FpUnit fp_grid_unit(const FpGrid *grid, const FpPlan *plan) {
  return grid->mapping->unit >= 0 ? (FpUnit)grid->mapping->unit : plan->unit;
}

/* The table's row, or its column if jobs are columns. */
static inline int fp_grid_source_of_row(const FpGrid *grid, int row) {
  return g_array_index(grid->rows, int, row);
}

/* The same from 1, for messages. */
static inline int fp_grid_row_number(const FpGrid *grid, int row) {
  return fp_grid_source_of_row(grid, row) + 1;
}

/* "" if @column is NULL. */
static inline const char *fp_grid_optional_cell(const FpGrid *grid, int row,
                                                const FpColumn *column) {
  return column ? fp_grid_cell(grid, row, column) : "";
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpGrid, fp_grid_free)
