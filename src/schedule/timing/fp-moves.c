#include "fp-moves.h"

#include "fp-edit.h"

#include <glib/gi18n-lib.h>

static const char *name_of(const FpSchedule *schedule, int job) {
  return fp_plan_job(schedule->plan, job)->name;
}

/* A copy of the plan with @turns, which are the planner's and no method's. */
static FpPlan *plan_with(const FpSchedule *schedule, const int *order, const FpTurn *turns) {
  FpPlan *plan = fp_plan_copy(schedule->plan);
  FpSequence sequence = *schedule->sequence;
  sequence.turns = (FpTurn *)turns;
  fp_plan_set_order(plan, order, NULL);
  fp_plan_store_sequence(plan, schedule->shop, &sequence);
  return plan;
}

static FpPlan *plan_in_order(const FpSchedule *schedule, const int *order) {
  FpPlan *plan = fp_plan_copy(schedule->plan);
  fp_plan_set_order(plan, order, NULL);
  return plan;
}

/* The flags that @by_job has for @job or for any job that it comes after. */
static guint8 waits_through_job(const FpShop *shop, const guint8 *by_job, int job) {
  guint8 waits = by_job[job];
  for (int i = 0; i < shop->jobs[job].n_after; i++)
    waits |= by_job[fp_shop_earlier_job(shop, &shop->jobs[job], i)];
  return waits;
}

/* Moving a job. */

/* Lists the turns of the jobs that are flagged in @jobs, and returns their number. */
static int select_turns(const FpSchedule *schedule, const guint8 *jobs, FpTurn *turns) {
  int count = 0;
  for (int i = 0; i < schedule->sequence->count; i++) {
    FpTurn turn = schedule->sequence->turns[i];
    if (jobs[schedule->operations[turn.operation].job]) {
      turns[count] = turn;
      count++;
    }
  }
  return count;
}

/* Flags the jobs that come before @job in @order and do not have to wait for it. */
static guint8 *jobs_ahead(const FpSchedule *schedule, const int *order, int job) {
  const FpShop *shop = schedule->shop;
  guint8 *ahead = g_new0(guint8, shop->n_jobs);
  for (int position = 0; order[position] != job; position++)
    ahead[order[position]] = TRUE;

  /* The sequence has every job after those it waits for, so one pass finds them all. */
  g_autofree guint8 *waits = g_new0(guint8, shop->n_jobs);
  waits[job] = TRUE;
  for (int i = 0; i < schedule->sequence->count; i++) {
    int other = schedule->operations[schedule->sequence->turns[i].operation].job;
    waits[other] = waits_through_job(shop, waits, other);
    if (waits[other])
      ahead[other] = FALSE;
  }
  return ahead;
}

/* Where and when the open operations of @job would run if only the jobs @ahead were there. Fills
 * @own with their turns, and sets their entries in @starts. */
static void plan_behind(const FpSchedule *schedule, const guint8 *ahead, int job, FpTurn *own,
                        FpTime *starts) {
  g_autofree FpTurn *turns = g_new(FpTurn, schedule->sequence->count + 1);
  int n_ahead = select_turns(schedule, ahead, turns);
  g_autoptr(FpBuilder) builder = fp_builder_new(schedule->shop, NULL);
  fp_builder_reset(builder);
  fp_builder_append(builder, turns, n_ahead, schedule->sequence->pinned);
  fp_builder_insert_job(builder, job);

  int count, n_own = 0;
  const FpTurn *placed = fp_builder_turns(builder, &count);
  for (int i = 0; i < count; i++) {
    int operation = placed[i].operation;
    if (schedule->operations[operation].job != job)
      continue;
    starts[operation] = fp_builder_start(builder, operation);
    own[n_own] = placed[i];
    n_own++;
  }
}

/* A new array with the start of each open operation once @job is out of the way. Fills @others with
 * their @count turns. */
