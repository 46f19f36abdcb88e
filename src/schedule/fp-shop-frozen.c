/* Puts the frozen work on its machines, and sets jobs and machines to the state that it leaves. */
#include "fp-shop-parts.h"

#include <glib/gi18n-lib.h>

static gboolean check_settings(const FpPlan *plan, const FpShop *shop, GError **error) {
  const FpFreeze *freeze = &plan->freeze;
  if (freeze->flow != plan->flow)
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("The flow cannot change while work is frozen. Unfreeze the plan first."));
  if (!fp_moment_is_date(freeze->moment))
    return TRUE;

  FpTime at = fp_shop_working_time_of(shop, freeze->moment, FALSE);
  return (shop->timeline && MAX(at, 0) == freeze->at) ||
         fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                      _("This calendar would move work that is frozen. Unfreeze the plan first."));
}

/* @message has a place for the job and one for the stage. */
#define fail_at(message, plan, job, stage, error)                                                  \
  fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT, message, fp_plan_job(plan, job)->name,               \
               fp_plan_stage(plan, stage)->name)

static gboolean fail_out_of_turn(const FpPlan *plan, int job, int stage, GError **error) {
  return fail_at(
      _("The frozen work of “%s” at “%s” would have to wait for work that is not done. Unfreeze the plan first."),
      plan, job, stage, error);
}

static void note_changeover_under_way(FpShop *shop, const FpFrozenOperation *record, int job) {
  const FpShopStage *stage = &shop->stages[record->stage];
  if (record->machine >= stage->n_machines)
    return;

  int machine = stage->first_machine + record->machine;
  shop->initial[machine].prepared_family = shop->jobs[job].family;
  shop->machines[machine].prepared_from =
      MAX(record->changeover_start, shop->initial[machine].free);
}

/* Work that is running at the freeze keeps its start, but its end follows new downtime or a
 * corrected time. Finished work cannot change at all. */
static gboolean may_end_at(const FpShop *shop, const FpFrozenOperation *record, FpTime end) {
  gboolean running = record->end > shop->freeze_time && shop->flow != FP_FLOW_NO_WAIT;
  return running ? end >= shop->freeze_time : end == record->end;
}

static gboolean place_started(FpShop *shop, const FpPlan *plan, const FpFrozenOperation *record,
                              int job, GError **error) {
  const FpJob *source = fp_plan_job(plan, job);
  const FpShopStage *stage = &shop->stages[record->stage];
  int step = fp_route_find_step(source->route, record->step_id);
  const FpAlternative *alternative =
      step >= 0 && record->machine < stage->n_machines
          ? fp_route_alternative_for(source->route, step, record->stage, record->machine)
          : NULL;
  if (!alternative)
    return fail_at(
        _("“%s” has frozen work at “%s”, so that step and its machine must stay. Unfreeze the plan first."),
        plan, job, record->stage, error);

  int machine = stage->first_machine + record->machine, family = shop->jobs[job].family;
  FpTime work = fp_alternative_work(alternative, source->quantity), end = record->start;
  if (work > 0)
    end = fp_time_off_advance(shop->machines[machine].time_off, record->start, work);
  if (!may_end_at(shop, record, end))
    return fail_at(
        _("The frozen work of “%s” at “%s” does not fit its time or the downtime. Unfreeze the plan first."),
        plan, job, record->stage, error);

  FpMachineState *state = &shop->initial[machine];
  FpOperation *operation = &shop->frozen[shop->jobs[job].first_operation + step];
  if (operation->frozen || record->start < state->free)
    return fail_out_of_turn(plan, job, record->stage, error);

  FpTime changeover = fp_shop_changeover(shop, record->stage, state->family, family);
  changeover = MIN(changeover, record->start - record->changeover_start);
  *operation =
      (FpOperation){.job = job,
                    .stage = record->stage,
                    .machine = machine,
                    .turn = state->turns,
                    .changeover_start = changeover ? record->changeover_start : record->start,
                    .changeover = changeover,
                    .start = record->start,
                    .end = end,
                    .work = work,
                    .leave = end,
                    .frozen = TRUE};
  *state = (FpMachineState){
      .free = end, .family = family, .prepared_family = FP_NO_FAMILY, .turns = state->turns + 1};
  return TRUE;
}

static void continue_machine(FpShop *shop, int machine) {
  FpMachineState *state = &shop->initial[machine];
  if (state->free > shop->freeze_time)
    state->prepared_family = FP_NO_FAMILY;
  state->free = MAX(state->free, shop->freeze_time);
}

/* A job's frozen operations must be the first of its route, one after the other. */
static gboolean count_frozen_steps(FpShop *shop, const FpPlan *plan, int job, GError **error) {
  FpShopJob *facts = &shop->jobs[job];
  FpOperation *route = shop->frozen + facts->first_operation;
  for (int step = 0; step < facts->n_operations; step++) {
    if (!route[step].frozen)
      continue;
    if (step > facts->n_frozen || (step > 0 && route[step].start < route[step - 1].end))
      return fail_out_of_turn(plan, job, route[step].stage, error);
    if (step > 0 && shop->flow == FP_FLOW_BLOCKING)
      route[step - 1].leave = route[step].start;
    facts->n_frozen++;
  }
  return TRUE;
}

static gboolean continue_job(FpShop *shop, const FpPlan *plan, int job, GError **error) {
  FpShopJob *facts = &shop->jobs[job];
  if (facts->n_frozen == 0) {
    facts->ready = MAX(facts->ready, shop->freeze_time);
    return TRUE;
  }

  const FpOperation *last = &shop->frozen[fp_job_first_open(facts) - 1];
  FpTime wait = fp_route_step(fp_plan_job(plan, job)->route, facts->n_frozen - 1)->wait;
  facts->first_open = last->stage + 1;
  facts->frozen_work_end = last->end;
  facts->frozen_end = fp_shop_after_wait(shop, last->end, last->work, wait);
  facts->ready = MAX(facts->frozen_end, shop->freeze_time);
  if (shop->flow == FP_FLOW_BUFFERED || facts->n_frozen == facts->n_operations)
    return TRUE;

  FpMachineState *held = &shop->initial[last->machine];
  if (shop->flow == FP_FLOW_NO_WAIT || held->turns != last->turn + 1)
    return fail_out_of_turn(plan, job, last->stage, error);
  facts->held_machine = last->machine;
  held->free = FP_NEVER;
  held->prepared_family = FP_NO_FAMILY;
  return TRUE;
}

gboolean fp_shop_add_frozen_work(FpShop *shop, const FpPlan *plan, GError **error) {
  const GArray *records = plan->freeze.operations;
  if (!records)
    return TRUE;
  if (!check_settings(plan, shop, error))
    return FALSE;

  shop->freeze_time = plan->freeze.at;
  shop->frozen = g_new0(FpOperation, shop->n_operations + 1);
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  for (guint i = 0; i < records->len; i++) {
    const FpFrozenOperation *record = &g_array_index(records, FpFrozenOperation, i);
    if (!record->started)
      note_changeover_under_way(shop, record, job_of_id[record->job_id]);
    else if (!place_started(shop, plan, record, job_of_id[record->job_id], error))
      return FALSE;
  }

  for (int machine = 0; machine < shop->n_machines; machine++)
    continue_machine(shop, machine);
  for (int job = 0; job < shop->n_jobs; job++)
    if (!count_frozen_steps(shop, plan, job, error) || !continue_job(shop, plan, job, error))
      return FALSE;
  return TRUE;
}
