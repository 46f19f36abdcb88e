/* Depth-first search over all orders with the reference timing and the general bounds. It proves
 * short job lists optimal under every rule, as long as each stage has one machine. */
#include "fp-bounds.h"
#include "fp-line-engines.h"

/* With more free jobs than this a proof is unlikely, so the share is small and falls. */
#define MOST_JOBS_LIKELY_PROVED 13
#define SHARE_IF_LIKELY 2
#define SHARE_IF_UNLIKELY 0.1
#define STEPS_BETWEEN_CUTS 200000
#define SHARE_KEPT 0.5
#define LEAST_SHARE 0.03

typedef struct {
  FpTotals totals; /* before this position */
  int next;        /* the next candidate to try here */
  int n_free;      /* free jobs before this position */
} Level;

typedef struct {
  FpEngine engine;
  FpBounds *bounds;
  Level *levels;            /* one before each position, and one after the last */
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
  int pinned = problem->pinned_at[self->depth];
  if (pinned >= 0) {
    level->next++;
    return level->next == 1 ? pinned : -1;
  }

  while (level->next < problem->n_free) {
    int job = problem->sequence[level->next];
    level->next++;
    if (!self->placed[job])
      return job;
  }
  return -1;
}

static void go_back(Enumerate *self) {
  self->depth--;
  self->placed[self->order[self->depth]] = FALSE;
}

static FpMachineState *machines_at(const Enumerate *self, int depth) {
  return self->machines + (gsize)depth * self->engine.problem->shop->n_machines;
}

/* Fills in the next level, with @job at the current position. */
static void time_job(Enumerate *self, int job) {
  const FpProblem *problem = self->engine.problem;
  const FpShop *line = problem->shop;
  Level *level = &self->levels[self->depth], *child = level + 1;
  *child = (Level){.totals = level->totals, .n_free = level->n_free};
  if (problem->pinned_at[self->depth] < 0)
    self->sequence[child->n_free++] = job;

  FpMachineState *machines = machines_at(self, self->depth + 1);
  memcpy(machines, machines_at(self, self->depth), line->n_machines * sizeof(FpMachineState));
  fp_totals_add(&child->totals, &line->jobs[job], fp_timing_place_job(line, machines, job, NULL));
}

/* Goes on to the next position if an order with @job here could be better than the best. */
static void try_job(Enumerate *self, int job) {
  FpEngine *engine = &self->engine;
  int next = self->depth + 1;
  const FpTotals *totals = &self->levels[next].totals;
  time_job(self, job);
  if (next == engine->problem->n_jobs) {
    fp_engine_offer(engine, self->sequence, fp_problem_cost(engine->problem, totals));
    return;
  }

  self->placed[job] = TRUE;
  self->order[self->depth] = job;
  self->depth = next;
  FpCost bound = fp_bounds_after(self->bounds, self->placed, machines_at(self, next), totals);
  if (!fp_cost_less(bound, fp_engine_upper(engine)))
    go_back(self);
}

static gboolean is_proof_likely(const FpProblem *problem) {
  return problem->n_free <= MOST_JOBS_LIKELY_PROVED;
}

static void step(FpEngine *engine) {
  Enumerate *self = (Enumerate *)engine;
  const FpProblem *problem = engine->problem;
  engine->evaluator->work += 20 + 8 * (gint64)problem->n_jobs * problem->n_stages;
  self->n_steps++;
  if (self->n_steps % STEPS_BETWEEN_CUTS == 0 && !is_proof_likely(problem))
    fp_engine_lower_share(engine, SHARE_KEPT, LEAST_SHARE);

  int job = next_candidate(self);
  if (job >= 0)
    try_job(self, job);
  else if (self->depth > 0)
    go_back(self);
  else
    fp_engine_prove(engine);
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
  self->engine.share = is_proof_likely(search->problem) ? SHARE_IF_LIKELY : SHARE_IF_UNLIKELY;
  memcpy(self->machines, line->initial, line->n_machines * sizeof(FpMachineState));
  return &self->engine;
}
