/* Depth-first branch and bound from both ends of the order (Gmys 2022), on the beam's kernels. */
#include "fp-line-engines.h"

#include <math.h>

/* A proof that has not come early seldom comes at all, so the share falls as the search goes on. */
#define FIRST_SHARE 0.5
#define NODES_BETWEEN_CUTS 100000
#define SHARE_KEPT 0.7
#define LEAST_SHARE 0.03

typedef struct {
  FpEngine engine;
  const FpKernels *kernels;
  FpTree tree;
  guint8 *nodes; /* the root, and one for each job placed */
  GArray *open;  /* FpChild, with its parent's depth as the parent; the best is last */
  int *order;
  gint64 n_expanded;
} Branch;

/* Insertion sort, since few children survive their bounds. */
static void sort_best_last(FpChild *children, int count) {
  for (int i = 1; i < count; i++) {
    FpChild child = children[i];
    int at = i;
    for (; at > 0 && children[at - 1].guide < child.guide; at--)
      children[at] = children[at - 1];
    children[at] = child;
  }
}

static void expand(Branch *self, int depth) {
  FpEngine *engine = &self->engine;
  FpExpansion expansion = {
      .upper = fp_engine_upper(engine).value, .guide = FP_GUIDE_BOUND, .cutoff = INFINITY};
  guint first = self->open->len;
  g_array_set_size(self->open, first + engine->problem->n_jobs);

  FpChild *children = &g_array_index(self->open, FpChild, first);
  int count = self->kernels->expand(&self->tree, self->nodes + depth * self->tree.node_size,
                                    &expansion, children);
  for (int i = 0; i < count; i++)
    children[i].parent = depth;
  sort_best_last(children, count);
  g_array_set_size(self->open, first + count);

  engine->evaluator->work +=
      50 + self->tree.n_padded * engine->problem->n_stages / 16 + count * count / 4;
  self->n_expanded++;
  if (self->n_expanded % NODES_BETWEEN_CUTS == 0)
    fp_engine_lower_share(engine, SHARE_KEPT, LEAST_SHARE);
}

static void step(FpEngine *engine) {
  Branch *self = (Branch *)engine;
  if (self->open->len == 0) {
    fp_engine_prove(engine);
    return;
  }

  self->open->len--;
  FpChild child = g_array_index(self->open, FpChild, self->open->len);
  int depth = (int)child.parent + 1;
  guint8 *node = self->nodes + depth * self->tree.node_size;
  self->kernels->place(&self->tree, node - self->tree.node_size, child.job, child.at_back, node);

  if (depth < engine->problem->n_jobs) {
    expand(self, depth);
  } else {
    FpTime makespan = self->kernels->read_order(&self->tree, node, self->order);
    fp_engine_offer(engine, self->order, (FpCost){makespan, makespan});
  }
}

static void clear(FpEngine *engine) {
  Branch *self = (Branch *)engine;
  fp_tree_clear(&self->tree);
  g_free(self->nodes);
  g_array_unref(self->open);
  g_free(self->order);
}

FpEngine *fp_branch_new(FpSearch *search) {
  const FpProblem *problem = search->problem;
  Branch *self = fp_engine_new(search, sizeof(Branch), step, clear);
  self->kernels = fp_kernels_for_tree(problem, search->best.cost.value);
  fp_tree_init(&self->tree, problem, self->kernels);
  self->nodes = g_malloc_n(problem->n_jobs + 1, self->tree.node_size);
  self->open = g_array_new(FALSE, FALSE, sizeof(FpChild));
  self->order = g_new(int, problem->n_jobs);
  self->engine.share = FIRST_SHARE;

  self->kernels->root(&self->tree, self->nodes);
  expand(self, 0);
  return &self->engine;
}
