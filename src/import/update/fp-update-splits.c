/* An ERP system gives the parts of a split order names such as "4711-001" and "4711-002", and may
 * rename an order in the same way. The first part then takes the order's place in the plan, with
 * its progress. The others get the steps that were done, and the pieces that the first has no room
 * for. */
#include "fp-update-steps.h"

#include "fp-list-memory.h"
#include "fp-names.h"
#include "fp-pieces.h"
#include "fp-progress.h"

#define LONGEST_SUFFIX 4
#define MOST_PARTS_NAMED 3

/* A new string: @name without such a suffix; or NULL if it has none. */
static char *stem_of(const char *name) {
  gsize length = strlen(name), end = length;
  while (end > 0 && g_ascii_isalnum(name[end - 1]) && length - end < LONGEST_SUFFIX)
    end--;
  gboolean has_suffix = end > 1 && end < length && strchr("-_./", name[end - 1]);
  return has_suffix ? g_strndup(name, end - 1) : NULL;
}

/* A new table from a loose stem to a GArray of the list's new jobs that have it. */
static GHashTable *group_new_jobs(const FpListMerge *merge) {
  GHashTable *groups =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++) {
    g_autofree char *stem =
        merge->matches[job] == FP_NEW_JOB ? stem_of(fp_plan_job(merge->fresh, job)->name) : NULL;
    if (!stem)
      continue;

    g_autofree char *key = fp_loose_name(stem);
    if (!g_hash_table_contains(groups, key))
      g_hash_table_insert(groups, g_strdup(key), g_array_new(FALSE, FALSE, sizeof(int)));
    g_array_append_val((GArray *)g_hash_table_lookup(groups, key), job);
  }
  return groups;
}

/* An order of the plan, and the jobs of the list that may be its parts. */
typedef struct {
  int whole;  /* of the plan */
  int itself; /* of the list, if that still has the order; or -1 */
  const GArray *parts;
} Candidate;

static double quantity_of(const FpListMerge *merge, int job) {
  return job >= 0 ? fp_plan_job(merge->fresh, job)->quantity : 0;
}

static gboolean adds_up(const FpListMerge *merge, const Candidate *candidate) {
  double sum = quantity_of(merge, candidate->itself);
  for (guint i = 0; i < candidate->parts->len; i++)
    sum += quantity_of(merge, g_array_index(candidate->parts, int, i));

  double quantity = fp_plan_job(merge->plan, candidate->whole)->listed->quantity;
  gboolean is_renamed = candidate->itself < 0 && candidate->parts->len == 1;
  return ABS(sum - quantity) < FP_PIECES_TOLERANCE && (quantity > 0 || is_renamed);
}

static gboolean is_part(const FpListMerge *merge, const Candidate *candidate, guint job_id) {
  for (guint i = 0; i < candidate->parts->len; i++)
    if (fp_plan_job(merge->fresh, g_array_index(candidate->parts, int, i))->id == job_id)
      return TRUE;
  return FALSE;
}

static gboolean list_has_counts(const FpListMerge *merge) {
  return fp_merge_lists(merge, FP_ROLE_COMPLETED) || fp_merge_lists(merge, FP_ROLE_PIECES_LEFT);
}

/* Whether the ERP system has shared out the pieces itself. */
static gboolean list_counts_the_parts(const FpListMerge *merge, const Candidate *candidate) {
  guint own_id = candidate->itself >= 0 ? fp_plan_job(merge->fresh, candidate->itself)->id : 0;
  for (guint i = 0; list_has_counts(merge) && i < merge->import->listed_rows->len; i++) {
    const FpListedRow *row = fp_listed_row(merge->import, i);
    if (fp_listed_row_has_begun(row) &&
        (row->job_id == own_id || is_part(merge, candidate, row->job_id)))
      return TRUE;
  }
  return FALSE;
}

