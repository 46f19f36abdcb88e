#include "fp-analysis.h"

static const FpOperation *previous_step(const FpSchedule *schedule, const FpOperation *operation) {
  return fp_schedule_step(schedule, operation) > 0 ? operation - 1 : NULL;
}

/* Whether @operation starts at @time, or with the first shift of its machine after that. */
static gboolean starts_upon(const FpSchedule *schedule, const FpOperation *operation, FpTime time) {
  const FpTimeOff *off_shift = schedule->shop->machines[operation->machine].off_shift;
  return fp_time_off_clear(off_shift, time, 0) == operation->start;
}

/* What on its own machine kept an operation from starting sooner. */
static FpWait wait_for_machine(const FpSchedule *schedule, const FpOperation *operation) {
  const FpShopMachine *machine = &schedule->shop->machines[operation->machine];
  if (fp_time_off_ends_at(machine->downtime, operation->start))
    return (FpWait){FP_WAIT_DOWNTIME};
  if (operation->turn == 0)
    return (FpWait){FP_WAIT_NOTHING};

  const FpOperation *ahead = fp_schedule_turn(schedule, operation->machine, operation->turn - 1);
  FpTime changed_over = fp_time_off_advance(machine->time_off, ahead->leave, operation->changeover);
  if (!starts_upon(schedule, operation, changed_over))
    return (FpWait){FP_WAIT_NOTHING};
  return (FpWait){operation->changeover ? FP_WAIT_CHANGEOVER : FP_WAIT_MACHINE, ahead};
}

static FpWait wait_for_previous_step(const FpSchedule *schedule, const FpOperation *operation) {
  const FpOperation *before = previous_step(schedule, operation);
  if (!before || !starts_upon(schedule, operation, fp_schedule_wait_end(schedule, before)))
    return (FpWait){FP_WAIT_NOTHING};
  return (FpWait){fp_schedule_wait(schedule, before) ? FP_WAIT_AFTER_STEP : FP_WAIT_OWN_JOB,
                  before};
}

static FpWait wait_for_earlier_job(const FpSchedule *schedule, const FpOperation *operation) {
  if (previous_step(schedule, operation))
    return (FpWait){FP_WAIT_NOTHING};

  const FpShopJob *job = &schedule->shop->jobs[operation->job];
  for (int i = 0; i < job->n_after; i++) {
    int earlier = fp_shop_earlier_job(schedule->shop, job, i);
    if (starts_upon(schedule, operation, schedule->completions[earlier]))
      return (FpWait){FP_WAIT_EARLIER_JOB, fp_schedule_last_operation(schedule, earlier)};
  }
  return (FpWait){FP_WAIT_NOTHING};
}

static FpWait wait_for_later_stage(const FpSchedule *schedule, const FpOperation *operation) {
  if (schedule->shop->flow != FP_FLOW_NO_WAIT || previous_step(schedule, operation))
    return (FpWait){FP_WAIT_NOTHING};

  const FpOperation *last = fp_schedule_last_operation(schedule, operation->job);
  for (const FpOperation *later = operation + 1; later <= last; later++)
    if (wait_for_machine(schedule, later).kind != FP_WAIT_NOTHING)
      return (FpWait){FP_WAIT_LATER_STAGE, later};
  return (FpWait){FP_WAIT_NOTHING};
}

FpWait fp_analysis_wait(const FpSchedule *schedule, const FpOperation *operation) {
  static FpWait (*const causes[])(const FpSchedule *, const FpOperation *) = {
      wait_for_machine, wait_for_later_stage, wait_for_previous_step, wait_for_earlier_job};
  if (operation->frozen)
    return (FpWait){FP_WAIT_FROZEN};
  if (operation->start == 0)
    return (FpWait){FP_WAIT_NOTHING};

  for (gsize i = 0; i < G_N_ELEMENTS(causes); i++) {
    FpWait wait = causes[i](schedule, operation);
    if (wait.kind != FP_WAIT_NOTHING)
      return wait;
  }

  const FpShop *shop = schedule->shop;
  if (fp_time_off_ends_at(shop->machines[operation->machine].off_shift, operation->start) ||
      fp_time_off_ends_at(shop->breaks, operation->start))
    return (FpWait){FP_WAIT_SHIFT};

  gboolean released =
      operation->start == shop->jobs[operation->job].ready && operation->start > shop->freeze_time;
  return (FpWait){released ? FP_WAIT_RELEASE : FP_WAIT_FREEZE_TIME};
}

