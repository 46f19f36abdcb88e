/* A plan flattened for timing: numbered jobs, operations, machines and families, and all in working
 * time, in which some machine or other is on shift. Making one is where a plan's settings are
 * checked against each other.
 *
 * Operations are numbered job by job, along the routes. Machines are numbered through all stages.
 *
 * Arrays by job, operation or machine have one spare element, here and in the code that works on a
 * shop. An empty plan would otherwise make them NULL, which memcpy() and qsort() do not take. */
#pragma once

#include "fp-shop-rules.h"
#include "fp-stages.h"
#include "fp-time-off.h"
#include "fp-timeline.h"

#define FP_NO_FAMILY (-1)

/* An operation with its machine and its times. */
typedef struct {
  int job, stage, machine;
  int turn; /* 0 for the machine's first operation */
  FpTime changeover_start, changeover;
  FpTime start, end;
  FpTime work;  /* from start to end, less the machine's time off */
  FpTime leave; /* after the end if the job blocks the machine */
  gboolean frozen, pinned;
} FpOperation;

/* What the plan's past says of a frozen operation. */
typedef struct {
  const FpFact *fact; /* in the plan */
  FpStatus status;
  FpSpan instants;     /* of running work, up to its expected end */
  gboolean is_overdue; /* it is running, but its time is used up */
} FpPastOperation;

/* What a machine's past means for its next job. */
typedef struct {
  FpTime free;
  int family;
  int prepared_family; /* a changeover to this family began before the freeze */
  int turns;
  int resumes; /* one more than the paused operation that it is still set up for, or 0 */
} FpMachineState;

typedef struct {
  int stage;
  /* When it stands while other machines work: for its shifts, for a downtime, and for either. Each
   * is NULL if there is no such time. */
  const FpTimeOff *off_shift, *downtime, *time_off;
  FpTime prepared_from;
  int set_up_family; /* that of its FpSetUp, if it has one */
} FpShopMachine;

typedef struct {
  int first_machine, n_machines;
  FpTime any_changeover;
  FpTime *changeovers; /* [from * n_listed_families + to], or NULL */
} FpShopStage;

/* Neighbouring machines that can do an operation, all in the same time. */
typedef struct {
  int first_machine, n_machines;
  FpTime time;
} FpOption;

typedef struct {
  int job;
  int first_option, n_options; /* no machine is in two of them */
  FpTime wait;
} FpShopStep;

/* Where single machines have hours of their own, the time axis differs from the plan's own shifts.
 * Lateness counts in the latter, so that one machine's hours do not change another job's. */
typedef struct {
  FpTimeline *axis, *plan_hours;
} FpLatenessScale;

typedef struct {
  int family;
  int first_operation, n_operations;
  int n_frozen;             /* the first so many of its operations */
  int first_after, n_after; /* in the shop's list of jobs that come before others */
  int first_open;           /* on a line: the stages before this one are frozen or skipped */
  int held_machine;         /* the machine that its last frozen operation still blocks, or -1 */
  FpTime frozen_end;        /* when its last frozen operation and the wait after it end, or 0 */
  FpTime frozen_work_end;   /* the same without the wait */
  FpTime ready;             /* when its first open operation may start, other jobs aside */
  FpTime due;               /* FP_NEVER for none */
  FpTime latest_end; /* of its work, if its last wait is to end by the due date; or FP_NEVER */
  gint64 weight;
  const FpLatenessScale *scale; /* NULL if its lateness counts on the time axis */
  FpTime due_on_scale;
  gboolean has_begun; /* one of its steps is running, paused or done */
  gboolean is_held;   /* it has open work that is not planned, because it or a leader is on hold */
} FpShopJob;

