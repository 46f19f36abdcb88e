#include "fp-plan.h"

#include "fp-array.h"

#include <string.h>

const char *const fp_urgent_end_ids[] = {"unknown", "high", "low", NULL};
const char *const fp_flow_ids[] = {"buffered", "blocking", "no-wait", NULL};
const char *const fp_objective_ids[] = {"makespan", "flowtime", "tardiness", NULL};
const char *const fp_dispatch_ids[] = {"arrival", "order", "waiting", "most-work", "free", NULL};

gboolean fp_names_match(const char *a, const char *b) {
  if (g_str_is_ascii(a) && g_str_is_ascii(b))
    return g_ascii_strcasecmp(a, b) == 0;
  g_autofree char *first = g_utf8_casefold(a, -1);
  g_autofree char *second = g_utf8_casefold(b, -1);
  return g_str_equal(first, second);
}

static gpointer copy_text(gconstpointer text, gpointer unused) {
  return g_strdup(text);
}

static gpointer share_job(gconstpointer job, gpointer unused) {
  return fp_job_ref(job);
}

/* A stage. */

static int compare_changeovers(gconstpointer first, gconstpointer second, gpointer unused) {
  const FpChangeover *a = first, *b = second;
  int by_from = strcmp(a->from, b->from);
  return by_from ? by_from : strcmp(a->to, b->to);
}

static void changeover_free(gpointer data) {
  FpChangeover *changeover = data;
  g_free(changeover->from);
  g_free(changeover->to);
  g_free(changeover);
}

static FpStage *stage_new(const char *name) {
  FpStage *stage = g_new0(FpStage, 1);
  g_atomic_ref_count_init(&stage->references);
  stage->name = g_strdup(name);
  stage->machines = 1;
  stage->machine_names = g_ptr_array_new_with_free_func(g_free);
  stage->changeovers = g_tree_new_full(compare_changeovers, NULL, changeover_free, NULL);
  stage->shifts = g_array_new(FALSE, FALSE, sizeof(FpOwnShift));
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    stage->periods[kind] = g_array_new(FALSE, FALSE, sizeof(FpPeriod));
  return stage;
}

static FpStage *stage_copy(const FpStage *stage) {
  FpStage *copy = stage_new(stage->name);
  copy->machines = stage->machines;
  g_ptr_array_extend(copy->machine_names, stage->machine_names, copy_text, NULL);

  g_array_append_vals(copy->shifts, stage->shifts->data, stage->shifts->len);
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    g_array_append_vals(copy->periods[kind], stage->periods[kind]->data, stage->periods[kind]->len);

  copy->any_changeover = stage->any_changeover;
  g_autoptr(GPtrArray) pairs = fp_stage_list_changeovers(stage);
  for (guint i = 0; i < pairs->len; i++) {
    const FpChangeover *pair = pairs->pdata[i];
    fp_stage_set_changeover(copy, pair->from, pair->to, pair->time);
  }
  return copy;
}

static gpointer stage_ref(gconstpointer data, gpointer unused) {
  FpStage *stage = (FpStage *)data;
  g_atomic_ref_count_inc(&stage->references);
  return stage;
}

static void stage_unref(gpointer data) {
  FpStage *stage = data;
  if (!g_atomic_ref_count_dec(&stage->references))
    return;
  g_free(stage->name);
  g_ptr_array_unref(stage->machine_names);
  g_tree_unref(stage->changeovers);
  g_array_unref(stage->shifts);
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    g_array_unref(stage->periods[kind]);
  g_free(stage);
}

char *fp_stage_machine_name(const FpStage *stage, int machine) {
  if (machine != FP_ALL_MACHINES && machine < (int)stage->machine_names->len)
    return g_strdup(stage->machine_names->pdata[machine]);
  if (stage->machines == 1 || machine == FP_ALL_MACHINES)
    return g_strdup(stage->name);
  return g_strdup_printf("%s %d", stage->name, machine + 1);
}

FpTime fp_stage_listed_changeover(const FpStage *stage, const char *from, const char *to) {
  FpChangeover key = {.from = (char *)from, .to = (char *)to};
  const FpChangeover *found = g_tree_lookup(stage->changeovers, &key);
  return found ? found->time : FP_SKIP;
}

