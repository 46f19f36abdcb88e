/* Whether today's list looks filtered, cut off or older than the last one. The limits are set so
 * that the orders which an ordinary day finishes or cancels raise no doubt. */
#include "fp-update-steps.h"

#include "fp-format.h"

/* Fewer than this many orders or steps may well be cancelled on one day. */
#define FEWEST_SUSPECT 3
/* The share of the listed jobs that must be lost, if the time that has passed is known, and if not.
 */
#define SUSPECT_SHARE 0.1
#define SUSPECT_SHARE_WITHOUT_TIME (1.0 / 3)
#define MOST_STAGES_NAMED 5

static const FpMissingJob *missing_job(const FpListMerge *merge, guint index) {
  return &g_array_index(merge->update->missing_jobs, FpMissingJob, index);
}

static gboolean is_unexplained(const FpMissingJob *job) {
  return !job->is_cancelled && !job->could_be_finished;
}

static gboolean is_done(const FpListMerge *merge, const FpJob *job, guint step_id) {
  const FpFact *fact = fp_fact_index_find(merge->facts, job->id, step_id);
  return fact && fact->kind == FP_FACT_DONE;
}

/* Older than the last one. These functions return a new sentence, or NULL. */

static char *find_signs_of_age(const FpListMerge *merge) {
  FpMoment printed = merge->import->printed, last = merge->plan->lists.printed;
  if (printed.kind && last.kind && printed.value < last.value && printed.kind == last.kind) {
    g_autofree char *today = fp_format_moment(printed, merge->plan->unit);
    g_autofree char *before = fp_format_moment(last, merge->plan->unit);
    return g_strdup_printf(_("This list was printed on %s, before the last one (%s)."), today,
                           before);
  }

  if (merge->former_name)
    return g_strdup_printf(
        _("This list looks older than the last one: it has “%s”, which has since been split or renamed."),
        merge->former_name);
  if (merge->n_gone_backwards >= 2 && 2 * merge->n_gone_backwards > merge->n_begun_before)
    return g_strdup(_("This list looks older than the last one: it has less progress."));
  return NULL;
}

/* Filtered by work centre. */

typedef struct {
  gboolean is_listed;
  int n_dropped; /* steps from the middle or the end of a route */
  int n_lost;    /* open steps of any kind */
  FpTime lost;
} Centre;

static void count_lost_step(Centre *centres, const FpJob *job, int step, gboolean is_dropped) {
  const FpAlternative *first = fp_route_alternatives(job->route, step);
  centres[first->stage].n_dropped += is_dropped;
  centres[first->stage].n_lost++;
  centres[first->stage].lost += fp_alternative_work(first, job->quantity);
}

/* A new array by stage. */
static Centre *count_losses(const FpListMerge *merge) {
  Centre *centres = g_new0(Centre, fp_plan_n_stages(merge->plan) + 1);
  for (int stage = 0; stage < fp_plan_n_stages(merge->fresh); stage++)
    centres[merge->stages[stage]].is_listed = TRUE;

  for (guint i = 0; i < merge->missing_steps->len; i++) {
    const FpMissingStep *missing = &g_array_index(merge->missing_steps, FpMissingStep, i);
    const FpJob *job = fp_plan_job(merge->plan, missing->job);
    if (!missing->is_cancelled && !is_done(merge, job, missing->step_id))
      count_lost_step(centres, job, fp_route_find_step(job->route, missing->step_id),
                      missing->why == FP_LACK_DROPPED);
  }

  g_autofree int *job_of_id = fp_plan_jobs_by_id(merge->plan);
  for (guint i = 0; i < merge->update->missing_jobs->len; i++) {
    const FpJob *job = fp_plan_job(merge->plan, job_of_id[missing_job(merge, i)->id]);
    for (int step = 0; !missing_job(merge, i)->is_cancelled && step < fp_route_n_steps(job->route);
         step++)
      if (!is_done(merge, job, fp_route_step(job->route, step)->id))
        count_lost_step(centres, job, step, FALSE);
  }
  return centres;
}

static char *find_lost_centres(const FpListMerge *merge, FpTime passed) {
  if (!fp_import_is_by_operation(merge->import) || merge->import->whole_plan)
    return NULL;

  g_autofree Centre *centres = count_losses(merge);
  g_autoptr(GString) names = g_string_new(NULL);
  int count = 0;
  for (int stage = 0; stage < fp_plan_n_stages(merge->plan); stage++) {
    const Centre *centre = &centres[stage];
    const FpStage *lost = fp_plan_stage(merge->plan, stage);
    gboolean is_too_much =
        centre->n_lost >= FEWEST_SUSPECT && centre->lost > 2 * passed * lost->machines;
    if (centre->is_listed || (centre->n_dropped == 0 && !is_too_much))
      continue;

    count++;
    if (count > 1 && count <= MOST_STAGES_NAMED + 1)
      g_string_append(names, ", ");
    if (count <= MOST_STAGES_NAMED + 1)
      g_string_append_printf(names, _("“%s”"), count <= MOST_STAGES_NAMED ? lost->name : "…");
  }
  if (count == 0)
    return NULL;
  return g_strdup_printf(_("This list looks filtered: it has none of the open work at %s."),
                         names->str);
}