typedef struct {
  int n_jobs, n_operations, n_stages, n_machines;
  int n_listed_families; /* families named in a changeover pair have the lowest numbers */
  FpFlow flow;
  FpDispatch dispatch; /* the rule in force; FP_DISPATCH_FREE in all that is not a line */
  FpShopJob *jobs;
  FpShopStage *stages;
  FpShopMachine *machines;
  FpMachineState *initial;

  /* By job: the steps that are planned, in the sequence of their operations, with the run times
   * that are left. Most are the job's own route. */
  FpRoute **routes;

  /* The view of a line, [job * n_stages + stage] with FP_SKIP for a skipped stage. Else NULL. */
  FpTime *times;

  /* The general view. A line that only its order decides does without it. */
  FpShopStep *steps; /* by operation */
  FpOption *options;
  int n_options;
  int *after; /* only jobs that have operations, and only for jobs that have not started */

  FpOperation *frozen;   /* by operation, or NULL */
  FpPastOperation *past; /* the same */
  FpTime freeze_time;    /* the plan's "now" */

  /* The times of a paused operation that could go on where it stopped are without its setup. This
   * has the setup for each machine, by operation. It is NULL for all others, and if there are none.
   */
  FpTime **second_setups;

  /* NULL for a plan without a start; due dates on the calendar then do not count. */
  FpTimeline *timeline;
  /* The plan's own shifts, in which numbers count. Mostly the very same. */
  FpTimeline *regular_timeline;
  FpLatenessScale *lateness_scale; /* NULL if the time axis serves */
  GPtrArray *times_off;            /* each FpTimeOff once, however many machines share it */
  const FpTimeOff *breaks;         /* of no length: those that a job may not straddle; or NULL */
  FpTime reach;                    /* how far those are known */

  FpTime horizon;     /* no schedule ends later */
  double weight_unit; /* the priority that a weight of 1 stands for */
  FpShopRules rules;
} FpShop;

/* @plan must outlive the shop. */
FpShop *fp_shop_new(const FpPlan *plan, GError **error);
void fp_shop_free(FpShop *shop);

/* Whether it has any of @rules, and whether it has no others than those. */
static inline gboolean fp_shop_has(const FpShop *shop, FpShopRules rules) {
  return (shop->rules & rules) != 0;
}

static inline gboolean fp_shop_has_only(const FpShop *shop, FpShopRules rules) {
  return (shop->rules & ~rules) == 0;
}

/* fp-shop-clock.c: between moments, instants and working time. Without a calendar these are all
 * the same. @is_end is as in fp_timeline_moment_to_instant(). */
FpTime fp_shop_instant_of(const FpShop *shop, FpMoment moment, gboolean is_end);
FpTime fp_shop_working_time_of(const FpShop *shop, FpMoment moment, gboolean is_end);
FpTime fp_shop_working_time_at(const FpShop *shop, FpTime instant);
FpMoment fp_shop_moment_at(const FpShop *shop, FpTime instant);

/* The instants at which work from @start to @end begins and ends, as in fp_timeline_instants(). */
FpSpan fp_shop_instants(const FpShop *shop, FpTime start, FpTime end);

/* The shop's number for a stage's machine, and back. */
static inline int fp_shop_machine_at(const FpShop *shop, int stage, int machine) {
  return shop->stages[stage].first_machine + machine;
}

static inline FpPlace fp_shop_place_of(const FpShop *shop, int machine) {
  int stage = shop->machines[machine].stage;
  return (FpPlace){stage, machine - shop->stages[stage].first_machine};
}

/* A plan's facts and stored turns may name a machine that an edit has since removed. */
static inline gboolean fp_shop_has_machine(const FpShop *shop, int stage, int machine) {
  return machine < shop->stages[stage].n_machines;
}

/* The operation that is the step with @step_id of @job. It is -1 if that step is gone or on hold,
 * or if @job is -1. */
static inline int fp_shop_find_operation(const FpShop *shop, int job, guint step_id) {
  int step = job >= 0 ? fp_route_find_step(shop->routes[job], step_id) : -1;
  return step >= 0 ? shop->jobs[job].first_operation + step : -1;
}

static inline gboolean fp_shop_is_frozen(const FpShop *shop, int operation) {
  return shop->frozen && shop->frozen[operation].frozen;
}

/* One of the n_after jobs that @job comes after. */
static inline int fp_shop_earlier_job(const FpShop *shop, const FpShopJob *job, int index) {
  return shop->after[job->first_after + index];
}

static inline gboolean fp_shop_overtakes(const FpShop *shop) {
  return shop->dispatch == FP_DISPATCH_FREE;
}

