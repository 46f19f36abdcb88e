/* Puts the plan's facts on their machines, and sets jobs and machines to the state that they leave.
 * Facts hold whatever the calendar, the sequences and the routes say. */
#include "fp-shop-parts.h"

#include "fp-past.h"
#include "fp-pieces.h"

#include <glib/gi18n-lib.h>

typedef struct {
  FpShop *shop;
  const FpPlan *plan;
  int *job_of_id;
  FpTime now;       /* an instant */
  int *last_placed; /* by machine: an operation, or -1 */
  FpTime *replaced; /* by operation: when the next frozen one on its machine begins */
} Replay;

/* A fact with the shop's numbers for what it names. */
typedef struct {
  const FpFact *fact;
  int job, step, operation, machine;
  FpTime time; /* by the route */
} Located;

/* FALSE if its step or its machine is gone. */
static gboolean locate(const Replay *replay, const FpFact *fact, Located *found) {
  const FpShop *shop = replay->shop;
  int job = replay->job_of_id[fact->job_id];
  int operation = fp_shop_find_operation(shop, job, fact->step_id);
  if (operation < 0 || !fp_shop_has_machine(shop, fact->stage, fact->machine))
    return FALSE;

  const FpJob *source = fp_plan_job(replay->plan, job);
  int step = operation - shop->jobs[job].first_operation;
  const FpAlternative *alternative =
      fp_route_alternative_or_first(shop->routes[job], step, fact->stage, fact->machine);
  *found = (Located){.fact = fact,
                     .job = job,
                     .step = step,
                     .operation = operation,
                     .machine = fp_shop_machine_at(shop, fact->stage, fact->machine),
                     .time = fp_alternative_work(alternative, source->quantity)};
  return TRUE;
}

/* What happened before the plan's start takes none of its time. */
static FpTime on_axis(const FpShop *shop, FpMoment moment, gboolean is_end) {
  FpTime time = fp_shop_working_time_of(shop, moment, is_end);
  return MAX(time, 0);
}

static FpSpan span_on_axis(const FpShop *shop, const FpFact *fact) {
  FpSpan span = {on_axis(shop, fact->start, FALSE), on_axis(shop, fact->end, TRUE)};
  return (FpSpan){span.from, MAX(span.from, span.to)};
}

/* Running work goes on from when it was last seen. Its end follows a corrected time, and a downtime
 * that is entered afterwards. */
static void go_on_running(const Replay *replay, const Located *found, FpOperation *operation,
                          FpPastOperation *past) {
  const FpShop *shop = replay->shop;
  const FpShopMachine *machine = &shop->machines[found->machine];
  const FpFact *fact = found->fact;

  FpTime seen = operation->end;
  FpTime downtime = fp_time_off_within(machine->time_off, operation->start, seen) -
                    fp_time_off_within(machine->off_shift, operation->start, seen);
  FpTime done = MAX(fact->work - downtime, 0);
  FpTime left = fact->left != FP_SKIP ? fact->left : MAX(found->time - done, 0);
  FpTime end = left > 0 ? fp_time_off_advance(machine->time_off, seen, left) : seen;

  past->is_overdue = end <= shop->freeze_time;
  operation->work = done + left;
  operation->end = MAX(end, shop->freeze_time);
  operation->leave = operation->end;
  past->instants.to = past->is_overdue ? replay->now : fp_shop_instants(shop, seen, end).to;
}

static FpOperation operation_of(const FpShop *shop, const Located *found) {
  const FpFact *fact = found->fact;
  const FpMachineState *state = &shop->initial[found->machine];
  const FpTimeOff *off = shop->machines[found->machine].time_off;
  FpSpan span = span_on_axis(shop, fact);
  FpTime changing_from = MAX(on_axis(shop, fact->changeover_start, FALSE), state->free);
  changing_from = MIN(changing_from, span.from);

  return (FpOperation){.job = found->job,
                       .stage = fact->stage,
                       .machine = found->machine,
                       .turn = state->turns,
                       .changeover_start = changing_from,
                       .changeover = fp_time_off_uptime(off, changing_from, span.from),
                       .start = span.from,
                       .end = span.to,
                       .work = fact->work,
                       .leave = span.to,
                       .frozen = TRUE};
}

