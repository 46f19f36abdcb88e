#include "fp-edit.h"

#include "fp-array.h"
#include "fp-past.h"
#include "fp-route-merge.h"

#include <glib/gi18n-lib.h>
#include <string.h>

gboolean fp_plan_check_size(gint64 jobs, gint64 stages, GError **error) {
  if (jobs > FP_MAX_JOBS)
    return fp_plan_fail(error, FP_PLAN_ERROR_LIMIT,
                        _("There are too many jobs: the limit is 10,000. Split the list."));
  if (stages > FP_MAX_STAGES)
    return fp_plan_fail(error, FP_PLAN_ERROR_LIMIT,
                        _("There are too many stages: the limit is 200."));
  return TRUE;
}

gboolean fp_plan_check_shop_size(gint64 operations, gint64 alternatives, gint64 machines,
                                 GError **error) {
  if (operations > FP_MAX_SHOP_OPERATIONS)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_LIMIT,
        _("There are too many operations: the limit is 200,000 for a shop or with overtaking. Split the list."));
  if (alternatives > FP_MAX_SHOP_ALTERNATIVES)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_LIMIT,
        _("The steps list too many machines: the limit is 500,000 in all. Group equal machines into a stage."));
  if (machines > FP_MAX_SHOP_MACHINES)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_LIMIT,
        _("There are too many machines: the limit is 1,000 for a shop or with overtaking."));
  return TRUE;
}

gboolean fp_plan_check_fits_a_shop(const FpPlan *plan, GError **error) {
  gint64 alternatives = 0;
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    if (fp_route_n_steps(job->route) > FP_MAX_STEPS)
      return fp_plan_fail(error, FP_PLAN_ERROR_LIMIT,
                          _("“%s” has too many steps: the limit is 1,000."), job->name);
    alternatives += job->route->alternatives->len;
  }
  return fp_plan_check_shop_size(fp_plan_n_operations(plan), alternatives, fp_plan_n_machines(plan),
                                 error);
}

/* Each name maps to the last number tried for it, so that many equal names stay linear. */
GHashTable *fp_name_table_new(const FpPlan *plan) {
  GHashTable *taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int job = 0; plan && job < fp_plan_n_jobs(plan); job++)
    g_hash_table_insert(taken, g_strdup(fp_plan_job(plan, job)->name), GINT_TO_POINTER(1));
  return taken;
}

GHashTable *fp_plan_jobs_by_name(const FpPlan *plan) {
  GHashTable *jobs = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_hash_table_insert(jobs, fp_plan_job(plan, job)->name, plan->jobs->pdata[job]);
  return jobs;
}

char *fp_unique_name(GHashTable *taken, const char *name) {
  int number = GPOINTER_TO_INT(g_hash_table_lookup(taken, name));
  char *unique = g_strdup(name);
  while (g_hash_table_contains(taken, unique)) {
    g_free(unique);
    unique = g_strdup_printf("%s (%d)", name, ++number);
  }
  if (number > 0)
    g_hash_table_insert(taken, g_strdup(name), GINT_TO_POINTER(number));
  g_hash_table_insert(taken, g_strdup(unique), GINT_TO_POINTER(1));
  return unique;
}

char *fp_loose_name(const char *name) {
  gboolean is_number = !name[strspn(name, "0123456789")];
  g_autofree char *folded = g_utf8_casefold(is_number ? name + strspn(name, "0") : name, -1);
  return g_utf8_normalize(folded, -1, G_NORMALIZE_DEFAULT_COMPOSE);
}

GHashTable *fp_plan_jobs_by_loose_name(const FpPlan *plan) {
  GHashTable *jobs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int job = fp_plan_n_jobs(plan) - 1; job >= 0; job--)
    g_hash_table_insert(jobs, fp_loose_name(fp_plan_job(plan, job)->name),
                        GINT_TO_POINTER(job + 1));
  return jobs;
}

gboolean fp_check_name(const char *name, gboolean taken, GError **error) {
  if (!*name)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("A name cannot be empty."));
  if (taken)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("The name “%s” is taken. Choose another."),
                        name);
  return TRUE;
}

gboolean fp_plan_rename_job(FpPlan *plan, int job, const char *name, GError **error) {
  int holder = fp_plan_find_job(plan, name);
  if (!fp_check_name(name, holder >= 0 && holder != job, error))
    return FALSE;
  fp_set_text(&fp_plan_edit_job(plan, job)->name, name);
  return TRUE;
}

