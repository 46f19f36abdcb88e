/* Depth-first search over every choice of machines and every sequence on them, which proves small
 * shops optimal under all rules. Operations are listed by their starts, so each schedule is met
 * once, and nothing that is still open can start before the operation that was listed last. */
#include "fp-shop-engines.h"

/* One operation of the list, with what it takes to remove it again. */
typedef struct {
  int job, machine; /* the choice being tried */
  FpSlot slot;
  FpMachineState machine_before;
  FpTime completion_before, work_end_before;
} Level;

typedef struct {
  FpEngine engine;
  Level *levels;
  FpTurn *turns;
  int depth;
  gint64 n_steps;

  FpMachineState *machines;
  FpTime *loads;        /* by machine */
  int *next_operations; /* by job */
  FpTime *completions, *work_ends;
  FpTime changeover;
  int *open_jobs, n_open_jobs; /* those with work left at the start */
  FpTies ties_of_others;
  FpTime makespan_of_others;
} Enumerate;

static gboolean is_finished(const Enumerate *self, int job) {
  return self->next_operations[job] == fp_job_end(&self->engine.problem->shop->jobs[job]);
}

static gboolean can_go_on(const Enumerate *self, int job) {
  const FpShop *shop = self->engine.problem->shop;
  for (int i = 0; i < shop->jobs[job].n_after; i++)
    if (!is_finished(self, shop->after[shop->jobs[job].first_after + i]))
      return FALSE;
  return !is_finished(self, job);
}

/* Whether all that pins put into earlier sections of @machine is in the list. */
static gboolean pins_allow(const Enumerate *self, int operation, int machine) {
  const FpProblem *problem = self->engine.problem;
  const FpPins *pins = problem->pins;
  int section = pins ? fp_pins_section(pins, operation, machine) : 0;
  for (int i = 0; section > 0 && i < problem->own->count; i++) {
    int other = problem->own->turns[i].operation;
    gboolean is_open = other >= self->next_operations[problem->shop->steps[other].job];
    if (is_open && pins->machines[other] == machine && pins->sections[other] < section)
      return FALSE;
  }
  return section >= 0;
}

/* Of operations that start together, those of no length come first, and the rest by number. */
static gboolean keeps_list_sorted(const Enumerate *self, int operation, FpSlot slot) {
  if (self->depth == 0)
    return TRUE;
  FpSlot last = self->levels[self->depth - 1].slot;
  if (slot.start != last.start)
    return slot.start > last.start;
  return last.end == last.start || operation > self->turns[self->depth - 1].operation;
}

static gboolean place(Enumerate *self, Level *level) {
  const FpShop *shop = self->engine.problem->shop;
  int job = self->open_jobs[level->job], operation = self->next_operations[job],
      machine = level->machine;
  FpTime time = fp_shop_time(shop, operation, machine);
  FpSlot slot = fp_slot_on(shop, &self->machines[machine], machine, shop->jobs[job].family,
                           fp_ready_time(shop, self->completions, operation), time);
  if (!keeps_list_sorted(self, operation, slot) || !pins_allow(self, operation, machine))
    return FALSE;

  level->slot = slot;
  level->machine_before = self->machines[machine];
  level->completion_before = self->completions[job];
  level->work_end_before = self->work_ends[job];

  fp_slot_occupy(shop, self->machines, slot, job, time, NULL);
  self->completions[job] = fp_shop_after_wait(shop, slot.end, time, shop->steps[operation].wait);
  self->work_ends[job] = slot.end;
  self->next_operations[job]++;
  self->changeover += slot.changeover;
  self->turns[self->depth++] = (FpTurn){operation, machine};
  return TRUE;
}

static void take_back(Enumerate *self) {
  const Level *level = &self->levels[--self->depth];
  int job = self->open_jobs[level->job];
  self->machines[level->machine] = level->machine_before;
  self->completions[job] = level->completion_before;
  self->work_ends[job] = level->work_end_before;
  self->next_operations[job]--;
  self->changeover -= level->slot.changeover;
}

/* Moves @level on to the next job and machine that can do it; FALSE after the last. */
static gboolean next_choice(const Enumerate *self, Level *level) {
  const FpShop *shop = self->engine.problem->shop;
  for (; level->job < self->n_open_jobs; level->job++, level->machine = -1) {
    int job = self->open_jobs[level->job];
    while (can_go_on(self, job) && ++level->machine < shop->n_machines)
      if (fp_shop_time(shop, self->next_operations[job], level->machine) != FP_SKIP)
        return TRUE;
  }
  return FALSE;
}

/* When @operation ends at the earliest. Work that has no choice is added to its machine's load. */
static FpTime earliest_end(Enumerate *self, int operation, FpTime ready) {
  const FpShop *shop = self->engine.problem->shop;
  const FpOption *options = fp_shop_options(shop, operation);
  FpTime end = FP_NEVER;
  for (int i = 0; i < shop->steps[operation].n_options; i++)
    for (int k = 0; k < options[i].n_machines; k++)
      end =
          MIN(end, MAX(ready, self->machines[options[i].first_machine + k].free) + options[i].time);

  if (!fp_shop_has_choice(shop, operation))
    self->loads[options->first_machine] += options->time;
  return end;
}

