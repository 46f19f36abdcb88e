/* The walk of a calm replan on a line without overtaking. The order and the rule say which job
 * comes next. Where a stage has several machines the walk also picks those, because the rule would
 * move all later work to another machine after the least delay. */
#include "fp-walker.h"

#include "fp-judge.h"

#define LONGEST_RUN_MOVED 8
#define NEARBY 4

typedef struct {
  FpWalker walker;
  FpJudge *judge;
  FpSolution present, trial; /* their machines are -1 where the rule is to pick */
  GArray *with_choice;       /* int: the open operations at stages with several machines */
  int *followers;            /* by job: the next in the baseline's sequence, or -1 */
} OrderWalker;

/* Also notes the machines that the rule has picked. */
static FpNearness judge(OrderWalker *self, FpSolution *solution) {
  self->walker.engine.evaluator->work +=
      40 * (gint64)self->walker.engine.problem->shop->n_operations;
  FpNearness nearness = fp_judge_solution(self->judge, solution);
  for (guint i = 0; i < self->with_choice->len; i++) {
    int operation = g_array_index(self->with_choice, int, i);
    solution->machines[operation] = fp_judge_operations(self->judge)[operation].machine;
  }
  return nearness;
}

/* Without fp_solution_copy(), which would allocate for every step. */
static void copy(const OrderWalker *self, FpSolution *to, const FpSolution *from) {
  fp_sequence_copy(to->sequence, from->sequence, self->walker.engine.problem->n_free);
  to->dispatch = from->dispatch;
  for (guint i = 0; i < self->with_choice->len; i++) {
    int operation = g_array_index(self->with_choice, int, i);
    to->machines[operation] = from->machines ? from->machines[operation] : -1;
  }
}

static void load(FpWalker *walker, const FpSolution *solution) {
  OrderWalker *self = (OrderWalker *)walker;
  copy(self, &self->present, solution);
  walker->at = judge(self, &self->present);
}

static void save(const FpWalker *walker, FpSolution *solution) {
  fp_solution_copy(solution, &((const OrderWalker *)walker)->present, walker->engine.problem);
}

/* Changing the order. */

/* Moves @length jobs from @first on, so that they begin at @target. */
static void move_run(int *sequence, int first, int length, int target) {
  for (int i = 0; i < length; i++)
    if (target < first)
      fp_sequence_move(sequence, first + i, target + i);
    else
      fp_sequence_move(sequence, first, target + length - 1);
}

/* The job that followed the one at @position in the baseline comes behind it again, with its run.
 */
static void rejoin(const OrderWalker *self, int count, int position) {
  int *sequence = self->trial.sequence, wanted = self->followers[sequence[position]], first = 0,
      length = 1;
  if (wanted < 0)
    return;
  while (sequence[first] != wanted)
    first++;
  while (first + length < count && first + length != position &&
         sequence[first + length] == self->followers[sequence[first + length - 1]])
    length++;
  move_run(sequence, first, length, first > position ? position + 1 : position + 1 - length);
}

static void let_rule_pick(OrderWalker *self, int job) {
  const FpShopJob *facts = &self->walker.engine.problem->shop->jobs[job];
  for (int operation = fp_job_first_open(facts);
       self->trial.machines && operation < fp_job_end(facts); operation++)
    self->trial.machines[operation] = -1;
}

static void change_order(OrderWalker *self, int count) {
  FpRandom *random = &self->walker.engine.random;
  int *sequence = self->trial.sequence;
  int from = fp_random_below(random, count), to = fp_random_below(random, count);
  if (fp_random_below(random, 2)) {
    to = from + fp_random_below(random, 2 * NEARBY + 1) - NEARBY;
    to = CLAMP(to, 0, count - 1);
  }
  if (fp_random_below(random, 2)) {
    let_rule_pick(self, sequence[from]);
    let_rule_pick(self, sequence[to]);
  }

  int choice = fp_random_below(random, 5);
  if (choice < 2) {
    fp_sequence_change(sequence, choice == 1, from, to);
  } else if (choice == 2) {
    int longest = MIN(LONGEST_RUN_MOVED, count - MAX(from, to));
    move_run(sequence, from, 1 + fp_random_below(random, longest), to);
  } else {
    /* Most jobs are still followed by the right one. */
    while (from + 1 < count && sequence[from + 1] == self->followers[sequence[from]])
      from++;
    rejoin(self, count, from);
  }
}

/* Changing machines. */

/* Two machines of a stage exchange their work from one operation on, for a while or for good. The
 * last timing may have been that of another trial, which is near enough. */