FpJob *fp_plan_copy_job(FpPlan *plan, const FpJob *original, GHashTable *taken) {
  g_autofree char *name = fp_unique_name(taken, original->name);
  FpJob *copy = fp_plan_add_job(plan, name);
  fp_set_text(&copy->family, original->family);
  fp_set_text(&copy->part, original->part);
  copy->quantity = original->quantity;
  copy->priority = original->priority;
  copy->release = original->release;
  copy->due = original->due;
  return copy;
}

void fp_plan_duplicate_job(FpPlan *plan, int job, GHashTable *taken) {
  const FpJob *original = fp_plan_job(plan, job);
  FpJob *copy = fp_plan_copy_job(plan, original, taken);
  fp_job_set_route(copy, original->route);
  copy->after = original->after ? g_array_copy(original->after) : NULL;
  for (guint i = 0; i < original->extras->len; i++)
    fp_set_text((char **)&copy->extras->pdata[i], original->extras->pdata[i]);
}

/* Without a quantity, times for a piece would come to nothing. */
static void take_route(FpJob *job, const FpRoute *route) {
  if (job->quantity == 0 && fp_route_counts_pieces(route) && !fp_route_counts_pieces(job->route))
    job->quantity = 1;
  fp_job_set_route(job, route);
}

void fp_plan_set_job_part(FpPlan *plan, int job, const char *part) {
  FpJob *edited = fp_plan_edit_job(plan, job);
  const FpRoute *route = fp_plan_part_route(plan, part);
  if (route)
    take_route(edited, route);
  fp_set_text(&edited->part, part);
}

void fp_plan_update_part(FpPlan *plan, const char *part, const FpRoute *route) {
  const FpRoute *before = fp_plan_part_route(plan, part);
  if (before && fp_route_equal(before, route))
    return;

  g_autofree int *n_started = before && plan->past.facts ? fp_plan_count_started_steps(plan) : NULL;
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    gboolean follows = job->route == before || fp_route_n_steps(job->route) == 0;
    if (!follows || !fp_names_match(job->part, part))
      continue;

    FpRouteKeeping keeping = {.n_started = n_started ? n_started[index] : 0};
    g_autoptr(FpRoute) taken =
        keeping.n_started > 0 ? fp_route_merge(job->route, route, &keeping) : fp_route_ref(route);
    take_route(fp_plan_edit_job(plan, index), taken);
  }
  fp_plan_set_part_route(plan, part, route);
}

static void stop_waiting_for_lost_jobs(FpPlan *plan, const int *before, const int *now) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    for (int i = fp_job_n_after(fp_plan_job(plan, job)) - 1; i >= 0; i--) {
      guint id = g_array_index(fp_plan_job(plan, job)->after, guint, i);
      if (before[id] >= 0 && now[id] < 0)
        g_array_remove_index(fp_plan_edit_job(plan, job)->after, i);
    }
}

void fp_keep_elements(GPtrArray *array, const int *kept, int count) {
  g_autofree gpointer *before = g_memdup2(array->pdata, array->len * sizeof(gpointer));
  for (int i = 0; i < count; i++)
    array->pdata[i] = g_steal_pointer(&before[kept[i]]);

  /* The others go to the end, where shortening the array frees them. */
  for (guint i = 0, lost = count; i < array->len; i++)
    if (before[i])
      array->pdata[lost++] = before[i];
  g_ptr_array_set_size(array, count);
}

void fp_plan_keep_jobs(FpPlan *plan, const int *kept, int count) {
  int before = fp_plan_n_jobs(plan), *order = (int *)plan->order->data;
  g_autofree int *new_number = g_new0(int, before + 1); /* the new index + 1, and 0 if it goes */
  for (int i = 0; i < count; i++)
    new_number[kept[i]] = i + 1;
  for (int position = 0, filled = 0; position < before; position++)
    if (new_number[order[position]])
      order[filled++] = new_number[order[position]] - 1;
  g_array_set_size(plan->order, count);

  fp_plan_drop_facts_of_jobs(plan, new_number);
  g_autofree int *job_of_id_before = fp_plan_jobs_by_id(plan);
  fp_keep_elements(plan->jobs, kept, count);
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);

  stop_waiting_for_lost_jobs(plan, job_of_id_before, job_of_id);
}

void fp_plan_set_order(FpPlan *plan, const int *order, const char *method) {
  if (plan->order->len > 0)
    memmove(plan->order->data, order, plan->order->len * sizeof(int));
  g_clear_pointer(&plan->sequence, g_array_unref);
  fp_set_text(&plan->method, method);
}