/* The operation that comes before @operation on a chain of waits, or NULL. */
static const FpOperation *cause_of(const FpSchedule *schedule, const FpOperation *operation) {
  FpWait wait = fp_analysis_wait(schedule, operation);
  if (wait.kind == FP_WAIT_LATER_STAGE)
    wait = wait_for_machine(schedule, wait.operation);

  /* A job that blocked the machine was itself waiting for its next stage. */
  const FpOperation *cause = wait.operation;
  gboolean blocked = cause && cause->job != operation->job && cause->leave > cause->end;
  return blocked ? cause + 1 : cause;
}

/* Of the jobs that end last, the last operation of the last in the order; or NULL. */
static const FpOperation *closing_operation(const FpSchedule *schedule) {
  for (int position = schedule->shop->n_jobs - 1; position >= 0; position--) {
    int job = fp_plan_order(schedule->plan)[position];
    if (schedule->completions[job] == schedule->totals.makespan)
      return fp_schedule_last_operation(schedule, job);
  }
  return NULL;
}

guint8 *fp_analysis_critical_path(const FpSchedule *schedule) {
  guint8 *critical = g_new0(guint8, schedule->shop->n_operations + 1);
  const FpOperation *operation = closing_operation(schedule);
  while (operation && !critical[fp_schedule_index(schedule, operation)]) {
    critical[fp_schedule_index(schedule, operation)] = TRUE;
    operation = cause_of(schedule, operation);
  }
  return critical;
}

FpLoad fp_analysis_load(const FpSchedule *schedule, int machine) {
  const FpShopMachine *shop_machine = &schedule->shop->machines[machine];
  const FpTimeOff *off = shop_machine->time_off;
  FpTime makespan = schedule->totals.makespan;
  FpTime off_shift = fp_time_off_within(shop_machine->off_shift, 0, makespan);
  FpLoad load = {.down = fp_time_off_within(off, 0, makespan) - off_shift,
                 .whole = makespan - off_shift};

  /* Work that was done outside the shifts takes nothing of them. */
  for (int turn = 0; turn < schedule->lanes[machine].count; turn++) {
    const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
    load.busy += fp_time_off_uptime(off, operation->start, operation->end);
    load.changeover += operation->changeover;
    load.blocked += fp_time_off_uptime(off, operation->end, operation->leave);
  }
  load.idle = MAX(load.whole - load.busy - load.changeover - load.blocked - load.down, 0);
  return load;
}

FpTime fp_analysis_total_changeover(const FpSchedule *schedule) {
  FpTime total = 0;
  for (int machine = 0; machine < schedule->shop->n_machines; machine++)
    total += fp_analysis_load(schedule, machine).changeover;
  return total;
}

double fp_analysis_value(const FpSchedule *schedule, FpCriterion criterion) {
  if (criterion == FP_CRITERION_CHANGEOVER)
    return (double)fp_analysis_total_changeover(schedule);
  return fp_schedule_value(schedule, &schedule->totals, (FpObjective)criterion);
}

static FpTime work_and_changeovers(const FpSchedule *schedule, int machine) {
  FpLoad load = fp_analysis_load(schedule, machine);
  return load.busy + load.changeover;
}

int fp_analysis_bottleneck(const FpSchedule *schedule) {
  int bottleneck = -1;
  double most = -1;
  for (int stage = 0; stage < schedule->shop->n_stages; stage++) {
    const FpShopStage *shop_stage = &schedule->shop->stages[stage];
    double each = 0;
    for (int i = 0; i < shop_stage->n_machines; i++)
      each += (double)work_and_changeovers(schedule, shop_stage->first_machine + i) /
              shop_stage->n_machines;
    if (each > most) {
      most = each;
      bottleneck = stage;
    }
  }
  return bottleneck;
}

int fp_analysis_busiest_machine(const FpSchedule *schedule) {
  int busiest = -1;
  FpTime most = -1;
  for (int machine = 0; machine < schedule->shop->n_machines; machine++) {
    FpTime taken = work_and_changeovers(schedule, machine);
    if (taken > most) {
      most = taken;
      busiest = machine;
    }
  }
  return busiest;
}

int fp_analysis_count_without_route(const FpSchedule *schedule) {
  int count = 0;
  for (int job = 0; job < schedule->shop->n_jobs; job++)
    count += fp_route_n_steps(fp_plan_job(schedule->plan, job)->route) == 0;
  return count;
}

int fp_analysis_count_held(const FpSchedule *schedule) {
  int count = 0;
  for (int job = 0; job < schedule->shop->n_jobs; job++)
    count += schedule->shop->jobs[job].is_held;
  return count;
}
