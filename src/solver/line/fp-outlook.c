#include "fp-outlook.h"

#include "fp-beam-pool.h"
#include "fp-outlook-weights.h"
#include "fp-recurrence.h"

/* The guide of a child that is not to be built after all. */
#define STRUCK INFINITY

/* Followed by three floats for each stage: the two ends, and the open work. Then comes a gint16 for
 * each job: its position in the stretch, or -1. */
typedef struct {
  guint64 sets; /* a hash of which jobs are at which end */
  float traits[FP_N_TRAITS];
  int last[2];
  float ends[];
} Node;

struct FpOutlook {
  FpEvaluator *evaluator;
  FpRandom *random;
  const FpKernels *kernels;
  FpStretch stretch;
  FpBeamPool pool;
  FpOutlookPass pass;
  FpOutlookWeights weights;

  int end;         /* at which the level's nodes got their last job */
  int next_end;    /* and their children get theirs */
  int n_placed[2]; /* in those nodes */
  FpLevelWeights level;
  float *job_terms;
  guint64 *keys; /* [2 * job + end], for the hash */
  GArray *twins; /* int: a hash table of the level's nodes, each plus one */

  float best_length;
  gint16 *best_places;
};

gboolean fp_outlook_applies(const FpProblem *problem) {
  const FpShop *line = problem->shop;
  gboolean has_one_rule =
      line->flow == FP_FLOW_BUFFERED ||
      (line->flow == FP_FLOW_BLOCKING && !fp_shop_has(line, FP_HAS_CHANGEOVERS));
  return problem->objective == FP_OBJECTIVE_MAKESPAN && problem->is_reversible && has_one_rule &&
         fp_problem_has_only_free_jobs(problem) && problem->n_stages > 1;
}

gboolean fp_outlook_fits(const FpProblem *problem, int most_jobs) {
  return fp_stretch_fits(problem, most_jobs);
}

static gsize size_of_node(int n_stages, int n_padded) {
  gsize size = sizeof(Node) + 3 * sizeof(float) * n_stages + n_padded * sizeof(gint16);
  return (size + sizeof(guint64) - 1) / sizeof(guint64) * sizeof(guint64);
}

FpOutlook *fp_outlook_new(FpEvaluator *evaluator, FpRandom *random, int most_jobs, gsize memory) {
  int room = most_jobs + FP_MAX_LANES;
  FpOutlook *self = g_new(FpOutlook, 1);
  *self = (FpOutlook){.evaluator = evaluator,
                      .random = random,
                      .kernels = fp_kernels_for(0),
                      .job_terms = g_aligned_alloc0(room, sizeof(float), FP_VECTOR_ALIGNMENT),
                      .keys = g_new(guint64, 2 * (gsize)most_jobs),
                      .twins = g_array_new(FALSE, TRUE, sizeof(int)),
                      .best_places = g_new(gint16, most_jobs)};

  fp_stretch_init(&self->stretch, evaluator->problem, most_jobs);
  fp_beam_pool_init(&self->pool, size_of_node(evaluator->problem->n_stages, room), most_jobs,
                    memory);
  for (int i = 0; i < 2 * most_jobs; i++)
    self->keys[i] = fp_random_next(random);
  return self;
}

void fp_outlook_free(FpOutlook *self) {
  fp_stretch_clear(&self->stretch);
  fp_beam_pool_clear(&self->pool);
  g_aligned_free(self->job_terms);
  g_free(self->keys);
  g_array_unref(self->twins);
  g_free(self->best_places);
  g_free(self);
}

int fp_outlook_most_width(const FpOutlook *self) {
  return self->pool.max_width;
}

/* Nodes. */

static int n_stages(const FpOutlook *self) {
  return self->stretch.problem->n_stages;
}

static float *end_of(const FpOutlook *self, Node *node, int end) {
  return node->ends + (gsize)end * n_stages(self);
}

static float *open_work(const FpOutlook *self, Node *node) {
  return node->ends + 2 * (gsize)n_stages(self);
}

static gint16 *places_of(const FpOutlook *self, Node *node) {
  return (gint16 *)(open_work(self, node) + n_stages(self));
}

/* A slope that suits the front is wrong for the back. */
static float trait_at(const FpOutlook *self, int trait, int job, int end) {
  float value = self->stretch.traits[trait][job];
  return trait == FP_TRAIT_SLOPE && end ? -value : value;
}

