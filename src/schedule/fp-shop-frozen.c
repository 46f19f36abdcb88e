/* Puts the plan's facts on their machines, and sets jobs and machines to the state that they leave.
 * Facts hold whatever the calendar, the sequences and the routes say. */
#include "fp-shop-parts.h"

#include "fp-past.h"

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
  int job = replay->job_of_id[fact->job_id];
  const FpJob *source = fp_plan_job(replay->plan, job);
  int step = fp_route_find_step(source->route, fact->step_id);
  if (step < 0 || fact->machine >= replay->shop->stages[fact->stage].n_machines)
    return FALSE;

  const FpAlternative *alternative =
      fp_route_alternative_or_first(source->route, step, fact->stage, fact->machine);
  *found = (Located){.fact = fact,
                     .job = job,
                     .step = step,
                     .operation = replay->shop->jobs[job].first_operation + step,
                     .machine = fp_shop_machine_at(replay->shop, fact->stage, fact->machine),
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
  FpTime lost = fp_time_off_within(machine->time_off, operation->start, seen) -
                fp_time_off_within(machine->off_shift, operation->start, seen);
  FpTime done = MAX(fact->work - lost, 0);
  FpTime left = fact->left != FP_SKIP ? fact->left : MAX(found->time - done, 0);
  FpTime end = left > 0 ? fp_time_off_advance(machine->time_off, seen, left) : seen;

  past->is_overdue = end <= shop->freeze_time;
  operation->work = done + left;
  operation->end = operation->leave = MAX(end, shop->freeze_time);
  past->instants.to = past->is_overdue ? replay->now : fp_shop_instants(shop, seen, end).to;
}

static void place(Replay *replay, const Located *found) {
  static const FpStatus statuses[] = {[FP_FACT_BOUND] = FP_STATUS_PLANNED,
                                      [FP_FACT_RUNNING] = FP_STATUS_RUNNING,
                                      [FP_FACT_DONE] = FP_STATUS_DONE};
  FpShop *shop = replay->shop;
  const FpFact *fact = found->fact;
  FpMachineState *state = &shop->initial[found->machine];
  FpSpan span = span_on_axis(shop, fact);
  FpTime changing_from = MAX(on_axis(shop, fact->changeover_start, FALSE), state->free);
  changing_from = MIN(changing_from, span.from);

  FpOperation *operation = &shop->frozen[found->operation];
  *operation = (FpOperation){.job = found->job,
                             .stage = fact->stage,
                             .machine = found->machine,
                             .turn = state->turns,
                             .changeover_start = changing_from,
                             .changeover = fp_time_off_uptime(
                                 shop->machines[found->machine].time_off, changing_from, span.from),
                             .start = span.from,
                             .end = span.to,
                             .work = fact->work,
                             .leave = span.to,
                             .frozen = TRUE};
  FpPastOperation *past = &shop->past[found->operation];
  *past = (FpPastOperation){.fact = fact,
                            .status = statuses[fact->kind],
                            .instants = {fp_shop_instant_of(shop, fact->start, FALSE),
                                         fp_shop_instant_of(shop, fact->end, TRUE)}};
  if (fact->kind == FP_FACT_RUNNING)
    go_on_running(replay, found, operation, past);
  past->instants.to = MAX(past->instants.to, past->instants.from);

  if (replay->last_placed[found->machine] >= 0)
    replay->replaced[replay->last_placed[found->machine]] = changing_from;
  replay->replaced[found->operation] = FP_NEVER;
  replay->last_placed[found->machine] = found->operation;
  *state = (FpMachineState){.free = MAX(state->free, operation->end),
                            .family = shop->jobs[found->job].family,
                            .prepared_family = FP_NO_FAMILY,
                            .turns = state->turns + 1};
}

static gboolean place_started(Replay *replay, GError **error) {
  for (int i = 0; i < fp_plan_n_facts(replay->plan); i++) {
    const FpFact *fact = fp_plan_fact(replay->plan, i);
    Located found;
    if (!fp_fact_has_started(fact))
      continue;
    if (!locate(replay, fact, &found) || replay->shop->frozen[found.operation].frozen)
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” has started at “%s”, so that step and its machine must stay. If it has not, mark it as not started."),
          fp_plan_job(replay->plan, replay->job_of_id[fact->job_id])->name,
          fp_plan_stage(replay->plan, fact->stage)->name);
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
  return goes_straight_on && !shop->frozen[found->operation].frozen &&
         span.from >= MAX(shop->freeze_time, shop->initial[found->machine].free) &&
         span.to - span.from == found->time &&
         fp_time_off_clear(off, span.from, found->time) == span.from;
}

