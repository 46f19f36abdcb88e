#include "fp-stage-order.h"

#include "fp-stages.h"

/* How far along, from 0 to 1, a job is taken to start if it comes after others. */
#define PROGRESS_AFTER_OTHERS 0.75

/* A new matrix, [from * n_stages + to]: some route goes straight from one stage to the other. */
static guint8 *find_links(const FpPlan *plan) {
  gsize n = fp_plan_n_stages(plan);
  guint8 *links = g_new0(guint8, n * n);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    const FpRoute *route = fp_plan_job(plan, job)->route;
    for (int step = 1; step < fp_route_n_steps(route); step++) {
      int from = fp_route_alternatives(route, step - 1)->stage,
          to = fp_route_alternatives(route, step)->stage;
      links[from * n + to] = from != to;
    }
  }
  return links;
}

gboolean fp_line_up_stages(FpPlan *plan) {
  int n = fp_plan_n_stages(plan);
  g_autofree guint8 *links = find_links(plan);
  g_autofree int *n_before = g_new0(int, n); /* links from stages that have no place yet */
  for (int from = 0; from < n; from++)
    for (int to = 0; to < n; to++)
      n_before[to] += links[from * n + to];

  g_autofree int *order = g_new0(int, n);
  g_autofree gboolean *is_placed = g_new0(gboolean, n);
  for (int place = 0; place < n; place++) {
    int next = 0;
    while (next < n && (is_placed[next] || n_before[next] > 0))
      next++;
    if (next == n)
      return FALSE;

    order[place] = next;
    is_placed[next] = TRUE;
    for (int to = 0; to < n; to++)
      n_before[to] -= links[next * n + to];
  }
  fp_plan_keep_stages(plan, order, n);
  return TRUE;
}

static gsize stem_length(const char *name) {
  gsize length = strlen(name);
  while (length > 0 && g_ascii_isdigit(name[length - 1]))
    length--;
  return length;
}

/* "M1", "M2", …: one stem and a number each. */
static gboolean key_by_number(const FpPlan *plan, double *keys) {
  const char *first = fp_plan_stage(plan, 0)->name;
  gsize stem = stem_length(first);
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    const char *name = fp_plan_stage(plan, stage)->name;
    if (stem_length(name) != stem || !name[stem] || strncmp(name, first, stem) != 0)
      return FALSE;
    keys[stage] = g_ascii_strtod(name + stem, NULL);
  }
  return TRUE;
}

/* How far along their routes jobs are, on average, when they come to each stage. */
static void key_by_progress(const FpPlan *plan, double *keys) {
  g_autofree int *visits = g_new0(int, fp_plan_n_stages(plan));
  memset(keys, 0, fp_plan_n_stages(plan) * sizeof(double));
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    const FpRoute *route = fp_plan_job(plan, job)->route;
    double start = fp_job_n_after(fp_plan_job(plan, job)) > 0 ? PROGRESS_AFTER_OTHERS : 0;
    for (int step = 0; step < fp_route_n_steps(route); step++)
      for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
        int stage = fp_route_alternatives(route, step)[i].stage;
        keys[stage] += start + (1 - start) * (step + 0.5) / fp_route_n_steps(route);
        visits[stage]++;
      }
  }

  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    keys[stage] = visits[stage] > 0 ? keys[stage] / visits[stage] : 1;
}

/* "Lathe 1" and "Lathe 2" stay together, in that sequence. */
static void join_siblings(const FpPlan *plan, double *keys) {
  for (int stage = 1; stage < fp_plan_n_stages(plan); stage++) {
    const char *name = fp_plan_stage(plan, stage)->name;
    gsize stem = stem_length(name);
    for (int other = 0; other < stage && stem > 0 && name[stem]; other++) {
      const char *sibling = fp_plan_stage(plan, other)->name;
      if (stem_length(sibling) == stem && strncmp(name, sibling, stem) == 0)
        keys[stage] = keys[other];
    }
  }
}

/* So do machines that can stand in for each other. */
static void join_alternatives(const FpPlan *plan, double *keys) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    const FpRoute *route = fp_plan_job(plan, job)->route;
    for (int step = 0; step < fp_route_n_steps(route); step++) {
      const FpAlternative *alternatives = fp_route_alternatives(route, step);
      for (int i = 1; i < fp_route_step(route, step)->n_alternatives; i++)
        keys[alternatives[i].stage] = keys[alternatives->stage];
    }
  }
}

typedef struct {
  const FpPlan *plan;
  const double *keys;
} Sorting;

static int compare_stages(gconstpointer first, gconstpointer second, gpointer data) {
  const Sorting *sorting = data;
  int a = *(const int *)first, b = *(const int *)second;
  if (sorting->keys[a] != sorting->keys[b])
    return sorting->keys[a] < sorting->keys[b] ? -1 : 1;
  return strverscmp(fp_plan_stage(sorting->plan, a)->name, fp_plan_stage(sorting->plan, b)->name);
}

void fp_sort_stages_by_flow(FpPlan *plan) {
  int n = fp_plan_n_stages(plan);
  if (n < 2)
    return;

  g_autofree double *keys = g_new0(double, n);
  if (!key_by_number(plan, keys)) {
    key_by_progress(plan, keys);
    join_siblings(plan, keys);
    join_alternatives(plan, keys);
  }

  g_autofree int *order = g_new(int, n);
  for (int stage = 0; stage < n; stage++)
    order[stage] = stage;
  Sorting sorting = {.plan = plan, .keys = keys};
  g_qsort_with_data(order, n, sizeof(int), compare_stages, &sorting);
  fp_plan_keep_stages(plan, order, n);
}
