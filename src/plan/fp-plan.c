#include "fp-plan.h"

#include <string.h>

const char *const fp_flow_ids[] = {"buffered", "blocking", "no-wait", NULL};
const char *const fp_objective_ids[] = {"makespan", "flowtime", "tardiness", NULL};
const char *const fp_dispatch_ids[] = {"arrival", "order", "waiting", "most-work", NULL};

void fp_set_text(char **field, const char *text) {
  char *copy = g_strdup(text);
  g_free(*field);
  *field = copy;
}

static gpointer copy_text(gconstpointer text, gpointer unused) {
  return g_strdup(text);
}

static gpointer job_ref(gconstpointer data, gpointer unused) {
  FpJob *job = (FpJob *)data;
  g_atomic_ref_count_inc(&job->references);
  return job;
}

static void job_unref(gpointer data) {
  FpJob *job = data;
  if (!g_atomic_ref_count_dec(&job->references))
    return;
  g_free(job->name);
  g_free(job->family);
  g_array_unref(job->times);
  g_ptr_array_unref(job->extras);
  g_free(job);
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
  g_tree_unref(stage->changeovers);
  g_array_unref(stage->downtimes);
  g_free(stage);
}

FpPlan *fp_plan_new(void) {
  FpPlan *plan = g_new0(FpPlan, 1);
  g_atomic_ref_count_init(&plan->references);
  plan->unit = FP_UNIT_MINUTES;
  fp_calendar_init(&plan->calendar);
  plan->stages = g_ptr_array_new_with_free_func(stage_unref);
  plan->jobs = g_ptr_array_new_with_free_func(job_unref);
  plan->order = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
  plan->extra_columns = g_ptr_array_new_with_free_func(g_free);
  plan->next_job_id = 1;
  return plan;
}

FpPlan *fp_plan_copy(const FpPlan *plan) {
  FpPlan *copy = g_new(FpPlan, 1);
  *copy = (FpPlan){
      .unit = plan->unit,
      .objective = plan->objective,
      .flow = plan->flow,
      .dispatch = plan->dispatch,
      .dispatch_fixed = plan->dispatch_fixed,
      .freeze = plan->freeze,
      .stages = g_ptr_array_copy(plan->stages, stage_ref, NULL),
      .jobs = g_ptr_array_copy(plan->jobs, job_ref, NULL),
      .order = g_array_copy(plan->order),
      .extra_columns = g_ptr_array_copy(plan->extra_columns, copy_text, NULL),
      .method = g_strdup(plan->method),
      .seed = plan->seed,
      .next_job_id = plan->next_job_id,
  };
  g_atomic_ref_count_init(&copy->references);
  fp_calendar_init_copy(&copy->calendar, &plan->calendar);
  if (copy->freeze.operations)
    g_array_ref(copy->freeze.operations);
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
  g_clear_pointer(&plan->freeze.operations, g_array_unref);
  g_ptr_array_unref(plan->stages);
  g_ptr_array_unref(plan->jobs);
  g_array_unref(plan->order);
  g_ptr_array_unref(plan->extra_columns);
  g_free(plan->method);
  g_free(plan);
}

FpJob *fp_plan_edit_job(FpPlan *plan, int job) {
  FpJob *shared = plan->jobs->pdata[job];
  if (g_atomic_ref_count_compare(&shared->references, 1))
    return shared;
  FpJob *own = g_new(FpJob, 1);
  *own = (FpJob){
      .id = shared->id,
      .name = g_strdup(shared->name),
      .family = g_strdup(shared->family),
      .quantity = shared->quantity,
      .priority = shared->priority,
      .release = shared->release,
      .due = shared->due,
      .pinned = shared->pinned,
      .times = g_array_copy(shared->times),
      .extras = g_ptr_array_copy(shared->extras, copy_text, NULL),
  };
  g_atomic_ref_count_init(&own->references);
  job_unref(shared);
  plan->jobs->pdata[job] = own;
  return own;
}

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
  stage->changeovers = g_tree_new_full(compare_changeovers, NULL, changeover_free, NULL);
  stage->downtimes = g_array_new(FALSE, FALSE, sizeof(FpDowntime));
  return stage;
}

FpStage *fp_plan_edit_stage(FpPlan *plan, int stage) {
  FpStage *shared = plan->stages->pdata[stage];
  if (g_atomic_ref_count_compare(&shared->references, 1))
    return shared;
  FpStage *own = stage_new(shared->name);
  own->machines = shared->machines;
  own->any_changeover = shared->any_changeover;
  g_array_append_vals(own->downtimes, shared->downtimes->data, shared->downtimes->len);
  for (GTreeNode *node = g_tree_node_first(shared->changeovers); node;
       node = g_tree_node_next(node)) {
    const FpChangeover *pair = g_tree_node_key(node);
    fp_stage_set_changeover(own, pair->from, pair->to, pair->time);
  }
  stage_unref(shared);
  plan->stages->pdata[stage] = own;
  return own;
}

