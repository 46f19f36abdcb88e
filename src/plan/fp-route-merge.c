#include "fp-route-merge.h"

#include "fp-pieces.h"
#include "fp-step-match.h"

static gboolean is_finished(const FpRouteSides *sides, guint step_id) {
  const FpFact *fact = fp_fact_index_find(sides->facts, sides->job->id, step_id);
  return fact && fact->kind == FP_FACT_DONE;
}

static FpAlternative *find_same_place(const FpRoute *route, int step, const FpAlternative *wanted) {
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
    FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
    if (alternative->stage == wanted->stage && alternative->machine == wanted->machine)
      return alternative;
  }
  return NULL;
}

/* Today's list, under the ids of the job's steps. */

/* The planner may have added a step before the ERP system had it. */
static guint find_added_step(const FpRouteSides *sides, const FpRoute *named, int listed_step) {
  const FpRoute *own = sides->job->route;
  for (int step = 0; step < fp_route_n_steps(own); step++) {
    guint id = fp_route_step(own, step)->id;
    if (fp_route_find_step(sides->base, id) < 0 && fp_route_find_step(named, id) < 0 &&
        fp_route_steps_share_a_stage(own, step, sides->listed, listed_step))
      return id;
  }
  return 0;
}

/* Gives @step of @named what the base has and today's list has no column for. */
static void fill_in_from_base(FpRoute *named, int step, const FpRouteSides *sides, int base_step) {
  const FpStep *before = fp_route_step(sides->base, base_step);
  FpStep *filled = fp_route_step(named, step);
  if (!filled->number && !*fp_carried_label(filled->carried))
    filled->number = before->number;
  if (sides->keeps_waits)
    filled->wait = before->wait;
  g_autoptr(FpCarried) carried = fp_carried_merge(before->carried, filled->carried);
  fp_route_set_carried(named, step, carried);

  for (int i = 0; i < before->n_alternatives; i++) {
    const FpAlternative *alternative = &fp_route_alternatives(sides->base, base_step)[i];
    FpAlternative *same = find_same_place(named, step, alternative);
    if (same && sides->keeps_setups && same->setup == 0)
      same->setup = alternative->setup;
    else if (!same && sides->keeps_alternatives && before->n_alternatives > 1)
      fp_route_add_alternative(named, step, alternative);
  }
}

static FpRoute *name_listed_steps(const FpRouteSides *sides) {
  const FpRoute *base = sides->base;
  g_autofree gboolean *is_done = g_new0(gboolean, fp_route_n_steps(base) + 1);
  for (int step = 0; step < fp_route_n_steps(base); step++)
    is_done[step] = is_finished(sides, fp_route_step(base, step)->id);
  g_autofree int *matches = fp_route_match_steps(base, sides->listed, is_done, sides->is_line);

  FpRoute *named = fp_route_new();
  named->next_step_id = MAX(base->next_step_id, sides->job->route->next_step_id);
  for (int step = 0; step < fp_route_n_steps(sides->listed); step++) {
    if (matches[step] == FP_NO_MATCH) {
      fp_route_append_copy(named, sides->listed, step, find_added_step(sides, named, step));
    } else {
      fp_route_append_copy(named, sides->listed, step, fp_route_step(base, matches[step])->id);
      fill_in_from_base(named, step, sides, matches[step]);
    }
  }
  return named;
}

/* The sequence of the steps. */

static int place_of_id(const GArray *ids, guint id) {
  for (guint place = 0; place < ids->len; place++)
    if (g_array_index(ids, guint, place) == id)
      return (int)place;
  return -1;
}

static gboolean is_reordered(const FpRoute *base, const FpRoute *named) {
  int reached = -1;
  for (int step = 0; step < fp_route_n_steps(named); step++) {
    int base_step = fp_route_find_step(base, fp_route_step(named, step)->id);
    if (base_step >= 0 && base_step < reached)
      return TRUE;
    reached = MAX(reached, base_step);
  }
  return FALSE;
}

/* The steps of @own that @named has too take each other's places, in the sequence of @named. */
static void reorder_as_listed(GArray *ids, const FpRoute *own, const FpRoute *named) {
  int next = 0;
  for (guint place = 0; place < ids->len; place++) {
    if (fp_route_find_step(named, g_array_index(ids, guint, place)) < 0)
      continue;
    while (fp_route_find_step(own, fp_route_step(named, next)->id) < 0)
      next++;
    g_array_index(ids, guint, place) = fp_route_step(named, next)->id;
    next++;
  }
}

/* Whether the step of @own with @id is not in the list, and is numbered to come after @new_step. */
static gboolean is_unlisted_and_later(const FpRoute *own, const FpRoute *named, guint id,
                                      const FpStep *new_step) {
  return fp_route_find_step(named, id) < 0 && new_step->number > 0 &&
         fp_route_step(own, fp_route_find_step(own, id))->number > new_step->number;
}