static FpPastOperation past_of(const FpShop *shop, const FpFact *fact) {
  static const FpStatus statuses[] = {[FP_FACT_BOUND] = FP_STATUS_PLANNED,
                                      [FP_FACT_RUNNING] = FP_STATUS_RUNNING,
                                      [FP_FACT_DONE] = FP_STATUS_DONE};
  return (FpPastOperation){.fact = fact,
                           .status = statuses[fact->kind],
                           .instants = {fp_shop_instant_of(shop, fact->start, FALSE),
                                        fp_shop_instant_of(shop, fact->end, TRUE)}};
}

static void occupy_machine(Replay *replay, const Located *found) {
  FpShop *shop = replay->shop;
  const FpOperation *operation = &shop->frozen[found->operation];
  int ahead = replay->last_placed[found->machine];
  if (ahead >= 0)
    replay->replaced[ahead] = operation->changeover_start;
  replay->replaced[found->operation] = FP_NEVER;
  replay->last_placed[found->machine] = found->operation;

  FpMachineState *state = &shop->initial[found->machine];
  *state = (FpMachineState){.free = MAX(state->free, operation->end),
                            .family = shop->jobs[found->job].family,
                            .prepared_family = FP_NO_FAMILY,
                            .turns = state->turns + 1};
}

static void place(Replay *replay, const Located *found) {
  FpShop *shop = replay->shop;
  FpOperation *operation = &shop->frozen[found->operation];
  FpPastOperation *past = &shop->past[found->operation];
  *operation = operation_of(shop, found);
  *past = past_of(shop, found->fact);
  if (found->fact->kind == FP_FACT_RUNNING)
    go_on_running(replay, found, operation, past);
  past->instants.to = MAX(past->instants.to, past->instants.from);

  occupy_machine(replay, found);
}

static const char *job_name_of(const Replay *replay, const FpFact *fact) {
  return fp_plan_job(replay->plan, replay->job_of_id[fact->job_id])->name;
}

/* Says why locate() has not found @fact. */
static void explain_loss(const Replay *replay, const FpFact *fact, GError **error) {
  const char *stage = fp_plan_stage(replay->plan, fact->stage)->name;
  if (fp_shop_has_machine(replay->shop, fact->stage, fact->machine))
    g_set_error(
        error, FP_PLAN_ERROR, FP_PLAN_ERROR_CONFLICT,
        _("“%s” has started at “%s”, so that step must stay in its route. If it has not, mark it as not started."),
        job_name_of(replay, fact), stage);
  else
    g_set_error(
        error, FP_PLAN_ERROR, FP_PLAN_ERROR_CONFLICT,
        _("“%s” has started at “%s”, on machine %d, so that machine must stay. If it has not, mark it as not started."),
        job_name_of(replay, fact), stage, fact->machine + 1);
}

static gboolean place_started(Replay *replay, GError **error) {
  for (int i = 0; i < fp_plan_n_facts(replay->plan); i++) {
    const FpFact *fact = fp_plan_fact(replay->plan, i);
    if (!fp_fact_has_started(fact))
      continue;

    Located found;
    if (!locate(replay, fact, &found)) {
      explain_loss(replay, fact, error);
      return FALSE;
    }
    if (fp_shop_is_frozen(replay->shop, found.operation))
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("Step %d of “%s” is recorded as started twice. Remove one of the two records from the plan file."),
          found.step + 1, job_name_of(replay, fact));
    place(replay, &found);
  }
  return TRUE;
}

/* Work that a no-wait job is bound to. */

/* @ends has the end of each operation that has a fact, and -1 for the others. */
static gboolean can_keep_its_times(const FpShop *shop, const Located *found, const FpTime *ends) {
  FpSpan span = span_on_axis(shop, found->fact);
  const FpTimeOff *off = shop->machines[found->machine].time_off;
  gboolean goes_straight_on = found->step == 0 || ends[found->operation - 1] == span.from;
  gboolean machine_is_free =
      span.from >= MAX(shop->freeze_time, shop->initial[found->machine].free);
  gboolean takes_as_long = span.to - span.from == found->time;
  gboolean runs_through = fp_time_off_clear(off, span.from, found->time) == span.from;
  return !fp_shop_is_frozen(shop, found->operation) && goes_straight_on && machine_is_free &&
         takes_as_long && runs_through;
}

