/* Which job of the plan each job of the list is. */
#include "fp-update-steps.h"

#include "fp-list-memory.h"
#include "fp-names.h"

gboolean fp_plans_share_a_job(const FpPlan *a, const FpPlan *b) {
  g_autoptr(GHashTable) jobs = fp_plan_jobs_by_loose_name(a);
  for (int job = 0; fp_plan_n_jobs(a) > 0 && job < fp_plan_n_jobs(b); job++) {
    g_autofree char *name = fp_loose_name(fp_plan_job(b, job)->name);
    if (g_hash_table_contains(jobs, name))
      return TRUE;
  }
  return FALSE;
}

static const char *own_name(const FpJob *job) {
  return job->name;
}

/* Matches the jobs that are still single by the key that @key_of makes of their names. */
static void match_by(const char *(*name_of)(const FpJob *), char *(*key_of)(const char *),
                     const FpListMerge *merge, gboolean *is_matched) {
  /* A key → the first such job of the plan + 1. */
  g_autoptr(GHashTable) single = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int job = fp_plan_n_jobs(merge->plan) - 1; job >= 0; job--)
    if (!is_matched[job])
      g_hash_table_insert(single, key_of(name_of(fp_plan_job(merge->plan, job))),
                          GINT_TO_POINTER(job + 1));

  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++) {
    if (merge->matches[job] != FP_NEW_JOB)
      continue;
    g_autofree char *key = key_of(fp_plan_job(merge->fresh, job)->name);
    merge->matches[job] = GPOINTER_TO_INT(g_hash_table_lookup(single, key)) - 1;
    if (g_hash_table_remove(single, key))
      is_matched[merge->matches[job]] = TRUE;
  }
}

static gboolean has_a_new_step(const FpJob *listed, const FpClosedJob *closed) {
  g_autofree char *known = g_strconcat(" ", closed->steps, " ", NULL);
  for (int step = 0; step < fp_route_n_steps(listed->route); step++) {
    g_autofree char *number = g_strdup_printf(" %d ", fp_route_step(listed->route, step)->number);
    if (fp_route_step(listed->route, step)->number > 0 && !strstr(known, number) &&
        !strstr(known, " 0 "))
      return TRUE;
  }
  return FALSE;
}

/* A list that lags behind does not bring a finished job back. One that has more work for it does.
 */
static gboolean stays_closed(const FpListMerge *merge, const FpJob *listed,
                             const FpClosedJob *closed) {
  gboolean is_only_assumed = closed->reporter == FP_BY_PLAN && merge->update->tells_progress;
  return closed->is_finished && !closed->was_left_out && !is_only_assumed &&
         listed->quantity <= closed->quantity && !has_a_new_step(listed, closed);
}

static void match_closed_jobs(FpListMerge *merge) {
  g_autoptr(GHashTable) closed_jobs = fp_plan_closed_jobs_by_name(merge->plan);
  const char *first = NULL;
  int count = 0;
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++) {
    const FpJob *listed = fp_plan_job(merge->fresh, job);
    g_autofree char *name = merge->matches[job] == FP_NEW_JOB ? fp_loose_name(listed->name) : NULL;
    const FpClosedJob *closed = name ? g_hash_table_lookup(closed_jobs, name) : NULL;
    if (!closed)
      continue;

    merge->n_begun_before += closed->is_finished;
    merge->n_gone_backwards += closed->is_finished && closed->was_left_out;
    if (!stays_closed(merge, listed, closed))
      continue;
    merge->matches[job] = FP_CLOSED_JOB;
    g_hash_table_add(merge->update->still_listed, g_steal_pointer(&name));
    first = first ? first : listed->name;
    count++;
  }

  if (count > 0)
    fp_warn(
        merge->import->messages,
        ngettext(
            "%d job in the list is finished already, and is not planned again: “%s”.",
            "%d jobs in the list are finished already, and are not planned again. The first is “%s”.",
            count),
        count, first);
}

static gboolean lacks_a_part_of(const FpListMerge *merge, const char *name,
                                const gboolean *is_matched) {
  for (int job = 0; job < fp_plan_n_jobs(merge->plan); job++)
    if (!is_matched[job] &&
        g_str_has_prefix(fp_job_listed_name(fp_plan_job(merge->plan, job)), name))
      return TRUE;
  return FALSE;
}

/* A list that has an order in place of its parts is from before the split. If the parts are kept,
 * the order would be there twice. */
static void match_former_names(FpListMerge *merge, const gboolean *is_matched) {
  g_autoptr(GHashTable) closed_jobs = fp_plan_closed_jobs_by_name(merge->plan);
  FpImport *import = merge->import;
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++) {
    const FpJob *listed = fp_plan_job(merge->fresh, job);
    g_autofree char *name = merge->matches[job] == FP_NEW_JOB ? fp_loose_name(listed->name) : NULL;
    const FpClosedJob *closed = name ? g_hash_table_lookup(closed_jobs, name) : NULL;
    if (!closed || !fp_closed_job_is_former_name(closed) ||
        !lacks_a_part_of(merge, closed->name, is_matched))
      continue;

    merge->former_name = listed->name;
    if (fp_switch_is_on(import->options->said, FP_SWITCH_MISSING,
                        import->options->keeps_if_in_doubt))
      merge->matches[job] = FP_CLOSED_JOB;
  }
}

void fp_merge_match_jobs(FpListMerge *merge) {
  g_autofree gboolean *is_matched = fp_plan_new_by_job(gboolean, merge->plan);
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++)
    merge->matches[job] = FP_NEW_JOB;

  /* The planner may have renamed a job since it was listed. */
  match_by(fp_job_listed_name, g_strdup, merge, is_matched);
  match_by(fp_job_listed_name, fp_loose_name, merge, is_matched);
  match_by(own_name, fp_loose_name, merge, is_matched);
  match_closed_jobs(merge);
  match_former_names(merge, is_matched);
}