void fp_stage_set_changeover(FpStage *stage, const char *from, const char *to, FpTime time) {
  if (time == FP_SKIP) {
    g_tree_remove(stage->changeovers, &(FpChangeover){.from = (char *)from, .to = (char *)to});
    return;
  }

  FpChangeover *pair = g_new(FpChangeover, 1);
  *pair = (FpChangeover){.from = g_strdup(from), .to = g_strdup(to), .time = time};
  g_tree_replace(stage->changeovers, pair, pair);
}

GPtrArray *fp_stage_list_changeovers(const FpStage *stage) {
  GPtrArray *pairs = g_ptr_array_sized_new(g_tree_nnodes(stage->changeovers));
  for (GTreeNode *node = g_tree_node_first(stage->changeovers); node; node = g_tree_node_next(node))
    g_ptr_array_add(pairs, g_tree_node_key(node));
  return pairs;
}

/* The baseline. */

static void sent_job_clear(gpointer job) {
  g_free(((FpSentJob *)job)->name);
}

void fp_baseline_init(FpBaseline *baseline) {
  fp_baseline_clear(baseline);
  baseline->operations = g_array_new(FALSE, FALSE, sizeof(FpSentOperation));
  baseline->jobs = g_array_new(FALSE, FALSE, sizeof(FpSentJob));
  g_array_set_clear_func(baseline->jobs, sent_job_clear);
}

void fp_baseline_set(FpBaseline *baseline, const FpBaseline *source) {
  fp_array_share(&baseline->operations, source->operations);
  fp_array_share(&baseline->jobs, source->jobs);
}

void fp_baseline_clear(FpBaseline *baseline) {
  g_clear_pointer(&baseline->operations, g_array_unref);
  g_clear_pointer(&baseline->jobs, g_array_unref);
}

/* The plan. */

FpPlan *fp_plan_new(void) {
  FpPlan *plan = g_new0(FpPlan, 1);
  g_atomic_ref_count_init(&plan->references);
  plan->unit = FP_UNIT_MINUTES;
  fp_calendar_init(&plan->calendar);
  plan->stages = g_ptr_array_new_with_free_func(stage_unref);
  plan->jobs = g_ptr_array_new_with_free_func((GDestroyNotify)fp_job_unref);
  /* With room for one, its data is not NULL even while there are no jobs. */
  plan->order = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
  plan->extra_columns = g_ptr_array_new_with_free_func(g_free);
  plan->parts = fp_parts_new();
  plan->next_job_id = 1;
  return plan;
}

FpPlan *fp_plan_copy(const FpPlan *plan) {
  FpPlan *copy = g_new(FpPlan, 1);
  *copy = (FpPlan){
      .unit = plan->unit,
      .objective = plan->objective,
      .flow = plan->flow,
      .unbroken = plan->unbroken,
      .dispatch = plan->dispatch,
      .dispatch_fixed = plan->dispatch_fixed,
      .past.now = plan->past.now,
      .lists = {.printed = plan->lists.printed,
                .urgent_end = plan->lists.urgent_end,
                .priority_mirror = plan->lists.priority_mirror,
                .waiting_rows = g_strdup(plan->lists.waiting_rows),
                .mappings = g_strdup(plan->lists.mappings)},
      .stages = g_ptr_array_copy(plan->stages, stage_ref, NULL),
      .jobs = g_ptr_array_copy(plan->jobs, share_job, NULL),
      .order = g_array_copy(plan->order),
      .parts = fp_parts_ref(plan->parts),
      .extra_columns = g_ptr_array_copy(plan->extra_columns, copy_text, NULL),
      .method = g_strdup(plan->method),
      .seed = plan->seed,
      .source = g_strdup(plan->source),
      .next_job_id = plan->next_job_id,
  };
  g_atomic_ref_count_init(&copy->references);
  fp_calendar_init_copy(&copy->calendar, &plan->calendar);

  fp_array_share(&copy->past.facts, plan->past.facts);
  fp_array_share(&copy->past.set_ups, plan->past.set_ups);
  fp_array_share(&copy->lists.closed, plan->lists.closed);
  fp_array_share(&copy->sequence, plan->sequence);
  fp_baseline_set(&copy->baseline, &plan->baseline);
  return copy;
}

