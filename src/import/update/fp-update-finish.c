/* The end of an update. It comes after the day's bookings, which may be about the very jobs that
 * have left the list. */
#include "fp-update-steps.h"

#include "fp-carry-over.h"
#include "fp-format.h"
#include "fp-list-memory.h"
#include "fp-pieces.h"
#include "fp-progress.h"

typedef struct {
  FpImport *import;
  FpUpdate *update;
  FpPlan *plan;
  int *job_of_id;
} Finish;

static const FpMissingJob *missing_job(const Finish *finish, guint index) {
  return &g_array_index(finish->update->missing_jobs, FpMissingJob, index);
}

/* Whether the planner or the bookings have it under way at this very time. */
static gboolean is_surely_under_way(const FpPlan *plan, const FpJob *job,
                                    const FpFactIndex *facts) {
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    guint id = fp_route_step(job->route, step)->id;
    FpStepProgress record =
        fp_job_progress_with_fact(job, id, fp_fact_index_find(facts, job->id, id));
    if (record.status == FP_STATUS_RUNNING && record.reporter >= FP_BY_BOOKINGS &&
        record.reported_at.value >= plan->past.now.value)
      return TRUE;
  }
  return FALSE;
}

static gboolean has_reports(const FpJob *job, const FpFactIndex *facts) {
  const FpFact *first = fp_fact_index_find(facts, job->id, fp_route_id_at(job->route, 0));
  return fp_job_has_records(job) || (first && first->known);
}

/* A sentence on why a missing job stays, or NULL if it leaves. */
static const char *reason_to_stay(const Finish *finish, const FpMissingJob *missing,
                                  FpStatus status, const FpFactIndex *facts) {
  const FpJob *job = fp_plan_job(finish->plan, finish->job_of_id[missing->id]);
  if (missing->is_cancelled || (status == FP_STATUS_DONE && has_reports(job, facts)))
    return NULL;
  if (finish->update->keeps_missing && status != FP_STATUS_DONE)
    return _("Not in the list, but kept");

  /* Where nothing reports progress, the plan is all that is known of the floor. */
  gboolean is_taken_to_run =
      status == FP_STATUS_RUNNING && !finish->update->tells_progress && !has_reports(job, facts);
  if (!is_taken_to_run && !is_surely_under_way(finish->plan, job, facts))
    return NULL;

  fp_warn(
      finish->import->messages,
      _("“%s” is gone from the list, but has started and is not finished, so it stays. Mark it as done, or delete it."),
      job->name);
  return _("Gone from the list, but under way");
}

/* A new array by job. */
static FpLeaving *decide_who_leaves(const Finish *finish) {
  FpLeaving *leaving = fp_plan_new_by_job(FpLeaving, finish->plan);
  g_autofree FpStatus *statuses = fp_plan_job_statuses(finish->plan);
  g_autoptr(FpFactIndex) facts = fp_fact_index_new(finish->plan);
  for (guint i = 0; i < finish->update->missing_jobs->len; i++) {
    const FpMissingJob *missing = missing_job(finish, i);
    int job = finish->job_of_id[missing->id];
    const char *reason = reason_to_stay(finish, missing, statuses[job], facts);
    if (reason)
      g_hash_table_insert(finish->update->findings.kept, GUINT_TO_POINTER(missing->id),
                          (gpointer)reason);
    else if (statuses[job] == FP_STATUS_DONE || missing->is_likely_finished)
      leaving[job] = FP_LEAVES_UNLISTED;
    else
      leaving[job] = FP_LEAVES_UNFINISHED;
  }
  return leaving;
}

/* Parts that are still drying. */

static gboolean finish_awaited_jobs(FpPlan *plan, const gboolean *is_awaited, GError **error) {
  g_autofree FpStatus *statuses = fp_plan_job_statuses(plan);
  g_autoptr(GArray) reports = g_array_new(FALSE, FALSE, sizeof(FpReport));
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    if (!is_awaited[job] || statuses[job] == FP_STATUS_DONE)
      continue;
    FpReport report =
        fp_report_of(job, fp_route_n_steps(fp_plan_job(plan, job)->route) - 1, FP_STATUS_DONE);
    report.is_listed = TRUE;
    report.is_absent = TRUE;
    g_array_append_val(reports, report);
  }
  return reports->len == 0 || fp_plan_report(plan, (const FpReport *)reports->data,
                                             (int)reports->len, plan->past.now, NULL, error);
}