/* The times were made to fit each other, so a breakdown or an overrun lets go of them all. */
static void place_bound(Replay *replay) {
  const FpShop *shop = replay->shop;
  g_autoptr(GArray) bound = g_array_new(FALSE, FALSE, sizeof(Located));
  g_autofree FpTime *ends = g_new0(FpTime, shop->n_operations + 1);
  for (int operation = 0; operation < shop->n_operations; operation++)
    ends[operation] = fp_shop_is_frozen(shop, operation) ? shop->frozen[operation].end : -1;

  for (int i = 0; i < fp_plan_n_facts(replay->plan); i++) {
    const FpFact *fact = fp_plan_fact(replay->plan, i);
    Located found;
    if (fact->kind != FP_FACT_BOUND)
      continue;
    if (!locate(replay, fact, &found) || ends[found.operation] >= 0)
      return;
    ends[found.operation] = span_on_axis(shop, fact).to;
    g_array_append_val(bound, found);
  }

  for (guint i = 0; i < bound->len; i++)
    if (!can_keep_its_times(shop, &g_array_index(bound, Located, i), ends))
      return;
  for (guint i = 0; i < bound->len; i++)
    place(replay, &g_array_index(bound, Located, i));
}

/* Machines. */

/* A machine stays set up for a job that has left the plan, unless it has run another since. */
static void recall_set_ups(const Replay *replay) {
  FpShop *shop = replay->shop;
  for (int i = 0; i < fp_plan_n_set_ups(replay->plan); i++) {
    const FpSetUp *set_up = fp_plan_set_up(replay->plan, i);
    if (!fp_shop_has_machine(shop, set_up->stage, set_up->machine))
      continue;

    int machine = fp_shop_machine_at(shop, set_up->stage, set_up->machine);
    int last = replay->last_placed[machine];
    if (last >= 0 &&
        shop->past[last].instants.from >= fp_shop_instant_of(shop, set_up->since, TRUE))
      continue;

    FpMachineState *state = &shop->initial[machine];
    FpTime since = on_axis(shop, set_up->since, TRUE);
    state->family = shop->machines[machine].set_up_family;
    state->free = MAX(state->free, MIN(since, shop->freeze_time));
  }
}

static void note_changeovers_under_way(const Replay *replay) {
  FpShop *shop = replay->shop;
  for (int i = 0; i < fp_plan_n_facts(replay->plan); i++) {
    const FpFact *fact = fp_plan_fact(replay->plan, i);
    Located found;
    if (fact->kind != FP_FACT_CHANGING_OVER || !locate(replay, fact, &found) ||
        shop->initial[found.machine].free > shop->freeze_time)
      continue;

    FpMachineState *state = &shop->initial[found.machine];
    FpTime from = on_axis(shop, fact->changeover_start, FALSE);
    state->prepared_family = shop->jobs[found.job].family;
    shop->machines[found.machine].prepared_from = MAX(from, state->free);
  }
}

/* Jobs. */

static gboolean count_frozen_steps(const Replay *replay, int job, GError **error) {
  FpShopJob *shop_job = &replay->shop->jobs[job];
  FpOperation *route = replay->shop->frozen + shop_job->first_operation;
  for (int step = 0; step < shop_job->n_operations; step++) {
    if (!route[step].frozen)
      continue;
    if (step > shop_job->n_frozen)
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” has started at “%s”, so no other step can go before that. If it has not, mark it as not started."),
          fp_plan_job(replay->plan, job)->name,
          fp_plan_stage(replay->plan, route[step].stage)->name);

    shop_job->n_frozen++;
  }
  return TRUE;
}

/* On a blocking line, a job has left a machine when it went on, or when another took its place. */
static void find_leaving_times(const Replay *replay, const FpShopJob *job) {
  FpOperation *frozen = replay->shop->frozen;
  for (int operation = job->first_operation; operation + 1 < fp_job_first_open(job); operation++) {
    FpTime moved_on = MIN(frozen[operation + 1].start, replay->replaced[operation]);
    frozen[operation].leave = MAX(frozen[operation].end, moved_on);
  }
}

/* Working time shows neither what happened before the start nor within a break, so the due date of
 * a job without open work is moved to where its lateness comes out right. */
