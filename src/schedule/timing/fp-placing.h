/* The one rule by which an operation gets its times on a machine, and how jobs add up to totals.
 * The timing of lines, the timing of sequences and the builder all use it. */
#pragma once

#include "fp-shop.h"

typedef struct {
  FpTime makespan, flowtime;
  gint64 tardiness; /* in milliseconds times the shop's weights */
  int late_jobs;
} FpTotals;

/* An operation that is to be placed. */
typedef struct {
  int operation, family;
  FpTime ready;
  FpTime time; /* as the shop has it for the machine in question */
} FpWork;

/* Where and when an operation could run. */
typedef struct {
  int machine;
  FpTime changeover, start, end;
  FpTime work; /* its time, with a second setup if it needs one */
} FpSlot;

static inline FpTime fp_second_setup(const FpShop *shop, const FpMachineState *state, int machine,
                                     int operation) {
  const FpTime *setups = G_UNLIKELY(shop->second_setups) ? shop->second_setups[operation] : NULL;
  return setups && state->resumes != operation + 1 ? setups[machine] : 0;
}

/* The earliest slot for @work on a machine in @state. */
static inline FpSlot fp_slot_on(const FpShop *shop, const FpMachineState *state, int index,
                                FpWork work) {
  const FpShopMachine *machine = &shop->machines[index];
  int family = work.family;
  FpTime time = work.time + fp_second_setup(shop, state, index, work.operation);
  FpSlot slot = {.machine = index, .start = MAX(work.ready, state->free), .work = time};
  if (fp_shop_has(shop, FP_HAS_CHANGEOVERS))
    slot.changeover = fp_shop_changeover(shop, machine->stage, state->family, family);
  if (slot.changeover > 0) {
    /* A changeover need not wait for the job, and may even have begun before the freeze. */
    FpTime from = state->prepared_family == family ? machine->prepared_from : state->free;
    FpTime changed = machine->time_off
                         ? fp_time_off_advance(machine->time_off, from, slot.changeover)
                         : from + slot.changeover;
    slot.start = MAX(slot.start, changed);
  }

  slot.end = slot.start + time;
  if (machine->time_off) {
    /* A job that may not wait cannot sit out its machine's time off either. */
    FpTime unbroken = shop->flow == FP_FLOW_NO_WAIT ? time : 0;
    slot.start = fp_time_off_clear(machine->time_off, slot.start, unbroken);
    slot.end = fp_time_off_advance(machine->time_off, slot.start, time);
  }
  return slot;
}

/* Puts @job into @slot. @operation may be NULL. */
static inline void fp_slot_occupy(const FpShop *shop, FpMachineState *machines, FpSlot slot,
                                  int job, FpOperation *operation) {
  FpMachineState *state = &machines[slot.machine];
  if (operation) {
    const FpShopMachine *machine = &shop->machines[slot.machine];
    *operation = (FpOperation){
        .job = job,
        .stage = machine->stage,
        .machine = slot.machine,
        .turn = state->turns,
        .changeover_start = fp_time_off_retreat(machine->time_off, slot.start, slot.changeover),
        .changeover = slot.changeover,
        .start = slot.start,
        .end = slot.end,
        .work = slot.work,
        .leave = slot.end};
  }

  *state = (FpMachineState){.free = slot.end,
                            .family = shop->jobs[job].family,
                            .prepared_family = FP_NO_FAMILY,
                            .turns = state->turns + 1};
}

/* When the open @operation may start, if each job has got as far as @completions says. */
static inline FpTime fp_ready_time(const FpShop *shop, const FpTime *completions, int operation) {
  int index = shop->steps[operation].job;
  const FpShopJob *job = &shop->jobs[index];
  if (operation > fp_job_first_open(job))
    return completions[index];

  FpTime ready = job->ready;
  for (int i = 0; i < job->n_after; i++)
    ready = MAX(ready, completions[fp_shop_earlier_job(shop, job, i)]);
  return ready;
}

/* The open @operation as work for a machine that takes @time for it. */
static inline FpWork fp_work_of(const FpShop *shop, const FpTime *completions, int operation,
                                FpTime time) {
  return (FpWork){.operation = operation,
                  .family = shop->jobs[shop->steps[operation].job].family,
                  .ready = fp_ready_time(shop, completions, operation),
                  .time = time};
}

static inline void fp_totals_add_with_lateness(FpTotals *totals, const FpShopJob *job,
                                               FpTime completion, FpTime lateness) {
  totals->makespan = MAX(totals->makespan, completion);
  totals->flowtime += completion;
  if (lateness > 0) {
    totals->tardiness += lateness * job->weight;
    totals->late_jobs++;
  }
}

static inline void fp_totals_add(FpTotals *totals, const FpShopJob *job, FpTime completion) {
  fp_totals_add_with_lateness(totals, job, completion, fp_job_lateness_at(job, completion));
}

/* The totals of the @count jobs in @jobs, or with NULL of the first @count. */
static inline FpTotals fp_totals_of(const FpShop *shop, const FpTime *completions, const int *jobs,
                                    int count) {
  FpTotals totals = {0};
  for (int i = 0; i < count; i++) {
    int job = jobs ? jobs[i] : i;
    fp_totals_add(&totals, &shop->jobs[job], completions[job]);
  }
  return totals;
}
