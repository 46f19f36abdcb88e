/* Iterative beam search that only appends, for flowtime (after Libralesso et al. 2022). A prefix is
 * judged by its completion times, and by the time its machines have stood idle or blocked, which
 * delays every job still to come. Floats are exact enough for that; finished orders are timed
 * exactly. */
#include "fp-beam-pool.h"
#include "fp-line-engines.h"
#include "fp-recurrence.h"

#define FULL_SHARE 4
#define SHARE_KEPT_AFTER_FAILING 0.85
#define LEAST_SHARE 0.1

/* Followed by a float for each stage, when it is free, a float for each stage's waste, and a
 * gint16 for each job: its position, or -1. */
typedef struct {
  float flowtime, work;
  float front[];
} Node;

typedef struct {
  double waste;
  double early_stages; /* how much more waste counts at the first stage, while most jobs are open */
  double work; /* for the work placed: above zero favours short jobs, below zero long ones */
} Weights;

/* Measured on Taillard's instances; no one set is best on all of them. */
static const Weights variants[FP_FORWARD_BEAM_VARIANTS] = {
    {.waste = 1.4, .early_stages = 3, .work = 0.1},
    {.waste = 1.1, .early_stages = 1.2, .work = 0.1},
};

typedef struct {
  FpEngine engine;
  const Weights *weights;
  const FpKernels *kernels;
  FpTree tree;
  FpBeamPool pool;
  int weighed_depth;
  float waste_weights[FP_MAX_STAGES], work_weight;
  float *job_terms;
  int *order;
  gboolean gained;
} ForwardBeam;

static float *waste_of(const ForwardBeam *self, const Node *node) {
  return (float *)node->front + self->engine.problem->n_stages;
}

static gint16 *places_of(const ForwardBeam *self, const Node *node) {
  return (gint16 *)(node->front + 2 * (gsize)self->engine.problem->n_stages);
}

static void weigh_level(ForwardBeam *self) {
  const FpProblem *problem = self->engine.problem;
  const Weights *weights = self->weights;
  int n = problem->n_jobs, m = problem->n_stages, depth = self->pool.depth;
  self->weighed_depth = depth;

  double open = 1 - (double)depth / n, total = 0;
  for (int k = 0; k < m; k++) {
    self->waste_weights[k] =
        (float)(1 + weights->early_stages * open * (m - 1 - k) / MAX(m - 1, 1));
    total += self->waste_weights[k];
  }

  /* Waste delays each job that comes after the next. */
  double scale = weights->waste * (n - depth - 1);
  for (int k = 0; k < m; k++)
    self->waste_weights[k] *= (float)(scale / total);

  self->work_weight = (float)(scale / m * weights->work);
  for (int job = 0; job < n; job++)
    self->job_terms[job] = self->work_weight * (float)problem->work[job];
}

static void expand(ForwardBeam *self, const Node *node) {
  const FpProblem *problem = self->engine.problem;
  int m = problem->n_stages;
  if (self->weighed_depth != self->pool.depth)
    weigh_level(self);

  float base = node->flowtime + self->work_weight * node->work;
  for (int k = 0; k < m; k++)
    base += self->waste_weights[k] * waste_of(self, node)[k];

  FpAppending appending = {.tree = &self->tree,
                           .front = node->front,
                           .waste_weights = self->waste_weights,
                           .job_terms = self->job_terms,
                           .places = places_of(self, node),
                           .base = base,
                           .cutoff = self->pool.cutoff};
  fp_beam_pool_add(&self->pool, self->kernels->append(&appending, fp_beam_pool_space(&self->pool)));
  self->engine.evaluator->work += 50 + self->tree.n_padded * m / 12;
}

static void place(const ForwardBeam *self, Node *node, int job) {
  const FpProblem *problem = self->engine.problem;
  int m = problem->n_stages;
  gboolean blocking = problem->shop->flow == FP_FLOW_BLOCKING;
  float *waste = waste_of(self, node), end = node->front[0];
  for (int k = 0; k < m; k++) {
    float time = (float)fp_line_times(problem->shop, job)[k];
    if (blocking)
      end = fp_leave_blocking(end, time, fp_next_free(node->front, k, m));
    else
      end = fp_leave_buffered(end, time, node->front[k]);
    waste[k] += end - time - node->front[k];
    node->front[k] = end;
  }

  node->flowtime += end;
  node->work += (float)problem->work[job];
  places_of(self, node)[job] = (gint16)(self->pool.depth - 1);
}

static void start_pass(ForwardBeam *self, int width) {
  Node *root = fp_beam_pool_start(&self->pool, width);
  memset(root, 0, self->pool.node_size);
  for (int job = 0; job < self->engine.problem->n_jobs; job++)
    places_of(self, root)[job] = -1;

  self->gained = FALSE;
  self->weighed_depth = -1;
  expand(self, root);
}

static void end_pass(ForwardBeam *self) {
  FpEngine *engine = &self->engine;
  const FpBeamPool *pool = &self->pool;
  if (self->gained)
    engine->share = FULL_SHARE;
  else
    fp_engine_lower_share(engine, SHARE_KEPT_AFTER_FAILING, LEAST_SHARE);

  engine->finished = pool->width == pool->max_width || !pool->dropped;
  start_pass(self, 2 * pool->width);
}

static void finish(ForwardBeam *self, const Node *node) {
  FpEngine *engine = &self->engine;
  const FpProblem *problem = engine->problem;
  if (node->flowtime > (float)fp_engine_upper(engine).value)
    return;

  for (int job = 0; job < problem->n_jobs; job++)
    self->order[places_of(self, node)[job]] = job;
  self->gained |= fp_engine_offer(
      engine, self->order, fp_evaluator_cost(engine->evaluator, self->order, problem->n_jobs));
}

static void step(FpEngine *engine) {
  ForwardBeam *self = (ForwardBeam *)engine;
  FpBeamPool *pool = &self->pool;
  const FpChild *child;
  const void *parent;
  if (pool->width == 0)
    start_pass(self, 1);

  Node *node = fp_beam_pool_next(pool, &child, &parent);
  if (!node) {
    end_pass(self);
    return;
  }

  memcpy(node, parent, pool->node_size);
  place(self, node, child->job);
  if (pool->depth < engine->problem->n_jobs)
    expand(self, node);
  else
    finish(self, node);
}

static void clear(FpEngine *engine) {
  ForwardBeam *self = (ForwardBeam *)engine;
  fp_beam_pool_clear(&self->pool);
  fp_tree_clear(&self->tree);
  g_aligned_free(self->job_terms);
  g_free(self->order);
}

FpEngine *fp_forward_beam_new(FpSearch *search, int variant, gsize memory) {
  const FpProblem *problem = search->problem;
  ForwardBeam *self = fp_engine_new(search, sizeof(ForwardBeam), step, clear);
  self->weights = &variants[variant];
  self->kernels = fp_kernels_for(0);
  fp_tree_init(&self->tree, problem, self->kernels);
  self->job_terms = g_aligned_alloc0(self->tree.n_padded, sizeof(float), FP_VECTOR_ALIGNMENT);
  self->order = g_new(int, problem->n_jobs);

  gsize node_size =
      sizeof(Node) + 2 * sizeof(float) * problem->n_stages + self->tree.n_padded * sizeof(gint16);
  fp_beam_pool_init(&self->pool, node_size, problem->n_jobs, memory);
  return &self->engine;
}
