/* The steps of an update, in the sequence in which they are taken. */
#pragma once

#include "fp-listed-rows.h"
#include "fp-route-merge.h"
#include "fp-table-readers.h"
#include "fp-update.h"

/* In place of the plan's job, for one of the list. */
#define FP_NEW_JOB (-1)
#define FP_CLOSED_JOB (-2) /* it is finished, and the list lags behind */

/* A job that an earlier list had and today's has not. */
typedef struct {
  guint id;
  gboolean is_cancelled;
  gboolean has_begun;
  gboolean could_be_finished; /* in the time that has passed */
  gboolean is_likely_finished;
} FpMissingJob;

typedef struct {
  int job;
  guint step_id;
  FpLack why;
  gboolean is_cancelled; /* the list has a cancelled row of its job, which may be this step's */
} FpMissingStep;

/* What was done on an order before a part of it was split off. */
typedef struct {
  guint job_id;     /* of the part */
  int number, step; /* of the step in the order that was split */
  gboolean is_done;
  double pieces;
} FpShare;

/* What outlasts the merge. */
struct FpUpdate {
  GArray *missing_jobs; /* FpMissingJob */
  GArray *shares;       /* FpShare */
  gboolean keeps_missing;
  gboolean tells_progress;
  GHashTable *still_listed; /* the loose names of the closed jobs that the list has */
  FpFindings findings;
};

/* The order that a new job of the list has been split off. */
typedef struct {
  int job;             /* of the list */
  FpJob *whole;        /* a reference to the plan's job as it was */
  double pieces_ahead; /* the quantity of the parts before this one */
} FpSplit;

typedef struct {
  FpImport *import;
  FpUpdate *update;
  FpPlan *plan;
  const FpSchedule *before; /* of the plan before the merge; NULL if that cannot be timed */
  const FpFactIndex *facts;

  /* The list. */
  const FpPlan *fresh;
  const int *stages;
  int *matches; /* by job: the plan's job, FP_NEW_JOB or FP_CLOSED_JOB */
  int *columns; /* by extra column: the plan's, or -1 */

  GArray *splits;                       /* FpSplit */
  GArray *missing_steps;                /* FpMissingStep */
  int n_gone_backwards, n_begun_before; /* listed steps that an earlier list had as begun */
  const char
      *former_name; /* in the list, of an order that has since been split or renamed; or NULL */
} FpListMerge;

/* fp-update-columns.c. A column without any value says nothing. */
gboolean fp_merge_lists(const FpListMerge *merge, FpRole role);
gboolean fp_merge_lists_holds(const FpListMerge *merge);
void fp_merge_match_columns(FpListMerge *merge);

/* fp-update-match.c */
void fp_merge_match_jobs(FpListMerge *merge);

/* The name by which the lists know a job of the plan. */
static inline const char *fp_job_listed_name(const FpJob *job) {
  return job->listed ? job->listed->name : job->name;
}

/* fp-update-splits.c. The second is for when the new jobs have their @copies. */
void fp_merge_match_splits(FpListMerge *merge);
void fp_merge_share_progress(FpListMerge *merge, FpJob *const *copies);

/* fp-update-missing.c */
void fp_merge_find_missing_jobs(FpListMerge *merge);

/* fp-update-jobs.c: merges the jobs and their routes, and finds the missing steps. */
void fp_merge_take_jobs(FpListMerge *merge);

/* fp-update-doubts.c: whether missing work is kept. Fails only for a strict import. */
gboolean fp_merge_judge_list(FpListMerge *merge, gboolean *is_suspect, GError **error);

/* fp-update-missing.c: takes the missing steps as done, or removes them. */
void fp_merge_settle_missing_steps(FpListMerge *merge, gboolean is_suspect);
/* The working time from the plan's "now" to that of the list; 0 if that is not known. */
FpTime fp_merge_time_passed(const FpListMerge *merge);
