/* Iterative beam search from both ends of the order (Libralesso et al. 2022), with one of
 * their guides. A pass that drops nothing for width is a proof. An engine whose passes keep failing
 * gives up processor time. */
#include "fp-beam-pool.h"
#include "fp-line-engines.h"

#define FULL_SHARE 2
#define SHARE_KEPT_AFTER_FAILING 0.85
/* A pass that dies out before the last tenth of the jobs is far from a gain. */
#define SHARE_KEPT_AFTER_DYING_OUT 0.65
#define LEAST_SHARE 0.08

typedef struct {
  FpEngine engine;
  const FpKernels *kernels;
  FpTree tree;
  FpBeamPool pool;
  FpExpansion expansion;
  void *root;
  int *order;
  gboolean gained;
} Beam;

static void expand(Beam *self, const void *node) {
  FpEngine *engine = &self->engine;
  const FpProblem *problem = engine->problem;

  self->expansion.share_placed = (float)(self->pool.depth + 1) / (float)problem->n_jobs;
  self->expansion.cutoff = self->pool.cutoff;
  fp_beam_pool_add(&self->pool, self->kernels->expand(&self->tree, node, &self->expansion,
                                                      fp_beam_pool_space(&self->pool)));
  engine->evaluator->work += 50 + self->tree.n_padded * problem->n_stages / 6;
}

static void start_pass(Beam *self, int width) {
  /* Guides of one level must be comparable, so a pass keeps the bound it starts with. */
  self->expansion.upper = fp_engine_upper(&self->engine).value;
  self->gained = FALSE;

  void *root = fp_beam_pool_start(&self->pool, width);
  memcpy(root, self->root, self->tree.node_size);
  expand(self, root);
}

static void end_pass(Beam *self) {
  FpEngine *engine = &self->engine;
  FpBeamPool *pool = &self->pool;
  if (self->gained)
    engine->share = FULL_SHARE;
  else if (pool->depth > engine->problem->n_jobs * 9 / 10)
    fp_engine_lower_share(engine, SHARE_KEPT_AFTER_FAILING, LEAST_SHARE);
  else
    fp_engine_lower_share(engine, SHARE_KEPT_AFTER_DYING_OUT, LEAST_SHARE);

  gboolean would_repeat =
      pool->width == pool->max_width && fp_engine_upper(engine).value == self->expansion.upper;
  if (!pool->dropped)
    fp_engine_prove(engine);
  else if (would_repeat)
    engine->finished = TRUE;
  else
    start_pass(self, 2 * pool->width);
}

static void step(FpEngine *engine) {
  Beam *self = (Beam *)engine;
  const FpChild *child;
  const void *parent;
  if (self->pool.width == 0)
    start_pass(self, 1);

  void *node = fp_beam_pool_next(&self->pool, &child, &parent);
  if (!node) {
    end_pass(self);
    return;
  }

  self->kernels->place(&self->tree, parent, child->job, child->at_back, node);
  if (self->pool.depth < engine->problem->n_jobs) {
    expand(self, node);
  } else {
    FpTime makespan = self->kernels->read_order(&self->tree, node, self->order);
    self->gained |= fp_engine_offer(engine, self->order, (FpCost){makespan, makespan});
  }
}

static void clear(FpEngine *engine) {
  Beam *self = (Beam *)engine;
  fp_beam_pool_clear(&self->pool);
  fp_tree_clear(&self->tree);
  g_free(self->root);
  g_free(self->order);
}

FpEngine *fp_beam_new(FpSearch *search, FpGuide guide, gsize memory) {
  const FpProblem *problem = search->problem;
  Beam *self = fp_engine_new(search, sizeof(Beam), step, clear);
  self->kernels = fp_kernels_for_tree(problem, search->best.cost.value);
  self->expansion.guide = guide;
  self->order = g_new(int, problem->n_jobs);

  fp_tree_init(&self->tree, problem, self->kernels);
  self->root = g_malloc(self->tree.node_size);
  self->kernels->root(&self->tree, self->root);
  fp_beam_pool_init(&self->pool, self->tree.node_size, problem->n_jobs, memory);
  return &self->engine;
}
