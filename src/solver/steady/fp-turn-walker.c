/* The walk of a calm replan where each machine has its own sequence. */
#include "fp-walker.h"

#include "fp-mover.h"
#include "fp-shop-moves.h"

#define LONGEST_RUN_MOVED 12
#define TRIES_TO_FIND_ONE_AWAY 20

typedef struct {
  FpWalker walker;
  FpTimetable *table;
  FpWeights value_weights; /* what gives the value, or for the makespan the overrun */
} TurnWalker;

static FpNearness nearness_now(const TurnWalker *self) {
  const FpCalmGoal *goal = self->walker.goal;
  const FpTally *tally = &self->table->tally;
  /* For the makespan, every job that ends too late counts, which shows the way. */
  double overrun = (double)tally->overrun;
  if (goal->problem->objective != FP_OBJECTIVE_MAKESPAN)
    overrun = (double)(fp_ties_value(&tally->ties, goal->problem, 0) - goal->most_value);

  FpNearness nearness = fp_nearness_of(goal, tally->n_away, &tally->ties, 0, overrun);
  if (nearness.excess > 0 || nearness.distance > self->walker.record_nearness.distance)
    return nearness;
  self->table->work += goal->problem->n_jobs;
  return fp_nearness_of(goal, tally->n_away, &tally->ties, fp_timetable_makespan(self->table),
                        overrun);
}

static void load(FpWalker *walker, const FpSolution *solution) {
  TurnWalker *self = (TurnWalker *)walker;
  fp_timetable_load(self->table, solution->turns);
  walker->at = nearness_now(self);
}

static void save(const FpWalker *walker, FpSolution *solution) {
  fp_timetable_save(((const TurnWalker *)walker)->table, solution->turns);
  solution->by_turns = TRUE;
}

/* Moves. */

/* FP_NOBODY if none turns up. */
static int find_one_away(const TurnWalker *self, FpRandom *random) {
  const FpSequence *open = self->table->problem->own;
  for (int i = 0; i < TRIES_TO_FIND_ONE_AWAY; i++) {
    int operation = open->turns[fp_random_below(random, open->count)].operation;
    const FpEntry *entry = &self->table->entries[operation];
    if (fp_is_away(self->table->homes[operation], entry->machine, entry->before))
      return operation;
  }
  return FP_NOBODY;
}

static gboolean follows_as_at_home(const FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  return entry->before != FP_NOBODY && table->homes[operation].before == entry->before;
}

/* Puts @first behind @before, with the run behind it that is in the baseline's sequence. */
static gboolean move_run(FpMover *mover, int first, int machine, int before, gboolean with_jobs) {
  FpTimetable *table = mover->table;
  int run[LONGEST_RUN_MOVED], length = 0;
  for (int next = first; length < LONGEST_RUN_MOVED && next != FP_NOBODY && next != before &&
                         (length == 0 || follows_as_at_home(table, next));
       next = table->entries[next].behind)
    run[length++] = next;

  for (int i = 0; i < length; i++) {
    if (fp_shop_time(table->shop, run[i], machine) == FP_SKIP ||
        !fp_mover_put(mover, run[i], fp_mover_gap_behind(mover, run[i], machine, before)))
      return FALSE;
    before = run[i];
  }
  for (int i = 0; with_jobs && i < length; i++)
    if (!fp_mover_bring_job(mover, run[i]))
      return FALSE;
  return length > 0;
}

/* An operation goes behind the one that it followed in the baseline, or else to its old machine. */
static gboolean send_home(FpMover *mover, int operation) {
  FpHome home = mover->table->homes[operation];
  gboolean with_jobs = fp_random_below(mover->random, 3) == 0;
  if (home.before == FP_NOBODY || mover->entries[home.before].machine == home.machine)
    return move_run(mover, operation, home.machine, home.before, with_jobs);
  FpGap gap = fp_mover_gap_at(mover, operation, home.machine, mover->entries[operation].start);
  return move_run(mover, operation, home.machine, gap.before, with_jobs);
}

