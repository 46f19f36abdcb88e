/* Merges each job of the list into the plan's. A value that the list has not changed keeps the
 * planner's edit. Where both have changed it, the list wins, and the job is marked for the preview.
 */
#include "fp-update-steps.h"

#include "fp-edit.h"
#include "fp-job-copies.h"
#include "fp-pieces.h"

/* Which values of a job the list has. */
typedef struct {
  gboolean part, family, quantity, release, due, priority, after, hold;
} Fields;

typedef struct {
  FpListMerge *merge;
  Fields fields;
  FpRouteSides sides;             /* what is the same for all jobs */
  GHashTable *taken;              /* the names of the plan's jobs */
  FpJob **copies;                 /* by job of the list: the plan's */
  guint *first_rows, *row_counts; /* by job of the list: its listed rows */
  GPtrArray *to_rescale;          /* the jobs that have another quantity and the same times */
} Taking;

/* One job in its three versions. */
typedef struct {
  FpJob *own, *base;
  const FpJob *listed;
  gboolean overrules;
} Versions;

/* Values. */

static void merge_text(Versions *versions, char **own, char **base, const char *listed) {
  if (g_str_equal(*base, listed))
    return;
  versions->overrules |= !g_str_equal(*own, *base) && !g_str_equal(*own, listed);
  fp_set_text(own, listed);
  fp_set_text(base, listed);
}

static void merge_number(Versions *versions, double *own, double *base, double listed) {
  if (*base == listed)
    return;
  versions->overrules |= *own != *base && *own != listed;
  *own = listed;
  *base = listed;
}

static void merge_moment(Versions *versions, FpMoment *own, FpMoment *base, FpMoment listed) {
  if (fp_moment_equal(*base, listed))
    return;
  versions->overrules |= !fp_moment_equal(*own, *base) && !fp_moment_equal(*own, listed);
  *own = listed;
  *base = listed;
}

static void merge_extras(const FpListMerge *merge, Versions *versions) {
  GPtrArray *own = versions->own->extras, *base = versions->base->extras;
  while (base->len < own->len)
    g_ptr_array_add(base, g_strdup(""));

  for (guint i = 0; i < versions->listed->extras->len; i++)
    if (merge->columns[i] >= 0)
      merge_text(versions, (char **)&own->pdata[merge->columns[i]],
                 (char **)&base->pdata[merge->columns[i]], versions->listed->extras->pdata[i]);
}

/* Many ERP systems take scrap off the order's quantity. The plan does that itself. */
static double quantity_before_scrap(const Versions *versions) {
  g_autofree FpRemainder *remainders = fp_job_list_remainders(versions->own);
  double scrap = 0;
  for (int step = 0; step < fp_route_n_steps(versions->own->route); step++) {
    scrap += remainders[step].scrap;
    if (scrap > 0 && versions->listed->quantity + scrap == versions->base->quantity)
      return versions->base->quantity;
  }
  return versions->listed->quantity;
}

/* A step that was done because all its pieces were made is not, once more are wanted. The list may
 * then say so, whoever has counted them. */
static void doubt_steps_done_by_count(FpJob *job) {
  g_autofree FpRemainder *remainders = fp_job_list_remainders(job);
  for (int i = 0; i < fp_job_n_progress(job); i++) {
    FpStepProgress *record = fp_job_progress(job, i);
    int step = fp_route_find_step(job->route, record->step_id);
    if (step >= 0 && record->status == FP_STATUS_DONE && record->reporter == FP_BY_BOOKINGS &&
        remainders[step].pieces == 0)
      record->reporter = FP_BY_LIST;
  }
}

static void merge_quantity(const Taking *taking, Versions *versions) {
  FpJob *own = versions->own, *base = versions->base;
  if (versions->listed->quantity == base->quantity)
    return;

  double quantity = quantity_before_scrap(versions);
  if (quantity > own->quantity && fp_merge_lists(taking->merge, FP_ROLE_COMPLETED))
    doubt_steps_done_by_count(own);
  merge_number(versions, &own->quantity, &base->quantity, quantity);
}