static inline const FpTime *fp_line_times(const FpShop *line, int job) {
  return line->times + (gsize)job * line->n_stages;
}

static inline int fp_job_first_open(const FpShopJob *job) {
  return job->first_operation + job->n_frozen;
}

/* One more than the number of the job's last operation. */
static inline int fp_job_end(const FpShopJob *job) {
  return job->first_operation + job->n_operations;
}

/* For a job that is known to be late. It counts as a minute at least, because it may have passed
 * its due date while only other machines than its own were on shift. */
static inline FpTime fp_job_scaled_lateness(const FpShopJob *job, FpTime finish_instant) {
  FpTime finish = fp_timeline_to_working(job->scale->plan_hours, finish_instant);
  return MAX(finish - job->due_on_scale, FP_MINUTE);
}

/* The lateness of a job that is finished at @completion. It is negative for an early job. */
static inline FpTime fp_job_lateness_at(const FpShopJob *job, FpTime completion) {
  if (completion <= job->due || !job->scale)
    return completion - job->due;
  return fp_job_scaled_lateness(job, fp_timeline_end_instant(job->scale->axis, completion));
}

/* The same, given that its last operation ends at @work_end. A last wait may pass the due date
 * within one break, which working time does not show. That counts as a minute, so that the solver
 * avoids it. */
static inline FpTime fp_job_lateness(const FpShopJob *job, FpTime completion, FpTime work_end) {
  FpTime lateness = fp_job_lateness_at(job, completion);
  return work_end > job->latest_end ? MAX(lateness, FP_MINUTE) : lateness;
}

static inline gboolean fp_job_has_open_work(const FpShopJob *job) {
  return job->n_frozen < job->n_operations;
}

static inline const FpOption *fp_shop_options(const FpShop *shop, int operation) {
  return shop->options + shop->steps[operation].first_option;
}

/* Whether more than one machine can do @operation. */
static inline gboolean fp_shop_has_choice(const FpShop *shop, int operation) {
  return shop->steps[operation].n_options > 1 || fp_shop_options(shop, operation)->n_machines > 1;
}

/* How long @machine takes for @operation; FP_SKIP if it cannot do it. */
static inline FpTime fp_shop_time(const FpShop *shop, int operation, int machine) {
  const FpOption *option = fp_shop_options(shop, operation);
  for (int i = 0; i < shop->steps[operation].n_options; i++, option++)
    if (machine >= option->first_machine && machine < option->first_machine + option->n_machines)
      return option->time;
  return FP_SKIP;
}

static inline FpTime fp_shop_least_time(const FpShop *shop, int operation) {
  FpTime least = FP_NEVER;
  for (int i = 0; i < shop->steps[operation].n_options; i++)
    least = MIN(least, fp_shop_options(shop, operation)[i].time);
  return least;
}

static inline FpTime fp_shop_changeover(const FpShop *shop, int stage, int from, int to) {
  const FpShopStage *at = &shop->stages[stage];
  int listed = shop->n_listed_families;
  if (from == FP_NO_FAMILY)
    return 0;
  if (at->changeovers && from < listed && to < listed)
    return at->changeovers[from * listed + to];
  return from == to ? 0 : at->any_changeover;
}

/* No changeover at @stage takes longer. */
FpTime fp_shop_longest_changeover(const FpShop *shop, int stage);

/* When a job can go on that has had @work until @end, and then waits. */
static inline FpTime fp_shop_after_wait(const FpShop *shop, FpTime end, FpTime work, FpTime wait) {
  if (wait == 0 || !fp_shop_has(shop, FP_HAS_WAITS_OFF_SHIFT))
    return end + wait;

  FpTime instant = fp_timeline_instants(shop->timeline, end - work, end).to + wait;
  FpTime over = fp_timeline_to_working(shop->timeline, instant);
  /* Beyond the calendar's hundred years, working time stands still. */
  return MAX(over, end);
}

/* On a calendar with breaks, a wait may pass without any working time. */
static inline FpTime fp_shop_least_wait(const FpShop *shop, int operation) {
  return fp_shop_has(shop, FP_HAS_WAITS_OFF_SHIFT) ? 0 : shop->steps[operation].wait;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpShop, fp_shop_free)