FpPlan *fp_plan_ref(const FpPlan *plan) {
  FpPlan *shared = (FpPlan *)plan;
  g_atomic_ref_count_inc(&shared->references);
  return shared;
}

void fp_plan_unref(FpPlan *plan) {
  if (!g_atomic_ref_count_dec(&plan->references))
    return;

  fp_calendar_clear(&plan->calendar);
  g_clear_pointer(&plan->past.facts, g_array_unref);
  g_clear_pointer(&plan->past.set_ups, g_array_unref);
  g_clear_pointer(&plan->lists.closed, g_array_unref);
  g_free(plan->lists.waiting_rows);
  g_free(plan->lists.mappings);
  g_ptr_array_unref(plan->stages);
  g_ptr_array_unref(plan->jobs);
  g_array_unref(plan->order);
  g_clear_pointer(&plan->sequence, g_array_unref);
  fp_parts_unref(plan->parts);
  g_ptr_array_unref(plan->extra_columns);
  g_free(plan->method);
  g_free(plan->source);
  fp_baseline_clear(&plan->baseline);
  g_free(plan);
}

FpJob *fp_plan_edit_job(FpPlan *plan, int job) {
  return fp_job_unshare((FpJob **)&plan->jobs->pdata[job]);
}

FpStage *fp_plan_edit_stage(FpPlan *plan, int stage) {
  FpStage *shared = plan->stages->pdata[stage];
  if (g_atomic_ref_count_compare(&shared->references, 1))
    return shared;

  FpStage *own = stage_copy(shared);
  stage_unref(shared);
  plan->stages->pdata[stage] = own;
  return own;
}

static char *unused_name(const FpPlan *plan, char letter, int number,
                         int (*find)(const FpPlan *, const char *)) {
  for (;; number++) {
    g_autofree char *name = g_strdup_printf("%c%d", letter, number);
    if (find(plan, name) < 0)
      return g_steal_pointer(&name);
  }
}

FpJob *fp_plan_add_job(FpPlan *plan, const char *name) {
  int index = fp_plan_n_jobs(plan);
  g_autofree char *numbered = NULL;
  if (!name || !*name)
    numbered = unused_name(plan, 'J', index + 1, fp_plan_find_job);

  FpJob *job = fp_job_new(plan->next_job_id, numbered ? numbered : name);
  for (guint i = 0; i < plan->extra_columns->len; i++)
    g_ptr_array_add(job->extras, g_strdup(""));

  plan->next_job_id++;
  g_ptr_array_add(plan->jobs, job);
  g_array_append_val(plan->order, index);
  return job;
}

FpStage *fp_plan_add_stage(FpPlan *plan, const char *name) {
  g_autofree char *numbered = NULL;
  if (!name || !*name)
    numbered = unused_name(plan, 'M', fp_plan_n_stages(plan) + 1, fp_plan_find_stage);

  FpStage *stage = stage_new(numbered ? numbered : name);
  g_ptr_array_add(plan->stages, stage);
  return stage;
}

int fp_plan_ensure_extra_column(FpPlan *plan, const char *name) {
  guint index;
  if (g_ptr_array_find_with_equal_func(plan->extra_columns, name, g_str_equal, &index))
    return (int)index;

  g_ptr_array_add(plan->extra_columns, g_strdup(name));
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_ptr_array_add(fp_plan_edit_job(plan, job)->extras, g_strdup(""));
  return (int)plan->extra_columns->len - 1;
}

/* Parts. */

const FpRoute *fp_plan_part_route(const FpPlan *plan, const char *part) {
  return fp_parts_get(plan->parts, part);
}

void fp_plan_set_part_route(FpPlan *plan, const char *part, const FpRoute *route) {
  fp_parts_set(&plan->parts, part, route);
}

int fp_plan_n_parts(const FpPlan *plan) {
  return fp_parts_count(plan->parts);
}

GPtrArray *fp_plan_list_parts(const FpPlan *plan) {
  return fp_parts_list(plan->parts);
}

