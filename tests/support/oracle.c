/* Every schedule in which nothing waits needlessly can be written down in the sequence of its
 * starts. So it is enough to try each job's next step on each of its machines, again and again,
 * and to drop a step that would start before the one tried last. */
#include "oracle.h"

#include "fp-pieces.h"
#include "fp-shop.h"
#include "instances.h"

#include <math.h>

typedef struct {
  const FpStage *stage;
  int stage_index, number;
  gint64 free;
  const char *family;   /* NULL before its first job */
  const char *prepared; /* the family whose changeover began before the freeze, or NULL */
  gint64 prepared_from;
  const FpJob *paused; /* the job whose next step it is still set up for, or NULL */
} Machine;

typedef struct {
  const FpPlan *plan;
  GArray *outcomes; /* or NULL */
  int n_jobs, n_machines;
  Machine machines[ORACLE_MAX_MACHINES];
  guint next_step[ORACLE_MAX_JOBS];
  gint64 reached[ORACLE_MAX_JOBS]; /* when its last step so far and the wait after it end */
  gint64 last_start, changeovers;
} State;

static const FpJob *job_at(const State *state, int job) {
  return state->plan->jobs->pdata[job];
}

static int job_with_id(const State *state, guint id) {
  int job = 0;
  while (job_at(state, job)->id != id)
    job++;
  return job;
}

/* -1 if the machine cannot do the step. */
static gint64 time_on(const FpJob *job, guint step, const Machine *machine) {
  FpStep source = g_array_index(job->route->steps, FpStep, step);
  gint64 time = -1;
  for (int i = 0; i < source.n_alternatives; i++) {
    FpAlternative way =
        g_array_index(job->route->alternatives, FpAlternative, source.first_alternative + i);
    gboolean names_it = way.machine == machine->number;
    if (way.stage == machine->stage_index && (names_it || (way.machine < 0 && time < 0)))
      time = (machine->paused == job ? 0 : way.setup) +
             llround(way.time * (way.per_piece ? pieces_in_cycles(&way, job->quantity) : 1));
  }
  return time;
}

static gint64 changeover_to(const Machine *machine, const char *family) {
  if (!machine->family)
    return 0;
  FpChangeover pair = {.from = (char *)machine->family, .to = (char *)family};
  const FpChangeover *listed = g_tree_lookup(machine->stage->changeovers, &pair);
  if (listed)
    return listed->time;
  return g_str_equal(machine->family, family) ? 0 : machine->stage->any_changeover;
}

/* The next time after @time at which the machine stops or starts; it is @down until then or not. */
static gint64 next_edge(const Machine *machine, gint64 time, gboolean *down) {
  gint64 edge = FP_NEVER;
  *down = FALSE;
  for (guint i = 0; i < machine->stage->periods[FP_DOWNTIME]->len; i++) {
    FpPeriod stop = g_array_index(machine->stage->periods[FP_DOWNTIME], FpPeriod, i);
    if ((stop.machine >= 0 && stop.machine != machine->number) || stop.to.value <= time)
      continue;
    gboolean has_begun = stop.from.value <= time;
    *down |= has_begun;
    edge = MIN(edge, has_begun ? stop.to.value : stop.from.value);
  }
  return edge;
}

static gint64 first_up(const Machine *machine, gint64 time) {
  for (;;) {
    gboolean down;
    gint64 edge = next_edge(machine, time, &down);
    if (!down)
      return time;
    time = edge;
  }
}

static gint64 end_of(const Machine *machine, gint64 time, gint64 work) {
  while (work > 0) {
    gboolean down;
    time = first_up(machine, time);
    gint64 stint = next_edge(machine, time, &down) - time;
    stint = MIN(stint, work);
    time += stint;
    work -= stint;
  }
  return time;
}