static char *free_name(const FpPlan *plan, char letter, int number,
                       int (*find)(const FpPlan *, const char *)) {
  for (;; number++) {
    g_autofree char *name = g_strdup_printf("%c%d", letter, number);
    if (find(plan, name) < 0)
      return g_steal_pointer(&name);
  }
}

FpJob *fp_plan_add_job(FpPlan *plan, const char *name) {
  int index = fp_plan_n_jobs(plan);
  FpJob *job = g_new0(FpJob, 1);
  g_atomic_ref_count_init(&job->references);
  job->id = plan->next_job_id++;
  job->name = name && *name ? g_strdup(name) : free_name(plan, 'J', index + 1, fp_plan_find_job);
  job->family = g_strdup("");
  job->priority = 1;
  job->times = g_array_sized_new(FALSE, FALSE, sizeof(FpTime), plan->stages->len);
  g_array_set_size(job->times, plan->stages->len);
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    fp_job_set_time(job, stage, FP_SKIP);
  job->extras = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < plan->extra_columns->len; i++)
    g_ptr_array_add(job->extras, g_strdup(""));
  g_ptr_array_add(plan->jobs, job);
  g_array_append_val(plan->order, index);
  return job;
}

FpStage *fp_plan_add_stage(FpPlan *plan, const char *name) {
  g_autofree char *numbered =
      name && *name ? NULL : free_name(plan, 'M', fp_plan_n_stages(plan) + 1, fp_plan_find_stage);
  FpStage *stage = stage_new(numbered ? numbered : name);
  FpTime skip = FP_SKIP;
  g_ptr_array_add(plan->stages, stage);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_array_append_val(fp_plan_edit_job(plan, job)->times, skip);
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

int fp_plan_find_job(const FpPlan *plan, const char *name) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (g_str_equal(fp_plan_job(plan, job)->name, name))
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
  g_autofree char *wanted = g_utf8_casefold(name, -1);
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    g_autofree char *folded = g_utf8_casefold(fp_plan_stage(plan, stage)->name, -1);
    if (g_str_equal(folded, wanted))
      return stage;
  }
  return -1;
}

int fp_plan_position_of(const FpPlan *plan, int job) {
  for (int position = 0; position < fp_plan_n_jobs(plan); position++)
    if (fp_plan_order(plan)[position] == job)
      return position;
  return -1;
}

gboolean fp_plan_has_parallel_stage(const FpPlan *plan) {
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    if (fp_plan_stage(plan, stage)->machines > 1)
      return TRUE;
  return FALSE;
}

const FpDowntime *fp_plan_downtime(const FpPlan *plan, int index, int *stage) {
  for (*stage = 0; *stage < fp_plan_n_stages(plan); ++*stage) {
    const GArray *downtimes = fp_plan_stage(plan, *stage)->downtimes;
    if (index < (int)downtimes->len)
      return &g_array_index(downtimes, FpDowntime, index);
    index -= (int)downtimes->len;
  }
  return NULL;
}

GPtrArray *fp_plan_list_families(const FpPlan *plan) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  GPtrArray *families = g_ptr_array_new();
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    char *family = fp_plan_job(plan, job)->family;
    if (*family && g_hash_table_add(seen, family))
      g_ptr_array_add(families, family);
  }
  return families;
}

char *fp_stage_machine_name(const FpStage *stage, int machine) {
  if (stage->machines == 1 || machine == FP_ALL_MACHINES)
    return g_strdup(stage->name);
  return g_strdup_printf("%s %d", stage->name, machine + 1);
}

FpTime fp_stage_listed_changeover(const FpStage *stage, const char *from, const char *to) {
  FpChangeover key = {(char *)from, (char *)to, 0};
  const FpChangeover *found = g_tree_lookup(stage->changeovers, &key);
  return found ? found->time : FP_SKIP;
}

void fp_stage_set_changeover(FpStage *stage, const char *from, const char *to, FpTime time) {
  FpChangeover *pair = g_new(FpChangeover, 1);
  *pair = (FpChangeover){g_strdup(from), g_strdup(to), time};
  if (time == FP_SKIP) {
    g_tree_remove(stage->changeovers, pair);
    changeover_free(pair);
  } else {
    g_tree_replace(stage->changeovers, pair, pair);
  }
}

GPtrArray *fp_stage_list_changeovers(const FpStage *stage) {
  GPtrArray *pairs = g_ptr_array_sized_new(g_tree_nnodes(stage->changeovers));
  for (GTreeNode *node = g_tree_node_first(stage->changeovers); node; node = g_tree_node_next(node))
    g_ptr_array_add(pairs, g_tree_node_key(node));
  return pairs;
}
