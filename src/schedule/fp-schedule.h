/* A plan with its times worked out. Every figure shown or exported comes from here.
 * A schedule belongs to one thread at a time; give another thread the plan instead. */
#pragma once

#include "fp-timing.h"

/* The jobs of one machine, in turn. */
typedef struct {
  char *name;
  int count;
  int *jobs;
} FpLane;

typedef struct {
  FpPlan *plan;
  FpTimeline *timeline; /* NULL if the plan has no start */
  FpLine *line;
  FpOperation *operations; /* [job * n_stages + stage] */
  FpTime *completions;     /* by job */
  FpLane *lanes;           /* by machine */
  FpTotals totals;
  FpTotals entered; /* of the order as entered */
} FpSchedule;

/* Keeps a reference to @plan. Fails if its settings contradict each other. */
FpSchedule *fp_schedule_new(const FpPlan *plan, GError **error);
FpSchedule *fp_schedule_ref(FpSchedule *schedule);
void fp_schedule_unref(FpSchedule *schedule);

static inline const FpOperation *fp_schedule_operation(const FpSchedule *schedule, int job,
                                                       int stage) {
  return &schedule->operations[(gsize)job * schedule->line->n_stages + stage];
}

static inline gboolean fp_schedule_is_late(const FpSchedule *schedule, int job) {
  return schedule->completions[job] > schedule->line->jobs[job].due;
}

/* The start of a job's first operation; 0 if it has none. */
FpTime fp_schedule_job_start(const FpSchedule *schedule, int job);

gboolean fp_schedule_has_due_dates(const FpSchedule *schedule);

/* The value of @objective in @totals, in milliseconds (times priorities, for tardiness). */
double fp_schedule_value(const FpSchedule *schedule, const FpTotals *totals, FpObjective objective);

/* The instants at which work from @start to @end begins and ends. Work of no length happens with
 * the work that follows it. Without a calendar the times come back as they are. */
FpSpan fp_schedule_instants(const FpSchedule *schedule, FpTime start, FpTime end);
/* The same for an operation; one of no length stays on the side of a break that its job is on. */
FpSpan fp_schedule_operation_instants(const FpSchedule *schedule, int job, int stage);
/* The same for a whole job, from its first operation to its last. */
FpSpan fp_schedule_job_instants(const FpSchedule *schedule, int job);

/* A new string for a value from the functions above: "Thu 26 Mar 14:20", or a duration. */
char *fp_schedule_format_instant(const FpSchedule *schedule, FpTime instant);
/* The same for the end of work at working time @end. */
char *fp_schedule_format_end(const FpSchedule *schedule, FpTime end);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpSchedule, fp_schedule_unref)
