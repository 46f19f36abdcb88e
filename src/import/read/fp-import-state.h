/* One import: what its steps share while it runs, and its outcome afterwards. */
#pragma once

#include "fp-balance.h"
#include "fp-differences.h"
#include "fp-grid.h"
#include "fp-import-options.h"

typedef struct FpUpdate FpUpdate;

typedef struct {
  FpImportOptions *options;
  FpBook *book; /* NULL if the bytes were a plan, or no table */
  FpGrid *grid; /* with its mapping; NULL if none was found */
  FpGridContext context;
  FpMessages *messages;
  char *summary;          /* what was taken from a list; or NULL */
  gboolean is_as_before;  /* a saved mapping has said what the table means */
  gboolean whole_plan;    /* a plan file or Flowplan's own workbook, which has its own settings */
  FpMoment printed;       /* the date in the list's title, if it has one */
  GArray *listed_rows;    /* FpListedRow: what a list of jobs says has happened */
  GHashTable *left_out;   /* the names of the jobs whose rows could not be read */
  gboolean matches_names; /* the plan has some of the list's jobs */
  FpUpdate *update;       /* what an update has left to fp_update_finish() */
  GArray *differences;    /* of an update: FpDifference */
  FpBalance *balance;     /* of an update, if the plan can be timed before and after it */
  int n_reports;          /* of what happened */
  FpPlan *listed;         /* the list's own jobs or parts, if they could be read */
  FpPlan *plan;           /* either this is set, */
  GError *error;          /* or this */
} FpImport;

static inline gboolean fp_import_is_by_operation(const FpImport *import) {
  return import->grid && fp_grid_is_by_operation(import->grid);
}

/* Whether the job with that @loose_name has rows that are cancelled. */
static inline gboolean fp_import_has_cancelled(const FpImport *import, const char *loose_name) {
  return import->grid && g_hash_table_contains(import->grid->cancelled, loose_name);
}

/* Whether rows with bad cells are left out. One odd row must not refuse the morning's list or its
 * bookings, but a file that is mostly bad has been misread. */
gboolean fp_import_skips_bad_rows(const FpImport *import);

/* Whether the import will fail for its bad cells, whatever else is found. */
static inline gboolean fp_import_is_stopped_by_cells(const FpImport *import) {
  return import->messages->bad_cells->len > 0 && !fp_import_skips_bad_rows(import);
}

/* As of when the file's progress is: the time that the options give, or else the clock or the date
 * on the list if that is later than @plan's own. It may be missing. */
FpMoment fp_import_as_of(const FpImport *import, const FpPlan *plan);

/* For a @plan without a start, into which dates have come. */
void fp_give_plan_a_start(FpImport *import, FpPlan *plan, FpMoment start);
