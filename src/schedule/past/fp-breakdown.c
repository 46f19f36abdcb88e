#include "fp-breakdown.h"

#include "fp-moves.h"
#include "fp-progress.h"

/* Each move that is tried times the whole plan. This limits the operations timed in all, so that
 * the planner does not wait. Optimize finds the other moves. */
#define MOST_OPERATIONS_TIMED 2000000

static gboolean has_other_machine(const FpSchedule *schedule, const FpOperation *operation) {
  const FpShop *shop = schedule->shop;
  if (shop->steps)
    return fp_shop_has_choice(shop, fp_schedule_index(schedule, operation));
  return shop->stages[operation->stage].n_machines > 1;
}

gboolean fp_machine_has_work_to_move(const FpSchedule *schedule, int machine, FpTime instant) {
  for (int turn = schedule->lanes[machine].n_done; turn < schedule->lanes[machine].count; turn++) {
    const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
    if (fp_schedule_operation_instants(schedule, operation).to > instant &&
        has_other_machine(schedule, operation))
      return TRUE;
  }
  return FALSE;
}

static gboolean pause_running_work(FpPlan *plan, int machine, FpMoment from, GError **error) {
  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(copy, error);
  if (!schedule)
    return FALSE;

  const FpLane *lane = &schedule->lanes[machine];
  const FpOperation *first =
      lane->n_done < lane->count ? fp_schedule_turn(schedule, machine, lane->n_done) : NULL;
  if (!first || fp_schedule_status(schedule, first) != FP_STATUS_RUNNING ||
      first->end <= fp_shop_working_time_of(schedule->shop, from, FALSE))
    return TRUE;

  FpReport report =
      fp_report_of(first->job, fp_schedule_route_place(schedule, first), FP_STATUS_PAUSED);
  return fp_plan_report(plan, &report, 1, plan->past.now, NULL, error);
}

/* A new schedule with @operation where it ends first; NULL if that is where it is. */
static FpSchedule *move_to_best_machine(const FpSchedule *schedule, int index, FpTime from,
                                        gint64 *n_timed) {
  const FpOperation *operation = &schedule->operations[index];
  FpTime ready =
      fp_schedule_step(schedule, operation) > 0 ? fp_schedule_wait_end(schedule, operation - 1) : 0;
  g_autoptr(FpSchedule) best = NULL;
  for (int machine = 0; machine < schedule->shop->n_machines && *n_timed < MOST_OPERATIONS_TIMED;
       machine++) {
    if (machine == operation->machine || fp_shop_time(schedule->shop, index, machine) == FP_SKIP)
      continue;

    int turn = fp_move_turn_at(schedule, operation, machine, MAX(ready, from));
    g_autoptr(FpPlan) moved = fp_move_operation(schedule, operation, machine, turn, NULL);
    g_autoptr(FpSchedule) tried = moved ? fp_schedule_new(moved, NULL) : NULL;
    *n_timed += schedule->shop->n_operations;
    if (tried && tried->operations[index].end < (best ? best : schedule)->operations[index].end) {
      g_clear_pointer(&best, fp_schedule_unref);
      best = g_steal_pointer(&tried);
    }
  }
  return g_steal_pointer(&best);
}

/* A new array: the operations that are free to move, and that the downtime holds up directly. */
static GArray *list_held_up(const FpSchedule *schedule, int machine, FpSpan down) {
  GArray *held_up = g_array_new(FALSE, FALSE, sizeof(int));
  FpTime work = 0;
  for (int turn = 0; turn < schedule->lanes[machine].count && work < down.to - down.from; turn++) {
    const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
    if (operation->frozen || operation->end <= down.from)
      continue;
    work += operation->work;
    if (!operation->pinned)
      g_array_append_val(held_up, schedule->lanes[machine].operations[turn]);
  }
  return held_up;
}

gboolean fp_plan_move_off_machine(FpPlan **plan, int machine, FpMoment from, FpMoment until,
                                  GError **error) {
  if (!pause_running_work(*plan, machine, from, error))
    return FALSE;
  g_autoptr(FpSchedule) schedule = fp_schedule_new(*plan, error);
  /* Without overtaking, each job takes the machine that ends it first anyway. */
  if (!schedule || !fp_shop_overtakes(schedule->shop))
    return schedule != NULL;

  FpSpan down = {fp_shop_working_time_of(schedule->shop, from, FALSE),
                 fp_shop_working_time_of(schedule->shop, until, TRUE)};
  g_autoptr(GArray) held_up = list_held_up(schedule, machine, down);
  gint64 n_timed = 0;
  for (guint i = 0; i < held_up->len; i++) {
    FpSchedule *moved =
        move_to_best_machine(schedule, g_array_index(held_up, int, i), down.from, &n_timed);
    if (!moved)
      continue;
    fp_schedule_unref(schedule);
    schedule = moved;
  }

  fp_plan_unref(*plan);
  *plan = fp_plan_copy(schedule->plan);
  return TRUE;
}