gboolean fp_job_follows_part(const FpJob *job, const FpPlan *plan) {
  return *job->part && job->route == fp_plan_part_route(plan, job->part);
}

/* Finding things in a plan. */

int fp_plan_find_job(const FpPlan *plan, const char *name) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (g_str_equal(fp_plan_job(plan, job)->name, name))
      return job;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_names_match(fp_plan_job(plan, job)->name, name))
      return job;
  return -1;
}

int fp_plan_find_job_by_id(const FpPlan *plan, guint id) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_plan_job(plan, job)->id == id)
      return job;
  return -1;
}

int fp_plan_find_stage(const FpPlan *plan, const char *name) {
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    if (g_str_equal(fp_plan_stage(plan, stage)->name, name))
      return stage;
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    if (fp_names_match(fp_plan_stage(plan, stage)->name, name))
      return stage;
  return -1;
}

int fp_plan_position_of(const FpPlan *plan, int job) {
  for (int position = 0; position < fp_plan_n_jobs(plan); position++)
    if (fp_plan_order(plan)[position] == job)
      return position;
  return -1;
}

int *fp_plan_jobs_by_id(const FpPlan *plan) {
  int *jobs = g_new(int, plan->next_job_id);
  for (guint id = 0; id < plan->next_job_id; id++)
    jobs[id] = -1;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    jobs[fp_plan_job(plan, job)->id] = job;
  return jobs;
}

/* What kind of plan it is. */

gint64 fp_plan_n_operations(const FpPlan *plan) {
  gint64 count = 0;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    count += fp_route_n_steps(fp_plan_job(plan, job)->route);
  return count;
}

int fp_plan_n_machines(const FpPlan *plan) {
  int count = 0;
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    count += fp_plan_stage(plan, stage)->machines;
  return count;
}

gboolean fp_plan_has_parallel_stage(const FpPlan *plan) {
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    if (fp_plan_stage(plan, stage)->machines > 1)
      return TRUE;
  return FALSE;
}

gboolean fp_plan_has_job_on_hold(const FpPlan *plan) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_plan_job(plan, job)->on_hold)
      return TRUE;
  return FALSE;
}

gboolean fp_plan_has_due_dates(const FpPlan *plan) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_plan_job(plan, job)->due.kind)
      return TRUE;
  return FALSE;
}

gboolean fp_plan_names_parts(const FpPlan *plan) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (*fp_plan_job(plan, job)->part)
      return TRUE;
  return FALSE;
}

gboolean fp_plan_names_machines(const FpPlan *plan) {
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    if (fp_plan_stage(plan, stage)->machine_names->len > 0)
      return TRUE;
  return FALSE;
}

gboolean fp_plan_has_skips(const FpPlan *plan) {
  return fp_plan_n_operations(plan) < (gint64)fp_plan_n_jobs(plan) * fp_plan_n_stages(plan);
}

int fp_plan_find_job_off_line(const FpPlan *plan) {
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    if (fp_job_n_after(job) > 0 || !fp_route_fits_a_line(job->route))
      return index;
  }
  return -1;
}

gboolean fp_plan_is_a_line(const FpPlan *plan) {
  return fp_plan_n_stages(plan) <= FP_MAX_STAGES && fp_plan_find_job_off_line(plan) < 0;
}

gboolean fp_plan_is_a_grid(const FpPlan *plan) {
  return fp_plan_n_parts(plan) == 0 && fp_plan_is_a_line(plan);
}

gboolean fp_plan_has_job_out_of_sequence(const FpPlan *plan) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_plan_job(plan, job)->is_out_of_sequence)
      return TRUE;
  return FALSE;
}

gboolean fp_plan_overtakes(const FpPlan *plan) {
  return plan->dispatch == FP_DISPATCH_FREE || !fp_plan_is_a_line(plan) ||
         fp_plan_has_job_out_of_sequence(plan);
}

GPtrArray *fp_plan_list_families(const FpPlan *plan) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  GPtrArray *families = g_ptr_array_new();
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    char *family = fp_plan_job(plan, job)->family;
    if (!*family || g_hash_table_contains(seen, family))
      continue;
    g_hash_table_add(seen, family);
    g_ptr_array_add(families, family);
  }
  return families;
}
