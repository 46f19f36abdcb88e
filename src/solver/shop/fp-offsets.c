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
/* In mean times. */
#define WIDEST_OFFSET 0.6
/* Offsets refine a good order, but hinder the search for one. So changes to them begin when this
 * share of the phase is over, and their share of all changes then grows at this rate. */
#define OFFSETS_BEGIN 0.4
#define OFFSETS_GROW 0.9

/* Of the changes to the order. */
#define SWAP_SHARE 0.35
#define NEAR_SHARE 0.7
#define NEAR_PLACES 12
/* In mean times: a trial whose bound is so much too high at some stage is given up. */
#define HOPELESS_EXCESS 0.125

#define N_WAYS 2
/* The share of a phase that each way is tried for. */
#define TRIAL_SHARE 0.05
/* In mean times, and then falling to exp(-DECAY) of it. */
#define HOTTEST 0.045
#define DECAY 1.6
/* With more jobs than these, it is colder in proportion. */
#define JOBS_AT_FULL_HEAT 100.0

#define WORK_A_STAGE 20
#define WORK_TO_PASS_A_STAGE 3
#define WORK_TO_OFFER 20

#define MAX_OFFSET_OPERATIONS 20000
#define FEW_MACHINES 5

/* A key has the job in its lowest bits, so that sorting moves one number and has no ties. */
#define JOB_BITS 14
#define MAX_HORIZON (G_MAXINT64 >> (JOB_BITS + 2))
G_STATIC_ASSERT(FP_MAX_JOBS <= 1 << JOB_BITS);

/* How the jobs pass all stages. A "step" counts the stages in the way that they are run. */
typedef struct {
  int *queues;  /* [step * n_jobs + place]: the job */
  FpTime *ends; /* [step * n_jobs + job] */
} Run;

typedef struct {
  FpEngine engine;
  int n_jobs, n_stages;
  gboolean backwards;
  FpTime *times, *offsets; /* [step * n_jobs + job] */
  FpTime *rests;           /* the same: the job's times at all later steps */
  FpTime *zeros;           /* by job: the arrivals at the first stage */
  int *order;
  Run present, trial;
  gint64 *keys;  /* by place in one queue */
  FpTime *frees; /* by machine of one stage */
  FpTurn *turns;
  FpTime makespan;
  double energy, temperature;

  int phase_number, n_coolings;
  double began, until;    /* the present cooling, in shares of the phase */
  FpTime records[N_WAYS]; /* by whether backwards */
} Offsets;

gboolean fp_offsets_fit(const FpProblem *problem) {
  const FpShop *line = problem->shop;
  if (!line->times || !fp_shop_has(line, FP_HAS_PARALLEL_MACHINES) || line->frozen ||
      line->n_operations > MAX_OFFSET_OPERATIONS || problem->n_jobs < 2 ||
      line->horizon / problem->scale > MAX_HORIZON)
    return FALSE;

  for (int job = 0; job < line->n_jobs; job++)
    if (line->jobs[job].ready > 0)
      return FALSE;
  return fp_graph_fits(problem);
}

static int stage_at(const Offsets *self, int step) {
  return self->backwards ? self->n_stages - 1 - step : step;
}

static inline gsize row_of(const Offsets *self, int step) {
  return (gsize)step * self->n_jobs;
}

/* Running the line. */

/* Starts from the present queue, which is nearly sorted already. */
static void line_up(const Offsets *self, int step, const FpTime *arrivals) {
  gsize row = row_of(self, step);
  const FpTime *offsets = self->offsets + row;
  gint64 *restrict keys = self->keys;
  for (int i = 0, n_jobs = self->n_jobs; i < n_jobs; i++) {
    int job = self->present.queues[row + i], place = i;
    /* An offset can make the time negative, which may not be shifted. */
    gint64 key = (arrivals[job] + offsets[job]) * (1 << JOB_BITS) + job;
    for (; place > 0 && keys[place - 1] > key; place--)
      keys[place] = keys[place - 1];
    keys[place] = key;
  }

  for (int i = 0, n_jobs = self->n_jobs; i < n_jobs; i++)
    self->trial.queues[row + i] = (int)(keys[i] & ((1 << JOB_BITS) - 1));
}

/* Each job goes to the machine that is free first. Returns a bound on the makespan, which is exact
 * at the last stage. */
