#include "fp-schedule.h"

#include "fp-edit.h"
#include "fp-format.h"
#include "fp-pieces.h"

#include <glib/gi18n-lib.h>

static void schedule_clear(gpointer data) {
  FpSchedule *schedule = data;
  for (int machine = 0; schedule->lanes && machine < schedule->shop->n_machines; machine++) {
    g_free(schedule->lanes[machine].name);
    g_free(schedule->lanes[machine].operations);
  }
  g_free(schedule->lanes);
  g_free(schedule->operations);
  g_free(schedule->completions);
  g_free(schedule->entered);
  g_clear_pointer(&schedule->sequence, fp_sequence_free);
  g_clear_pointer(&schedule->shop, fp_shop_free);
  fp_plan_unref(schedule->plan);
}

FpSchedule *fp_schedule_ref(FpSchedule *schedule) {
  return g_atomic_rc_box_acquire(schedule);
}

void fp_schedule_unref(FpSchedule *schedule) {
  g_atomic_rc_box_release_full(schedule, schedule_clear);
}

/* The first job in the order that ends beyond the known shifts, or -1. */
static int first_job_out_of_reach(const FpSchedule *schedule) {
  for (int position = 0; position < schedule->shop->n_jobs; position++) {
    int job = fp_plan_order(schedule->plan)[position];
    if (schedule->completions[job] > schedule->shop->reach)
      return job;
  }
  return -1;
}

static gboolean check_reach(const FpSchedule *schedule, GError **error) {
  const FpShop *shop = schedule->shop;
  int job = shop->flow == FP_FLOW_NO_WAIT ? first_job_out_of_reach(schedule) : -1;
  if (job >= 0)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("“%s” must not wait, but its machines are never on shift for long enough. Lengthen the shifts, or let the job pause."),
        fp_plan_job(schedule->plan, job)->name);

  if (schedule->timeline && !fp_timeline_reaches(schedule->timeline, schedule->totals.makespan))
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("The calendar has too little working time: the jobs would take over 100 years. Check the shifts, dates and units."));
  if (schedule->totals.makespan > shop->reach)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("The jobs would spend years waiting for their machines’ shifts. Check the shifts of single machines."));
  return TRUE;
}

static gboolean time_operations(FpSchedule *schedule, GError **error) {
  const FpShop *shop = schedule->shop;
  const FpSequence *sequence = schedule->sequence;
  const int *order = fp_plan_order(schedule->plan);
  int blocker = fp_timing_find_deadlock(shop, order, schedule->operations);
  if (blocker >= 0)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("“%s” has begun, so the sequence cannot put a job that has not started before it."),
        fp_plan_job(schedule->plan, blocker)->name);

  g_autoptr(FpTimer) timer = fp_timer_new(shop);
  schedule->totals = fp_sequence_time(sequence, order, shop, timer, schedule->operations);
  schedule->completions =
      g_memdup2(fp_timer_completions(timer), (shop->n_jobs + 1) * sizeof(FpTime));

  for (int i = 0; sequence && i < shop->n_operations; i++)
    schedule->operations[i].pinned = sequence->pinned[i];
  return check_reach(schedule, error);
}

FpTime fp_schedule_lateness(const FpSchedule *schedule, int job) {
  const FpOperation *last = fp_schedule_last_operation(schedule, job);
  return fp_job_lateness(&schedule->shop->jobs[job], schedule->completions[job],
                         last ? last->end : 0);
}

static int count_leading_done(const FpSchedule *schedule, int machine) {
  int turn = 0;
  while (turn < schedule->lanes[machine].count &&
         fp_schedule_status(schedule, fp_schedule_turn(schedule, machine, turn)) == FP_STATUS_DONE)
    turn++;
  return turn;
}

