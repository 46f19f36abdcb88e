/* Depth-first search over all orders with the reference timing and the general bounds. It proves
 * short job lists optimal under every rule, as long as each stage has one machine. */
#include "fp-bounds.h"
#include "fp-engine.h"

typedef struct {
  FpTotals totals; /* before this position */
  int next;        /* the next candidate to try here */
  int n_free;      /* free jobs before this position */
} Level;

typedef struct {
  FpEngine engine;
  FpBounds *bounds;
  Level *levels;
  FpMachineState *machines; /* a set for each level */
  int *order, *sequence;
  gboolean *placed;
  int depth;
  gint64 n_steps;
} Enumerate;

/* The next job to try at the current position, or -1. */
static int next_candidate(Enumerate *self) {
  const FpProblem *problem = self->engine.problem;
  Level *level = &self->levels[self->depth];
  if (problem->pinned_at[self->depth] >= 0)
    return level->next++ == 0 ? problem->pinned_at[self->depth] : -1;
  while (level->next < problem->n_free) {
    int job = problem->sequence[level->next++];
    if (!self->placed[job])
      return self->sequence[level->n_free] = job;
  }
  return -1;
}

static void step(FpEngine *engine) {
  Enumerate *self = (Enumerate *)engine;
  const FpProblem *problem = engine->problem;
  const FpShop *line = problem->shop;
  int job = next_candidate(self);
  engine->evaluator->work += 20 + 8 * (gint64)problem->n_jobs * problem->n_stages;
  if (++self->n_steps % 200000 == 0 && problem->n_free > 13)
    engine->share = MAX(engine->share * 0.5, 0.03);
  if (job < 0) {
    if (self->depth == 0)
      fp_engine_prove(engine);
    else
      self->placed[self->order[--self->depth]] = FALSE;
    return;
  }
  Level *level = &self->levels[self->depth], *child = level + 1;
  FpMachineState *machines = self->machines + (gsize)(self->depth + 1) * line->n_machines;
  memcpy(machines, machines - line->n_machines, line->n_machines * sizeof(FpMachineState));
  *child = (Level){level->totals, 0, level->n_free + (problem->pinned_at[self->depth] < 0)};
  fp_totals_add(&child->totals, &line->jobs[job], fp_timing_place_job(line, machines, job, NULL));
  if (self->depth + 1 == problem->n_jobs) {
    fp_engine_offer(engine, self->sequence, fp_problem_cost(problem, &child->totals));
    return;
  }
  self->placed[job] = TRUE;
  if (fp_cost_less(fp_bounds_after(self->bounds, self->placed, machines, &child->totals),
                   fp_engine_upper(engine)))
    self->order[self->depth++] = job;
  else
    self->placed[job] = FALSE;
}

static void clear(FpEngine *engine) {
  Enumerate *self = (Enumerate *)engine;
  fp_bounds_free(self->bounds);
  g_free(self->levels);
  g_free(self->machines);
  g_free(self->order);
  g_free(self->sequence);
  g_free(self->placed);
}

FpEngine *fp_enumerate_new(FpSearch *search) {
  const FpShop *line = search->problem->shop;
  Enumerate *self = fp_engine_new(search, sizeof(Enumerate), step, clear);
  self->bounds = fp_bounds_new(search);
  self->levels = g_new0(Level, line->n_jobs + 1);
  self->machines = g_new(FpMachineState, (gsize)(line->n_jobs + 1) * line->n_machines);
  self->order = g_new(int, line->n_jobs);
  self->sequence = g_new(int, line->n_jobs);
  self->placed = g_new0(gboolean, line->n_jobs);
  self->engine.share = search->problem->n_free > 13 ? 0.1 : 2;
  memcpy(self->machines, line->initial, line->n_machines * sizeof(FpMachineState));
  return &self->engine;
}
