/* The makespan of a line with parallel machines, by annealing over a short description of a plan:
 * the order at the first stage, and at each later one how much sooner or later than its arrival a
 * job counts. A change to the order then carries through all stages by itself, where a search on
 * the machines' sequences would need a move at each.
 *
 * The line can as well be run from its last stage to its first, and often one way is much easier.
 * So the first coolings try both, and the last and longest goes the better way. */
#include "fp-shop-engines.h"

/* In the energy, the share of the mean of the last machines' ends. */
#define ENDS_SHARE 0.4
/* In temperatures: what an offset must gain to be worth having. */
#define OFFSET_COST 3.5
#define NEAR_PLACES 12
/* The share of a phase that each way is tried for. */
#define TRIAL_SHARE 0.05
/* In mean times, and then falling to exp(-DECAY) of it. */
#define HOTTEST 0.045
#define DECAY 1.6

#define MAX_OFFSET_OPERATIONS 20000
#define FEW_MACHINES 5

/* A key has the job in its lowest bits, so that sorting moves one number and has no ties. */
#define JOB_BITS 14
#define MAX_HORIZON (G_MAXINT64 >> (JOB_BITS + 2))

/* How the jobs pass all stages. */
typedef struct {
  int *queues;  /* [step * n + place]: the job */
  FpTime *ends; /* [step * n + job] */
} Run;

typedef struct {
  FpEngine engine;
  int n, m; /* jobs and stages */
  gboolean backwards;
  FpTime *times, *rests, *offsets; /* [step * n + job], with the stages in the way they are run */
  FpTime *zeros;                   /* by job: the arrivals at the first stage */
  int *order;
  Run present, trial;
  gint64 *keys;  /* by place in one queue */
  FpTime *frees; /* by machine of one stage */
  FpTurn *turns;
  FpTime makespan;
  double energy, temperature;

  int phase_number, n_coolings;
  double began, ends; /* the present cooling, in shares of the phase */
  FpTime records[2];  /* by whether backwards */
} Offsets;

gboolean fp_offsets_fit(const FpProblem *problem) {
  const FpShop *line = problem->shop;
  if (!line->times || !line->has_parallel || line->frozen ||
      line->n_operations > MAX_OFFSET_OPERATIONS || problem->n_jobs < 2 ||
      line->horizon / problem->scale > MAX_HORIZON)
    return FALSE;
  for (int job = 0; job < line->n_jobs; job++)
    if (line->jobs[job].ready > 0)
      return FALSE;
  return fp_graph_fits(problem);
}

static int stage_at(const Offsets *self, int step) {
  return self->backwards ? self->m - 1 - step : step;
}

/* Starts from the present queue, which is nearly sorted already. */
static void line_up(const Offsets *self, int step, const FpTime *arrivals) {
  gsize row = (gsize)step * self->n;
  const FpTime *offsets = self->offsets + row;
  gint64 *restrict keys = self->keys;
  for (int i = 0, n = self->n; i < n; i++) {
    int job = self->present.queues[row + i], place = i;
    gint64 key = (arrivals[job] + offsets[job]) * (1 << JOB_BITS) + job;
    for (; place > 0 && keys[place - 1] > key; place--)
      keys[place] = keys[place - 1];
    keys[place] = key;
  }
  for (int i = 0, n = self->n; i < n; i++)
    self->trial.queues[row + i] = (int)(keys[i] & ((1 << JOB_BITS) - 1));
}

/* Each job goes to the machine that is free first. Returns a bound on the makespan, which is exact
 * at the last stage. */
static inline __attribute__((always_inline)) FpTime run_queue_on(const Offsets *self, int step,
                                                                 const FpTime *arrivals,
                                                                 FpTime *restrict frees,
                                                                 int n_machines) {
  gsize row = (gsize)step * self->n;
  const FpTime *times = self->times + row, *rests = self->rests + row;
  FpTime *restrict ends = self->trial.ends + row, bound = 0;
  for (int i = 0, n = self->n; i < n; i++) {
    int job = self->trial.queues[row + i];
    gboolean skips = times[job] == FP_SKIP;
    FpTime end = skips ? arrivals[job] : MAX(frees[0], arrivals[job]) + times[job];
    ends[job] = end;
    bound = MAX(bound, end + rests[job]);
    if (skips)
      continue;

    /* The times at which the machines are free stay sorted, without a branch. */
    for (int k = 1; k < n_machines; k++) {
      frees[k - 1] = MIN(frees[k], end);
      end = MAX(frees[k], end);
    }
    frees[n_machines - 1] = end;
  }
  return bound;
}