static void advance(FpOutlook *self, Node *node, int job) {
  FpStretch *stretch = &self->stretch;
  int m = n_stages(self);
  gsize stride = stretch->n_padded;
  const float *times = stretch->times[self->end] + job;
  const float *changeovers = fp_stretch_changeovers(stretch, self->end, node->last[self->end]);
  float *front = end_of(self, node, self->end), now = front[0];

  if (stretch->problem->shop->flow == FP_FLOW_BLOCKING) {
    for (int k = 0; k < m; k++) {
      now = fp_leave_blocking(now, times[k * stride], fp_next_free(front, k, m));
      front[k] = now;
    }
    return;
  }
  for (int k = 0; k < m; k++) {
    float ready = changeovers ? front[k] + changeovers[k * stride + job] : front[k];
    now = fp_leave_buffered(now, times[k * stride], ready);
    front[k] = now;
  }
}

static void place(FpOutlook *self, Node *node, int job) {
  const FpStretch *stretch = &self->stretch;
  int end = self->end;
  advance(self, node, job);

  float *open = open_work(self, node);
  for (int k = 0; k < n_stages(self); k++)
    open[k] -= stretch->times[0][(gsize)k * stretch->n_padded + job];
  for (int trait = 0; trait < FP_N_TRAITS; trait++)
    node->traits[trait] += trait_at(self, trait, job, end);

  node->sets ^= self->keys[2 * job + end];
  node->last[end] = job;
  places_of(self, node)[job] =
      (gint16)(end ? stretch->length - self->n_placed[1] : self->n_placed[0] - 1);
}

/* The paths' offsets, for the children of one node. */
typedef struct {
  float beyond[FP_MAX_STAGES], entering[FP_MAX_STAGES], leaving[FP_MAX_STAGES];
  float base;
} Paths;

static void measure_paths(const FpOutlook *self, Node *node, Paths *paths) {
  const FpLevelWeights *level = &self->level;
  int m = n_stages(self), end = self->next_end;
  const float *front = end_of(self, node, end), *other = end_of(self, node, !end);
  float most_entering = -G_MAXFLOAT, most_leaving = -G_MAXFLOAT, all_beyond = 0;
  for (int k = 0; k < m; k++) {
    int stage = end ? m - 1 - k : k;
    float open = open_work(self, node)[stage], tail = other[m - 1 - k];
    float half = (open + level->n_changeovers * self->stretch.usual_changeovers[stage]) / 2;
    paths->beyond[k] = open + tail;
    paths->entering[k] = half - level->step * (float)k;
    paths->leaving[k] = half + level->step * (float)k + tail;
    most_entering = MAX(most_entering, paths->entering[k] + front[k]);
    most_leaving = MAX(most_leaving, paths->leaving[k]);
    all_beyond += paths->beyond[k];
  }

  /* Near zero, the offsets stay within what the kernel's powers can hold. */
  for (int k = 0; k < m; k++) {
    paths->entering[k] -= most_entering;
    paths->leaving[k] -= most_leaving;
  }
  paths->base = most_entering + most_leaving + level->start * all_beyond;
  for (int trait = 0; trait < FP_N_TRAITS; trait++)
    paths->base += level->traits[trait] * node->traits[trait];
}

static void expand(FpOutlook *self, Node *node) {
  FpStretch *stretch = &self->stretch;
  int end = self->next_end;
  Paths paths;
  measure_paths(self, node, &paths);

  FpEstimating task = {.n_stages = n_stages(self),
                       .n_padded = stretch->n_padded,
                       .is_blocking = stretch->problem->shop->flow == FP_FLOW_BLOCKING,
                       .times = stretch->times[end],
                       .changeovers = fp_stretch_changeovers(stretch, end, node->last[end]),
                       .job_terms = self->job_terms,
                       .places = places_of(self, node),
                       .front = end_of(self, node, end),
                       .beyond = paths.beyond,
                       .entering = paths.entering,
                       .leaving = paths.leaving,
                       .softness = self->level.softness,
                       .straight_weight = self->level.straight,
                       .start_weight = self->level.start,
                       .bound_weight = self->weights.bound,
                       .base = paths.base,
                       .upper = (float)self->pass.upper,
                       .cutoff = self->pool.cutoff};
  fp_beam_pool_add(&self->pool, self->kernels->estimate(&task, fp_beam_pool_space(&self->pool)));
  self->evaluator->work += 50 + (gint64)(stretch->length + 16) * task.n_stages / 5;
}

static void finish(FpOutlook *self, Node *node) {
  int m = n_stages(self), end = self->end, last = node->last[end];
  const float *changeovers = fp_stretch_changeovers(&self->stretch, !end, node->last[!end]);
  float length = 0;
  for (int k = 0; k < m; k++) {
    float between = changeovers ? changeovers[(gsize)k * self->stretch.n_padded + last] : 0;
    float through = end_of(self, node, !end)[k] + between + end_of(self, node, end)[m - 1 - k];
    length = MAX(length, through);
  }

  if (length < self->best_length) {
    self->best_length = length;
    memcpy(self->best_places, places_of(self, node), self->stretch.length * sizeof(gint16));
  }
}