static void settle_lateness(const Replay *replay, int job, FpTime finish) {
  const FpShop *shop = replay->shop;
  FpShopJob *shop_job = &shop->jobs[job];
  FpMoment due = fp_plan_job(replay->plan, job)->due;
  if (shop_job->due == FP_NEVER)
    return;

  FpTime lateness = fp_shop_working_time_at(shop, finish) - shop_job->due;
  if (fp_moment_is_date(due) && finish > fp_shop_instant_of(shop, due, TRUE) && lateness <= 0)
    lateness = FP_MINUTE;
  if (lateness > 0 && shop_job->scale)
    lateness = fp_job_scaled_lateness(shop_job, finish);

  shop_job->due = shop_job->frozen_end - lateness;
  shop_job->scale = NULL;
  shop_job->latest_end = FP_NEVER;
}

/* A job that another has followed on its machine must have been put aside. */
static void block_machine(const Replay *replay, FpShopJob *shop_job) {
  int last = fp_job_first_open(shop_job) - 1, machine = replay->shop->frozen[last].machine;
  if (replay->last_placed[machine] != last)
    return;

  shop_job->held_machine = machine;
  replay->shop->initial[machine].free = FP_NEVER;
  replay->shop->initial[machine].prepared_family = FP_NO_FAMILY;
}

static void continue_job(const Replay *replay, int job) {
  FpShop *shop = replay->shop;
  FpShopJob *shop_job = &shop->jobs[job];
  const FpJob *source = fp_plan_job(replay->plan, job);
  const FpRoute *route = shop->routes[job];
  if (shop_job->n_frozen == 0) {
    shop_job->ready = MAX(shop_job->has_begun ? 0 : shop_job->ready, shop->freeze_time);
    return;
  }

  /* Steps may have overlapped, so the last need not be the one that ends last. */
  int last = shop_job->n_frozen - 1;
  FpTime finish =
      shop->past[shop_job->first_operation + last].instants.to + fp_route_step(route, last)->wait;
  for (int operation = shop_job->first_operation; operation < fp_job_first_open(shop_job);
       operation++) {
    shop_job->frozen_work_end = MAX(shop_job->frozen_work_end, shop->frozen[operation].end);
    finish = MAX(finish, shop->past[operation].instants.to);
  }

  FpTime waited_until = fp_shop_working_time_at(shop, finish);
  shop_job->frozen_end = MAX(shop_job->frozen_work_end, waited_until);
  shop_job->ready = MAX(shop_job->frozen_end, shop->freeze_time);
  shop_job->first_open = fp_route_alternatives(route, last)->stage + 1;

  if (!fp_job_has_open_work(shop_job))
    settle_lateness(replay, job, finish);
  else if (shop->flow == FP_FLOW_BLOCKING &&
           !fp_job_is_paused_at(source, fp_route_step(route, last + 1)->id))
    block_machine(replay, shop_job);
}

gboolean fp_shop_add_frozen_work(FpShop *shop, const FpPlan *plan, GError **error) {
  if (!plan->past.facts)
    return TRUE;
  if (fp_moment_is_date(plan->past.now) && !shop->timeline)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("What has happened is recorded with dates, so the plan needs its start. Set a start date."));

  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  g_autofree int *last_placed = g_new0(int, shop->n_machines + 1);
  g_autofree FpTime *replaced = g_new0(FpTime, shop->n_operations + 1);
  for (int machine = 0; machine < shop->n_machines; machine++)
    last_placed[machine] = -1;

  Replay replay = {.shop = shop,
                   .plan = plan,
                   .job_of_id = job_of_id,
                   .now = fp_shop_instant_of(shop, plan->past.now, FALSE),
                   .last_placed = last_placed,
                   .replaced = replaced};

  shop->rules |= FP_HAS_PAST;
  shop->freeze_time = on_axis(shop, plan->past.now, FALSE);
  shop->frozen = g_new0(FpOperation, shop->n_operations + 1);
  shop->past = g_new0(FpPastOperation, shop->n_operations + 1);

  if (!place_started(&replay, error))
    return FALSE;
  if (shop->flow == FP_FLOW_NO_WAIT)
    place_bound(&replay);
  recall_set_ups(&replay);
  note_changeovers_under_way(&replay);

  for (int machine = 0; machine < shop->n_machines; machine++)
    shop->initial[machine].free = MAX(shop->initial[machine].free, shop->freeze_time);
  for (int job = 0; job < shop->n_jobs; job++) {
    if (!count_frozen_steps(&replay, job, error))
      return FALSE;
    if (shop->flow == FP_FLOW_BLOCKING)
      find_leaving_times(&replay, &shop->jobs[job]);
    continue_job(&replay, job);
  }
  return TRUE;
}