/* When the jobs that @job comes after are finished; -1 if they are not yet. */
static gint64 end_of_earlier_jobs(const State *state, int job) {
  const GArray *after = job_at(state, job)->after;
  gint64 latest = 0;
  for (guint i = 0; after && i < after->len; i++) {
    int other = job_with_id(state, g_array_index(after, guint, i));
    guint n_steps = job_at(state, other)->route->steps->len;
    gint64 end = n_steps > 0 ? state->reached[other] : end_of_earlier_jobs(state, other);
    if (end < 0 || state->next_step[other] < n_steps)
      return -1;
    latest = MAX(latest, end);
  }
  return latest;
}

/* -1 if the job's next step cannot be tried yet. */
static gint64 ready_time(const State *state, int job) {
  gint64 now = state->plan->past.now.value;
  if (state->next_step[job] > 0)
    return MAX(now, state->reached[job]);
  if (fp_job_is_paused_at(job_at(state, job), fp_route_id_at(job_at(state, job)->route, 0)))
    return now;
  gint64 earlier = end_of_earlier_jobs(state, job);
  return earlier < 0 ? -1 : MAX(MAX(now, earlier), job_at(state, job)->release.value);
}

static void finish_step(State *state, int job, Machine *machine, gint64 end) {
  const FpJob *source = job_at(state, job);
  machine->free = end;
  machine->family = source->family;
  machine->prepared = NULL;
  for (Machine *other = state->machines; other < state->machines + state->n_machines; other++)
    if (other == machine || other->paused == source)
      other->paused = NULL;
  state->reached[job] =
      end + g_array_index(source->route->steps, FpStep, state->next_step[job]).wait;
  state->next_step[job]++;
}

static void record(const State *state, Optimum *best) {
  double makespan = 0, flowtime = 0, tardiness = 0, n_late = 0;
  for (int job = 0; job < state->n_jobs; job++) {
    const FpJob *source = job_at(state, job);
    double end = (double)state->reached[job], lateness = end - (double)source->due.value;
    makespan = MAX(makespan, end);
    flowtime += end;
    if (source->due.kind != FP_MOMENT_NONE && lateness > 0) {
      tardiness += lateness * source->priority;
      n_late++;
    }
  }

  double changeovers = (double)state->changeovers;
  Outcome outcome = {{makespan, flowtime, tardiness, changeovers}};
  if (state->outcomes)
    g_array_append_val(state->outcomes, outcome);

  for (int objective = 0; objective < ORACLE_OBJECTIVES; objective++) {
    Standing standing = {
        {outcome.parts[objective], makespan, n_late, tardiness, changeovers, flowtime}};
    if (compare_standings(&standing, &best->by_objective[objective]) < 0)
      best->by_objective[objective] = standing;
  }
}

static void explore(const State *state, Optimum *best);

static void try_step(const State *state, int job, int index, gint64 ready, Optimum *best) {
  const FpJob *source = job_at(state, job);
  const Machine *machine = &state->machines[index];
  gint64 time = time_on(source, state->next_step[job], machine);
  if (time < 0)
    return;

  gint64 free = MAX(machine->free, state->plan->past.now.value);
  gint64 from = g_strcmp0(machine->prepared, source->family) == 0 ? machine->prepared_from : free;
  gint64 changeover = changeover_to(machine, source->family);
  gint64 changed = end_of(machine, from, changeover);
  gint64 start = first_up(machine, MAX(MAX(ready, free), changed));
  if (start < state->last_start)
    return;

  State next = *state;
  next.last_start = start;
  next.changeovers += changeover;
  finish_step(&next, job, &next.machines[index], end_of(machine, start, time));
  explore(&next, best);
}

static void explore(const State *state, Optimum *best) {
  gboolean finished = TRUE;
  for (int job = 0; job < state->n_jobs; job++) {
    if (state->next_step[job] == job_at(state, job)->route->steps->len)
      continue;
    finished = FALSE;
    gint64 ready = ready_time(state, job);
    for (int machine = 0; ready >= 0 && machine < state->n_machines; machine++)
      try_step(state, job, machine, ready, best);
  }
  if (finished)
    record(state, best);
}