/* With the count known, the compiler keeps a few machines in registers. */
static inline __attribute__((always_inline)) FpTime
run_queue_on_few(const Offsets *self, int step, const FpTime *arrivals, int n_machines) {
  FpTime frees[FEW_MACHINES] = {0}, bound = run_queue_on(self, step, arrivals, frees, n_machines);
  for (int k = 0; k < n_machines; k++)
    self->frees[k] = frees[k];
  return bound;
}

static FpTime run_queue(const Offsets *self, int step, const FpTime *arrivals, int n_machines) {
  switch (n_machines) {
  case 2:
    return run_queue_on_few(self, step, arrivals, 2);
  case 3:
    return run_queue_on_few(self, step, arrivals, 3);
  case 4:
    return run_queue_on_few(self, step, arrivals, 4);
  case FEW_MACHINES:
    return run_queue_on_few(self, step, arrivals, FEW_MACHINES);
  default:
    memset(self->frees, 0, n_machines * sizeof(FpTime));
    return run_queue_on(self, step, arrivals, self->frees, n_machines);
  }
}

static int n_machines_at(const Offsets *self, int step) {
  return self->engine.problem->shop->stages[stage_at(self, step)].n_machines;
}

/* Runs the stages from @first on as the trial. Returns the energy, or gives up once that is
 * likely to be more than @most. Many plans share a makespan, so all the last machines' ends count.
 */
static double run_trial(Offsets *self, int first, double most, FpTime *makespan) {
  gsize n = self->n;
  const FpTime *arrivals = first > 0 ? self->present.ends + (first - 1) * n : self->zeros;
  for (int step = first; step < self->m; step++) {
    if (step > 0)
      line_up(self, step, arrivals);
    else
      fp_sequence_copy(self->trial.queues, self->order, self->n);

    *makespan = run_queue(self, step, arrivals, n_machines_at(self, step));
    arrivals = self->trial.ends + step * n;
    self->engine.evaluator->work += 20 + (gint64)n * (3 + n_machines_at(self, step) / 2);
    if ((double)(*makespan - self->makespan) * (1 - ENDS_SHARE) >
        most - self->energy + self->engine.problem->mean_time / 8)
      return G_MAXDOUBLE;
  }

  double ends = 0;
  for (int k = 0; k < n_machines_at(self, self->m - 1); k++)
    ends += (double)self->frees[k] / n_machines_at(self, self->m - 1);
  return (1 - ENDS_SHARE) * (double)*makespan + ENDS_SHARE * ends;
}

static int operation_at(const FpShop *line, int job, int stage) {
  int operation = line->jobs[job].first_operation;
  for (int earlier = 0; earlier < stage; earlier++)
    operation += fp_line_times(line, job)[earlier] != FP_SKIP;
  return operation;
}

/* Backwards, the same sequences in reverse take as long. */
static void offer_plan(Offsets *self) {
  const FpShop *line = self->engine.problem->shop;
  int count = 0;
  for (int step = 0; step < self->m; step++) {
    const FpShopStage *stage = &line->stages[stage_at(self, step)];
    memset(self->frees, 0, stage->n_machines * sizeof(FpTime));
    for (int i = 0; i < self->n; i++) {
      int job = self->present.queues[(gsize)step * self->n + i];
      if (self->times[(gsize)step * self->n + job] == FP_SKIP)
        continue;
      int machine = 0;
      for (int k = 1; k < stage->n_machines; k++)
        machine = self->frees[k] < self->frees[machine] ? k : machine;
      self->frees[machine] = self->present.ends[(gsize)step * self->n + job];

      int place = self->backwards ? line->n_operations - 1 - count : count;
      self->turns[place] =
          (FpTurn){operation_at(line, job, stage_at(self, step)), stage->first_machine + machine};
      count++;
    }
  }
  fp_engine_offer_turns(&self->engine, self->turns,
                        (FpRank){{self->makespan, self->makespan}, FP_TIES_UNKNOWN});
  self->engine.evaluator->work += 20 * (gint64)count;
}

static gboolean try_change(Offsets *self, int first, double most) {
  FpTime makespan = 0;
  double energy = run_trial(self, first, most, &makespan);
  if (energy > most)
    return FALSE;

  gsize skipped = (gsize)first * self->n;
  gsize count = (gsize)self->m * self->n - skipped;
  memcpy(self->present.queues + skipped, self->trial.queues + skipped, count * sizeof(int));
  memcpy(self->present.ends + skipped, self->trial.ends + skipped, count * sizeof(FpTime));
  self->energy = energy;
  self->makespan = makespan;
  self->records[self->backwards] = MIN(self->records[self->backwards], makespan);
  if (makespan < fp_engine_upper(&self->engine).value)
    offer_plan(self);
  return TRUE;
}

