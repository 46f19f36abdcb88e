/* A plan with its times worked out. Every figure shown or exported comes from here.
 * A schedule belongs to one thread at a time; give another thread the plan instead. */
#pragma once

#include "fp-sequence.h"

/* The operations of one machine, in turn. */
typedef struct {
  char *name;
  int count;
  int n_done; /* the first so many */
  int *operations;
} FpLane;

typedef struct {
  FpPlan *plan;
  FpShop *shop;
  FpTimeline *timeline;    /* the shop's; NULL if the plan has no start */
  FpSequence *sequence;    /* NULL on a line that its order decides */
  FpOperation *operations; /* job by job, along the routes */
  FpTime *completions;     /* by job, with the wait after its last step */
  FpLane *lanes;           /* by machine */
  FpTotals totals;
  FpTotals *entered; /* see fp_schedule_entered() */
} FpSchedule;

/* Keeps a reference to @plan. Fails if its settings contradict each other. */
FpSchedule *fp_schedule_new(const FpPlan *plan, GError **error);
FpSchedule *fp_schedule_ref(FpSchedule *schedule);
void fp_schedule_unref(FpSchedule *schedule);

/* The totals of the order as entered, under the same rules. They are worked out when first needed.
 */
const FpTotals *fp_schedule_entered(const FpSchedule *schedule);

static inline int fp_schedule_n_steps(const FpSchedule *schedule, int job) {
  return schedule->shop->jobs[job].n_operations;
}

static inline const FpOperation *fp_schedule_operation(const FpSchedule *schedule, int job,
                                                       int step) {
  return &schedule->operations[schedule->shop->jobs[job].first_operation + step];
}

/* NULL for a job without steps. */
static inline const FpOperation *fp_schedule_last_operation(const FpSchedule *schedule, int job) {
  int n_steps = fp_schedule_n_steps(schedule, job);
  return n_steps > 0 ? fp_schedule_operation(schedule, job, n_steps - 1) : NULL;
}

static inline const FpOperation *fp_schedule_turn(const FpSchedule *schedule, int machine,
                                                  int turn) {
  return &schedule->operations[schedule->lanes[machine].operations[turn]];
}

/* An operation's number in the shop, and its place among its job's operations. */
static inline int fp_schedule_index(const FpSchedule *schedule, const FpOperation *operation) {
  return (int)(operation - schedule->operations);
}

static inline int fp_schedule_step(const FpSchedule *schedule, const FpOperation *operation) {
  return (int)(operation - fp_schedule_operation(schedule, operation->job, 0));
}

/* The step that @operation is, with the run time that is left. */
static inline const FpStep *fp_schedule_route_step(const FpSchedule *schedule,
                                                   const FpOperation *operation) {
  return fp_route_step(schedule->shop->routes[operation->job],
                       fp_schedule_step(schedule, operation));
}

/* Its place in the job's own route, which differs where a step was done ahead of its turn. */
int fp_schedule_route_place(const FpSchedule *schedule, const FpOperation *operation);
/* The operation for such a place; NULL if there is none, or if the step is on hold. */
const FpOperation *fp_schedule_find_operation(const FpSchedule *schedule, int job, int place);

/* A new string: what the planner's lists call the step, or else its place from 1. */
char *fp_schedule_step_name(const FpSchedule *schedule, const FpOperation *operation);

/* The pieces that @operation still has to make; 0 if its job has no quantity. */
double fp_schedule_pieces_left(const FpSchedule *schedule, const FpOperation *operation);

/* Whether @job has a finish: it has steps, and none of them is on hold. */
static inline gboolean fp_schedule_is_planned(const FpSchedule *schedule, int job) {
  return fp_schedule_n_steps(schedule, job) > 0 && !schedule->shop->jobs[job].is_held;
}

static inline FpTime fp_schedule_wait(const FpSchedule *schedule, const FpOperation *operation) {
  const FpShop *shop = schedule->shop;
  return fp_shop_has(shop, FP_HAS_WAITS) ? shop->steps[fp_schedule_index(schedule, operation)].wait
                                         : 0;
}

/* When the wait after @operation is over, in working time. */
FpTime fp_schedule_wait_end(const FpSchedule *schedule, const FpOperation *operation);

/* For a frozen operation. */
static inline const FpPastOperation *fp_schedule_past(const FpSchedule *schedule,
                                                      const FpOperation *operation) {
  return &schedule->shop->past[fp_schedule_index(schedule, operation)];
}

/* The fact that @operation is running or done; NULL if it is planned or paused. */
const FpFact *fp_schedule_fact(const FpSchedule *schedule, const FpOperation *operation);

/* The ids of an operation, with its machine, as a plan stores them. */
FpStoredTurn fp_schedule_stored_turn(const FpSchedule *schedule, const FpOperation *operation);

FpStatus fp_schedule_status(const FpSchedule *schedule, const FpOperation *operation);

/* In working time; negative for a job that is early. */
FpTime fp_schedule_lateness(const FpSchedule *schedule, int job);

static inline gboolean fp_schedule_is_late(const FpSchedule *schedule, int job) {
  return fp_schedule_lateness(schedule, job) > 0;
}

/* Whether @job has a step, and a due date that counts. */
static inline gboolean fp_schedule_is_due(const FpSchedule *schedule, int job) {
  return schedule->shop->jobs[job].due != FP_NEVER && fp_schedule_n_steps(schedule, job) > 0;
}

/* For such a job: its lateness as people read it, with nights and weekends in it. It is above zero
 * exactly if the job is late. */
FpTime fp_schedule_clock_lateness(const FpSchedule *schedule, int job);

/* The first turn that leaves @machine after @time, or the number of its turns if none does. */
int fp_schedule_first_leaving_after(const FpSchedule *schedule, int machine, FpTime time);

/* The start of a job's first operation; 0 if it has none. */
FpTime fp_schedule_job_start(const FpSchedule *schedule, int job);

gboolean fp_schedule_has_due_dates(const FpSchedule *schedule);

/* The value of @objective in @totals, in milliseconds (times priorities, for tardiness). */
double fp_schedule_value(const FpSchedule *schedule, const FpTotals *totals, FpObjective objective);

/* The instant of the plan's "now"; only for a plan that has a past. */
FpTime fp_schedule_now(const FpSchedule *schedule);
/* The same, or the instant of its start if it has none. */
FpTime fp_schedule_now_or_start(const FpSchedule *schedule);

/* The instants at which work from @start to @end begins and ends. Work of no length happens with
 * the work that follows it. Without a calendar the times come back as they are. */
FpSpan fp_schedule_instants(const FpSchedule *schedule, FpTime start, FpTime end);
/* The same for an operation; one of no length stays on the side of a break that its job is on. */
FpSpan fp_schedule_operation_instants(const FpSchedule *schedule, const FpOperation *operation);
/* The same for a whole job and for the whole plan. A last wait and facts may end outside the
 * shifts. */
FpSpan fp_schedule_job_instants(const FpSchedule *schedule, int job);
FpSpan fp_schedule_plan_instants(const FpSchedule *schedule);

/* A new string for a value from the functions above: "Thu 26 Mar 14:20", or a duration. */
char *fp_schedule_format_instant(const FpSchedule *schedule, FpTime instant);
/* The same for the end of work at working time @end, and for the end of the plan. */
char *fp_schedule_format_end(const FpSchedule *schedule, FpTime end);
char *fp_schedule_format_finish(const FpSchedule *schedule);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpSchedule, fp_schedule_unref)
