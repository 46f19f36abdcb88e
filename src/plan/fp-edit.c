#include "fp-edit.h"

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

/* Each name maps to the last number tried for it, so that many equal names stay linear. */
GHashTable *fp_name_table_new(const FpPlan *plan) {
  GHashTable *taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int job = 0; plan && job < fp_plan_n_jobs(plan); job++)
    g_hash_table_insert(taken, g_strdup(fp_plan_job(plan, job)->name), GINT_TO_POINTER(1));
  return taken;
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

static gboolean check_name(const char *name, int holder, int renamed, GError **error) {
  if (!*name)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("A name cannot be empty."));
  if (holder >= 0 && holder != renamed)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("The name “%s” is taken. Choose another."),
                        name);
  return TRUE;
}

gboolean fp_plan_rename_job(FpPlan *plan, int job, const char *name, GError **error) {
  if (!check_name(name, fp_plan_find_job(plan, name), job, error))
    return FALSE;
  fp_set_text(&fp_plan_edit_job(plan, job)->name, name);
  return TRUE;
}

gboolean fp_plan_rename_stage(FpPlan *plan, int stage, const char *name, GError **error) {
  if (!check_name(name, fp_plan_find_stage(plan, name), stage, error))
    return FALSE;
  fp_set_text(&fp_plan_edit_stage(plan, stage)->name, name);
  return TRUE;
}

void fp_plan_copy_job(FpPlan *plan, const FpPlan *source, int job, GHashTable *taken) {
  const FpJob *original = fp_plan_job(source, job);
  g_autofree char *name = fp_unique_name(taken, original->name);
  FpJob *copy = fp_plan_add_job(plan, name);
  fp_set_text(&copy->family, original->family);
  copy->quantity = original->quantity;
  copy->priority = original->priority;
  copy->release = original->release;
  copy->due = original->due;
  for (int stage = 0; stage < fp_plan_n_stages(source); stage++)
    fp_job_set_time(copy, fp_plan_find_stage(plan, fp_plan_stage(source, stage)->name),
                    fp_job_time(original, stage));
  for (guint i = 0; i < source->extra_columns->len; i++) {
    int column = fp_plan_ensure_extra_column(plan, source->extra_columns->pdata[i]);
    fp_set_text((char **)&copy->extras->pdata[column], original->extras->pdata[i]);
  }
}

static void drop_frozen_work_of_lost_jobs(FpPlan *plan) {
  g_autoptr(GArray) before = g_steal_pointer(&plan->freeze.operations);
  if (!before)
    return;
  g_autofree gboolean *present = g_new0(gboolean, plan->next_job_id);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    present[fp_plan_job(plan, job)->id] = TRUE;
  plan->freeze.operations = g_array_new(FALSE, FALSE, sizeof(FpFrozenOperation));
  for (guint i = 0; i < before->len; i++)
    if (present[g_array_index(before, FpFrozenOperation, i).job_id])
      g_array_append_val(plan->freeze.operations, g_array_index(before, FpFrozenOperation, i));
}

void fp_plan_keep_jobs(FpPlan *plan, const int *kept, int count) {
  int before = fp_plan_n_jobs(plan);
  g_autofree gpointer *jobs = g_memdup2(plan->jobs->pdata, before * sizeof(gpointer));
  g_autofree int *new_number = g_new0(int, before); /* the new index + 1 */
  for (int i = 0; i < count; i++) {
    plan->jobs->pdata[i] = jobs[kept[i]];
    new_number[kept[i]] = i + 1;
  }
  for (int job = 0, lost = count; job < before; job++)
    if (!new_number[job])
      plan->jobs->pdata[lost++] = jobs[job];
  g_ptr_array_set_size(plan->jobs, count);

  int *order = (int *)plan->order->data;
  for (int position = 0, filled = 0; position < before; position++)
    if (new_number[order[position]])
      order[filled++] = new_number[order[position]] - 1;
  g_array_set_size(plan->order, count);
  drop_frozen_work_of_lost_jobs(plan);
}