static inline __attribute__((always_inline)) FpTime run_queue_on(const Offsets *self, int step,
                                                                 const FpTime *arrivals,
                                                                 FpTime *restrict frees,
                                                                 int n_machines) {
  gsize row = row_of(self, step);
  const FpTime *times = self->times + row, *rests = self->rests + row;
  FpTime *restrict ends = self->trial.ends + row;

  FpTime bound = 0;
  for (int i = 0, n_jobs = self->n_jobs; i < n_jobs; i++) {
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
  FpTime frees[FEW_MACHINES] = {0};
  FpTime bound = run_queue_on(self, step, arrivals, frees, n_machines);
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

/* Whether a trial with this @bound on its makespan is likely to have more energy than @most. */
static gboolean is_hopeless(const Offsets *self, FpTime bound, double most) {
  double rise = (double)(bound - self->makespan) * (1 - ENDS_SHARE);
  return rise > most - self->energy + HOPELESS_EXCESS * self->engine.problem->mean_time;
}

/* Runs the stages from step @first on as the trial. FALSE if it gives up on the way. */
static gboolean run_trial(Offsets *self, int first, double most, FpTime *makespan) {
  const FpTime *arrivals = first > 0 ? self->present.ends + row_of(self, first - 1) : self->zeros;
  for (int step = first; step < self->n_stages; step++) {
    if (step > 0)
      line_up(self, step, arrivals);
    else
      fp_sequence_copy(self->trial.queues, self->order, self->n_jobs);

    int n_machines = n_machines_at(self, step);
    *makespan = run_queue(self, step, arrivals, n_machines);
    arrivals = self->trial.ends + row_of(self, step);
    self->engine.evaluator->work +=
        WORK_A_STAGE + (gint64)self->n_jobs * (WORK_TO_PASS_A_STAGE + n_machines / 2);
    if (is_hopeless(self, *makespan, most))
      return FALSE;
  }
  return TRUE;
}

/* Many plans share a makespan, so the ends of all the last stage's machines count. */
static double energy_of_trial(const Offsets *self, FpTime makespan) {
  int n_machines = n_machines_at(self, self->n_stages - 1);
  double mean_end = 0;
  for (int k = 0; k < n_machines; k++)
    mean_end += (double)self->frees[k] / n_machines;
  return (1 - ENDS_SHARE) * (double)makespan + ENDS_SHARE * mean_end;
}

/* From the present run to a plan. */

static int operation_at(const FpShop *line, int job, int stage) {
  int operation = line->jobs[job].first_operation;
  for (int earlier = 0; earlier < stage; earlier++)
    operation += fp_line_times(line, job)[earlier] != FP_SKIP;
  return operation;
}

static int first_free(const FpTime *frees, int n_machines) {
  int first = 0;
  for (int k = 1; k < n_machines; k++)
    first = frees[k] < frees[first] ? k : first;
  return first;
}

/* Backwards, the same sequences in reverse take as long. */
static void offer_plan(Offsets *self) {
  const FpShop *line = self->engine.problem->shop;
  int count = 0;
  for (int step = 0; step < self->n_stages; step++) {
    const FpShopStage *stage = &line->stages[stage_at(self, step)];
    gsize row = row_of(self, step);
    memset(self->frees, 0, stage->n_machines * sizeof(FpTime));

    for (int i = 0; i < self->n_jobs; i++) {
      int job = self->present.queues[row + i];
      if (self->times[row + job] == FP_SKIP)
        continue;
      int machine = first_free(self->frees, stage->n_machines);
      self->frees[machine] = self->present.ends[row + job];

      int place = self->backwards ? line->n_operations - 1 - count : count;
      self->turns[place] = (FpTurn){.operation = operation_at(line, job, stage_at(self, step)),
                                    .machine = stage->first_machine + machine};
      count++;
    }
  }

  fp_engine_offer_turns(&self->engine, self->turns,
                        (FpRank){{self->makespan, self->makespan}, FP_TIES_UNKNOWN});
  self->engine.evaluator->work += WORK_TO_OFFER * (gint64)count;
}

/* Annealing. */

/* For a change from step @first on. Keeps it and says so, unless its energy is more than @most. */
static gboolean try_change(Offsets *self, int first, double most) {
  FpTime makespan = 0;
  if (!run_trial(self, first, most, &makespan))
    return FALSE;
  double energy = energy_of_trial(self, makespan);
  if (energy > most)
    return FALSE;

  gsize skipped = row_of(self, first), count = row_of(self, self->n_stages) - skipped;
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
  int n_others = self->n_jobs - 1;
  int reach = fp_random_unit(random) < NEAR_SHARE ? MIN(n_others, NEAR_PLACES) : n_others;
  int from = fp_random_below(random, self->n_jobs);
  int to = (from + 1 + fp_random_below(random, reach)) % self->n_jobs;
  gboolean swaps = fp_random_unit(random) < SWAP_SHARE;
  if (fp_random_below(random, 2)) {
    int other = from;
    from = to;
    to = other;
  }

  fp_sequence_change(self->order, swaps, from, to);
  if (!try_change(self, 0, most))
    fp_sequence_change(self->order, swaps, to, from);
}

/* An offset that is there is as likely to go as to change. A new one is more often small than
 * large. */
static FpTime draw_offset(Offsets *self, FpTime was) {
  FpRandom *random = &self->engine.random;
  if (was != 0 && fp_random_unit(random) < 0.5)
    return 0;

  double widest = WIDEST_OFFSET * self->engine.problem->mean_time;
  float later = fp_random_unit(random);
  float sooner = fp_random_unit(random);
  return (FpTime)(widest * (later - sooner));
}

static void change_offset(Offsets *self, double most) {
  FpRandom *random = &self->engine.random;
  int step = 1 + fp_random_below(random, self->n_stages - 1);
  int job = fp_random_below(random, self->n_jobs);
  FpTime *offset = &self->offsets[row_of(self, step) + job];
  FpTime was = *offset;
  *offset = draw_offset(self, was);

  /* Offsets that do no good would only be in the way of later changes. */
  int n_added = (*offset != 0) - (was != 0);
  if (!try_change(self, step, most - OFFSET_COST * self->temperature * n_added))
    *offset = was;
}

static double offset_share(double done) {
  return MAX(done - OFFSETS_BEGIN, 0) * OFFSETS_GROW;
}

static void make_a_change(FpEngine *engine) {
  Offsets *self = (Offsets *)engine;
  double most = self->energy + self->temperature * fp_random_exponential(&engine->random);
  if (self->n_stages > 1 &&
      fp_random_unit(&engine->random) < offset_share(engine->search->phase.done))
    change_offset(self, most);
  else
    change_order(self, most);
}

/* Lays out the tables for the present way, without offsets, and runs the present order. */
static void run_afresh(Offsets *self) {
  const FpShop *line = self->engine.problem->shop;
  for (int job = 0; job < self->n_jobs; job++) {
    FpTime rest = 0;
    for (int step = self->n_stages - 1; step >= 0; step--) {
      gsize index = row_of(self, step) + job;
      self->times[index] = fp_line_times(line, job)[stage_at(self, step)];
      self->rests[index] = rest;
      self->offsets[index] = 0;
      self->present.queues[index] = self->order[job];
      if (self->times[index] != FP_SKIP)
        rest += self->times[index];
    }
  }

  try_change(self, 0, G_MAXDOUBLE);
}

static void start_cooling(Offsets *self, const FpPhase *phase) {
  self->phase_number = phase->number;
  self->began = phase->done;
  if (self->n_coolings < N_WAYS) {
    self->until = phase->done + TRIAL_SHARE;
    self->backwards = !self->backwards;
  } else {
    self->until = 1;
    self->backwards = self->records[TRUE] < self->records[FALSE];
  }
  self->n_coolings++;
  run_afresh(self);
}

static void prepare(FpEngine *engine) {
  Offsets *self = (Offsets *)engine;
  const FpPhase *phase = &engine->search->phase;
  if (phase->number != self->phase_number || phase->done >= self->until)
    start_cooling(self, phase);

  double hottest = HOTTEST * engine->problem->mean_time * MIN(1, JOBS_AT_FULL_HEAT / self->n_jobs);
  self->temperature =
      hottest * fp_rough_decay(DECAY * (phase->done - self->began) / (self->until - self->began));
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
  Offsets *self = fp_engine_new(search, sizeof(Offsets), make_a_change, clear);
  self->engine.prepare = prepare;
  self->n_jobs = line->n_jobs;
  self->n_stages = line->n_stages;
  self->records[FALSE] = FP_NEVER;
  self->records[TRUE] = FP_NEVER;

  self->times = g_new0(FpTime, size);
  self->rests = g_new0(FpTime, size);
  self->offsets = g_new0(FpTime, size);
  self->order = fp_sequence_dup(fp_plan_order(search->plan), line->n_jobs);
  self->present = (Run){.queues = g_new0(int, size), .ends = g_new0(FpTime, size)};
  self->trial = (Run){.queues = g_new0(int, size), .ends = g_new0(FpTime, size)};
  self->keys = g_new0(gint64, line->n_jobs);
  self->zeros = g_new0(FpTime, line->n_jobs);
  self->frees = g_new0(FpTime, line->n_machines);
  self->turns = g_new0(FpTurn, line->n_operations);
  return &self->engine;
}