static void exchange_work(OrderWalker *self, int first, int other_machine, FpTime length) {
  const FpOperation *timed = fp_judge_operations(self->judge);
  int *machines = self->trial.machines, machine = machines[first];
  for (guint i = 0; i < self->with_choice->len; i++) {
    int operation = g_array_index(self->with_choice, int, i);
    FpTime later_by = timed[operation].start - timed[first].start;
    if (later_by >= 0 && later_by <= length &&
        (machines[operation] == machine || machines[operation] == other_machine))
      machines[operation] = machine + other_machine - machines[operation];
  }
}

static void change_machines(OrderWalker *self) {
  const FpProblem *problem = self->walker.engine.problem;
  FpRandom *random = &self->walker.engine.random;
  int operation =
      g_array_index(self->with_choice, int, fp_random_below(random, (int)self->with_choice->len));
  int machine = self->trial.machines[operation];
  const FpShopStage *stage = &problem->shop->stages[problem->shop->machines[machine].stage];
  int other = stage->first_machine + fp_random_below(random, stage->n_machines - 1);
  other += other >= machine;

  int choice = fp_random_below(random, 5);
  if (choice < 2)
    self->trial.machines[operation] = other;
  else if (choice == 2)
    exchange_work(self, operation, other, FP_NEVER);
  else
    exchange_work(self, operation, other,
                  (FpTime)(fp_random_unit(random) * LONGEST_RUN_MOVED * problem->mean_time));
}

static void step(FpEngine *engine) {
  OrderWalker *self = (OrderWalker *)engine;
  double most_energy = fp_walker_begin_step(&self->walker);
  int choice = fp_random_below(&engine->random, 100);
  copy(self, &self->trial, &self->present);
  if (choice == 0 && engine->problem->may_choose_rule)
    self->trial.dispatch = fp_random_below(&engine->random, FP_N_DISPATCH_RULES);
  if (choice < 35 && self->with_choice->len > 0)
    change_machines(self);
  if (choice >= 25 || self->with_choice->len == 0)
    change_order(self, engine->problem->n_free);

  FpNearness nearness = judge(self, &self->trial);
  if (fp_walker_energy(&self->walker, &nearness) > most_energy)
    return;
  copy(self, &self->present, &self->trial);
  fp_walker_arrive(&self->walker, nearness);
}

static void find_choices(OrderWalker *self, const FpPlan *plan) {
  const FpProblem *problem = self->walker.engine.problem;
  const FpShop *line = problem->shop;
  self->with_choice = g_array_new(FALSE, FALSE, sizeof(int));
  for (int job = 0; line->n_operations <= FP_MAX_SHOP_OPERATIONS && job < line->n_jobs; job++)
    for (int step = line->jobs[job].n_frozen; step < line->jobs[job].n_operations; step++) {
      int operation = line->jobs[job].first_operation + step;
      if (line->stages[fp_route_alternatives(fp_plan_job(plan, job)->route, step)->stage]
              .n_machines > 1)
        g_array_append_val(self->with_choice, operation);
    }

  FpSolution *solutions[] = {&self->present, &self->trial};
  for (gsize i = 0; i < G_N_ELEMENTS(solutions); i++) {
    fp_solution_init(solutions[i], problem);
    if (self->with_choice->len > 0)
      solutions[i]->machines = g_new0(int, line->n_operations);
    for (int operation = 0; solutions[i]->machines && operation < line->n_operations; operation++)
      solutions[i]->machines[operation] = -1;
  }
}

static void clear(FpEngine *engine) {
  OrderWalker *self = (OrderWalker *)engine;
  fp_judge_free(self->judge);
  fp_solution_clear(&self->present);
  fp_solution_clear(&self->trial);
  g_array_unref(self->with_choice);
  g_free(self->followers);
  fp_walker_clear(&self->walker);
}

FpWalker *fp_order_walker_new(FpSearch *search, const FpCalmGoal *goal, int number) {
  const FpProblem *problem = search->problem;
  OrderWalker *self = fp_engine_new(search, sizeof(OrderWalker), step, clear);
  fp_walker_init(&self->walker, goal, number);
  self->walker.load = load;
  self->walker.save = save;
  self->judge = fp_judge_new(goal);
  find_choices(self, search->plan);

  const int *sent = goal->from_baseline.sequence;
  self->followers = g_new0(int, problem->n_jobs);
  for (int position = 0; position < problem->n_free; position++)
    self->followers[sent[position]] = position + 1 < problem->n_free ? sent[position + 1] : -1;
  return &self->walker;
}