static void fill_lanes(FpSchedule *schedule) {
  const FpShop *shop = schedule->shop;
  FpLane *lanes = g_new0(FpLane, shop->n_machines + 1);
  schedule->lanes = lanes;
  for (int i = 0; i < shop->n_operations; i++)
    lanes[schedule->operations[i].machine].count++;

  for (int machine = 0; machine < shop->n_machines; machine++) {
    FpPlace place = fp_shop_place_of(shop, machine);
    lanes[machine].name =
        fp_stage_machine_name(fp_plan_stage(schedule->plan, place.stage), place.machine);
    lanes[machine].operations = g_new0(int, lanes[machine].count + 1);
  }

  for (int i = 0; i < shop->n_operations; i++) {
    const FpOperation *operation = &schedule->operations[i];
    lanes[operation->machine].operations[operation->turn] = i;
  }
  for (int machine = 0; machine < shop->n_machines; machine++)
    lanes[machine].n_done = count_leading_done(schedule, machine);
}

FpSchedule *fp_schedule_new(const FpPlan *plan, GError **error) {
  g_autoptr(FpSchedule) schedule = g_atomic_rc_box_new0(FpSchedule);
  schedule->plan = fp_plan_ref(plan);
  schedule->shop = fp_shop_new(plan, error);
  if (!schedule->shop)
    return NULL;
  schedule->timeline = schedule->shop->timeline;
  schedule->sequence = fp_sequence_of(plan, schedule->shop);

  schedule->operations = fp_sequence_operations(schedule->sequence, schedule->shop);
  if (!time_operations(schedule, error))
    return NULL;
  fill_lanes(schedule);
  return g_steal_pointer(&schedule);
}

static gboolean is_as_entered(const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  if (plan->method || (fp_shop_overtakes(schedule->shop) && plan->sequence))
    return FALSE;

  for (int position = 0; position < schedule->shop->n_jobs; position++)
    if (fp_plan_order(plan)[position] != position)
      return FALSE;
  return TRUE;
}

static FpTotals time_entered_order(const FpSchedule *schedule) {
  const FpPlan *plan = schedule->plan;
  const FpShop *shop = schedule->shop;
  if (is_as_entered(schedule))
    return schedule->totals;

  g_autofree int *order = fp_plan_entered_order(plan);
  if (fp_shop_overtakes(shop)) {
    g_autoptr(FpBuilder) builder = fp_builder_new(shop, NULL);
    return fp_builder_run(builder, order, shop->n_jobs);
  }

  /* Where the solver may choose the rule, a plan begins with the first; the choice is its gain. */
  gboolean rule_is_chosen = fp_shop_has(shop, FP_HAS_PARALLEL_MACHINES) && !plan->dispatch_fixed;
  g_autoptr(FpTimer) timer = fp_timer_new(shop);
  return fp_timer_run(timer, order, shop->n_jobs,
                      rule_is_chosen ? FP_DISPATCH_ARRIVAL : shop->dispatch, NULL);
}

const FpTotals *fp_schedule_entered(const FpSchedule *schedule) {
  if (!schedule->entered) {
    FpTotals totals = time_entered_order(schedule);
    /* This only fills a cache, and a schedule belongs to one thread. */
    ((FpSchedule *)schedule)->entered = g_memdup2(&totals, sizeof totals);
  }
  return schedule->entered;
}

FpTime fp_schedule_wait_end(const FpSchedule *schedule, const FpOperation *operation) {
  FpTime wait = fp_schedule_wait(schedule, operation);
  if (!operation->frozen || wait == 0)
    return fp_shop_after_wait(schedule->shop, operation->end, operation->work, wait);

  FpTime over = fp_shop_working_time_at(schedule->shop,
                                        fp_schedule_past(schedule, operation)->instants.to + wait);
  return MAX(over, operation->end);
}

FpStoredTurn fp_schedule_stored_turn(const FpSchedule *schedule, const FpOperation *operation) {
  FpTurn turn = {fp_schedule_index(schedule, operation), operation->machine};
  FpStoredTurn stored = fp_stored_turn_of(schedule->plan, schedule->shop, operation->job, turn);
  stored.pinned = operation->pinned;
  return stored;
}

int fp_schedule_route_place(const FpSchedule *schedule, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(schedule->plan, operation->job);
  if (!job->is_out_of_sequence)
    return fp_schedule_step(schedule, operation);
  return fp_route_find_step(job->route, fp_schedule_route_step(schedule, operation)->id);
}

