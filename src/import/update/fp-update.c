#include "fp-update-steps.h"

#include "fp-edit.h"
#include "fp-pieces.h"

static FpUpdate *update_new(const FpImport *import) {
  FpUpdate *update = g_new(FpUpdate, 1);
  *update =
      (FpUpdate){.missing_jobs = g_array_new(FALSE, FALSE, sizeof(FpMissingJob)),
                 .shares = g_array_new(FALSE, FALSE, sizeof(FpShare)),
                 .tells_progress = fp_list_tells_progress(import),
                 .still_listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  fp_findings_init(&update->findings);
  return update;
}

void fp_update_free(FpUpdate *update) {
  g_array_unref(update->missing_jobs);
  g_array_unref(update->shares);
  g_hash_table_unref(update->still_listed);
  fp_findings_clear(&update->findings);
  g_free(update);
}

static void split_clear(gpointer data) {
  fp_job_unref(((FpSplit *)data)->whole);
}

/* New steps before work that has started. */

/* The first step without a fact, if a later one has a fact; or -1. */
static int find_step_before_facts(const FpJob *job, const FpFactIndex *facts) {
  int open = -1;
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    gboolean has_started =
        fp_fact_index_find(facts, job->id, fp_route_step(job->route, step)->id) != NULL;
    if (has_started && open >= 0)
      return open;
    if (!has_started && open < 0)
      open = step;
  }
  return -1;
}

/* Work that was only taken to have begun cannot have, with a new step before it. */
static void take_back_assumed_work(FpPlan *plan) {
  g_autoptr(FpFactIndex) facts = fp_fact_index_new(plan);
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  g_autofree int *new_steps = fp_plan_new_by_job(int, plan);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    new_steps[job] = fp_plan_job(plan, job)->is_out_of_sequence
                         ? -1
                         : find_step_before_facts(fp_plan_job(plan, job), facts);

  g_autofree gboolean *goes = g_new0(gboolean, fp_plan_n_facts(plan) + 1);
  for (int i = 0; i < fp_plan_n_facts(plan); i++) {
    const FpFact *fact = fp_plan_fact(plan, i);
    int job = job_of_id[fact->job_id];
    int step = fp_route_find_step(fp_plan_job(plan, job)->route, fact->step_id);
    goes[i] = step < 0 || (!fact->known && new_steps[job] >= 0 && step > new_steps[job]);
  }
  fp_plan_drop_facts(plan, goes);
}

/* A blocking or no-wait line cannot go back. */
static void drop_passed_steps(FpImport *import, FpJob *job, const FpFactIndex *facts) {
  for (int step; (step = find_step_before_facts(job, facts)) >= 0;) {
    g_autofree char *name = fp_route_step_name(job->route, step);
    fp_warn(import->messages,
            _("Step %s of “%s” is new, but the job is past it on the line. It is not planned."),
            name, job->name);
    fp_job_remove_step(job, fp_route_step(job->route, step)->id);
  }
}

static void settle_new_steps(FpImport *import, FpPlan *plan) {
  if (!plan->past.facts)
    return;

  take_back_assumed_work(plan);
  g_autoptr(FpFactIndex) facts = fp_fact_index_new(plan);
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    if (find_step_before_facts(fp_plan_job(plan, index), facts) < 0)
      continue;
    if (plan->flow == FP_FLOW_BUFFERED)
      fp_plan_edit_job(plan, index)->is_out_of_sequence = TRUE;
    else
      drop_passed_steps(import, fp_plan_edit_job(plan, index), facts);
  }
}

static int count_jobs_after(const FpListMerge *merge) {
  int count = fp_plan_n_jobs(merge->plan) - (int)merge->update->missing_jobs->len;
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++)
    count += merge->matches[job] == FP_NEW_JOB;
  return count;
}

static gboolean run_merge(FpListMerge *merge, GError **error) {
  fp_merge_match_columns(merge);
  fp_merge_match_jobs(merge);
  fp_merge_match_splits(merge);
  fp_merge_find_missing_jobs(merge);
  if (!fp_plan_check_size(count_jobs_after(merge), 0, error))
    return FALSE;

  fp_merge_take_jobs(merge);
  gboolean is_suspect;
  if (!fp_merge_judge_list(merge, &is_suspect, error))
    return FALSE;
  fp_merge_settle_missing_steps(merge, is_suspect);
  settle_new_steps(merge->import, merge->plan);
  return TRUE;
}

gboolean fp_update_jobs(FpImport *import, FpPlan *plan, const FpPlan *fresh, const int *stages,
                        GError **error) {
  g_autoptr(FpPlan) earlier = fp_plan_copy(plan);
  g_autoptr(FpSchedule) before = fp_schedule_new(earlier, NULL);
  g_autoptr(FpFactIndex) facts = fp_fact_index_new(plan);
  g_autofree int *matches = fp_plan_new_by_job(int, fresh);
  g_autofree int *columns = g_new0(int, fresh->extra_columns->len + 1);
  g_autoptr(GArray) splits = g_array_new(FALSE, FALSE, sizeof(FpSplit));
  g_autoptr(GArray) missing_steps = g_array_new(FALSE, FALSE, sizeof(FpMissingStep));
  g_array_set_clear_func(splits, split_clear);

  import->update = update_new(import);
  FpListMerge merge = {.import = import,
                       .update = import->update,
                       .plan = plan,
                       .before = before,
                       .facts = facts,
                       .fresh = fresh,
                       .stages = stages,
                       .matches = matches,
                       .columns = columns,
                       .splits = splits,
                       .missing_steps = missing_steps};
  if (!run_merge(&merge, error))
    return FALSE;

  fp_plan_follow_changed_work(plan, earlier);
  return TRUE;
}