/* A list with counts knows better than work that is only taken to have gone as planned. */
static const FpFact *find_trusted_fact(const FpListMerge *merge, const FpJob *job, int step) {
  const FpFact *fact = fp_fact_index_find(merge->facts, job->id, fp_route_id_at(job->route, step));
  return fact && (fact->known || !list_has_counts(merge)) ? fact : NULL;
}

static gboolean is_candidate(const FpListMerge *merge, const Candidate *candidate) {
  const FpJob *whole = fp_plan_job(merge->plan, candidate->whole);
  gboolean has_progress = fp_job_has_records(whole) || find_trusted_fact(merge, whole, 0);
  gboolean has_shrunk = quantity_of(merge, candidate->itself) < whole->listed->quantity;
  gboolean is_renamed = candidate->itself < 0 && candidate->parts->len == 1;
  return has_progress && (candidate->itself < 0 || has_shrunk) &&
         (is_renamed || !list_counts_the_parts(merge, candidate));
}

/* A new array of Candidate. */
static GArray *find_candidates(const FpListMerge *merge, GHashTable *groups) {
  g_autofree int *listed_as = fp_plan_new_by_job(int, merge->plan); /* the list's job + 1 */
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++)
    if (merge->matches[job] >= 0)
      listed_as[merge->matches[job]] = job + 1;

  GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
  for (int index = 0; index < fp_plan_n_jobs(merge->plan); index++) {
    const FpJob *listed = fp_plan_job(merge->plan, index)->listed;
    g_autofree char *key = listed ? fp_loose_name(listed->name) : NULL;
    Candidate candidate = {index, listed_as[index] - 1,
                           key ? g_hash_table_lookup(groups, key) : NULL};
    if (candidate.parts && is_candidate(merge, &candidate))
      g_array_append_val(candidates, candidate);
  }
  return candidates;
}

static void take_split(FpListMerge *merge, const Candidate *candidate) {
  const FpJob *whole = fp_plan_job(merge->plan, candidate->whole);
  gboolean counts_anew = list_has_counts(merge) && !list_counts_the_parts(merge, candidate);
  double pieces_ahead = quantity_of(merge, candidate->itself);
  for (guint i = 0; i < candidate->parts->len; i++) {
    int job = g_array_index(candidate->parts, int, i);
    gboolean takes_its_place = i == 0 && candidate->itself < 0;
    if (takes_its_place) {
      merge->matches[job] = candidate->whole;
      fp_plan_remember_former_name(merge->plan, whole);
    }

    /* What only the old lists have counted must outlast the next list. */
    if (!takes_its_place || (counts_anew && fp_job_n_bookings(whole) == 0)) {
      FpSplit split = {job, fp_job_ref(whole), pieces_ahead};
      g_array_append_val(merge->splits, split);
    }
    pieces_ahead += quantity_of(merge, job);
  }
}

static void ask(FpListMerge *merge, const GArray *candidates, gboolean guess) {
  const Candidate *first = &g_array_index(candidates, Candidate, 0);
  g_autoptr(GString) parts = g_string_new(NULL);
  for (guint i = 0; i < MIN(first->parts->len, MOST_PARTS_NAMED); i++)
    g_string_append_printf(parts, i ? " + %s" : "%s",
                           fp_plan_job(merge->fresh, g_array_index(first->parts, int, i))->name);
  if (first->parts->len > MOST_PARTS_NAMED)
    g_string_append(parts, " + …");

  FpDoubt *doubt = fp_announce(
      merge->import->messages,
      ngettext(
          "%d order seems to be split or renamed: “%s” into “%s”. What about its progress?",
          "%d orders seem to be split or renamed, such as “%s” into “%s”. What about their progress?",
          candidates->len),
      (int)candidates->len, fp_plan_job(merge->plan, first->whole)->name, parts->str);
  fp_doubt_offer_switch(doubt, merge->import->options->said, FP_SWITCH_SPLITS, guess,
                        _("Carry it over"), _("Start afresh"));
}

