#include "fp-route-merge.h"

static gboolean share_a_stage(const FpRoute *a, int a_step, const FpRoute *b, int b_step) {
  for (int i = 0; i < fp_route_step(a, a_step)->n_alternatives; i++)
    for (int k = 0; k < fp_route_step(b, b_step)->n_alternatives; k++)
      if (fp_route_alternatives(a, a_step)[i].stage == fp_route_alternatives(b, b_step)[k].stage)
        return TRUE;
  return FALSE;
}

/* The same number settles it. Else a list that has grown shorter has most likely dropped the steps
 * that are done, and a step that is left is then the later of two at its stage. Otherwise a started
 * step is worth all others. */
static int worth_of_match(const FpRoute *old, const FpRoute *listed, int old_step, int listed_step,
                          int n_started) {
  int number = fp_route_step(old, old_step)->number;
  if (number > 0 && number == fp_route_step(listed, listed_step)->number)
    return 4 * fp_route_n_steps(old);

  gboolean has_shrunk = fp_route_n_steps(listed) < fp_route_n_steps(old);
  if (old_step >= n_started)
    return 2;
  return has_shrunk ? 1 : 2 * fp_route_n_steps(old);
}

/* A new array: for each listed step the old one that it is, or -1. It is the longest common
 * subsequence by stages. */
static int *align(const FpRoute *old, const FpRoute *listed, int n_started) {
  int n_old = fp_route_n_steps(old), n_listed = fp_route_n_steps(listed), width = n_listed + 1;
  g_autofree int *best = g_new0(int, (gsize)(n_old + 1) * width); /* from these two steps on */
  for (int i = n_old - 1; i >= 0; i--)
    for (int k = n_listed - 1; k >= 0; k--) {
      int *here = &best[i * width + k];
      *here = MAX(here[width], here[1]);
      if (share_a_stage(old, i, listed, k))
        *here = MAX(*here, here[width + 1] + worth_of_match(old, listed, i, k, n_started));
    }

  int *matches = g_new0(int, width);
  for (int i = 0, k = 0; k < n_listed;) {
    const int *here = &best[i * width + k];
    if (i < n_old && share_a_stage(old, i, listed, k) &&
        *here == here[width + 1] + worth_of_match(old, listed, i, k, n_started))
      matches[k++] = i++;
    else if (i < n_old && *here == here[width])
      i++;
    else
      matches[k++] = -1;
  }
  return matches;
}

/* Appends a copy of a step, and returns its place. */
static int append_copy(FpRoute *merged, const FpRoute *source, int step, guint id) {
  const FpAlternative *alternatives = fp_route_alternatives(source, step);
  int last = fp_route_n_steps(merged);
  guint next_id = merged->next_step_id;
  fp_route_append_step(merged, alternatives);
  for (int i = 1; i < fp_route_step(source, step)->n_alternatives; i++)
    fp_route_add_alternative(merged, last, &alternatives[i]);

  fp_route_step(merged, last)->wait = fp_route_step(source, step)->wait;
  fp_route_step(merged, last)->number = fp_route_step(source, step)->number;
  if (id) {
    fp_route_step(merged, last)->id = id;
    merged->next_step_id = next_id;
  }
  return last;
}

static FpAlternative *find_same_place(FpRoute *route, int step, const FpAlternative *wanted) {
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
    FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
    if (alternative->stage == wanted->stage && alternative->machine == wanted->machine)
      return alternative;
  }
  return NULL;
}

static void keep_own_edits(FpRoute *merged, int step, const FpRoute *old, int old_step,
                           const FpRouteKeeping *keeping) {
  if (!fp_route_step(merged, step)->number)
    fp_route_step(merged, step)->number = fp_route_step(old, old_step)->number;
  if (keeping->waits)
    fp_route_step(merged, step)->wait = fp_route_step(old, old_step)->wait;

  int n_old = fp_route_step(old, old_step)->n_alternatives;
  for (int i = 0; i < n_old; i++) {
    const FpAlternative *before = &fp_route_alternatives(old, old_step)[i];
    FpAlternative *same = find_same_place(merged, step, before);
    if (same && keeping->setups && same->setup == 0)
      same->setup = before->setup;
    else if (!same && keeping->alternatives && n_old > 1)
      fp_route_add_alternative(merged, step, before);
  }
}

typedef struct {
  const FpRoute *old, *listed;
  const FpRouteKeeping *keeping;
  FpRoute *merged;
} Merge;

static void take_old_step(const Merge *merge, int step, int listed_step) {
  const FpRouteKeeping *keeping = merge->keeping;
  guint id = fp_route_step(merge->old, step)->id;
  int stage = fp_route_alternatives(merge->old, step)->stage;
  if (listed_step >= 0)
    keep_own_edits(merge->merged, append_copy(merge->merged, merge->listed, listed_step, id),
                   merge->old, step, keeping);
  else if (step < keeping->n_started || (keeping->at_stages && keeping->at_stages[stage]))
    append_copy(merge->merged, merge->old, step, id);
}

/* On a line, a job does not go back for a step at a stage that it has passed. */
static void take_new_step(const Merge *merge, int listed_step) {
  int n_started = merge->keeping->n_started;
  gboolean is_passed = merge->keeping->is_line && n_started > 0 &&
                       fp_route_alternatives(merge->listed, listed_step)->stage <
                           fp_route_alternatives(merge->old, n_started - 1)->stage;
  if (!is_passed)
    append_copy(merge->merged, merge->listed, listed_step, 0);
}

static gboolean has_same_ids(const FpRoute *a, const FpRoute *b) {
  for (int step = 0; step < fp_route_n_steps(a); step++)
    if (fp_route_step(a, step)->id != fp_route_step(b, step)->id)
      return FALSE;
  return TRUE;
}

FpRoute *fp_route_merge(const FpRoute *old, const FpRoute *listed, const FpRouteKeeping *keeping) {
  g_autofree int *matches = align(old, listed, keeping->n_started);
  g_autofree int *listed_steps = g_new0(int, fp_route_n_steps(old) + 1); /* by old step, + 1 */
  for (int step = 0; step < fp_route_n_steps(listed); step++)
    if (matches[step] >= 0)
      listed_steps[matches[step]] = step + 1;

  g_autoptr(FpRoute) merged = fp_route_new();
  merged->next_step_id = old->next_step_id;
  Merge merge = {.old = old, .listed = listed, .keeping = keeping, .merged = merged};
  int next_old = 0;
  for (; next_old < keeping->n_started; next_old++)
    take_old_step(&merge, next_old, listed_steps[next_old] - 1);
  for (int step = 0; step < fp_route_n_steps(listed); step++) {
    for (; next_old <= matches[step]; next_old++)
      take_old_step(&merge, next_old, listed_steps[next_old] - 1);
    if (matches[step] < 0)
      take_new_step(&merge, step);
  }
  for (; next_old < fp_route_n_steps(old); next_old++)
    take_old_step(&merge, next_old, -1);
  if (keeping->is_line)
    fp_route_sort_by_stage(merged);

  /* Shared routes stay shared, which is how a job follows its part. */
  const FpRoute *shared[] = {listed, old};
  for (gsize i = 0; i < G_N_ELEMENTS(shared); i++)
    if (fp_route_equal(merged, shared[i]) && has_same_ids(merged, shared[i]))
      return fp_route_ref(shared[i]);
  return g_steal_pointer(&merged);
}
