#include "fp-balance.h"

#include "fp-list-memory.h"
#include "fp-names.h"
#include "fp-pieces.h"

FpTime fp_schedule_work_left(const FpSchedule *schedule, const FpOperation *operation) {
  const FpShop *shop = schedule->shop;
  FpStatus status = fp_schedule_status(schedule, operation);
  if (status == FP_STATUS_DONE)
    return 0;
  if (status != FP_STATUS_RUNNING)
    return operation->work;
  return fp_time_off_uptime(shop->machines[operation->machine].time_off, shop->freeze_time,
                            operation->end);
}

FpTime fp_schedule_open_work(const FpSchedule *schedule) {
  FpTime work = 0;
  for (int i = 0; i < schedule->shop->n_operations; i++)
    work += fp_schedule_work_left(schedule, &schedule->operations[i]);
  return work;
}

/* One job in one of the two schedules. */
typedef struct {
  const FpSchedule *schedule;
  int job;
  FpRemainder *remainders; /* by its place in the route */
} Side;

static const FpJob *job_of(const Side *side) {
  return fp_plan_job(side->schedule->plan, side->job);
}

/* NULL if the side has no such step, or has it on hold. */
static const FpOperation *find_operation(const Side *side, guint step_id) {
  int operation = fp_shop_find_operation(side->schedule->shop, side->job, step_id);
  return operation >= 0 ? &side->schedule->operations[operation] : NULL;
}

/* What @operation would take if none of it were done. */
static FpTime whole_work(const Side *side, const FpOperation *operation) {
  int step = fp_schedule_route_place(side->schedule, operation);
  FpPlace place = fp_shop_place_of(side->schedule->shop, operation->machine);
  const FpAlternative *alternative =
      fp_route_alternative_or_first(job_of(side)->route, step, place.stage, place.machine);
  FpRemainder whole = {.pieces = side->remainders[step].wanted, .run = FP_SKIP};
  return alternative->setup + fp_remainder_run(&whole, alternative, job_of(side)->quantity);
}

static void add_change(FpBalance *balance, FpTime change) {
  balance->added += MAX(change, 0);
  balance->removed += MAX(-change, 0);
}

/* A step's work changes with its times, its quantity and earlier scrap. The rest of the difference
 * is progress. Work that turns out not to be done, such as a second setup, counts as added. */
static void weigh_kept_step(FpBalance *balance, const Side *before, const FpOperation *was,
                            const Side *after, const FpOperation *is) {
  FpTime open_before = fp_schedule_work_left(before->schedule, was);
  FpTime open_after = fp_schedule_work_left(after->schedule, is);
  if (open_before == 0 && open_after == 0)
    return;

  FpTime change = whole_work(after, is) - whole_work(before, was);
  change = MAX(change, -open_before);
  add_change(balance, change);

  FpTime progress = open_before + change - open_after;
  balance->done += MAX(progress, 0);
  balance->added += MAX(-progress, 0);
}

/* An order that goes on hold may have made some pieces first. */
static void weigh_lost_step(FpBalance *balance, const Side *before, const FpOperation *was,
                            const Side *after) {
  FpTime open_before = fp_schedule_work_left(before->schedule, was), done = 0;
  const FpJob *job = job_of(after);
  int step = fp_route_find_step(job->route, fp_schedule_route_step(before->schedule, was)->id);
  if (step >= 0) {
    const FpRemainder *earlier =
        &before->remainders[fp_schedule_route_place(before->schedule, was)];
    FpRemainder made = {.pieces = MAX(after->remainders[step].good - earlier->good, 0),
                        .run = FP_SKIP};
    FpTime run = fp_remainder_run(&made, fp_route_alternatives(job->route, step), job->quantity);
    done = made.pieces > 0 ? MIN(run, open_before) : 0;
  }
  balance->done += done;
  balance->removed += open_before - done;
}

static void weigh_job(FpBalance *balance, const Side *before, const Side *after) {
  for (int step = 0; step < fp_schedule_n_steps(before->schedule, before->job); step++) {
    const FpOperation *was = fp_schedule_operation(before->schedule, before->job, step);
    const FpOperation *is =
        find_operation(after, fp_schedule_route_step(before->schedule, was)->id);
    if (is)
      weigh_kept_step(balance, before, was, after, is);
    else
      weigh_lost_step(balance, before, was, after);
  }
}

static FpTime work_of_new_steps(const Side *before, const Side *after) {
  FpTime work = 0;
  for (int step = 0; step < fp_schedule_n_steps(after->schedule, after->job); step++) {
    const FpOperation *is = fp_schedule_operation(after->schedule, after->job, step);
    if (!find_operation(before, fp_schedule_route_step(after->schedule, is)->id))
      work += fp_schedule_work_left(after->schedule, is);
  }
  return work;
}

static FpTime open_work_of_job(const Side *side) {
  return work_of_new_steps(&(Side){side->schedule, -1}, side);
}

static FpTime held_work(const FpSchedule *schedule, int job) {
  const FpJob *source = fp_plan_job(schedule->plan, job);
  g_autoptr(FpRoute) remaining = fp_job_remaining_route(source);
  FpTime work = 0;
  for (int step = 0; step < fp_route_n_steps(remaining); step++)
    if (!fp_schedule_find_operation(schedule, job, step))
      work += fp_alternative_work(fp_route_alternatives(remaining, step), source->quantity);
  return work;
}

static gboolean has_left_finished(GHashTable *closed, const FpJob *job) {
  g_autofree char *name = fp_loose_name(job->listed ? job->listed->name : job->name);
  const FpClosedJob *found = g_hash_table_lookup(closed, name);
  return found && found->is_finished;
}

static void weigh_earlier_jobs(FpBalance *balance, const FpSchedule *before,
                               const FpSchedule *after) {
  g_autofree int *job_of_id = fp_plan_jobs_by_id(after->plan);
  g_autoptr(GHashTable) closed = fp_plan_closed_jobs_by_name(after->plan);
  for (int job = 0; job < before->shop->n_jobs; job++) {
    Side was = {before, job};
    Side is = {after, job_of_id[job_of(&was)->id]};
    if (is.job < 0) {
      FpTime *term = has_left_finished(closed, job_of(&was)) ? &balance->done : &balance->removed;
      *term += open_work_of_job(&was);
      continue;
    }

    g_autofree FpRemainder *remainders_before = fp_job_list_remainders(job_of(&was));
    g_autofree FpRemainder *remainders_after = fp_job_list_remainders(job_of(&is));
    was.remainders = remainders_before;
    is.remainders = remainders_after;
    weigh_job(balance, &was, &is);
  }
}

FpBalance fp_balance_between(const FpSchedule *before, const FpSchedule *after) {
  FpBalance balance = {.before = fp_schedule_open_work(before),
                       .after = fp_schedule_open_work(after)};
  weigh_earlier_jobs(&balance, before, after);

  g_autofree int *job_of_id = fp_plan_jobs_by_id(before->plan);
  for (int job = 0; job < after->shop->n_jobs; job++) {
    guint id = fp_plan_job(after->plan, job)->id;
    Side was = {before, id < before->plan->next_job_id ? job_of_id[id] : -1};
    balance.added += work_of_new_steps(&was, &(Side){after, job});
    if (after->shop->jobs[job].is_held)
      balance.on_hold += held_work(after, job);
  }
  return balance;
}