static void change_order(Offsets *self, double most) {
  FpRandom *random = &self->engine.random;
  int reach = fp_random_unit(random) < 0.7 ? MIN(self->n - 1, NEAR_PLACES) : self->n - 1;
  int from = fp_random_below(random, self->n),
      to = (from + 1 + fp_random_below(random, reach)) % self->n;
  gboolean swaps = fp_random_unit(random) < 0.35;
  if (fp_random_below(random, 2)) {
    int other = from;
    from = to;
    to = other;
  }

  fp_sequence_change(self->order, swaps, from, to);
  if (!try_change(self, 0, most))
    fp_sequence_change(self->order, swaps, to, from);
}

static void change_offset(Offsets *self, double most) {
  FpRandom *random = &self->engine.random;
  int step = 1 + fp_random_below(random, self->m - 1);
  FpTime *offset = &self->offsets[(gsize)step * self->n + fp_random_below(random, self->n)],
         was = *offset;
  double spread = 0.6 * self->engine.problem->mean_time;
  *offset = was != 0 && fp_random_unit(random) < 0.5
                ? 0
                : (FpTime)(spread * (fp_random_unit(random) - fp_random_unit(random)));
  /* Offsets that do no good would only be in the way of later changes. */
  if (!try_change(self, step,
                  most - OFFSET_COST * self->temperature * ((*offset != 0) - (was != 0))))
    *offset = was;
}

/* Offsets refine a good order, but hinder the search for one. */
static double offset_share(double done) {
  return MAX(done - 0.4, 0) * 0.9;
}

static void step(FpEngine *engine) {
  Offsets *self = (Offsets *)engine;
  double most = self->energy + self->temperature * fp_random_exponential(&engine->random);
  if (self->m > 1 && fp_random_unit(&engine->random) < offset_share(engine->search->phase.done))
    change_offset(self, most);
  else
    change_order(self, most);
}

static void start_cooling(Offsets *self) {
  const FpShop *line = self->engine.problem->shop;
  for (int job = 0; job < self->n; job++) {
    FpTime rest = 0;
    for (int step = self->m - 1; step >= 0; step--) {
      gsize index = (gsize)step * self->n + job;
      self->times[index] = fp_line_times(line, job)[stage_at(self, step)];
      self->rests[index] = rest;
      self->offsets[index] = 0;
      self->present.queues[index] = self->order[job];
      rest += MAX(self->times[index], 0);
    }
  }
  try_change(self, 0, G_MAXDOUBLE);
}

static void prepare(FpEngine *engine) {
  Offsets *self = (Offsets *)engine;
  const FpPhase *phase = &engine->search->phase;
  if (phase->number != self->phase_number || phase->done >= self->ends) {
    gboolean is_trial = self->n_coolings++ < 2;
    self->phase_number = phase->number;
    self->began = phase->done;
    self->ends = is_trial ? phase->done + TRIAL_SHARE : 1;
    self->backwards = is_trial ? !self->backwards : self->records[TRUE] < self->records[FALSE];
    start_cooling(self);
  }
  double hottest = HOTTEST * engine->problem->mean_time * MIN(1, 100.0 / self->n);
  self->temperature =
      hottest * fp_rough_decay(DECAY * (phase->done - self->began) / (self->ends - self->began));
}

static void clear(FpEngine *engine) {
  Offsets *self = (Offsets *)engine;
  g_free(self->times);
  g_free(self->rests);
  g_free(self->offsets);
  g_free(self->order);
  g_free(self->present.queues);
  g_free(self->present.ends);
  g_free(self->trial.queues);
  g_free(self->trial.ends);
  g_free(self->keys);
  g_free(self->zeros);
  g_free(self->frees);
  g_free(self->turns);
}

FpEngine *fp_offsets_new(FpSearch *search) {
  const FpShop *line = search->problem->shop;
  gsize size = (gsize)line->n_jobs * line->n_stages;
  Offsets *self = fp_engine_new(search, sizeof(Offsets), step, clear);
  self->engine.prepare = prepare;
  self->n = line->n_jobs;
  self->m = line->n_stages;
  self->times = g_new0(FpTime, size);
  self->rests = g_new0(FpTime, size);
  self->offsets = g_new0(FpTime, size);
  self->order = fp_sequence_dup(fp_plan_order(search->plan), line->n_jobs);
  self->present = (Run){g_new0(int, size), g_new0(FpTime, size)};
  self->trial = (Run){g_new0(int, size), g_new0(FpTime, size)};
  self->keys = g_new0(gint64, line->n_jobs);
  self->zeros = g_new0(FpTime, line->n_jobs);
  self->frees = g_new0(FpTime, line->n_machines);
  self->turns = g_new0(FpTurn, line->n_operations);
  self->records[FALSE] = self->records[TRUE] = FP_NEVER;
  return &self->engine;
}