static gboolean check_not_frozen(const FpPlan *plan, GError **error) {
  return !plan->freeze.operations ||
         fp_plan_fail(
             error, FP_PLAN_ERROR_CONFLICT,
             _("Stages cannot be moved or removed while work is frozen. Unfreeze the plan first."));
}

gboolean fp_plan_remove_stage(FpPlan *plan, int stage, GError **error) {
  if (!check_not_frozen(plan, error))
    return FALSE;
  g_ptr_array_remove_index(plan->stages, stage);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_array_remove_index(fp_plan_edit_job(plan, job)->times, stage);
  return TRUE;
}

gboolean fp_plan_swap_stages(FpPlan *plan, int stage, GError **error) {
  if (!check_not_frozen(plan, error))
    return FALSE;
  g_ptr_array_insert(plan->stages, stage + 1, g_ptr_array_steal_index(plan->stages, stage));
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    FpJob *job = fp_plan_edit_job(plan, index);
    FpTime time = fp_job_time(job, stage);
    fp_job_set_time(job, stage, fp_job_time(job, stage + 1));
    fp_job_set_time(job, stage + 1, time);
  }
  return TRUE;
}

void fp_plan_set_order(FpPlan *plan, const int *order, const char *method) {
  if (plan->order->len > 0)
    memmove(plan->order->data, order, plan->order->len * sizeof(int));
  fp_set_text(&plan->method, method);
}

gboolean *fp_plan_locked_jobs(const FpPlan *plan, gboolean with_pins) {
  g_autofree gboolean *started = g_new0(gboolean, plan->next_job_id);
  const GArray *frozen = plan->freeze.operations;
  for (guint i = 0; frozen && i < frozen->len; i++) {
    const FpFrozenOperation *operation = &g_array_index(frozen, FpFrozenOperation, i);
    started[operation->job_id] |= operation->started;
  }
  gboolean *locked = g_new0(gboolean, plan->jobs->len + 1);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    locked[job] =
        started[fp_plan_job(plan, job)->id] || (with_pins && fp_plan_job(plan, job)->pinned);
  return locked;
}