/* A name that differs by more than its spelling comes from a split. */
static void merge_name(const Taking *taking, Versions *versions) {
  g_autofree char *before = fp_loose_name(versions->base->name);
  g_autofree char *today = fp_loose_name(versions->listed->name);
  if (g_str_equal(before, today))
    return;

  fp_set_text(&versions->base->name, versions->listed->name);
  if (g_str_equal(versions->own->name, versions->listed->name))
    return;
  g_free(versions->own->name);
  versions->own->name = fp_unique_name(taking->taken, versions->listed->name);
}

static void merge_values(const Taking *taking, Versions *versions) {
  const Fields *fields = &taking->fields;
  FpJob *own = versions->own, *base = versions->base;
  const FpJob *listed = versions->listed;
  merge_name(taking, versions);
  if (fields->part)
    merge_text(versions, &own->part, &base->part, listed->part);
  if (fields->family)
    merge_text(versions, &own->family, &base->family, listed->family);
  if (fields->quantity)
    merge_quantity(taking, versions);
  if (fields->release)
    merge_moment(versions, &own->release, &base->release, listed->release);
  if (fields->due)
    merge_moment(versions, &own->due, &base->due, listed->due);
  if (fields->priority)
    merge_number(versions, &own->priority, &base->priority, listed->priority);
  if (fields->hold && listed->on_hold != base->on_hold) {
    own->on_hold = listed->on_hold;
    base->on_hold = listed->on_hold;
  }
  merge_extras(taking->merge, versions);
}

/* Routes. */

/* A new reference. Columns may stand in any sequence without meaning another route. */
static FpRoute *listed_route(const Taking *taking, const FpJob *listed) {
  g_autoptr(FpRoute) route = fp_route_with_stages(listed->route, taking->merge->stages);
  if (!taking->sides.is_line || fp_route_fits_a_line(route))
    return g_steal_pointer(&route);
  FpRoute *sorted = fp_route_copy(route);
  fp_route_sort_by_stage(sorted);
  return sorted;
}

static gboolean is_split(const FpListMerge *merge, const FpJob *job) {
  for (guint i = 0; i < merge->splits->len; i++)
    if (g_array_index(merge->splits, FpSplit, i).whole->id == job->id)
      return TRUE;
  return FALSE;
}

/* The parts of a split order have fewer pieces than it had, in a list of any age. */
static void count_step_gone_backwards(FpListMerge *merge, const FpJob *job, FpListedRow *row) {
  const FpStepProgress *record = fp_job_find_progress(job, row->step_id);
  if (!record || fp_listed_progress_is_silent(&record->listed))
    return;

  const FpReport *report = &row->progress.report;
  const FpListedProgress *earlier = &record->listed;
  row->is_back = earlier->is_absent;
  if (is_split(merge, job))
    return;

  merge->n_begun_before++;
  merge->n_gone_backwards +=
      report->status != FP_STATUS_DONE &&
      (!fp_listed_row_has_begun(row) || earlier->is_absent || MAX(report->good, 0) < earlier->good);
}

/* Makes the job's listed rows refer to the plan's steps. */
static void follow_steps(const Taking *taking, int job, const FpRoute *listed, const guint *ids) {
  for (guint i = 0; i < taking->row_counts[job]; i++) {
    FpListedRow *row = fp_listed_row(taking->merge->import, taking->first_rows[job] + i);
    if (!row->step_id)
      continue;

    row->step_id = ids[fp_route_find_step(listed, row->step_id)];
    if (row->step_id)
      count_step_gone_backwards(taking->merge, taking->copies[job], row);
    else
      row->job_id = 0;
  }
}

static void add_missing_steps(FpListMerge *merge, int job, const GArray *lacking) {
  g_autofree char *name =
      lacking->len > 0 ? fp_loose_name(fp_plan_job(merge->fresh, job)->name) : NULL;
  for (guint i = 0; i < lacking->len; i++) {
    const FpLackingStep *step = &g_array_index(lacking, FpLackingStep, i);
    FpMissingStep missing = {.job = merge->matches[job],
                             .step_id = step->step_id,
                             .why = step->why,
                             .is_cancelled = fp_import_has_cancelled(merge->import, name)};
    g_array_append_val(merge->missing_steps, missing);
  }
}