/* Levels. */

static guint64 sets_of_child(const FpOutlook *self, const FpChild *child) {
  const Node *parent = fp_beam_pool_parent(&self->pool, child);
  return parent->sets ^ self->keys[2 * child->job + self->end];
}

/* Of the nodes with the same jobs at each end, all but the best are struck. */
static void strike_twins(FpOutlook *self) {
  FpChild *chosen = self->pool.chosen;
  guint size = 2U << g_bit_storage(self->pool.n_chosen);
  g_array_set_size(self->twins, 0); /* so that all slots are cleared as it grows again */
  g_array_set_size(self->twins, size);
  int *slots = (int *)self->twins->data;

  for (int i = 0; i < self->pool.n_chosen; i++) {
    guint64 sets = sets_of_child(self, &chosen[i]);
    guint slot = sets & (size - 1);
    while (slots[slot] && sets_of_child(self, &chosen[slots[slot] - 1]) != sets)
      slot = (slot + 1) & (size - 1);

    FpChild *twin = slots[slot] ? &chosen[slots[slot] - 1] : NULL;
    if (twin && twin->guide <= chosen[i].guide) {
      chosen[i].guide = STRUCK;
      continue;
    }
    if (twin)
      twin->guide = STRUCK;
    slots[slot] = i + 1;
  }
}

/* All nodes of a level grow at the same end, so that their outlooks can be compared. */
static void weigh_children(FpOutlook *self) {
  const FpStretch *stretch = &self->stretch;
  int depth = self->n_placed[0] + self->n_placed[1];
  /* The back is next if it has less than its share, rounded. */
  self->next_end = (float)self->n_placed[1] + 0.5F < self->weights.back_share * (float)(depth + 1);
  self->level = fp_outlook_weigh_level(&self->weights, stretch, stretch->length - depth - 1);

  for (int job = 0; job < stretch->length; job++) {
    self->job_terms[job] = 0;
    for (int trait = 0; trait < FP_N_TRAITS; trait++)
      self->job_terms[job] +=
          self->level.traits[trait] * trait_at(self, trait, job, self->next_end);
  }
}

static void begin_level(FpOutlook *self) {
  self->end = self->next_end;
  self->n_placed[self->end]++;
  if (self->pool.depth < self->stretch.length) {
    strike_twins(self);
    weigh_children(self);
  }
}

static void make_root(FpOutlook *self, Node *root) {
  const FpStretch *stretch = &self->stretch;
  memset(root, 0, self->pool.node_size);
  for (int end = 0; end < 2; end++) {
    root->last[end] = -1;
    memcpy(end_of(self, root, end), stretch->ends[end], n_stages(self) * sizeof(float));
  }
  for (int job = 0; job < stretch->length; job++) {
    places_of(self, root)[job] = -1;
    for (int k = 0; k < n_stages(self); k++)
      open_work(self, root)[k] += stretch->times[0][(gsize)k * stretch->n_padded + job];
  }
}

void fp_outlook_start(FpOutlook *self, const int *order, FpOutlookPass pass) {
  self->pass = pass;
  self->n_placed[0] = self->n_placed[1] = 0;
  self->best_length = INFINITY;
  fp_stretch_take(&self->stretch, self->evaluator, order, pass.first, pass.length);
  self->weights = fp_outlook_weights_for(self->stretch.problem, self->random, pass.variation);

  /* A shorter stretch than the longest has smaller nodes, which are quicker to copy. */
  self->pool.node_size = size_of_node(n_stages(self), self->stretch.n_padded);
  Node *root = fp_beam_pool_start(&self->pool, pass.width);
  make_root(self, root);
  weigh_children(self);
  expand(self, root);
}

gboolean fp_outlook_step(FpOutlook *self) {
  const FpChild *child;
  const void *parent;
  Node *node = fp_beam_pool_next(&self->pool, &child, &parent);
  if (!node)
    return FALSE;

  gboolean is_first_of_level = child == self->pool.chosen;
  if (is_first_of_level)
    begin_level(self);
  if (child->guide == STRUCK)
    return TRUE;

  memcpy(node, parent, self->pool.node_size);
  place(self, node, child->job);
  if (self->pool.depth < self->stretch.length)
    expand(self, node);
  else
    finish(self, node);
  return TRUE;
}

gboolean fp_outlook_result(const FpOutlook *self, int *order) {
  const FpStretch *stretch = &self->stretch;
  if (self->best_length > (float)self->pass.upper)
    return FALSE;

  fp_sequence_copy(order, stretch->order, stretch->problem->n_jobs);
  for (int job = 0; job < stretch->length; job++)
    order[stretch->first + self->best_places[job]] = stretch->order[stretch->first + job];
  return TRUE;
}