/* A step that the planner has removed stays out for as long as the list does not change it. */
static gboolean stays_removed(const FpRoute *base, const FpRoute *named, int step) {
  int base_step = fp_route_find_step(base, fp_route_step(named, step)->id);
  return base_step >= 0 && fp_route_steps_work_alike(base, base_step, named, step);
}

/* A new array of ids: the steps of @own, with each new one just before the next that is listed. */
static GArray *merge_sequences(const FpRoute *own, const FpRoute *base, const FpRoute *named) {
  GArray *ids = g_array_new(FALSE, FALSE, sizeof(guint));
  for (int step = 0; step < fp_route_n_steps(own); step++)
    g_array_append_val(ids, fp_route_step(own, step)->id);
  if (is_reordered(base, named))
    reorder_as_listed(ids, own, named);

  int place = (int)ids->len;
  for (int step = fp_route_n_steps(named) - 1; step >= 0; step--) {
    const FpStep *listed = fp_route_step(named, step);
    if (fp_route_find_step(own, listed->id) >= 0) {
      place = place_of_id(ids, listed->id);
    } else if (!stays_removed(base, named, step)) {
      while (place > 0 &&
             is_unlisted_and_later(own, named, g_array_index(ids, guint, place - 1), listed))
        place--;
      g_array_insert_val(ids, place, listed->id);
    }
  }
  return ids;
}

/* The values of one step. */

/* One step in each of the three routes. */
typedef struct {
  const FpRoute *own, *base, *named;
  int own_step, base_step, named_step;
} Versions;

static gboolean has_same_places(const FpRoute *a, int a_step, const FpRoute *b, int b_step) {
  for (int i = 0; i < fp_route_step(a, a_step)->n_alternatives; i++)
    if (!find_same_place(b, b_step, &fp_route_alternatives(a, a_step)[i]))
      return FALSE;
  return fp_route_step(a, a_step)->n_alternatives == fp_route_step(b, b_step)->n_alternatives;
}

static gboolean has_same_run(const FpAlternative *a, const FpAlternative *b) {
  return a->time == b->time && a->per_piece == b->per_piece && a->cycle == b->cycle;
}

/* Keeps each of the planner's times that the list has not changed. Says whether one was lost. */
static gboolean keep_edited_times(FpAlternative *merged, const FpAlternative *own,
                                  const FpAlternative *base) {
  gboolean overrules = FALSE;
  if (merged->setup == base->setup)
    merged->setup = own->setup;
  else
    overrules = own->setup != base->setup && own->setup != merged->setup;

  if (has_same_run(merged, base)) {
    merged->time = own->time;
    merged->per_piece = own->per_piece;
    merged->cycle = own->cycle;
  } else {
    overrules |= !has_same_run(own, base) && !has_same_run(own, merged);
  }
  return overrules;
}

/* For a step that both sides have changed, and that @route has just got as the list has it.
 * Machines that the planner has added stay. Says whether an edit was lost. */
static gboolean keep_edits(FpRoute *route, int step, const Versions *versions) {
  const FpStep *own = fp_route_step(versions->own, versions->own_step);
  const FpStep *base = fp_route_step(versions->base, versions->base_step);
  FpStep *merged = fp_route_step(route, step);
  gboolean overrules =
      own->wait != base->wait && merged->wait != base->wait && merged->wait != own->wait;
  if (merged->wait == base->wait)
    merged->wait = own->wait;

  for (int i = 0; i < own->n_alternatives; i++) {
    const FpAlternative *edited = &fp_route_alternatives(versions->own, versions->own_step)[i];
    const FpAlternative *before = find_same_place(versions->base, versions->base_step, edited);
    FpAlternative *listed = find_same_place(route, step, edited);
    if (listed && before)
      overrules |= keep_edited_times(listed, edited, before);
    else if (!listed && !before && own->n_alternatives > base->n_alternatives)
      fp_route_add_alternative(route, step, edited);
    else if (!listed)
      overrules |= !before || !fp_alternatives_equal(edited, before);
  }

  /* The list brings back a machine that the planner has taken away. */
  gboolean took_one_away = own->n_alternatives < base->n_alternatives &&
                           !has_same_places(route, step, versions->own, versions->own_step);
  return overrules || took_one_away;
}