/* An order may be closed while its last wait still holds up another. It stays, as done, until then.
 */
static gboolean keep_awaited_jobs(const Finish *finish, FpLeaving *leaving, GError **error) {
  FpPlan *plan = finish->plan;
  g_autofree gboolean *is_awaited = fp_plan_find_awaited_jobs(plan);
  g_autofree gboolean *is_closed = fp_plan_new_by_job(gboolean, plan);
  gboolean any = FALSE;
  for (guint i = 0; i < finish->update->missing_jobs->len; i++) {
    int job = finish->job_of_id[missing_job(finish, i)->id];
    is_closed[job] =
        is_awaited[job] && leaving[job] != FP_STAYS && !missing_job(finish, i)->is_cancelled;
    any |= is_closed[job];
  }
  if (!any)
    return TRUE;
  if (!finish_awaited_jobs(plan, is_closed, error))
    return FALSE;

  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(copy, error);
  for (int job = 0; schedule && job < fp_plan_n_jobs(plan); job++) {
    if (!is_closed[job] ||
        fp_schedule_job_instants(schedule, job).to <= fp_schedule_now_or_start(schedule))
      continue;
    leaving[job] = FP_STAYS;
    g_hash_table_insert(
        finish->update->findings.kept, GUINT_TO_POINTER(fp_plan_job(plan, job)->id),
        (gpointer)_(
            "Finished; kept until its last wait is over, for an order that comes after it"));
  }
  return schedule != NULL;
}

/* Notes. */

/* More pieces may be wanted than the steps that are done have made. */
static void note_grown_jobs(const Finish *finish, const FpPlan *before) {
  g_autoptr(FpFactIndex) facts = fp_fact_index_new(finish->plan);
  for (int index = 0; index < fp_plan_n_jobs(before); index++) {
    const FpJob *old = fp_plan_job(before, index);
    const FpJob *job = fp_plan_job(finish->plan, finish->job_of_id[old->id]);
    if (old->quantity > 0 && job->quantity > old->quantity && fp_job_has_a_step_done(job, facts))
      fp_warn(finish->import->messages,
              _("“%s” has a higher quantity now, but steps that are done are not planned again."),
              old->name);
  }
}

static void find_balance(FpImport *import, const FpPlan *before, const FpPlan *plan) {
  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  g_autoptr(FpSchedule) was = fp_schedule_new(before, NULL);
  g_autoptr(FpSchedule) is = was ? fp_schedule_new(copy, NULL) : NULL;
  if (!is)
    return;
  FpBalance balance = fp_balance_between(was, is);
  import->balance = g_memdup2(&balance, sizeof balance);
}

gboolean fp_update_finish(FpImport *import, const FpPlan *before, FpPlan *plan, GError **error) {
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  Finish finish = {import, import->update, plan, job_of_id};
  g_autofree FpLeaving *leaving = decide_who_leaves(&finish);
  if (!keep_awaited_jobs(&finish, leaving, error))
    return FALSE;
  note_grown_jobs(&finish, before);

  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (leaving[job] == FP_LEAVES_UNLISTED)
      g_hash_table_add(import->update->findings.finished,
                       GUINT_TO_POINTER(fp_plan_job(plan, job)->id));
  fp_plan_age_closed_jobs(plan, import->update->still_listed);
  fp_plan_close_jobs(plan, leaving);

  import->differences = fp_plan_list_differences(before, plan, &import->update->findings);
  find_balance(import, before, plan);
  if (fp_plan_trim_past(plan)) {
    g_autofree char *start = fp_format_moment(plan->calendar.start, plan->unit);
    fp_warn(
        import->messages,
        _("The plan now starts on %s. Holidays, overtime and downtime before that were dropped."),
        start);
  }
  return TRUE;
}