/* Unless the planner has answered, progress is carried over where the quantities add up. */
void fp_merge_match_splits(FpListMerge *merge) {
  g_autoptr(GHashTable) groups = group_new_jobs(merge);
  if (g_hash_table_size(groups) == 0)
    return;

  g_autoptr(GArray) candidates = find_candidates(merge, groups);
  gboolean any_adds_up = FALSE;
  for (guint i = 0; i < candidates->len; i++) {
    const Candidate *candidate = &g_array_index(candidates, Candidate, i);
    gboolean is_likely = adds_up(merge, candidate);
    if (fp_switch_is_on(merge->import->options->said, FP_SWITCH_SPLITS, is_likely))
      take_split(merge, candidate);
    any_adds_up |= is_likely;
  }
  if (candidates->len > 0)
    ask(merge, candidates, any_adds_up);
}

/* Sharing out the progress. */

static void share_steps(FpListMerge *merge, const FpSplit *split, guint job_id) {
  const FpJob *whole = split->whole;
  g_autofree FpRemainder *remainders = fp_job_list_remainders(whole);
  for (int step = 0; step < fp_route_n_steps(whole->route); step++) {
    const FpFact *fact = find_trusted_fact(merge, whole, step);
    FpShare share = {.job_id = job_id,
                     .number = fp_route_step(whole->route, step)->number,
                     .step = step,
                     .is_done = fact && fact->kind == FP_FACT_DONE,
                     .pieces = whole->quantity - remainders[step].pieces - split->pieces_ahead};
    if (share.is_done || (share.pieces > 0 && fp_remainder_is_counted(&remainders[step])))
      g_array_append_val(merge->update->shares, share);
  }
}

void fp_merge_share_progress(FpListMerge *merge, FpJob *const *copies) {
  for (guint i = 0; i < merge->splits->len; i++) {
    const FpSplit *split = &g_array_index(merge->splits, FpSplit, i);
    share_steps(merge, split, copies[split->job]->id);
  }
}

/* An order that has shrunk may need no more pieces than a paused step has made. */
static void finish_steps_with_enough(const FpPlan *plan, int index, GArray *reports) {
  const FpJob *job = fp_plan_job(plan, index);
  if (!fp_job_has_records(job))
    return;

  g_autofree FpRemainder *remainders = fp_job_list_remainders(job);
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    const FpRemainder *remainder = &remainders[step];
    if (!fp_job_is_paused_at(job, fp_route_id_at(job->route, step)) || remainder->good == 0 ||
        remainder->pieces > 0 || remainder->run != FP_SKIP)
      continue;

    FpReport report = fp_report_of(index, step, FP_STATUS_DONE);
    report.row = 1;
    g_array_append_val(reports, report);
  }
}

gboolean fp_update_carry_progress(FpImport *import, FpPlan *plan, GError **error) {
  const GArray *shares = import->update->shares;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  g_autoptr(GArray) reports = g_array_new(FALSE, FALSE, sizeof(FpReport));
  for (guint i = 0; i < shares->len; i++) {
    const FpShare *share = &g_array_index(shares, FpShare, i);
    const FpRoute *route = fp_plan_job(plan, job_of_id[share->job_id])->route;
    int step = share->number > 0 ? fp_route_find_number(route, share->number) : share->step;
    if (step < 0 || step >= fp_route_n_steps(route))
      continue;

    /* They count as bookings, so that a list without progress does not take them back. */
    FpReport report = fp_report_of(job_of_id[share->job_id], step,
                                   share->is_done ? FP_STATUS_DONE : FP_STATUS_PLANNED);
    report.row = 1;
    report.is_new = TRUE;
    report.is_status_implied = !share->is_done;
    report.good = share->is_done ? FP_NOT_COUNTED : share->pieces;
    g_array_append_val(reports, report);
  }

  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    finish_steps_with_enough(plan, job, reports);
  return reports->len == 0 || fp_plan_report(plan, (const FpReport *)reports->data,
                                             (int)reports->len, plan->past.now, NULL, error);
}