void fp_plan_set_dispatch(FpPlan *plan, FpDispatch dispatch, gboolean fixed) {
  gboolean is_new = dispatch != plan->dispatch || (fixed && !plan->dispatch_fixed);
  gboolean stays_free = dispatch == FP_DISPATCH_FREE && fp_plan_overtakes(plan);
  if (is_new && !stays_free && fp_plan_is_a_line(plan))
    g_clear_pointer(&plan->sequence, g_array_unref);
  plan->dispatch = dispatch;
  plan->dispatch_fixed = fixed && dispatch != FP_DISPATCH_FREE;
}

gboolean fp_plan_gains_by_overtaking(const FpPlan *plan) {
  return plan->flow == FP_FLOW_BUFFERED &&
         (fp_plan_has_skips(plan) || fp_plan_has_parallel_stage(plan)) &&
         fp_plan_check_fits_a_shop(plan, NULL);
}

gboolean fp_plan_has_pinned_turns(const FpPlan *plan) {
  for (guint i = 0; plan->sequence && i < plan->sequence->len; i++)
    if (g_array_index(plan->sequence, FpStoredTurn, i).pinned)
      return TRUE;
  return FALSE;
}

gboolean *fp_plan_started_jobs(const FpPlan *plan) {
  gboolean *started = g_new0(gboolean, plan->jobs->len + 1);
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  for (int i = 0; i < fp_plan_n_facts(plan); i++)
    started[job_of_id[fp_plan_fact(plan, i)->job_id]] |=
        fp_plan_fact(plan, i)->kind != FP_FACT_CHANGING_OVER;
  return started;
}

gboolean fp_plan_started_jobs_lead(const FpPlan *plan) {
  g_autofree gboolean *started = fp_plan_started_jobs(plan);
  const int *order = fp_plan_order(plan);
  for (int position = 1; position < fp_plan_n_jobs(plan); position++)
    if (started[order[position]] && !started[order[position - 1]])
      return FALSE;
  return TRUE;
}

gboolean *fp_plan_locked_jobs(const FpPlan *plan, gboolean with_pins) {
  gboolean *locked = fp_plan_started_jobs(plan);
  gboolean may_be_passed = plan->past.facts && fp_plan_overtakes(plan);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    locked[job] = (locked[job] && !may_be_passed) || (with_pins && fp_plan_job(plan, job)->pinned);
  return locked;
}

int *fp_plan_order_with_started_first(const FpPlan *plan) {
  int n = fp_plan_n_jobs(plan), place = 0;
  g_autofree gboolean *started = fp_plan_locked_jobs(plan, FALSE);
  g_autofree gboolean *stays = g_new0(gboolean, n + 1); /* by position */
  const int *before = fp_plan_order(plan);
  int *order = g_memdup2(before, n * sizeof(int));
  for (int position = 0; position < n; position++) {
    int job = before[position];
    /* It may hold a machine that the jobs put before it would wait for without end. */
    gboolean may_block = started[job] && plan->flow == FP_FLOW_BLOCKING;
    stays[position] = fp_plan_job(plan, job)->pinned && !may_block;
  }

  for (int wanted = TRUE; wanted >= FALSE; wanted--)
    for (int position = 0; position < n; position++) {
      if (stays[position] || started[before[position]] != wanted)
        continue;
      while (stays[place])
        place++;
      order[place++] = before[position];
    }
  return order;
}

int *fp_plan_order_with_move(const FpPlan *plan, int job, int position) {
  int *order = g_memdup2(plan->order->data, plan->order->len * sizeof(int));
  g_autofree gboolean *started = fp_plan_locked_jobs(plan, FALSE);
  if (started[job])
    return order;
  int at = fp_plan_position_of(plan, job), step = position > at ? 1 : -1;
  for (int next = at + step; next >= 0 && next < fp_plan_n_jobs(plan) && (position - at) * step > 0;
       next += step) {
    if (started[order[next]] && !fp_plan_overtakes(plan))
      break;
    if (started[order[next]] || fp_plan_job(plan, order[next])->pinned)
      continue;
    order[at] = order[next];
    order[next] = job;
    at = next;
  }
  return order;
}

int *fp_plan_entered_order(const FpPlan *plan) {
  g_autofree gboolean *started = fp_plan_locked_jobs(plan, FALSE);
  int *order = g_new(int, plan->jobs->len + 1), filled = 0;
  for (int position = 0; position < fp_plan_n_jobs(plan); position++)
    if (started[fp_plan_order(plan)[position]])
      order[filled++] = fp_plan_order(plan)[position];
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (!started[job])
      order[filled++] = job;
  return order;
}