static FpTime *starts_without(const FpSchedule *schedule, int job, FpTurn *others, int *count) {
  const FpShop *shop = schedule->shop;
  g_autofree guint8 *rest = g_new(guint8, shop->n_jobs);
  memset(rest, TRUE, shop->n_jobs);
  rest[job] = FALSE;
  *count = select_turns(schedule, rest, others);

  g_autoptr(FpTimer) timer = fp_timer_new(shop);
  g_autofree FpOperation *operations = g_new0(FpOperation, shop->n_operations);
  FpTime *starts = g_new0(FpTime, shop->n_operations);
  fp_timer_run_turns(timer, others, *count, operations);
  for (int i = 0; i < shop->n_operations; i++)
    starts[i] = operations[i].start;
  return starts;
}

static int compare_starts(gconstpointer first, gconstpointer second, gpointer data) {
  const FpTime *starts = data;
  const FpTurn *a = first, *b = second;
  return fp_time_compare(starts[a->operation], starts[b->operation]);
}

/* Each operation of @job goes ahead of all that would start no sooner than it could. Where the
 * list then has an operation before one that it waits for, fp_sequence_of() mends that. */
static FpPlan *requeue_job(const FpSchedule *schedule, const int *order, int job) {
  const FpShopJob *shop_job = &schedule->shop->jobs[job];
  int n_own = shop_job->n_operations - shop_job->n_frozen, n_others;
  g_autofree FpTurn *turns = g_new0(FpTurn, schedule->sequence->count + 1);
  g_autofree FpTime *starts = starts_without(schedule, job, turns + n_own, &n_others);

  g_autofree guint8 *ahead = jobs_ahead(schedule, order, job);
  plan_behind(schedule, ahead, job, turns, starts);

  /* The sort is stable, and the job's own turns are first in the list, so they win every tie. */
  g_qsort_with_data(turns, n_own + n_others, sizeof(FpTurn), compare_starts, starts);
  return plan_with(schedule, order, turns);
}

static gboolean check_job_can_move(const FpSchedule *schedule, int job, GError **error) {
  const FpShopJob *shop_job = &schedule->shop->jobs[job];
  gboolean can_be_passed = fp_shop_overtakes(schedule->shop);
  if (shop_job->n_frozen > 0 && (!can_be_passed || !fp_job_has_open_work(shop_job)))
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT, _("It has started, so it cannot move."));

  for (int step = 0; step < shop_job->n_operations; step++) {
    const FpOperation *operation = fp_schedule_operation(schedule, job, step);
    if (operation->pinned)
      return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                          _("“%s” is pinned on “%s”. Unpin it there to move the whole job."),
                          name_of(schedule, job), schedule->lanes[operation->machine].name);
  }
  return TRUE;
}

FpPlan *fp_move_job(const FpSchedule *schedule, int job, int position, GError **error) {
  if (!check_job_can_move(schedule, job, error))
    return NULL;

  g_autofree int *order = fp_plan_order_with_move(schedule->plan, job, position);
  if (fp_shop_overtakes(schedule->shop) && schedule->plan->sequence)
    return requeue_job(schedule, order, job);
  return plan_in_order(schedule, order);
}

/* Moving all jobs. */

static gboolean check_nobody_passes(const FpSchedule *schedule, const int *order, GError **error) {
  const FpShop *line = schedule->shop;
  g_autofree int *positions = g_new0(int, line->n_jobs + 1);
  for (int position = 0; position < line->n_jobs; position++)
    positions[fp_plan_order(schedule->plan)[position]] = position;

  /* The last old position of the jobs so far that have not started. */
  int hindmost = -1;
  for (int position = 0; position < line->n_jobs; position++) {
    int job = order[position];
    if (line->jobs[job].n_frozen == 0)
      hindmost = MAX(hindmost, positions[job]);
    else if (hindmost > positions[job])
      return fp_plan_fail(
          error, FP_PLAN_ERROR_CONFLICT,
          _("“%s” has begun, so the sequence cannot put a job that has not started before it."),
          name_of(schedule, job));
  }
  return TRUE;
}

