/* What every layout of a job list shares: a job's facts, its times, and the rows that are none. */
#pragma once

#include "fp-table-readers.h"

#include "fp-families.h"
#include "fp-listed-rows.h"

/* The text of an "after" or "parent" cell, kept until all jobs are known. */
typedef struct {
  int job, row;
  FpRole role;
} FpAfterCell;

typedef struct {
  FpImport *import;
  const FpGrid *grid;
  const FpPlan *base;    /* the plan that the jobs will go into */
  FpPlan *plan;          /* only the grid's jobs and stages */
  gboolean of_parts;     /* the "jobs" are parts, whose quantities come with their orders */
  gboolean lists_a_shop; /* its rows are operations that make no line */
  const FpProgressCells *progress;
  GPtrArray *hold_columns; /* FpColumn */
  const FpColumn *by_role[FP_N_ROLES];
  GArray *positions;       /* double, by job */
  GArray *after_cells;     /* FpAfterCell */
  guint8 *bad, *has_a_row; /* by job */
  double *ordered;         /* by job: the quantity of its latest row */
  double priority_mirror;  /* if low numbers are urgent, what they are taken from; else 0 */
  FpSpellings *families;   /* NULL to take them as they are */
  int n_rounded, n_per_piece, n_empty; /* times that were so, for the notes */
  int n_without_run,
      first_without_run; /* rows that have a setup alone, and the first one's number */
  int n_negative;        /* quantities that were left out */
} FpJobReader;

/* "" if no column has @role. */
const char *fp_reader_cell(const FpJobReader *reader, int row, FpRole role);

/* The new job's index, or -1 beyond the limit. */
int fp_reader_add_job(FpJobReader *reader, const char *name, GError **error);

/* TRUE, with a note, if a row is only a section title, a signature or the like. */
gboolean fp_reader_leave_out_remark(FpJobReader *reader, int row);

/* These report a bad cell and mark its job as bad. */

/* Everything in the row but the job's name and route. */
void fp_reader_read_facts(FpJobReader *reader, int row, int job);
/* Adds a cell's time to @alternative, or to its setup. FALSE if the cell has none. */
gboolean fp_reader_add_time(FpJobReader *reader, int row, const FpColumn *column, int job,
                            FpAlternative *alternative);
/* 0 for an empty cell. */
FpTime fp_reader_read_wait(FpJobReader *reader, int row, const FpColumn *column, int job);
void fp_reader_refuse(FpJobReader *reader, int row, const FpColumn *column, int job,
                      const char *cause);

/* Whether a cell has the time of one piece, by its column or else by its row. */
gboolean fp_reader_is_per_piece(const FpJobReader *reader, int row, const FpColumn *column);

/* Settles which end of the priorities is urgent. */
void fp_reader_settle_priorities(FpJobReader *reader);

/* fp-own-quantities.c, once the routes are built and the listed rows settled: gives each job of a
 * list that counts pieces one quantity, which its times and counts refer to. */
gboolean fp_reader_counts_pieces(const FpJobReader *reader);
void fp_reader_settle_quantities(FpJobReader *reader);

/* fp-job-notes.c: says how the list was read, once its jobs are final. */
void fp_reader_write_notes(const FpJobReader *reader);

/* fp-joined-steps.c, for operations whose stages line up. */
void fp_join_steps_of_a_line(FpJobReader *reader);

/* fp-operations.c: a row an operation. */
gboolean fp_reader_read_operations(FpJobReader *reader, GError **error);