/* Cut off, or filtered by something else. */

/* How many of the plan's last listed jobs are missing without a reason. @last_kept gets the job
 * before them, or -1. */
static int count_lost_tail(const FpListMerge *merge, int *last_kept) {
  int index = (int)merge->update->missing_jobs->len - 1, count = 0;
  guint first_new_id = merge->before ? merge->before->plan->next_job_id : 0;
  for (*last_kept = fp_plan_n_jobs(merge->plan) - 1; *last_kept >= 0; (*last_kept)--) {
    const FpJob *job = fp_plan_job(merge->plan, *last_kept);
    if (!job->listed || job->id >= first_new_id)
      continue;
    if (index < 0 || missing_job(merge, index)->id != job->id ||
        missing_job(merge, index)->is_cancelled)
      break;
    count += !missing_job(merge, index)->is_likely_finished;
    index--;
  }
  return count;
}

/* How many jobs lack steps from the middle or the end of their routes. */
static int count_shortened_jobs(const FpListMerge *merge, int job, gboolean *has_job) {
  int count = 0, last = -1;
  for (guint i = 0; i < merge->missing_steps->len; i++) {
    const FpMissingStep *missing = &g_array_index(merge->missing_steps, FpMissingStep, i);
    if (missing->why != FP_LACK_DROPPED || missing->is_cancelled || missing->job == last)
      continue;
    last = missing->job;
    *has_job |= last == job;
    count++;
  }
  return count;
}

static char *find_lost_orders(const FpListMerge *merge, FpTime passed) {
  int last_kept;
  int n_in_tail = count_lost_tail(merge, &last_kept);
  gboolean ends_within_a_job = FALSE;
  int n_lost = count_shortened_jobs(merge, last_kept, &ends_within_a_job);
  if (last_kept >= 0 && (n_in_tail >= FEWEST_SUSPECT || (n_in_tail > 0 && ends_within_a_job)))
    return g_strdup_printf(_("This list looks cut off: it lacks the orders after “%s”."),
                           fp_plan_job(merge->plan, last_kept)->name);

  for (guint i = 0; i < merge->update->missing_jobs->len; i++)
    n_lost += is_unexplained(missing_job(merge, i));
  int n_jobs = merge->before ? merge->before->shop->n_jobs : fp_plan_n_jobs(merge->plan);
  double share = passed > 0 ? SUSPECT_SHARE : SUSPECT_SHARE_WITHOUT_TIME;
  gboolean are_many =
      n_lost >= FEWEST_SUSPECT ? n_lost >= share * n_jobs : n_lost > 1 && 2 * n_lost >= n_jobs;
  if (!are_many)
    return NULL;
  return g_strdup_printf(
      ngettext(
          "This list looks incomplete: it lacks work of %d order that is unlikely to be finished yet.",
          "This list looks incomplete: it lacks work of %d orders that are unlikely to be finished yet.",
          n_lost),
      n_lost);
}

gboolean fp_merge_judge_list(FpListMerge *merge, gboolean *is_suspect, GError **error) {
  FpImport *import = merge->import;
  const FpImportOptions *options = import->options;
  FpTime passed = fp_merge_time_passed(merge);
  g_autofree char *sign = find_signs_of_age(merge);
  gboolean is_older = sign != NULL;
  if (!sign)
    sign = find_lost_centres(merge, passed);
  if (!sign)
    sign = find_lost_orders(merge, passed);

  gboolean is_answered = options->said->switches[FP_SWITCH_MISSING] != FP_CHOICE_AUTO;
  *is_suspect = sign != NULL;
  merge->update->keeps_missing =
      fp_switch_is_on(import->options->said, FP_SWITCH_MISSING, sign && options->keeps_if_in_doubt);
  if (sign && options->is_strict && !is_answered)
    return fp_import_fail(error, FP_IMPORT_ERROR_SUSPECT, "%s", sign);

  if (sign) {
    /* Translators: %s is a whole sentence, such as "This list looks cut off." */
    FpDoubt *doubt =
        fp_announce(import->messages, _("%s What about the open work that it lacks?"), sign);
    fp_doubt_offer_switch(doubt, import->options->said, FP_SWITCH_MISSING,
                          merge->update->keeps_missing, _("Keep it"), _("Remove it"));
  }

  /* That such a list lacks a job is no evidence that the job is finished. */
  for (guint i = 0; sign && i < merge->update->missing_jobs->len; i++)
    g_array_index(merge->update->missing_jobs, FpMissingJob, i).is_likely_finished &=
        missing_job(merge, i)->has_begun && !is_older;

  /* The progress in an older list is out of date too. */
  if (is_older && merge->update->keeps_missing)
    g_array_set_size(import->listed_rows, 0);
  else if (import->printed.kind)
    merge->plan->lists.printed = import->printed;
  return TRUE;
}
