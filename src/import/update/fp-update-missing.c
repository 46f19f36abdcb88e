/* Work that an earlier list had and today's has not. It is finished or cancelled, or the list is
 * incomplete. */
#include "fp-update-steps.h"

#include "fp-names.h"
#include "fp-pieces.h"

/* The floor may do this much more than the standard times allow for. */
#define FASTEST_PACE 1.5

FpTime fp_merge_time_passed(const FpListMerge *merge) {
  FpMoment as_of = fp_import_as_of(merge->import, merge->plan);
  const FpSchedule *before = merge->before;
  if (!before || !as_of.kind || (fp_moment_is_date(as_of) && !before->timeline))
    return 0;
  FpTime passed = fp_shop_working_time_of(before->shop, as_of, FALSE) - before->shop->freeze_time;
  return MAX(passed, 0);
}

/* Jobs. */

static FpTime work_left_of(const FpSchedule *schedule, int job) {
  FpTime work = 0;
  for (int step = 0; step < fp_schedule_n_steps(schedule, job); step++)
    work += fp_schedule_work_left(schedule, fp_schedule_operation(schedule, job, step));
  return work;
}

/* The list does not say whether the job is finished or cancelled. That only decides whether its
 * work counts as done or as removed. */
static FpMissingJob judge_job(const FpListMerge *merge, int index, FpTime passed) {
  const FpJob *job = fp_plan_job(merge->plan, index);
  g_autofree char *name = fp_loose_name(job->listed->name);
  FpMissingJob missing = {.id = job->id,
                          .is_cancelled = fp_import_has_cancelled(merge->import, name)};
  const FpSchedule *before = merge->before;
  if (!before || !fp_schedule_is_planned(before, index) || missing.is_cancelled)
    return missing;

  FpTime left = work_left_of(before, index);
  missing.has_begun = before->shop->jobs[index].has_begun;
  missing.could_be_finished =
      passed > 0 ? (double)left <= FASTEST_PACE * (double)passed : missing.has_begun;
  gboolean was_planned_to_be =
      fp_schedule_last_operation(before, index)->end <= before->shop->freeze_time + passed;
  missing.is_likely_finished =
      missing.could_be_finished && (missing.has_begun || was_planned_to_be);
  return missing;
}

/* A job that no list has had is not missed, and neither is one whose row could not be read. */
void fp_merge_find_missing_jobs(FpListMerge *merge) {
  g_autofree gboolean *is_matched = fp_plan_new_by_job(gboolean, merge->plan);
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++)
    if (merge->matches[job] >= 0)
      is_matched[merge->matches[job]] = TRUE;

  FpTime passed = fp_merge_time_passed(merge);
  for (int index = 0; index < fp_plan_n_jobs(merge->plan); index++) {
    const FpJob *listed = fp_plan_job(merge->plan, index)->listed;
    if (is_matched[index] || !listed ||
        g_hash_table_contains(merge->import->left_out, listed->name))
      continue;
    FpMissingJob missing = judge_job(merge, index, passed);
    g_array_append_val(merge->update->missing_jobs, missing);
  }
}

/* Steps. */

/* Where finished steps stay in the list, one that is missing has been deleted. */
static gboolean list_keeps_finished_steps(const FpImport *import) {
  for (guint i = 0; i < import->listed_rows->len; i++) {
    const FpListedRow *row = fp_listed_row(import, i);
    const FpReport *report = &row->progress.report;
    gboolean is_all_made =
        row->quantity > 0 && (report->good >= row->quantity || report->pieces_left == 0);
    if (row->step_id && (report->status == FP_STATUS_DONE || is_all_made))
      return TRUE;
  }
  return FALSE;
}

static void add_absent_row(FpImport *import, const FpJob *job, guint step_id) {
  FpListedRow row = {.progress = {.report = fp_report_of(-1, FP_WHOLE_JOB, FP_STATUS_DONE),
                                  .says_something = TRUE},
                     .row = -1,
                     .job_id = job->id,
                     .step_id = step_id};
  row.progress.report.is_listed = TRUE;
  row.progress.report.is_absent = TRUE;
  g_array_append_val(import->listed_rows, row);
}

typedef enum {
  STEP_STAYS,
  STEP_IS_DONE,
  STEP_GOES
} Fate;

static Fate fate_of(const FpListMerge *merge, const FpMissingStep *missing,
                    gboolean absence_is_done, gboolean is_suspect) {
  const FpJob *job = fp_plan_job(merge->plan, missing->job);
  const FpFact *fact = fp_fact_index_find(merge->facts, job->id, missing->step_id);
  FpStepProgress record = fp_job_progress_with_fact(job, missing->step_id, fact);
  if (record.status == FP_STATUS_DONE || merge->update->keeps_missing)
    return STEP_STAYS;

  /* That a doubtful list lacks a step is no evidence that the step is done. */
  gboolean has_begun = record.status != FP_STATUS_PLANNED;
  if (is_suspect && !has_begun)
    return fact && fact->kind == FP_FACT_DONE ? STEP_STAYS : STEP_GOES;
  if (missing->why == FP_LACK_PASSED && ((absence_is_done && !missing->is_cancelled) || has_begun))
    return STEP_IS_DONE;
  return fact && fact->kind == FP_FACT_DONE && !merge->update->tells_progress ? STEP_STAYS
                                                                              : STEP_GOES;
}

void fp_merge_settle_missing_steps(FpListMerge *merge, gboolean is_suspect) {
  FpImport *import = merge->import;
  gboolean absence_is_done = fp_import_is_by_operation(import) && !import->whole_plan &&
                             !list_keeps_finished_steps(import);
  for (guint i = 0; i < merge->missing_steps->len; i++) {
    const FpMissingStep *missing = &g_array_index(merge->missing_steps, FpMissingStep, i);
    Fate fate = fate_of(merge, missing, absence_is_done, is_suspect);
    if (fate == STEP_IS_DONE)
      add_absent_row(import, fp_plan_job(merge->plan, missing->job), missing->step_id);
    else if (fate == STEP_GOES)
      fp_job_remove_step(fp_plan_edit_job(merge->plan, missing->job), missing->step_id);
  }

  fp_listed_rows_sort(import);
  merge->update->tells_progress = fp_list_tells_progress(import);
}