static Machine *machine_of(State *state, int stage, int number) {
  for (int i = 0; i < state->n_machines; i++)
    if (state->machines[i].stage_index == stage && state->machines[i].number == number)
      return &state->machines[i];
  g_assert_not_reached();
}

static guint step_with_id(const FpJob *job, guint id) {
  guint step = 0;
  while (g_array_index(job->route->steps, FpStep, step).id != id)
    step++;
  return step;
}

static void replay_fact(State *state, const FpFact *fact) {
  int job = job_with_id(state, fact->job_id);
  const FpJob *source = job_at(state, job);
  Machine *machine = machine_of(state, fact->stage, fact->machine);
  if (fact->kind == FP_FACT_CHANGING_OVER) {
    machine->prepared = source->family;
    machine->prepared_from = fact->changeover_start.value;
    return;
  }

  guint step = step_with_id(source, fact->step_id);
  gint64 end = fact->end.value;
  if (fact->kind == FP_FACT_RUNNING)
    end = end_of(machine, fact->start.value, time_on(source, step, machine));
  machine->free = end;
  machine->family = source->family;

  /* The facts come machine by machine, so a job's later step may have come first. */
  if (step >= state->next_step[job]) {
    state->next_step[job] = step;
    finish_step(state, job, machine, end);
  }
}

/* Nothing has followed a paused step on its machine in the plans that are tried. */
static void replay_stops(State *state, const FpJob *job) {
  for (int i = 0; i < fp_job_n_progress(job); i++) {
    const FpStepProgress *record = fp_job_progress(job, i);
    if (record->status != FP_STATUS_PAUSED)
      continue;
    Machine *machine = machine_of(state, record->stop.stage, record->stop.machine);
    machine->family = job->family;
    machine->paused = job;
  }
}

/* A new plan whose routes have only the work that is to be planned. */
static FpPlan *with_open_work(const FpPlan *source) {
  g_autoptr(FpShop) shop = fp_shop_new(source, NULL);
  FpPlan *plan = fp_plan_copy(source);
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    FpJob *job = fp_plan_edit_job(plan, index);
    fp_job_set_route(job, shop->routes[index]);
    if (shop->jobs[index].is_held)
      job->due = (FpMoment){0};
  }
  return plan;
}

static Optimum try_all(const FpPlan *source, GArray *outcomes) {
  g_autoptr(FpPlan) plan = with_open_work(source);
  State state = {.plan = plan, .outcomes = outcomes, .n_jobs = (int)plan->jobs->len};
  g_assert_cmpint(state.n_jobs, <=, ORACLE_MAX_JOBS);
  for (int index = 0; index < (int)plan->stages->len; index++) {
    const FpStage *stage = plan->stages->pdata[index];
    for (int number = 0; number < stage->machines; number++) {
      g_assert_cmpint(state.n_machines, <, ORACLE_MAX_MACHINES);
      state.machines[state.n_machines] =
          (Machine){.stage = stage, .stage_index = index, .number = number};
      state.n_machines++;
    }
  }

  const GArray *past = plan->past.facts;
  for (guint i = 0; past && i < past->len; i++)
    replay_fact(&state, &g_array_index(past, FpFact, i));
  for (int job = 0; job < state.n_jobs; job++)
    replay_stops(&state, job_at(&state, job));

  Optimum best;
  for (int objective = 0; objective < ORACLE_OBJECTIVES; objective++)
    best.by_objective[objective] = (Standing){.parts = {G_MAXDOUBLE}};
  explore(&state, &best);
  return best;
}

Optimum oracle_optimum(const FpPlan *plan) {
  return try_all(plan, NULL);
}

GArray *oracle_outcomes(const FpPlan *plan) {
  GArray *outcomes = g_array_new(FALSE, FALSE, sizeof(Outcome));
  try_all(plan, outcomes);
  return outcomes;
}