/* The other way to join the two: the run that ends with its old predecessor comes to it. */
static gboolean fetch_predecessor(FpMover *mover, int operation) {
  const FpTimetable *table = mover->table;
  FpHome home = table->homes[operation];
  if (home.before == FP_NOBODY || mover->entries[operation].machine != home.machine)
    return FALSE;

  int first = home.before;
  for (int i = 1; i < LONGEST_RUN_MOVED && follows_as_at_home(table, first); i++)
    first = mover->entries[first].before;
  return move_run(mover, first, home.machine, mover->entries[operation].before,
                  fp_random_below(mover->random, 3) == 0);
}

/* All the steps of its job that are away go home together. */
static gboolean send_job_home(FpMover *mover, int operation) {
  const FpTimetable *table = mover->table;
  const FpShopJob *job = &table->shop->jobs[mover->entries[operation].job];
  for (int step = fp_job_first_open(job); step < fp_job_end(job); step++) {
    FpHome home = table->homes[step];
    if (!fp_is_away(home, mover->entries[step].machine, mover->entries[step].before) ||
        fp_shop_time(table->shop, step, home.machine) == FP_SKIP ||
        (home.before != FP_NOBODY && mover->entries[home.before].machine != home.machine))
      continue;
    if (!fp_mover_put(mover, step, fp_mover_gap_behind(mover, step, home.machine, home.before)))
      return FALSE;
  }
  return TRUE;
}

static gboolean make_moves(TurnWalker *self) {
  FpRandom *random = &self->walker.engine.random;
  int choice = fp_random_below(random, 8);
  int away = choice < 3 ? find_one_away(self, random) : FP_NOBODY;
  if (away == FP_NOBODY)
    return fp_make_random_moves(self->table, random);

  FpMover mover = {.table = self->table,
                   .entries = self->table->entries,
                   .random = random,
                   .patience = 1,
                   .own_weight = 1};
  if (choice == 0)
    return send_home(&mover, away);
  return choice == 1 ? fetch_predecessor(&mover, away) : send_job_home(&mover, away);
}

/* The distance is known before the times, and says how much worse those may get. */
static gboolean retime_within(TurnWalker *self, double most_energy) {
  const FpWalker *walker = &self->walker;
  double spare = most_energy - self->table->tally.n_away;
  if (spare < 0)
    return FALSE;

  double most = spare / walker->fine * walker->goal->problem->mean_time;
  if (walker->goal->problem->objective != FP_OBJECTIVE_MAKESPAN)
    most += (double)(walker->goal->most_value + 1) * walker->goal->problem->mean_time /
            walker->goal->unit;
  return fp_timetable_retime(self->table, &self->value_weights, most);
}

static void step(FpEngine *engine) {
  TurnWalker *self = (TurnWalker *)engine;
  double most_energy = fp_walker_begin_step(&self->walker);
  gboolean is_taken = make_moves(self) && retime_within(self, most_energy);
  FpNearness nearness = is_taken ? nearness_now(self) : self->walker.at;
  if (is_taken && fp_walker_energy(&self->walker, &nearness) <= most_energy) {
    fp_timetable_keep(self->table);
    fp_walker_arrive(&self->walker, nearness);
  } else {
    fp_timetable_undo(self->table);
  }
  engine->evaluator->work += self->table->work + 50;
  self->table->work = 0;
}

static void clear(FpEngine *engine) {
  fp_timetable_free(((TurnWalker *)engine)->table);
  fp_walker_clear((FpWalker *)engine);
}

static FpWeights value_weights_of(const FpProblem *problem) {
  if (problem->objective == FP_OBJECTIVE_TARDINESS)
    return (FpWeights){.lateness = 1 / (problem->mean_weight * (double)problem->scale)};
  return problem->objective == FP_OBJECTIVE_FLOWTIME ? (FpWeights){.flowtime = 1}
                                                     : (FpWeights){.overrun = 1};
}

FpWalker *fp_turn_walker_new(FpSearch *search, const FpCalmGoal *goal, int number) {
  TurnWalker *self = fp_engine_new(search, sizeof(TurnWalker), step, clear);
  fp_walker_init(&self->walker, goal, number);
  self->walker.load = load;
  self->walker.save = save;
  self->value_weights = value_weights_of(search->problem);
  self->table = fp_timetable_new(search->problem);
  self->table->homes = goal->homes;
  if (search->problem->objective == FP_OBJECTIVE_MAKESPAN)
    self->table->target = goal->most_value;
  return &self->walker;
}