FpPlan *fp_move_all_jobs(const FpSchedule *schedule, const int *order, GError **error) {
  const FpShop *shop = schedule->shop;
  if (!fp_shop_overtakes(shop))
    return check_nobody_passes(schedule, order, error) ? plan_in_order(schedule, order) : NULL;

  g_autoptr(FpPins) pins = fp_sequence_pins(schedule->sequence, shop, NULL);
  if (!pins)
    return plan_in_order(schedule, order);

  g_autoptr(FpBuilder) builder = fp_builder_new(shop, pins);
  int count;
  fp_builder_run(builder, order, shop->n_jobs);
  return plan_with(schedule, order, fp_builder_turns(builder, &count));
}

/* Moving an operation. */

/* What an operation waits for, directly or through others, once the moved one has left its lane. */
enum {
  WAITS_FOR_MOVED = 1 << 0,
  WAITS_FOR_BEHIND = 1 << 1, /* for the one that is to come right behind it */
};

/* A new array of those flags, by operation. The moved one gets them only through its job. */
static guint8 *trace_waits(const FpSchedule *schedule, int moved, int behind) {
  const FpShop *shop = schedule->shop;
  guint8 *waits = g_new0(guint8, shop->n_operations);
  g_autofree guint8 *by_job = g_new0(guint8, shop->n_jobs);
  g_autofree guint8 *by_machine = g_new0(guint8, shop->n_machines);

  for (int i = 0; i < schedule->sequence->count; i++) {
    FpTurn turn = schedule->sequence->turns[i];
    int job = shop->steps[turn.operation].job;
    guint8 *own = &waits[turn.operation];
    *own = waits_through_job(shop, by_job, job);
    if (turn.operation == moved) {
      by_job[job] = *own | WAITS_FOR_MOVED;
      continue;
    }

    *own |= by_machine[turn.machine];
    if (turn.operation == behind)
      *own |= WAITS_FOR_BEHIND;
    by_job[job] = *own;
    by_machine[turn.machine] = *own;
  }
  return waits;
}

/* The operation with @turn on @machine if @moved were not there; -1 if none or if it is frozen. */
static int open_neighbour(const FpSchedule *schedule, const FpOperation *moved, int machine,
                          int turn) {
  if (moved->machine == machine && turn >= moved->turn)
    turn++;
  if (turn < schedule->shop->initial[machine].turns || turn >= schedule->lanes[machine].count)
    return -1;
  return schedule->lanes[machine].operations[turn];
}

static gboolean check_operation_can_move(const FpSchedule *schedule, const FpOperation *operation,
                                         GError **error) {
  if (operation->frozen)
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT, _("It has started, so it cannot move."));
  if (!fp_shop_overtakes(schedule->shop))
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("Without overtaking, a job moves only as a whole. Turn overtaking on under Machines."));
  return TRUE;
}

static gboolean check_machine_can_do(const FpSchedule *schedule, const FpOperation *operation,
                                     int machine, GError **error) {
  if (fp_shop_time(schedule->shop, fp_schedule_index(schedule, operation), machine) != FP_SKIP)
    return TRUE;

  g_autofree char *step = fp_schedule_step_name(schedule, operation);
  return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                      _("“%s” cannot do step %s of “%s”. To allow it, add it to the job’s route."),
                      schedule->lanes[machine].name, step, name_of(schedule, operation->job));
}