static void merge_route(const Taking *taking, int job, Versions *versions) {
  g_autoptr(FpRoute) route = listed_route(taking, versions->listed);
  FpRouteSides sides = taking->sides;
  sides.job = versions->own;
  sides.base = versions->base->route;
  sides.listed = route;

  g_auto(FpRouteMerge) merged = {0};
  fp_route_merge(&merged, &sides);
  fp_job_set_route(versions->own, merged.route);
  fp_job_set_route(versions->base, merged.base);
  versions->overrules |= merged.overrules_planner;

  follow_steps(taking, job, route, merged.step_ids);
  add_missing_steps(taking->merge, job, merged.lacking);
}

static void follow_other_part(const FpListMerge *merge, Versions *versions) {
  const FpRoute *of_part = fp_plan_part_route(merge->plan, versions->listed->part);
  g_autoptr(FpRoute) route = of_part ? fp_route_ref(of_part) : fp_route_new();
  fp_job_follow_route(versions->own, route, merge->facts);
  fp_job_set_route(versions->base, versions->own->route);
}

static void take_route(const Taking *taking, int job, Versions *versions) {
  const FpJob *listed = versions->listed;
  gboolean lists_its_route = fp_plan_n_stages(taking->merge->fresh) > 0 &&
                             (fp_route_n_steps(listed->route) > 0 || !*listed->part);
  if (lists_its_route)
    merge_route(taking, job, versions);
  else if (taking->fields.part && !fp_names_match(versions->base->part, listed->part))
    follow_other_part(taking->merge, versions);
}

/* Times for the whole job, after a change of its quantity. */

static FpTime whole_job_time(const FpRoute *route) {
  double time = 0;
  for (int step = 0; step < fp_route_n_steps(route); step++)
    if (!fp_route_alternatives(route, step)->per_piece)
      time += fp_route_alternatives(route, step)->time;
  return (FpTime)time;
}

static void offer_to_rescale(const Taking *taking) {
  const GPtrArray *jobs = taking->to_rescale;
  FpImport *import = taking->merge->import;
  if (jobs->len == 0)
    return;

  const FpJob *first = jobs->pdata[0];
  FpDoubt *doubt = fp_announce(
      import->messages,
      ngettext(
          "%d job has another quantity, but the same times for the whole job: “%s”. Scale its times?",
          "%d jobs have other quantities, but the same times for the whole job, such as “%s”. Scale their times?",
          jobs->len),
      (int)jobs->len, first->name);
  fp_doubt_offer_switch(doubt, import->options->said, FP_SWITCH_RESCALE, FALSE, _("Yes"), _("No"));
}

/* Jobs. */

static void merge_job(const Taking *taking, int job) {
  FpListMerge *merge = taking->merge;
  FpJob *own = fp_plan_edit_job(merge->plan, merge->matches[job]);
  if (!own->listed)
    fp_job_mark_listed(own);
  Versions versions = {
      .own = own, .base = fp_job_unshare(&own->listed), .listed = fp_plan_job(merge->fresh, job)};
  taking->copies[job] = own;
  for (guint i = 0; i < taking->row_counts[job]; i++)
    fp_listed_row(merge->import, taking->first_rows[job] + i)->progress.report.is_new = FALSE;

  double quantity = own->quantity;
  FpTime time = whole_job_time(versions.base->route);
  take_route(taking, job, &versions);
  merge_values(taking, &versions);
  if (versions.overrules)
    g_hash_table_add(merge->update->findings.overruled, GUINT_TO_POINTER(own->id));

  gboolean has_other_quantity = quantity > 0 && own->quantity > 0 && own->quantity != quantity;
  if (!has_other_quantity || time == 0 || whole_job_time(versions.base->route) != time)
    return;
  g_ptr_array_add(taking->to_rescale, own);
  if (fp_switch_is_on(merge->import->options->said, FP_SWITCH_RESCALE, FALSE))
    fp_job_scale_times(own, own->quantity / quantity);
}