/* No part of the rank can be less in any schedule that begins with the list. Exact if it is whole.
 */
static FpRank least_rank(Enumerate *self) {
  const FpProblem *problem = self->engine.problem;
  const FpShop *shop = problem->shop;
  FpTime now = self->levels[self->depth - 1].slot.start, makespan = self->makespan_of_others;
  FpTies ties = self->ties_of_others;
  ties.changeover = self->changeover;
  memset(self->loads, 0, shop->n_machines * sizeof(FpTime));

  for (int i = 0; i < self->n_open_jobs; i++) {
    int job = self->open_jobs[i];
    FpTime completion = self->completions[job], work_end = self->work_ends[job];
    for (int open = self->next_operations[job]; open < fp_job_end(&shop->jobs[job]); open++) {
      work_end = earliest_end(self, open, MAX(MAX(completion, now), shop->jobs[job].ready));
      completion = work_end + fp_shop_least_wait(shop, open);
    }
    fp_ties_count_job(&ties, problem, job, completion, work_end, 1);
    makespan = MAX(makespan, completion);
  }

  for (int machine = 0; machine < shop->n_machines; machine++)
    if (self->loads[machine] > 0)
      makespan = MAX(makespan, MAX(self->machines[machine].free, now) + self->loads[machine]);
  return fp_rank_of(&ties, problem, makespan);
}

static gboolean may_gain(const FpEngine *engine, FpRank least) {
  if (engine->search->phase.goal == FP_GOAL_VALUE)
    return least.cost.value < fp_engine_upper(engine).value;
  return fp_rank_less(least, fp_engine_best_rank(engine));
}

static void finish(FpEngine *engine) {
  if (engine->search->phase.goal == FP_GOAL_VALUE)
    engine->bound = (FpCost){fp_engine_upper(engine).value, engine->search->bound.makespan};
  else
    engine->has_settled_ties = TRUE;
  engine->finished = TRUE;
}

static void step(FpEngine *engine) {
  Enumerate *self = (Enumerate *)engine;
  const FpProblem *problem = engine->problem;
  Level *level = &self->levels[self->depth];
  engine->evaluator->work += 30 + 2 * (gint64)problem->shop->n_machines;
  /* The longer it has not ended, the less likely it is to. */
  if (++self->n_steps % 500000 == 0)
    engine->share = MAX(engine->share / 2, 0.02);

  if (!next_choice(self, level)) {
    if (self->depth == 0)
      finish(engine);
    else
      take_back(self);
    return;
  }
  if (!place(self, level))
    return;

  FpRank least = least_rank(self);
  gboolean is_whole = self->depth == problem->own->count;
  engine->evaluator->work += 4 * (gint64)problem->own->count;
  if (is_whole)
    fp_engine_offer_turns(engine, self->turns, least);
  if (is_whole || !may_gain(engine, least))
    take_back(self);
  else
    self->levels[self->depth] = (Level){.job = 0, .machine = -1};
}

static void clear(FpEngine *engine) {
  Enumerate *self = (Enumerate *)engine;
  g_free(self->levels);
  g_free(self->turns);
  g_free(self->machines);
  g_free(self->loads);
  g_free(self->next_operations);
  g_free(self->completions);
  g_free(self->work_ends);
  g_free(self->open_jobs);
}

static void start_jobs(Enumerate *self) {
  const FpProblem *problem = self->engine.problem;
  for (int job = 0; job < problem->n_jobs; job++) {
    const FpShopJob *facts = &problem->shop->jobs[job];
    self->next_operations[job] = fp_job_first_open(facts);
    self->completions[job] = facts->frozen_end;
    if (!is_finished(self, job)) {
      self->open_jobs[self->n_open_jobs++] = job;
      continue;
    }
    fp_ties_count_job(&self->ties_of_others, problem, job, facts->frozen_end,
                      facts->frozen_work_end, 1);
    self->makespan_of_others = MAX(self->makespan_of_others, facts->frozen_end);
  }
}

FpEngine *fp_shop_enumerate_new(FpSearch *search) {
  const FpShop *shop = search->problem->shop;
  Enumerate *self = fp_engine_new(search, sizeof(Enumerate), step, clear);
  self->levels = g_new0(Level, search->problem->own->count);
  self->turns = g_new(FpTurn, search->problem->own->count);
  self->machines = g_memdup2(shop->initial, shop->n_machines * sizeof(FpMachineState));
  self->loads = g_new(FpTime, shop->n_machines);
  self->next_operations = g_new(int, shop->n_jobs);
  self->completions = g_new(FpTime, shop->n_jobs);
  self->work_ends = g_new0(FpTime, shop->n_jobs);
  self->open_jobs = g_new(int, shop->n_jobs);
  self->levels[0].machine = -1;
  self->engine.share = 2;
  start_jobs(self);
  return &self->engine;
}
