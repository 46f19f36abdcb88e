/* A paused operation needs its setup again, unless it goes on where it stopped with nothing in
 * between. Where it still could, its times are taken without the setup, so that they remain lower
 * bounds. fp_slot_on() adds the setup wherever else the operation is placed. */
#include "fp-shop-parts.h"

#include "fp-past.h"
#include "fp-pieces.h"

/* The last that is known of a machine. */
typedef struct {
  FpTime at; /* an instant */
  int job;   /* that was paused on it then, or -1 if it did other work */
  guint step_id;
} LastUse;

static void note_other_work(LastUse *use, FpTime until) {
  if (until > use->at)
    *use = (LastUse){.at = until, .job = -1};
}

static void note_facts(const FpShop *shop, LastUse *uses) {
  for (int operation = 0; operation < shop->n_operations; operation++) {
    if (!fp_shop_is_frozen(shop, operation))
      continue;
    const FpPastOperation *past = &shop->past[operation];
    note_other_work(&uses[shop->frozen[operation].machine],
                    past->status == FP_STATUS_DONE ? past->instants.to : FP_NEVER);
  }
}

/* The shop's number for a machine that a record names, or -1. */
static int find_machine(const FpShop *shop, int stage, int machine) {
  if (stage >= 0 && machine == FP_ALL_MACHINES && shop->stages[stage].n_machines == 1)
    machine = 0;
  gboolean exists = stage >= 0 && machine >= 0 && fp_shop_has_machine(shop, stage, machine);
  return exists ? fp_shop_machine_at(shop, stage, machine) : -1;
}

static void note_set_ups(const FpShop *shop, const FpPlan *plan, LastUse *uses) {
  for (int i = 0; i < fp_plan_n_set_ups(plan); i++) {
    const FpSetUp *set_up = fp_plan_set_up(plan, i);
    int machine = find_machine(shop, set_up->stage, set_up->machine);
    if (machine >= 0)
      note_other_work(&uses[machine], fp_shop_instant_of(shop, set_up->since, TRUE));
  }
}

static void note_bookings(const FpShop *shop, const FpJob *job, LastUse *uses) {
  for (int i = 0; i < fp_job_n_bookings(job); i++) {
    const FpBooking *booking = fp_job_booking(job, i);
    int machine = find_machine(shop, booking->stage, booking->machine);
    if (machine >= 0 && fp_moment_is_exact(booking->to))
      note_other_work(&uses[machine], fp_shop_instant_of(shop, booking->to, TRUE));
  }
}

/* A stop counts as later than other work that ended at the same time, such as its own booking. */
static void note_stops(const FpShop *shop, const FpPlan *plan, int index, LastUse *uses) {
  const FpJob *job = fp_plan_job(plan, index);
  for (int i = 0; i < fp_job_n_progress(job); i++) {
    const FpStepProgress *record = fp_job_progress(job, i);
    int machine = find_machine(shop, record->stop.stage, record->stop.machine);
    int operation = fp_shop_find_operation(shop, index, record->step_id);
    if (record->status != FP_STATUS_PAUSED || machine < 0 ||
        (operation >= 0 && fp_shop_is_frozen(shop, operation)))
      continue;

    LastUse stop = {fp_shop_instant_of(shop, record->stop.at, TRUE), index, record->step_id};
    if (stop.at > uses[machine].at || (stop.at == uses[machine].at && uses[machine].job < 0))
      uses[machine] = stop;
  }
}

/* A new array by machine, with 0 for those that cannot do the step. */
static FpTime *list_setups(const FpShop *shop, const FpRoute *route, int step) {
  FpTime *setups = g_new0(FpTime, shop->n_machines);
  for (int machine = 0; machine < shop->n_machines; machine++) {
    FpPlace place = fp_shop_place_of(shop, machine);
    const FpAlternative *alternative =
        fp_route_alternative_for(route, step, place.stage, place.machine);
    setups[machine] = alternative ? alternative->setup : 0;
  }
  return setups;
}

static void take_out_setup(FpShop *shop, int job, int operation, int stopped_on) {
  int step = operation - shop->jobs[job].first_operation;
  g_autofree FpTime *setups = list_setups(shop, shop->routes[job], step);
  if (setups[stopped_on] == 0)
    return;

  if (shop->times)
    shop->times[(gsize)job * shop->n_stages + shop->machines[stopped_on].stage] -=
        setups[stopped_on];
  for (int i = 0; shop->steps && i < shop->steps[operation].n_options; i++) {
    FpOption *option = &shop->options[shop->steps[operation].first_option + i];
    option->time -= setups[option->first_machine];
  }

  if (!shop->second_setups)
    shop->second_setups = g_new0(FpTime *, shop->n_operations + 1);
  shop->second_setups[operation] = g_steal_pointer(&setups);
  shop->rules |= FP_HAS_SECOND_SETUPS;
  shop->initial[stopped_on].resumes = operation + 1;
}

static void leave_set_up(FpShop *shop, int machine, const LastUse *stop) {
  FpMachineState *state = &shop->initial[machine];
  state->family = shop->jobs[stop->job].family;

  int operation = fp_shop_find_operation(shop, stop->job, stop->step_id);
  gboolean is_changing_over = state->prepared_family != FP_NO_FAMILY;
  if (operation >= 0 && !is_changing_over)
    take_out_setup(shop, stop->job, operation, machine);
}

void fp_shop_add_stops(FpShop *shop, const FpPlan *plan) {
  if (!shop->frozen)
    return;

  g_autofree LastUse *uses = g_new0(LastUse, shop->n_machines + 1);
  for (int machine = 0; machine < shop->n_machines; machine++)
    uses[machine] = (LastUse){.at = -FP_NEVER, .job = -1};
  note_facts(shop, uses);
  note_set_ups(shop, plan, uses);
  for (int job = 0; job < shop->n_jobs; job++)
    note_bookings(shop, fp_plan_job(plan, job), uses);
  for (int job = 0; job < shop->n_jobs; job++)
    note_stops(shop, plan, job, uses);

  for (int machine = 0; machine < shop->n_machines; machine++)
    if (uses[machine].job >= 0)
      leave_set_up(shop, machine, &uses[machine]);
}