/* Appends the step as both sides have left it. Says whether an edit was lost. */
static gboolean append_merged_step(FpRoute *route, const Versions *versions) {
  const FpStep *listed = fp_route_step(versions->named, versions->named_step);
  gboolean has_history = versions->own_step >= 0 && versions->base_step >= 0;
  if (has_history && fp_route_steps_work_alike(versions->base, versions->base_step, versions->named,
                                               versions->named_step)) {
    int step = fp_route_append_copy(route, versions->own, versions->own_step, listed->id);
    fp_route_step(route, step)->number = listed->number;
    fp_route_set_carried(route, step, listed->carried);
    return FALSE;
  }

  int step = fp_route_append_copy(route, versions->named, versions->named_step, listed->id);
  if (has_history)
    return keep_edits(route, step, versions);
  /* Either the step is new, or the planner had removed it. */
  return versions->base_step >= 0;
}

/* Whole routes. */

static gboolean has_same_ids(const FpRoute *a, const FpRoute *b) {
  for (int step = 0; step < fp_route_n_steps(a); step++)
    if (fp_route_step(a, step)->id != fp_route_step(b, step)->id)
      return FALSE;
  return TRUE;
}

/* Routes that are shared stay shared, which is how a job follows its part. */
static void share_if_equal(FpRoute **route, const FpRoute *other) {
  if (*route == other || !fp_route_equal(*route, other) || !has_same_ids(*route, other))
    return;
  fp_route_unref(*route);
  *route = fp_route_ref(other);
}

static FpRoute *merge_into(const FpRoute *own, const FpRouteSides *sides, const FpRoute *named,
                           gboolean *overrules) {
  g_autoptr(GArray) ids = merge_sequences(own, sides->base, named);
  FpRoute *route = fp_route_new();
  route->next_step_id = named->next_step_id;
  for (guint place = 0; place < ids->len; place++) {
    guint id = g_array_index(ids, guint, place);
    Versions versions = {.own = own,
                         .base = sides->base,
                         .named = named,
                         .own_step = fp_route_find_step(own, id),
                         .base_step = fp_route_find_step(sides->base, id),
                         .named_step = fp_route_find_step(named, id)};
    if (versions.named_step < 0)
      fp_route_append_copy(route, own, versions.own_step, id);
    else
      *overrules |= append_merged_step(route, &versions);
  }

  if (sides->is_line)
    fp_route_sort_by_stage(route);
  share_if_equal(&route, own);
  return route;
}

static GArray *list_lacking_steps(const FpRouteSides *sides, const FpRoute *route,
                                  const FpRoute *named) {
  GArray *lacking = g_array_new(FALSE, FALSE, sizeof(FpLackingStep));
  FpLack why = FP_LACK_PASSED;
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    guint id = fp_route_step(route, step)->id;
    if (fp_route_find_step(named, id) >= 0) {
      why = FP_LACK_DROPPED;
      continue;
    }

    gboolean has_no_column =
        sides->keeps_stage && sides->keeps_stage[fp_route_alternatives(route, step)->stage];
    FpLackingStep found = {.step_id = id, .why = is_finished(sides, id) ? FP_LACK_PASSED : why};
    if (!has_no_column && fp_route_find_step(sides->base, id) >= 0)
      g_array_append_val(lacking, found);
  }
  return lacking;
}

void fp_route_merge(FpRouteMerge *merge, const FpRouteSides *sides) {
  g_autoptr(FpRoute) named = name_listed_steps(sides);
  gboolean unused = FALSE;
  *merge = (FpRouteMerge){.step_ids = g_new0(guint, fp_route_n_steps(named) + 1)};
  merge->route = merge_into(sides->job->route, sides, named, &merge->overrules_planner);
  merge->base = merge_into(sides->base, sides, named, &unused);
  share_if_equal(&merge->route, sides->listed);
  share_if_equal(&merge->base, merge->route);

  merge->lacking = list_lacking_steps(sides, merge->route, named);
  for (int step = 0; step < fp_route_n_steps(named); step++)
    if (fp_route_find_step(merge->route, fp_route_step(named, step)->id) >= 0)
      merge->step_ids[step] = fp_route_step(named, step)->id;
}

void fp_route_merge_clear(FpRouteMerge *merge) {
  g_clear_pointer(&merge->route, fp_route_unref);
  g_clear_pointer(&merge->base, fp_route_unref);
  g_clear_pointer(&merge->step_ids, g_free);
  g_clear_pointer(&merge->lacking, g_array_unref);
}

static void remove_from_route(FpJob *job, guint step_id) {
  int step = fp_route_find_step(job->route, step_id);
  if (step < 0)
    return;

  FpRoute *route = fp_job_edit_route(job);
  for (int i = fp_route_step(route, step)->n_alternatives - 1; i >= 0; i--)
    fp_route_remove_alternative(route, step, i);
}

void fp_job_remove_step(FpJob *job, guint step_id) {
  remove_from_route(job, step_id);
  if (job->listed)
    remove_from_route(fp_job_unshare(&job->listed), step_id);
  fp_job_prune_progress(job);
}