int *fp_plan_order_with_move(const FpPlan *plan, int job, int position) {
  int *order = g_memdup2(plan->order->data, plan->order->len * sizeof(int));
  g_autofree gboolean *started = fp_plan_locked_jobs(plan, FALSE);
  if (started[job])
    return order;
  int at = fp_plan_position_of(plan, job), step = position > at ? 1 : -1;
  for (int next = at + step; next >= 0 && next < fp_plan_n_jobs(plan) && (position - at) * step > 0;
       next += step) {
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
  if (!plan->dispatch_fixed)
    plan->dispatch = source->dispatch;
}

static gboolean same_moment(FpMoment a, FpMoment b) {
  return a.kind == b.kind && a.value == b.value;
}

static gboolean same_array(GArray *a, GArray *b) {
  return a->len == b->len &&
         (a->len == 0 ||
          memcmp(a->data, b->data, (gsize)a->len * g_array_get_element_size(a)) == 0);
}

static gboolean same_job(const FpJob *a, const FpJob *b) {
  return a == b || (same_array(a->times, b->times) && g_str_equal(a->family, b->family) &&
                    a->priority == b->priority && same_moment(a->release, b->release) &&
                    same_moment(a->due, b->due));
}

gboolean fp_plan_same_work(const FpPlan *a, const FpPlan *b) {
  gboolean same = a->jobs->len == b->jobs->len && a->stages->len == b->stages->len &&
                  a->flow == b->flow && a->freeze.operations == b->freeze.operations &&
                  same_moment(a->calendar.start, b->calendar.start) &&
                  g_strcmp0(a->calendar.zone, b->calendar.zone) == 0 &&
                  same_array(a->calendar.shifts, b->calendar.shifts) &&
                  same_array(a->calendar.holidays, b->calendar.holidays);
  for (int stage = 0; same && stage < fp_plan_n_stages(a); stage++)
    same = fp_plan_stage(a, stage) == fp_plan_stage(b, stage);
  for (int job = 0; same && job < fp_plan_n_jobs(a); job++)
    same = same_job(fp_plan_job(a, job), fp_plan_job(b, job));
  return same;
}

gboolean fp_plan_has_dates(const FpPlan *plan) {
  gboolean found = plan->calendar.shifts->len > 0 || plan->calendar.holidays->len > 0;
  const FpDowntime *downtime;
  for (int job = 0; !found && job < fp_plan_n_jobs(plan); job++)
    found = fp_moment_is_date(fp_plan_job(plan, job)->release) ||
            fp_moment_is_date(fp_plan_job(plan, job)->due);
  for (int i = 0, stage; !found && (downtime = fp_plan_downtime(plan, i, &stage)); i++)
    found = fp_moment_is_date(downtime->from);
  return found;
}

/* The stage called @name, or the one whose machine is; -1 if there is none. */
static int find_machine(const FpPlan *plan, const char *name, int *machine) {
  int stage = fp_plan_find_stage(plan, name);
  const char *space = strrchr(name, ' ');
  guint64 number;
  *machine = FP_ALL_MACHINES;
  if (stage >= 0 || !space)
    return stage;
  g_autofree char *stem = g_strndup(name, space - name);
  stage = fp_plan_find_stage(plan, stem);
  if (stage < 0 || !g_ascii_string_to_unsigned(space + 1, 10, 1,
                                               fp_plan_stage(plan, stage)->machines, &number, NULL))
    return -1;
  *machine = (int)number - 1;
  return stage;
}

gboolean fp_plan_add_downtime(FpPlan *plan, const char *where, FpMoment from, FpMoment to,
                              GError **error) {
  FpDowntime downtime = {.from = from, .to = to};
  int stage = find_machine(plan, where, &downtime.machine);
  if (stage < 0)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("There is downtime for “%s”, but no stage or machine has that name."),
                        where);
  FpTime end = to.value + (to.kind == FP_MOMENT_DAY ? FP_DAY : 0);
  gboolean comparable = (from.kind == FP_MOMENT_INSTANT) == (to.kind == FP_MOMENT_INSTANT);
  if (!from.kind || !to.kind || fp_moment_is_date(from) != fp_moment_is_date(to) ||
      (comparable && end <= from.value))
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("The downtime of “%s” needs a beginning and a later end."), where);
  g_array_append_val(fp_plan_edit_stage(plan, stage)->downtimes, downtime);
  return TRUE;
}

static void shift_moment(FpMoment *moment, int days) {
  if (fp_moment_is_date(*moment))
    moment->value += days * FP_DAY;
}

void fp_plan_shift_dates(FpPlan *plan, int days) {
  shift_moment(&plan->calendar.start, days);
  shift_moment(&plan->freeze.moment, days);
  for (guint i = 0; i < plan->calendar.holidays->len; i++)
    g_array_index(plan->calendar.holidays, FpTime, i) += days * FP_DAY;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    shift_moment(&fp_plan_edit_job(plan, job)->release, days);
    shift_moment(&fp_plan_edit_job(plan, job)->due, days);
  }
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    GArray *downtimes = fp_plan_edit_stage(plan, stage)->downtimes;
    for (guint i = 0; i < downtimes->len; i++) {
      shift_moment(&g_array_index(downtimes, FpDowntime, i).from, days);
      shift_moment(&g_array_index(downtimes, FpDowntime, i).to, days);
    }
  }
}

void fp_plan_unfreeze(FpPlan *plan) {
  g_clear_pointer(&plan->freeze.operations, g_array_unref);
  plan->freeze = (FpFreeze){0};
}