const FpOperation *fp_schedule_find_operation(const FpSchedule *schedule, int job, int place) {
  guint id = fp_route_id_at(fp_plan_job(schedule->plan, job)->route, place);
  int operation = fp_shop_find_operation(schedule->shop, job, id);
  return operation >= 0 ? &schedule->operations[operation] : NULL;
}

char *fp_schedule_step_name(const FpSchedule *schedule, const FpOperation *operation) {
  return fp_route_step_name(fp_plan_job(schedule->plan, operation->job)->route,
                            fp_schedule_route_place(schedule, operation));
}

double fp_schedule_pieces_left(const FpSchedule *schedule, const FpOperation *operation) {
  const FpJob *job = fp_plan_job(schedule->plan, operation->job);
  if (fp_schedule_status(schedule, operation) == FP_STATUS_DONE)
    return 0;
  if (!fp_job_has_records(job))
    return job->quantity;

  g_autofree FpRemainder *remainders = fp_job_list_remainders(job);
  return remainders[fp_schedule_route_place(schedule, operation)].pieces;
}

const FpFact *fp_schedule_fact(const FpSchedule *schedule, const FpOperation *operation) {
  const FpPastOperation *past = operation->frozen ? fp_schedule_past(schedule, operation) : NULL;
  return past && past->status != FP_STATUS_PLANNED ? past->fact : NULL;
}

FpStatus fp_schedule_status(const FpSchedule *schedule, const FpOperation *operation) {
  if (fp_schedule_fact(schedule, operation))
    return fp_schedule_past(schedule, operation)->status;

  const FpJob *job = fp_plan_job(schedule->plan, operation->job);
  gboolean is_paused = fp_job_is_paused_at(job, fp_schedule_route_step(schedule, operation)->id);
  return is_paused ? FP_STATUS_PAUSED : FP_STATUS_PLANNED;
}

FpTime fp_schedule_job_start(const FpSchedule *schedule, int job) {
  return fp_schedule_n_steps(schedule, job) > 0 ? fp_schedule_operation(schedule, job, 0)->start
                                                : 0;
}

gboolean fp_schedule_has_due_dates(const FpSchedule *schedule) {
  for (int job = 0; job < schedule->shop->n_jobs; job++)
    if (schedule->shop->jobs[job].due != FP_NEVER)
      return TRUE;
  return FALSE;
}

double fp_schedule_value(const FpSchedule *schedule, const FpTotals *totals,
                         FpObjective objective) {
  if (objective == FP_OBJECTIVE_TARDINESS)
    return (double)totals->tardiness * schedule->shop->weight_unit;
  return (double)(objective == FP_OBJECTIVE_FLOWTIME ? totals->flowtime : totals->makespan);
}