/* The times were made to fit each other, so a breakdown or an overrun lets go of them all. */
static void place_bound(Replay *replay) {
  const FpShop *shop = replay->shop;
  g_autoptr(GArray) bound = g_array_new(FALSE, FALSE, sizeof(Located));
  g_autofree FpTime *ends = g_new0(FpTime, shop->n_operations + 1);
  for (int operation = 0; operation < shop->n_operations; operation++)
    ends[operation] = shop->frozen[operation].frozen ? shop->frozen[operation].end : -1;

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

static void recall_set_ups(const Replay *replay) {
  FpShop *shop = replay->shop;
  for (int i = 0; i < fp_plan_n_set_ups(replay->plan); i++) {
    const FpSetUp *set_up = fp_plan_set_up(replay->plan, i);
    if (set_up->machine >= shop->stages[set_up->stage].n_machines)
      continue;

    int machine = fp_shop_machine_at(shop, set_up->stage, set_up->machine);
    int last = replay->last_placed[machine];
    if (last >= 0 &&
        shop->past[last].instants.from >= fp_shop_instant_of(shop, set_up->since, TRUE))
      continue;
    shop->initial[machine].family = shop->machines[machine].set_up_family;
    shop->initial[machine].free = MAX(shop->initial[machine].free,
                                      MIN(on_axis(shop, set_up->since, TRUE), shop->freeze_time));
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
  FpShopJob *facts = &replay->shop->jobs[job];
  FpOperation *route = replay->shop->frozen + facts->first_operation;
  for (int step = 0; step < facts->n_operations; step++) {
    if (!route[step].frozen)
      continue;
    if (step > facts->n_frozen)
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” has started at “%s”, so no other step can go before that. If it has not, mark it as not started."),
          fp_plan_job(replay->plan, job)->name,
          fp_plan_stage(replay->plan, route[step].stage)->name);

    if (step > 0 && replay->shop->flow == FP_FLOW_BLOCKING) {
      FpTime moved_on = MIN(route[step].start, replay->replaced[facts->first_operation + step - 1]);
      route[step - 1].leave = MAX(route[step - 1].end, moved_on);
    }
    facts->n_frozen++;
  }
  return TRUE;
}

/* Working time shows neither what happened before the start nor within a break, so the due date of
 * a job without open work is moved to where its lateness comes out right. */
static void settle_lateness(const Replay *replay, int job, FpTime finish) {
  const FpShop *shop = replay->shop;
  FpShopJob *facts = &shop->jobs[job];
  FpMoment due = fp_plan_job(replay->plan, job)->due;
  if (facts->due == FP_NEVER)
    return;

  FpTime lateness = fp_shop_working_time_at(shop, finish) - facts->due;
  if (fp_moment_is_date(due) && finish > fp_shop_instant_of(shop, due, TRUE) && lateness <= 0)
    lateness = FP_MINUTE;
  facts->due = facts->frozen_end - lateness;
  facts->latest_end = FP_NEVER;
}

/* A job that another has followed on its machine must have been put aside. */
static void block_machine(const Replay *replay, FpShopJob *facts) {
  int last = fp_job_first_open(facts) - 1, machine = replay->shop->frozen[last].machine;
  if (replay->last_placed[machine] != last)
    return;
  facts->held_machine = machine;
  replay->shop->initial[machine].free = FP_NEVER;
  replay->shop->initial[machine].prepared_family = FP_NO_FAMILY;
}

static void continue_job(const Replay *replay, int job) {
  FpShop *shop = replay->shop;
  FpShopJob *facts = &shop->jobs[job];
  const FpRoute *route = fp_plan_job(replay->plan, job)->route;
  if (facts->n_frozen == 0) {
    facts->ready = MAX(facts->ready, shop->freeze_time);
    return;
  }

  /* Steps may have overlapped, so the last need not be the one that ends last. */
  int last = facts->n_frozen - 1;
  FpTime finish =
      shop->past[facts->first_operation + last].instants.to + fp_route_step(route, last)->wait;
  for (int operation = facts->first_operation; operation < fp_job_first_open(facts); operation++) {
    facts->frozen_work_end = MAX(facts->frozen_work_end, shop->frozen[operation].end);
    finish = MAX(finish, shop->past[operation].instants.to);
  }
  FpTime waited_until = fp_shop_working_time_at(shop, finish);
  facts->frozen_end = MAX(facts->frozen_work_end, waited_until);
  facts->ready = MAX(facts->frozen_end, shop->freeze_time);
  facts->first_open = fp_route_alternatives(route, last)->stage + 1;

  if (!fp_job_has_open_work(facts))
    settle_lateness(replay, job, finish);
  else if (shop->flow == FP_FLOW_BLOCKING)
    block_machine(replay, facts);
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
    continue_job(&replay, job);
  }
  return TRUE;
}