static void add_job(const Taking *taking, int job) {
  const FpListMerge *merge = taking->merge;
  const FpJob *listed = fp_plan_job(merge->fresh, job);
  g_autoptr(FpRoute) route = listed_route(taking, listed);
  FpJob *copy = fp_copy_listed_job(merge->plan, listed, route, merge->columns, taking->taken);
  fp_set_text(&copy->family, listed->family);
  fp_job_mark_listed(copy);
  fp_set_text(&copy->listed->name, listed->name);
  taking->copies[job] = copy;
}

/* "After". */

static void remove_after(FpJob *job, guint id) {
  for (int i = fp_job_n_after(job) - 1; i >= 0; i--)
    if (g_array_index(job->after, guint, i) == id)
      g_array_remove_index(job->after, i);
}

/* A part that has left the list takes its link with it, but may still be drying. So only a link to
 * a job that the list has is removed. */
static void merge_after(FpJob *own, const FpJob *today, GHashTable *listed_ids) {
  FpJob *base = own->listed;
  for (int i = fp_job_n_after(base) - 1; i >= 0; i--) {
    guint id = g_array_index(base->after, guint, i);
    if (!fp_job_comes_after(today, id) && g_hash_table_contains(listed_ids, GUINT_TO_POINTER(id))) {
      remove_after(own, id);
      remove_after(base, id);
    }
  }

  for (int i = 0; i < fp_job_n_after(today); i++) {
    guint id = g_array_index(today->after, guint, i);
    if (!fp_job_comes_after(base, id)) {
      fp_job_add_after(own, id);
      fp_job_add_after(base, id);
    }
  }
}

static void take_links(const Taking *taking, const int *job_of_id) {
  const FpPlan *fresh = taking->merge->fresh;
  g_autoptr(GHashTable) listed_ids = g_hash_table_new(NULL, NULL);
  for (int job = 0; job < fp_plan_n_jobs(fresh); job++)
    if (taking->copies[job])
      g_hash_table_add(listed_ids, GUINT_TO_POINTER(taking->copies[job]->id));

  for (int job = 0; job < fp_plan_n_jobs(fresh); job++) {
    if (!taking->copies[job])
      continue;
    g_autoptr(FpJob) today = fp_job_new(0, "");
    fp_copy_after(fp_plan_job(fresh, job), job_of_id, taking->copies, today);
    merge_after(taking->copies[job], today, listed_ids);
  }
}

/* All jobs. */

static gboolean lists_alternatives(const FpPlan *fresh) {
  for (int job = 0; job < fp_plan_n_jobs(fresh); job++)
    if (fp_plan_job(fresh, job)->route->alternatives->len >
        fp_plan_job(fresh, job)->route->steps->len)
      return TRUE;
  return FALSE;
}

/* A new array by stage. A list with a column for each stage says nothing of the other stages. */
static gboolean *find_unlisted_stages(const FpListMerge *merge) {
  gboolean *unlisted = g_new0(gboolean, fp_plan_n_stages(merge->plan));
  gboolean has_stage_columns =
      !merge->import->whole_plan && !fp_import_is_by_operation(merge->import);
  for (int stage = 0; has_stage_columns && stage < fp_plan_n_stages(merge->plan); stage++)
    unlisted[stage] = TRUE;
  for (int stage = 0; stage < fp_plan_n_stages(merge->fresh); stage++)
    unlisted[merge->stages[stage]] = FALSE;
  return unlisted;
}

static Fields find_fields(const FpListMerge *merge) {
  return (Fields){.part = fp_merge_lists(merge, FP_ROLE_PART),
                  .family = fp_merge_lists(merge, FP_ROLE_FAMILY),
                  .quantity = fp_merge_lists(merge, FP_ROLE_QUANTITY),
                  .release = fp_merge_lists(merge, FP_ROLE_RELEASE),
                  .due = fp_merge_lists(merge, FP_ROLE_DUE),
                  .priority = fp_merge_lists(merge, FP_ROLE_PRIORITY),
                  .after =
                      fp_merge_lists(merge, FP_ROLE_AFTER) || fp_merge_lists(merge, FP_ROLE_PARENT),
                  .hold = fp_merge_lists_holds(merge)};
}