int fp_schedule_first_leaving_after(const FpSchedule *schedule, int machine, FpTime time) {
  int low = 0, high = schedule->lanes[machine].count;
  while (low < high) {
    int middle = (low + high) / 2;
    if (fp_schedule_turn(schedule, machine, middle)->leave > time)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

FpTime fp_schedule_now(const FpSchedule *schedule) {
  return fp_shop_instant_of(schedule->shop, schedule->plan->past.now, FALSE);
}

FpTime fp_schedule_now_or_start(const FpSchedule *schedule) {
  if (schedule->plan->past.facts)
    return fp_schedule_now(schedule);
  return fp_shop_instant_of(schedule->shop, schedule->plan->calendar.start, FALSE);
}

FpSpan fp_schedule_instants(const FpSchedule *schedule, FpTime start, FpTime end) {
  return fp_shop_instants(schedule->shop, start, end);
}

/* Whether a wait has ended on the way to @operation without working time having passed since. */
static gboolean follows_a_wait(const FpSchedule *schedule, const FpOperation *operation) {
  for (int step = fp_schedule_step(schedule, operation); step >= 0; step--) {
    const FpOperation *earlier = fp_schedule_operation(schedule, operation->job, step);
    if (fp_schedule_wait(schedule, earlier) > 0)
      return TRUE;
    if (earlier->work > 0)
      break;
  }
  return FALSE;
}

/* Whether @operation takes no time, and comes straight upon the last work of its job. */
static gboolean trails_its_job(const FpSchedule *schedule, const FpOperation *operation) {
  return operation->start == schedule->completions[operation->job] &&
         operation->start > fp_schedule_job_start(schedule, operation->job) &&
         !follows_a_wait(schedule, operation);
}

FpSpan fp_schedule_operation_instants(const FpSchedule *schedule, const FpOperation *operation) {
  /* Facts from before the plan had a start are in working time, like all the rest. */
  const FpPastOperation *past = operation->frozen ? fp_schedule_past(schedule, operation) : NULL;
  if (past && (!schedule->timeline || fp_moment_is_date(past->fact->start)))
    return past->instants;
  if (!schedule->timeline || !trails_its_job(schedule, operation))
    return fp_schedule_instants(schedule, operation->start, operation->end);

  /* A job that is done when a shift ends must not seem to finish the next morning. */
  FpTime end = fp_timeline_end_instant(schedule->timeline, operation->end);
  if (!past && schedule->shop->frozen)
    end = MAX(end, fp_schedule_now(schedule));
  return (FpSpan){end, end};
}

FpSpan fp_schedule_job_instants(const FpSchedule *schedule, int job) {
  const FpShopJob *shop_job = &schedule->shop->jobs[job];
  FpSpan span = fp_schedule_instants(schedule, fp_schedule_job_start(schedule, job),
                                     schedule->completions[job]);

  const FpOperation *last = fp_schedule_last_operation(schedule, job);
  gboolean may_end_off_shift = fp_shop_has(schedule->shop, FP_HAS_WAITS) || shop_job->n_frozen > 0;
  if (last && may_end_off_shift)
    span.to = fp_schedule_operation_instants(schedule, last).to + fp_schedule_wait(schedule, last);

  /* Reported steps need not have been in sequence. */
  for (int step = 0; step < shop_job->n_frozen; step++) {
    FpSpan own =
        fp_schedule_operation_instants(schedule, fp_schedule_operation(schedule, job, step));
    span.from = step == 0 ? own.from : MIN(span.from, own.from);
    span.to = MAX(span.to, own.to);
  }
  return span;
}

FpTime fp_schedule_clock_lateness(const FpSchedule *schedule, int job) {
  FpTime due = fp_shop_instant_of(schedule->shop, fp_plan_job(schedule->plan, job)->due, TRUE);
  FpTime lateness = fp_schedule_job_instants(schedule, job).to - due;
  return fp_schedule_is_late(schedule, job) ? MAX(lateness, 1) : MIN(lateness, 0);
}

FpSpan fp_schedule_plan_instants(const FpSchedule *schedule) {
  FpSpan span = fp_schedule_instants(schedule, 0, schedule->totals.makespan);
  gboolean may_end_off_shift = fp_shop_has(schedule->shop, FP_HAS_WAITS) || schedule->shop->frozen;
  for (int job = 0; may_end_off_shift && job < schedule->shop->n_jobs; job++)
    if (schedule->completions[job] == schedule->totals.makespan) {
      FpTime end = fp_schedule_job_instants(schedule, job).to;
      span.to = MAX(span.to, end);
    }
  return span;
}

char *fp_schedule_format_instant(const FpSchedule *schedule, FpTime instant) {
  if (!schedule->timeline)
    return fp_format_duration(instant);
  FpTime civil = fp_instant_to_civil(fp_timeline_get_zone(schedule->timeline), instant);
  /* Translators: a g_date_time_format() pattern, as in "Thu 26 Mar 14:20". */
  return fp_format_civil(civil, _("%a %-d %b %H:%M"));
}

char *fp_schedule_format_end(const FpSchedule *schedule, FpTime end) {
  return fp_schedule_format_instant(schedule, fp_schedule_instants(schedule, 0, end).to);
}

char *fp_schedule_format_finish(const FpSchedule *schedule) {
  return fp_schedule_format_instant(schedule, fp_schedule_plan_instants(schedule).to);
}