/* Jobs and stages are matched by name, and steps by their place in the route. */
static void adopt_sequence(FpPlan *plan, const FpPlan *source) {
  g_clear_pointer(&plan->sequence, g_array_unref);
  if (!source->sequence)
    return;

  g_autoptr(GHashTable) jobs = fp_plan_jobs_by_name(plan);
  g_autofree int *source_job_of_id = fp_plan_jobs_by_id(source);
  g_autofree int *stages = g_new0(int, fp_plan_n_stages(source));
  for (int stage = 0; stage < fp_plan_n_stages(source); stage++)
    stages[stage] = fp_plan_find_stage(plan, fp_plan_stage(source, stage)->name);

  plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
  for (guint i = 0; i < source->sequence->len; i++) {
    FpStoredTurn turn = g_array_index(source->sequence, FpStoredTurn, i);
    if (source_job_of_id[turn.job_id] < 0)
      continue;
    const FpJob *original = fp_plan_job(source, source_job_of_id[turn.job_id]);
    const FpJob *job = g_hash_table_lookup(jobs, original->name);
    int step = fp_route_find_step(original->route, turn.step_id);
    if (!job || step < 0 || step >= fp_route_n_steps(job->route) || stages[turn.stage] < 0)
      continue;
    turn.job_id = job->id;
    turn.step_id = fp_route_step(job->route, step)->id;
    turn.stage = stages[turn.stage];
    g_array_append_val(plan->sequence, turn);
  }
}

void fp_plan_adopt_order(FpPlan *plan, const FpPlan *source) {
  int n = fp_plan_n_jobs(plan), count = 0;
  g_autofree gboolean *locked = fp_plan_locked_jobs(plan, TRUE);
  g_autofree int *sequence = g_new0(int, n + 1);
  g_autoptr(GHashTable) open = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < n; job++)
    if (!locked[job])
      g_hash_table_insert(open, fp_plan_job(plan, job)->name, GINT_TO_POINTER(job));
  const FpPlan *lists[] = {source, plan};
  for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
    for (int position = 0; position < fp_plan_n_jobs(lists[i]); position++) {
      gpointer job;
      if (g_hash_table_steal_extended(
              open, fp_plan_job(lists[i], fp_plan_order(lists[i])[position])->name, NULL, &job))
        sequence[count++] = GPOINTER_TO_INT(job);
    }
  for (int position = 0, next = 0; position < n; position++)
    if (!locked[fp_plan_order(plan)[position]])
      g_array_index(plan->order, int, position) = sequence[next++];

  fp_set_text(&plan->method, source->method);
  plan->seed = source->seed;
  if (!plan->dispatch_fixed || source->dispatch == FP_DISPATCH_FREE)
    fp_plan_set_dispatch(plan, source->dispatch, FALSE);
  adopt_sequence(plan, source);
}

static gboolean same_job(const FpJob *a, const FpJob *b) {
  if (a == b)
    return TRUE;
  gboolean same_amount = a->quantity == b->quantity || !fp_route_counts_pieces(a->route);
  return fp_route_equal(a->route, b->route) && same_amount && fp_arrays_equal(a->after, b->after) &&
         g_str_equal(a->family, b->family) && a->priority == b->priority &&
         fp_moment_equal(a->release, b->release) && fp_moment_equal(a->due, b->due);
}

gboolean fp_plan_same_solution(const FpPlan *a, const FpPlan *b) {
  return a->dispatch == b->dispatch && fp_arrays_equal(a->order, b->order) &&
         fp_arrays_equal(a->sequence, b->sequence);
}

gboolean fp_plan_same_work(const FpPlan *a, const FpPlan *b) {
  gboolean same = a->jobs->len == b->jobs->len && a->stages->len == b->stages->len &&
                  a->flow == b->flow && a->past.facts == b->past.facts &&
                  a->past.set_ups == b->past.set_ups && a->unbroken == b->unbroken &&
                  fp_calendar_equal(&a->calendar, &b->calendar);
  for (int stage = 0; same && stage < fp_plan_n_stages(a); stage++)
    same = fp_plan_stage(a, stage) == fp_plan_stage(b, stage);
  for (int job = 0; same && job < fp_plan_n_jobs(a); job++)
    same = same_job(fp_plan_job(a, job), fp_plan_job(b, job));
  return same;
}