static gboolean check_no_circle(const FpSchedule *schedule, const guint8 *waits, int moved,
                                int ahead, int behind, GError **error) {
  gboolean is_too_early = waits[moved] & WAITS_FOR_BEHIND;
  gboolean is_too_late = ahead >= 0 && waits[ahead];
  if (!is_too_early && !is_too_late)
    return TRUE;

  const FpOperation *own = &schedule->operations[moved];
  const FpOperation *passed = &schedule->operations[is_too_early ? behind : ahead];
  const char *name = name_of(schedule, own->job);
  g_autofree char *own_step = fp_schedule_step_name(schedule, own);
  g_autofree char *passed_step = fp_schedule_step_name(schedule, passed);
  if (own->job == passed->job)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("Step %s of “%s” cannot pass its step %s. To change that, edit its route."), own_step,
        name, passed_step);

  const char *other = name_of(schedule, passed->job);
  const char *machine = schedule->lanes[passed->machine].name;
  if (is_too_early)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("“%s” cannot go ahead of “%s” on “%s”: its earlier work is planned after that. Move that work first."),
        name, other, machine);
  return fp_plan_fail(
      error, FP_PLAN_ERROR_CONFLICT,
      _("“%s” cannot go behind “%s” on “%s”: its later work is planned before that. Move that work first."),
      name, other, machine);
}

/* All that waits for neither, then the @moved operation, then the rest. */
static FpPlan *plan_with_moved(const FpSchedule *schedule, const guint8 *waits, FpTurn moved) {
  const FpSequence *sequence = schedule->sequence;
  g_autoptr(GArray) turns = g_array_sized_new(FALSE, FALSE, sizeof(FpTurn), sequence->count);
  g_autoptr(GArray) rest = g_array_new(FALSE, FALSE, sizeof(FpTurn));
  for (int i = 0; i < sequence->count; i++) {
    FpTurn turn = sequence->turns[i];
    if (turn.operation != moved.operation)
      g_array_append_val(waits[turn.operation] ? rest : turns, turn);
  }

  g_array_append_val(turns, moved);
  g_array_append_vals(turns, rest->data, rest->len);
  return plan_with(schedule, fp_plan_order(schedule->plan), (const FpTurn *)turns->data);
}

FpPlan *fp_move_operation(const FpSchedule *schedule, const FpOperation *operation, int machine,
                          int turn, GError **error) {
  if (!check_operation_can_move(schedule, operation, error) ||
      !check_machine_can_do(schedule, operation, machine, error))
    return NULL;

  int n_others = schedule->lanes[machine].count - (operation->machine == machine);
  turn = CLAMP(turn, schedule->shop->initial[machine].turns, n_others);
  int ahead = open_neighbour(schedule, operation, machine, turn - 1);
  int behind = open_neighbour(schedule, operation, machine, turn);

  int moved = fp_schedule_index(schedule, operation);
  g_autofree guint8 *waits = trace_waits(schedule, moved, behind);
  if (!check_no_circle(schedule, waits, moved, ahead, behind, error))
    return NULL;
  return plan_with_moved(schedule, waits, (FpTurn){moved, machine});
}

int fp_move_turn_at(const FpSchedule *schedule, const FpOperation *operation, int machine,
                    FpTime time) {
  int n_ahead = 0;
  for (int turn = 0; turn < schedule->lanes[machine].count; turn++) {
    const FpOperation *other = fp_schedule_turn(schedule, machine, turn);
    n_ahead += other != operation && (other->start + other->end) / 2 < time;
  }
  return n_ahead;
}

FpPlan *fp_pin_operation(const FpSchedule *schedule, const FpOperation *operation, gboolean pinned,
                         GError **error) {
  if (!check_operation_can_move(schedule, operation, error))
    return NULL;

  FpSequence sequence = *schedule->sequence;
  g_autofree guint8 *flags = g_memdup2(sequence.pinned, schedule->shop->n_operations);
  flags[fp_schedule_index(schedule, operation)] = pinned;
  sequence.pinned = flags;

  FpPlan *plan = fp_plan_copy(schedule->plan);
  fp_plan_store_sequence(plan, schedule->shop, &sequence);
  return plan;
}