static FpRouteSides find_sides(const FpListMerge *merge, const gboolean *unlisted_stages) {
  const FpImport *import = merge->import;
  return (FpRouteSides){
      .facts = merge->facts,
      .keeps_waits = !fp_merge_lists(merge, FP_ROLE_WAIT),
      .keeps_setups = !fp_merge_lists(merge, FP_ROLE_SETUP),
      .keeps_alternatives = !import->whole_plan && !lists_alternatives(merge->fresh),
      .keeps_stage = unlisted_stages,
      .is_line = fp_plan_is_a_line(merge->plan) && fp_plan_is_a_line(merge->fresh) &&
                 !fp_import_is_by_operation(import)};
}

static void find_rows(const Taking *taking, const int *job_of_id) {
  const FpImport *import = taking->merge->import;
  for (guint first = 0; first < import->listed_rows->len;) {
    int job = job_of_id[fp_listed_row(import, first)->job_id];
    taking->first_rows[job] = first;
    taking->row_counts[job] = fp_listed_rows_of_job(import, first);
    first += taking->row_counts[job];
  }
}

/* A plan or workbook of our own that has come from lists has the planner's edits too. So it is
 * compared with the jobs as they are, and must not become the base of the next list's merge. */
static gboolean is_made_from_lists(const FpListMerge *merge) {
  for (int job = 0; merge->import->whole_plan && job < fp_plan_n_jobs(merge->fresh); job++)
    if (fp_plan_job(merge->fresh, job)->listed)
      return TRUE;
  return FALSE;
}

/* A new array by job. */
static FpJob **set_bases_aside(const FpListMerge *merge) {
  FpJob **bases = fp_plan_new_by_job(FpJob *, merge->fresh);
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++)
    if (merge->matches[job] >= 0)
      bases[job] = g_steal_pointer(&fp_plan_edit_job(merge->plan, merge->matches[job])->listed);
  return bases;
}

static void put_bases_back(const Taking *taking, FpJob **bases) {
  const FpListMerge *merge = taking->merge;
  for (int job = 0; job < fp_plan_n_jobs(merge->fresh); job++) {
    gboolean is_typed =
        merge->matches[job] == FP_NEW_JOB && !fp_plan_job(merge->fresh, job)->listed;
    if (merge->matches[job] < 0 && !is_typed)
      continue;
    fp_job_unref(taking->copies[job]->listed);
    taking->copies[job]->listed = bases[job];
  }
}

void fp_merge_take_jobs(FpListMerge *merge) {
  const FpPlan *fresh = merge->fresh;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(fresh);
  g_autofree gboolean *unlisted_stages = find_unlisted_stages(merge);
  g_autoptr(GHashTable) taken = fp_name_table_new(merge->plan);
  g_autofree FpJob **copies = fp_plan_new_by_job(FpJob *, fresh);
  g_autofree guint *first_rows = fp_plan_new_by_job(guint, fresh);
  g_autofree guint *row_counts = fp_plan_new_by_job(guint, fresh);
  g_autoptr(GPtrArray) to_rescale = g_ptr_array_new();
  Taking taking = {.merge = merge,
                   .fields = find_fields(merge),
                   .sides = find_sides(merge, unlisted_stages),
                   .taken = taken,
                   .copies = copies,
                   .first_rows = first_rows,
                   .row_counts = row_counts,
                   .to_rescale = to_rescale};
  find_rows(&taking, job_of_id);
  g_autofree FpJob **bases = is_made_from_lists(merge) ? set_bases_aside(merge) : NULL;

  for (int place = 0; place < fp_plan_n_jobs(fresh); place++) {
    int job = fp_plan_order(fresh)[place];
    if (merge->matches[job] >= 0)
      merge_job(&taking, job);
    else if (merge->matches[job] == FP_NEW_JOB)
      add_job(&taking, job);
  }

  if (taking.fields.after)
    take_links(&taking, job_of_id);
  if (bases)
    put_bases_back(&taking, bases);
  offer_to_rescale(&taking);
  fp_merge_share_progress(merge, copies);
  fp_follow_copies(merge->import, job_of_id, copies);
}
